import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TINY_PIECES, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';

async function readJson(contents, schema = '', options = '', config = {}) {
  const engine = testEngine({ config });
  await engine.query(
    `CREATE TEMP VIEW v ${schema && `(${schema})`} USING json OPTIONS (path '${temporaryFile('data.json', contents)}'${options && `, ${options}`})`,
  );
  const result = await engine.query('TABLE v');
  return {
    schema: result.schema.simpleString(),
    rows: result.rows({ arrays: true }),
    warnings: result.warnings.join('\n'),
  };
}

const LINES = '{"b": "é", "a": 1}\n\n[{"a": 2.5, "c": {"d": [1]}}, {}]';

test.each([
  ['as it is', LINES],
  ['with a byte-order mark and CRLF', `\ufeff${LINES.replaceAll('\n', '\r\n')}\r\n`],
  ['in UTF-16', Buffer.from(`\ufeff${LINES}`, 'utf16le')],
  ['gzipped', gzipSync(LINES)],
])('JSON Lines is read %s', async (_, contents) => {
  expect(
    await readJson(contents, '', '', {
      ...TINY_PIECES,
      'tsql.repairFiles.enabled': false,
      'spark.sql.files.maxPartitionBytes': 7,
    }),
  ).toEqual({
    schema: 'struct<a:double,b:string,c:struct<d:array<bigint>>>',
    rows: [
      [1, 'é', null],
      [2.5, null, { d: [1] }],
      [null, null, null],
    ],
    warnings: '',
  });
});

test('a document over several lines is read, with a warning unless multiLine is set', async () => {
  const text = '[\n {"a": 1},\n {"a": 2}\n]\n';
  expect(await readJson(text, '', 'multiLine true')).toMatchObject({ rows: [[1], [2]], warnings: '' });
  expect(await readJson(text)).toMatchObject({
    rows: [[1], [2]],
    warnings: expect.stringContaining("multiLine 'true'"),
  });
});

test('each mode tells of a malformed record', async () => {
  const text = '{"a": 1, "b": 1}\n{"a": "x", "b": 2}\n{"a"';
  const permissive = await readJson(text, 'a INT, b INT, _corrupt_record STRING');
  expect(permissive.rows).toEqual([
    [1, 1, null],
    [null, 2, '{"a": "x", "b": 2}'],
    [null, null, '{"a"'],
  ]);
  expect(permissive.warnings).toMatch(/read as NULL.*line 2.*\n.*not a JSON object.*line 3/);
  const dropping = await readJson(text, 'a INT, b INT', "mode 'DROPMALFORMED'");
  expect(dropping.rows).toEqual([[1, 1]]);
  expect(dropping.warnings).toMatch(/dropped.*line 2/);
  await expect(readJson(text, 'a INT, b INT', "mode 'FAILFAST'")).rejects.toThrow(/MALFORMED_RECORD.*line 2/);
});

test('what a file holds for a STRING keeps its text, unless the file is decoded first', async () => {
  const record = '{"p": 2.50, "r": {"x" : 1.10, "s": "\\u00e9"} , "a": [1e2, [ -0 ], true], "n": NaN}';
  const rowsUnder = async (...settings) =>
    (await readJson(record, 'p STRING, r STRING, a ARRAY<STRING>, n STRING', ...settings)).rows;
  const asWritten = [['2.50', '{"x" : 1.10, "s": "\\u00e9"}', ['1e2', '[ -0 ]', 'true'], 'NaN']];
  const rewritten = [['2.5', '{"x":1.1,"s":"é"}', ['100.0', '[0]', 'true'], '"NaN"']];
  expect(await rowsUnder()).toEqual(asWritten);
  expect(await rowsUnder('multiLine true')).toEqual(asWritten);
  expect(await rowsUnder("encoding 'UTF-8'")).toEqual(rewritten);
  expect(await rowsUnder('', { 'spark.sql.json.enableExactStringParsing': false })).toEqual(rewritten);
  expect((await readJson('{"p": 2.50}\n{"p": "x"}')).rows).toEqual([['2.50'], ['x']]);
});

test('a DECIMAL that was written as JSON reads back as STRING with its scale', async () => {
  const [engine, folder] = [testEngine(), temporaryFolder()];
  await engine.query(`INSERT OVERWRITE DIRECTORY '${folder}/j' USING json SELECT 2.50 p, named_struct('x', 1.10) r`);
  await engine.query(`CREATE TEMP VIEW j (p STRING, r STRING) USING json OPTIONS (path '${folder}/j')`);
  expect(await engine.arrays('SELECT p, r FROM j')).toEqual([['2.50', '{"x":1.10}']]);
});
