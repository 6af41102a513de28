import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as arrow from 'apache-arrow';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../dist/index.js';
import { TINY_PIECES, temporaryFile, temporaryFolder, testEngine, warmUp } from '../support/engines.js';
import { EVERY_TYPE, NESTED_TYPES } from '../support/every-type.js';
import { quoted } from '../support/reports.js';

const ENDLESS_ROWS = 'SELECT id FROM range(1000000000000)';

describe('register', () => {
  test('infers types from all the objects, and __proto__ is just a column', async () => {
    const engine = testEngine();
    engine.register('t', [
      JSON.parse('{"__proto__": 1, "price": 2, "tags": [], "size": {"w": 1}}'),
      {
        price: 2.5,
        at: new Date(0),
        tags: ['a', null],
        size: { h: 'x' },
        constructor: true,
        big: 2n ** 60n,
        pairs: new Map([[1, Buffer.from('a')]]),
      },
    ]);
    const result = await engine.query('FROM t');
    expect(result.schema.simpleString()).toBe(
      'struct<__proto__:bigint,price:double,tags:array<string>,size:struct<w:bigint,h:string>,at:timestamp,constructor:boolean,big:bigint,pairs:map<bigint,binary>>',
    );
    expect(Object.entries(result.rows({ exact: true })[0]).slice(0, 2)).toEqual([
      ['__proto__', 1n],
      ['price', 2],
    ]);
    expect(await engine.arrays('SELECT __proto__, constructor, size.h FROM t')).toEqual([
      [1, null, null],
      [null, true, 'x'],
    ]);
  });

  test.each([
    [[{ a: 1 }, { a: 'x' }], undefined, "`a` holds both 1 and 'x'"],
    [[{ a: 2 ** 31 }], 'a INT', '`a` is INT, and cannot hold 2147483648'],
    [[{ a: '2024-02-30' }], 'a DATE', 'cannot hold'],
    [[{ a: () => 1 }], undefined, 'has no SQL type'],
    [[[1, 2]], 'a INT', 'cannot hold'],
    [[null], undefined, 'Row 0 is null'],
    [[], undefined, 'the schema has to be given'],
    [{ a: [1] }, undefined, 'an Arrow table or an array'],
  ])('refuses %j as %s', (rows, schema, message) => {
    expect(() => testEngine().register('t', rows, schema)).toThrow(message);
  });

  test.each([EVERY_TYPE, NESTED_TYPES])(
    'takes back every type that it gives, as Arrow and as exact objects',
    async (sql) => {
      const engine = testEngine();
      const original = await engine.query(sql);
      const expected = original.rows({ exact: true });
      const table = arrow.tableFromIPC(arrow.tableToIPC(await original.toArrow()));
      for (const [data, rows, schema] of [
        [table, expected],
        [table.slice(1), expected.slice(1)],
        [expected, expected, original.schema.simpleString()],
      ]) {
        engine.register('t', data, schema);
        const result = await engine.query('FROM t');
        expect([result.schema.simpleString(), result.rows({ exact: true })]).toEqual([
          original.schema.simpleString(),
          rows,
        ]);
      }
    },
  );

  test.each([
    [new arrow.Uint8(), 255, 'smallint', '255'],
    [new arrow.Uint32(), 2 ** 32 - 1, 'bigint', '4294967295'],
    [new arrow.Uint64(), 2n ** 64n - 1n, 'decimal(20,0)', '18446744073709551615'],
    [new arrow.Float16(), -1.5, 'float', '-1.5'],
    [new arrow.LargeUtf8(), 'é', 'string', 'é'],
    [new arrow.Utf8View(), 'longer than twelve bytes', 'string', 'longer than twelve bytes'],
    [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), 'x', 'string', 'x'],
    [new arrow.FixedSizeBinary(2), new Uint8Array([97, 98]), 'binary', 'ab'],
    [new arrow.DateMillisecond(), new Date('1969-12-31'), 'date', '1969-12-31'],
    [new arrow.TimestampSecond('UTC'), new Date(1000), 'timestamp', '1970-01-01 00:00:01'],
    [new arrow.TimestampNanosecond(), new Date(-1), 'timestamp_ntz', '1969-12-31 23:59:59.999'],
    [new arrow.FixedSizeList(2, new arrow.Field('e', new arrow.Int32())), [1, 2], 'array<int>', '[1, 2]'],
  ])("reads Arrow's %s", async (type, value, name, text) => {
    const engine = testEngine();
    engine.register('t', new arrow.Table({ v: arrow.vectorFromArray([value, null, value, null], type) }).slice(1));
    expect(await engine.arrays('SELECT typeof(v), string(v) FROM t')).toEqual([
      [name, null],
      [name, text],
      [name, null],
    ]);
  });

  test('a large Arrow table is read by several threads', async () => {
    const engine = testEngine({ threads: 2, config: { 'tsql.parallelRows': 0, 'tsql.batchRows': 512 } });
    await warmUp(engine);
    engine.register('t', arrow.tableFromArrays({ n: Int32Array.from({ length: 500_000 }, (_, row) => row) }));
    expect(await engine.arrays('SELECT n % 2, sum(n) FROM t GROUP BY 1 ORDER BY 1')).toEqual([
      [0, 62_499_750_000],
      [1, 62_500_000_000],
    ]);
  });
});

describe('stream', () => {
  test('gives all the rows in order, and the warnings', async () => {
    const engine = testEngine({ config: TINY_PIECES });
    const path = temporaryFile('a.csv', `${Array.from({ length: 50 }, (_, row) => row).join('\n')}\nx\n`);
    await engine.query(`CREATE TEMP VIEW t (n INT) USING csv OPTIONS (path ${quoted(path)})`);
    const batches = [];
    for await (const batch of engine.stream('SELECT n FROM t WHERE n >= ? OR n IS NULL', [10])) batches.push(batch);
    expect(batches.length).toBeGreaterThan(3);
    expect(batches.flatMap((batch) => batch.rows().map(({ n }) => n))).toEqual([
      ...Array.from({ length: 40 }, (_, row) => row + 10),
      null,
    ]);
    expect(batches.flatMap((batch) => batch.warnings)).toEqual([expect.stringContaining('not a valid INT')]);
  });

  test.each(['SELECT 1 AS n WHERE false', 'BEGIN SELECT 1 AS n; END'])(
    'gives one batch with the schema for %s',
    async (sql) => {
      const schemas = [];
      for await (const batch of testEngine().stream(sql)) schemas.push(batch.schema.simpleString());
      expect(schemas).toEqual(['struct<n:int>']);
    },
  );

  test('computes only what is asked for, within a small memory limit, and stops when the loop is left', async () => {
    const engine = testEngine({ memoryLimit: '1m' });
    let [computed, read] = [0, 0];
    engine.udf.register('seen', (id) => id + 0 * computed++, 'bigint');
    for await (const batch of engine.stream('SELECT seen(id) FROM range(1000000000000)')) {
      read += batch.rows().length;
      await sleep(2);
      expect(computed).toBe(read);
      if (read > 400_000) break;
    }
    await sleep(20);
    expect(computed).toBe(read);
  });

  test('an error, a cancel and a close each reach the loop', async () => {
    const engine = testEngine();
    const conditionAfter = async (stream, interrupt = () => {}) => {
      try {
        for await (const _ of stream) await interrupt();
      } catch (error) {
        return error.condition;
      }
    };
    const controller = new AbortController();
    expect([
      await conditionAfter(engine.stream('SELECT 1 / (id - 100000) FROM range(200000)')),
      await conditionAfter(engine.stream(ENDLESS_ROWS, [], { signal: controller.signal }), () => controller.abort()),
      await conditionAfter(engine.stream(ENDLESS_ROWS), () => engine.close()),
    ]).toEqual(['DIVIDE_BY_ZERO', 'OPERATION_CANCELED', 'OPERATION_CANCELED']);
  });
});

test('a crashed worker fails its query, gives its memory back, and is replaced', async () => {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => process.off('worker', note));
  const engine = testEngine({ threads: 2, memoryLimit: '48m' });
  const groups = (rows) => `SELECT count(*) FROM (SELECT id % 100000 * 7919 FROM range(${rows}) GROUP BY 1)`;
  for (let crash = 0; crash < 4; crash++) {
    await engine.query(groups(1_000_000));
    await sleep(400);
    const running = engine.failure(groups(1e12));
    await sleep(400);
    await workers.at(-1).terminate();
    expect((await running).message).toContain('A worker thread died');
  }
  expect([await engine.arrays(groups(1_000_000)), workers.length]).toEqual([[[100_000]], 6]);
});

test('the types of a large file are found on another thread, which a cancel stops', async () => {
  const engine = testEngine({ threads: 1 });
  const path = quoted(temporaryFile('large.csv', `n;price\n${'12;1,5\n'.repeat(300_000)}`));
  const controller = new AbortController();
  const cancelled = engine.failure(`DESCRIBE QUERY SELECT * FROM ${path}`, [], { signal: controller.signal });
  setImmediate(() => controller.abort());
  expect((await cancelled).condition).toBe('OPERATION_CANCELED');
  await engine.query(`CACHE TABLE t AS FROM ${path}`);
  expect(await engine.arrays('SELECT sum(n), sum(price) FROM t')).toEqual([[3_600_000, 450_000]]);
});

describe('allowedPaths', () => {
  function confinedEngine() {
    const root = temporaryFolder();
    const [inside, outside] = ['data', 'data-private'].map((name) => join(root, name));
    for (const folder of [inside, outside]) {
      mkdirSync(folder);
      writeFileSync(join(folder, 'a.csv'), 'n\n1\n');
    }
    const engine = testEngine({ allowedPaths: [inside], threads: 2, config: TINY_PIECES });
    return { engine, inside, outside };
  }

  test('lets files and tables inside be used, and leaves other engines alone', async () => {
    const { engine, inside, outside } = confinedEngine();
    await engine.query(
      `INSERT OVERWRITE DIRECTORY ${quoted(`${inside}/out`)} USING parquet SELECT * FROM ${quoted(`${inside}/*.csv`)}`,
    );
    await engine.query(`CREATE TABLE t AS FROM ${quoted(`${inside}/out`)}`);
    expect(
      await Promise.all([engine.arrays('FROM t'), testEngine().arrays(`FROM ${quoted(`${outside}/a.csv`)}`)]),
    ).toEqual([[[1]], [[1]]]);
  });

  test('refuses every way out, and changes nothing there', async () => {
    const { engine, inside, outside } = confinedEngine();
    symlinkSync(outside, join(inside, 'link'));
    symlinkSync(join(outside, 'new'), join(inside, 'dangling'));
    mkdirSync(join(inside, 'parts'));
    symlinkSync(join(outside, 'a.csv'), join(inside, 'parts/a.csv'));
    const table = `${inside}/table`;
    await testEngine().query(`CREATE TABLE delta.\`${table}\` AS SELECT 1 AS n`);
    await testEngine().query(`INSERT OVERWRITE DIRECTORY ${quoted(`${outside}/rows`)} USING parquet SELECT 2 AS n`);
    const part = readdirSync(`${outside}/rows`).find((name) => name.endsWith('.parquet'));
    const commit = join(table, '_delta_log/00000000000000000000.json');
    writeFileSync(
      commit,
      readFileSync(commit, 'utf8').replace(/"path":"[^"]*"/, `"path":"file:${outside}/rows/${part}"`),
    );
    const before = readdirSync(outside, { recursive: true });
    const reads = [
      `${outside}/a.csv`,
      `${outside}/absent.csv`,
      `${inside}/../data-private/a.csv`,
      `file://${outside}/a.csv`,
      `${inside}/link/a.csv`,
      `${inside}/l*/a.csv`,
      `${inside}/parts`,
      table,
    ];
    const statements = [
      ...reads.map((path) => `FROM ${quoted(path)}`),
      ...[`${outside}/out`, `${inside}/link/out`, `${inside}/dangling`, `${inside}/dangling/below`].flatMap((path) => [
        `INSERT OVERWRITE DIRECTORY ${quoted(path)} USING csv SELECT 1`,
        `CREATE TABLE t LOCATION ${quoted(path)} AS SELECT 1 AS n`,
      ]),
      `EXECUTE IMMEDIATE "FROM csv.\`${outside}/a.csv\`"`,
    ];
    for (const sql of statements) expect.soft((await engine.failure(sql)).condition, sql).toBe('PATH_NOT_ALLOWED');
    expect(() => engine.read.csv(`${outside}/a.csv`).columns).toThrow('allowedPaths');
    await expect(engine.range(1).write.json(`${outside}/out`)).rejects.toThrow('allowedPaths');
    expect(readdirSync(outside, { recursive: true })).toEqual(before);
  });

  test('a default warehouse outside them is empty, and cannot be written to', async () => {
    const engine = createEngine({ allowedPaths: [] });
    expect((await engine.query('SHOW TABLES')).rows()).toEqual([]);
    await expect(engine.query('CREATE TABLE t AS SELECT 1 AS n')).rejects.toThrow('allowedPaths');
  });
});

test("Spark's settings for threads, memory and partitions take effect", async () => {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => process.off('worker', note));
  const engine = testEngine({
    config: { 'spark.master': 'local[3]', 'spark.driver.memory': '192m', 'spark.sql.shuffle.partitions': 1 },
  });
  await engine.query('SELECT count(*) FROM range(2000000)');
  expect(workers.length).toBe(3);
  const small = testEngine({ config: { 'spark.master': 'local[3]', 'spark.driver.memory': 2 } });
  expect((await small.failure('SELECT id FROM range(2000000)')).message).toContain('2 MB');
  // So little memory is not shared among three.
  expect(workers.length).toBe(3 + 2);
  expect((await engine.failure('SET spark.master=local')).condition).toBe('CANNOT_MODIFY_CONFIG');
  expect(() => createEngine({ config: { 'spark.master': 'yarn' } })).toThrow('local[N]');
});
