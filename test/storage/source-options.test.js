import { readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';

const partsIn = (folder) => readdirSync(folder).filter((name) => name.startsWith('part-'));
const refusalOf = (name) => ({ condition: 'NOT_IMPLEMENTED', message: expect.stringContaining(name) });

describe('settings that are the default of an option', () => {
  test('columnNameOfCorruptRecord names the column in files and functions, unless the option does', async () => {
    const engine = testEngine({ onWarning() {}, config: { 'spark.sql.columnNameOfCorruptRecord': 'bad' } });
    const path = temporaryFile('a.json', '{"a":1}\n{\n');
    expect(await engine.read.json(path).rows()).toEqual([
      { a: 1, bad: null },
      { a: null, bad: '{' },
    ]);
    expect(engine.read.json(path, { columnNameOfCorruptRecord: 'worse' }).columns).toEqual(['a', 'worse']);
    const parsed = "SELECT from_json('{', 'a INT, bad STRING').bad, from_csv('x', 'a INT, bad STRING').bad";
    expect(await engine.arrays(parsed)).toEqual([['{', 'x']]);
  });

  test('ignoreNullFields applies to files and to to_json', async () => {
    const [engine, out] = [
      testEngine({ config: { 'spark.sql.jsonGenerator.ignoreNullFields': false } }),
      temporaryFolder(),
    ];
    const sql =
      "SELECT to_json(named_struct('a', NULL)), to_json(named_struct('a', NULL), map('ignoreNullFields', 'true'))";
    expect(await engine.arrays(sql)).toEqual([['{"a":null}', '{}']]);
    await engine.query(`INSERT OVERWRITE DIRECTORY '${out}' USING json SELECT int(NULL) AS a`);
    expect(readFileSync(join(out, partsIn(out)[0]), 'utf8')).toBe('{"a":null}\n');
  });

  test('the codec and maxRecordsPerFile apply to Parquet and Delta, and spare a single file', async () => {
    const engine = testEngine({
      config: { 'spark.sql.parquet.compression.codec': 'gzip', 'spark.sql.files.maxRecordsPerFile': 2 },
    });
    for (const format of ['parquet', 'delta']) {
      await engine.query(`CREATE TABLE ${format}_t USING ${format} AS FROM range(5)`);
      expect(partsIn(join(engine.warehouse, `${format}_t`))).toEqual(
        Array(3).fill(expect.stringMatching(/gz.parquet$/)),
      );
    }
    const file = join(temporaryFolder(), 'one.csv');
    await engine.range(5).write.csv(file, { mode: 'overwrite', singleFile: true });
    expect(readFileSync(file, 'utf8')).toBe('0\n1\n2\n3\n4\n');
    await engine.query('SET spark.sql.parquet.compression.codec=lzo');
    expect(await engine.failure('INSERT INTO delta_t VALUES (9)')).toMatchObject(
      refusalOf('parquet.compression.codec'),
    );
    await engine.query("INSERT INTO parquet_t WITH (compression 'none') VALUES (9)");
  });

  test('userMetadata goes into every commit', async () => {
    const engine = testEngine({ config: { 'spark.databricks.delta.commitInfo.userMetadata': 'nightly' } });
    await engine.query('CREATE TABLE t AS SELECT 1 AS a');
    await engine.query("INSERT INTO t WITH (userMetadata 'own') VALUES (2)");
    await engine.query('UPDATE t SET a = 3');
    const history = (await engine.query('DESCRIBE HISTORY t')).rows();
    expect(history.map(({ userMetadata }) => userMetadata)).toEqual(['nightly', 'own', 'nightly']);
  });

  test("a format's fallback for dates applies to that format alone", async () => {
    const engine = testEngine({ config: { 'spark.sql.legacy.csv.enableDateTimeParsingFallback': true } });
    const options = "'d DATE', map('dateFormat', 'dd/MM/yyyy')";
    const sql = `SELECT from_csv('2020-01-31', ${options}).d, from_json('{"d":"2020-01-31"}', ${options}).d`;
    expect(await engine.arrays(sql)).toEqual([['2020-01-31', null]]);
  });

  test('without column pruning, a column that is not used can make a record malformed', async () => {
    const engine = testEngine({ onWarning() {} });
    const path = temporaryFile('a.csv', '1,1\n2,x\n');
    const read = (options) =>
      engine.read
        .csv(path, { schema: 'a INT, b INT', mode: 'DROPMALFORMED', ...options })
        .select('a')
        .rows();
    expect(await read({ columnPruning: false })).toHaveLength(1);
    await engine.query('SET spark.sql.csv.parser.columnPruning.enabled=false');
    expect([(await read()).length, (await read({ columnPruning: true })).length]).toEqual([1, 2]);
  });
});

describe('reading files', () => {
  test('modifiedAfter and modifiedBefore leave out their bounds, and follow timeZone', async () => {
    const [engine, folder] = [testEngine(), temporaryFolder()];
    for (const year of [2020, 2021]) {
      writeFileSync(join(folder, `${year}.csv`), `${year}\n`);
      utimesSync(join(folder, `${year}.csv`), 0, Date.UTC(year, 0) / 1000);
    }
    const years = async (options) => (await engine.read.csv(folder, options).rows({ arrays: true })).join();
    expect(await years({ modifiedAfter: '2020-01-01T00:00:00' })).toBe('2021');
    expect(await years({ modifiedBefore: '2021-01-01T00:00:00' })).toBe('2020');
    expect(await years({ modifiedAfter: '2020-01-01T00:30:00', timeZone: '+01:00' })).toBe('2020,2021');
    await expect(years({ modifiedAfter: 'soon' })).rejects.toThrow('modifiedAfter');
  });

  test('partition values follow timeZone, and stay text without type inference', async () => {
    const [engine, out] = [testEngine(), join(temporaryFolder(), 'out')];
    const rows = engine.sql("SELECT 1 AS a, TIMESTAMP '2020-01-01 00:00:00' AS p");
    await rows.write.parquet(out, { partitionBy: 'p', timeZone: '+01:00' });
    expect((await engine.read.parquet(out, { timeZone: '+03:00' }).first()).p).toEqual(new Date('2019-12-31T22:00Z'));
    await engine.query('SET spark.sql.sources.partitionColumnTypeInference.enabled=false');
    expect((await engine.read.parquet(out).first()).p).toBe('2020-01-01 01:00:00');
  });

  test("binaryAsString and inferTimestampNTZ change the types of other writers' files only", async () => {
    const engine = testEngine({
      config: { 'spark.sql.parquet.binaryAsString': true, 'spark.sql.parquet.inferTimestampNTZ.enabled': false },
    });
    const local = { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MICROS' };
    const bytes = parquetWriteBuffer({
      columnData: [
        { name: 'b', data: [Buffer.from('hi')] },
        { name: 't', data: [0n] },
      ],
      schema: [
        { name: 'root', num_children: 2 },
        { name: 'b', type: 'BYTE_ARRAY', repetition_type: 'REQUIRED' },
        { name: 't', type: 'INT64', repetition_type: 'REQUIRED', logical_type: local },
      ],
    });
    const path = temporaryFile('a.parquet', Buffer.from(bytes));
    expect(await engine.read.parquet(path).rows()).toEqual([{ b: 'hi', t: new Date(0) }]);
    await engine.query("CREATE TABLE t USING parquet AS SELECT x'01' AS b, localtimestamp() AS t");
    expect(engine.read.parquet(join(engine.warehouse, 't')).schema.simpleString()).toBe(
      'struct<b:binary,t:timestamp_ntz>',
    );
  });

  test('ignoreMissingFiles passes over a dead link and a lost Delta file, but no change drops that file', async () => {
    const [engine, folder] = [testEngine(), temporaryFolder()];
    writeFileSync(join(folder, 'a.csv'), '1\n');
    symlinkSync(join(folder, 'gone'), join(folder, 'b.csv'));
    await engine.query('CREATE TABLE t AS SELECT 1 AS a');
    await engine.query('INSERT INTO t VALUES (2)');
    rmSync(join(engine.warehouse, 't', partsIn(join(engine.warehouse, 't'))[0]));
    expect((await engine.failure('FROM t')).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
    await engine.query('SET spark.sql.files.ignoreMissingFiles=true');
    expect(await engine.arrays(`FROM csv.\`${folder}\``)).toEqual([['1']]);
    const result = await engine.query('FROM t');
    expect([result.rows(), result.warnings]).toEqual([[{ a: 2 }], [expect.stringContaining('ignoreMissingFiles')]]);
    expect((await engine.failure('OPTIMIZE t')).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
  });

  test('ignoreCorruptFiles passes over a file that is no Parquet, and refuses damage within a file', async () => {
    const [engine, folder] = [testEngine({ onWarning() {} }), temporaryFolder()];
    await engine.range(2).write.parquet(folder, { mode: 'append' });
    const [path, options] = [join(folder, partsIn(folder)[0]), { ignoreCorruptFiles: true }];
    writeFileSync(join(folder, 'a.parquet'), 'half a file');
    expect(await engine.read.parquet(folder, options).rows()).toEqual([{ id: 0 }, { id: 1 }]);
    writeFileSync(path, readFileSync(path).fill(0xff, 4, 12));
    await expect(engine.read.parquet(folder, options).rows()).rejects.toMatchObject(refusalOf('ignoreCorruptFiles'));
    const cut = temporaryFile('a.json.gz', gzipSync('{"a":1}\n'.repeat(99)).subarray(0, -12));
    await expect(engine.read.json(cut, options).rows()).rejects.toMatchObject(refusalOf('ignoreCorruptFiles'));
  });
});

test('from_csv obeys emptyValue and the limits, as a file does', async () => {
  const engine = testEngine();
  const sql = (options) =>
    `SELECT inline(array(from_csv('"",,N,abc', 'a STRING, b STRING, c STRING, d STRING', map(${options}))))`;
  expect(await engine.arrays(sql("'emptyValue', 'E'"))).toEqual([['E', null, 'N', 'abc']]);
  expect(await engine.arrays(sql("'nullValue', 'N'"))).toEqual([['', null, null, 'abc']]);
  for (const limit of ['maxColumns', 'maxCharsPerColumn'])
    expect((await engine.failure(sql(`'${limit}', '2'`))).condition).toBe('MALFORMED_CSV_RECORD');
});

test('singleFile makes a file where there was none, and refuses to append', async () => {
  const [engine, path] = [testEngine(), join(temporaryFolder(), 'one.csv')];
  const write = (mode) => engine.range(2).write.csv(path, { singleFile: true, mode });
  await expect(write('append')).rejects.toThrow('singleFile');
  await write('error');
  expect(readFileSync(path, 'utf8')).toBe('0\n1\n');
});

describe('options that tsql lacks', () => {
  test.each([
    ['csv', 'unescapedQuoteHandling', 'RAISE_ERROR', 'read'],
    ['json', 'locale', 'de-DE', 'read'],
    ['json', 'writeNonAsciiCharacterAsCodePoint', true, 'write'],
    ['parquet', 'parquet.encryption.footer.key', 'k', 'write'],
    ['delta', 'readChangeData', true, 'read'],
    ['delta', 'replaceUsing', 'id', 'write'],
    ['delta', 'dataChange', false, 'write'],
  ])('for %s, %s %s refuses only a %s', async (format, name, value, refused) => {
    const warnings = [];
    const [engine, path] = [testEngine({ onWarning: (text) => warnings.push(text) }), join(temporaryFolder(), 'out')];
    await engine.range(1).write.format(format).save(path);
    const { [refused]: failing, ...others } = {
      read: () => engine.read.format(format).option(name, value).load(path).count(),
      write: () => engine.range(1).write.format(format).mode('overwrite').option(name, value).save(path),
    };
    await expect(failing()).rejects.toMatchObject(refusalOf(name));
    await Object.values(others)[0]();
    expect(warnings).toEqual([]);
  });

  test('a locale is refused with the names of months, and not with digits', async () => {
    const engine = testEngine();
    const sql = (pattern) =>
      `SELECT to_csv(struct(DATE '2020-03-01'), map('locale', 'de-DE', 'dateFormat', "${pattern}"))`;
    expect(await engine.failure(sql('d MMM y'))).toMatchObject(refusalOf('locale'));
    expect(await engine.arrays(sql("'Tag' d.M.y"))).toEqual([['Tag 1.3.2020']]);
  });

  test("another format's option gives a warning", async () => {
    const engine = testEngine();
    await engine.query('CREATE TABLE t AS SELECT 1 AS a');
    const { warnings } = await engine.query("FROM t WITH (pathGlobFilter '*.csv')");
    expect(warnings).toEqual([expect.stringContaining('pathglobfilter')]);
  });
});

describe('table properties', () => {
  const DEFAULTS = 'spark.databricks.delta.properties.defaults';

  test("the session's defaults go to new Delta tables, unless those have their own", async () => {
    const engine = testEngine({ config: { [`${DEFAULTS}.appendOnly`]: true } });
    await engine.query('CREATE TABLE t AS SELECT 1 AS a');
    await engine.query("CREATE TABLE u TBLPROPERTIES ('delta.appendonly' = 'false') AS SELECT 1 AS a");
    expect((await engine.failure('DELETE FROM t')).condition).toBe('DELTA_CANNOT_MODIFY_APPEND_ONLY');
    await engine.query('DELETE FROM u');
    await engine.query(`SET ${DEFAULTS}.enableRowTracking=true`);
    expect(await engine.failure('CREATE TABLE v (a INT)')).toMatchObject(refusalOf(`${DEFAULTS}.enableRowTracking`));
    await engine.query("CREATE TABLE v (a INT) TBLPROPERTIES ('delta.enableRowTracking' = 'false')");
    await engine.query('CREATE TABLE w (a INT) USING parquet');
    await engine.query('INSERT INTO t VALUES (2)');
  });

  test.each([
    ["'delta.enableDeletionVectors' = 'true'", 'NOT_IMPLEMENTED'],
    ["'delta.feature.rowTracking' = 'supported'", 'NOT_IMPLEMENTED'],
    ["'delta.constraints.positive' = 'a > 0'", 'NOT_IMPLEMENTED'],
    ["'delta.apendOnly' = 'true'", 'DELTA_UNKNOWN_CONFIGURATION'],
    ["'location' = 'elsewhere'", 'UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY'],
  ])('%s fails with %s', async (property, condition) => {
    const engine = testEngine();
    expect((await engine.failure(`CREATE TABLE t (a INT) TBLPROPERTIES (${property})`)).condition).toBe(condition);
    await engine.query('CREATE TABLE t (a INT)');
    expect((await engine.failure(`ALTER TABLE t SET TBLPROPERTIES (${property})`)).condition).toBe(condition);
  });

  test.each(['delta', 'parquet'])("the property comment is a %s table's comment", async (format) => {
    const engine = testEngine();
    const definition = async () => (await engine.arrays('SHOW CREATE TABLE t'))[0][0];
    await engine.query(`CREATE TABLE t (a INT) USING ${format} TBLPROPERTIES ('comment' = 'one')`);
    expect(await definition()).toContain("COMMENT 'one'");
    await engine.query("ALTER TABLE t SET TBLPROPERTIES ('comment' = 'two')");
    expect(await definition()).toContain("COMMENT 'two'");
    expect(await definition()).not.toContain("'comment'");
  });

  test('a table whose manifests a write would leave stale can be read, and not written', async () => {
    const engine = testEngine();
    await engine.query("CREATE TABLE t TBLPROPERTIES ('mark' = 'true') AS SELECT 1 AS a");
    const commit = join(engine.warehouse, 't/_delta_log/00000000000000000000.json');
    const property = 'delta.compatibility.symlinkFormatManifest.enabled';
    writeFileSync(commit, readFileSync(commit, 'utf8').replace('"mark"', `"${property}"`));
    expect(await engine.arrays('FROM t')).toEqual([[1]]);
    expect(await engine.failure('INSERT INTO t VALUES (2)')).toMatchObject(refusalOf(property));
  });
});

test('spark.sql.sources.default is the format of new tables, of save and of load', async () => {
  const [engine, out] = [testEngine({ config: { 'spark.sql.sources.default': 'csv' } }), temporaryFolder()];
  await engine.query('CREATE TABLE t AS SELECT 1 AS a');
  await engine.range(1).write.saveAsTable('u');
  await engine.range(1).write.mode('append').save(out);
  for (const folder of [join(engine.warehouse, 't'), join(engine.warehouse, 'u'), out])
    expect(partsIn(folder)).toEqual([expect.stringMatching(/\.csv$/)]);
  expect(await engine.read.load(out).rows()).toEqual([{ _c0: '0' }]);
});
