import { existsSync } from 'node:fs';
import {
  type Client,
  exportRows,
  invalidArgument,
  lookUpFunction,
  type QueryOptions,
  quoteName,
  runSql,
  type ScriptRunner,
  type ShownResult,
  sameName,
  signaturesOf,
  sqlError,
  suggestNames,
  summarize,
  type Table,
  typedPath,
  unquoteName,
} from '../api/frontend/index.js';
import { valuesOfRows } from '../output/cells.js';
import { chartOf, MAX_CHART_ROWS } from '../output/chart.js';
import { padded } from '../output/grids.js';
import { barLines, plotLines } from '../output/terminal-charts.js';
import { displayWidth, escapeControls } from '../output/terminal-text.js';
import { type Presenter, SHELL_FORMATS, type ShellOptions } from './presenter.js';

/** What a dot command works with. */
export type CommandScope = Readonly<{
  client: Client;
  presenter: Presenter;
  script: ScriptRunner;
  options: QueryOptions;
}>;

type Command = Readonly<{ usage: string; doc: string; run(argument: string, scope: CommandScope): unknown }>;

const KEYS =
  'A statement runs at its closing ;. Tab completes, Ctrl-R searches the history, Alt-Enter breaks a line, Ctrl-C cancels, and Ctrl-D leaves.';

function oneOf<T extends string>(word: string, choices: readonly T[]): T {
  const found = choices.find((choice) => sameName(choice, word));
  if (!found) throw invalidArgument(`Say one of ${choices.join(', ')}.`);
  return found;
}

function lastResult({ last }: Presenter): ShownResult {
  if (!last) throw invalidArgument('There is no result yet. Run a query first.');
  return last;
}

function tableOfSql(sql: string, { client, presenter, options }: CommandScope): Promise<Table> {
  return runSql(sql, client, presenter.warn, options);
}

function help(name: string, { presenter }: CommandScope): void {
  const { paint } = presenter;
  if (name === '') {
    const width = Math.max(...Object.values(COMMANDS).map(({ usage }) => usage.length));
    presenter.print([
      ...Object.values(COMMANDS).map(({ usage, doc }) => `${paint('blue', usage.padEnd(width))}  ${doc}`),
      '',
      ...KEYS.split(/(?<=history,) /),
    ]);
    return;
  }
  const declaration = lookUpFunction(name);
  presenter.print([
    ...signaturesOf(declaration, name.toLowerCase()).map((signature) => paint('cyan', signature)),
    declaration.doc,
    ...Object.entries(declaration.examples).flatMap(([sql, result]) => [
      `  SELECT ${sql};`,
      ...result.split('\n').map((line) => paint('dim', `  ${line}`)),
    ]),
  ]);
}

async function schema(name: string, scope: CommandScope): Promise<void> {
  const names =
    name === ''
      ? valuesOfRows(await tableOfSql('SHOW TABLES', scope), 0, MAX_CHART_ROWS).map((row) =>
          quoteName(row[1] as string),
        )
      : [name];
  for (const each of names) {
    const columns = valuesOfRows(
      await tableOfSql(`DESCRIBE QUERY SELECT * FROM ${each}`, scope),
      0,
      Number.POSITIVE_INFINITY,
    ).map((row) => row.map((cell) => escapeControls(String(cell))));
    const width = Math.max(...columns.map(([column]) => displayWidth(column)));
    const { paint } = scope.presenter;
    scope.presenter.print([
      paint('bold', escapeControls(unquoteName(each))),
      ...columns.map(([column, type]) => `  ${padded(column, width, false)}  ${paint('dim', type)}`),
    ]);
  }
}

async function exportLast(argument: string, { client, presenter, options }: CommandScope): Promise<void> {
  const [, force, name] = /^(--force\s+)?(.*)$/s.exec(argument) as RegExpExecArray;
  const path = typedPath(name);
  if (!force && existsSync(path))
    throw sqlError('PATH_ALREADY_EXISTS', `${path} exists already. To replace it, use .export --force.`);
  await exportRows(path, lastResult(presenter), client, presenter.warn, {
    ...options,
    formulaGuard: presenter.options.formulaGuard,
  });
  presenter.print([`Wrote ${escapeControls(path)}.`]);
}

async function summary(source: string, { client, presenter, options }: CommandScope): Promise<void> {
  const sql = /^(?:SELECT|WITH|FROM|VALUES)\b/i.test(source) ? source : `FROM ${source}`;
  presenter.printTable(await summarize(source === '' ? lastResult(presenter) : sql, client, options));
}

function chart(argument: string, { client, presenter }: CommandScope): void {
  const [kind, ...column] = argument.split(/\s+/);
  const { excerpt } = lastResult(presenter);
  if (!excerpt.isWhole) throw invalidArgument(`A chart takes at most ${MAX_CHART_ROWS} rows. Group them first.`);
  const found = chartOf(
    excerpt.fields,
    excerpt.first,
    client.backend.zone,
    column.length > 0 ? unquoteName(column.join(' ')) : undefined,
  );
  if (!found)
    throw invalidArgument(`The last result has no numbers${column.length > 0 ? ' in that column' : ''} to draw.`);
  const isLine = kind === '' ? found.shape === 'series' : oneOf(kind, ['bar', 'line']) === 'line';
  presenter.print((isLine ? plotLines : barLines)(found, presenter.canvas));
}

const COMMANDS: Readonly<Record<string, Command>> = {
  '.help': { usage: '.help [function]', doc: 'These commands, or what a function does', run: help },
  '.tables': {
    usage: '.tables',
    doc: 'The tables and views',
    run: async (_, scope) => scope.presenter.printTable(await tableOfSql('SHOW TABLES', scope)),
  },
  '.schema': { usage: '.schema [table]', doc: 'The columns of one table, or of all', run: schema },
  '.summarize': { usage: '.summarize [table|query]', doc: "Each column's NULLs, range and histogram", run: summary },
  '.chart': { usage: '.chart [bar|line] [column]', doc: 'Draws the last result', run: chart },
  '.export': { usage: '.export [--force] file', doc: 'Saves the last result, by the extension', run: exportLast },
  '.read': {
    usage: '.read file',
    doc: 'Runs a script',
    run: (path, { script }) => script.runFile(typedPath(path)),
  },
  '.format': {
    usage: '.format [name]',
    doc: 'table, vertical, csv, json and others',
    run(name, { presenter }) {
      if (name === '')
        presenter.print([`The format is ${presenter.options.format}. There are ${SHELL_FORMATS.join(', ')}.`]);
      else presenter.options.format = oneOf(name, SHELL_FORMATS) as ShellOptions['format'];
    },
  },
  '.timer': {
    usage: '.timer [on|off]',
    doc: 'Shows how long each statement takes',
    run(state, { presenter }) {
      presenter.options.isTimed = state === '' ? !presenter.options.isTimed : oneOf(state, ['on', 'off']) === 'on';
      presenter.print([`The timer is ${presenter.options.isTimed ? 'on' : 'off'}.`]);
    },
  },
  '.quit': { usage: '.quit', doc: 'Leaves', run: (_, { script }) => script.run('quit') },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

export async function runCommand(line: string, scope: CommandScope): Promise<void> {
  const [, written, argument] = /^(\.\w+)\s*(.*?)[\s;]*$/s.exec(line) as RegExpExecArray;
  const name = written.toLowerCase().replace('.exit', '.quit');
  if (!Object.hasOwn(COMMANDS, name))
    throw invalidArgument(
      `There is no command ${written}.${suggestNames(
        name,
        COMMAND_NAMES.map((each) => [each]),
        1,
      )}`,
    );
  await COMMANDS[name].run(argument, scope);
}
