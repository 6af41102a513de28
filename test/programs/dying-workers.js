// Ends an engine's workers at seeded random moments, checks every answer, and prints what is still held at the end.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import workerThreads from 'node:worker_threads';
import { createEngine } from '../../dist/index.js';
import { seeded } from '../interop/random/sessions.js';

const [warehouse, spillRoot, deathsWanted, seed] = process.argv.slice(2);
const [fates, choices] = [seeded(Number(seed)), seeded(Number(seed) + 1)];
const workerFile = statSync(new URL('../../dist/tsql-worker.js', import.meta.url));

/** Node itself leaves the workers' file open if a worker is ended just as it reads it. */
function openFiles() {
  const statuses = readdirSync('/dev/fd').map((name) => statSync(`/dev/fd/${name}`, { throwIfNoEntry: false }));
  return statuses.filter((status) => status && status.ino !== workerFile.ino).length;
}

const alive = new Set();
let [isKilling, deaths] = [false, 0];
// The heap's tables and the engine's counters are seen on their way to a worker.
let tables, budget;

workerThreads.Worker = class extends workerThreads.Worker {
  constructor(file, options) {
    super(file, options);
    ({ tables } = options.workerData);
    alive.add(this);
    this.on('exit', () => {
      alive.delete(this);
      deaths++;
    });
    const kill = () => isKilling && this.terminate();
    // Most die some time after a reply, and so at the next task. The others die as they start, or in their first task.
    let [replies, delay] = fates.chance(0.7) ? [1 + fates.below(3), fates.below(25)] : [0, fates.below(120)];
    if (replies === 0) setTimeout(kill, delay);
    this.on('message', () => --replies === 0 && setTimeout(kill, delay));
  }

  postMessage(assignment) {
    ({ budget } = assignment.task.stageOutput.lease);
    super.postMessage(assignment);
  }
};
syncBuiltinESMExports();

const engine = createEngine({
  warehouse,
  threads: 3,
  memoryLimit: '256m',
  config: {
    'spark.local.dir': spillRoot,
    'spark.sql.autoBroadcastJoinThreshold': -1,
    'tsql.parallelRows': 0,
    'tsql.spillThreshold': '4m',
  },
});
const firstRow = async (sql, options) => (await engine.query(sql, [], options)).rows({ arrays: true })[0];

const COUNT = 6000;
const SUM = (COUNT * (COUNT - 1)) / 2;
const ROWS = `(SELECT id, repeat(string(id), 30) AS s FROM range(${COUNT}))`;
/** Each gives COUNT and SUM. */
const QUERIES = [
  `SELECT count(*), sum(n) FROM (SELECT s, max(id) AS n FROM ${ROWS} GROUP BY s)`,
  `SELECT count(b.s), sum(b.id) FROM range(${COUNT}) a JOIN ${ROWS} b USING (id)`,
  `SELECT count(s), sum(n) FROM (SELECT s, row_number() OVER (ORDER BY s) - 1 AS n FROM ${ROWS})`,
  'SELECT count(DISTINCT s), sum(id) FROM cached',
];
let inserts = 0;

async function check(sql, options) {
  assert.deepEqual(await firstRow(sql, options), [COUNT, SUM], sql);
}

async function insert() {
  await engine.query(`INSERT INTO written SELECT id, id % 2 FROM range(${COUNT})`);
  inserts++;
}

/** Its workers go on for a while after the query has ended. */
function cancelSoon() {
  return check(choices.pick(QUERIES), { signal: AbortSignal.timeout(choices.below(60)) }).catch((error) => {
    if (error.condition !== 'OPERATION_CANCELED') throw error;
  });
}

const outcomes = { answered: 0, failed: 0 };

async function runUntilEnoughDeaths(steps) {
  while (deaths < Number(deathsWanted)) {
    try {
      await choices.pick(steps)();
      outcomes.answered++;
    } catch (error) {
      if (!error.message.includes('A worker thread died')) throw error;
      outcomes.failed++;
    }
  }
}

async function endAllWorkers() {
  // Nothing else keeps the process alive meanwhile.
  const timer = setInterval(() => {}, 1000);
  await Promise.all([...alive].map((worker) => worker.terminate()));
  clearInterval(timer);
}

await engine.query('CREATE TABLE written (id BIGINT, p BIGINT) PARTITIONED BY (p)');
// Its pages outlive the workers that filled them.
await engine.query(`CACHE TABLE cached AS SELECT id, string(id) AS s FROM range(${COUNT})`);
await endAllWorkers();
const filesBefore = openFiles();

[isKilling, deaths] = [true, 0];
const reads = QUERIES.map((sql) => () => check(sql));
await Promise.all([runUntilEnoughDeaths([...reads, insert]), runUntilEnoughDeaths([...reads, cancelSoon])]);
isKilling = false;
await endAllWorkers();

for (const step of [...reads, insert]) await step();
assert.deepEqual(await firstRow('SELECT count(*), sum(id) FROM written'), [inserts * COUNT, inserts * SUM]);
const namesInWarehouse = readdirSync(warehouse, { recursive: true });
const log = namesInWarehouse
  .filter((name) => /_delta_log.*json$/.test(name))
  .map((name) => readFileSync(join(warehouse, name), 'utf8'))
  .join();
await engine.query('UNCACHE TABLE cached');

// Read while the last workers live, since their exit would mend a leak.
const held = {
  pages: tables.holders.filter((holder) => holder > 0).length,
  countedPages: budget.usedPages.reduce((sum, pages) => sum + Math.abs(pages), 0),
  busyThreads: budget.busyThreads[0],
  partFiles: namesInWarehouse.filter((name) => name.includes('part-') && !log.includes(basename(name))).length,
};
await engine.close();
// The folders of a cancelled query are removed in the background.
for (let wait = 0; wait < 100 && readdirSync(spillRoot).length > 0; wait++) await sleep(50);
Object.assign(held, { spillFolders: readdirSync(spillRoot).length, descriptors: openFiles() - filesBefore });
console.log(JSON.stringify({ ...outcomes, spillFiles: budget.spillFiles[0], held }));
