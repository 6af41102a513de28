import { Command, InvalidArgumentError, Option } from 'commander';
import { FORMATTERS, type FormatName } from '../engine/results/formats.js';

/** Set by the build. */
declare const TSQL_VERSION: string;

type Pairs = readonly (readonly [string, string])[];

export interface Arguments {
  readonly file?: string;
  readonly execute?: string;
  readonly warehouse?: string;
  readonly format?: FormatName;
  readonly conf?: Pairs;
  readonly define?: Pairs;
  readonly threads?: number;
  readonly memoryLimit?: string;
  readonly remote?: string;
  readonly silent?: boolean;
  readonly formulaGuard: boolean;
}

const EXAMPLES = `
Examples:
  tsql -f reports.sql
  tsql -e 'SELECT count(*) FROM parquet.\`orders.parquet\`'
  tsql --format csv -d year=2012 < yearly.sql > 2012.csv`;

function addPair(text: string, pairs: Pairs = []): Pairs {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as key=value.');
  return [...pairs, [text.slice(0, at), text.slice(at + 1)]];
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Throws a `CommanderError` once it has printed the help, the version or what is wrong. */
export function parseArguments(argv: readonly string[]): Arguments {
  return new Command('tsql')
    .description('Runs Spark SQL without Spark. With neither -f nor -e, it runs the script on standard input.')
    .addOption(new Option('-f, --file <file>', 'run a script file').conflicts('execute'))
    .option('-e, --execute <sql>', 'run these statements')
    .option('--warehouse <folder>', 'where tables are kept (default: spark-warehouse)')
    .addOption(
      new Option('--format <format>', 'how results are printed (default: table)').choices(Object.keys(FORMATTERS)),
    )
    .option('--conf <key=value>', 'a Spark setting; may be repeated', addPair)
    .option('-d, --define <key=value>', `what \${key} stands for in the script; may be repeated`, addPair)
    .option('--threads <count>', 'how many threads to use (default: every core)', wholeNumber)
    .option('--memory-limit <size>', 'such as 4g (default: three quarters of the memory)')
    .option('--remote <address>', 'run on a Spark cluster (not supported yet)')
    .option('-S, --silent', 'print only rows, as spark-sql does, with warnings and errors on standard error')
    .option('--no-formula-guard', "in CSV, do not put ' before text that a spreadsheet would run")
    .version(TSQL_VERSION)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run tsql --help for the flags.')
    .exitOverride()
    .parse(argv, { from: 'user' })
    .opts<Arguments>();
}
