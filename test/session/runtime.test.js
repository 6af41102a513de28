// The package makes one session for each engine, so these tests put sessions together from the source.
import { expect, onTestFinished, test } from 'vitest';
import { resolveOptions } from '../../api/options.ts';
import { toRows } from '../../api/results/rows.ts';
import { usedBytes } from '../../columnar/memory.ts';
import { wholeText } from '../../parser/parse.ts';
import { LocalBackend } from '../../session/local-backend.ts';
import { Runtime } from '../../session/runtime.ts';
import { Session } from '../../session/session.ts';
import { temporaryFolder } from '../support/engines.js';

function refuseWarning(message) {
  throw new Error(message);
}

function sessionsOnOneRuntime(count, options = {}) {
  const runtime = new Runtime(resolveOptions({ warehouse: temporaryFolder(), threads: 2, ...options }).runtime);
  const sessions = Array.from({ length: count }, () => {
    const backend = new LocalBackend(new Session(runtime), refuseWarning);
    const run = (sql) => backend.execute({ text: wholeText(sql) }, refuseWarning);
    return {
      run,
      value: async (sql) => toRows(await run(sql), false, true)[0][0],
      condition: (sql) => run(sql).catch((error) => error.condition),
      close: () => backend.close(),
    };
  });
  onTestFinished(async () => {
    await Promise.all(sessions.map((session) => session.close()));
    await runtime.close();
  });
  return [runtime, ...sessions];
}

test('settings, temporary views, variables and the current database belong to one session', async () => {
  const [, first, second] = sessionsOnOneRuntime(2);
  await first.run('SET spark.sql.ansi.enabled = false');
  await first.run('CREATE TEMP VIEW mine AS SELECT 1');
  await first.run('DECLARE own = 2');
  await first.run('CREATE DATABASE sales');
  await first.run('USE sales');
  expect(await first.value('SELECT array(1 / 0, own, (FROM mine))')).toEqual([null, 2, 1]);
  expect(await second.condition('SELECT 1 / 0')).toBe('DIVIDE_BY_ZERO');
  expect(await second.condition('FROM mine')).toBe('TABLE_OR_VIEW_NOT_FOUND');
  expect(await second.condition('SELECT own')).toMatch(/^UNRESOLVED_COLUMN/);
  expect(await second.value('SELECT current_database()')).toBe('default');
});

test('tables and global views are shared, and outlive the session that made them', async () => {
  const [, first, second] = sessionsOnOneRuntime(2);
  await first.run('CREATE TABLE orders AS SELECT 7 AS n');
  await first.run('CREATE GLOBAL TEMP VIEW doubled AS SELECT 2 * n FROM orders');
  await first.close();
  expect(await first.condition('SELECT 1')).toBe('INVALID_HANDLE.SESSION_CLOSED');
  expect(await second.value('FROM global_temp.doubled')).toBe(14);
});

test('a table that one session caches serves the others, until any of them changes it', async () => {
  const [, first, second] = sessionsOnOneRuntime(2);
  await first.run('CREATE TABLE orders AS SELECT 7 AS n');
  await first.run('CACHE TABLE orders');
  expect(await second.value('EXPLAIN FROM orders')).not.toContain('Scan delta');
  await second.run('INSERT INTO orders VALUES (8)');
  expect(await first.value('EXPLAIN FROM orders')).toContain('Scan delta');
  expect(await first.value('SELECT sum(n) FROM orders')).toBe(15);
});

test('cached temporary views of one name stay apart, and go with their session', async () => {
  const [runtime, first, second] = sessionsOnOneRuntime(2);
  await first.run('CACHE TABLE numbers AS FROM range(10)');
  const usedByOne = usedBytes(runtime.budget);
  await second.run('CACHE TABLE numbers AS FROM range(20)');
  expect(await first.value('SELECT count(*) FROM numbers')).toBe(10);
  expect(await second.value('SELECT count(*) FROM numbers')).toBe(20);
  expect(usedBytes(runtime.budget)).toBeGreaterThan(usedByOne);
  await second.close();
  expect(usedBytes(runtime.budget)).toBe(usedByOne);
  await first.close();
  expect(usedBytes(runtime.budget)).toBe(0);
});

test("what another session changes meanwhile does not keep a table from being cached, unless it is the table's source", async () => {
  const [, first, second] = sessionsOnOneRuntime(2);
  await first.run('CREATE GLOBAL TEMP VIEW source AS FROM range(300000)');
  await first.run('CREATE TEMP VIEW noise AS SELECT sum(r) FROM (SELECT rand() AS r FROM global_temp.source)');
  await Promise.all([first.run('CACHE TABLE noise'), second.run('CREATE TEMP VIEW other AS SELECT 1')]);
  expect(await first.value('FROM noise')).toBe(await first.value('FROM noise'));

  await first.run('UNCACHE TABLE noise');
  const replacing = 'CREATE OR REPLACE GLOBAL TEMP VIEW source AS FROM range(0)';
  await Promise.all([first.run('CACHE TABLE noise'), second.run(replacing)]);
  expect(await first.value('FROM noise')).toBeNull();
});

test('many sessions run at once on one pool, and closing one cancels only its own query', async () => {
  const [runtime, leaving, ...staying] = sessionsOnOneRuntime(9);
  const endless = leaving.condition('SELECT sum(id % 7) FROM range(1000000000000)');
  const counts = Promise.all(
    staying.map((session, index) => session.value(`SELECT count(DISTINCT id % ${index + 1}) FROM range(1000000)`)),
  );
  await leaving.close();
  expect(await endless).toBe('OPERATION_CANCELED');
  expect(await counts).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect([runtime.pool.isStarted, runtime.pool.startFailure]).toEqual([true, undefined]);
  expect(usedBytes(runtime.budget)).toBe(0);
});
