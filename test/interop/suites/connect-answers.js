import { expect, test } from 'vitest';
import { testEngine } from '../../support/engines.js';
import { EVERY_TYPE, NESTED_TYPES } from '../../support/every-type.js';
import { startProxy } from '../connect/proxy.js';
import { addressOf, clusterEngine, engineAt, runCommand } from '../connect/server.js';

const FORMATS = ['table', 'spark-sql', 'show', 'csv', 'json', 'markdown'];
const RARE_TYPES = `SELECT INTERVAL -3 YEAR AS years, INTERVAL '1 2' DAY TO HOUR AS hours, make_interval(1, 2, 0, 4, 5, 6, 7.5) AS mixed,
  NULL AS nothing, array(INTERVAL 5 MONTH) AS months, CAST('ab' AS VARCHAR(3)) AS short, named_struct('a b', 1, 'select', 'x') AS parts`;

function everyView(result) {
  return [result.schema.simpleString(), result.rows({ exact: true }), ...FORMATS.map((name) => result.format(name))];
}

export function testConnectAnswers(spark) {
  const engines = async (options) => [await clusterEngine(spark, options), testEngine(options)];

  test.each([
    ['flat types', EVERY_TYPE],
    ['nested types', NESTED_TYPES],
    ['intervals and other rare types', RARE_TYPES],
    ['no rows', `SELECT * FROM (${NESTED_TYPES}) WHERE id < 0`],
  ])('%s come back, and go up, as they are locally', async (_, sql) => {
    const [remote, local] = await engines({ config: { 'spark.sql.session.timeZone': 'Asia/Kolkata' } });
    expect(everyView(await remote.query(sql))).toEqual(everyView(await local.query(sql)));
    for (const engine of [remote, local]) engine.register('copy', await (await local.query(sql)).toArrow());
    expect(everyView(await remote.query('TABLE copy'))).toEqual(everyView(await local.query('TABLE copy')));
  });

  test('columns and fields may share a name', async () => {
    const remote = await clusterEngine(spark);
    const result = await remote.query("SELECT 1 AS a, 'x' AS a, named_struct('b', 2.5, 'b', true) AS a");
    expect(result.schema.simpleString()).toBe('struct<a:int,a:string,a:struct<b:decimal(2,1),b:boolean>>');
    expect(result.format('spark-sql')).toBe('1\tx\t{"b":2.5,"b":true}\n');
  });

  test('a batch larger than any message comes in pieces', async () => {
    const port = await spark.ask('connectPort');
    const sql = "SELECT repeat('ab', 2500000) || id AS text FROM range(2)";
    const address = `${addressOf(port)};grpc_max_message_size=2000000`;
    const { stdout } = await runCommand(['--remote', address, '-S', '-e', sql], { maxBuffer: 2 ** 25 });
    expect(stdout === [0, 1].map((id) => `${'ab'.repeat(2_500_000)}${id}\n`).join('')).toBe(true);
  });

  test('parameters are bound as they are locally, in a script too', async () => {
    const [remote, local] = await engines();
    const values = [`'); DROP TABLE t; -- \\ \${x} :a ?`, 0, -(2n ** 63n), 10n ** 30n, -0.5, false, null];
    values.push(new Date(-1), Buffer.from([0, 255]), [[1, null], []]);
    const named = Object.fromEntries(values.map((value, index) => [`p${index}`, value]));
    const select = (marker) => `SELECT ${Object.keys(named).map((name) => `${marker(name)} AS ${name}`)}`;
    for (const [sql, parameters] of [
      [select(() => '?'), values],
      [select((name) => `:${name}`), named],
      [`BEGIN DECLARE n INT DEFAULT :p1; ${select((name) => `:${name}`)} FROM range(3) WHERE id = n; END;`, named],
    ])
      expect(everyView(await remote.query(sql, parameters)), sql).toEqual(
        everyView(await local.query(sql, parameters)),
      );
    expect((await remote.failure('SELECT :a, :b', { a: 1 })).condition).toBe('UNBOUND_SQL_PARAMETER');
    expect((await remote.failure('SELECT ?, ?', [undefined, 1])).condition).toBe('UNBOUND_SQL_PARAMETER');
  });

  test('settings are forwarded, and results follow the time zone through SET and RESET', async () => {
    const config = { 'spark.sql.session.timeZone': 'Asia/Tokyo', 'spark.sql.ansi.enabled': false };
    const remote = await clusterEngine(spark, { threads: 3, config: { ...config, 'spark.executor.cores': 4 } });
    const epoch = async () =>
      (await remote.query('SELECT timestamp(0), string(timestamp(0)), 1 / 0')).format('spark-sql');
    expect((await remote.query('SELECT 1')).warnings).toEqual([
      expect.stringContaining('threads'),
      expect.stringContaining('spark.executor.cores'),
    ]);
    await remote.query("SET TIME ZONE '-01:00'");
    expect(await epoch()).toBe('1969-12-31 23:00:00\t1969-12-31 23:00:00\tNULL\n');
    await remote.query('RESET');
    expect(await epoch()).toBe('1970-01-01 09:00:00\t1970-01-01 09:00:00\tNULL\n');
    expect(await remote.arrays('SET spark.sql.sources.default')).toEqual([['spark.sql.sources.default', 'delta']]);
  });

  test('registered data of several uploads arrives whole, and each query sees its own', async () => {
    const proxy = await startProxy(await spark.ask('connectPort'));
    const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, text: String(id).padEnd(1100, '.') }));
    const digests = (engine) =>
      Promise.all(
        [rows, rows.slice(0, 2)].map((data) => {
          engine.register('t', data);
          return engine.arrays('SELECT count(*), sum(hash(id, text)) FROM t');
        }),
      );
    expect(await digests(engineAt(addressOf(proxy.port)))).toEqual(await digests(testEngine()));
    // Two of rows, and one of their schema.
    expect(proxy.count('AddArtifacts')).toBe(3);
  });

  test.each([
    ["SELECT '😀',\n  totl FROM range(1)", 'UNRESOLVED_COLUMN.WITH_SUGGESTION', '42703', [2, 3, 4]],
    ["SELECT '😀' FROM a b cc d", 'PARSE_SYNTAX_ERROR', '42601', [1, 22, 2]],
    ['SELECT 7, 1 / id FROM range(1)', 'DIVIDE_BY_ZERO', '22012', [1, 11, 6]],
    // tsql has no such condition of its own.
    ["SELECT 1, 'a' COLLATE nonsense", 'COLLATION_INVALID_NAME', '42704', [1]],
    ["SELECT * FROM 'sales.csv'", 'UNSUPPORTED_CONNECT_FEATURE.LOCAL_ONLY', '0A000', [1, 15, 11]],
    [
      "INSERT OVERWRITE DIRECTORY 'one' USING csv OPTIONS (singleFile 'true') SELECT 1",
      'UNSUPPORTED_CONNECT_FEATURE.LOCAL_ONLY',
      '0A000',
      [1],
    ],
    ["SELECT parse_json('1')", 'NOT_IMPLEMENTED', '0A000', [1]],
  ])('%j fails with %s', async (sql, condition, sqlState, place) => {
    const error = await (await clusterEngine(spark)).failure(sql);
    expect(error).toMatchObject({ name: 'TsqlError', condition, sqlState });
    expect([error.position.line, error.position.column, error.position.length].slice(0, place.length)).toEqual(place);
    expect(error.message).toMatch(new RegExp(`^\\[${condition}\\] .* SQLSTATE: ${sqlState}$`));
  });

  test('variables are replaced once, here, and double quotes follow their setting', async () => {
    const sql = `SELECT '\${who}', '\${dollar}{who}', '\${env:PATH}', '\${unset}'`;
    const kept = [`\${env:PATH}`, `\${unset}`];
    for (const engine of await engines({ config: { dollar: '$' } })) {
      const rowAfter = async (setting) => {
        await engine.query(setting);
        return (await engine.query(sql)).rows({ arrays: true })[0];
      };
      const replaced = ['world', `\${who}`, ...kept];
      expect(await rowAfter('SET who=world')).toEqual(replaced);
      expect(await rowAfter('SET spark.sql.variable.substitute=false')).toEqual([
        `\${who}`,
        `\${dollar}{who}`,
        ...kept,
      ]);
      expect(await rowAfter('SET spark.sql.variable.substitute=true')).toEqual(replaced);
      await engine.query('SET spark.sql.ansi.doubleQuotedIdentifiers=true');
      expect(await engine.sql('SELECT "id" FROM range(3)').filter('"id" > 1').collect()).toEqual([{ id: 2 }]);
    }
  });

  test('a piped script has its variables, the layouts of spark-sql, and its own line numbers', async () => {
    const input = `SET greeting=hello \${who};
      CREATE TEMP VIEW words AS SELECT '\${greeting}' AS text;
      SELECT * FROM words; DESCRIBE words;
      SHOW VIEWS LIKE 'words';
      SELECT nothing FROM words;`;
    const flags = ['-S', '-d', 'who=world'];
    const remote = await runCommand(['--remote', addressOf(await spark.ask('connectPort')), ...flags], { input });
    expect(remote).toMatchObject({ status: 1, stdout: (await runCommand(flags, { input })).stdout });
    expect(remote.stdout).toContain('\nhello world\n');
    expect(remote.stderr).toContain('standard input, line 5, column 14');
  });
}
