import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { CLI, temporaryFile, temporaryFolder } from '../support/engines.js';
import { runCli } from '../support/sample-project.js';

const SCRIPT = "SELECT 1 AS n, 'é';\r\nSELECT 2 -- no semicolon";
const PRINTED = { status: 0, stdout: '1\té\n2\n', stderr: '' };

test('a script comes from -e, from standard input, or from a file however it was saved', () => {
  expect(runCli(['-S', '-e', SCRIPT])).toMatchObject(PRINTED);
  expect(runCli(['-S'], { input: SCRIPT })).toMatchObject(PRINTED);
  for (const contents of [`\ufeff${SCRIPT}`, Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')]) {
    expect(runCli(['-S', '-f', temporaryFile('script.sql', contents)])).toMatchObject(PRINTED);
  }
});

test('the default format is a table, and --format overrules -S', () => {
  expect(runCli(['-e', 'SELECT 1 AS n']).stdout).toBe('┌─────┐\n│   n │\n│ int │\n├─────┤\n│   1 │\n└─────┘\n1 row\n');
  expect(runCli(['-S', '--format', 'csv', '--no-formula-guard', '-e', "SELECT '=1' AS n"]).stdout).toBe('n\n=1\n');
});

test('--conf and -d reach the script, and warnings go to standard error', () => {
  const sql = `SELECT \${year} + 1, 1 / 0, '\${missing}'`;
  expect(
    runCli([
      '-S',
      '--conf',
      'spark.sql.ansi.enabled=false',
      '-d',
      'year=2011',
      '--threads',
      '1',
      '--memory-limit',
      '64m',
      '-e',
      sql,
    ]),
  ).toMatchObject({
    status: 0,
    stdout: '2012\tNULL\t\n',
    stderr: expect.stringMatching(/^Warning: .*missing.* is not set/),
  });
});

test.each([
  ['SELECT (1 + 2', 'PARSE_SYNTAX_ERROR', 14, '^'],
  ['SELECT totl FROM VALUES (1) t(total)', 'UNRESOLVED_COLUMN.WITH_SUGGESTION', 8, '^^^^'],
  ['SELECT * FROM csv.`/none`', 'PATH_NOT_FOUND', 15, '^^^^^^^^^^^'],
])('%s stops the script with its condition, place and a caret', (sql, condition, column, caret) => {
  const path = temporaryFile('script.sql', `SELECT 1;\n\n${sql}\n;SELECT 3;`);
  const { status, stdout, stderr } = runCli(['-S', '-f', path]);
  expect([status, stdout]).toEqual([1, '1\n']);
  expect(stderr.split('\n')).toEqual([
    expect.stringContaining(`Error: [${condition}]`),
    ` --> ${path}, line 3, column ${column}`,
    `3 | ${sql}`,
    `  | ${' '.repeat(column - 1)}${caret}`,
    '',
  ]);
});

test('a missing script is a failure that names it', () => {
  expect(runCli(['-f', 'no-such.sql'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Error: \[PATH_NOT_FOUND\].*no-such\.sql.*\n$/),
  });
});

test.each([
  ['--nope'],
  ['-f'],
  ['--format', 'xml'],
  ['--threads', 'two'],
  ['--threads', '0'],
  ['--conf', 'novalue'],
  ['--memory-limit', 'lots'],
  ['-f', 'a', '-e', 'b'],
])('the flags %s %s are a usage error', (...args) =>
  expect(runCli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^error: /i) }),
);

test('--help and --version succeed', () => {
  expect(runCli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('tsql -f reports.sql') });
  expect(runCli(['--version'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
});

test('a reader that leaves early, as head does, causes no error', async () => {
  const child = spawn(process.execPath, [CLI, '-S', '-e', 'SELECT id FROM range(1000000)']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test('the code cache is kept, replaced when it is damaged, and done without when it cannot be written', () => {
  const home = temporaryFolder();
  const run = (folder) =>
    expect(runCli(['-S', '-e', "SELECT md5('a')"], { env: { ...process.env, XDG_CACHE_HOME: folder } })).toMatchObject({
      status: 0,
      stdout: '0cc175b9c0f1b6a831c399e269772661\n',
      stderr: '',
    });
  run(home);
  const cache = join(home, 'tsql', readdirSync(join(home, 'tsql'))[0]);
  const { ino } = statSync(cache);
  run(home);
  expect(statSync(cache).ino).toBe(ino);
  const damages = [
    (bytes) => bytes.fill(0, 20 * 4096, 21 * 4096),
    (bytes) => bytes.subarray(0, bytes.length >> 1),
    () => Buffer.alloc(0),
  ];
  for (const damage of damages) {
    const damaged = damage(readFileSync(cache));
    writeFileSync(cache, damaged);
    run(home);
    expect(readFileSync(cache).equals(damaged)).toBe(false);
  }
  run(cache);
});
