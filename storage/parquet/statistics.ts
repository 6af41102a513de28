import type { SchemaElement, Statistics } from 'hyparquet';
import { divideFloor, type Exact, multiply, toExact } from '../../core/exact.js';
import { BINARY, isFloating } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import { compareValues, type Value } from '../../core/values.js';
import type { Predicate } from '../format.js';
import type { StoredType, TimeUnit } from './schema.js';

/** Beyond this, a decimal that hyparquet divided by its scale cannot be multiplied back exactly. */
const MAX_RECOVERABLE = 2 ** 50;

export function toMicros(value: Exact, unit: TimeUnit | undefined): Exact {
  return unit === 'MILLIS' ? multiply(value, 1000) : unit === 'NANOS' ? divideFloor(value, 1000) : value;
}

/** A stored bound as a value of the column, or undefined if it cannot be trusted. Strings stay bytes: they may be cut short. */
function boundOf(raw: unknown, { type, physical, unit }: StoredType, element: SchemaElement): Value | undefined {
  if (physical === 'INT96') return undefined;
  if (type.kind === 'string') return raw instanceof Uint8Array ? raw : undefined;
  if (type.kind === 'decimal' && element.converted_type === 'DECIMAL') {
    const unscaled =
      typeof raw === 'number' && element.scale === type.scale ? Math.round(raw * 10 ** type.scale) + 0 : Number.NaN;
    return Math.abs(unscaled) < MAX_RECOVERABLE ? unscaled : undefined;
  }
  if (typeof raw === 'bigint') return toMicros(toExact(raw), unit);
  return (typeof raw === 'number' && !Number.isNaN(raw)) || typeof raw === 'boolean' ? raw : undefined;
}

/** Whether a column chunk's statistics prove that none of its rows passes. */
export function rulesOut(
  predicate: Predicate,
  statistics: Statistics,
  rowCount: number,
  stored: StoredType,
  element: SchemaElement,
): boolean {
  const nullCount = statistics.null_count === undefined ? undefined : Number(statistics.null_count);
  if (predicate.test === 'isnull') return nullCount === 0;
  if (nullCount === rowCount) return true;
  // The older `min` and `max` were compared as signed, which is right only for signed numbers.
  const trustsOlder = !stored.isUnsigned && !stored.physical.includes('BYTE_ARRAY');
  const min = boundOf(statistics.min_value ?? (trustsOlder ? statistics.min : undefined), stored, element);
  const max = boundOf(statistics.max_value ?? (trustsOlder ? statistics.max : undefined), stored, element);
  if (min === undefined || max === undefined) return false;
  const compare = (bound: Value, value: Value): number =>
    typeof value === 'string'
      ? compareValues(BINARY, bound, encodeUtf8(value))
      : compareValues(stored.type, bound, value);
  // Statistics leave out NaN, which in Spark is above every number.
  const mayHoldNaN = isFloating(stored.type);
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
