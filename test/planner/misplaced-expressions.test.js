// Subqueries, aggregates and window calls need plan nodes of their own. Where none can be made, they are a named error.
import { expect, test } from 'vitest';
import { testEngine } from '../support/engines.js';

async function engineWithTable(format) {
  const engine = testEngine();
  await engine.query(`CREATE TABLE t (a INT, k INT) USING ${format} PARTITIONED BY (k)`);
  await engine.query('INSERT INTO t PARTITION (k = 1) VALUES (7)');
  return engine;
}

test.each(['parquet', 'delta'])('a PARTITION value of a %s table must be a constant', async (format) => {
  const engine = await engineWithTable(format);
  for (const verb of ['INTO', 'OVERWRITE'])
    for (const value of ['(SELECT 1)', 'max(1)', 'first(1) OVER ()']) {
      const sql = `INSERT ${verb} t PARTITION (k = ${value}) VALUES (8)`;
      expect((await engine.failure(sql)).condition, sql).toBe('UNSUPPORTED_EXPR_FOR_OPERATOR');
    }
  expect(await engine.arrays('TABLE t')).toEqual([[7, 1]]);
});

test('REPLACE WHERE takes no subquery', async () => {
  const engine = await engineWithTable('delta');
  const error = await engine.failure('INSERT INTO t REPLACE WHERE k = (SELECT 1) VALUES (8, 1)');
  expect(error.condition).toBe('UNSUPPORTED_FEATURE.OVERWRITE_BY_SUBQUERY');
  expect(await engine.arrays('TABLE t')).toEqual([[7, 1]]);
});

test("aggregates of an outer query's columns cannot nest inside a subquery", async () => {
  const engine = testEngine();
  expect(await engine.arrays('SELECT (SELECT sum(id)) FROM range(4)')).toEqual([[6]]);
  const error = await engine.failure('SELECT (SELECT first(sum(id))) FROM range(4)');
  expect(error.condition).toBe('NESTED_AGGREGATE_FUNCTION');
});
