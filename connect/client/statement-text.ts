/**
 * What the client must know about SQL text that Spark runs: whether it only reads, which views it changes, and whether it
 * uses a local-only feature. The text may have syntax that tsql cannot parse, so these go mostly by its tokens.
 */

import { type Span, TsqlError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type { StringParameters } from '../../parser/identifier-clause.js';
import { endOf, tokenize, wordOf } from '../../parser/lexer.js';
import { unquoteName } from '../../parser/literals.js';
import { parseStatement } from '../../parser/parse.js';
import type { Statement } from '../../parser/statements.js';
import { Token } from '../../parser/tokens.js';
import type { Table } from '../../session/table.js';
import { localOnly } from './errors.js';

const QUERY_STARTS = ['SELECT', 'WITH', 'FROM', 'VALUES', 'TABLE', '('];
/** Each may follow a WITH clause, and INSERT a FROM clause too. */
const WRITING_WORDS = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'];
const REPORT_STARTS = ['SHOW', 'DESCRIBE', 'DESC', 'EXPLAIN'];

/** Undefined if tsql cannot parse the text. */
export function statementIn(text: Span, parameters?: StringParameters): Statement | undefined {
  try {
    return parseStatement(text, parameters);
  } catch {
    return undefined;
  }
}

export function wordsIn(text: Span): string[] {
  return tokenize(text).map(wordOf);
}

/** Whether the text only reads. In doubt it gives false, so that a write is never sent twice. */
export function isQueryText(text: Span): boolean {
  const words = wordsIn(text);
  return (
    QUERY_STARTS.includes(words[0]) &&
    (!words.some((word) => WRITING_WORDS.includes(word)) || statementIn(text)?.kind === 'Query')
  );
}

/** Whether it is a statement such as SHOW, which gives rows and changes nothing, and is not a query. */
export function isReportText(text: Span): boolean {
  return REPORT_STARTS.includes(wordsIn(text)[0]);
}

/** Every name in the text, in lower case, whatever it names. */
export function namesInText(text: Span): string[] {
  return tokenize(text).map(({ image }) => unquoteName(image).toLowerCase());
}

/** The temporary views that the text creates, and the names that it drops or alters, which may be temporary views. */
export function viewChangesIn(text: Span): Readonly<{ name: string; isCreated: boolean }>[] {
  const tokens = tokenize(text);
  return tokens.flatMap((token, index) => {
    const before = wordOf(tokens[index - 1]);
    const isCreated = before === 'TEMP' || before === 'TEMPORARY';
    const isChanged = before === 'DROP' || before === 'ALTER';
    if (!(wordOf(token) === 'VIEW' ? isCreated || isChanged : wordOf(token) === 'TABLE' && isChanged)) return [];
    const name = tokens.slice(index + 1, index + 5).find((each) => !['IF', 'NOT', 'EXISTS'].includes(wordOf(each)));
    return name ? [{ name: unquoteName(name.image).toLowerCase(), isCreated }] : [];
  });
}

export function formatDetectionError(span?: Span): TsqlError {
  return localOnly(
    "Detecting a file's format",
    'Name the format, as in csv.`path` or read.csv(path), with a path that the cluster can read.',
    span,
  );
}

export function singleFileError(span?: Span): TsqlError {
  return localOnly('The option singleFile', 'Spark always writes a folder.', span);
}

/** Refuses the option `singleFile`, which Spark would silently ignore. */
export function checkOptionsIn(text: Span): void {
  const words = wordsIn(text).map((word) => word.replace(/^['"`]|['"`]$/g, ''));
  const at = words.indexOf('SINGLEFILE', words.indexOf('OPTIONS'));
  if (words.includes('OPTIONS') && at >= 0 && words.slice(at + 1, at + 3).includes('TRUE')) throw singleFileError(text);
}

/** To Spark, `FROM 'sales.csv'` is just a syntax error. This replaces that by an error that names the feature. */
export function explainLocalSyntax(error: unknown, text: Span): unknown {
  if (!(error instanceof TsqlError && error.condition === 'PARSE_SYNTAX_ERROR' && statementIn(text))) return error;
  const tokens = tokenize(text);
  const path = tokens.find(
    ({ tokenType }, index) => tokenType === Token.String && ['FROM', 'JOIN'].includes(wordOf(tokens[index - 1])),
  );
  return path ? formatDetectionError({ ...text, start: path.startOffset, end: endOf(path) }) : error;
}

/** The spark-sql command prints the results of SHOW TABLES, SHOW VIEWS and DESCRIBE in layouts of their own. */
export function sparkSqlLayoutOf(text: Span, fields: readonly Field[]): Table['sparkSqlLayout'] {
  const columns = fields.map(({ name }) => name).join();
  if (!isReportText(text)) return undefined;
  if (/^namespace,(?:table|view)Name,isTemporary$/.test(columns)) return 'names';
  return columns === 'col_name,data_type,comment' ? 'padded' : undefined;
}
