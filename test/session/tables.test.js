import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { CLI } from '../support/engines.js';
import { EVERY_TYPE } from '../support/every-type.js';
import { quoted } from '../support/reports.js';
import {
  everythingIn,
  exists,
  join,
  LOCAL_FILES,
  namesIn,
  readBytes,
  readText,
  removeFile,
  STORES,
  untilWritingStarts,
  writeFile,
} from '../support/stores.js';

const commitPath = (engine, table, version) =>
  join(engine.warehouse, table, '_delta_log', `${String(version).padStart(20, '0')}.json`);
const actionsOf = (...where) =>
  readText(commitPath(...where))
    .trimEnd()
    .split('\n')
    .map(JSON.parse);
const startCli = (engine, sql) =>
  spawn(process.execPath, [CLI, '--warehouse', engine.warehouse, '-e', sql], { stdio: 'ignore' });

/** Fails only after a row group has reached the disk. */
const FAILS_LATE = 'SELECT 1 div (300000 - id) AS n FROM range(400000)';

describe.each(STORES)('on $name', ({ testEngine, temporaryFolder }) => {
  test('create, append, overwrite, replace and drop, as another engine sees them', async () => {
    const writer = testEngine();
    const reader = testEngine({ warehouse: writer.warehouse });
    const rowsAfter = async (sql) => {
      await writer.query(sql);
      return reader.arrays('SELECT * FROM spark_catalog.default.SALES ORDER BY ALL');
    };
    expect(await rowsAfter('CREATE TABLE Sales (id INT, amount DECIMAL(5,2)) USING delta')).toEqual([]);
    expect(await rowsAfter('INSERT INTO sales VALUES (1, 1.5), (2, 2)')).toEqual([
      [1, 1.5],
      [2, 2],
    ]);
    expect(await rowsAfter('INSERT INTO TABLE default.sales (amount) SELECT 3')).toEqual([
      [null, 3],
      [1, 1.5],
      [2, 2],
    ]);
    expect(await rowsAfter('INSERT OVERWRITE sales SELECT id * 10, amount FROM sales WHERE id > 1')).toEqual([[20, 2]]);
    expect(await rowsAfter('CREATE TABLE IF NOT EXISTS sales AS SELECT 0 AS other')).toEqual([[20, 2]]);
    expect(await rowsAfter("CREATE OR REPLACE TABLE sales AS SELECT concat('n', id) AS name FROM sales")).toEqual([
      ['n20'],
    ]);
    await writer.query('DROP TABLE sales');
    await writer.query('DROP TABLE IF EXISTS sales');
    expect((await reader.failure('TABLE sales')).condition).toBe('TABLE_OR_VIEW_NOT_FOUND');
    expect(everythingIn(writer.warehouse)).toEqual([]);
  });

  test('every type is stored, and TIMESTAMP_NTZ raises the protocol without losing its features', async () => {
    const engine = testEngine();
    await engine.query('CREATE TABLE t AS SELECT 1 AS id');
    await engine.query(`CREATE OR REPLACE TABLE t AS ${EVERY_TYPE}`);
    expect(await engine.exact('TABLE t')).toEqual(await engine.exact(EVERY_TYPE));
    expect([0, 1].map((version) => actionsOf(engine, 't', version).find((action) => action.protocol).protocol)).toEqual(
      [
        { minReaderVersion: 1, minWriterVersion: 2 },
        {
          minReaderVersion: 3,
          minWriterVersion: 7,
          readerFeatures: ['timestampNtz'],
          writerFeatures: ['appendOnly', 'invariants', 'timestampNtz'],
        },
      ],
    );
  });

  test.each([
    [`CREATE TABLE fresh AS ${FAILS_LATE}`, 'DIVIDE_BY_ZERO'],
    [`CREATE TABLE fresh PARTITIONED BY (p) AS SELECT *, 1 AS p FROM (${FAILS_LATE})`, 'DIVIDE_BY_ZERO'],
    [`CREATE OR REPLACE TABLE t AS ${FAILS_LATE}`, 'DIVIDE_BY_ZERO'],
    [`INSERT INTO t ${FAILS_LATE}`, 'DIVIDE_BY_ZERO'],
    ['INSERT OVERWRITE t SELECT 1e30', 'CAST_OVERFLOW_IN_TABLE_INSERT'],
    ['INSERT INTO t SELECT 1, 2', 'DELTA_METADATA_MISMATCH'],
    ["INSERT INTO t SELECT DATE '2024-01-01'", 'DATATYPE_MISMATCH.CAST_WITH_FUNC_SUGGESTION'],
    ['CREATE TABLE t AS SELECT 2 AS n', 'TABLE_OR_VIEW_ALREADY_EXISTS'],
    ['CREATE OR REPLACE TABLE t AS SELECT * FROM csv.`/no/such/file.csv`', 'PATH_NOT_FOUND'],
    ['CREATE TABLE fresh AS SELECT count(*) FROM t', 'DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES'],
    ['CREATE TABLE fresh AS SELECT 1 AS a, 2 AS A', 'COLUMN_ALREADY_EXISTS'],
    ['CREATE TABLE `../outside` AS SELECT 1 AS n', 'INVALID_SCHEMA_OR_RELATION_NAME'],
    ['CREATE TABLE nowhere.fresh AS SELECT 1 AS n', 'SCHEMA_NOT_FOUND'],
    ['DROP VIEW t', 'WRONG_COMMAND_FOR_OBJECT_TYPE'],
  ])('%s fails with %s and leaves the warehouse as it was', async (sql, condition) => {
    const engine = testEngine({ threads: 2, config: { 'tsql.parallelRows': 0 } });
    await engine.query('CREATE TABLE t AS SELECT 1L AS n');
    const before = everythingIn(engine.warehouse);
    expect((await engine.failure(sql)).condition).toBe(condition);
    expect(everythingIn(engine.warehouse)).toEqual(before);
    expect(await engine.arrays('TABLE t')).toEqual([[1]]);
  });

  test.each(['INSERT OVERWRITE t SELECT 5', 'INSERT INTO t SELECT max(n) + 1 FROM t'])(
    'of two conflicting runs of %s, one fails and leaves nothing',
    async (sql) => {
      const engine = testEngine();
      await engine.query('CREATE TABLE t AS SELECT 1 AS n');
      const outcomes = await Promise.allSettled([engine.query(sql), engine.query(sql)]);
      expect(outcomes.map(({ reason }) => reason?.condition).sort()).toEqual(['DELTA_CONCURRENT_APPEND', undefined]);
      expect(everythingIn(engine.warehouse).filter((name) => name.endsWith('.parquet'))).toHaveLength(2);
    },
  );

  test.each([
    [
      {
        minReaderVersion: 3,
        minWriterVersion: 7,
        readerFeatures: ['catalogManaged'],
        writerFeatures: ['catalogManaged'],
      },
      'TABLE t',
      /FOR_READ.*catalogManaged/,
    ],
    [
      { minReaderVersion: 1, minWriterVersion: 7, writerFeatures: ['rowTracking'] },
      'INSERT INTO t SELECT 1',
      /FOR_WRITE.*rowTracking/,
    ],
    [{ minReaderVersion: 99, minWriterVersion: 99 }, 'TABLE t', /DELTA_INVALID_PROTOCOL_VERSION/],
  ])('a table with the protocol %j is refused by name', async (protocol, sql, message) => {
    const engine = testEngine();
    await engine.query('CREATE TABLE t AS SELECT 1 AS n');
    writeFile(commitPath(engine, 't', 1), JSON.stringify({ protocol }));
    expect((await engine.failure(sql)).message).toMatch(message);
  });

  test('a damaged log is an error, not an older version', async () => {
    const engine = testEngine();
    for (const sql of ['CREATE TABLE t (n INT)', 'INSERT INTO t SELECT 1', 'INSERT INTO t SELECT 2'])
      await engine.query(sql);
    writeFile(commitPath(engine, 't', 2), readBytes(commitPath(engine, 't', 2)).subarray(0, -20));
    expect((await engine.failure('TABLE t')).message).toMatch(/00002\.json is damaged: line 2/);
    removeFile(commitPath(engine, 't', 1));
    expect((await engine.failure('TABLE t')).condition).toBe('DELTA_VERSIONS_NOT_CONTIGUOUS');
    expect((await engine.failure(`SELECT * FROM parquet.\`${join(engine.warehouse, 't')}\``)).message).toMatch(
      /is a Delta table/,
    );
  });

  test('an output folder may be overwritten from itself, and survives a failed overwrite', async () => {
    const engine = testEngine();
    const parent = temporaryFolder();
    const overwrite = `INSERT OVERWRITE DIRECTORY ${quoted(join(parent, 'out'))} USING parquet`;
    const table = `parquet.\`${join(parent, 'out')}\``;
    await engine.query(`${overwrite} SELECT 1 AS n`);
    await engine.query(`${overwrite} SELECT n + 1 AS n FROM ${table}`);
    expect((await engine.failure(`${overwrite} ${FAILS_LATE}`)).condition).toBe('DIVIDE_BY_ZERO');
    expect(await engine.arrays(`SELECT * FROM ${table}`)).toEqual([[2]]);
    expect(namesIn(parent)).toEqual(['out']);
  });

  test("a folder of other people's files is never overwritten", async () => {
    const engine = testEngine();
    writeFile(join(engine.warehouse, 'notes/todo.txt'), 'keep me');
    expect(
      (await engine.failure(`INSERT OVERWRITE DIRECTORY ${quoted(join(engine.warehouse, 'notes'))} USING csv SELECT 1`))
        .message,
    ).toMatch(/holds todo\.txt/);
    expect((await engine.failure('CREATE TABLE notes AS SELECT 1 AS n')).condition).toBe(
      'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
    );
    expect(everythingIn(engine.warehouse)).toEqual(['notes', join('notes', 'todo.txt')]);
  });

  test('a cached table is read from memory until what it came from changes', async () => {
    const engine = testEngine();
    const isCached = async () => (await engine.plan('TABLE doubled')).includes('InMemoryScan doubled');
    await engine.query('CREATE TABLE t AS SELECT 1 AS n');
    await engine.query('CACHE TABLE doubled AS SELECT n * 2 AS n FROM t');
    expect([await isCached(), await engine.arrays('TABLE doubled')]).toEqual([true, [[2]]]);
    await engine.query('INSERT INTO t SELECT 5');
    expect([await isCached(), await engine.arrays('TABLE doubled')]).toEqual([false, [[2], [10]]]);
    await engine.query('CACHE TABLE doubled');
    expect(await isCached()).toBe(true);
    await engine.query('UNCACHE TABLE doubled');
    expect(await isCached()).toBe(false);
  });

  test('a query keeps its cached rows even if they are uncached while it runs', async () => {
    const engine = testEngine({ threads: 1 });
    await engine.query('CACHE TABLE c AS SELECT id FROM range(2000000)');
    const running = engine.arrays('SELECT sum(length(string(id))) FROM c');
    await engine.query('UNCACHE TABLE c');
    await engine.query('CACHE TABLE zeros AS SELECT 0L AS id FROM range(2000000)');
    expect(await running).toEqual([[12_888_890]]);
  });

  test('a write to a table that is dropped and made anew meanwhile fails, and leaves the new table whole', async () => {
    const engine = testEngine({ threads: 1 });
    await engine.query('CREATE TABLE t (id BIGINT)');
    const running = engine.failure('INSERT INTO t SELECT id FROM range(3000000)');
    const resume = await untilWritingStarts(engine.warehouse);
    await engine.query('DROP TABLE t');
    await engine.query('CREATE TABLE t (id BIGINT)');
    resume();
    expect((await running).condition).toMatch(/DELTA_METADATA_CHANGED|TASK_WRITE_FAILED/);
    expect(await engine.arrays('TABLE t')).toEqual([]);
  });
});

describe('on local files, with other processes', () => {
  const { testEngine } = LOCAL_FILES;

  test('appends that race from several processes all land', async () => {
    const engine = testEngine();
    await engine.query('CREATE TABLE t (writer INT, turn INT)');
    const script = (writer) =>
      Array.from({ length: 10 }, (_, turn) => `INSERT INTO t VALUES (${writer}, ${turn});`).join('');
    const exits = await Promise.all([0, 1, 2].map((writer) => once(startCli(engine, script(writer)), 'exit')));
    expect(exits.map(([code]) => code)).toEqual([0, 0, 0]);
    expect(await engine.arrays('SELECT count(*), count(DISTINCT writer, turn) FROM t')).toEqual([[30, 30]]);
  });

  test.each(['SIGKILL', 'SIGINT'])(
    'a writer stopped by %s leaves no table, and the next run makes it',
    async (signal) => {
      const engine = testEngine();
      const child = startCli(engine, 'CREATE TABLE t AS SELECT id FROM range(10000000000)');
      const exit = once(child, 'exit');
      while (!everythingIn(engine.warehouse).some((name) => name.endsWith('.parquet'))) await sleep(10);
      child.kill(signal);
      await exit;
      expect(exists(join(engine.warehouse, 't'))).toBe(signal === 'SIGKILL');
      expect((await engine.failure('TABLE t')).condition).toBe('TABLE_OR_VIEW_NOT_FOUND');
      await engine.query('CREATE TABLE t AS SELECT 1 AS id');
      expect(await engine.arrays('TABLE t')).toEqual([[1]]);
    },
  );
});
