/** Java's `Formatter`, in the US locale. */

import { layoutOf } from '../columnar/vector.js';
import type { Decimal, Rounding } from '../core/decimal.js';
import { digitCount, dropDigits, groupDigits, rescale } from '../core/decimal.js';
import { notImplemented, sqlError } from '../core/errors.js';
import type { Exact } from '../core/exact.js';
import { abs } from '../core/exact.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import { INTEGRAL_BITS, isDatetime, isFloating, isIntegral, isUnitInterval, typeSql } from '../core/types.js';
import type { Value } from '../core/values.js';
import { pad } from './datetimes.js';
import { decimalOfDouble, formatDecimal, parseDecimal } from './numbers.js';
import { valueFormatter } from './value-text.js';

const DEFAULT_PRECISION = 6;
const SPECIFIER = /%(\d+\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([a-zA-Z%]?)/g;
const MAX_WIDTH = 1 << 24;

export type PrintfArgument = Readonly<{ type: DataType; value: Value }>;

/** The absolute value, with exactly `places` decimals. */
export function formatFixed({ unscaled, scale }: Decimal, places: number, rounding: Rounding = 'half up'): string {
  return formatDecimal(
    scale > places ? dropDigits(abs(unscaled), scale - places, rounding) : rescale(abs(unscaled), scale, places),
    places,
  );
}

function scientific({ unscaled, scale }: Decimal, places: number): [string, number] {
  const exponent = unscaled === 0 ? 0 : digitCount(unscaled) - 1 - scale;
  const mantissa = formatFixed({ unscaled, scale: scale + exponent }, places);
  return mantissa.startsWith('10')
    ? [formatFixed({ unscaled: 1, scale: 0 }, places), exponent + 1]
    : [mantissa, exponent];
}

function floatingText(conversion: string, decimal: Decimal, precision: number): string {
  if (conversion === 'f') return formatFixed(decimal, precision);
  const places = conversion === 'g' ? Math.max(precision, 1) - 1 : precision;
  const [mantissa, exponent] = scientific(decimal, places);
  if (conversion === 'g' && exponent >= -4 && exponent <= places) return formatFixed(decimal, places - exponent);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${pad(Math.abs(exponent), 2)}`;
}

function formatError(message: string): Error {
  return sqlError('INVALID_PARAMETER_VALUE', `The format cannot be used: ${message}.`);
}

function signed(digits: string, isNegative: boolean, flags: string, width: number): string {
  const [before, after] = isNegative
    ? flags.includes('(')
      ? ['(', ')']
      : ['-', '']
    : [/[+ ]/.exec(flags)?.[0] ?? '', ''];
  const text = flags.includes(',') ? groupDigits(digits) : digits;
  return (
    before +
    (flags.includes('0') && /^[\da-f]/.test(text) ? text.padStart(width - before.length - after.length, '0') : text) +
    after
  );
}

function formatArgument(
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
  { type, value }: PrintfArgument,
  zone: TimeZone,
): string {
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return 'null'.slice(0, precision);
  // Spark hands over dates, timestamps and intervals as the numbers that they are stored as.
  const isWhole = isIntegral(type) || isDatetime(type) || isUnitInterval(type);
  if (conversion === 's')
    return (isWhole ? String(value) : valueFormatter(type, zone, 'legacy cast')(value)).slice(0, precision);
  if (isWhole && conversion === 'd') return signed(String(abs(value as Exact)), Number(value) < 0, flags, width);
  if (isWhole && (conversion === 'x' || conversion === 'o')) {
    const bits = isIntegral(type) ? INTEGRAL_BITS[type.kind] : layoutOf(type) === 'int32' ? 32 : 64;
    const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
    return (
      prefix +
      signed(
        BigInt.asUintN(bits, BigInt(value as Exact)).toString(conversion === 'x' ? 16 : 8),
        false,
        flags,
        width - prefix.length,
      )
    );
  }
  if (isWhole && conversion === 'c' && Number(value) >= 0 && Number(value) <= 0x10ffff)
    return String.fromCodePoint(Number(value)).toWellFormed();
  if (/[aht]/.test(conversion)) throw notImplemented(`%${conversion} in a format`);
  if (!/[efg]/.test(conversion) || !(isFloating(type) || type.kind === 'decimal'))
    throw formatError(`%${conversion} does not take ${typeSql(type)}`);
  if (Number.isNaN(value)) return 'NaN';
  const decimal =
    type.kind === 'decimal'
      ? { unscaled: value as Exact, scale: type.scale }
      : Number.isFinite(value) && decimalOfDouble(value as number);
  return signed(
    decimal ? floatingText(conversion, decimal, precision ?? DEFAULT_PRECISION) : 'Infinity',
    Number(value) < 0 || Object.is(value, -0),
    flags,
    width,
  );
}

export function printf(format: string, args: readonly PrintfArgument[], zone: TimeZone): string {
  let [next, last] = [0, -1];
  return format.replace(
    SPECIFIER,
    (
      specifier,
      index: string | undefined,
      flags: string,
      widthText = '0',
      precisionText: string | undefined,
      letter: string,
    ) => {
      const [width, precision] = [Number(widthText), precisionText === undefined ? undefined : Number(precisionText)];
      if (letter === 'n') return '\n';
      if (letter === '' || Math.max(width, precision ?? 0) > MAX_WIDTH || (width === 0 && /[-0]/.test(flags)))
        throw formatError(`${specifier} is malformed`);
      let text = '%';
      if (letter !== '%') {
        last = flags.includes('<') ? last : index === undefined ? next++ : Number.parseInt(index, 10) - 1;
        if (!args[last]) throw formatError(`${specifier} has no argument`);
        text = formatArgument(letter.toLowerCase(), flags, width, precision, args[last], zone);
      }
      const cased = /[A-Z]/.test(letter) ? text.toUpperCase() : text;
      return flags.includes('-') ? cased.padEnd(width) : cased.padStart(width);
    },
  );
}

/** A double as a decimal to round at `places`. Its shortest digits may look like a tie when it is none, so more are taken. */
export function preciseDecimal(value: number, places: number): Decimal {
  const shortest = decimalOfDouble(value);
  return shortest.scale > places ? (parseDecimal(value.toExponential(100)) as Decimal) : shortest;
}
