/** DECIMAL arithmetic on unscaled integers, and Spark's rules for the precision and scale of a result. */

import {
  abs,
  divideFloor,
  divideHalfUp,
  divideTruncating,
  type Exact,
  multiply,
  negate,
  remainder,
  toExact,
} from './exact.js';
import { type DataType, type DecimalType, decimalType, type IntegralKind, isIntegral, MAX_PRECISION } from './types.js';

/** The number `unscaled` × 10^-`scale`. The scale may be negative. */
export type Decimal = Readonly<{ unscaled: Exact; scale: number }>;

const POWERS_OF_TEN = Array.from({ length: 120 }, (_, exponent) => toExact(10n ** BigInt(exponent)));
const INTEGRAL_DIGITS: Readonly<Record<IntegralKind, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };
const MIN_ADJUSTED_SCALE = 6;

export function powerOfTen(exponent: number): Exact {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

/** Changes the scale, rounding halves away from zero. */
export function rescale(unscaled: Exact, from: number, to: number): Exact {
  if (to === from) return unscaled;
  return to > from ? multiply(unscaled, powerOfTen(to - from)) : divideHalfUp(unscaled, powerOfTen(from - to));
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  return abs(unscaled) < powerOfTen(precision);
}

export function digitCount(unscaled: Exact): number {
  return String(abs(unscaled)).length;
}

/** The unscaled digits of `value` in `type`, or null if they do not fit. */
export function fitDecimal({ unscaled, scale }: Decimal, type: DecimalType): Exact | null {
  // An exponent such as that of 1e999999999 is handled by counting digits, without building the power.
  if (Math.abs(type.scale - scale) > 2 * MAX_PRECISION) {
    if (unscaled === 0 || scale - type.scale > digitCount(unscaled)) return 0;
    if (scale < type.scale) return null;
  }
  const result = rescale(unscaled, scale, type.scale);
  return fitsPrecision(result, type.precision) ? result : null;
}

/** The nearest double. One division is correctly rounded when both of its operands are exact. */
export function decimalToDouble(unscaled: Exact, scale: number): number {
  const divisor = powerOfTen(scale);
  if (typeof unscaled === 'number' && typeof divisor === 'number') return unscaled / divisor;
  return Number(`${unscaled}e-${scale}`);
}

/** The decimal type that holds every value of an integral or decimal type. */
export function asDecimalType(type: DataType): DecimalType | undefined {
  if (type.kind === 'decimal') return type;
  return isIntegral(type) ? decimalType(INTEGRAL_DIGITS[type.kind], 0) : undefined;
}

/** Caps the precision and the scale at 38, each on its own. */
export function boundedDecimal(precision: number, scale: number): DecimalType {
  return decimalType(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}

/** Spark's rule for a result of more than 38 digits: keep the whole part, and at least six decimals. */
export function adjustedDecimal(precision: number, scale: number): DecimalType {
  if (precision <= MAX_PRECISION) return decimalType(precision, scale);
  const wholeDigits = precision - scale;
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - wholeDigits, Math.min(scale, MIN_ADJUSTED_SCALE)));
}

export type Rounding = 'half up' | 'half even' | 'up' | 'down';

/** Rounds off the last `count` digits. `up` is ceiling and `down` is floor. */
export function dropDigits(unscaled: Exact, count: number, rounding: Rounding): Exact {
  const unit = powerOfTen(count);
  if (rounding === 'down') return divideFloor(unscaled, unit);
  if (rounding === 'up') return negate(divideFloor(negate(unscaled), unit));
  const nearest = divideHalfUp(unscaled, unit);
  const isOddTie =
    rounding === 'half even' && multiply(abs(remainder(unscaled, unit)), 2) === unit && remainder(nearest, 2) !== 0;
  return isOddTie ? divideTruncating(unscaled, unit) : nearest;
}

/** Puts a comma between each `size` digits of a number's whole part, which must come first in its text. */
export function groupDigits(number: number | string, size = 3): string {
  return String(number).replace(/^\d+/, (whole) => whole.replace(new RegExp(`\\B(?=(?:\\d{${size}})+$)`, 'g'), ','));
}
