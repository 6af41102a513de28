// Holds the paths that statistics and types choose to the answers of the plain ones.

import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../../dist/index.js';
import { PLAIN_PATHS, temporaryFolder, testEngine } from '../support/engines.js';
import { quoted } from '../support/reports.js';

const duckdb = await (await DuckDBInstance.create(':memory:')).connect();

const KEYS = {
  'small integers': (n) => `(${n})::INT`,
  'negative integers': (n) => `(${n})::BIGINT * 3 - 4000`,
  'sparse integers': (n) => `(${n})::BIGINT * 7919000001`,
  'integers past 2^53': (n) => `(${n})::BIGINT + 9007199254740000`,
  decimals: (n) => `((${n}) / 4)::DECIMAL(12,2)`,
  strings: (n) => `'key ' || repeat('é', (${n})::INT % 9) || (${n})`,
};

/** Orders, their lines, and customers with their regions. Some keys are NULL, and some have no match. */
async function shopViews(key) {
  const pick = (salt, count) => `(hash(i * 8 + ${salt}) % ${count})::INT`;
  const tables = {
    regions: `SELECT i::INT AS region, 'r' || i AS name FROM range(5) t(i)`,
    customers: `SELECT ${key('nullif(i, 7)')} AS customer, nullif(${pick(1, 6)}, 5) AS region, 'c' || i AS label FROM range(300) t(i)`,
    orders: `SELECT ${key('i')} AS id, ${key(`nullif(${pick(2, 320)}, 9)`)} AS customer, ${pick(3, 50)} AS day, nullif(${pick(4, 4)}, 3) || 's' AS status FROM range(3000) t(i)`,
    lines: `SELECT ${key('nullif(i // 3, 11)')} AS id, nullif(${pick(5, 40)}, 0) AS amount, (${pick(6, 99999)} / 100)::DECIMAL(9,2) AS price, ${pick(7, 9)} / 2 AS weight FROM range(9100) t(i)`,
  };
  const folder = temporaryFolder();
  const views = [];
  for (const [name, query] of Object.entries(tables)) {
    const path = quoted(join(folder, `${name}.parquet`));
    await duckdb.run(`COPY (${query}) TO ${path} (ROW_GROUP_SIZE 2048)`);
    views.push(`CREATE OR REPLACE TEMP VIEW ${name} USING parquet OPTIONS (path ${path})`);
  }
  return views;
}

const TOTALS = 'WITH totals AS (SELECT customer, sum(day) AS total FROM orders GROUP BY customer)';
const ORDERED_JOINS = `SELECT name, count(*), sum(price) FROM lines JOIN orders USING (id) JOIN customers USING (customer) JOIN regions USING (region)
  WHERE name < 'r2' AND day < 20 GROUP BY name`;
const SHARED_AGGREGATE = `${TOTALS} SELECT * FROM totals WHERE total > (SELECT avg(total) FROM totals WHERE customer IS NOT NULL OR total > 0)`;
const IMPLIED_FILTERS = `SELECT id FROM orders o JOIN customers c USING (customer) WHERE (day < 3 AND region = 1) OR (status = '1s' AND day > 45 AND region IS NULL)`;
const FEW_ORDERS = '(SELECT * FROM orders WHERE day = 4)';
const QUERIES = [
  ORDERED_JOINS,
  SHARED_AGGREGATE,
  IMPLIED_FILTERS,
  ...['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'].flatMap((type) => [
    `SELECT count(*), sum(hash(*)) FROM lines l ${type} JOIN ${FEW_ORDERS} o ON l.id = o.id`,
    `SELECT count(*), sum(hash(*)) FROM ${FEW_ORDERS} o ${type} JOIN (SELECT id, sum(amount) AS total FROM lines GROUP BY id) l ON l.id = o.id`,
    ...["label < 'c2'", "label > 'c6'", "label = 'none'"].map(
      (condition) =>
        `SELECT count(*), sum(hash(*)) FROM orders o ${type} JOIN (SELECT * FROM customers WHERE ${condition}) c ON o.customer <=> c.customer`,
    ),
  ]),
  `SELECT label FROM customers c JOIN regions USING (region) WHERE customer IN (SELECT customer FROM ${FEW_ORDERS})`,
  `SELECT id FROM ${FEW_ORDERS} o WHERE day < (SELECT min(amount) FROM lines l WHERE l.id = o.id)`,
  `SELECT id FROM ${FEW_ORDERS} o WHERE customer NOT IN (SELECT customer FROM customers WHERE region = 2 AND label <> 'c7')`,
  `SELECT count(*), sum(hash(id)) FROM ${FEW_ORDERS} JOIN (SELECT id FROM lines UNION ALL SELECT customer FROM orders) USING (id)`,
  'SELECT id, count(*), count(amount), sum(amount), sum(price), avg(weight), min(price) FROM lines GROUP BY id',
  'SELECT status, day, count(*), count(DISTINCT customer), max(id) FROM orders GROUP BY status, day',
  'SELECT customer, label, count(*), sum(day) FROM customers LEFT JOIN orders USING (customer) GROUP BY customer, label',
  'SELECT count(*), sum(price * amount) FROM lines WHERE amount BETWEEN 5 AND 20 AND price > 100 AND weight <> 2',
];

// The kinds of keys share the engines, whose workers are slow to start and to reach their speed.
const small = { 'tsql.batchRows': 64, 'tsql.parallelRows': 0 };
const [plain, ...others] = [
  { threads: 1, config: PLAIN_PATHS },
  { threads: 1 },
  { threads: 2, config: small },
  { threads: 1, config: { ...small, 'spark.sql.autoBroadcastJoinThreshold': '2k' } },
].map(createEngine);
afterAll(() => Promise.all([plain, ...others].map((engine) => engine.close())));

test.each(Object.keys(KEYS))('joins, groups and subqueries on %s give the plain answers', async (kind) => {
  const views = await shopViews(KEYS[kind]);
  for (const engine of [plain, ...others]) for (const view of views) await engine.query(view);
  const sorted = async (engine, sql) =>
    (await engine.query(sql)).rows({ arrays: true, exact: true }).map(String).sort();
  for (const sql of QUERIES) {
    const expected = await sorted(plain, sql);
    expect(expected, sql).not.toEqual([]);
    for (const engine of others) expect(await sorted(engine, sql), sql).toEqual(expected);
  }
});

test.each([
  ['INT', 'id * 7919 % 3000 - 1500'],
  ['BIGINT', 'id * 7919 % 3000 + 9007199254738500'],
  ['BIGINT', 'IF(id % 5000 = 4999, id * 1000, id * 7919 % 3000)'],
  ['SMALLINT', 'IF(id % 700 = 0, NULL, id * 7919 % 3000)'],
  ['DECIMAL(9,2)', 'id DIV 3 / 100'],
])('many groups of the %s key %s get the plain sums, whether it is addressed or hashed', async (type, key) => {
  const sql = `SELECT CAST(${key} AS ${type}) AS k, count(*), sum(id * 100000000000), min(string(id)), max(id) FILTER (WHERE id % 2 = 0), median(id)
    FROM range(20000) GROUP BY k ORDER BY k`;
  const [plain, quick] = [PLAIN_PATHS, { 'tsql.batchRows': 64 }].map((config) => testEngine({ threads: 1, config }));
  expect(await quick.exact(sql)).toEqual(await plain.exact(sql));
});

async function shopEngine(config) {
  const engine = testEngine({ threads: 1, config: { 'tsql.batchRows': 64, ...config } });
  for (const view of await shopViews(KEYS['small integers'])) await engine.query(view);
  return engine;
}

test.each([
  ['orderJoins', ORDERED_JOINS],
  ['shareAggregates', SHARED_AGGREGATE],
  ['implyFilters', IMPLIED_FILTERS],
])('those queries put %s to work', async (rule, sql) => {
  expect(await (await shopEngine()).plan(`EXTENDED ${sql}`)).toContain(rule);
});

test('EXPLAIN ANALYZE shows rows, time and memory, what keys spared a scan, and a change of strategy', async () => {
  const engine = await shopEngine({ 'spark.sql.autoBroadcastJoinThreshold': '2k' });
  const lines = (
    await engine.plan(
      'ANALYZE SELECT sum(amount) FROM lines JOIN (SELECT * FROM orders WHERE id + day < 99 AND id < 10) USING (id)',
    )
  ).split('\n');
  const lineOf = (text) => lines.find((line) => line.includes(text));
  expect(lineOf('PartitionedHashJoin')).toMatch(
    /rows=30, time=[\d.]+ ms, memory=[\d.]+ MB, switched to BroadcastHashJoin/,
  );
  expect(lineOf('Scan parquet lines')).toContain('rowsSkippedByJoinKeys=2018, rowGroupsSkippedByJoinKeys=4');
  expect(lineOf('Scan parquet orders')).toContain('files=1/1 rowGroups=1/2');
  expect(lineOf('Filter (')).toContain('rows=10,');
});

test('LIKE and substring give on bytes what they give on decoded text', async () => {
  const engine = testEngine({ threads: 1 });
  const text = (...extra) => fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'é', '😀', ...extra), maxLength: 7 });
  const texts = fc.sample(text(), { seed: 1, numRuns: 300 });
  await engine.query(`CREATE TEMP VIEW t AS VALUES ${texts.map((each) => `('${each}')`)} t(s)`);
  const calls = [
    ...fc.sample(text('%', '%', '%'), { seed: 2, numRuns: 150 }).map((pattern) => (s) => `${s} LIKE '${pattern}'`),
    ...[-9, -2, 0, 1, 2, 5, 2147483647].flatMap((from) =>
      [-1, 0, 1, 3, 2147483647].map((length) => (s) => `substring(${s}, ${from}, ${length})`),
    ),
  ];
  const answers = (s) => engine.arrays(`SELECT ${calls.map((call) => call(s))} FROM t`);
  expect(await answers('s')).toEqual(await answers('reverse(reverse(s))'));
});
