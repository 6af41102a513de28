/** Data skipping: decides from a column's minimum, maximum and count of NULLs that a file or row group cannot match. */

import type { DataType } from '../../core/types.js';
import { BINARY, isFloating } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { compareValues } from '../../core/values.js';

/** A test of one of the table's fields. A scan uses it only to skip data, so it may still return rows that fail it. */
export type Predicate = Readonly<{ field: number }> &
  (
    | Readonly<{ test: '=' | '<' | '<=' | '>' | '>='; value: Value }>
    | Readonly<{ test: 'in'; values: readonly Value[] }>
    | Readonly<{ test: 'isnull' | 'isnotnull' }>
  );

/** What is known of a column in some rows. A string's `min` and `max` are bytes, and need not be values that occur. */
export type Bounds = Readonly<{
  rowCount?: number;
  nullCount?: number;
  distinctCount?: number;
  min?: Value;
  max?: Value;
}>;

export function boundsOfValue(value: Value): Bounds {
  const bound = typeof value === 'string' ? encodeUtf8(value) : (value ?? undefined);
  return { rowCount: 1, nullCount: Number(value === null), min: bound, max: bound };
}

/** Whether the bounds prove that no row passes. */
export function rulesOut(predicate: Predicate, { rowCount, nullCount, min, max }: Bounds, type: DataType): boolean {
  if (predicate.test === 'isnull') return nullCount === 0;
  if (nullCount !== undefined && nullCount === rowCount) return true;
  if (min === undefined || max === undefined) return false;
  const compare = (bound: Value, value: Value): number =>
    typeof value === 'string' ? compareValues(BINARY, bound, encodeUtf8(value)) : compareValues(type, bound, value);
  // Statistics leave out NaN, which in Spark is above every number.
  const mayHoldNaN = isFloating(type);
  const isOutside = (value: Value): boolean =>
    !Number.isNaN(value) && (compare(min, value) > 0 || compare(max, value) < 0);
  switch (predicate.test) {
    case '=':
      return isOutside(predicate.value);
    case 'in':
      return predicate.values.every(isOutside);
    case '<':
      return compare(min, predicate.value) >= 0;
    case '<=':
      return compare(min, predicate.value) > 0;
    case '>':
      return !mayHoldNaN && compare(max, predicate.value) <= 0;
    case '>=':
      return !mayHoldNaN && compare(max, predicate.value) < 0;
    default:
      return false;
  }
}
