/** The one class of error that leaves the engine, and how an error gets its position in the SQL text. */

import { type Condition, sqlStateOf } from './conditions.js';

/** SQL text, with the name of the file that it came from, and whether its double quotes enclose names and not strings. */
export type Source = Readonly<{ text: string; file?: string; doubleQuotedIdentifiers?: boolean }>;

/** A range of a source, in UTF-16 units; `end` is exclusive. */
export type Span = Readonly<{ source: Source; start: number; end: number }>;

/** Where in the SQL text an error lies. */
export interface Position {
  /** The line's number, from 1. */
  readonly line: number;
  /** Where the fault starts in its line, in UTF-16 units from 1. */
  readonly column: number;
  /** How many UTF-16 units of `lineText`, from `column` on, are at fault. */
  readonly length: number;
  /** The whole line, without its line break. */
  readonly lineText: string;
  /** The script's path, if the SQL came from a file. */
  readonly file?: string;
}

/** Every failure of the engine. `condition` and `sqlState` are the ones that Spark gives. */
export class TsqlError extends Error {
  /** Always `'TsqlError'`. */
  override readonly name = 'TsqlError';
  /**
   * Spark's name for the error, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`. `NOT_IMPLEMENTED` is a feature that tsql
   * lacks, and `INTERNAL_ERROR` is a bug in tsql.
   */
  readonly condition: string;
  /** The five-character SQLSTATE, such as `42703`. */
  readonly sqlState: string;
  /** Where in the SQL text the error lies, if that is known. */
  readonly position?: Position;

  constructor(
    condition: string,
    message: string,
    options: { position?: Position; cause?: unknown; sqlState?: string } = {},
  ) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.condition = condition;
    this.sqlState = options.sqlState ?? sqlStateOf(condition);
    this.position = options.position;
  }
}

export function textOf(span: Span | undefined): string {
  return span ? span.source.text.slice(span.start, span.end) : '';
}

function positionOf({ source, start, end }: Span): Position {
  const linesBefore = source.text.slice(0, start).split(/\r\n|\r|\n/);
  const prefix = linesBefore[linesBefore.length - 1];
  const rest = source.text.slice(start).split(/[\r\n]/, 1)[0];
  return {
    line: linesBefore.length,
    column: prefix.length + 1,
    length: Math.max(1, Math.min(end - start, rest.length)),
    lineText: prefix + rest,
    ...(source.file === undefined ? {} : { file: source.file }),
  };
}

export function sqlError(condition: Condition, message: string, span?: Span, cause?: unknown): TsqlError {
  const text = `[${condition}] ${message} SQLSTATE: ${sqlStateOf(condition)}`;
  return new TsqlError(condition, text, { position: span && positionOf(span), cause });
}

/** For what Spark has and tsql lacks. */
export function notImplemented(feature: string, span?: Span): TsqlError {
  return sqlError('NOT_IMPLEMENTED', `tsql does not support ${feature}.`, span);
}

/** For states that no input should reach. */
export function internalError(message: string, cause?: unknown): TsqlError {
  return sqlError('INTERNAL_ERROR', `${message} This is a bug in tsql.`, undefined, cause);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** JavaScript's own limits, recognized by their messages. A statement within all of limits.ts can still reach one. */
const RUNTIME_LIMITS: readonly (readonly [RegExp, Condition, string])[] = [
  [/^Maximum call stack/, 'FAILED_TO_PARSE_TOO_COMPLEX', 'The statement is nested too deeply.'],
  [
    /^Invalid string length|^Cannot create a string longer/,
    'LIMIT_EXCEEDED.STRING_LENGTH',
    'A string is longer than JavaScript allows.',
  ],
  [
    /^(?:Set|Map) maximum size/,
    'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION',
    'A collection has more distinct values than JavaScript allows.',
  ],
  [/^Array buffer allocation failed/, 'UNABLE_TO_ACQUIRE_MEMORY', 'The query needs more memory than the machine has.'],
];

/** Wraps whatever was thrown. Anything but a `TsqlError` or a limit of JavaScript is a bug. */
export function toTsqlError(error: unknown): TsqlError {
  if (error instanceof TsqlError) return error;
  const [, condition, message = ''] = RUNTIME_LIMITS.find(([start]) => start.test(messageOf(error))) ?? [];
  return condition ? sqlError(condition, message, undefined, error) : internalError(`${messageOf(error)}.`, error);
}

/** Gives an error the position of `span`, unless it has a position already. */
export function locate(error: unknown, span: Span | undefined): unknown {
  if (!(error instanceof TsqlError) || error.position || !span) return error;
  const { condition, message, cause, sqlState } = error;
  return new TsqlError(condition, message, { position: positionOf(span), cause, sqlState });
}

/** Runs `action`, and gives an error that it throws the position of `span`. */
export function withSpan<T>(span: Span | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw locate(error, span);
  }
}

export function invalidArgument(message: string): Error {
  return sqlError('INVALID_PARAMETER_VALUE', message);
}

/** Reports something that does not stop the statement. */
export type Warn = (message: string) => void;
