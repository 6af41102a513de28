import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import parquetjs from 'parquetjs-lite';
import { expect, test } from 'vitest';
import { sharedData, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';
import { EVERY_TYPE, NESTED_TYPES } from '../support/every-type.js';
import { duckdbRows, quoted } from '../support/reports.js';

const duckdb = await (await DuckDBInstance.create(':memory:')).connect();

async function writtenByDuckdb(query, options = '') {
  const path = join(temporaryFolder(), 'data.parquet');
  await duckdb.run(`COPY (${query}) TO ${quoted(path)} (FORMAT parquet${options && `, ${options}`})`);
  return path;
}

const MIXED = `
  SELECT i::INT AS id, nullif(i % 7, 3)::SMALLINT AS few, i * 7919 % 100003 AS many, (i * 900719925474099)::BIGINT AS wide, i::UINTEGER + 4000000000::UINTEGER AS unsigned,
    if(i % 5 = 0, NULL, i / 8) AS fraction, (i / 4)::FLOAT AS single, if(i % 3 = 0, NULL, i % 2 = 0) AS flag, nullif('é' || i % 11, 'é0') AS label, 'row ' || i AS text,
    (i - 5000)::DECIMAL(9,2) AS small_money, (i * -1234567890123456.25)::DECIMAL(38,2) AS wide_money, DATE '2011-01-01' + (i // 5)::INT AS day,
    TIMESTAMP '1960-01-01' + to_seconds(i * 99991) AS micros, (TIMESTAMP '2020-01-01' + to_seconds(i))::TIMESTAMP_NS AS nanos, (TIMESTAMP '2020-01-01' + to_seconds(i))::TIMESTAMP_MS AS millis
  FROM range(10000) t(i)`;

/** Every column as text that both engines spell alike. */
const asText = (
  table,
) => `SELECT id, few, many, wide::STRING, unsigned, fraction, single, flag, label, text, small_money::STRING, wide_money::STRING,
  day::STRING, micros::STRING, nanos::STRING, millis::STRING FROM ${table} ORDER BY id`;

test.each([
  'COMPRESSION snappy',
  'COMPRESSION gzip, PARQUET_VERSION v2',
  'COMPRESSION zstd, ROW_GROUP_SIZE 2048',
  'COMPRESSION lz4',
  'COMPRESSION brotli',
  'COMPRESSION uncompressed',
])("DuckDB's file with %s is read, and DuckDB reads our copy of it", async (options) => {
  const engine = testEngine({ config: { 'tsql.batchRows': 333 } });
  // DuckDB takes many seconds to write all the rows with Brotli.
  const path = await writtenByDuckdb(`${MIXED} WHERE ${options.includes('brotli') ? 'i < 700' : 'true'}`, options);
  const expected = await duckdbRows(duckdb, asText(quoted(path)));
  expect(await engine.arrays(asText(`parquet.\`${path}\``))).toEqual(expected);
  const copy = join(temporaryFolder(), 'copy');
  await engine.query(`INSERT OVERWRITE DIRECTORY ${quoted(copy)} USING parquet SELECT * FROM parquet.\`${path}\``);
  expect(await duckdbRows(duckdb, asText(quoted(join(copy, '*.parquet'))))).toEqual(expected);
});

test('every type survives a round trip, and so does having no rows', async () => {
  const engine = testEngine();
  const folder = join(temporaryFolder(), 'out');
  for (const query of [EVERY_TYPE, `${EVERY_TYPE} WHERE false`]) {
    await engine.query(`INSERT OVERWRITE DIRECTORY ${quoted(folder)} USING parquet ${query}`);
    const [read, original] = [await engine.query(`SELECT * FROM parquet.\`${folder}\``), await engine.query(query)];
    expect([read.schema.simpleString(), read.rows({ exact: true })]).toEqual([
      original.schema.simpleString(),
      original.rows({ exact: true }),
    ]);
  }
});

test('nested columns cross pages and row groups, to DuckDB and back', async () => {
  const engine = testEngine();
  const folder = join(temporaryFolder(), 'out');
  const query = `SELECT r.id AS n, lists, prices, item FROM range(6000) r, (${NESTED_TYPES})`;
  await engine.query(`INSERT OVERWRITE DIRECTORY '${folder}' USING parquet ${query}`);
  const copy = await writtenByDuckdb(`FROM read_parquet(${quoted(`${folder}/*.parquet`)})`, 'ROW_GROUP_SIZE 5000');
  const digest = (from) => engine.exact(`SELECT count(*), sum(hash(to_json(struct(*)))) FROM ${from}`);
  for (const path of [folder, copy]) expect(await digest(`parquet.\`${path}\``)).toEqual(await digest(`(${query})`));
  await engine.query(`CREATE TEMP VIEW other (item STRUCT<absent: INT>) USING parquet OPTIONS (path '${folder}')`);
  expect(await engine.arrays('SELECT count(item), count(item.absent) FROM other')).toEqual([[18_000, 0]]);
});

test('YEAR of a date or timestamp becomes a range that skips row groups, and only the needed columns are read', async () => {
  const engine = testEngine();
  const path = await writtenByDuckdb(
    "SELECT i, DATE '2011-01-01' + (i // 10)::INT AS d, d::TIMESTAMP AS ts, 'x' AS unused FROM range(20480) t(i)",
    'ROW_GROUP_SIZE 2048',
  );
  await engine.query(`CREATE TEMP VIEW t USING parquet OPTIONS (path ${quoted(path)})`);
  const sql =
    'SELECT y, n FROM (SELECT year(d) AS y, count(i) AS n FROM t JOIN range(20480) r ON i = r.id GROUP BY 1) WHERE y = 2012';
  expect(await engine.plan(sql)).toContain(
    "columns=[i, d] pushedFilters=[(d >= DATE '2012-01-01'), (d < DATE '2013-01-01')] files=1/1 rowGroups=3/10",
  );
  expect(await engine.arrays(sql)).toEqual([[2012, 3660]]);
  expect(await engine.plan('SELECT i FROM t WHERE year(ts) = 2012')).toContain('rowGroups=3/10');
});

test('skipping by statistics never changes an answer', async () => {
  const [engine, unoptimized] = [testEngine(), testEngine({ config: { 'tsql.optimizer.enabled': false } })];
  const path = await writtenByDuckdb(
    `SELECT *, if(id = 100, 'NaN'::DOUBLE, id) AS with_nan, if(id < 4096, NULL, id) AS late FROM (${MIXED})`,
    'ROW_GROUP_SIZE 2048',
  );
  const bounds = {
    id: ['2047', '2048'],
    wide: ['1843773687445480653', '1844674407370954752'],
    unsigned: ['4000002047'],
    with_nan: ['5000D', "double('NaN')"],
    text: ["'row 2047'", "'row 999'", "'é'"],
    small_money: ['-2953.00'],
    day: ["DATE '2012-02-14'"],
    nanos: ["TIMESTAMP_NTZ '2020-01-01 00:34:07'"],
    millis: ["TIMESTAMP_NTZ '2020-01-01 00:34:08'"],
    late: ['4096'],
  };
  const conditions = Object.entries(bounds).flatMap(([column, values]) => [
    ...values.flatMap((value) => ['=', '<', '<=', '>', '>='].map((operator) => `${column} ${operator} ${value}`)),
    `${column} IN (${values})`,
    `${column} IS NULL`,
    `${column} IS NOT NULL`,
  ]);
  let skipping = 0;
  const digests = conditions.map((condition) => `array(count_if(${condition}), sum(id) FILTER (WHERE ${condition}))`);
  const [expected] = await unoptimized.arrays(`SELECT ${digests} FROM parquet.\`${path}\``);
  for (const [index, condition] of conditions.entries()) {
    const sql = `SELECT count(*), sum(id) FROM parquet.\`${path}\` WHERE ${condition}`;
    expect(await engine.arrays(sql), condition).toEqual([expected[index]]);
    if (!(await engine.plan(sql)).includes('rowGroups=5/5')) skipping++;
  }
  expect(skipping).toBeGreaterThan(conditions.length / 2);
});

test('a function over a dictionary does not fail on entries that were filtered out', async () => {
  const path = await writtenByDuckdb("SELECT i, if(i % 2 = 0, (i % 10)::TEXT, 'odd') AS s FROM range(1000) t(i)");
  expect(await testEngine().arrays(`SELECT sum(int(s)) FROM parquet.\`${path}\` WHERE i % 2 = 0`)).toEqual([[2000]]);
});

test('a declared schema may widen columns and add some, but not change their meaning', async () => {
  const engine = testEngine();
  const path = quoted(await writtenByDuckdb('SELECT 7::INT AS a, [1] AS nested'));
  await engine.query(`CREATE TEMP VIEW wider (A BIGINT, missing STRING) USING parquet OPTIONS (path ${path})`);
  expect(await engine.exact('TABLE wider')).toEqual([[7n, null]]);
  await engine.query(`CREATE TEMP VIEW other (a DATE) USING parquet OPTIONS (path ${path})`);
  expect((await engine.failure('TABLE other')).condition).toBe('FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH');
});

test('a cut file gives a named error with its path', async () => {
  const path = temporaryFile('cut.parquet', readFileSync(await writtenByDuckdb('FROM range(200)')).subarray(0, -9));
  expect(await testEngine().failure(`SELECT * FROM parquet.\`${path}\``)).toMatchObject({
    condition: 'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
    message: expect.stringContaining(path),
  });
});

const PUBLIC_FILES = sharedData('formats/parquet/parquet-testing');

test.skipIf(!PUBLIC_FILES)("Spark's INT96 timestamps reach the year 290000", async () => {
  const path = join(PUBLIC_FILES, 'int96_from_spark.parquet');
  expect(await testEngine().exact(`SELECT max(unix_micros(a)) FROM '${path}'`)).toEqual([[9_089_380_393_200_000_000n]]);
});

test('a file from parquetjs-lite opens', async () => {
  const path = join(temporaryFolder(), 'lite.parquet');
  const schema = new parquetjs.ParquetSchema({
    name: { type: 'UTF8', compression: 'SNAPPY' },
    n: { type: 'INT64', optional: true },
    at: { type: 'TIMESTAMP_MILLIS' },
    stock: { repeated: true, fields: { price: { type: 'DOUBLE' } } },
  });
  const writer = await parquetjs.ParquetWriter.openFile(schema, path);
  await writer.appendRow({ name: 'é', n: 1, at: new Date(5), stock: [{ price: 1.5 }, { price: 2 }] });
  await writer.appendRow({ name: 'b', at: new Date(0) });
  await writer.close();
  expect(await testEngine().arrays(`FROM '${path}'`)).toEqual([
    ['é', 1, new Date(5), [{ price: 1.5 }, { price: 2 }]],
    ['b', null, new Date(0), []],
  ]);
});

test('a changed byte in a page that tsql wrote is an error, never another value', async () => {
  const [engine, path] = [testEngine(), join(temporaryFolder(), 'data.parquet')];
  await engine.query(
    `INSERT OVERWRITE DIRECTORY '${path}' USING parquet OPTIONS (singleFile true, compression 'none') SELECT id FROM range(100)`,
  );
  writeFileSync(
    path,
    readFileSync(path).map((byte, at) => (at === 200 ? byte ^ 1 : byte)),
  );
  expect((await engine.failure(`FROM '${path}'`)).message).toMatch(/data\.parquet is damaged.*checksum/);
});
