import type { Table as ArrowTable } from 'apache-arrow';
import { toArrowTable } from '../../columnar/to-arrow.js';
import type { TimeZone } from '../../core/time-zone.js';
import { type FormatName, type FormatOptions, formatted } from '../../output/formats.js';
import type { Table } from '../../session/table.js';
import { checkedOptions } from '../options.js';
import { toRows } from './rows.js';
import { type Schema, schemaOf } from './schema.js';

export interface RowOptions {
  /** Loses nothing: BIGINT as `bigint`, DECIMAL as its digits, TIMESTAMP as text with microseconds, MAP as `Map`. */
  readonly exact?: boolean;
  /** Each row as an array, by position. */
  readonly arrays?: boolean;
}

/** @internal */
export const ROW_OPTIONS = ['exact', 'arrays'];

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

/** `header: true` asks for what happens anyway, wherever the columns' names are written. */
function formatOptionNames(name: FormatName, options?: FormatOptions & Readonly<{ header?: unknown }>): string[] {
  return options?.header === true && name !== 'spark-sql' ? ['formulaGuard', 'header'] : ['formulaGuard'];
}

export function createResult<Row>(table: Table, zone: TimeZone, warnings: readonly string[]): Result<Row> {
  return {
    schema: schemaOf(table.fields),
    warnings,
    rows(options?: RowOptions) {
      // A query's own options change nothing here, so one object may serve a DataFrame's `rows` too.
      const { exact = false, arrays = false } = checkedOptions(options, [...ROW_OPTIONS, 'signal', 'onProgress']);
      return toRows(table, exact, arrays) as Row[] & unknown[][];
    },
    format: (name = 'table', options?: FormatOptions) =>
      formatted(table, name, zone, checkedOptions(options, formatOptionNames(name, options)))
        .map((line) => `${line}\n`)
        .join(''),
    toArrow: () => toArrowTable(table),
  };
}
