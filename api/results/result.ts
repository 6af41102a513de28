import type { Table as ArrowTable } from 'apache-arrow';
import { toArrowTable } from '../../columnar/to-arrow.js';
import type { TimeZone } from '../../core/time-zone.js';
import { type FormatName, type FormatOptions, formatTable } from '../../output/formats.js';
import type { Table } from '../../session/table.js';
import { checkedOptions } from '../options.js';
import { toRows } from './rows.js';
import { type Schema, schemaOf } from './schema.js';

/** How `rows()` converts a result to JavaScript values. */
export interface RowOptions {
  /**
   * Converts without loss: BIGINT to `bigint`, DECIMAL to its digits, TIMESTAMP to text with microseconds, MAP to
   * `Map`.
   */
  readonly exact?: boolean;
  /** Gives each row as an array of values, and not as an object. */
  readonly arrays?: boolean;
}

/** @internal */
export const ROW_OPTIONS = ['exact', 'arrays'];

/** The rows of a statement. A statement that gives no rows, such as CREATE, has no columns either. */
export interface Result<Row = Record<string, unknown>> {
  /** The names and types of the columns. */
  readonly schema: Schema;
  /** What went wrong without stopping the statement, such as values that were read as NULL. */
  readonly warnings: readonly string[];
  /** The rows as arrays of values, in the order of the columns. */
  rows(options: RowOptions & { arrays: true }): unknown[][];
  /** The rows as objects with a key for each column. It fails if two columns have the same name. */
  rows(options?: RowOptions & { arrays?: false }): Row[];
  /** The rows as objects, or as arrays if `options.arrays` is true. */
  rows(options: RowOptions): Row[] | unknown[][];
  /** The rows as text in the format `name`, by default a table. Every line ends in a line feed. */
  format(name?: FormatName, options?: FormatOptions): string;
  /** The rows as an `apache-arrow` Table. That package is loaded at the first call. */
  toArrow(): Promise<ArrowTable>;
}

/** The options that a format accepts. `header: true` is allowed for those that write the columns' names anyway. */
function formatOptionNames(name: FormatName, options?: FormatOptions & Readonly<{ header?: unknown }>): string[] {
  return options?.header === true && name !== 'spark-sql' ? ['formulaGuard', 'header'] : ['formulaGuard'];
}

export function createResult<Row>(table: Table, zone: TimeZone, warnings: readonly string[]): Result<Row> {
  return {
    schema: schemaOf(table.fields),
    warnings,
    rows(options?: RowOptions) {
      // `signal` and `onProgress` are ignored, so that one options object serves both this and a DataFrame's `rows`.
      const { exact = false, arrays = false } = checkedOptions(options, [...ROW_OPTIONS, 'signal', 'onProgress']);
      return toRows(table, exact, arrays) as Row[] & unknown[][];
    },
    format: (name = 'table', options?: FormatOptions) =>
      formatTable(table, name, zone, checkedOptions(options, formatOptionNames(name, options)))
        .map((line) => `${line}\n`)
        .join(''),
    toArrow: () => toArrowTable(table),
  };
}
