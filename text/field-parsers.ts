/**
 * Fast paths that parse the commonest forms of a CSV field straight from its bytes. Each gives NaN for any other
 * form, which is then left to the general parser in csv-values.ts.
 */

import { checkedDays } from '../core/calendar.js';

const ZERO = 48;
const MINUS = 45;
const POINT = 46;
/** Up to this many digits are exact in a double. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

function digits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

export function quickInteger(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first === end || end - first > EXACT_DIGITS) return Number.NaN;
  return first === start ? digits(bytes, first, end) : 0 - digits(bytes, first, end);
}

/** Reads `-12.5`. With a `scale` it gives the unscaled digits of a decimal, and with -1 the nearest double. */
export function quickFraction(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === POINT - ZERO && point === end) point = at;
    else return Number.NaN;
  }
  const decimals = point === end ? 0 : end - point - 1;
  const count = point - first + decimals;
  if (count === 0 || count > EXACT_DIGITS) return Number.NaN;
  if (scale < 0) return (first === start ? value : -value) / POWERS_OF_TEN[decimals];
  if (decimals > scale || count + scale - decimals > EXACT_DIGITS) return Number.NaN;
  return (first === start ? value : 0 - value) * POWERS_OF_TEN[scale - decimals];
}

/** Reads `2024-03-09`, alone or followed by a space or `T` and anything, as days. */
export function quickDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return Number.NaN;
  if (end - start > 10 && bytes[start + 10] !== 32 && bytes[start + 10] !== 84) return Number.NaN;
  const year = digits(bytes, start, start + 4);
  const month = digits(bytes, start + 5, start + 7);
  const day = digits(bytes, start + 8, start + 10);
  return Number.isNaN(year + month + day) ? Number.NaN : (checkedDays(year | 0, month | 0, day | 0) ?? Number.NaN);
}
