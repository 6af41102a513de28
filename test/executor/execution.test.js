import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testEngine, warmUp } from '../support/engines.js';
import { duckdbRows } from '../support/reports.js';

const JOIN = 'FROM range(10000000) big JOIN range(100) small USING (id)';

test.each([
  [`SELECT * ${JOIN}`, {}, 'BroadcastHashJoin inner build=right'],
  ['SELECT * FROM range(100) small JOIN range(10000000) big USING (id)', {}, 'BroadcastHashJoin inner build=left'],
  [`SELECT * ${JOIN}`, { 'spark.sql.autoBroadcastJoinThreshold': '1k' }, 'PartitionedHashJoin inner build=right'],
  [
    `SELECT /*+ BROADCAST(big) */ * ${JOIN}`,
    { 'spark.sql.autoBroadcastJoinThreshold': -1 },
    'BroadcastHashJoin inner build=left',
  ],
  [`SELECT /*+ SHUFFLE_HASH(small) */ * ${JOIN}`, {}, 'PartitionedHashJoin inner build=right'],
  [`SELECT /*+ MERGE(small) */ * ${JOIN}`, {}, 'PartitionedHashJoin'],
  [`SELECT /*+ BROADCAST(small) */ * ${JOIN.replace('JOIN', 'RIGHT JOIN')}`, {}, 'PartitionedHashJoin right'],
  ['SELECT * FROM range(5) a JOIN range(5) b ON a.id < b.id', {}, 'BroadcastNestedLoopJoin'],
  ['SELECT id FROM range(5) ORDER BY id DESC LIMIT 2', {}, 'TopN 2 [id DESC NULLS LAST]'],
])('the plan of %s under %j has %s', async (sql, config, expected) => {
  expect(await testEngine({ config }).plan(sql)).toContain(expected);
});

test('a hint that names no table is a warning', async () => {
  expect((await testEngine().query('SELECT /*+ BROADCAST(nope) */ 1 FROM range(1)')).warnings).toEqual([
    expect.stringContaining('`nope`'),
  ]);
});

test('a sort of many runs, merged on several threads, is in order and whole', async () => {
  const engine = testEngine({ threads: 2, config: { 'tsql.batchRows': 64, 'tsql.parallelRows': 0 } });
  await warmUp(engine);
  const expected = Array.from({ length: 50_000 }, (_, id) => [(id * 7919) % 101, id]).sort(
    (left, right) => right[0] - left[0] || left[1] - right[1],
  );
  expect(await engine.arrays('SELECT id * 7919 % 101 AS k, id FROM range(50000) ORDER BY k DESC, id')).toEqual(
    expected,
  );
});

test('LIMIT stops the scan', async () => {
  expect(await testEngine().arrays('SELECT id FROM range(1000000000000000) LIMIT 2')).toEqual([[0], [1]]);
});

test('queries give all their pages back, whether they succeed, fail or run out', async () => {
  const engine = testEngine({
    threads: 2,
    memoryLimit: '48m',
    config: { 'tsql.parallelRows': 0, 'spark.sql.autoBroadcastJoinThreshold': -1 },
  });
  const heavy = (
    divisor,
  ) => `SELECT max(r) FROM (SELECT rank() OVER (PARTITION BY k % 3 ORDER BY n, k) div ${divisor} AS r
    FROM (SELECT a.id AS k, count(*) AS n FROM range(150000) a JOIN range(150000) b USING (id) GROUP BY 1))`;
  for (let round = 0; round < 8; round++) {
    expect(await engine.arrays(heavy(1))).toEqual([[50_000]]);
    expect((await engine.failure(heavy(0))).condition).toBe('DIVIDE_BY_ZERO');
    expect(await engine.failure('SELECT id FROM range(100000000)')).toMatchObject({
      condition: 'UNABLE_TO_ACQUIRE_MEMORY',
      message: expect.stringContaining('48 MB'),
    });
  }
});

test("conditions at every level of nested joins, groups and windows give DuckDB's answers", async () => {
  const engine = testEngine();
  const duckdb = await (await DuckDBInstance.create(':memory:')).connect();
  const view =
    'CREATE TEMP VIEW t AS SELECT * FROM (VALUES (1, 1), (1, 2), (2, NULL), (NULL, 3), (3, 0), (2, 2)) t(x, y)';
  await Promise.all([engine.query(view), duckdb.run(view)]);
  const conditionOn = (...columns) => {
    const operand = fc.constantFrom(...columns, ...columns.map((column) => `coalesce(${column}, 1)`), '2');
    const term = fc.oneof(
      fc.tuple(operand, fc.constantFrom('=', '=', '<', '>=', '<>'), operand).map((parts) => parts.join(' ')),
      fc.tuple(operand, fc.constantFrom('IS NULL', 'IS NOT NULL')).map((parts) => parts.join(' ')),
    );
    return fc
      .tuple(fc.array(term, { minLength: 1, maxLength: 2 }), fc.constantFrom(' AND ', ' AND ', ' OR '))
      .map(([terms, word]) => terms.join(word));
  };
  const [own, pair] = [conditionOn('x', 'y'), conditionOn('a.x', 'a.y', 'b.x', 'b.y')];
  const relation = (depth) => {
    if (depth === 0) return fc.constant('t');
    const input = relation(depth - 1);
    return fc.oneof(
      fc.tuple(input, own).map(([from, where]) => `(SELECT y AS x, x + 1 AS y FROM ${from} a WHERE ${where})`),
      input.map((from) => `(SELECT x, count(y) AS y FROM ${from} a GROUP BY x)`),
      input.map((from) => `(SELECT x, max(y) OVER (PARTITION BY x) AS y FROM ${from} a)`),
      input.map((from) => `(SELECT x, y FROM ${from} a ORDER BY x NULLS LAST, y NULLS LAST LIMIT 3)`),
      fc
        .tuple(input, input, fc.constantFrom('ALL', ''))
        .map(([left, right, all]) => `(SELECT x, y FROM ${left} a UNION ${all} SELECT y, 1 FROM ${right} b)`),
      {
        weight: 3,
        arbitrary: fc
          .tuple(input, fc.constantFrom('INNER', 'LEFT', 'RIGHT', 'FULL'), input, pair, pair)
          .map(
            ([left, type, right, on, where]) =>
              `(SELECT a.x, b.y FROM ${left} a ${type} JOIN ${right} b ON a.x = b.x AND (${on}) WHERE ${where})`,
          ),
      },
    );
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof(relation(1), relation(2), relation(3)), own, async (from, where) => {
      const sql = `SELECT x, y FROM ${from} a WHERE ${where} ORDER BY x NULLS LAST, y NULLS LAST`;
      expect(await engine.arrays(sql), sql).toEqual(await duckdbRows(duckdb, sql));
    }),
    { seed: 11, numRuns: 400, endOnFailure: true },
  );
});

test.each(['md5(string(id))', 'struct(id % 1000, id DIV 1000)'])(
  'unique keys such as %s, enough for hashes to collide, each find their own row',
  async (key) => {
    const side = `(SELECT id, ${key} AS k FROM range(400000))`;
    expect(
      await testEngine().arrays(
        `SELECT /*+ BROADCAST(b) */ count(*), count_if(a.id <> b.id) FROM ${side} a JOIN ${side} b USING (k)`,
      ),
    ).toEqual([[400_000, 0]]);
  },
);
