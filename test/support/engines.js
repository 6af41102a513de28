import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
// The built package, because worker threads cannot load TypeScript.
import { createEngine } from '../../dist/index.js';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A folder of public test data, which is not part of the repository. If it is absent, says so and gives undefined. */
export function sharedData(folder) {
  const path = fileURLToPath(new URL(`../../../shared/${folder}`, import.meta.url));
  if (existsSync(path)) return path;
  process.stderr.write(`Skipping the tests on ../shared/${folder}, which is absent.\n`);
  return undefined;
}

/** Settings under which a few rows already make many batches, morsels and partitions, and go to the workers. */
export const TINY_PIECES = { 'tsql.batchRows': 2, 'tsql.parallelRows': 0, 'spark.sql.files.maxPartitionBytes': 64 };

/** Settings that turn off every fast path that has a switch. */
export const PLAIN_PATHS = {
  'tsql.optimizer.enabled': false,
  'tsql.kernels.enabled': false,
  'spark.sql.adaptive.enabled': false,
};

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tsql-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function temporaryFile(name, contents) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, contents);
  return path;
}

/** An engine in UTC with a warehouse of its own, which is closed when the test ends. */
export function testEngine({ config, ...options } = {}) {
  const warehouse = options.warehouse ?? temporaryFolder();
  const engine = createEngine({ ...options, warehouse, config: { 'spark.sql.session.timeZone': 'UTC', ...config } });
  onTestFinished(() => engine.close());
  return { ...withHelpers(engine), warehouse };
}

export function withHelpers(engine) {
  return {
    ...engine,
    arrays: async (...args) => (await engine.query(...args)).rows({ arrays: true }),
    exact: async (...args) => (await engine.query(...args)).rows({ arrays: true, exact: true }),
    plan: async (sql) => (await engine.query(`EXPLAIN ${sql}`)).rows()[0].plan,
    failure: (...args) =>
      engine.query(...args).then(
        () => Promise.reject(new Error(`It did not fail: ${args[0]}`)),
        (error) => error,
      ),
  };
}

/** An engine whose spill folders can be watched. */
export function limitedEngine({ config, ...options }) {
  const root = temporaryFolder();
  const engine = testEngine({ threads: 1, ...options, config: { 'spark.local.dir': root, ...config } });
  return { ...engine, root, spillFolders: () => readdirSync(root) };
}

/**
 * Starts an engine's workers and waits for them. Otherwise the first worker to start could finish a short query alone.
 * It is needed only where one query must be divided among threads: a test of many queries warms them up by itself.
 */
export async function warmUp(engine) {
  await engine.query('SELECT count(*) FROM range(100000)');
  await new Promise((resolve) => setTimeout(resolve, 300));
}
