import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createEngine, functions as F, StringType, Window } from '../../dist/index.js';
import { CLI, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';

test('save takes the format, mode, partitions and options, and still a signal', async () => {
  const [engine, path] = [testEngine(), join(temporaryFolder(), 'out')];
  const rows = engine.sql("SELECT 1 AS a, 'x' AS b, 7 AS p");
  const options = { format: 'csv', partitionBy: 'p', header: true, sep: ';', quote: null };
  await expect(rows.write.save(path, { ...options, signal: AbortSignal.abort() })).rejects.toThrow('CANCELED');
  expect(existsSync(path)).toBe(false);
  await rows.write.save(path, options);
  await rows.write.format('json').save(path, { ...options, mode: 'append', onProgress() {} });
  expect(readdirSync(path)).toContain('p=7');
  const read = engine.read.load(path, { format: 'csv', schema: 'c BIGINT, d STRING', header: true, sep: ';' });
  expect(await read.rows()).toEqual(Array(2).fill({ c: 1, d: 'x', p: 7 }));
  await expect(rows.write.json(`${path}2`, { signal: AbortSignal.abort() })).rejects.toThrow('CANCELED');
});

test('saveAsTable, insertInto and load take keyword arguments', async () => {
  const [engine, path] = [testEngine(), join(temporaryFolder(), 'out')];
  const rows = engine.sql('SELECT 1 AS a, 7 AS p');
  await rows.write.saveAsTable('files', { format: 'json', partitionBy: ['p'], path });
  expect(readdirSync(join(path, 'p=7'))).toEqual([expect.stringMatching(/\.json$/)]);
  await rows.write.saveAsTable('t');
  await rows.write.saveAsTable('t', { mode: 'append' });
  await rows.write.insertInto('t', { overwrite: true, userMetadata: 'anew' });
  await rows.write.mode('overwrite').insertInto('t', false, { signal: new AbortController().signal });
  await rows.write.insertInto('t', undefined, { mode: 'overwrite' });
  const version = (versionAsOf) => engine.read.load(join(engine.warehouse, 't'), { format: 'delta', versionAsOf });
  expect(await Promise.all([0, 1, 2, 3, 4].map((each) => version(each).count()))).toEqual([1, 2, 1, 2, 1]);
  expect((await engine.query('DESCRIBE HISTORY t')).rows()[2].userMetadata).toBe('anew');
});

test('a Date may be the value of an option', async () => {
  const [engine, path] = [testEngine(), temporaryFile('a.csv', '1\n')];
  const count = (time) => engine.read.csv(path, { schema: 'a INT', modifiedAfter: new Date(time) }).count();
  expect([await count(0), await count(Date.now() + 60_000)]).toEqual([1, 0]);
});

const a = F.col('a');
test.each(
  [
    (_, df) => df.filter(a.gt(0), a.lt(0)),
    (_, df) => df.union(df, df),
    (_, df) => df.crossJoin(df, a.eq(1)),
    (_, df) => df.distinct('a'),
    (_, df) => df.limit(1, 2),
    (_, df) => df.unionByName(df, { allowMissing: true }),
    (_, df) => df.withColumns(new Map([['b', a]])),
    (_, df) => df.groupBy().count('a'),
    (_, df) => df.agg({ a: 'max' }, { a: 'min' }),
    (_, df) => df.na.drop('any', 2),
    (_, df) => df.na.drop(['a']),
    (_, df) => df.na.drop({ subsets: ['a'] }),
    (_, df) => df.first(5),
    (_, df) => df.count('a'),
    (_, df) => df.rows({ exacts: true }),
    (_, df) => df.show({ n: 1 }, false),
    (_, df) => df.show({ truncated: false }),
    (_, df) => df.printSchema(1),
    (_, df, path) => df.write.save(path, 'csv'),
    (_, df, path) => df.write.parquet(path, 'overwrite'),
    (_, df, path) => df.write.parquet(path, {}, 'a'),
    (_, df, path) => df.write.csv(path, { format: 'json' }),
    (_, df, path) => df.write.csv(path, { options: { header: true } }),
    (_, df) => df.write.insertInto('t', { partitionBy: 'a' }),
    (engine, _, path) => engine.read.load(path, 'csv'),
    (engine, _, path) => engine.read.csv(path, [path]),
    (engine) => engine.read.options(new Map([['header', true]])),
    (engine) => engine.table('t', { versionAsOf: 0 }),
    async (engine) => (await engine.query('SELECT 1')).format('csv', { header: false }),
    async (engine) => (await engine.query('SELECT 1')).rows(true),
    () => createEngine({ config: { spark: { sql: { caseSensitive: true } } } }),
    () => createEngine({ config: new Map([['spark.sql.ansi.enabled', false]]) }),
    () => a.and(a, a),
    () => a.like('x!%', '!'),
    () => F.when(a, 1, 0),
    () => F.nth_value(a, 1, { ignoreNulls: false }),
    () => Window.rowsBetween(-1, 1, 2),
    () => StringType('UTF8_LCASE'),
  ].map((call) => [String(call).replace(/^.*?=> /, ''), call]),
)('%s is refused, and not half obeyed', async (_, call) => {
  const engine = testEngine();
  const attempt = async () => call(engine, engine.sql('SELECT 1 AS a'), join(engine.warehouse, 'out'));
  await expect(attempt()).rejects.toMatchObject({ condition: 'INVALID_PARAMETER_VALUE' });
});

test('functions still serve as callbacks and lambdas, and arguments that change nothing still pass', async () => {
  const engine = testEngine({ config: { 'spark.sql.caseSensitive': undefined } });
  const rows = engine.sql('SELECT 1 AS a, array(2) AS b').hint('broadcast', 1).cache('DISK_ONLY').unpersist(true);
  const selected = rows
    .select(...['a'].map(F.col), F.transform('b', F.negate))
    .sort(Array.from('a', F.desc))
    .limit(1, undefined);
  expect(await selected.na.drop({ subset: 'a' }).take(1, { arrays: true })).toEqual([[1, [-2]]]);
});

test('the command refuses a second -e or -f, which would replace the first', () => {
  for (const flag of ['-e', '-f']) {
    const { status, stderr } = spawnSync(process.execPath, [CLI, flag, 'a', flag, 'b'], { encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringContaining('only once')]);
  }
});

test('an unknown option of a query gives a warning', async () => {
  const engine = testEngine();
  const results = [
    await engine.query('SELECT 1', {}, { requestId: 5 }),
    (await engine.sql('SELECT 1').stream({ requestId: 5 }).next()).value,
  ];
  for (const { warnings } of results) expect(warnings).toEqual([expect.stringContaining('requestId')]);
});

test('a method serves as a callback, whatever it is bound to', async () => {
  const engine = testEngine();
  const rows = engine.sql('SELECT 1 AS a');
  await rows.createOrReplaceTempView('v');
  const columns = [...['a'].map(rows.col, rows), ...['a'].map(rows.col.bind(rows)), ...Array.from('a', rows.col, rows)];
  expect(await rows.select(columns).rows({ arrays: true })).toEqual([[1, 1, 1]]);
  expect(await ['v'].map(engine.table.bind(engine))[0].count()).toBe(1);
  for (const names of [new Set(['a']), new Map([['key', 'a']])]) expect(() => names.forEach(F.col)).not.toThrow();
});

test('a URL or an array is a value as its text, and a header that is written anyway may be asked for', async () => {
  const engine = testEngine({ config: { jars: ['a.jar', 2], home: new URL('file:///data') } });
  const result = await engine.query('SET jars');
  expect(result.format('csv', { header: true })).toBe('key,value\njars,"a.jar,2"\n');
  expect(await engine.arrays('SET home')).toEqual([['home', 'file:///data']]);
  const read = engine.read.option('nullValue', ['x']).schema('a STRING');
  expect(await read.csv(temporaryFile('a.csv', 'x\n')).rows()).toEqual([{ a: null }]);
});
