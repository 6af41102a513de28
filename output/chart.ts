/** Decides whether a small result can be drawn, and from which columns. svg.ts and terminal-charts.ts draw it. */

import { decimalToDouble } from '../core/decimal.js';
import type { Exact } from '../core/exact.js';
import { sameName } from '../core/names.js';
import type { TimeZone } from '../core/time-zone.js';
import { type DataType, type Field, isDatetime, isIntegral, isNumeric } from '../core/types.js';
import { compareValues, type Value } from '../core/values.js';
import { valueFormatter } from '../text/value-text.js';
import { escapeControls } from './terminal-text.js';

export const MAX_CHART_ROWS = 1000;
const MAX_LABEL_COLUMNS = 3;

/** A `series` is ordered by time, and a `ranking` by descending value. Other rows have no `shape`. A missing value is NaN. */
export type Chart = Readonly<{
  labelName: string;
  valueName: string;
  labels: readonly string[];
  values: readonly number[];
  shape?: 'series' | 'ranking';
}>;

function numberOf(type: DataType, value: Value): number {
  const number =
    value === null ? Number.NaN : type.kind === 'decimal' ? decimalToDouble(value as Exact, type.scale) : Number(value);
  return Number.isFinite(number) ? number : Number.NaN;
}

/**
 * The labels come from the fewest leading columns that tell the rows apart. The values come from a numeric column by
 * which the rows are in descending order, or else from the first numeric column after the labels.
 */
export function chartOf(
  fields: readonly Field[],
  rows: readonly (readonly Value[])[],
  zone: TimeZone,
  valueName?: string,
): Chart | undefined {
  const numeric = [...fields.keys()].filter(
    (column) => isNumeric(fields[column].type) && (valueName === undefined || sameName(fields[column].name, valueName)),
  );
  const last = numeric.at(-1);
  if (last === undefined || rows.length === 0) return undefined;
  const texts = fields.map(({ type }) => valueFormatter(type, zone, 'show'));
  const labelsOf = (count: number): string[] =>
    rows.map((row, index) =>
      count === 0
        ? String(index + 1)
        : row
            .slice(0, count)
            .map((value, column) => (value === null ? 'NULL' : escapeControls(texts[column](value))))
            .join(' '),
    );
  const counts = Array.from({ length: Math.min(last, MAX_LABEL_COLUMNS) }, (_, index) => index + 1);
  const distinct = counts.find((count) => new Set(labelsOf(count)).size === rows.length);
  const keys = fields.slice(0, distinct ?? Math.min(1, last));
  const candidates = numeric
    .filter((column) => column >= keys.length)
    .map((column) => ({ column, values: rows.map((row) => numberOf(fields[column].type, row[column])) }));
  const ranked = candidates.find(
    ({ values }) =>
      values[0] > values[values.length - 1] && values.every((value, row) => row === 0 || value <= values[row - 1]),
  );
  const isAlongTime = ({ type }: Field, column: number): boolean =>
    isDatetime(type) ||
    isIntegral(type) ||
    (type.kind === 'string' && rows.every((row) => /^\d{4}\D/.test(String(row[column]))));
  const keyType = { kind: 'struct', fields: keys } as const;
  const isSeries =
    distinct !== undefined &&
    rows.length > 2 &&
    keys.every(isAlongTime) &&
    rows.every(
      (row, index) =>
        index === 0 || compareValues(keyType, rows[index - 1].slice(0, keys.length), row.slice(0, keys.length)) < 0,
    );
  const { column, values } = (isSeries ? undefined : ranked) ?? candidates[0];
  if (values.every(Number.isNaN)) return undefined;
  return {
    labelName: escapeControls(keys.map(({ name }) => name).join(', ') || 'row'),
    valueName: escapeControls(fields[column].name),
    labels: labelsOf(keys.length),
    values,
    shape: isSeries ? 'series' : ranked && distinct !== undefined ? 'ranking' : undefined,
  };
}

/** With `fromZero`, as bars need, the range includes 0. */
export function rangeOfValues(values: readonly number[], fromZero: boolean): [number, number] {
  const known = [...values.filter((value) => !Number.isNaN(value)), ...(fromZero ? [0] : [])];
  const [low, high] = [Math.min(...known), Math.max(...known)];
  return low < high ? [low, high] : [low, low + Math.max(1, Math.abs(low))];
}

/** Such as 1.23M, or with more digits where the values of an axis lie close together. */
export function shortNumber(value: number, digits = 3): string {
  return Number.isNaN(value)
    ? 'NULL'
    : value.toLocaleString('en-US', {
        notation: Math.abs(value) < 1e15 ? 'compact' : 'scientific',
        maximumSignificantDigits: Math.min(17, digits),
      });
}

/** How many significant digits tell apart the labels of an axis over this range. */
export function digitsBetween(low: number, high: number): number {
  return 3 + Math.max(0, Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))));
}
