import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { functions as F, IntegerType, StringType, StructField, StructType } from '../../dist/index.js';
import { parseStatement } from '../../parser/parse.ts';
import { querySql } from '../../parser/printer/queries.ts';
import { programText } from '../../session/sql-text.ts';
import { TINY_PIECES, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';
import { frameOf, printedBy, printedByTsql, readCases } from '../support/frame-cases.js';
import { outcomeOf } from '../support/outcomes.js';
import { expectationLines, readSqlFiles, SQL_TEST_SETTINGS } from '../support/sql-files.js';

const { col, lit } = F;
const arrays = (frame) => frame.rows({ arrays: true });
const conditionOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error.condition,
  );

test.each(readCases())('$code prints as in PySpark, and its SQL gives the same', async (each) => {
  const engine = testEngine({ threads: 1 });
  expect(await printedByTsql(engine, each)).toBe(each.expected);
  if (!each.expected.includes('root\n')) return;
  const frame = frameOf(engine, each.code);
  const [direct, translated] = [await frame.result(), await engine.query(frame.toSql())];
  expect([translated.schema.simpleString(), translated.format('show')]).toEqual([
    direct.schema.simpleString(),
    direct.format('show'),
  ]);
});

test.each(readSqlFiles())("the queries of $name give Spark's answers when printed as SQL again", async ({ cases }) => {
  const engine = testEngine({ threads: 1, config: SQL_TEST_SETTINGS });
  let settings = new Map();
  for (const { sql, expected } of cases) {
    const statement = expected[0]?.startsWith('-->') ? parseStatement(programText(sql, settings)) : undefined;
    const printed = statement?.kind === 'Query' && querySql(statement.query);
    const outcome = await outcomeOf(engine, printed || sql);
    if (printed) expect.soft(expectationLines(sql, outcome), printed).toEqual(expected);
    if (/^(?:RE)?SET\b/.test(sql)) settings = new Map(await engine.arrays('SET'));
  }
});

test('text stays text in the SQL of a DataFrame', async () => {
  const engine = testEngine();
  const text = `'; DROP TABLE t; -- \\ \${x} \n\0 \`é\``;
  const frame = engine
    .sql('SELECT :text AS a', { text })
    .select(col('a').alias(text.slice(0, 14)), lit(text).alias('`select`'));
  expect(frame.toSql()).not.toContain('${');
  expect((await engine.query(frame.toSql())).rows()).toEqual([{ [text.slice(0, 14)]: text, '`select`': text }]);
});

test('nothing is read before an action, and a mistake is named then', async () => {
  const engine = testEngine();
  expect(await conditionOf(engine.read.csv('absent.csv').select('a').count())).toBe('PATH_NOT_FOUND');
  await expect(engine.range(1).select('idd').rows()).rejects.toThrow('Did you mean `id`?');
  const numbers = engine.range(3);
  expect(await conditionOf(numbers.join(numbers, 'id', 'left').select(engine.range(1).col('id')).rows())).toBe(
    'CANNOT_RESOLVE_DATAFRAME_COLUMN',
  );
  expect(await conditionOf(numbers.crossJoin(numbers).select(numbers.col('id')).rows())).toBe(
    'AMBIGUOUS_COLUMN_REFERENCE',
  );
  expect(() => numbers.filter(col('id') > 1)).toThrow('Use its methods');
  expect(() => numbers.withColumn('n', 1)).toThrow('lit()');
  expect(() => engine.sql('DROP TABLE t')).toThrow('engine.query()');
});

test('in a join with a DataFrame made from it, each of the two names its own side', async () => {
  const all = testEngine().range(4);
  const late = all.filter('id > 1');
  expect(
    await arrays(
      all
        .join(late, all.col('id').plus(2).eq(late.col('id')))
        .select(late.col('id'), all.col('id'))
        .orderBy(all.col('id')),
    ),
  ).toEqual([
    [2, 0],
    [3, 1],
  ]);
});

test('actions give rows, counts, Arrow, batches and plans', async () => {
  const frame = testEngine().range(5).where('id > 2');
  expect([
    await frame.collect(),
    await frame.count(),
    await frame.first(),
    await frame.limit(0).first(),
    frame.columns,
  ]).toEqual([[{ id: 3 }, { id: 4 }], 2, { id: 3 }, null, ['id']]);
  expect([...(await frame.toArrow()).getChild('id')]).toEqual([3n, 4n]);
  expect((await frame.stream().next()).value.rows({ exact: true })).toEqual([{ id: 3n }, { id: 4n }]);
  expect(await printedBy(() => frame.explain())).toContain('Filter (id > 2)');
});

test('long chains of steps work', async () => {
  const engine = testEngine();
  let [frame, union] = [engine.range(2), engine.range(1)];
  for (let step = 0; step < 200; step++)
    [frame, union] = [frame.withColumn('id', col('id').plus(1)), union.union(engine.range(1))];
  expect([await arrays(frame), await union.count()]).toEqual([[[200], [201]], 201]);
});

test('a DataFrame keeps the view that it was made from, and may replace it', async () => {
  const engine = testEngine();
  engine.range(3).createOrReplaceTempView('t');
  await engine.query('CACHE TABLE t');
  const before = engine.table('t');
  engine.sql('SELECT id * :by AS id FROM t', { by: 10 }).createOrReplaceTempView('t');
  await engine.query('CACHE TABLE t');
  expect([await arrays(before), await engine.arrays('FROM t')]).toEqual([
    [[0], [1], [2]],
    [[0], [10], [20]],
  ]);
  expect(await conditionOf(before.createTempView('t'))).toBe('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS');
  expect(await arrays(engine.sql('SHOW VIEWS').select('viewName'))).toEqual([['t']]);
});

test('columns that depend on the data are known after analyze', async () => {
  const wide = testEngine().range(2).groupBy().pivot('id').count();
  expect(() => wide.columns).toThrow('df.analyze()');
  expect((await wide.analyze()).columns).toEqual(['0', '1']);
});

test('cache computes once, until its table changes or it is dropped', async () => {
  const engine = testEngine();
  await engine.range(3).write.saveAsTable('t');
  let calls = 0;
  const frame = engine
    .table('t')
    .select(F.udf((id) => id + 0 * calls++, 'int')('id').alias('n'))
    .cache();
  expect([await frame.count(), await frame.filter('n > 0').count(), calls]).toEqual([3, 2, 3]);
  await engine.query('INSERT INTO t VALUES (7)');
  expect([await frame.filter('n > 0').count(), calls]).toEqual([3, 7]);
  await frame.unpersist().rows();
  expect(calls).toBe(11);
});

describe('user-defined functions', () => {
  test('close over variables in any clause, with workers about', async () => {
    const engine = testEngine({ threads: 2, config: TINY_PIECES });
    const rates = new Map([
      [0, 10],
      [1, 20],
    ]);
    const rate = engine.udf.register('rate', (key) => rates.get(key), IntegerType());
    expect(
      await engine.arrays(
        `SELECT RATE(a.id % 3) AS r, sum(rate(1)) FROM range(30) a JOIN range(30) b ON a.id = b.id AND rate(a.id - b.id) > 0 WHERE rate(a.id % 2) = 10 GROUP BY rate(a.id % 3) ORDER BY 1`,
      ),
    ).toEqual([
      [null, 100],
      [10, 100],
      [20, 100],
    ]);
    expect(await engine.range(1).select(rate('id')).rows()).toEqual([{ 'rate(id)': 10 }]);
    expect((await engine.failure('CREATE VIEW v AS SELECT rate(1) AS r')).condition).toBe('INVALID_TEMP_OBJ_REFERENCE');
  });

  test('take and give values as rows() has them, NULLs too', async () => {
    const engine = testEngine();
    engine.udf.register(
      'same',
      (value) => value,
      'd DATE, t TIMESTAMP, m DECIMAL(5,2), list ARRAY<STRING>, pairs MAP<INT, BINARY>',
    );
    const value =
      "named_struct('d', DATE '2024-01-31', 't', TIMESTAMP '2024-01-31 10:00:00', 'm', 1.25, 'list', array('é', NULL), 'pairs', map(1, X'00'))";
    const [[direct, passed, nothing]] = await engine.arrays(`SELECT ${value}, same(${value}), same(NULL)`);
    expect([passed, nothing]).toEqual([direct, null]);
  });

  test('fail with their own error as the cause, or with what they gave', async () => {
    const numbers = testEngine().range(1);
    const cause = new Error('no rate');
    const throwing = F.udf(() => {
      throw cause;
    });
    await expect(numbers.select(throwing('id')).rows()).rejects.toMatchObject({
      condition: 'FAILED_EXECUTE_UDF',
      cause,
    });
    await expect(numbers.select(F.udf(() => 1.5, 'int')('id')).rows()).rejects.toThrow('is INT, and cannot hold 1.5');
    await expect(numbers.select(F.udf(async () => 'x')('id')).rows()).rejects.toThrow('cannot hold Promise');
  });
});

describe('reading and writing', () => {
  const ROWS = [
    { id: 1, region: 'north' },
    { id: 2, region: 'south' },
  ];

  test.each(['parquet', 'json', 'csv', 'delta'])('each mode does its work on a path in %s', async (format) => {
    const engine = testEngine();
    const path = join(temporaryFolder(), 'out');
    const options = format === 'csv' ? { header: true } : {};
    const writer = engine.createDataFrame(ROWS).write.format(format).options(options).partitionBy('region');
    const read = () => engine.read.format(format).options(options).load(path);
    await writer.save(path);
    expect(readdirSync(path)).toContain('region=north');
    expect(await conditionOf(writer.save(path))).toMatch(/ALREADY_EXISTS/);
    await writer.mode('ignore').save(path);
    await writer.mode('append').save(path);
    expect(await read().count()).toBe(4);
    await read().distinct().write.format(format).options(options).partitionBy('region').mode('overwrite').save(path);
    expect(await read().select(col('id').cast('int'), 'region').orderBy('id').rows()).toEqual(ROWS);
  });

  test.each(['delta', 'parquet'])('saveAsTable goes by name and insertInto by position, in %s', async (format) => {
    const engine = testEngine();
    const frame = engine.createDataFrame(ROWS);
    await frame.write.format(format).saveAsTable('default.t');
    expect(await conditionOf(frame.write.saveAsTable('t'))).toBe('TABLE_OR_VIEW_ALREADY_EXISTS');
    await frame.select('region', 'id').write.mode('append').saveAsTable('t');
    await frame.toDF('a', 'b').write.insertInto('t');
    expect(await engine.arrays('SELECT id, max(region), count(*) FROM t GROUP BY 1 ORDER BY 1')).toEqual([
      [1, 'north', 3],
      [2, 'south', 3],
    ]);
    await expect(engine.range(1).toDF('other').write.mode('overwrite').saveAsTable('t')).rejects.toThrow();
    await expect(frame.write.mode('append').partitionBy('region').saveAsTable('t')).rejects.toThrow('partitioned by');
    await engine.table('t').distinct().write.mode('overwrite').saveAsTable('t');
    expect(await engine.table('t').orderBy('id').rows()).toEqual(ROWS);
  });

  test("Delta's options change the schema, replace some rows, and go back in time", async () => {
    const engine = testEngine();
    const path = join(temporaryFolder(), 'table');
    const write = (frame, mode, options) => frame.write.format('delta').mode(mode).options(options).save(path);
    const read = (options = {}) => arrays(engine.read.format('delta').options(options).load(path).orderBy('id'));
    await write(engine.createDataFrame(ROWS), 'overwrite', {});
    await write(engine.createDataFrame([{ id: 3, region: 'north' }]), 'overwrite', {
      replaceWhere: "region = 'north'",
    });
    await write(engine.createDataFrame([{ id: 4, size: 1.5 }]), 'append', { mergeSchema: true });
    expect(await read()).toEqual([
      [2, 'south', null],
      [3, 'north', null],
      [4, null, 1.5],
    ]);
    await write(engine.range(1), 'overwrite', { overwriteSchema: true });
    expect([await read(), await read({ versionAsOf: 0 })]).toEqual([
      [[0]],
      [
        [1, 'north'],
        [2, 'south'],
      ],
    ]);
  });

  test('a schema is text or a StructType, warnings reach onWarning, and toSql declares the schema', async () => {
    const warnings = [];
    const engine = testEngine({ onWarning: (message) => warnings.push(message) });
    const path = temporaryFile('a.csv', '1,x\nbad,y\n');
    const schema = new StructType([StructField('n', new IntegerType())]).add('s', StringType());
    const frames = [engine.read.schema(schema).csv(path), engine.read.csv(path, { schema: 'n INT, s STRING' })];
    for (const frame of frames)
      expect(await arrays(frame)).toEqual([
        [1, 'x'],
        [null, 'y'],
      ]);
    expect(warnings).toEqual(frames.map(() => expect.stringContaining('not a valid INT')));
    expect(await engine.arrays(frames[0].toSql())).toEqual([
      [1, 'x'],
      [null, 'y'],
    ]);
  });

  test('without a format everything is detected, and several paths go together by name', async () => {
    const engine = testEngine();
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'a.csv'), 'id;city\n1;Oslo\n');
    writeFileSync(join(folder, 'b.json'), '{"city": "Rome", "id": 2}');
    const frame = engine.read.load(['a.csv', 'b.json'].map((name) => join(folder, name)));
    expect([await arrays(frame), await engine.arrays(frame.toSql())]).toEqual(
      Array(2).fill([
        [1, 'Oslo'],
        [2, 'Rome'],
      ]),
    );
  });
});
