import { childTypes, type DataType, isFloating } from './types.js';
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
  if (isFloating(type)) return compareDoubles(left as number, right as number);
  if (typeof left === 'string') return compareStrings(left, right as string);
  if (left instanceof Uint8Array && right instanceof Uint8Array)
    return compareBytes(left, 0, left.length, right, 0, right.length);
  if (typeof left !== 'object') return left < right ? -1 : Number(left > right);
  const lefts = left as readonly Value[];
  const rights = right as readonly Value[];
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
