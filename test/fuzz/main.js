// npm run fuzz -- [--seed N] [--seconds N] [--cases N] [sql] [csv] [json] [parquet] [delta]
// Each target runs in a process of its own, so that a hang or a crash is a finding like any other.
import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { TARGETS } from './fuzzer.js';

const HANG_MILLISECONDS = 30_000;

const { values, positionals } = parseArgs({
  options: { seed: { type: 'string' }, seconds: { type: 'string', default: '60' }, cases: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) throw new Error(`There is no target ${unknown}. There are ${Object.keys(TARGETS).join(', ')}.`);
const firstSeed = Number(values.seed ?? 1 + Math.floor(Math.random() * 1e9));
const endSeed = firstSeed + Number(values.cases ?? Number.POSITIVE_INFINITY);

function report(target, { seed, sql, stack }) {
  process.exitCode = 1;
  console.log(
    `npm run fuzz -- ${target} --seed ${seed} --cases 1\n  ${sql?.slice(0, 600)}\n  ${stack.split('\n', 4).join('\n')}\n`,
  );
}

/** Runs cases from `tally.seed` on, until the deadline or the end of the process. */
async function runProcess(target, deadline, tally) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tsql-fuzz-')));
  const args = [fileURLToPath(new URL('process.js', import.meta.url)), target, root, tally.seed, endSeed, deadline];
  const child = spawn(process.execPath, args.map(String), { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = new Promise((resolve) => child.on('close', (code, signal) => resolve(signal ?? code)));
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MILLISECONDS);
  let lastSql;
  for await (const line of createInterface(child.stdout)) {
    watchdog.refresh();
    const { sql, conditions = [], faults } = JSON.parse(line);
    lastSql = sql;
    if (!faults) continue;
    tally.seed++;
    tally.statements += conditions.length;
    tally.successes += conditions.filter((condition) => condition === 'ok').length;
    for (const fault of faults) {
      // All invalid plans are thrown from one place, so their messages tell them apart.
      const invalidPlan = /invalid after.*/.exec(fault.stack)?.[0].replace(/\S*#\d+/g, '');
      const place = invalidPlan ?? fault.stack.split('\n', 3).slice(1).join();
      if (tally.places.size < tally.places.add(place).size) report(target, fault);
    }
  }
  const ending = await exit;
  clearTimeout(watchdog);
  rmSync(root, { recursive: true, force: true });
  if (ending !== 0)
    report(target, {
      seed: tally.seed++,
      sql: lastSql,
      stack: child.killed ? 'It hung.' : `It crashed with ${ending}.`,
    });
}

for (const target of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const deadline = Date.now() + 1000 * Number(values.seconds);
  const tally = { seed: firstSeed, statements: 0, successes: 0, places: new Set() };
  while (Date.now() < deadline && tally.seed < endSeed) await runProcess(target, deadline, tally);
  console.log(
    `${target}: ${tally.seed - firstSeed} cases from the seed ${firstSeed}, ${tally.statements} statements, of which ${tally.successes} succeeded`,
  );
}
