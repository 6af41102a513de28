import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TINY_PIECES, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';
import { quoted } from '../support/reports.js';

async function readCsv(
  contents,
  columns,
  options = '',
  { engine = testEngine({ config: { 'tsql.repairFiles.enabled': false } }), select = '*', name = 'data.csv' } = {},
) {
  const path = quoted(temporaryFile(name, contents));
  const view = await engine.query(
    `CREATE OR REPLACE TEMP VIEW v ${columns && `(${columns})`} USING csv OPTIONS (path ${path}${options && `, ${options}`})`,
  );
  const result = await engine.query(`SELECT ${select} FROM v`);
  return {
    rows: result.rows({ arrays: true }),
    warnings: [...view.warnings, ...result.warnings],
    schema: result.schema.simpleString(),
  };
}

test.each([false, true])(
  'the scanner agrees with csv-parse across splits and threads, multiLine %s',
  async (multiLine) => {
    const engine = testEngine({ threads: 2, config: { ...TINY_PIECES, 'spark.sql.files.maxPartitionBytes': 7 } });
    const field = fc.string({
      unit: fc.constantFrom('a', ' ', ',', '"', 'é', '😀', '\\', ...(multiLine ? ['\n', '\r\n'] : [])),
      maxLength: 6,
    });
    const records = fc.array(fc.tuple(field, field, field), { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(
        records,
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.boolean(),
        fc.boolean(),
        async (rows, lineEnd, endsInBreak, header) => {
          const encode = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
          const text = rows.map((row) => row.map(encode).join(',')).join(lineEnd) + (endsInBreak ? lineEnd : '');
          const read = await readCsv(
            text,
            'x STRING, y STRING, z STRING',
            `escape '"', multiLine ${multiLine}, header ${header}`,
            { engine },
          );
          const expected = parse(text, { record_delimiter: lineEnd, from: header ? 2 : 1 }).map((row) =>
            row.map((cell) => cell || null),
          );
          expect(read).toMatchObject({
            rows: expected,
            warnings: expected.some((row) => row.every((cell) => cell === null))
              ? [expect.stringContaining('only separators')]
              : [],
          });
        },
      ),
      { seed: 4, numRuns: 150 },
    );
  },
);

test('every type is read as Spark reads it', async () => {
  const text =
    'TRUE,-128,9007199254740991,1e3,"1,234.505",2024-03-09 00:00:00.000,2024-03-09T01:02:03+01:00,2024-03-09 01:02:03\nfalse,+1,-0,-Inf,.5,2024-3-9,2024-03-09,2024-03-09\n,,,,,,,\n';
  expect(
    await readCsv(
      text,
      'a BOOLEAN, b TINYINT, c BIGINT, d DOUBLE, e DECIMAL(8,2), f DATE, g TIMESTAMP, h TIMESTAMP_NTZ',
    ),
  ).toMatchObject({
    warnings: [expect.stringContaining('only separators')],
    rows: [
      [
        true,
        -128,
        9007199254740991,
        1000,
        1234.51,
        '2024-03-09',
        new Date('2024-03-09T00:02:03Z'),
        '2024-03-09T01:02:03',
      ],
      [false, 1, 0, -Infinity, 0.5, '2024-03-09', new Date('2024-03-09T00:00:00Z'), '2024-03-09T00:00:00'],
      Array(8).fill(null),
    ],
  });
});

const TEXT = 'id,name\r\n1,Škoda €\r\n';
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each([
  ['UTF-8 with a mark', `\ufeff${TEXT}`, ''],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), ''],
  ['UTF-16BE without one', Buffer.from(TEXT, 'utf16le').swap16(), ''],
  ['UTF-32', utf32(`\ufeff${TEXT}`), ''],
  ['Windows-1252', Buffer.from('id,name\n1,\x8akoda \x80\n', 'latin1'), ", encoding 'windows-1252'"],
  ['gzip', gzipSync(TEXT), ''],
  ['blank lines and comments', `\n# made today\n${TEXT} \t\n\n`, ", comment '#'"],
  ['tabs', TEXT.replaceAll(',', '\t'), ", sep '\\t'"],
  ['a separator of several characters', TEXT.replaceAll(',', '¦¦'), ", sep '¦¦'"],
])('a file in %s is read', async (_, contents, options) => {
  expect(await readCsv(contents, '', `header true, inferSchema true${options}`)).toEqual({
    rows: [[1, 'Škoda €']],
    warnings: [],
    schema: 'struct<id:int,name:string>',
  });
});

test('names and types are inferred as Spark infers them', async () => {
  const text =
    'a,A,,d,e,f,g\n1,1,1,2024-01-01,2024-01-01,true,\n3000000000,1.5,x,2024-01-02,2024-01-02 10:00:00,false,\n';
  expect((await readCsv(text, '', 'header true, inferSchema true')).schema).toBe(
    'struct<a0:bigint,A1:double,_c2:string,d:date,e:timestamp,f:boolean,g:string>',
  );
  expect((await readCsv('1,2\n', '')).schema).toBe('struct<_c0:string,_c1:string>');
});

test('nullValue tells NULL from an empty string', async () => {
  expect((await readCsv('NULL,"",,NULL\n', 'a STRING, b STRING, c STRING, d INT', "nullValue 'NULL'")).rows).toEqual([
    [null, '', null, null],
  ]);
});

test('a record longer than a block is read whole', async () => {
  expect(
    (await readCsv(`1,${'x'.repeat(3_000_000)}\n2,y\n`, 'a INT, b STRING', '', { select: 'a, length(b)' })).rows,
  ).toEqual([
    [1, 3_000_000],
    [2, 1],
  ]);
});

const MALFORMED = `${'1,2\n'.repeat(40)}x,3\n${'1,2\r\n'.repeat(40)}y,4\n`;

test('a malformed value is NULL, with a warning that counts them and finds the first', async () => {
  const { rows, warnings } = await readCsv(MALFORMED, 'a INT, b INT', '', {
    engine: testEngine({ threads: 2, config: TINY_PIECES }),
  });
  expect(rows.filter(([a]) => a === null)).toEqual([
    [null, 3],
    [null, 4],
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/`a` is not a valid INT.*2 times, first in .*data\.csv, line 41: "x"/),
  ]);
});

test('DROPMALFORMED drops and warns, and FAILFAST names the line', async () => {
  const { rows, warnings } = await readCsv(MALFORMED, 'a INT, b INT', "mode 'dropmalformed'");
  expect([rows.length, warnings]).toEqual([80, [expect.stringMatching(/row was dropped.*2 times/)]]);
  await expect(readCsv(MALFORMED, 'a INT, b INT', "mode 'FAILFAST'")).rejects.toThrow(
    /MALFORMED_RECORD_IN_PARSING.*data\.csv, line 41/,
  );
});

test.each([
  ['too few fields', '1;2\n', 'a STRING, b STRING', '', /fewer fields.*option sep/],
  ['too many fields', '1,2,3\n', 'a INT, b INT', '', /more fields/],
  ['another separator', 'a;b\n1;2\n', '', 'header true', /one column.*";"/],
  ['a line break in quotes', '1,"a\nb"\n', 'a STRING, b STRING', '', /multiLine/],
  ['doubled quotes', '"a ""b"""\n', 'a STRING', '', /escape '"'/],
  ['another encoding', Buffer.from('caf\xe9\n', 'latin1'), 'a STRING', '', /not UTF-8.*option encoding/],
  ['another spelling of dates', '31/01/2024\n', 'a DATE', '', /dateFormat/],
  ["a spreadsheet's day number", '40694\n', 'a DATE', '', /day number/],
  ['a row of separators', '1,2\n,\n', 'a INT, b INT', '', /only separators.*line 2/],
  ['a decimal comma', '"1,5"\n', 'a DECIMAL(5,2)', '', /decimal comma/],
  ['a header that was not declared', 'a,b\nx,y\n', 'a STRING, b STRING', '', /looks like a header/],
  ['a header in another order', 'b,a\n1,2\n', 'a INT, b INT', 'header true', /by position/],
  ['a misspelt option', '1\n', 'a INT', 'heder true', /'heder'/],
])('%s gives a warning', async (_, contents, columns, options, warning) => {
  expect((await readCsv(contents, columns, options)).warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  ['another separator', 'n;day\n1;2024-01-31\n', 'n INT, day DATE', 'header true', /separator ";".*option sep/],
  ['a header', 'n,day\n1,2024-01-31\n', 'n INT, day DATE', '', /option header 'true'/],
  ['a header above inferred types', 'n,day\n1,2024-01-31\n', '', 'inferSchema true', /option header 'true'/],
  ['another spelling of dates', '1,31/01/2024\n', 'n INT, day DATE', '', /pattern 'd\/M\/yyyy'.*dateFormat/],
  ['a code page', Buffer.from('n\xb0,day\n1,2024-01-31\n', 'latin1'), 'n INT, day DATE', 'header true', /windows-1252/],
  ['UTF-16', Buffer.from('\ufeff1,2024-01-31\n', 'utf16le'), 'n INT, day DATE', '', /encoding 'utf-16le'/],
])('%s is read rightly, with the option that Spark would need', async (_, contents, columns, options, warning) => {
  const { rows, warnings } = await readCsv(contents, columns, options, { engine: testEngine() });
  expect(rows).toEqual([[1, '2024-01-31']]);
  expect(warnings.at(-1)).toMatch(warning);
});

test('options that are set are obeyed, even if they garble the file', async () => {
  const { rows } = await readCsv('n;day\n1;31/01/2024\n', 'n INT, day DATE', "sep ',', header false", {
    engine: testEngine(),
  });
  expect(rows).toEqual([
    [null, null],
    [null, null],
  ]);
});

test.each([
  [
    'a\n1,b|c,"d"|',
    "lineSep '|'",
    [
      ['a\n1', 'b'],
      ['c', 'd'],
    ],
  ],
  [' a , " b " \n', 'ignoreLeadingWhiteSpace true, ignoreTrailingWhiteSpace true', [['a', ' b ']]],
  ['"",\n', "emptyValue '?'", [['?', null]]],
  ['title\na,b\n', 'skipRows 1', [['a', 'b']]],
])('%j is read under %s', async (contents, options, rows) => {
  expect((await readCsv(contents, 'x STRING, y STRING', options)).rows).toEqual(rows);
});

test('an empty file has no rows, and no columns to infer', async () => {
  expect((await readCsv('', 'a INT', 'header true')).rows).toEqual([]);
  expect((await readCsv('', '')).schema).toBe('struct<>');
  await expect(readCsv('PK\x03\x04', '')).rejects.toThrow(/Excel workbook, not text/);
});

test("values are written in Spark's spelling, and read back", async () => {
  const engine = testEngine();
  const folder = join(temporaryFolder(), 'out');
  const row = `SELECT '#1' AS first, X'41' AS bytes, 'a,b' AS a, 'say "hi" \\\\' AS b, '' AS c, string(NULL) AS d, ' padded ' AS e, 1e7 AS f, 1.50 AS g, TIMESTAMP '2024-03-09 01:02:03.456' AS h`;
  await engine.query(`INSERT OVERWRITE DIRECTORY ${quoted(folder)} USING csv OPTIONS (header true) ${row}`);
  const part = readdirSync(folder).find((name) => name.endsWith('.csv'));
  expect(readFileSync(join(folder, part), 'utf8')).toBe(
    'first,bytes,a,b,c,d,e,f,g,h\n"#1",A,"a,b","say \\"hi\\" \\\\","",,padded,1.0E7,1.50,2024-03-09T01:02:03.456Z\n',
  );
  await engine.query(`CREATE TEMP VIEW v USING csv OPTIONS (path ${quoted(folder)}, header true, inferSchema true)`);
  expect(await engine.arrays('TABLE v')).toEqual([
    ['#1', 'A', 'a,b', 'say "hi" \\', null, null, 'padded', 1e7, 1.5, new Date('2024-03-09T01:02:03.456Z')],
  ]);
});

test.each(['\\n', '\\r'])('the line break %s is refused as a quote', async (quote) => {
  const path = temporaryFile('data.csv', 'a,b\n1,\n');
  const error = await testEngine().failure(`CREATE TEMP VIEW v USING csv OPTIONS (path '${path}', quote '${quote}')`);
  expect(error.message).toMatch(/quote.*no line break/s);
});
