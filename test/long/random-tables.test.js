import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TINY_PIECES, testEngine } from '../support/engines.js';
import { duckdbRows } from '../support/reports.js';

const QUERIES = [
  'SELECT k, s, count(*), count(v), sum(v), min(s), max(v) FROM a GROUP BY k, s ORDER BY k NULLS FIRST, s NULLS FIRST',
  'SELECT s, count(DISTINCT k), sum(DISTINCT v) FROM a GROUP BY s ORDER BY s NULLS LAST',
  'SELECT id FROM a ORDER BY s DESC NULLS FIRST, v NULLS LAST, id',
  'SELECT id FROM a ORDER BY k NULLS LAST, id DESC LIMIT 5 OFFSET 1',
  ...['INNER', 'LEFT', 'RIGHT', 'FULL'].flatMap((type) =>
    ['a.k = b.k', 'a.s = b.s AND a.k = b.k', 'a.k = b.k AND a.v < b.v', 'a.id = b.k'].map(
      (on) => `SELECT a.id, b.id, b.s FROM a ${type} JOIN b ON ${on} ORDER BY 1 NULLS FIRST, 2 NULLS FIRST`,
    ),
  ),
  'SELECT id FROM a SEMI JOIN b ON a.s = b.s AND a.v > b.v ORDER BY id',
  'SELECT id FROM a ANTI JOIN b ON a.k = b.k ORDER BY id',
  `SELECT rank() OVER (PARTITION BY s ORDER BY k NULLS FIRST), sum(v) OVER (PARTITION BY s ORDER BY k NULLS FIRST), lag(s) OVER (PARTITION BY k ORDER BY id),
     max(s) OVER (ORDER BY id ROWS BETWEEN 70 PRECEDING AND 2 PRECEDING), id FROM a ORDER BY id`,
];

test.each([
  ['in one batch', { threads: 1 }],
  ['in tiny batches on three threads', { threads: 3, config: TINY_PIECES }],
  [
    'with partitioned joins on three threads',
    { threads: 3, config: { ...TINY_PIECES, 'spark.sql.autoBroadcastJoinThreshold': -1 } },
  ],
  [
    'spilled, on two threads',
    { threads: 2, config: { 'tsql.batchRows': 16, 'tsql.parallelRows': 0, 'tsql.spillThreshold': '24k' } },
  ],
])("random tables give DuckDB's answers %s", async (_, options) => {
  const engine = testEngine(options);
  const duckdb = await (await DuckDBInstance.create(':memory:')).connect();
  const orNull = (values) => fc.option(values, { freq: 6, nil: 'NULL' });
  const row = fc.tuple(
    orNull(fc.integer({ min: -3, max: 12 })),
    orNull(fc.constantFrom("''", "'a'", "'B'", "'é'", "'a longer text than twelve'")),
    orNull(fc.integer({ min: -1e9, max: 1e9 })),
  );
  const table = fc.array(row, { minLength: 1, maxLength: 200, size: 'max' });
  await fc.assert(
    fc.asyncProperty(table, table, async (...tables) => {
      for (const [index, rows] of tables.entries()) {
        const view = `CREATE OR REPLACE TEMP VIEW ${'ab'[index]} AS SELECT id, k::INT AS k, s::STRING AS s, v::BIGINT AS v
          FROM (VALUES ${rows.map((cells, id) => `(${id}, ${cells})`)}) t(id, k, s, v)`;
        await Promise.all([engine.query(view), duckdb.run(view)]);
      }
      for (const sql of QUERIES) expect(await engine.arrays(sql), sql).toEqual(await duckdbRows(duckdb, sql));
    }),
    { seed: 7, numRuns: 8, endOnFailure: true },
  );
});
