// Times the sales analytics job beside DuckDB, on the same Parquet files. See docs/performance.md.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DuckDBInstance, version as duckdbVersion } from '@duckdb/node-api';
import { createEngine } from '../dist/index.js';
import {
  DUCKDB_SALES_QUERIES,
  duckdbRows,
  firstDifference,
  isQuery,
  jobStatements,
  quoted,
} from '../test/support/reports.js';

const { values: flags } = parseArgs({
  options: { orders: { type: 'string', default: '20000000' }, runs: { type: 'string', default: '7' } },
});
const [orderCount, runs] = [Number(flags.orders), Number(flags.runs)];
const WARM_UPS = 2;

/** The values come from hashes of the row number, so every machine gets the same files. */
async function makeData(connection) {
  const pick = (salt, count) => `(hash(i * 8 + ${salt}) % ${count})::INT`;
  const tables = {
    products: `SELECT i::INT AS product_id, 'Product ' || i AS product_name, 'Category ' || ${pick(1, 12)} AS category,
      (500 + ${pick(2, 49_500)}) / 100 AS price FROM range(1, 1001) t(i)`,
    orders: `SELECT i::INT AS order_id, 1 + ${pick(3, Math.ceil(orderCount / 50))} AS customer_id, 1 + ${pick(4, 1000)} AS product_id,
      1 + ${pick(5, 10)} AS quantity, TIMESTAMP '2022-01-01' + to_seconds(${pick(6, 3 * 365 * 86_400)}) AS order_date
      FROM range(1, ${orderCount + 1}) t(i)`,
  };
  const folder = resolve(`.cache/bench/${orderCount}`);
  mkdirSync(folder, { recursive: true });
  const files = Object.keys(tables).map((name) => [name, resolve(folder, `${name}.parquet`)]);
  for (const [name, path] of files.filter(([, each]) => !existsSync(each))) {
    await connection.run(`COPY (${tables[name]}) TO ${quoted(`${path}.part`)} (FORMAT parquet)`);
    renameSync(`${path}.part`, path);
  }
  return files;
}

async function tsqlRunner(threads, files) {
  const engine = createEngine({ threads, config: { 'spark.sql.session.timeZone': 'UTC' } });
  for (const [name, path] of files)
    await engine.query(`CREATE TEMP VIEW ${name} USING parquet OPTIONS (path ${quoted(path)})`);
  for (const statement of jobStatements(4)) if (statement.startsWith('CREATE')) await engine.query(statement);
  const queries = jobStatements(4).filter(isQuery);
  return async (index) => (await engine.query(queries[index])).rows({ arrays: true });
}

const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];

const connection = await (await DuckDBInstance.create(':memory:', { threads: '2' })).connect();
const files = await makeData(connection);
for (const [name, path] of files) await connection.run(`CREATE VIEW ${name} AS FROM read_parquet(${quoted(path)})`);
const runners = [
  (index) => duckdbRows(connection, Object.values(DUCKDB_SALES_QUERIES)[index]),
  await tsqlRunner(2, files),
  await tsqlRunner(1, files),
];

const medians = [];
for (const [index, name] of Object.keys(DUCKDB_SALES_QUERIES).entries()) {
  const times = runners.map(() => []);
  // The engines take turns, so that a slow spell of the machine falls on all of them.
  for (let run = 0; run < WARM_UPS + runs; run++) {
    let expected;
    for (const [engine, runQuery] of runners.entries()) {
      const start = performance.now();
      const rows = await runQuery(index);
      if (run >= WARM_UPS) times[engine].push(performance.now() - start);
      expected ??= rows;
      const difference = firstDifference(rows, expected);
      if (difference) throw new Error(`tsql and DuckDB disagree on ${name}: ${difference}`);
    }
  }
  medians.push([name, times.map(median)]);
}
medians.push(['whole job', runners.map((_, engine) => medians.reduce((sum, [, times]) => sum + times[engine], 0))]);

console.log(
  `${orderCount.toLocaleString('en-US')} orders, median of ${runs} runs. Node ${process.version}, DuckDB ${duckdbVersion()}, ${cpus().length} × ${cpus()[0].model}.`,
);
console.log('Every answer agreed with DuckDB.\n');
console.log(
  '| Query | DuckDB, 2 threads | tsql, 2 threads | tsql / DuckDB | tsql, 1 thread | Speed-up from 2 threads |',
);
console.log('|---|---:|---:|---:|---:|---:|');
for (const [name, [duckdb, two, one]] of medians) {
  console.log(
    `| ${name} | ${duckdb.toFixed(0)} ms | ${two.toFixed(0)} ms | ${(two / duckdb).toFixed(2)} | ${one.toFixed(0)} ms | ${(one / two).toFixed(2)} |`,
  );
}
