/** Single SQL values in JavaScript: their representation, their order, and keys for sets of them. */

import { childTypes, type DataType } from './types.js';
import { compareBytes, compareStrings } from './utf8.js';

/**
 * One value outside a vector: a literal, or what a function's body sees. DATE is days; BIGINT, DECIMAL and the timestamps
 * are `Exact`; an array is its elements, a struct its fields in order, and a map its `[key, value]` entries.
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

/** Spark's order: NaN equals itself and is above everything else, and -0.0 equals 0.0. */
export function compareDoubles(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return left === right ? 0 : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

/** Spark's order for two values of one type, NULL first. */
export function compareValues(type: DataType, left: Value, right: Value): number {
  if (left === null || right === null) return Number(left !== null) - Number(right !== null);
  // This runs for each pair of values, so the commonest kinds are tested first.
  switch (type.kind) {
    case 'int':
    case 'bigint':
      return left < right ? -1 : Number(left > right);
    case 'string':
    case 'binary':
      // Statistics hold the bounds of a string as bytes.
      return typeof left === 'string'
        ? compareStrings(left, right as string)
        : compareBinary(left as Uint8Array, right as Uint8Array);
    case 'double':
    case 'float':
      return compareDoubles(left as number, right as number);
    case 'struct':
    case 'array':
    case 'map':
    case 'interval':
      return compareParts(type, left as readonly Value[], right as readonly Value[]);
    case 'decimal':
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'year_month':
    case 'day_time':
    case 'void':
      return left < right ? -1 : Number(left > right);
  }
}

function compareBinary(left: Uint8Array, right: Uint8Array): number {
  return compareBytes(left, 0, left.length, right, 0, right.length);
}

/** Lexicographic order. */
function compareParts(type: DataType, lefts: readonly Value[], rights: readonly Value[]): number {
  const parts = childTypes(type);
  for (let i = 0; i < Math.min(lefts.length, rights.length); i++) {
    const order = compareValues(parts[type.kind === 'array' || type.kind === 'map' ? 0 : i], lefts[i], rights[i]);
    if (order !== 0) return order;
  }
  return lefts.length - rights.length;
}

/** A key for a `Map` or `Set` that is the same for equal values of one type. */
export function identityOf(value: Value): unknown {
  return typeof value === 'object' && value !== null ? nestedIdentity(value) : value;
}

function nestedIdentity(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(nestedIdentity)}]`;
  return typeof value === 'string' ? JSON.stringify(value) : value instanceof Uint8Array ? `<${value}>` : String(value);
}
