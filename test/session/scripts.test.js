import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FORMATTERS } from '../../output/formats.ts';
import { CLI, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';
import { runCli } from '../support/sample-project.js';
import { optionsIn, RUNS, SCRIPTS } from '../support/spark-sql-runs.js';

test.each(RUNS)('-S prints what spark-sql prints for $name', ({ name, args }) => {
  expect(runCli(args, optionsIn(temporaryFolder()))).toMatchObject({
    status: 0,
    stdout: readFileSync(`${SCRIPTS}${name}.out`, 'utf8'),
  });
});

test('an error in a sourced file names that file, and ends the script unless it is told to continue', () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'inner.sql'), 'SELECT 1;\r\nSELECT  nope;\r\nSELECT 2');
  const args = ['-S', '-e', 'source inner.sql; SELECT 3'];
  const stderr = expect.stringContaining('inner.sql, line 2, column 9');
  expect(runCli(args, { cwd })).toMatchObject({ status: 1, stdout: '1\n', stderr });
  expect(runCli([...args, '--continue-on-error'], { cwd })).toMatchObject({ status: 1, stdout: '1\n2\n3\n', stderr });
});

test('a script that sources itself, and a variable made of itself, are errors', () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'loop.sql'), 'source loop.sql');
  expect(runCli(['-f', 'loop.sql'], { cwd }).stderr).toContain('source each other');
  expect(runCli(['-d', `a=\${a}`, '-e', `SELECT \${a}`]).stderr).toContain('defined by itself');
});

test('files on the command line are views', () => {
  const files = [temporaryFile("it's.csv", 'n\n1\n'), temporaryFile("it's.json", '{"n": 2}')];
  expect(runCli([...files, '-S', '-e', 'FROM it_s UNION ALL FROM it_s_2']).stdout).toBe('1\n2\n');
});

test.each([...Object.keys(FORMATTERS), 'html'])(
  'the format %s streams, and stops quietly when its reader has gone',
  (format) => {
    const command = `"${process.execPath}" "${CLI}" --format ${format} -e 'FROM range(1000000000000)' | head -n 30000 | wc -l`;
    const { status, stdout, stderr } = spawnSync('sh', ['-c', command], { encoding: 'utf8', timeout: 20_000 });
    expect([status, stdout.trim(), stderr]).toEqual([0, '30000', '']);
  },
);

test('a result in many parts prints as a whole one does', async () => {
  const sql = 'SELECT id, string(id % 3) AS text FROM range(9000)';
  const whole = await testEngine().query(sql);
  for (const format of ['table', 'json'])
    expect(runCli(['--conf', 'tsql.batchRows=100', '--format', format, '-e', sql]).stdout).toBe(whole.format(format));
});

test('a report has each result under its comment, with a chart for a series or a ranking, and data stays text', () => {
  const script = `-- Monthly <revenue>
    -- In euros.
    SELECT make_date(2024, int(id), 1) AS month, id * id AS revenue FROM range(1, 7);
    /* Best customers */
    CREATE TEMP VIEW best AS VALUES ('<script>alert(1)</script>', 9), ('Bob', 5) t(\`"><b>\`, total);
    FROM best;
    SELECT * FROM VALUES ('a', 1), ('b', 3), ('c', 2); SELECT 1 / 0`;
  const { status, stdout } = runCli(['--format', 'html', '-f', temporaryFile('report.sql', script)]);
  const sections = stdout.split('<section>').slice(1);
  expect(sections.map((section) => /<h2>(.*?)<\/h2>/.exec(section)[1].slice(0, 26))).toEqual([
    'Monthly &#60;revenue&#62;',
    'Best customers',
    'SELECT * FROM VALUES (&#39',
  ]);
  expect(sections.map((section) => [section.includes('class="line"'), section.split('<rect').length - 1])).toEqual([
    [true, 0],
    [false, 2],
    [false, 0],
  ]);
  expect(stdout).not.toMatch(/<script|<b>|src=|href=/);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/DIVIDE_BY_ZERO.*<\/html>\n$/s)]);
});

test('scripts never load ink', () => {
  const { stdout, stderr } = runCli(['-S', '-e', 'SELECT 1'], { env: { ...process.env, NODE_DEBUG: 'esm,module' } });
  expect([stdout, stderr.includes('cli.js'), /node_modules.(?:ink|react)/.test(stderr)]).toEqual(['1\n', true, false]);
});
