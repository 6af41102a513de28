/**
 * Size limits for functions whose result can be far larger than their arguments, so that they fail with an error before
 * they exhaust the JavaScript heap.
 */

import { checkElementCount } from '../../core/limits.js';
import type { Value } from '../../core/values.js';

/** About as many characters take the memory of one element. */
const CHARACTERS_PER_ELEMENT = 32;

/** Estimates the memory of a value's contents, in array elements. A scalar of fixed size weighs 0. */
export function weightOf(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array)
    return Math.floor(value.length / CHARACTERS_PER_ELEMENT);
  return Array.isArray(value) ? value.reduce((sum: number, part) => sum + weightOf(part), value.length) : 0;
}

export function flattenWithinLimit(arrays: readonly (readonly Value[])[]): Value[] {
  checkElementCount(arrays.reduce((sum, array) => sum + array.length, 0));
  return arrays.flat();
}

/** As `map`, but stops when the results together are too large. */
export function mapWithinLimit<T>(items: readonly T[], change: (item: T, index: number) => Value): Value[] {
  let weight = 0;
  return items.map((item, index) => {
    const result = change(item, index);
    weight = checkElementCount(weight + weightOf(result));
    return result;
  });
}
