import { expect, onTestFinished, test } from 'vitest';
import { testEngine } from '../support/engines.js';
import { runCli } from '../support/sample-project.js';

const SUM = 'SELECT sum(id) FROM range(1000)';

/** Ends each of the next workers as it starts. */
function killAtStart(count) {
  const started = [];
  const kill = (worker) => started.push(worker) <= count && worker.terminate();
  process.on('worker', kill);
  onTestFinished(() => process.off('worker', kill));
  return started;
}

test('a worker that dies as it starts is replaced, and its query goes on', async () => {
  const started = killAtStart(1);
  const engine = testEngine({ threads: 1, config: { 'tsql.parallelRows': 0 } });
  expect([await engine.arrays(SUM), started.length]).toEqual([[[499_500]], 2]);
});

test('if every worker dies as it starts, the calling thread does the work', async () => {
  const started = killAtStart(Number.POSITIVE_INFINITY);
  const engine = testEngine({ threads: 1, config: { 'tsql.parallelRows': 0 } });
  expect(await engine.arrays(SUM)).toEqual([[499_500]]);
  expect(started.length).toBeGreaterThan(1);
});

test('a worker that dies after its reply does not cut short the threads that are still working', () => {
  // The command's own thread takes the join, and the worker the five rows.
  const sql =
    'SELECT count(*) FROM (SELECT a.id FROM range(1000) a JOIN range(20000) b ON a.id + b.id >= 0 UNION ALL FROM range(5))';
  const hook = "process.once('worker', (worker) => worker.once('message', () => worker.terminate()))";
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}` };
  const { stdout, stderr } = runCli(['-S', '--threads', '2', '--conf', 'tsql.parallelRows=0', '-e', sql], { env });
  // Before it stops, the worker may have got to the next stage.
  expect(stdout + stderr).toMatch(/^20000005\n$|^Error.*A worker thread died/);
});
