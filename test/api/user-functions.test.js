import { describe, expect, test } from 'vitest';
import { functions } from '../../dist/index.js';
import { PLAIN_PATHS, temporaryFolder, testEngine } from '../support/engines.js';

/** `next(…)` gives 1, 2, 3 and so on whatever its arguments, and `twice(x)` is an ordinary function. */
async function countingEngine(config) {
  const engine = testEngine({ threads: 1, config });
  const counter = { calls: 0 };
  engine.udf.register('next', () => ++counter.calls, 'int');
  engine.udf.register('twice', (x) => 2 * x, 'int');
  await engine.query('CREATE TEMP VIEW t AS SELECT int(id) id, int(id % 2) k FROM range(4)');
  return { engine, counter };
}

const column = (...values) => values.map((value) => [value]);

/** Each has a query, its rows, and how often `next` runs. */
const COUNTED = [
  ['SELECT next() FROM t', column(1, 2, 3, 4), 4],
  ['SELECT next(7) + 0 FROM t', column(1, 2, 3, 4), 4],
  ['SELECT next(c) FROM (SELECT 7 c FROM t)', column(1, 2, 3, 4), 4],
  ['SELECT next() = next() FROM t', column(false, false, false, false), 8],
  ['SELECT sum(next()) = sum(next()) FROM t', [[false]], 8],
  ['SELECT a - b FROM (SELECT next() a, a b FROM t)', column(0, 0, 0, 0), 4],
  ['SELECT a + b FROM (SELECT CASE WHEN id = 2 THEN next() END a, a b FROM t)', column(null, null, 2, null), 1],
  ['SELECT transform(array(1, 2), x -> n) FROM (SELECT next() n FROM t) LIMIT 1', [[[1, 1]]], 4],
  ['SELECT transform(array(1, 2), x -> next())', [[[1, 2]]], 2],
  ['SELECT n FROM (SELECT next() n FROM t) WHERE n > 2', column(3, 4), 4],
  ['SELECT id FROM t WHERE next() BETWEEN 2 AND 3 AND id < 9', column(1, 2), 4],
  ["SELECT id FROM t WHERE string(next()) LIKE ALL ('2%', '%2')", [[1]], 4],
  ['SELECT id FROM t WHERE next() NOT IN (SELECT id FROM t)', [[3]], 4],
  ['SELECT id FROM t WHERE next() IN (SELECT id FROM t)', column(0, 1, 2), 4],
  ['SELECT CASE next() WHEN 1 THEN 10 WHEN 2 THEN 20 ELSE 0 END FROM t', column(10, 20, 0, 0), 4],
  ['SELECT nullif(next(), 2) FROM t', column(1, null, 3, 4), 4],
  ["SELECT day(date_add(DATE'2024-01-01', next())) FROM t", column(2, 3, 4, 5), 4],
  ['SELECT avg(next()) FROM t', [[2.5]], 4],
  ['SELECT avg(next()) OVER () FROM t', column(2.5, 2.5, 2.5, 2.5), 4],
  ['SELECT next() n FROM t ORDER BY n DESC', column(4, 3, 2, 1), 4],
  ['SELECT next() FROM t ORDER BY next() DESC', column(4, 3, 2, 1), 4],
  ['SELECT id FROM t ORDER BY next() DESC', column(3, 2, 1, 0), 4],
  ['SELECT row_number() OVER (PARTITION BY next() ORDER BY id) FROM t', column(1, 1, 1, 1), 4],
  ['SELECT next() FROM t GROUP BY next() HAVING next() > 2 ORDER BY 1', column(3, 4), 4],
  ['SELECT next() n FROM t GROUP BY k HAVING n > 1', [[2]], 2],
  ['SELECT k FROM t GROUP BY k HAVING next() = 2', [[1]], 2],
  ['WITH c AS (SELECT next() n FROM t) SELECT count(*) FROM c a JOIN c b USING (n)', [[4]], 4],
  ['SELECT (SELECT sum(next()) FROM t) + (SELECT sum(next()) FROM t)', [[36]], 8],
  ['SELECT count(*) FROM t a JOIN t b ON a.k = b.k AND next() > 2', [[6]], 8],
  ['SELECT count(DISTINCT next(b.k)) FROM t a JOIN t b ON a.k = b.id', [[4]], 4],
  ['SELECT * FROM VALUES (next()), (next())', column(1, 2), 2],
];

const ALLOWED = [
  ['SELECT twice(k) + 1, sum(twice(id)) FROM t GROUP BY twice(k) ORDER BY twice(k) DESC LIMIT 1', [[3, 8]]],
  ['SELECT twice(k) FROM t GROUP BY GROUPING SETS ((twice(k)), (twice(k), k)) ORDER BY 1', column(0, 0, 2, 2)],
  ['SELECT grouping(twice(k)) g FROM t GROUP BY ROLLUP (twice(k)) ORDER BY g', column(0, 0, 1)],
  ['SELECT explode(array(twice(k))) v FROM t GROUP BY twice(k) ORDER BY v', column(0, 2)],
  ['SELECT DISTINCT twice(k) FROM t ORDER BY twice(k)', column(0, 2)],
  ['SELECT DISTINCT sum(twice(id)) FROM t GROUP BY k ORDER BY sum(twice(id))', column(4, 8)],
  ['SELECT twice(k) x, twice(k) x FROM t ORDER BY x LIMIT 1', [[0, 0]]],
  ['SELECT max(twice(id)) OVER () FROM t ORDER BY max(twice(id)) OVER () LIMIT 1', [[6]]],
  ['SELECT count(*) FILTER (WHERE twice(id) > 2) FROM t', [[2]]],
  ['SELECT listagg(DISTINCT string(twice(k))) WITHIN GROUP (ORDER BY string(twice(k))) FROM t', [['02']]],
  ['SELECT a.id FROM t a JOIN t b ON twice(a.id) = b.id ORDER BY 1', column(0, 1)],
  ['SELECT sum(y) FROM t, LATERAL (SELECT twice(id) y)', [[12]]],
  ['SELECT id FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE twice(b.id) = a.id) ORDER BY id', column(0, 2)],
  ['SELECT * FROM t PIVOT (sum(twice(id)) FOR k IN (twice(0) AS even))', [[4]]],
  ['SELECT round(1.234, twice(1)), ceil(1.234, twice(1)) FROM range(twice(2)) LIMIT twice(0) + 1', [[1.23, 1.24]]],
];

describe.each([
  ['with the optimizer', {}],
  ['without it', PLAIN_PATHS],
])('a JavaScript function, %s,', (_, config) => {
  test('runs once for each row', async () => {
    const { engine, counter } = await countingEngine(config);
    for (const [sql, rows, calls] of COUNTED) {
      counter.calls = 0;
      expect.soft(await engine.arrays(sql), sql).toEqual(rows);
      expect.soft(counter.calls, sql).toBe(calls);
    }
  });

  test('may stand where rand may not', async () => {
    const { engine } = await countingEngine(config);
    for (const [sql, rows] of ALLOWED) expect.soft(await engine.arrays(sql).catch(String), sql).toEqual(rows);
  });
});

test('a JavaScript function works in the conditions and values of a write', async () => {
  const { engine } = await countingEngine();
  await engine.query('CREATE TABLE d (id INT, n INT NOT NULL)');
  await engine.query('INSERT INTO d SELECT id, 0 FROM t');
  await engine.query('UPDATE d SET n = next() WHERE twice(id) > 0');
  await engine.query('DELETE FROM d WHERE twice(id) = 2');
  await engine.query(`MERGE INTO d USING t ON twice(d.id) = twice(t.id)
    WHEN MATCHED AND twice(t.id) = 0 THEN UPDATE SET n = next()
    WHEN NOT MATCHED AND twice(t.k) = 2 THEN INSERT (id, n) VALUES (t.id, twice(3))`);
  expect(await engine.arrays('SELECT n FROM d ORDER BY id')).toEqual(column(4, 6, 2, 3));
  // All the columns of a row follow one verdict.
  await engine.query('UPDATE d SET id = -1, n = -1 WHERE next() % 3 = 0');
  expect(await engine.arrays('SELECT count_if((id = -1) <> (n = -1)), count(*) FROM d')).toEqual([[0, 4]]);
});

test('only a function that is declared deterministic has its results reused', async () => {
  const [engine, path] = [testEngine({ threads: 1 }), `${temporaryFolder()}/p`];
  await engine.sql('SELECT string(id % 2) s FROM range(1000)').write.parquet(path);
  const callsOf = async (options, use) => {
    let calls = 0;
    await use(
      engine.read.parquet(path),
      functions.udf(() => ++calls, 'int', options),
    ).collect();
    return calls;
  };
  const uses = [
    (rows, f) => rows.select(f('s')),
    (rows, f) => rows.filter(f('s').gt(0)),
    (rows, f) => rows.select(f()),
  ];
  for (const use of uses) {
    expect(await callsOf(undefined, use)).toBe(1000);
    expect(await callsOf({ deterministic: true }, use)).toBeLessThanOrEqual(2);
  }
  for (const options of [true, { determinstic: true }, { deterministic: 'yes' }])
    expect(() => engine.udf.register('f', String, 'string', options)).toThrow(/option|true or false/);
});

test('a filter still reaches the rows below a function, through a CTE too', async () => {
  const { engine, counter } = await countingEngine();
  await engine.query('WITH c AS (SELECT id, next() n FROM t) SELECT n FROM c WHERE id = 3');
  expect(counter.calls).toBe(1);
});
