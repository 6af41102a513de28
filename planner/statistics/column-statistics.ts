import { layoutOf } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import type { Bounds } from '../../storage/formats/bounds.js';

/**
 * A column's statistics before any filter. `distinct` is an upper bound, unless `isCounted` says that the file recorded
 * it.
 */
export type ColumnStatistics = Readonly<{ distinct: number; isCounted?: boolean; min?: number; max?: number }>;

export function holdsIntegers(type: DataType): boolean {
  return layoutOf(type) === 'int32' || layoutOf(type) === 'exact';
}

/** Combines a column's bounds in each split into statistics for the whole table. */
export function mergeBounds(splits: readonly (Bounds | undefined)[], rows: number, type: DataType): ColumnStatistics {
  let [min, max, counted, isCounted] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 1, splits.length > 0];
  for (const { min: low, max: high, distinctCount = 0, nullCount, rowCount = 0 } of splits.map(
    (split) => split ?? {},
  )) {
    if (nullCount === rowCount) continue;
    min = Math.min(min, isNumber(low) ? Number(low) : Number.NaN);
    max = Math.max(max, isNumber(high) ? Number(high) : Number.NaN);
    counted = Math.max(counted, distinctCount);
    // If each split repeats its values many times, the splits most likely hold the same values.
    isCounted &&= distinctCount > 0 && (splits.length === 1 || 8 * distinctCount <= rowCount);
  }
  const isBounded = Number.isFinite(max - min);
  const span = isBounded && holdsIntegers(type) ? max - min + 1 : rows;
  return {
    distinct: isCounted ? counted : Math.max(1, Math.min(rows, span)),
    isCounted,
    ...(isBounded && { min, max }),
  };
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint';
}
