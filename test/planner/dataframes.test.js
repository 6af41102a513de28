// How the analyzer resolves the plans of DataFrames. Their methods are tested in test/api/frames.test.js.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { functions as F } from '../../dist/index.js';
import { temporaryFile, testEngine } from '../support/engines.js';
import { frameOf, readCases } from '../support/frame-cases.js';

const { col, lit } = F;
const arrays = (frame) => frame.rows({ arrays: true });
const failsWith = (condition) => expect.objectContaining({ condition: expect.stringMatching(`^${condition}`) });
const ignore = () => {};

const outcomeOf = (action) =>
  action().then(
    (result) => [result.schema.simpleString(), result.format('show')],
    (error) => error.condition,
  );

/** Checks a DataFrame's columns and rows, and that its SQL gives the same. */
async function expectRows(engine, frame, columns, rows) {
  const printed = await engine.query(frame.toSql());
  expect([frame.columns, await arrays(frame)]).toEqual([columns, rows]);
  expect([printed.schema.fields.map(({ name }) => name), printed.rows({ arrays: true })]).toEqual([columns, rows]);
}

function copyOf(frame) {
  const plan = structuredClone(frame.plan());
  return new frame.constructor(frame.client, () => plan);
}

/** The SQL of a DataFrame when, as on a cluster, another engine has to give the types of every step. */
async function sqlWithDelegate(frame) {
  const { backend } = frame.client;
  const delegate = {
    isLikeLocal: false,
    columnsOf: (plan) => backend.analyze(plan, ignore),
    rowsOf: (query) => backend.execute({ statement: { kind: 'Query', query } }, ignore),
  };
  const asking = new backend.constructor(new backend.session.constructor(backend.session.runtime), ignore, delegate);
  await asking.analyze(frame.plan(), ignore);
  return asking.toSql(frame.plan());
}

test.each(readCases())('a copy of the plan of $code gives the same', async ({ code }) => {
  const engine = testEngine({ threads: 1 });
  const [frame, unused] = [frameOf(engine, code), frameOf(engine, code)];
  expect(await outcomeOf(() => copyOf(unused).result())).toEqual(await outcomeOf(() => frame.result()));
});

// A delegate does not tell the qualifiers inside SQL text, which one case uses.
const PRINTABLE = readCases().filter(({ code, expected }) => expected.includes('root\n') && !code.includes("'t.x'"));

test.each(PRINTABLE)('$code has SQL for the same rows when a delegate gives its types', async ({ code }) => {
  const engine = testEngine({ threads: 1 });
  const frame = frameOf(engine, code);
  const sql = await sqlWithDelegate(frame);
  expect(await outcomeOf(() => engine.query(sql)), sql).toEqual(await outcomeOf(() => frame.result()));
});

describe('what is kept beside a plan', () => {
  test('is found by a copy of it: views, functions, parameters and cached rows', async () => {
    const engine = testEngine();
    let calls = 0;
    engine.register('v', [{ n: 1 }]);
    const counted = F.udf((n) => n + 0 * calls++, 'int');
    const frame = engine.sql('SELECT n + :more AS n FROM v', { more: 10 }).select(counted('n')).cache();
    engine.register('v', [{ n: 2 }]);
    expect([await arrays(copyOf(frame)), await arrays(frame), calls]).toEqual([[[11]], [[11]], 1]);
  });

  test('goes with the last plan that needs it', () => {
    const program = fileURLToPath(new URL('../programs/dropped-dataframes.js', import.meta.url));
    const held = JSON.parse(execFileSync(process.execPath, ['--expose-gc', program]));
    expect(held).toEqual([['function', 'view', 'rows'], []]);
  });

  test('settles the columns of a table and the schema of a file at the first analysis', async () => {
    const engine = testEngine();
    const path = temporaryFile('a.json', '{"n": 1}');
    await engine.query('CREATE TABLE t AS SELECT 1 AS n');
    const frames = [engine.table('t').filter('n > 0'), engine.read.json(path).filter('n > 0')];
    expect(frames.map((frame) => frame.columns)).toEqual([['n'], ['n']]);
    await engine.query('CREATE OR REPLACE TABLE t AS SELECT 5 AS first, 2 AS n');
    writeFileSync(path, '{"first": 5, "n": 2}');
    for (const frame of frames) expect(await frame.rows()).toEqual([{ n: 2 }]);
    await engine.query('CREATE OR REPLACE TABLE t AS SELECT 5 AS first');
    await expect(frames[0].rows()).rejects.toEqual(failsWith('UNRESOLVED_COLUMN'));
  });
});

describe('names', () => {
  const pairs = (engine) => engine.createDataFrame([[1, 'x']], 'a INT, k STRING');

  test.each(['time__slot1', 'a__c2', 'a.2'])('%s is a name like any other', async (name) => {
    const engine = testEngine();
    const frame = engine.sql(`SELECT 1 AS \`${name}\`, 2 AS a, 3 AS a`).filter(col(`\`${name}\``).eq(1));
    await expectRows(engine, frame, [name, 'a', 'a'], [[1, 2, 3]]);
    await expectRows(engine, frame.select(`\`${name}\``), [name], [[1]]);
  });

  test("the second of two columns of one name keeps it in a struct and in an expression's name", async () => {
    const engine = testEngine();
    const [left, right] = [pairs(engine), pairs(engine).withColumn('a', lit(2))];
    const frame = left.join(right, 'k').select(F.struct(right.col('a')).alias('s'), right.col('a').plus(1));
    await expectRows(engine, frame, ['s', '(a + 1)'], [[{ a: 2 }, 3]]);
  });

  test("a DataFrame's star is its own columns in its own order, on one side of a join", async () => {
    const engine = testEngine();
    const left = pairs(engine);
    await expectRows(engine, left.join(pairs(engine), 'k').select(left.col('*')), ['a', 'k'], [[1, 'x']]);
    expect(() => left.crossJoin(left).select(left.col('*')).columns).toThrow(failsWith('AMBIGUOUS_COLUMN_REFERENCE'));
    expect(() => engine.range(1).select(left.col('*')).columns).toThrow(failsWith('CANNOT_RESOLVE_DATAFRAME_COLUMN'));
  });

  test('* EXCEPT leaves out the hidden key of a join', async () => {
    const engine = testEngine();
    const frame = pairs(engine).join(pairs(engine).toDF('b', 'k'), 'k').selectExpr('* EXCEPT (a)');
    await expectRows(engine, frame, ['k', 'b'], [['x', 1]]);
  });

  test('a subquery sees both sides of a join by their aliases, and finds a repeated name ambiguous', async () => {
    const engine = testEngine();
    const both = pairs(engine)
      .alias('l')
      .join(pairs(engine).withColumn('a', lit(2)).alias('r'), 'k');
    const frame = both.selectExpr('(SELECT max(a) FROM VALUES (2), (3) t(a) WHERE a = r.a) AS found');
    await expectRows(engine, frame, ['found'], [[2]]);
    expect(() => both.filter('EXISTS (SELECT 1 WHERE a = 1)').columns).toThrow(failsWith('AMBIGUOUS_REFERENCE'));
  });

  test('the left key of a join stays the nearer one, however many steps follow', async () => {
    const engine = testEngine();
    const all = engine.range(2);
    const joined = all.join(all.filter('id > 0'), 'id', 'left').filter('true').filter('true');
    await expectRows(engine, joined.select(all.col('id')).orderBy('id'), ['id'], [[0], [1]]);
  });

  test('a column is found through unions, whichever of them it was taken from', async () => {
    const engine = testEngine();
    const first = engine.range(1);
    const middle = first.union(engine.range(1, 2));
    const frame = middle.unionByName(engine.range(2, 3).withColumn('n', lit(7)), true).union(engine.sql('SELECT 3, 8'));
    const rows = [0, 1, 2, 3].map((id) => [id, id]);
    await expectRows(engine, frame.select(first.col('id'), middle.col('id')).orderBy('id'), ['id', 'id'], rows);
  });
});

describe('filters and sorts', () => {
  const numbers = (engine) => engine.range(4).select('id', col('id').multiply(-1).alias('minus'));

  test('use dropped columns through windows, generators, limits and each other', async () => {
    const engine = testEngine();
    const frame = numbers(engine)
      .selectExpr('id * 10 AS id', 'count(*) OVER () AS n')
      .limit(9)
      .select(F.explode(F.array('id')).alias('x'))
      .filter('minus < 0 AND n = 4')
      .orderBy('minus', 'id');
    await expectRows(engine, frame, ['x'], [[30], [20], [10]]);
    expect(() => frame.select('minus').columns).toThrow(failsWith('UNRESOLVED_COLUMN'));
  });

  test.each(['distinct', 'alias', 'agg'])('find no dropped column below %s', (method) => {
    const args = { distinct: [], alias: ['t'], agg: [F.max('id')] }[method];
    const frame = numbers(testEngine())
      .select('id')
      [method](...args);
    expect(() => frame.filter('minus < 0').columns).toThrow(failsWith('UNRESOLVED_COLUMN'));
  });

  test('compute a cached DataFrame again for a column that it lacks, from the cache below it', async () => {
    const engine = testEngine();
    let calls = 0;
    const source = numbers(engine)
      .withColumn('n', F.udf(() => calls++, 'int')('id'))
      .cache();
    const narrow = source.select('id').cache();
    expect([await narrow.count(), await arrays(narrow.filter('minus = -2')), calls]).toEqual([4, [[2]], 4]);
  });

  test("name the hidden key of a cached join, and each side of a cached DataFrame's self-join", async () => {
    const engine = testEngine();
    const [left, right] = [engine.range(2), engine.range(1)];
    const joined = left.join(right, 'id', 'left').cache();
    await expectRows(engine, joined.filter(right.col('id').isNull()), ['id'], [[1]]);
    const paired = joined.alias('a').join(joined.alias('b'), F.expr('a.id < b.id'));
    await expectRows(engine, paired, ['id', 'id'], [[0, 1]]);
  });

  test('tell apart repeated aggregates that differ only in the DataFrame of their column', async () => {
    const engine = testEngine();
    const [left, right] = [engine.range(3), engine.range(7)];
    const most = left.crossJoin(right).agg(F.max(left.col('id')), F.max(right.col('id')));
    await expectRows(engine, most.filter(F.max(left.col('id')).eq(2)), ['max(id)', 'max(id)'], [[2, 6]]);
  });
});

test('a time window is a key, and leaves the aggregates beside it alone', async () => {
  const engine = testEngine();
  const events = engine.sql("SELECT TIMESTAMP '2024-01-01 10:20:00' AS at, 5 AS n");
  const frame = events.groupBy(F.window('at', '1 hour')).sum().select(F.minute('window.start').alias('m'), 'sum(n)');
  await expectRows(engine, frame, ['m', 'sum(n)'], [[0, 5]]);
});

test("a step's bad argument is reported by the first action", async () => {
  const numbers = testEngine().range(1);
  const frames = [numbers.limit({}), numbers.na.fill(null), numbers.na.drop({ how: 'some' })];
  for (const frame of frames) {
    const later = frame.cache().select(frame.col('id')).union(numbers);
    await expect(later.result()).rejects.toEqual(failsWith('INVALID_'));
    await expect(later.stream().next()).rejects.toEqual(failsWith('INVALID_'));
  }
});

test('thousands of steps have columns and SQL, and thousands of unions run', async () => {
  const engine = testEngine();
  let [frame, union] = [engine.range(1), engine.range(1)];
  for (let step = 0; step < 2000; step++)
    [frame, union] = [frame.withColumn('id', col(frame.columns[0]).plus(1)), union.unionByName(engine.range(1))];
  expect(frame.toSql().match(/\(id \+ 1\)/g)).toHaveLength(2000);
  await expect(frame.count()).rejects.toEqual(failsWith('FAILED_TO_PARSE_TOO_COMPLEX'));
  expect(await union.count()).toBe(2001);
});
