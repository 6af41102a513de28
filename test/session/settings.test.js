import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { UNFOLLOWED_SETTINGS } from '../../core/unfollowed-settings.ts';
import { functions as F } from '../../dist/index.js';
import { temporaryFolder, testEngine } from '../support/engines.js';

const SETTINGS = UNFOLLOWED_SETTINGS.flatMap(([prefix, settings]) =>
  Object.entries(settings).map(([name, [followed, ...triggers]]) => ({ key: prefix + name, followed, triggers })),
);

const SETUP = [
  'CREATE TABLE t AS SELECT 1 AS a',
  "CREATE TABLE nested AS SELECT named_struct('a', 1) AS s",
  'CREATE TABLE p (a INT, k INT) USING parquet PARTITIONED BY (k)',
  'CREATE TABLE sized (c CHAR(2))',
  'CREATE TEMP VIEW base AS SELECT 1 AS a',
  'CREATE TEMP VIEW v AS FROM base',
  'CREATE OR REPLACE TEMP VIEW base AS SELECT 1L AS a',
];

const VALUES = {
  date: "DATE '2020-01-01'",
  timestamp: "TIMESTAMP '2020-01-01'",
  decimal: '1.5',
  array: 'array(1)',
  map: 'map(1, 1)',
  struct: 'struct(1)',
};

/** A use of each trigger. Those of files are made by `exampleOfFiles`. */
const USES = {
  catalog: 'FROM t',
  current_catalog: 'SELECT current_catalog()',
  current_database: 'SELECT current_schema()',
  query: 'SELECT 1',
  AlterTable: "ALTER TABLE t SET TBLPROPERTIES ('k' = 'v')",
  AlterView: 'ALTER VIEW base AS SELECT 1L AS a',
  Block: 'BEGIN SELECT 1; END',
  CreateTable: 'CREATE TABLE IF NOT EXISTS t (a INT)',
  CreateView: 'CREATE OR REPLACE TEMP VIEW w AS SELECT 1 AS a',
  Describe: 'DESCRIBE t',
  History: 'DESCRIBE HISTORY t',
  Insert: 'INSERT INTO t VALUES (2)',
  Merge: 'MERGE INTO t USING range(0) ON a = id WHEN MATCHED THEN DELETE',
  Save: (engine) => engine.range(1).write.mode('ignore').saveAsTable('t'),
  Show: 'SHOW TABLES',
  ShowTable: 'SHOW COLUMNS IN t',
  Update: 'UPDATE t SET a = 0 WHERE false',
  Vacuum: 'VACUUM t',
  'column list': 'INSERT INTO t (a) VALUES (2)',
  overwrite: 'INSERT OVERWRITE t VALUES (1)',
  'partition spec': 'INSERT INTO p PARTITION (k = 1) VALUES (1)',
  'table without USING': 'CREATE TABLE IF NOT EXISTS t (a INT)',
  'word [': 'SELECT array(1)[0]',
  'word =>': "SELECT mask('a', lowerChar => 'y')",
  'word BETWEEN': (engine) => engine.range(1).filter('id between 0 and 1').count(),
  'word CHAR': "SELECT 'a'::CHAR(1)",
  'word CHARACTER': "SELECT 'a'::CHARACTER(1)",
  'word VARCHAR': "SELECT 'a'::VARCHAR(1)",
  'word DEFAULT': 'INSERT INTO t VALUES (DEFAULT)',
  'word GLOBAL': 'CREATE GLOBAL TEMP VIEW g AS SELECT 1 AS a',
  'word INTERSECT': (engine) => engine.stream('SELECT 1 INTERSECT SELECT 1').next(),
  'word INTERVAL': "SELECT INTERVAL '1 2' DAY TO HOUR",
  'word USER': 'SELECT user FROM (SELECT 1 AS `user`)',
  'join after comma': 'FROM range(1), t JOIN t u USING (a)',
  'word REPLACE': 'CREATE OR REPLACE TABLE r (a INT)',
  backslash: "SELECT '\\n'",
  'doubled quote': "SELECT 'a''b'",
  exponent: (engine) => engine.range(1).select(F.expr('1e2')).rows(),
  'quoted pattern': 'SELECT `a.*` FROM (SELECT 1 AS `a.*`)',
  'CHAR column': 'FROM sized',
  'changed view column': 'FROM v',
  'correlated subquery': 'SELECT (SELECT count(*) FROM range(1) WHERE id = a) FROM t',
  'in subquery': 'SELECT 1 IN (FROM t)',
  'lateral alias': 'SELECT 1 AS x, x + 1',
  'nested cast to string': 'SELECT string(array(1))',
  'path as table': (engine) => engine.query(`FROM delta.\`${engine.warehouse}/t\``),
  'shadowing CTE': 'WITH c AS (SELECT 1) FROM (WITH c AS (SELECT 2) FROM c)',
  'table options': "FROM t WITH (versionAsOf '0')",
  view: 'FROM base',
  groupBy: (engine) => engine.range(1).groupBy('id').count().rows(),
  'self-join equality'(engine) {
    const rows = engine.range(1);
    return rows.join(rows, rows.col('id').eq(rows.col('id'))).count();
  },
  'binary result': "SELECT x'01'",
  'decimal result': 'SELECT 1.5',
  'date argument': "SELECT current_date() < '2020'",
  'decimal argument': 'SELECT 1.5 * 2 > 1',
  'timestamp argument': "SELECT now() < '2020'",
  'array()': 'SELECT array()',
  'map()': 'SELECT map()',
  'lpad(binary)': "SELECT lpad(x'01', 2)",
  'rpad(binary)': "SELECT rpad(x'01', 2)",
  'central moments': 'SELECT stddev(1)',
  'joint moments': 'SELECT corr(1, 1)',
  array_insert: 'SELECT array_insert(array(1), -1, 2)',
  base64: "SELECT base64('a')",
  exists: 'SELECT exists(array(1), x -> x > 0)',
  from_json: "SELECT from_json('{}', 'a INT')",
  grouping_id: 'SELECT grouping_id() FROM t GROUP BY ROLLUP (a)',
  histogram_numeric: 'SELECT histogram_numeric(1, 2)',
  initcap: "SELECT initcap('a')",
  lower: "SELECT lcase('A')",
  upper: "SELECT ucase('a')",
  map: 'SELECT map(0D, 1)',
  map_concat: "SELECT map_concat(str_to_map('a:1'))",
  map_from_arrays: 'SELECT map_from_arrays(array(1), array(1))',
  map_from_entries: 'SELECT map_from_entries(array((1, 1)))',
  map_zip_with: 'SELECT map_zip_with(map(1, 1), map(1, 1), (k, x, y) -> x)',
  transform_keys: "SELECT transform_keys(str_to_map('a:1'), (k, v) -> v)",
  percentile_disc: 'SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY a) FROM t',
  split: "SELECT split('ab', '')",
  to_csv: 'SELECT to_csv(struct(1))',
  to_json: 'SELECT to_json(struct(1))',
  async 'read delta void'(engine) {
    const path = temporaryFolder();
    await engine.query(`CREATE TABLE delta.\`${path}\` (a INT, b SMALLINT)`);
    const commit = join(path, '_delta_log/00000000000000000000.json');
    writeFileSync(commit, readFileSync(commit, 'utf8').replace('short', 'void'));
    await engine.read.load(path, { format: 'delta' }).rows();
  },
  'parquet field id': readingOf({ type: 'INT32', field_id: 1 }),
  'parquet INT96': readingOf({ type: 'INT96' }),
  'parquet NANOS': readingOf({
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'NANOS' },
  }),
  'parquet NULL': readingOf({ type: 'INT32', logical_type: { type: 'NULL' } }),
};

function readingOf(element) {
  return (engine) => {
    const path = join(temporaryFolder(), 'a.parquet');
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'a', repetition_type: 'OPTIONAL', ...element },
    ];
    writeFileSync(path, Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'a', data: [] }], schema })));
    return engine.read.parquet(path).rows();
  };
}

function exampleOfFiles(trigger) {
  const [, use, format, type] = /^(read|write) (\w+) ?(\w*)$/.exec(trigger) ?? [];
  if (!use) throw new Error(`The trigger ${trigger} needs a use.`);
  return async (engine) => {
    const path = join(temporaryFolder(), 'out');
    await engine.sql(`SELECT 1 AS a, ${VALUES[type] ?? 2} AS b`).write.save(path, { format });
    if (use === 'read') await engine.read.load(path, { format }).rows();
  };
}

test('each trigger refuses its statement by the name of the setting, and only while that is set', async () => {
  const engine = testEngine({ threads: 1 });
  for (const sql of SETUP) await engine.query(sql);
  const bySize = SETTINGS.toSorted((left, right) => left.triggers.length - right.triggers.length);
  const triggers = new Set(SETTINGS.flatMap((setting) => setting.triggers));
  expect(Object.keys(USES).filter((trigger) => !triggers.has(trigger))).toEqual([]);
  for (const trigger of triggers) {
    const { key, followed } = bySize.find((setting) => setting.triggers.includes(trigger));
    const use = USES[trigger] ?? exampleOfFiles(trigger);
    const outcome = () =>
      (typeof use === 'string' ? engine.query(use) : use(engine)).then(
        () => 'ran',
        (error) => error.message,
      );
    await engine.query(`SET ${key}=other`);
    expect
      .soft(await outcome(), trigger)
      .toContain(`[NOT_IMPLEMENTED] tsql does not support this statement under ${key}=other`);
    await engine.query(followed ? `SET ${key}=${followed.split('|')[0].toUpperCase()}` : `RESET ${key}`);
    expect.soft(await outcome(), trigger).toBe('ran');
  }
});

test('with every narrow setting changed at once, plain statements still run', async () => {
  const isBroad = (trigger) => /^(?:catalog|query|(?:read|write) \w+|[A-Z][a-z]\w+)$/.test(trigger);
  const narrow = SETTINGS.filter(({ triggers }) => !triggers.some(isBroad));
  const engine = testEngine({ config: Object.fromEntries(narrow.map(({ key }) => [key, 'other'])) });
  await engine.query("CREATE TABLE t USING delta AS SELECT id, 'JOIN 1e2' AS `name` FROM range(3)");
  await engine.query('UPDATE t SET id = id + 1');
  const result = await engine.query("SELECT sum(id), lpad(name, 9, ''), array(1) FROM t GROUP BY name");
  expect([result.rows({ arrays: true }), result.warnings]).toEqual([[[6, 'JOIN 1e2', [1]]], []]);
});

test('SET and RESET run under any setting', async () => {
  const engine = testEngine({ config: { 'spark.sql.caseSensitive': true, 'spark.sql.defaultCatalog': 'other' } });
  await engine.query("SET TIME ZONE 'Asia/Tokyo'");
  await engine.query('RESET');
  await engine.query('SET spark.sql.defaultCatalog=spark_catalog');
  expect((await engine.failure('BEGIN SELECT 1; END')).message).toContain('spark.sql.caseSensitive=true');
  await engine.query('SET spark.sql.caseSensitive=false');
  expect(await engine.arrays('BEGIN SELECT 1; END')).toEqual([[1]]);
});

test.each([
  ['spark.sql.adaptive.skewJoin.enabled', 0],
  ['spark.databricks.delta.optimizeWrite.enabled', 0],
  ['spark.databricks.delta.properties.defaults.appendOnly', 0],
  ['spark.executor.memory', 0],
  ['spark.sql.adaptive.skewJoins.enabled', 1],
  ['spark.sql.casesensitive', 1],
  ['spark.databricks.delta.properties.defaults.apendOnly', 1],
])('setting %s gives %i warnings, in SET and at the start', async (key, count) => {
  const engine = testEngine({ config: { [key]: true } });
  for (const sql of ['SELECT 1', `SET ${key}=true`]) expect((await engine.query(sql)).warnings).toHaveLength(count);
});

test('sizeOfNull=false makes the size of NULL be NULL without ANSI mode', async () => {
  const engine = testEngine({ config: { 'spark.sql.ansi.enabled': false } });
  const sizes = () => engine.arrays('SELECT size(NULL), cardinality(if(id = 0, NULL, array(1))) FROM range(1)');
  expect(await sizes()).toEqual([[-1, -1]]);
  await engine.query('SET spark.sql.legacy.sizeOfNull=false');
  expect(await sizes()).toEqual([[null, null]]);
});

test.each(['datetimeRebaseModeInRead', 'datetimeRebaseModeInWrite', 'int96RebaseModeInRead', 'int96RebaseModeInWrite'])(
  'the former key of %s stands in for the present one',
  async (name) => {
    const key = `spark.sql.parquet.${name}`;
    const engine = testEngine({ config: { [key.replace('sql.', 'sql.legacy.')]: 'LEGACY' } });
    expect(await engine.arrays(`SET ${key}`)).toEqual([[key, 'LEGACY']]);
  },
);

const IS_ESCAPED = "length('a\\tb') = 4";
const escapedRows = (engine) => engine.range(1).filter(IS_ESCAPED);
test.each([
  ['IF', `BEGIN IF ${IS_ESCAPED} THEN SELECT 1; END IF; END`],
  ['CASE', `BEGIN CASE true WHEN ${IS_ESCAPED} THEN SELECT 1; ELSE SELECT 2; END CASE; END`],
  ['WHILE', `BEGIN WHILE ${IS_ESCAPED} DO SELECT 1; END WHILE; END`],
  ['REPEAT', `BEGIN REPEAT SELECT 1; UNTIL NOT ${IS_ESCAPED} END REPEAT; END`],
  ['FOR', `BEGIN FOR SELECT ${IS_ESCAPED} AS a DO SELECT a; END FOR; END`],
  [
    'EXECUTE IMMEDIATE INTO',
    (engine) => engine.query('EXECUTE IMMEDIATE :sql INTO text', { sql: `SELECT ${IS_ESCAPED}` }),
  ],
  ['sql', (engine) => engine.sql(`SELECT ${IS_ESCAPED}`)],
  ['a view of a DataFrame', (engine) => escapedRows(engine).createOrReplaceTempView('v')],
  ['a schema', (engine) => engine.range(1).selectExpr(IS_ESCAPED).schema],
  ['a cached DataFrame', (engine) => escapedRows(engine).cache().count()],
])('%s is no way round a refusal', async (_, use) => {
  const engine = testEngine({ config: { 'spark.sql.parser.escapedStringLiterals': true } });
  await engine.query('DECLARE text STRING');
  const attempt = async () => (typeof use === 'string' ? engine.query(use) : use(engine));
  await expect(attempt()).rejects.toThrow('escapedStringLiterals=true');
  await engine.query('SET spark.sql.parser.escapedStringLiterals=false');
  await attempt();
});

test.each([
  ['orderByOrdinal', false, 'SELECT a FROM VALUES 2, 1, 3 t(a) ORDER BY 1 DESC LIMIT 1', 2, 3],
  [
    'decimalOperations.allowPrecisionLoss',
    false,
    'SELECT string(1::DECIMAL(38, 18) / 3::DECIMAL(38, 18)) AS a',
    '0.333333333333333333',
    '0.333333',
  ],
  ['legacy.sizeOfNull', false, 'SELECT size(if(id = 0, NULL, array(1))) AS a FROM range(1)', null, -1],
  ['function.concatBinaryAsString', true, "SELECT typeof(concat(x'41', x'42')) AS a", 'string', 'binary'],
])('a view keeps %s', async (name, value, sql, whenSet, byDefault) => {
  const engine = testEngine({ config: { 'spark.sql.ansi.enabled': false } });
  await engine.query(`CREATE VIEW earlier AS ${sql}`);
  await engine.query(`SET spark.sql.${name}=${value}`);
  await engine.query(`CREATE VIEW stored AS ${sql}`);
  await engine.query(`CREATE TEMP VIEW temporary AS ${sql}`);
  await engine.sql(sql).createOrReplaceTempView('frame');
  expect(await engine.arrays('FROM earlier')).toEqual([[byDefault]]);
  await engine.query('RESET');
  expect(await engine.arrays('FROM stored, temporary, frame')).toEqual([Array(3).fill(whenSet)]);

  const path = join(engine.warehouse, '.tsql/stored.json');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), settings: undefined }));
  expect(await engine.arrays('FROM stored')).toEqual([[byDefault]]);
});

test('a setting does not refuse what it cannot change', async () => {
  const [engine, path] = [testEngine(), join(temporaryFolder(), 'out')];
  const run = async (...statements) => {
    for (const sql of statements.slice(0, -1)) await engine.query(sql);
    return engine.arrays(statements.at(-1));
  };
  await run(
    'SET spark.sql.crossJoin.enabled=false',
    'SET spark.sql.ansi.enforceReservedKeywords=true',
    'SET spark.sql.ansi.relationPrecedence=true',
    'SET spark.sql.parquet.fieldId.read.enabled=true',
    'SET spark.databricks.delta.vacuum.logging.enabled=true',
    'SET spark.sql.catalog.spark_catalog=com.databricks.sql.transaction.tahoe.catalog.DeltaCatalog',
    "CREATE TABLE t TBLPROPERTIES ('delta.columnMapping.mode' = 'name') AS SELECT 1 AS a",
    'VACUUM t',
  );
  expect(await run('SELECT count(*) FROM t JOIN t u USING (a), range(2)')).toEqual([[2]]);
  expect(await run('SET spark.sql.ansi.enabled=false', 'SELECT count(*) FROM range(2), t JOIN t u')).toEqual([[2]]);

  await run('SET spark.sql.catalog.spark_catalog=org.example.Catalog', 'SET spark.sql.defaultCatalog=other');
  await engine.range(1).write.parquet(path);
  expect(await run(`CREATE TEMP VIEW v AS FROM parquet.\`${path}\``, 'FROM v')).toEqual([[0]]);
  for (const sql of ['CREATE TABLE u (a INT)', 'DROP TABLE t', 'CREATE DATABASE d', 'SHOW TABLES'])
    expect((await engine.failure(sql)).message).toContain('org.example.Catalog');
});

test('VACUUM is refused under a setting that decides what it deletes', async () => {
  const engine = testEngine({ config: { 'spark.databricks.delta.vacuum.retentionWindowIgnore.enabled': false } });
  await engine.query('CREATE TABLE t (a INT)');
  expect((await engine.failure('VACUUM t')).message).toContain('retentionWindowIgnore.enabled=false');
});

test('secrets are hidden by their key or their value', async () => {
  const [engine, hidden] = [testEngine({ config: { 'my.password': 'x' } }), '*********(redacted)'];
  await engine.query(
    "CREATE TABLE t (a INT) USING csv OPTIONS (password 'x') TBLPROPERTIES (note 'a secret', ok '1', url 'u')",
  );
  const shown = async (sql) => Object.fromEntries(await engine.arrays(sql));
  expect(await shown('SHOW TBLPROPERTIES t')).toEqual({ note: hidden, ok: '1', url: hidden });
  const [[definition]] = await engine.arrays('SHOW CREATE TABLE t');
  for (const key of ['password', 'note']) expect(definition).toContain(`'${key}' = '${hidden}'`);
  for (const sql of ['SET', 'SET my.password']) expect(await shown(sql)).toMatchObject({ 'my.password': hidden });
  await engine.query('SET spark.sql.redaction.options.regex=ok');
  expect(await shown('SHOW TBLPROPERTIES t')).toEqual({ note: hidden, ok: hidden, url: 'u' });
});
