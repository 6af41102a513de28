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
  // This runs for each pair of values. Numbers and strings order alike whatever their type, so they skip the switch.
  if (typeof left === 'number' && typeof right === 'number') return compareDoubles(left, right);
  if (typeof left === 'string') return compareStrings(left, right as string);
  switch (type.kind) {
    case 'array':
    case 'struct':
    case 'map':
    case 'interval':
      return compareParts(type, left as readonly Value[], right as readonly Value[]);
    case 'boolean':
    case 'bigint':
    case 'decimal':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
    case 'year_month':
    case 'date':
    case 'int':
    case 'smallint':
    case 'tinyint':
    case 'void':
      return left < right ? -1 : Number(left > right);
    case 'float':
    case 'double':
      return compareDoubles(left as number, right as number);
    // Statistics hold the bounds of a string as bytes.
    case 'string':
    case 'binary':
      return compareBinary(left as Uint8Array, right as Uint8Array);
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
