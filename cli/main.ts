import { CommanderError } from 'commander';
import {
  Client,
  invalidArgument,
  quoteName,
  ScriptRunner,
  TsqlError,
  toTsqlError,
  viewsOfFiles,
} from '../api/frontend/index.js';
import { errorReport } from '../output/error-report.js';
import type { FormatName } from '../output/formats.js';
import type { MountScreen } from '../repl/screen.js';
import { Shell } from '../repl/shell.js';
import { type Arguments, engineOptionsOf, parseArguments } from './arguments.js';
import { ScriptOutput } from './script-output.js';

const [SUCCESS, STATEMENT_FAILED, USAGE] = [0, 1, 2];

/** Given by the launcher, because cached code cannot import. */
declare const importScreen: () => Promise<{ mountScreen: MountScreen }>;

/** What comes before the script or the first prompt. */
async function prepare(script: ScriptRunner, { database, paths, init = [] }: Arguments): Promise<void> {
  if (database !== undefined) await script.runQuietly(`USE ${quoteName(database)}`);
  for (const { sql } of viewsOfFiles(paths)) await script.runQuietly(sql);
  for (const file of init) await script.runFile(file);
}

async function runScript(client: Client, args: Arguments): Promise<number> {
  // The first Ctrl-C cancels the statement, so that it can remove what it has half written. A second one ends the process.
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort());
  const output = new ScriptOutput(args, client);
  const script = new ScriptRunner(client, output, {
    signal: interruption.signal,
    onProgress: output.onProgress,
    continues: args.continueOnError,
  });
  await output.open();
  try {
    await prepare(script, args);
    await (args.execute === undefined ? script.runFile(args.file) : script.run(args.execute));
  } finally {
    await output.close();
  }
  return script.hasFailed ? STATEMENT_FAILED : SUCCESS;
}

async function main(argv: readonly string[]): Promise<number> {
  let client: Client | undefined;
  try {
    const args = parseArguments(argv);
    const isInteractive = args.file === undefined && args.execute === undefined && process.stdin.isTTY;
    if (isInteractive && (!process.stdout.isTTY || args.format === 'html'))
      throw invalidArgument('The shell needs a terminal for its output. Give a script with -f or -e.');
    client = new Client(engineOptionsOf(args), !isInteractive);
    if (!isInteractive) return await runScript(client, args);
    const format = args.format as FormatName | undefined;
    const shell = new Shell(client, (await importScreen()).mountScreen, {
      format: format ?? (args.silent ? 'spark-sql' : 'table'),
      formulaGuard: args.formulaGuard,
    });
    await shell.run(
      (script) => prepare(script, args),
      viewsOfFiles(args.paths).map(({ name }) => name),
    );
    return SUCCESS;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? SUCCESS : USAGE;
    console.error(errorReport(toTsqlError(error)));
    return client || !(error instanceof TsqlError) ? STATEMENT_FAILED : USAGE;
  } finally {
    await client?.close();
  }
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`Error: cannot write the results: ${error.message}`);
  process.exitCode = STATEMENT_FAILED;
});
void main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode ||= exitCode;
});
