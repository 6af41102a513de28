/** Converts between the statistics of Parquet's column chunks and `Bounds`, for reading and for writing. */

import type { SchemaElement, Statistics } from 'hyparquet';
import { vectorComparator } from '../../../columnar/row-order.js';
import { valueAt } from '../../../columnar/value-at.js';
import type { Vector } from '../../../columnar/vector.js';
import { isNullAt, layoutOf } from '../../../columnar/vector.js';
import { divideFloor, type Exact, multiply, toExact } from '../../../core/exact.js';
import type { DataType } from '../../../core/types.js';
import { BINARY, isFloating } from '../../../core/types.js';
import { compareValues, type Value } from '../../../core/values.js';
import type { Bounds } from '../bounds.js';
import type { StoredType, TimeUnit } from './schema.js';

/** Beyond this, a decimal that hyparquet divided by its scale cannot be multiplied back exactly. */
const MAX_RECOVERABLE = 2 ** 50;

export function toMicros(value: Exact, unit: TimeUnit | undefined): Exact {
  return unit === 'MILLIS' ? multiply(value, 1000) : unit === 'NANOS' ? divideFloor(value, 1000) : value;
}

/** A stored bound as a value of the column, or undefined if it cannot be trusted. Strings stay bytes: they may be cut short. */
function boundOf(
  raw: unknown,
  { type, physical, unit, convertedFrom }: StoredType,
  element: SchemaElement,
): Value | undefined {
  if (physical === 'INT96' || convertedFrom) return undefined;
  switch (type.kind) {
    case 'string':
      return raw instanceof Uint8Array ? raw : undefined;
    case 'decimal': {
      if (element.converted_type !== 'DECIMAL') return numericBound(raw, unit);
      const unscaled =
        typeof raw === 'number' && element.scale === type.scale ? Math.round(raw * 10 ** type.scale) + 0 : Number.NaN;
      return Math.abs(unscaled) < MAX_RECOVERABLE ? unscaled : undefined;
    }
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'float':
    case 'double':
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
      return numericBound(raw, unit);
    case 'binary':
    case 'void':
    case 'interval':
    case 'array':
    case 'map':
    case 'struct':
      return undefined;
  }
}

function numericBound(raw: unknown, unit: TimeUnit | undefined): Value | undefined {
  if (typeof raw === 'bigint') return toMicros(toExact(raw), unit);
  return (typeof raw === 'number' && !Number.isNaN(raw)) || typeof raw === 'boolean' ? raw : undefined;
}

export function chunkBounds(
  statistics: Statistics,
  rowCount: number,
  stored: StoredType,
  element: SchemaElement,
): Bounds {
  // The older `min` and `max` were compared as signed, which is right only for signed numbers.
  const trustsOlder = !stored.isUnsigned && !stored.physical.includes('BYTE_ARRAY');
  return {
    rowCount,
    nullCount: statistics.null_count === undefined ? undefined : Number(statistics.null_count),
    distinctCount: Number(statistics.distinct_count) || undefined,
    min: boundOf(statistics.min_value ?? (trustsOlder ? statistics.min : undefined), stored, element),
    max: boundOf(statistics.max_value ?? (trustsOlder ? statistics.max : undefined), stored, element),
  };
}

/** `distinct` is the vector's dictionary, if it has one, which is quicker to search. NaN counts as the highest value. */
export function boundsOfVector(vector: Vector, type: DataType, distinct = vector): Bounds {
  const compare = vectorComparator(distinct, distinct);
  let [nullCount, lowest, highest] = [0, -1, -1];
  if (vector.validity)
    for (let row = 0; row < vector.length; row++) nullCount += Number(isNullAt(vector.validity, row));
  for (let row = 0; row < distinct.length; row++) {
    if (isNullAt(distinct.validity, row)) continue;
    if (lowest < 0) lowest = highest = row;
    else if (compare(row, highest) > 0) highest = row;
    else if (compare(row, lowest) < 0) lowest = row;
  }
  const [min, max] = [lowest, highest].map((row) =>
    row < 0 ? undefined : valueAt(type.kind === 'string' ? BINARY : type, distinct, row),
  );
  return { rowCount: vector.length, nullCount, min, max };
}

export function mergedBounds(left: Bounds | undefined, right: Bounds, type: DataType): Bounds {
  const sorted = [left?.min, left?.max, right.min, right.max]
    .filter((bound) => bound !== undefined)
    .sort((first, second) => compareValues(type, first, second));
  const sum = (count: 'rowCount' | 'nullCount'): number => (left?.[count] ?? 0) + (right[count] ?? 0);
  return { rowCount: sum('rowCount'), nullCount: sum('nullCount'), min: sorted[0], max: sorted.at(-1) };
}

const MAX_BOUND_BYTES = 4096;

export function statisticsOf({ nullCount = 0, min, max }: Bounds, type: DataType): Statistics {
  const isLong = [min, max].some((bound) => bound instanceof Uint8Array && bound.length > MAX_BOUND_BYTES);
  // Readers disagree about where NaN belongs, so a chunk that has one gets no bounds.
  if (min === undefined || isLong || Number.isNaN(max)) return { null_count: BigInt(nullCount) };
  const stored = (value: Value | undefined, zero: number): Statistics['min_value'] => {
    if (layoutOf(type) === 'exact') return BigInt(value as Exact);
    return isFloating(type) && value === 0 ? zero : (value as number | boolean | Uint8Array);
  };
  return { null_count: BigInt(nullCount), min_value: stored(min, -0), max_value: stored(max, 0) };
}
