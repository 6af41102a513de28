// What tsql stores, and what others stored, keeps its meaning through reading and rewriting.
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import { temporaryFolder, testEngine } from '../support/engines.js';
import { putTogether, takeApart } from '../support/parquet-parts.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/tables/${name}`, import.meta.url));
const logFile = (engine, version, suffix = 'json') =>
  join(engine.warehouse, 't', '_delta_log', `${String(version).padStart(20, '0')}.${suffix}`);
const firstCommit = (engine) => readFileSync(logFile(engine, 0), 'utf8').trim().split('\n').map(JSON.parse);
const checkpointOf = (engine, version) => `parquet.\`${logFile(engine, version, 'checkpoint.parquet')}\``;

/** An engine whose table `t` is a copy of a fixture. */
function engineWith(name) {
  const engine = testEngine();
  cpSync(fixture(name), join(engine.warehouse, 't'), { recursive: true });
  return engine;
}

async function run(engine, ...statements) {
  for (const sql of statements) await engine.query(sql);
}

function dataFileOf(engine) {
  const folder = join(engine.warehouse, 't');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.parquet')),
  );
}

/** Leaves only the checkpoints to say what the commits said. */
function removeCommits(engine) {
  const log = join(engine.warehouse, 't', '_delta_log');
  for (const name of readdirSync(log)) if (name.endsWith('.json')) rmSync(join(log, name));
}

describe('checkpoints', () => {
  test('keep every digit of a 64-bit number, and the fields that tsql has no use for', async () => {
    const engine = engineWith('txn');
    const lines = [
      '{"txn":{"appId":"low","version":-9223372036854775808,"lastUpdated":9007199254740993}}',
      '{"domainMetadata":{"domain":"kept","configuration":"{\\"n\\":9007199254740993}","removed":false}}',
      '{"domainMetadata":{"domain":"gone","configuration":"{}","removed":true}}',
      '{"add":{"path":"x","size":1,"partitionValues":{},"modificationTime":9007199254740995,"dataChange":true,"baseRowId":9007199254740997,"tags":{"n":9007199254740999},"stats":"{\\"maxValues\\":{\\"id\\":9007199254740993}}"}}',
    ];
    appendFileSync(logFile(engine, 1), `${lines.join('\n')}\n`);
    await run(engine, 'INSERT INTO t VALUES (2)');
    removeCommits(engine);
    await run(engine, 'INSERT INTO t VALUES (3)', 'INSERT INTO t VALUES (4)');
    const select = (columns, condition) =>
      engine.arrays(`SELECT concat_ws(' ', ${columns}) FROM ${checkpointOf(engine, 4)} WHERE ${condition} ORDER BY 1`);
    expect(await select('txn.*', 'txn IS NOT NULL')).toEqual([
      ['job 1700000000000000001 1798104839325'],
      ['low -9223372036854775808 9007199254740993'],
    ]);
    expect(await select('domainMetadata.*', 'domainMetadata IS NOT NULL')).toEqual([
      ['kept {"n":9007199254740993} false'],
    ]);
    expect(await select("add.modificationTime, add.baseRowId, add.tags['n'], add.stats", "add.path = 'x'")).toEqual([
      ['9007199254740995 9007199254740997 9007199254740999 {"maxValues":{"id":9007199254740993}}'],
    ]);
  });

  const setForms = (asJson, asStruct) =>
    `ALTER TABLE t SET TBLPROPERTIES ('delta.checkpoint.writeStatsAsJson' = '${asJson}', 'delta.checkpoint.writeStatsAsStruct' = '${asStruct}')`;

  test('keep the statistics that Spark held only as structs', async () => {
    const engine = engineWith('struct_stats');
    const withVector = (version) => `${checkpointOf(engine, version)} WHERE add.deletionVector IS NOT NULL`;
    const statistics =
      '{"numRecords":10,"minValues":{"id":1},"maxValues":{"id":10},"nullCount":{"id":0},"tightBounds":false}';
    expect(await engine.plan('SELECT * FROM t WHERE id > 10')).toContain('files=0/1');
    await run(engine, 'INSERT INTO t VALUES (11)', setForms(false, false));
    expect(await engine.arrays(`SELECT to_json(add.stats_parsed) FROM ${withVector(2)}`)).toEqual([[statistics]]);
    expect((await engine.failure(`SELECT add.stats FROM ${withVector(2)}`)).condition).toBe('FIELD_NOT_FOUND');
    expect(await engine.arrays(`SELECT add.stats FROM ${checkpointOf(engine, 3)} WHERE add IS NOT NULL`)).toEqual([
      [statistics],
      [null],
    ]);
  });

  test('carry statistics of every type from JSON to structs and back', async () => {
    const engine = testEngine({ config: { 'spark.sql.parquet.datetimeRebaseModeInWrite': 'EXCEPTION' } });
    await run(
      engine,
      `CREATE TABLE t PARTITIONED BY (p) TBLPROPERTIES ('delta.checkpointInterval' = '1') AS
       SELECT 9007199254740993 big, 12345678901234567890.123456789 wide, 0.1F f, 'é"' s, DATE'2024-02-29' d,
         TIMESTAMP'1000-01-01 00:00:00.0005' at, TIMESTAMP_NTZ'2024-01-01 01:02:03' n, true b, DATE'1000-01-01' p`,
      setForms(false, true),
      setForms(true, false),
    );
    const { add } = firstCommit(engine).at(-1);
    const select = (column, version) =>
      engine.arrays(`SELECT ${column} FROM ${checkpointOf(engine, version)} WHERE add IS NOT NULL`);
    expect(await select('to_json(add.partitionValues_parsed)', 1)).toEqual([['{"p":"1000-01-01"}']]);
    expect(await select('add.stats', 2)).toEqual([[add.stats]]);
  });
});

test("a change of the schema keeps every digit of the numbers in columns' metadata", async () => {
  const engine = testEngine();
  await run(engine, 'CREATE TABLE t (id INT)');
  const metadata = '"metadata":{"keys":[9007199254740993]}';
  const { metaData } = firstCommit(engine).at(-1);
  metaData.schemaString = metaData.schemaString.replace('"metadata":{}', metadata);
  writeFileSync(logFile(engine, 1), JSON.stringify({ metaData }));
  await run(engine, 'ALTER TABLE t ADD COLUMN n INT');
  expect(readFileSync(logFile(engine, 2), 'utf8')).toContain(metadata.replaceAll('"', '\\"'));
});

describe('collated columns', () => {
  const expectRefusal = async (engine, sql) => {
    const { condition, message } = await engine.failure(sql);
    expect([condition, message]).toEqual([
      'NOT_IMPLEMENTED',
      expect.stringMatching(/collation .*(UTF8_LCASE|UNICODE)/),
    ]);
  };

  test('in Parquet, only the queries that read one are refused', async () => {
    const engine = testEngine();
    const path = fixture('collated.parquet');
    await run(
      engine,
      `CREATE TEMP VIEW v USING parquet OPTIONS (path '${path}')`,
      `CREATE TEMP VIEW bytes (s BINARY) USING parquet OPTIONS (path '${path}')`,
    );
    for (const column of ['s', 'n.a[0]', "m['K']"])
      await expectRefusal(engine, `SELECT id FROM v WHERE ${column} = 'abc'`);
    expect(await engine.arrays("SELECT id, plain FROM v WHERE t = 'Zz'")).toEqual([[1, 'p']]);
    expect(await engine.arrays('SELECT string(s) FROM bytes')).toEqual([['Abc']]);
  });

  test('in Delta, they are refused before any file is skipped, and so are writes', async () => {
    const engine = testEngine();
    await run(engine, "CREATE TABLE t PARTITIONED BY (p) AS SELECT 1 id, 'A' s, named_struct('a', 'A') n, 'A' p");
    const { metaData } = firstCommit(engine).find((action) => action.metaData);
    const schema = JSON.parse(metaData.schemaString);
    const [, s, n, p] = schema.fields;
    for (const field of [s, n.type.fields[0], p])
      field.metadata = { __COLLATIONS: { [field.name]: 'spark.UTF8_LCASE' } };
    writeFileSync(
      logFile(engine, 1),
      JSON.stringify({ metaData: { ...metaData, schemaString: JSON.stringify(schema) } }),
    );
    for (const column of ['s', 'n.a', 'p']) await expectRefusal(engine, `SELECT id FROM t WHERE ${column} = 'a'`);
    await expectRefusal(engine, "DELETE FROM t WHERE p = 'a'");
    await expectRefusal(engine, "INSERT INTO t REPLACE WHERE p = 'a' VALUES (2, 'a', struct('a'), 'a')");
    expect(await engine.arrays('SELECT id FROM t')).toEqual([[1]]);
  });
});

describe('old dates', () => {
  test("Spark's legacy timestamps are read as the instants that it wrote, in each writer's zone", async () => {
    // Spark 4.1 wrote a file in each of six zones, with every timestamp beside its `unix_micros`.
    const files = `parquet.\`${fixture('legacy_zones')}\``;
    expect(await testEngine().arrays(`SELECT count(*), count_if(unix_micros(t) = micros) FROM ${files}`)).toEqual([
      [54, 54],
    ]);
  });

  const OLD_ROW = `SELECT 1 id, DATE'1000-01-01' d, TIMESTAMP'1000-01-01 01:02:03' t, TIMESTAMP_NTZ'1000-01-01' n,
    map(DATE'0001-01-01', array(struct(TIMESTAMP'1850-01-01'), NULL)) m`;
  const AS_TEXT = 'SELECT string(d), string(t), string(n), string(m) FROM';
  const OLD_TEXTS = [
    ['1000-01-01', '1000-01-01 01:02:03', '1000-01-01 00:00:00', '{0001-01-01 -> [{1850-01-01 00:00:00}, null]}'],
  ];
  const setModes = (engine, use, datetime, int96 = datetime) =>
    run(
      engine,
      `SET spark.sql.parquet.datetimeRebaseModeIn${use}=${datetime}`,
      `SET spark.sql.parquet.int96RebaseModeIn${use}=${int96}`,
    );
  const footerOf = (path) => parquetMetadata(Uint8Array.from(readFileSync(path)).buffer);
  const keysOf = (path) => footerOf(path).key_value_metadata.map(({ key }) => key.replace('org.apache.spark.', ''));

  /** Takes from a file the entries that name its calendar, and gives it another writer's name if there is one. */
  function removeCalendar(path, writer) {
    const forge = (footer) => {
      footer.field_5 = undefined;
      if (writer) footer.field_6 = writer;
    };
    writeFileSync(path, putTogether(takeApart(readFileSync(path)), forge));
  }

  test.each(['CORRECTED', 'LEGACY'])('written as %s, they survive rewriting under every read mode', async (mode) => {
    const engine = testEngine({ config: { 'spark.sql.session.timeZone': 'America/Los_Angeles' } });
    await setModes(engine, 'Write', mode);
    await run(engine, `CREATE TABLE t AS ${OLD_ROW}`);
    expect(keysOf(dataFileOf(engine)).slice(0, -1)).toEqual(
      mode === 'LEGACY' ? ['version', 'legacyDateTime', 'timeZone'] : ['version'],
    );
    for (const readMode of ['LEGACY', 'EXCEPTION', 'CORRECTED']) {
      await setModes(engine, 'Read', readMode);
      await run(engine, 'UPDATE t SET id = id + 1');
      expect(await engine.arrays(`${AS_TEXT} t WHERE d = '1000-01-01' AND t < '1000-01-02'`)).toEqual(OLD_TEXTS);
    }
  });

  test('a file that names no calendar follows the read mode, unless tsql wrote it', async () => {
    const engine = testEngine();
    await run(engine, `CREATE TABLE t USING parquet AS ${OLD_ROW}`);
    const path = dataFileOf(engine);
    removeCalendar(path);
    await setModes(engine, 'Read', 'LEGACY');
    expect(await engine.arrays(`${AS_TEXT} t`)).toEqual(OLD_TEXTS);
    removeCalendar(path, 'another writer');
    expect(await engine.arrays('SELECT string(d), string(n) FROM t')).toEqual([['0999-12-27', '1000-01-01 00:00:00']]);
    await setModes(engine, 'Read', 'EXCEPTION');
    for (const column of ['d', 't', 'm'])
      expect((await engine.failure(`SELECT ${column} FROM t`)).condition).toBe(
        'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      );
    expect(await engine.arrays('SELECT id, year(n) FROM t')).toEqual([[1, 1000]]);
    const view = (mode) => `CREATE TEMP VIEW v USING parquet OPTIONS (path '${path}', datetimeRebaseMode '${mode}')`;
    expect((await engine.failure(view('julian'))).condition).toBe('INVALID_OPTIONS');
    await run(engine, view('CORRECTED'));
    expect(await engine.arrays(`${AS_TEXT} v`)).toEqual(OLD_TEXTS);
  });

  test.each([
    ['EXCEPTION', 'CORRECTED', 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.WRITE_ANCIENT_DATETIME'],
    ['CORRECTED', 'EXCEPTION', 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.WRITE_ANCIENT_DATETIME'],
    ['LEGACY', 'CORRECTED', 'NOT_IMPLEMENTED'],
    ['CORRECTED', 'LEGACY', 'NOT_IMPLEMENTED'],
  ])('the write modes %s and %s refuse only old values', async (datetime, int96, condition) => {
    const engine = testEngine();
    await setModes(engine, 'Write', datetime, int96);
    expect((await engine.failure(`CREATE TABLE t AS ${OLD_ROW}`)).condition).toBe(condition);
    await run(engine, "CREATE TABLE t AS SELECT DATE'1582-10-15' d, TIMESTAMP'1900-01-01' t");
    expect(await engine.arrays('SELECT year(d), year(t) FROM t')).toEqual([[1582, 1900]]);
  });
});

describe('skipping by statistics', () => {
  /** Gives `t` a second version, in which its one file has other statistics. */
  function replaceStatistics(engine, statistics) {
    const { add } = firstCommit(engine).at(-1);
    writeFileSync(logFile(engine, 1), JSON.stringify({ add: { ...add, stats: JSON.stringify(statistics) } }));
  }

  /** A Parquet file with a BINARY column `s`, which can be declared a STRING whatever its bytes are. */
  async function declareStrings(engine, hexes) {
    const path = join(temporaryFolder(), 'strings');
    const values = hexes.map((hex, id) => `(${id}, X'${hex}')`);
    await run(
      engine,
      `INSERT OVERWRITE DIRECTORY '${path}' USING parquet SELECT * FROM VALUES ${values} AS v(id, s)`,
      `CREATE TEMP VIEW strings (id INT, s STRING) USING parquet OPTIONS (path '${path}')`,
    );
  }

  test.each([
    ['6180', { minValues: { s: 'a' }, maxValues: { s: 'a\u{10ffff}' } }],
    ['61ff', { minValues: {}, maxValues: {} }],
  ])('the bounds written for the invalid UTF-8 %s enclose its bytes', async (hex, bounds) => {
    const engine = testEngine();
    await declareStrings(engine, [hex]);
    await run(engine, 'CREATE TABLE t AS SELECT s FROM strings');
    const { add } = firstCommit(engine).at(-1);
    expect(JSON.parse(add.stats)).toEqual({ numRecords: 1, nullCount: { s: 0 }, ...bounds });
  });

  test('what other writers get wrong drops no row', async () => {
    const engine = testEngine();
    await declareStrings(engine, ['6180']);
    await run(
      engine,
      "CREATE TABLE t AS SELECT s, TIMESTAMP'1850-01-01 07:52:58' at, array_remove(array(1), 1) a FROM strings",
    );
    const bounds = { s: 'a\ufffd', at: '1850-01-01T00:00:00.000-07:52' };
    replaceStatistics(engine, { numRecords: 1, minValues: bounds, maxValues: bounds, nullCount: { a: 1 } });
    for (const condition of ["s < 'aé'", "at = '1850-01-01 07:52:58'", 'a IS NOT NULL'])
      expect(await engine.arrays(`SELECT count(*) FROM t WHERE ${condition}`), condition).toEqual([[1]]);
  });

  const [LONG, HIGHEST] = ['a'.repeat(31), '\u{10ffff}'];
  const TEXTS = [
    '',
    'a',
    'aé',
    '가',
    '\ue000',
    '\ufffd',
    '😀',
    HIGHEST,
    `${LONG}😀`,
    `${LONG}😀b`,
    `${LONG}a${HIGHEST}b`,
  ];
  const INVALID_HEXES = [
    '80',
    '6180',
    '61ff',
    'eda080',
    'f09f98',
    '61'.repeat(15) + 'ff'.repeat(30),
    `${'61'.repeat(32)}ff`,
  ];
  const FLOATS = ['NaN', 'Infinity', '-Infinity', '-0.0', '0.0', '0.1', '1e-45', '3.4e38', '16777217'];
  const TIMES = [
    '0001-01-01',
    '1582-10-10',
    '1969-12-31 23:59:59.9995',
    '2024-01-01 00:00:00.000001',
    '2024-01-01 00:00:00.000999',
    '9999-12-31 23:59:59.999999',
  ];
  const EDGES = {
    STRING: TEXTS,
    FLOAT: FLOATS,
    DOUBLE: FLOATS,
    BIGINT: ['-9223372036854775808', '0', '9007199254740992', '9007199254740993', '9223372036854775807'],
    'DECIMAL(15,5)': ['-9999999999.99999', '0', '0.00001', '0.3', '9999999999.99999'],
    'DECIMAL(18,2)': ['-0.01', '11258999068426.23', '90071992547409.92', '90071992547409.93'],
    'DECIMAL(38,20)': ['-1.28', '0.3', '0.30000000000000000001', '999999999999999999.9'],
    DATE: ['-0044-03-15', '0001-01-01', '1582-10-10', '2024-02-29', '+10000-01-01'],
    TIMESTAMP: TIMES,
    TIMESTAMP_NTZ: TIMES,
    BOOLEAN: ['false', 'true'],
  };

  test.each([
    ['delta', 0],
    ['parquet', 1],
  ])('a filter on %s keeps the rows that its condition holds for', async (format, seed) => {
    const engine = testEngine({ config: { 'spark.sql.session.timeZone': 'America/Los_Angeles' } });
    await declareStrings(engine, [...TEXTS.map((text) => Buffer.from(text).toString('hex')), ...INVALID_HEXES]);
    const types = Object.keys(EDGES);
    const literal = (type) => fc.constantFrom(...EDGES[type]).map((text) => `CAST('${text}' AS ${type})`);
    const row = fc.tuple(...types.slice(1).map((type) => fc.option(literal(type), { nil: 'NULL' })));
    const rows = fc
      .sample(row, { seed, numRuns: TEXTS.length + INVALID_HEXES.length })
      .map((values, id) => `(${id}, ${values})`);
    const names = types.map((_, index) => `c${index}`);
    await run(
      engine,
      `CREATE TABLE t (${types.map((type, index) => `${names[index]} ${type}`)}) USING ${format}`,
      `INSERT INTO t WITH (maxRecordsPerFile '${1 + ((seed + 1) % 3)}') SELECT s, ${names.slice(1)}
       FROM strings JOIN VALUES ${rows} AS v(id, ${names.slice(1)}) USING (id) ORDER BY hash(id, ${seed})`,
    );
    const conditions = types.flatMap((type, index) => {
      const operator = fc.constantFrom('=', '<', '<=', '>', '>=');
      const check = fc.oneof(
        { weight: 6, arbitrary: fc.tuple(operator, literal(type)).map((parts) => parts.join(' ')) },
        fc.tuple(literal(type), literal(type)).map((values) => `IN (${values})`),
        fc.constantFrom('IS NULL', 'IS NOT NULL'),
      );
      return fc
        .sample(check, { seed: seed + index, numRuns: index === 0 ? 16 : 4 })
        .map((text) => `${names[index]} ${text}`);
    });
    const [unskipped] = await engine.arrays(`SELECT ${conditions.map((condition) => `count_if(${condition})`)} FROM t`);
    for (const [index, condition] of conditions.entries())
      expect(await engine.arrays(`SELECT count(*) FROM t WHERE ${condition}`), condition).toEqual([[unskipped[index]]]);
  });
});
