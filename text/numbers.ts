/** Numbers to and from text, digit for digit as Java has them, since Spark's casts show Java's behaviour. */

import type { Decimal } from '../core/decimal.js';
import { abs, type Exact, toExact } from '../core/exact.js';

/** Java's layout for the digits and exponent in `exponential`: plain from 10^-3 up to 10^7, and `1.0E7` outside. */
function javaLayout(exponential: string): string {
  const [mantissa, exponentText] = exponential.split('e');
  const sign = mantissa.startsWith('-') ? '-' : '';
  const digits = mantissa.replace(/\D/g, '').replace(/0+$/, '');
  const exponent = Number(exponentText);
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

/** `Double.toString` of JDK 19 and later: the shortest digits that read back alike, and at least two of them. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return javaLayout(shortest.includes('.') ? shortest : value.toExponential(1));
}

/** The double with the fewest digits that still rounds to the FLOAT `value`. */
export function shortestFloat(value: number): number {
  if (!Number.isFinite(value) || value === 0) return value;
  for (let decimals = 1; decimals < 8; decimals++) {
    const text = value.toExponential(decimals);
    const candidate = Number(text);
    if (floatOfText(text, candidate) === value) return candidate;
  }
  return Number(value.toExponential(8));
}

export function formatFloat(value: number): string {
  return formatDouble(shortestFloat(value));
}

export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(abs(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** `BigDecimal.toString`, which writes values below 10^-6 with an exponent. */
export function formatDecimalAsJava(unscaled: Exact, scale: number): string {
  const digits = String(abs(unscaled));
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return formatDecimal(unscaled, scale);
  return `${unscaled < 0 ? '-' : ''}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${exponent}`;
}

/** Removes spaces and control characters from both ends, as Spark does before it reads a value. */
export function trimBlanks(text: string): string {
  const isBlank = (at: number): boolean => text.charCodeAt(at) <= 0x20 || text.charCodeAt(at) === 0x7f;
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

/** An optional sign and digits, and nothing else. */
export function parseInteger(text: string): Exact | null {
  if (!/^[+-]?\d+$/.test(text)) return null;
  return text.length < 16 ? Number(text) + 0 : toExact(BigInt(text));
}

/** Arithmetic on millions of digits takes minutes, and digits beyond this many cannot change a value that is rounded to 38. */
const KEPT_DIGITS = 1000;

/** What `new BigDecimal(text)` reads. */
export function parseDecimal(text: string): Decimal | null {
  const match = /^([+-]?\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,10}))?$/.exec(text);
  const fraction = match?.[2] ?? '';
  if (!match) return null;
  let digits = match[1] + fraction;
  let scale = fraction.length - Number(match[3] ?? 0);
  if (digits.length > KEPT_DIGITS) {
    const kept = Math.min(digits.length, Math.max(0, digits.search(/[1-9]/)) + KEPT_DIGITS);
    [digits, scale] = [digits.slice(0, kept), scale - (digits.length - kept)];
  }
  const unscaled = parseInteger(digits);
  return unscaled === null ? null : { unscaled, scale };
}

/** A little more than a double's rounding error. */
const NUDGE = 2 ** -50;
/** Every point halfway between two floats is a whole multiple of 2^-150. */
const FLOAT_GRID = 150;

/**
 * The FLOAT nearest to a decimal, given the double nearest to it. Rounding that double again is right unless it lies
 * halfway between two floats, and only then is the decimal asked for.
 */
export function nearestFloat(double: number, exact: () => Decimal | null): number {
  const [below, above] = [Math.fround(double * (1 - NUDGE)), Math.fround(double * (1 + NUDGE))];
  const decimal = below === above || Number.isNaN(double) ? null : exact();
  if (!decimal) return Math.fround(double);
  const halfway = (Math.abs(below) + Math.min(Math.abs(above), 2 ** 128)) / 2;
  const excess =
    (BigInt(abs(decimal.unscaled)) << BigInt(FLOAT_GRID)) * 10n ** BigInt(Math.max(0, -decimal.scale)) -
    BigInt(halfway * 2 ** FLOAT_GRID) * 10n ** BigInt(Math.max(0, decimal.scale));
  return excess === 0n ? Math.fround(double) : excess < 0n ? below : above;
}

/** The FLOAT nearest to a decimal text. `double` is the text parsed as a double. */
export function floatOfText(text: string, double: number | null): number | null {
  return double === null ? null : nearestFloat(double, () => parseDecimal(trimBlanks(text).replace(/[dDfF]$/, '')));
}

/** The decimal that a finite double prints as. */
export function decimalOfDouble(value: number): Decimal {
  return parseDecimal(String(value)) as Decimal;
}

/** What `Double.parseDouble` reads, in base ten. */
export function parseDouble(text: string): number | null {
  const trimmed = trimBlanks(text);
  if (/^[+-]?(?:NaN|Infinity)$/.test(trimmed)) return Number(trimmed);
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[dDfF]?$/.test(trimmed) ? Number.parseFloat(trimmed) : null;
}
