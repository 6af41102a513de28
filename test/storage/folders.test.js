import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { temporaryFolder, testEngine } from '../support/engines.js';
import { AWKWARD_KEYS } from '../support/every-type.js';

function folderWith(contents) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('folders named key=value are columns, and a filter on them reads fewer files', async () => {
  const folder = folderWith({
    'y=2023/r=a%2Fb/1.csv': 'n\n1',
    'y=2024/r=__HIVE_DEFAULT_PARTITION__/1.csv': 'n\n2',
    'y=2024/_SUCCESS': '',
  });
  symlinkSync(folder, join(folder, 'y=loop'));
  const engine = testEngine();
  expect((await engine.query(`FROM '${folder}'`)).rows()).toEqual([
    { n: 1, y: 2023, r: 'a/b' },
    { n: 2, y: 2024, r: null },
  ]);
  expect(await engine.plan(`SELECT n FROM '${folder}' WHERE y > 2023`)).toContain('files=1/2');
  expect(await engine.arrays(`FROM '${folder}/y=2023' WITH (basePath '${folder}')`)).toEqual([[1, 2023, 'a/b']]);
});

test('a pattern picks files, each in its own dialect', async () => {
  const folder = folderWith({
    'a1.csv': 'n,m\n1,1',
    'a2.csv': 'n;m\n2;2',
    'b1.csv': 'n,m\n3,3',
    'c[1].csv': 'other\n4',
    'old/a3.csv': 'n,m\n5,5',
  });
  const engine = testEngine();
  const first = async (path, options = '') =>
    (await engine.arrays(`FROM '${folder}/${path}' ${options}`)).map(([n]) => n);
  expect(await Promise.all(['a*.csv', '{a,b}1.*', '[^a]?.csv', 'c[1].csv', '*/a*'].map((path) => first(path)))).toEqual(
    [[1, 2], [1, 3], [3], [4], [5]],
  );
  expect(await first('', "WITH (pathGlobFilter 'a*', recursiveFileLookup true)")).toEqual([1, 2, 5]);
  expect((await engine.query(`FROM '${folder}' WITH (pathGlobFilter 'a*')`)).warnings).toEqual([
    expect.stringContaining('recursiveFileLookup'),
  ]);
  expect((await engine.failure(`FROM '${folder}/*.csv'`)).message).toMatch(/different headers/);
  expect((await engine.failure(`FROM '${folder}/z*'`)).condition).toBe('PATH_NOT_FOUND');
});

test('mergeSchema gives the columns of all the Parquet files', async () => {
  const [engine, folder] = [testEngine(), temporaryFolder()];
  const write = (name, query) =>
    engine.query(`INSERT OVERWRITE DIRECTORY '${folder}/${name}' USING parquet OPTIONS (singleFile true) ${query}`);
  await write('a.parquet', 'SELECT 1 AS a');
  await write('b.parquet', "SELECT 'x' AS b, 2 AS a");
  expect(await engine.arrays(`FROM parquet.\`${folder}\` WITH (mergeSchema true)`)).toEqual([
    [1, null],
    [2, 'x'],
  ]);
  await write('c.parquet', "SELECT 'y' AS a");
  expect((await engine.failure(`FROM '${folder}' WITH (mergeSchema true)`)).message).toMatch(
    /CANNOT_MERGE_SCHEMAS.*c\.parquet/,
  );
});

test.each(['delta', 'parquet', 'csv', 'json'])(
  'no partition value of a %s table is changed, or leads out of its folder',
  async (format) => {
    const [engine, parent] = [testEngine(), temporaryFolder()];
    await engine.query(
      `CREATE TABLE t USING ${format} PARTITIONED BY (\`.key\`) LOCATION '${parent}/t' AS SELECT id, key AS \`.key\` FROM (${AWKWARD_KEYS})`,
    );
    expect(await engine.arrays('SELECT * FROM t ORDER BY id')).toEqual(await engine.arrays(AWKWARD_KEYS));
    expect((await engine.query("INSERT INTO t VALUES (0, '')")).warnings).toEqual([
      expect.stringContaining('stored as NULL'),
    ]);
    await engine.query('DROP TABLE t');
    expect([readdirSync(parent), readdirSync(join(parent, 't')).length > 5]).toEqual([['t'], true]);
  },
);

test('output is one file, or several, as the options say', async () => {
  const [engine, folder] = [testEngine(), temporaryFolder()];
  const write = (name, options) =>
    engine.query(
      `INSERT OVERWRITE DIRECTORY '${folder}/${name}' USING csv OPTIONS (${options}) SELECT id FROM range(3)`,
    );
  await write('one.csv.gz', "singleFile true, header true, compression 'gzip', lineSep '\\r\\n'");
  expect(gunzipSync(readFileSync(join(folder, 'one.csv.gz'))).toString()).toBe('id\r\n0\r\n1\r\n2\r\n');
  await write('parts', 'maxRecordsPerFile 2');
  expect(readdirSync(join(folder, 'parts')).map((name) => readFileSync(join(folder, 'parts', name), 'utf8'))).toEqual([
    '',
    '0\n1\n',
    '2\n',
  ]);
  await expect(write('parts', 'singleFile true')).rejects.toThrow(/is a folder/);
  expect(readdirSync(folder)).toEqual(['one.csv.gz', 'parts']);
});
