import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/engines.js';
import { openTerminal } from '../support/terminal.js';

const [UP, LEFT, CTRL_A, CTRL_C, CTRL_D, CTRL_E, CTRL_K, CTRL_R, CTRL_U, CTRL_W, CTRL_Y] = [
  '\x1b[A',
  '\x1b[D',
  ...'\x01\x03\x04\x05\x0b\x12\x15\x17\x19',
];
const ENDLESS = 'SELECT sum(id % 7) FROM range(1000000000000);';

function shop() {
  const cwd = temporaryFolder();
  writeFileSync(
    join(cwd, 'sales 2024.csv'),
    'day,customer,amount\n2024-01-05,Ann,12.5\n2024-02-05,日本商事,130\n2024-03-05,,7.25\n2024-04-05,=cmd(),60\n',
  );
  return cwd;
}

function start(args = [], options = {}) {
  const terminal = openTerminal(args, { cwd: shop(), ...options });
  onTestFinished(terminal.close);
  return terminal;
}

test("edits over several lines with readline's keys, and runs only at a closing semicolon", async () => {
  const terminal = start();
  await terminal.until('tsql>');
  terminal.type(`1 AS wrong${CTRL_W}one${CTRL_A}SELECT ${CTRL_E}, ';\r`);
  terminal.type(`' AS text -- ;\r/* ; */ junk${LEFT.repeat(4)}${CTRL_K}, 2 AS ${CTRL_Y}`);
  await terminal.until("tsql> SELECT 1 AS one, ';\n   …  ' AS text -- ;\n   …  /* ; */ , 2 AS junk");
  expect([
    terminal.screen.buffer.active.cursorX,
    terminal.cellOf('SELECT').getFgColor(),
    terminal.cellOf('-- ;').isDim() > 0,
  ]).toEqual([25, 4, true]);
  terminal.type(';\r');
  await terminal.until(/│ +1 │ ;\\n +│ +2 │.*1 row\ntsql>$/s);
  expect(await terminal.enter('BEGIN\rDECLARE x = 6;\rSELECT x * 7;\rEND;')).toMatch(/42 │/);
});

test('takes a long paste whole, marked or not, and keeps the scrollback', async () => {
  const terminal = start([], { rows: 12 });
  await terminal.enter("SELECT 'early';");
  terminal.type(
    `\x1b[200~SELECT count(*) FROM VALUES\r\n${Array.from({ length: 2000 }, (_, row) => `\t(${row})`).join(',\r\n')};\r\n.timer on\x1b[201~`,
  );
  await terminal.until('.timer on');
  expect(terminal.text()).not.toContain('(1000)');
  terminal.type('\r');
  await terminal.until(/2000 │.*The timer is on.\ntsql>$/s);
  terminal.type('SELECT\r\t5 AS a;\rSELECT 6 AS b;\r');
  await terminal.until(/5 │.*6 │.*\d s\ntsql>$/s);
  expect(terminal.text()).toContain('│ early');
});

test('keeps its history between runs, and searches it', async () => {
  const cwd = shop();
  const first = start([], { cwd });
  for (const sql of ["SELECT 'needle';", 'SELECT\r2;']) await first.enter(sql);
  first.type(CTRL_D);
  expect([await first.exited, statSync(join(cwd, 'history')).mode & 0o77]).toEqual([0, 0]);
  const second = start([], { cwd });
  await second.until('tsql>');
  second.type(UP);
  await second.until('tsql> SELECT\n   …  2;');
  second.type(`${CTRL_C}${CTRL_R}NEED`);
  await second.until("tsql> SELECT 'needle';\nsearch: NEED");
  second.type('\r');
  await second.until(/│ needle/);
  second.type('quit;\r');
  expect(await second.exited).toBe(0);
});

test('completes keywords, functions, tables, paths, commands and columns', async () => {
  const terminal = start(['sales 2024.csv']);
  await terminal.until('View: sales_2024\ntsql>');
  for (const [typed, shown] of [
    ['SELE\t regexp_extract_a\t', 'SELECT regexp_extract_all'],
    ["FROM 'sal\t", "FROM 'sales 2024.csv"],
    [`SELECT  FROM sal\t${LEFT.repeat(16)}cus\t`, 'SELECT customer FROM sales_2024'],
    ["FROM 'sales 2024.csv' s SELECT s.\t", "FROM 'sales 2024.csv' s SELECT s.\nday       customer  amount"],
    ['FROM sales_2024 s SELECT s.\t\t\t', 'FROM sales_2024 s SELECT s.customer\nday       customer  amount'],
    ['.sum\t s\t', '.summarize sales_2024'],
  ]) {
    terminal.type(`${CTRL_E}${CTRL_U}${typed}`);
    await terminal.until(`tsql> ${shown}`);
  }
});

test('shows errors with a caret, and warnings, and goes on', async () => {
  const terminal = start(['sales 2024.csv']);
  expect(await terminal.enter('SELECT amont FROM sales_2024;')).toMatch(
    /mean `amount`.*1 \| SELECT amont FROM sales_2024;\n {2}\| {8}\^{5}$/s,
  );
  expect(await terminal.enter('SET spark.sql.nothing=1;')).toContain('Warning: The setting');
  expect(await terminal.enter('.tabels')).toContain('`.tables`?');
  expect(await terminal.enter("SELECT concat(chr(27), '[2Jgone') AS text;")).toContain('│ \\u001b[2Jgone │');
});

test('shows progress, and Ctrl-C cancels the query and keeps the shell', async () => {
  const terminal = start();
  await terminal.until('tsql>');
  terminal.type(`${ENDLESS}\r`);
  await terminal.until(/░ \d+% {2}\d+\.\d s {2}Ctrl-C cancels$/);
  terminal.type(CTRL_C);
  await terminal.until(`${ENDLESS}\nCancelled.\ntsql>`);
  expect(await terminal.enter('SELECT 7e7;')).toContain('│ 70000000.0 │');
});

test('fits tables to the terminal as it is resized, and shows the ends of a huge result', async () => {
  const terminal = start(['sales 2024.csv']);
  expect(await terminal.enter('FROM sales_2024;')).toContain(
    ['│ day        │ customer │        amount │', '│ date       │ string   │ decimal(18,2) │'].join('\n'),
  );
  expect(terminal.text()).toContain('│ 2024-02-05 │ 日本商事 │        130.00 │');
  expect(terminal.cellOf('NULL').isDim()).toBeTruthy();
  expect(await terminal.enter('FROM range(3000000);')).toMatch(
    / 19 │\n│ +⋮ │\n│ 2999980 │.*2999999 │\n.*\n3,000,000 rows \(40 shown\)$/s,
  );
  const wide = "SELECT repeat('x', 300) AS a, stack(1, 1e0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);";
  const widthOf = (text) => /┌.*┐/.exec(text)[0].length;
  const narrow = await terminal.enter(wide);
  expect([widthOf(narrow), narrow]).toEqual([80, expect.stringMatching(/13 columns \(\d shown\)/)]);
  terminal.resize(160, 40);
  terminal.type(wide);
  await terminal.until(`tsql> ${wide}`);
  terminal.type(CTRL_U);
  const broad = await terminal.enter(wide);
  expect([widthOf(broad), broad.endsWith('1 row')]).toEqual([160, true]);
  await terminal.enter('.format vertical');
  expect(await terminal.enter('FROM sales_2024 LIMIT 1;')).toMatch(
    /── row 1 ─+\nday {6}│ 2024-01-05\ncustomer │ Ann\n/,
  );
});

test('charts, summarizes, describes, reads and exports', async () => {
  const cwd = shop();
  const terminal = start(['sales 2024.csv'], { cwd });
  writeFileSync(join(cwd, 'all.sql'), 'SELECT * FROM sales_2024 ORDER BY day');
  expect(await terminal.enter('.read all.sql')).toContain('4 rows');
  expect(await terminal.enter('.chart bar')).toMatch(
    /amount by day\n2024-01-05 █{5}\S? 12.5\n2024-02-05 █{55,}\S? 130\n/,
  );
  expect(await terminal.enter('.chart line')).toMatch(/\n +130 ┤ +[⠁-⣿]+\n.*\n7.25 ┤.*\n +2024-01-05 +2024-04-05$/s);
  await terminal.enter('.export out.csv');
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toContain("2024-04-05,'=cmd(),60.00\n");
  expect(await terminal.enter('.export out.csv')).toContain('exists already');
  await terminal.enter('FROM range(5000);');
  await terminal.enter('.export all.parquet');
  expect(await terminal.enter(".summarize 'all.parquet'")).toMatch(
    /│ id +│ bigint │ +0 │ 0 +│ 4999 +│ +5000 │ █{8} +│/,
  );
  expect(await terminal.enter('.schema')).toContain('sales_2024\n  day       date\n');
  expect(await terminal.enter('.tables')).toContain('│ sales_2024');
  const help = await terminal.enter('.help trunc');
  expect(help).toContain('trunc(date, unit)');
  expect(help).toContain("SELECT trunc('2024-08-15', 'month');");
});

test('under NO_COLOR nothing is coloured, even where CI is set', async () => {
  const terminal = start([], { env: { NO_COLOR: '1', CI: 'true' } });
  await terminal.enter('SELECT NULL, x;');
  expect(
    terminal
      .raw()
      .split('\x1b')
      .filter((code) => /^\[[\d;]*m/.test(code)),
  ).toEqual([]);
});

test('a script in a terminal shows progress, and its cells cannot drive the terminal', async () => {
  const terminal = start(['--format', 'csv', '-e', `SELECT concat(chr(27), 'c') AS a; ${ENDLESS}`]);
  await terminal.until(/^a\n\\u001bc\n[█░]+ \d+%/);
  terminal.type(CTRL_C);
  expect(await terminal.exited).toBe(1);
});
