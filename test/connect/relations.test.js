// What a DataFrame sends to a cluster. What Spark makes of it is in test/interop/suites/connect-frames.js.
import { expect, test } from 'vitest';
import { functions as F } from '../../dist/index.js';
import { frameOf, readCases } from '../support/frame-cases.js';
import { engineOnMockServer } from './mock-server.js';

/** Every message within one, itself included. */
function messagesIn(root) {
  const all = [root];
  for (const message of all)
    all.push(...Object.values(message).filter((value) => typeof value === 'object' && !ArrayBuffer.isView(value)));
  return all;
}

const fieldsIn = (root, name) => messagesIn(root).flatMap((message) => message[name] ?? []);
const depthOf = (message) =>
  typeof message === 'object' ? 1 + Math.max(0, ...Object.values(message).map(depthOf)) : 0;
const repeat = (count, first, next) =>
  Array.from({ length: count }).reduce((last, _, index) => next(last, index), first);

test('each step is a relation with a plan id of its own', async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const frame = engine.table('db.t').withColumn('n', F.col('id').plus(1)).drop('id').filter(F.col('n').gt(0));
  const root = await relationOf(frame.na.fill(0).distinct().groupBy('n').count().orderBy('n').limit(3));
  expect(fieldsIn(root, 'relType').join(' ')).toBe(
    'limit sort aggregate deduplicate fillNa filter drop withColumns read',
  );
  expect(new Set(fieldsIn(root, 'common').map(({ planId }) => planId)).size).toBe(9);
  expect(fieldsIn(root, 'namedTable')).toMatchObject([{ unparsedIdentifier: '`db`.`t`' }]);
});

test('no recorded case sends SQL that the user did not write', async () => {
  const { engine, relationOf } = await engineOnMockServer();
  // The mock knows no schemas and no pivot values, and mistakes are Spark's to find.
  const cases = readCases().filter(({ code, expected }) => !/sql\(|pivot/.test(code) && !/^[A-Z_]+\n/.test(expected));
  expect(cases.length).toBeGreaterThan(70);
  for (const { code } of cases) {
    const root = await relationOf(frameOf(engine, code));
    expect(fieldsIn(root, 'sql'), code).toEqual([]);
    for (const { expression } of fieldsIn(root, 'expressionString')) expect(code).toContain(expression);
  }
});

test("the user's SQL goes as it was written", async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const frame = engine.sql('FROM range(3) |> where id>:least', { least: 1 }).where('id  BETWEEN 1 and 2');
  const root = await relationOf(frame.selectExpr('id||"x" AS text').select(F.upper(F.expr('text::string'))));
  expect(fieldsIn(root, 'expression').sort()).toEqual(['id  BETWEEN 1 and 2', 'id||"x"', 'text::string']);
  expect(fieldsIn(root, 'sql')[0]).toMatchObject({
    query: 'FROM range(3) |> where id>:least',
    namedArguments: { least: { literal: { integer: 1 } } },
  });
});

test('literals keep their types', async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const values = [0, 2 ** 31, -(2n ** 63n), 10n ** 20n, 0.5, "it's", false, null, new Date(-1), [1, null]];
  const { project } = await relationOf(engine.range(1).select(values.map(F.lit)));
  expect(project.expressions.map(({ alias }) => alias.expr.literal)).toMatchObject([
    { integer: 0 },
    { long: 2n ** 31n },
    { long: -(2n ** 63n) },
    { decimal: { value: '100000000000000000000', precision: 21, scale: 0 } },
    { double: 0.5 },
    { string: "it's" },
    { boolean: false },
    { null: { kind: 'null' } },
    { timestamp: -1000n },
    { array: { elements: [{ integer: 1 }, { null: { kind: 'integer' } }] }, dataType: { kind: 'array' } },
  ]);
});

test("a DataFrame's column names the occurrence that it is from, or the union above it", async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const ids = engine.range(3);
  const { join } = await relationOf(ids.join(ids, ids.col('id').eq(ids.col('id'))));
  const sides = [join.left, join.right].map(({ common }) => common.planId);
  expect(sides[0]).not.toBe(sides[1]);
  expect(fieldsIn(join.joinCondition, 'planId')).toEqual(sides);
  const { project } = await relationOf(ids.union(engine.range(2)).select(ids.col('id')));
  expect(fieldsIn(project.expressions, 'planId')).toEqual([project.input.common.planId]);
});

test('an alias under another is sent only if a column names it', async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const named = engine.range(3).alias('first').alias('named');
  const last = repeat(900, named, (frame, index) => frame.alias(`a${index}`));
  const aliasesIn = async (frame) => fieldsIn(await relationOf(frame), 'subqueryAlias').map(({ alias }) => alias);
  expect(await aliasesIn(last)).toEqual(['a899']);
  expect(await aliasesIn(last.select(named.col('id')))).toEqual(['a899', 'named']);
});

test("a schema is Spark's, and the steps after it have theirs at once", async () => {
  const { engine, requests } = await engineOnMockServer([{ name: 'n', dataType: { short: {} } }]);
  const table = engine.table('t');
  expect(() => table.schema).toThrow('await df.analyze()');
  expect((await table.analyze()).schema.simpleString()).toBe('struct<n:smallint>');
  const next = table.withColumn('m', F.col('n').plus(1));
  expect([next.schema.simpleString(), next.toSql()]).toEqual([
    'struct<n:smallint,m:int>',
    expect.stringContaining('FROM t'),
  ]);
  expect(requests.AnalyzePlan.map(({ schema }) => schema.plan.root.relType)).toEqual(['read']);
  await next.analyze();
  expect(requests.AnalyzePlan.map(({ schema }) => schema.plan.root.relType)).toEqual(['read', 'withColumns']);
});

test('long chains of operators and unions stay shallow, and a plan that is too deep says so', async () => {
  const { engine, relationOf } = await engineOnMockServer();
  const ids = engine.range(3);
  for (const frame of [
    ids.filter(repeat(3000, F.lit(false), (all, index) => all.or(F.col('id').eq(index)))),
    ids.select(repeat(3000, F.lit(0), (sum) => sum.plus(F.col('id')))),
    ids.select(repeat(3000, F.lit(0), (sum) => sum.plus(ids.col('id')))),
    repeat(600, ids, (all) => all.union(ids)),
  ])
    expect(depthOf(await relationOf(frame))).toBeLessThan(60);
  const steps = (count) => repeat(count, ids, (frame) => frame.limit(5));
  expect(fieldsIn(await relationOf(steps(400)), 'relType')).toHaveLength(401);
  await expect(steps(600).rows()).rejects.toMatchObject({ condition: 'FAILED_TO_PARSE_TOO_COMPLEX' });
});
