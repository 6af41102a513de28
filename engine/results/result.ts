import type { Table as ArrowTable } from 'apache-arrow';
import type { TimeZone } from '../../core/time-zone.js';
import { invalidArgument } from '../options.js';
import type { Table } from '../statement-context.js';
import { toArrowTable } from './arrow.js';
import { FORMATTERS, type FormatName, type FormatOptions } from './formats.js';
import { toRows } from './rows.js';
import { type Schema, schemaOf } from './schema.js';

export interface RowOptions {
  /** Loses nothing: BIGINT as `bigint`, DECIMAL as its digits, TIMESTAMP as text with microseconds, MAP as `Map`. */
  readonly exact?: boolean;
  /** Each row as an array, by position. */
  readonly arrays?: boolean;
}

/** A statement's rows. One that gives none, such as CREATE, has no columns either. */
export interface Result<Row = Record<string, unknown>> {
  readonly schema: Schema;
  /** What went wrong without stopping the statement, such as values that were read as NULL. */
  readonly warnings: readonly string[];
  rows(options: RowOptions & { arrays: true }): unknown[][];
  rows(options?: RowOptions & { arrays?: false }): Row[];
  rows(options: RowOptions): Row[] | unknown[][];
  /** The rows as text, every line ending in a line feed. */
  format(name?: FormatName, options?: FormatOptions): string;
  toArrow(): Promise<ArrowTable>;
}

type LineSource = (name: FormatName, options: FormatOptions) => Iterable<string>;

const lineSources = new WeakMap<object, LineSource>();

/** The lines of `result.format`, one by one, for output too large for a string. */
export function linesOf(result: Result<unknown>, name: FormatName, options: FormatOptions): Iterable<string> {
  return lineSources.get(result)?.(name, options) ?? [];
}

export function createResult<Row>(table: Table, zone: TimeZone, warnings: readonly string[]): Result<Row> {
  const lines: LineSource = (name, options) => {
    if (!Object.hasOwn(FORMATTERS, name))
      throw invalidArgument(`There is no format ${name}. Use ${Object.keys(FORMATTERS).join(', ')}.`);
    return table.fields.length === 0 ? [] : FORMATTERS[name](table, zone, options);
  };
  const result: Result<Row> = {
    schema: schemaOf(table.fields),
    warnings,
    rows: ({ exact = false, arrays = false }: RowOptions = {}) => toRows(table, exact, arrays) as Row[] & unknown[][],
    format: (name = 'table', options = {}) => Array.from(lines(name, options), (line) => `${line}\n`).join(''),
    toArrow: () => toArrowTable(table),
  };
  lineSources.set(result, lines);
  return result;
}
