/** What all output formats share: a result's vectors as rows of cells, and the streaming `Formatter`. */

import { valueAt } from '../columnar/value-at.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import { isFloating } from '../core/types.js';
import type { Value } from '../core/values.js';
import type { Table } from '../session/table.js';
import { type ValueFormatter, valueFormatter } from '../text/value-text.js';

/** Each row's cells, converted by a function that is made once for each column and sees no NULL. */
export function* mapCells<T>(
  { fields, chunks }: Table,
  converterFor: (type: DataType) => (value: Value) => T,
  ifNull: T,
): Generator<T[]> {
  const converters = fields.map((field) => converterFor(field.type));
  for (const { rowCount, vectors } of chunks) {
    for (let row = 0; row < rowCount; row++) {
      yield fields.map(({ type }, column) => {
        const value = valueAt(type, vectors[column], row);
        return value === null ? ifNull : converters[column](value);
      });
    }
  }
}

/** Turns one result into lines as it streams in. `rows` is called for each part of it. */
export type Formatter = Readonly<{
  start?: readonly string[];
  rows(part: Table): Iterable<string>;
  end?(): Iterable<string>;
}>;

/** Rows `start` to `end` of a part, as values. */
export function valuesOfRows({ fields, chunks }: Table, start: number, end: number): Value[][] {
  const rows: Value[][] = [];
  let before = 0;
  for (const { rowCount, vectors } of chunks) {
    for (let row = Math.max(0, start - before); row < Math.min(rowCount, end - before); row++)
      rows.push(fields.map(({ type }, column) => valueAt(type, vectors[column], row)));
    before += rowCount;
  }
  return rows;
}

/** Formats as `show` does, but writes floating-point numbers from 10^-6 up to 10^15 without an exponent. */
export function readableFormatter(type: DataType, zone: TimeZone): ValueFormatter {
  const format = valueFormatter(type, zone, 'show');
  if (!isFloating(type)) return format;
  return (value) =>
    format(value).replace(/^.*E(?:[7-9]|1[0-4]|-[4-6])$/, (text) => String(Number(text)).replace(/^-?\d+$/, '$&.0'));
}
