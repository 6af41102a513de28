import { Command, InvalidArgumentError, Option } from 'commander';
import { type EngineOptions, withoutTokens } from '../api/frontend/index.js';
import { FORMATTERS, type FormatName } from '../output/formats.js';
import { escapeControls } from '../output/terminal-text.js';

/** Set by the build. */
declare const TSQL_VERSION: string;

type Pairs = readonly (readonly [string, string])[];

export interface Arguments {
  readonly paths: readonly string[];
  readonly file?: string;
  readonly execute?: string;
  readonly init?: readonly string[];
  readonly database?: string;
  readonly warehouse?: string;
  readonly format?: FormatName | 'html';
  readonly conf?: Pairs;
  readonly hiveconf?: Pairs;
  readonly hivevar?: Pairs;
  readonly define?: Pairs;
  readonly threads?: number;
  readonly memoryLimit?: string;
  readonly master?: string;
  readonly driverMemory?: string;
  readonly remote?: string;
  readonly silent?: boolean;
  readonly verbose?: boolean;
  readonly continueOnError?: boolean;
  readonly formulaGuard: boolean;
}

const EXAMPLES = `
Examples:
  tsql sales.csv orders.parquet                     a shell, with a view for each file
  tsql -f reports.sql --format html > report.html
  tsql sales.csv -e 'SELECT count(*) FROM sales'
  tsql -S --hivevar year=2012 -f yearly.sql         as spark-sql prints it
  tsql --remote sc://host:15002 -f reports.sql      on a Spark cluster
  tsql --format csv -d year=2012 < yearly.sql > 2012.csv`;

function addPair(text: string, pairs: Pairs = []): Pairs {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as key=value.');
  return [...pairs, [text.slice(0, at), text.slice(at + 1)]];
}

/** Refuses a repeated flag. Its second value would replace the first, whose statements would then not run. */
function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Give it only once. Scripts that come first go after -i.');
  return text;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Throws a `CommanderError` once it has printed the help, the version or what is wrong. */
export function parseArguments(argv: readonly string[]): Arguments {
  const command = new Command('tsql')
    .description('Runs Spark SQL without Spark. With neither -f nor -e, it opens a shell, or runs what is piped in.')
    .argument('[files...]', 'data files, each of which becomes a view')
    .addOption(new Option('-f, --file <file>', 'run a script file').argParser(once).conflicts('execute'))
    .option('-e, --execute <sql>', 'run these statements', once)
    .option('-i, --init <file>', 'run this script first; may be repeated', (file: string, files: string[] = []) => [
      ...files,
      file,
    ])
    .option('--database <name>', 'the database to use')
    .option('--warehouse <folder>', 'where tables are kept (default: spark-warehouse)')
    .addOption(
      new Option('--format <format>', 'how results are printed (default: table)').choices([
        ...Object.keys(FORMATTERS),
        'html',
      ]),
    )
    .option('--conf <key=value>', 'a Spark setting; may be repeated', addPair)
    .option('-d, --define <key=value>', `what \${key} stands for in the script; may be repeated`, addPair)
    .option('--hivevar <key=value>', 'the same as -d', addPair)
    .option('--hiveconf <key=value>', 'the same as --conf', addPair)
    .option('--threads <count>', 'how many threads to use (default: every core)', wholeNumber)
    .option('--memory-limit <size>', 'such as 4g (default: three quarters of the memory)')
    .option('--master <master>', 'local[N] is the same as --threads N')
    .option('--driver-memory <size>', 'the same as --memory-limit')
    .option('--remote <address>', 'run on a Spark Connect server, such as sc://host:15002')
    .option('-S, --silent', 'print only rows, as spark-sql does, with warnings and errors on standard error')
    .option('-v, --verbose', 'print each statement before its result')
    .option('--continue-on-error', 'go on after a statement has failed')
    .option('--no-formula-guard', "in CSV, do not put ' before text that a spreadsheet would run")
    .version(TSQL_VERSION)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run tsql --help for the flags.')
    .configureOutput({ outputError: (message, write) => write(withoutTokens(message)) })
    .exitOverride()
    .parse(argv, { from: 'user' });
  const script = command.args.find((path) => /\.sql$/i.test(path));
  if (script) command.error(`error: ${escapeControls(script)} looks like a script. Run it with -f.`);
  return { ...command.opts<Omit<Arguments, 'paths'>>(), paths: command.args };
}

export function engineOptionsOf(args: Arguments): EngineOptions {
  const {
    warehouse,
    threads,
    memoryLimit,
    remote,
    master,
    driverMemory,
    conf = [],
    hiveconf = [],
    hivevar = [],
    define = [],
  } = args;
  const launcher = Object.entries({ 'spark.master': master, 'spark.driver.memory': driverMemory }).flatMap(
    ([key, value]) => (value === undefined ? [] : [[key, value] as const]),
  );
  return {
    warehouse,
    threads,
    memoryLimit,
    remote,
    config: Object.fromEntries([...conf, ...launcher, ...hiveconf, ...hivevar, ...define]),
  };
}
