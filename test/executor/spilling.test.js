import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { limitedEngine, testEngine } from '../support/engines.js';

/** `k` is 0 in half the rows, and `peer` has few values. Every layout is there, with NULLs. */
const rows = (count, seed) => `SELECT id, if(h % 2 = 0, 0, nullif(h % 97, 5)) AS k, nullif(h % 4, 3) AS peer,
  if(h % 7 = 0, NULL, repeat(chr(97 + h % 26), h % 23)) AS s, if(h % 11 < 3 OR id BETWEEN 100 AND 400, NULL, h % 1000) AS v,
  (h % 10000) / 7 AS x, if(h % 3 = 0, xxhash64(id), id) AS wide,
  if(h % 5 = 0, NULL, named_struct('list', array_repeat(string(nullif(h % 3, 0)), int(h % 4)), 'n', id * 1e20BD)) AS nested
  FROM (SELECT id, abs(hash(id, ${seed}) DIV 8) AS h FROM range(${count}))`;

const FRAMES = [
  'ROWS UNBOUNDED PRECEDING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND 90 FOLLOWING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND 70 PRECEDING',
  'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING',
  'ROWS BETWEEN 3 PRECEDING AND 2 FOLLOWING',
  'ROWS BETWEEN 300 PRECEDING AND 40 PRECEDING',
  'ROWS BETWEEN 150 FOLLOWING AND 152 FOLLOWING',
  'ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING',
  'RANGE BETWEEN 200 PRECEDING AND 5 FOLLOWING',
  'RANGE BETWEEN UNBOUNDED PRECEDING AND 30 PRECEDING',
];
const JOINS = ['INNER', 'LEFT', 'RIGHT', 'FULL'];

const QUERIES = {
  aggregates: [
    'SELECT id % 600, s, count(*), sum(wide * 1BD), min(s), max(nested), median(v) FROM a GROUP BY ALL',
    'SELECT id % 300, first(s), last(v) IGNORE NULLS, collect_list(nested) FROM a GROUP BY 1',
    'SELECT DISTINCT s, wide, nested FROM a',
    'SELECT count(DISTINCT wide), sum(DISTINCT v), count(DISTINCT s, k), count(DISTINCT v) FILTER (WHERE id > 500), sum(v) FROM a',
    'SELECT k, count(DISTINCT id), avg(DISTINCT v), collect_list(DISTINCT peer), max(s) FROM a GROUP BY k',
    'SELECT k, s, count(*) FROM a GROUP BY ROLLUP (k, s)',
    'SELECT s, v FROM a EXCEPT ALL SELECT s, v FROM b',
  ],
  joins: [
    ...JOINS.map((type) => `SELECT a.id, a.nested, b.id, b.s FROM a ${type} JOIN b ON a.wide = b.wide`),
    ...JOINS.map(
      (type) =>
        `SELECT /*+ SHUFFLE_HASH(b) */ a.id, b.id, b.s FROM a ${type} JOIN b ON a.k = b.k AND a.v = b.v + a.peer`,
    ),
    'SELECT /*+ BROADCAST(b) */ a.id, b.s FROM (SELECT * FROM a UNION ALL SELECT * FROM b) a LEFT JOIN b ON a.v <=> b.v AND a.s = b.s',
    'SELECT /*+ BROADCAST(b, c) */ a.id, b.s, c.s FROM a JOIN b ON a.id = b.v JOIN a c ON c.id = b.id',
    'SELECT a.id, b.id, b.s FROM a FULL JOIN b ON a.v * b.v = 360',
    'SELECT id, k IN (SELECT k FROM b WHERE id > 9), v NOT IN (SELECT v FROM b WHERE b.k = a.k) FROM a',
    'SELECT id FROM a SEMI JOIN b ON a.k = b.k AND a.v > b.v + 990',
    'SELECT id FROM a ANTI JOIN b ON a.k = b.k AND a.v > b.v + 900',
    'SELECT id, (SELECT b.s FROM b WHERE b.k = a.k AND b.id - a.id = 3) FROM a',
    'WITH RECURSIVE r(n, id) AS (SELECT 0, id FROM a UNION ALL SELECT n + 1, b.v FROM r JOIN b USING (id) WHERE n < 3) SELECT * FROM r',
  ],
  sorts: [
    'SELECT * FROM a ORDER BY s DESC, wide',
    // One thread keeps ties in their order.
    'SELECT id, nested FROM a ORDER BY peer NULLS LAST',
    'SELECT id, s FROM a ORDER BY nested, id DESC LIMIT 400 OFFSET 300',
  ],
  windows: ['', 'PARTITION BY k'].flatMap((partition) => [
    `SELECT id, nested, row_number() OVER w, ntile(7) OVER w, lag(s) OVER w, lead(nested, 200) OVER w, lag(v, 90, -id) OVER w,
       lag(v, 2) IGNORE NULLS OVER w, lead(v, 50) IGNORE NULLS OVER w, sum(x) OVER w FROM a WINDOW w AS (${partition} ORDER BY id)`,
    `SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w, count(s) OVER w,
       sum(v) OVER (${partition} ORDER BY peer DESC RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING) FROM a WINDOW w AS (${partition} ORDER BY peer DESC)`,
    `SELECT id, max(s) OVER (${partition}), sum(v) OVER (${partition}) FROM a`,
    `SELECT id, sum(x) OVER w, collect_list(s) OVER w FROM a WINDOW w AS (${partition} ORDER BY id ROWS 40 PRECEDING)`,
    `SELECT id, ${FRAMES.flatMap((frame) =>
      ['sum(wide * 1BD)', 'min(s)', 'nth_value(s, 3)', 'last(v) IGNORE NULLS', 'first(v) IGNORE NULLS'].map(
        (call) => `${call} OVER (${partition} ORDER BY id ${frame})`,
      ),
    )} FROM a`,
  ]),
};

async function withTables(engine) {
  await engine.query(`CREATE TEMP VIEW a AS ${rows(900, 1)}`);
  await engine.query(`CREATE TEMP VIEW b AS ${rows(500, 2)}`);
  return engine;
}

const linesOf = async (engine, sql) => (await engine.query(sql)).format('spark-sql').split('\n');
const SPILLING = { 'tsql.batchRows': 100, 'tsql.spillThreshold': '100k' };

describe('under a tiny threshold', () => {
  test.each(Object.keys(QUERIES))('%s give the answers that they give in memory', async (kind) => {
    const [free, limited] = [await withTables(testEngine()), await withTables(limitedEngine({ config: SPILLING }))];
    for (const sql of QUERIES[kind]) {
      const [expected, actual] = [await linesOf(free, sql), await linesOf(limited, sql)];
      expect(kind === 'sorts' ? actual : actual.sort(), sql).toEqual(kind === 'sorts' ? expected : expected.sort());
      expect(limited.spillFolders()).toEqual([]);
    }
    expect(await limited.plan(`ANALYZE ${QUERIES[kind][0]}`)).toContain('spilled=');
  });

  test('a second match for a scalar subquery is found in another block', async () => {
    const engine = await withTables(limitedEngine({ config: SPILLING }));
    const sql = 'SELECT (SELECT b.s FROM b WHERE b.id - b.id = a.k AND b.id % 499 <= a.k) FROM a';
    expect((await engine.failure(sql)).condition).toBe('SCALAR_SUBQUERY_TOO_MANY_ROWS');
    expect(engine.spillFolders()).toEqual([]);
  });

  test.each(['delta', 'csv'])(
    'a partitioned %s table gets every row, in order, in a file for each partition',
    async (format) => {
      const engine = await withTables(limitedEngine({ config: SPILLING }));
      const query = 'SELECT id, wide, k FROM a ORDER BY id DESC';
      await engine.query(`CREATE TABLE t USING ${format} PARTITIONED BY (k) AS ${query}`);
      expect(await linesOf(engine, 'SELECT * FROM t ORDER BY id DESC')).toEqual(await linesOf(engine, query));
      const ids = (await engine.arrays('SELECT id FROM t WHERE k = 0')).flat();
      expect(ids).toEqual(ids.toSorted((left, right) => right - left));
      expect(readdirSync(join(engine.warehouse, 't', 'k=0'))).toHaveLength(1);
    },
  );

  test('MERGE keeps its source on disk', async () => {
    const tables = [];
    for (const engine of [testEngine(), limitedEngine({ config: SPILLING })]) {
      await withTables(engine);
      await engine.query('CREATE TABLE t AS SELECT id * 3 AS id, s, nested FROM b');
      await engine.query(`MERGE INTO t USING a ON t.id = a.id WHEN MATCHED AND a.k = 0 THEN DELETE
        WHEN MATCHED THEN UPDATE SET nested = a.nested WHEN NOT MATCHED THEN INSERT *`);
      tables.push(await linesOf(engine, 'SELECT * FROM t ORDER BY id'));
    }
    expect(tables[1]).toEqual(tables[0]);
  });

  test('a cached table and a stream come back from disk', async () => {
    const engine = await withTables(limitedEngine({ config: SPILLING }));
    const expected = await engine.exact('SELECT * FROM a ORDER BY s, id');
    await engine.query('CACHE TABLE a');
    expect(engine.spillFolders()).toEqual([]);
    const streamed = [];
    for await (const batch of engine.stream('SELECT * FROM a ORDER BY s, id'))
      streamed.push(...batch.rows({ arrays: true, exact: true }));
    expect(streamed).toEqual(expected);
  });
});
