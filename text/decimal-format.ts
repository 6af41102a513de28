/** Java's `DecimalFormat` in the US locale, which `format_number` uses. */

import type { Decimal } from '../core/decimal.js';
import { digitCount, dropDigits, groupDigits } from '../core/decimal.js';
import { sqlError } from '../core/errors.js';
import { abs, type Exact } from '../core/exact.js';
import { type DataType, isFloating } from '../core/types.js';
import { pad } from './datetimes.js';
import { formatFixed, preciseDecimal } from './printf.js';

type Affixes = Readonly<{ prefix: string; suffix: string }>;
/** One side of a pattern's `;`. `shift` is the power of ten that a percent or per mille sign multiplies by. */
type Subpattern = Affixes & Readonly<{ digits: string; exponentWidth?: number; shift: number }>;

type DigitLayout = Readonly<{
  groupSize: number;
  minWhole: number;
  /** Only a mantissa is held to this. */
  maxWhole: number;
  minPlaces: number;
  maxPlaces: number;
  alwaysHasPoint: boolean;
}>;

export type DecimalPattern = DigitLayout &
  Pick<Subpattern, 'exponentWidth' | 'shift'> &
  Readonly<{ positive: Affixes; negative: Affixes }>;

const TOKEN = /''|'((?:[^']|'')+)'|([#0,.]+)(?:E(0*))?|¤¤|./gs;
const SYMBOLS = new Map(Object.entries({ "''": "'", '¤': '$', '¤¤': 'USD' }));
const SHIFTS = new Map(Object.entries({ '%': 2, '‰': 3 }));

function malformed(pattern: string): Error {
  return sqlError(
    'INVALID_PARAMETER_VALUE',
    `The number pattern '${pattern}' is malformed. A full pattern reads '#,##0.00;(#,##0.00)'.`,
  );
}

function splitPattern(pattern: string): Subpattern[] {
  const sides: Subpattern[] = [];
  let [prefix, digits, suffix, shift] = ['', '', '', 0];
  let exponentWidth: number | undefined;
  for (const [token, quoted, run, exponent] of pattern.matchAll(TOKEN)) {
    const isPositive = sides.length === 0;
    if (token === "'" || (shift > 0 && SHIFTS.has(token))) throw malformed(pattern);
    if (token === ';') {
      if (!isPositive || digits === '') throw malformed(pattern);
      sides.push({ prefix, digits, suffix, shift, exponentWidth });
      [prefix, digits, suffix, shift] = ['', '', '', 0];
    } else if (run !== undefined) {
      // Digits that stand in the suffix still belong to the number, so '000-0000' writes its dash last.
      digits += run;
      if (!isPositive) continue;
      if (exponent === '' || exponentWidth !== undefined || (exponent && !/[#0]/.test(digits)))
        throw malformed(pattern);
      exponentWidth = exponent?.length;
    } else {
      shift ||= SHIFTS.get(token) ?? 0;
      const text = quoted?.replaceAll("''", "'") ?? SYMBOLS.get(token) ?? token;
      if (digits === '') prefix += text;
      else suffix += text;
    }
  }
  if (sides.length === 0 || !pattern.endsWith(';')) sides.push({ prefix, digits, suffix, shift, exponentWidth });
  return sides;
}

function digitLayout(digits: string): DigitLayout | undefined {
  const hasPoint = digits.includes('.');
  const [groups, afterPoint = '', ...more] = digits.split('.');
  let [whole, places] = [groups, afterPoint].map((part) => part.replaceAll(',', ''));
  // With a point and no 0, the digit nearest to the point counts as one.
  if (hasPoint && !digits.includes('0')) {
    if (whole === '') places = places.replace('#', '0');
    else whole = whole.replace(/#$/, '0');
  }
  const hasBadComma = groups.endsWith(',') || afterPoint.includes(',');
  if (more.length > 0 || hasBadComma || !/^#*0*$/.test(whole) || !/^0*#*$/.test(places)) return undefined;
  return {
    groupSize: groups.includes(',') ? groups.length - groups.lastIndexOf(',') - 1 : 0,
    minWhole: whole.replaceAll('#', '').length,
    maxWhole: whole.length,
    minPlaces: places.replaceAll('#', '').length,
    maxPlaces: places.length,
    alwaysHasPoint: hasPoint && (whole === '' || places === ''),
  };
}

/** A pattern such as `$#,##0.00;($#,##0.00)`. Of the part for negative numbers, only the prefix and suffix count. */
export function parseDecimalPattern(pattern: string): DecimalPattern {
  const [positive, written = positive] = splitPattern(pattern);
  const layout = digitLayout(positive.digits);
  if (!layout) throw malformed(pattern);
  const { prefix, suffix, exponentWidth, shift } = positive;
  const negative = written.prefix === prefix && written.suffix === suffix ? { prefix: `-${prefix}`, suffix } : written;
  return { ...layout, exponentWidth, shift, positive, negative };
}

function withPoint(whole: string, places: string, { alwaysHasPoint }: DigitLayout): string {
  return places !== '' || alwaysHasPoint ? `${whole}.${places}` : whole;
}

function plainText(decimal: Decimal, layout: DigitLayout): string {
  const { groupSize, minWhole, minPlaces, maxPlaces } = layout;
  const [digits, fraction = ''] = formatFixed(decimal, maxPlaces, 'half even').split('.');
  const places = fraction.replace(/0+$/, '').padEnd(minPlaces, '0');
  const whole = digits.replace(/^0+/, '').padStart(places === '' ? Math.max(1, minWhole) : minWhole, '0');
  return withPoint(groupSize > 0 ? groupDigits(whole, groupSize) : whole, places, layout);
}

function scientificText({ unscaled, scale }: Decimal, layout: DigitLayout, exponentWidth: number): string {
  const { minWhole, maxWhole, minPlaces, maxPlaces } = layout;
  const dropped = Math.max(0, digitCount(unscaled) - maxWhole - maxPlaces);
  const rounded = String(dropped > 0 ? dropDigits(abs(unscaled), dropped, 'half even') : abs(unscaled));
  const magnitude = unscaled === 0 ? 1 : rounded.length + dropped - scale;
  // A pattern such as ##0.0E0 asks for an exponent that is a multiple of its width before the point.
  const isEngineering = maxWhole > 1 && maxWhole > minWhole;
  const wholeWidth = isEngineering ? magnitude - Math.floor((magnitude - 1) / maxWhole) * maxWhole : minWhole;
  const exponent = unscaled === 0 ? 0 : magnitude - wholeWidth;
  const digits = rounded.replace(/0+$/, '').padEnd(Math.max(wholeWidth, minWhole + minPlaces), '0');
  const mantissa = withPoint(digits.slice(0, wholeWidth), digits.slice(wholeWidth), layout);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${pad(Math.abs(exponent), exponentWidth)}`;
}

function decimalToShow(value: number, { exponentWidth, maxWhole, maxPlaces }: DecimalPattern): Decimal {
  if (exponentWidth === undefined) return preciseDecimal(value, maxPlaces);
  const magnitude = Number(value.toExponential().split('e')[1]) + 1;
  return preciseDecimal(value, maxWhole + maxPlaces - magnitude);
}

/** Halves round to the even neighbour. */
export function formatByPattern(pattern: DecimalPattern, type: DataType, value: Exact): string {
  if (Number.isNaN(value)) return 'NaN';
  const { exponentWidth, shift } = pattern;
  const { prefix, suffix } = value < 0 || Object.is(value, -0) ? pattern.negative : pattern.positive;
  const scaled = Number(value) * 10 ** shift;
  if (!Number.isFinite(scaled)) return `${prefix}∞${suffix}`;
  const decimal = isFloating(type)
    ? decimalToShow(scaled, pattern)
    : { unscaled: value, scale: (type.kind === 'decimal' ? type.scale : 0) - shift };
  const text =
    exponentWidth === undefined ? plainText(decimal, pattern) : scientificText(decimal, pattern, exponentWidth);
  return prefix + text + suffix;
}
