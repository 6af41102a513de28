import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { temporaryFile, testEngine } from '../support/engines.js';

async function load(contents, options = '', name = 'sales.csv') {
  const result = await testEngine().query(
    `SELECT * FROM '${temporaryFile(name, contents)}' ${options && `WITH (${options})`}`,
  );
  return {
    schema: result.schema.simpleString(),
    rows: result.rows({ arrays: true }),
    warnings: result.warnings.join('\n'),
  };
}

const PLAIN = 'zip,name,day,total,n\n00123,"Zoé, Inc.",2024-01-31,1234.50,1\n75001,,2024-02-03,-0.75,\n';
const EUROPEAN = 'zip;name;day;total;n\r\n00123;Zoé, Inc.;31.01.2024;1.234,50 €;1\r\n75001;;03.02.2024;-0,75 €;\r\n';

test.each([
  ['as it is', PLAIN],
  ['gzipped', gzipSync(PLAIN)],
  ['in UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['with semicolons, decimal commas and dotted dates', EUROPEAN],
  ["with Excel's line for the separator", `sep=;\r\n${EUROPEAN}`],
  [
    'with tabs, dollars and American dates',
    'zip\tname\tday\ttotal\tn\n00123\tZoé, Inc.\t1/31/2024\t$1,234.50\t1\n75001\tNULL\t2/3/2024\t($0.75)\tN/A\n',
  ],
  [
    'with spaces after commas and named months',
    'zip, name, day, total, n\n00123, "Zoé, Inc.", 31-Jan-24, 1234.50, 1\n75001, \\N, "Feb 3, 2024", -.75, NA\n',
  ],
  ['with empty rows and a separator at the end of each line', `,,,,,\n${PLAIN.replaceAll('\n', ',\n')}\n,,,,,\n`],
  ['in Windows-1252', Buffer.from(PLAIN, 'latin1'), /windows-1252/],
  ['under a title', `Sales, 2024\n,,,,\n${PLAIN}`, /1 row\(s\) above the header.*skipRows/],
])('a file is understood %s', async (_, contents, warning = /^$/) => {
  expect(await load(contents)).toEqual({
    schema: 'struct<zip:string,name:string,day:date,total:decimal(18,2),n:int>',
    rows: [
      ['00123', 'Zoé, Inc.', '2024-01-31', 1234.5, 1],
      ['75001', null, '2024-02-03', -0.75, null],
    ],
    warnings: expect.stringMatching(warning),
  });
});

test.each([
  ['1,a\n2,b\n', 'struct<_c0:int,_c1:string>', 2],
  ['name,city\nAnn,Oslo\n', 'struct<name:string,city:string>', 1],
  ['region,2023,2024\nnorth,1,2\n', 'struct<region:string,2023:int,2024:int>', 1],
  ['price\n1,5\n2,25\n', 'struct<price:decimal(18,2)>', 2],
  ['id,note\n1,"two\nlines"\n2,"say ""hi"""\n', 'struct<id:int,note:string>', 2],
  ['at,ok,x\n1/31/2024 1:05 PM,TRUE,1e-9\n', 'struct<at:timestamp,ok:boolean,x:double>', 1],
  ['phone,version,country\n+442071234567,1.2.10,NA\n', 'struct<phone:string,version:string,country:string>', 1],
])('%j has the schema %s', async (contents, schema, rowCount) => {
  expect(await load(contents)).toMatchObject({ schema, rows: { length: rowCount }, warnings: '' });
});

test('what could be read in two ways is said so, with the option that settles it', async () => {
  const text = 'day,total\n01/02/2024,"1,234"\n';
  const open = await load(text);
  expect(open.rows).toEqual([['2024-01-02', 1234]]);
  expect(open.warnings).toMatch(/either way round.*dateFormat 'd\/M\/yyyy'.*\n.*locale 'de-DE'/);
  expect(await load(text, "dateFormat 'd/M/yyyy', locale 'de-DE'")).toMatchObject({
    rows: [['2024-02-01', 1.234]],
    warnings: '',
  });
});

test.each([
  ['1', '2.5', 2.5],
  ['1', '12345678901', 12_345_678_901],
  ['1', '007', '007'],
  ['1', 'unknown', 'unknown'],
  ['1', '"two\nlines"', 'two\nlines'],
  ['01/02/2024', '13/02/2024', '2024-02-13'],
])('after many rows of %s, %j is not lost', async (early, late, value) => {
  const { rows } = await load(`id,x\n${`1,${early}\n`.repeat(40_000)}2,${late}\n`);
  expect([rows.length, rows.at(-1)]).toEqual([40_001, [2, value]]);
});

test('a row of totals is kept, with a warning', async () => {
  expect(await load('name,n\na,1\nb,2\nTotal,3\n')).toMatchObject({
    rows: { length: 3 },
    warnings: expect.stringContaining('"Total"'),
  });
});

test('JSON is known by its content, and its encoding and layout are detected', async () => {
  expect((await load(Buffer.from('[\n  {"name": "Zoé"}\n]', 'latin1'), '', 'export.txt')).rows).toEqual([['Zoé']]);
});
