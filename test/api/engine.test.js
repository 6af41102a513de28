import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import * as api from '../../dist/index.js';
import { temporaryFolder, testEngine } from '../support/engines.js';
import { EVERY_TYPE } from '../support/every-type.js';

const { createEngine, TsqlError } = api;
const ENDLESS = 'SELECT sum(id % 7) FROM range(1000000000000)';
const PACKAGE = new URL('../../dist/index.js', import.meta.url);

test('the package exports only what it means to keep', () => {
  expect(Object.keys(api).sort()).toEqual(
    [
      ...'Array Binary Boolean Byte Date DayTimeInterval Decimal Double Float Integer Long Map Null Short String Struct TimestampNTZ Timestamp YearMonthInterval'
        .split(' ')
        .map((name) => `${name}Type`),
      ...['StructField', 'TsqlError', 'Window', 'createEngine', 'functions'],
    ].sort(),
  );
});

describe('rows', () => {
  test('convert each type, plainly or exactly', async () => {
    const result = await testEngine({ config: { 'spark.sql.session.timeZone': 'Asia/Tokyo' } }).query(
      `${EVERY_TYPE} WHERE id = 1`,
    );
    const plain = {
      id: 1,
      flag: true,
      tiny: 1,
      small: 1,
      big: 1,
      single: 1.5,
      twice: 0.1,
      money: 1.25,
      long_money: 1234567890.12,
      wide_money: 0.000001,
      text: 'Škoda 😀',
      bytes: Buffer.from([0, 255]),
      day: '2024-02-29',
      instant: new Date('2024-02-29T12:00:00Z'),
      wall_clock: '2024-02-29T12:00:00',
    };
    expect(result.rows()).toStrictEqual([plain]);
    expect(result.rows({ exact: true })).toStrictEqual([
      {
        ...plain,
        big: 1n,
        money: '1.25',
        long_money: '1234567890.12',
        wide_money: '0.000001',
        instant: '2024-02-29T12:00:00.000001Z',
      },
    ]);
  });

  test('convert nested values', async () => {
    const result = await testEngine().query(
      "SELECT array(1L, NULL) AS a, named_struct('x', 1.5) AS s, map('k', 1) AS m, map(1, 'v') AS pairs",
    );
    expect(result.schema.simpleString()).toBe(
      'struct<a:array<bigint>,s:struct<x:decimal(2,1)>,m:map<string,int>,pairs:map<int,string>>',
    );
    expect(result.rows()).toEqual([{ a: [1, null], s: { x: 1.5 }, m: { k: 1 }, pairs: [[1, 'v']] }]);
    expect(result.rows({ exact: true })).toEqual([
      { a: [1n, null], s: { x: '1.5' }, m: new Map([['k', 1]]), pairs: new Map([[1, 'v']]) },
    ]);
  });

  test('refuse to lose digits or columns, and name the option that helps', async () => {
    const result = await testEngine().query('SELECT 9007199254740993 AS n, 1 AS n');
    expect(() => result.rows()).toThrow(/arrays/);
    expect(() => result.rows({ arrays: true })).toThrow(/exact/);
    expect(result.rows({ arrays: true, exact: true })).toEqual([[9007199254740993n, 1]]);
  });

  test('treat __proto__ as any other name', async () => {
    const rows = (await testEngine().query("SELECT map('__proto__', 1) AS __proto__")).rows();
    expect(JSON.stringify(rows)).toBe('[{"__proto__":{"__proto__":1}}]');
  });
});

test.each([
  ['spark-sql', '1.50\t=a|b,"c"\t["x"]\nNULL\t東京\x1b\tNULL\n'],
  ['csv', 'n,s,a\n1.50,"\'=a|b,""c""",[x]\n,東京\x1b,\n'],
  ['jsonl', '{"n":1.50,"s":"=a|b,\\"c\\"","a":["x"]}\n{"n":null,"s":"東京\\u001b","a":null}\n'],
  ['json', '[\n  {"n":1.50,"s":"=a|b,\\"c\\"","a":["x"]},\n  {"n":null,"s":"東京\\u001b","a":null}\n]\n'],
  [
    'markdown',
    '| n | s | a |\n| ---: | --- | --- |\n| 1.50 | =a\\|b,"c" | \\[x\\] |\n| NULL | 東京\\\\u001b | NULL |\n',
  ],
  [
    'show',
    '+----+----------+----+\n|   n|         s|   a|\n+----+----------+----+\n|1.50|  =a|b,"c"| [x]|\n|NULL|東京\\u001b|NULL|\n+----+----------+----+\n',
  ],
  [
    'table',
    `┌──────────────┬────────────┬───────────────┐
│            n │ s          │ a             │
│ decimal(3,2) │ string     │ array<string> │
├──────────────┼────────────┼───────────────┤
│         1.50 │ =a|b,"c"   │ [x]           │
│         NULL │ 東京\\u001b │ NULL          │
└──────────────┴────────────┴───────────────┘
2 rows
`,
  ],
])('the format %s', async (format, expected) => {
  const result = await testEngine().query(
    `SELECT * FROM VALUES (1.50, '=a|b,"c"', array('x')), (NULL, '東京\\u001b', NULL) t(n, s, a)`,
  );
  expect(result.format(format)).toBe(expected);
});

test("intervals come as Spark's text, and as Arrow's own types", async () => {
  const result = await testEngine().query(
    "SELECT INTERVAL '1-2' YEAR TO MONTH AS a, INTERVAL 90 MINUTES AS b, make_interval(0, 1, 0, 2) AS c",
  );
  expect(result.rows()).toEqual([
    { a: "INTERVAL '1-2' YEAR TO MONTH", b: "INTERVAL '90' MINUTE", c: '1 months 2 days' },
  ]);
  const table = tableFromIPC(tableToIPC(await result.toArrow()));
  expect([Array.from(table.getChild('a').get(0)), table.getChild('b').get(0)]).toEqual([[1, 2], 5_400_000_000n]);
});

test('toArrow gives a table that survives Arrow IPC', async () => {
  const engine = testEngine();
  const result = await engine.query(
    `SELECT *, array(big) AS list, map('k', id) AS dict, struct(id, text) AS pair FROM (${EVERY_TYPE})`,
  );
  const table = tableFromIPC(tableToIPC(await result.toArrow()));
  const column = (name) => Array.from(table.getChild(name));
  expect(['flag', 'tiny', 'big', 'twice', 'text'].map(column)).toEqual([
    [true, false, null],
    [1, -128, null],
    [1n, -(2n ** 63n), null],
    [0.1, -Infinity, null],
    ['Škoda 😀', '', null],
  ]);
  expect(['money', 'wide_money'].map((name) => column(name).slice(0, 2).map(String))).toEqual([
    ['125', '-999999999'],
    ['1', `-${'9'.repeat(38)}`],
  ]);
  expect([column('day')[0], Math.floor(column('instant')[0])]).toEqual([
    Date.UTC(2024, 1, 29),
    Date.UTC(2024, 1, 29, 12),
  ]);
  expect([Array.from(column('list')[1]), column('dict')[1].toJSON(), column('pair')[1].toJSON()]).toEqual([
    [-(2n ** 63n)],
    { k: 2 },
    { id: 2, text: '' },
  ]);
  const empty = await (await engine.query('SELECT 1 AS n WHERE false')).toArrow();
  expect([empty.numRows, empty.schema.names]).toEqual([0, ['n']]);
});

test('toArrow keeps apart two columns of one name', async () => {
  const table = await (await testEngine().query("SELECT 1 AS a, 'x' AS a")).toArrow();
  expect([0, 1].map((index) => table.getChildAt(index).get(0))).toEqual([1, 'x']);
});

describe('parameters', () => {
  test('are typed values', async () => {
    const values = [1, 2 ** 40, 1.5, 2n ** 70n, true, null, new Date(1000), Buffer.from('a'), [1, 2.5]];
    const result = await testEngine().query(`SELECT ${values.map((_, index) => `? AS c${index}`)}`, values);
    expect(result.schema.fields.map((field) => field.dataType.simpleString()).join(' ')).toBe(
      'int bigint double decimal(22,0) boolean void timestamp binary array<double>',
    );
    expect(result.rows({ arrays: true })).toEqual([values.with(3, 2 ** 70)]);
  });

  test('stay text, in SQL and in generated code', async () => {
    const text = "'); throw 1; /* \\ ` \u2028 :other ?";
    const result = await testEngine().query(
      'SELECT concat(:text, id) AS `*/ throw 1; //` FROM range(:rows) WHERE :text <> string(id) LIMIT :rows',
      { text, rows: 1 },
    );
    expect(result.rows()).toEqual([{ '*/ throw 1; //': `${text}0` }]);
  });

  test('that are missing or of no SQL type are errors', async () => {
    const engine = testEngine();
    expect((await engine.failure('SELECT :toString', {})).condition).toBe('UNBOUND_SQL_PARAMETER');
    expect((await engine.failure('SELECT :a', { a: {} })).condition).toBe('INVALID_SQL_ARG');
  });
});

test("an error has Spark's condition and state, a position and suggestions", async () => {
  const error = await testEngine().failure('SELECT 1,\n  totl FROM VALUES (1, 2) t(id, total)');
  expect(error).toBeInstanceOf(TsqlError);
  expect(error).toMatchObject({
    condition: 'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    sqlState: '42703',
    position: { line: 2, column: 3, length: 4 },
  });
  expect(error.message).toContain('Did you mean `total`, `id`?');
});

test.each([
  { thread: 2 },
  { threads: 0 },
  { memoryLimit: 'lots' },
  { config: { 'spark.sql.session.timeZone': 'Mars/Olympus' } },
  { remote: '127.0.0.1:1' },
])('the options %j are refused', (options) => expect(() => createEngine(options)).toThrow(TsqlError));

test('SET changes a setting, RESET goes back to the options, and one that does nothing says so', async () => {
  const engine = testEngine({ config: { 'spark.sql.session.timeZone': 'Asia/Tokyo' } });
  const epoch = async () => (await engine.arrays('SELECT string(timestamp(0))'))[0][0];
  expect(await engine.arrays('SET spark.sql.session.timeZone = -01:00')).toEqual([
    ['spark.sql.session.timeZone', '-01:00'],
  ]);
  expect(await epoch()).toBe('1969-12-31 23:00:00');
  await engine.query('RESET');
  expect(await epoch()).toBe('1970-01-01 09:00:00');
  expect((await engine.query('SET spark.sql.ansi.enable=false')).warnings).toEqual([
    expect.stringContaining('no effect'),
  ]);
});

test.each([1, 2])('a query on %i threads reports progress, can be cancelled, and harms no other', async (threads) => {
  const engine = testEngine({ threads });
  const controller = new AbortController();
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction) === 10 && controller.abort();
  const [error, rows] = await Promise.all([
    engine.failure(ENDLESS, undefined, { signal: controller.signal, onProgress }),
    engine.arrays('SELECT sum(id) FROM range(2000000)'),
  ]);
  expect([error.condition, rows]).toEqual(['OPERATION_CANCELED', [[1_999_999_000_000]]]);
  expect(fractions.every((fraction) => fraction >= 0 && fraction <= 1)).toBe(true);
});

test('close cancels what is running and refuses more', async () => {
  const engine = testEngine();
  const running = engine.failure(ENDLESS);
  await engine.close();
  expect([(await running).condition, (await engine.failure('SELECT 1')).condition]).toEqual([
    'OPERATION_CANCELED',
    'INVALID_HANDLE.SESSION_CLOSED',
  ]);
});

function runProgram(packageUrl) {
  const program = `import { createEngine } from '${packageUrl}';
    const result = await createEngine({ threads: 2 }).query('SELECT sum(id % 3) FROM range(90000000)');
    console.log(result.format('spark-sql') + result.warnings);`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8', timeout: 50_000 });
}

test('a program that forgets close still exits', () => {
  expect(runProgram(PACKAGE)).toMatchObject({ status: 0, stdout: '90000000\n\n' });
});

test("without the workers' file, as after bundling, queries run on one thread and say so", () => {
  const alone = join(temporaryFolder(), 'index.mjs');
  copyFileSync(PACKAGE, alone);
  expect(runProgram(pathToFileURL(alone))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^90000000\nWorker threads could not start/),
  });
});
