/** Casts from STRING. The parsers are in `text/`. */

import { digitCount, fitDecimal } from '../../core/decimal.js';
import { internalError } from '../../core/errors.js';
import { fitsBits } from '../../core/exact.js';
import { type DecimalType, INTEGRAL_BITS, isIntegral, isUnitInterval, MAX_PRECISION } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { parseDate, parseTimestamp } from '../../text/datetimes.js';
import { parseCalendarInterval } from '../../text/interval-parser.js';
import { floatOfText, parseDecimal, parseDouble, parseInteger, trimBlanks } from '../../text/numbers.js';
import { failOrNull } from '../bodies.js';
import { type Cast, type Converter, failMalformed, failOverflow } from './context.js';
import { stringToInterval } from './intervals.js';

const BOOLEAN_WORDS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

function parseFloating(text: string): number | null {
  const parsed = parseDouble(text);
  if (parsed !== null) return parsed;
  const word = trimBlanks(text).toLowerCase();
  if (word === 'nan') return Number.NaN;
  return /^[+-]?inf(?:inity)?$/.test(word) ? (word[0] === '-' ? -1 : 1) * Number.POSITIVE_INFINITY : null;
}

function parser({ to, mode, zone }: Cast): (text: string) => Value {
  if (isIntegral(to)) {
    return (text) => {
      // Without ANSI, a fraction is accepted and dropped.
      const whole = mode === 'legacy' ? trimBlanks(text).replace(/^([+-]?)(\d*)\.\d*$/, '$10$2') : trimBlanks(text);
      const value = parseInteger(whole);
      return value !== null && fitsBits(value, INTEGRAL_BITS[to.kind]) ? value : null;
    };
  }
  switch (to.kind) {
    case 'boolean':
      return (text) => BOOLEAN_WORDS.get(trimBlanks(text).toLowerCase()) ?? null;
    case 'double':
      return parseFloating;
    case 'float':
      return (text) => floatOfText(text, parseFloating(text));
    case 'date':
      return parseDate;
    case 'timestamp':
      return (text) => parseTimestamp(text, zone);
    case 'timestamp_ntz':
      return (text) => parseTimestamp(text, undefined);
    case 'interval':
      return parseCalendarInterval;
    case 'binary':
      return encodeUtf8;
    // `fromString` has converters of their own for DECIMAL and the unit intervals. The others are no cast's target.
    case 'decimal':
    case 'year_month':
    case 'day_time':
    case 'string':
    case 'void':
    case 'array':
    case 'map':
    case 'struct':
      throw internalError(`No cast from STRING to ${to.kind}.`);
  }
}

function toDecimal(cast: Cast, to: DecimalType): Converter {
  return (text: string) => {
    const decimal = parseDecimal(trimBlanks(text));
    if (!decimal) return failMalformed(cast, text);
    if (decimal.unscaled !== 0 && digitCount(decimal.unscaled) - decimal.scale > MAX_PRECISION) {
      return failOrNull(
        cast.mode,
        'NUMERIC_OUT_OF_SUPPORTED_RANGE',
        () => `'${text}' has more than ${MAX_PRECISION} digits.`,
      );
    }
    return fitDecimal(decimal, to) ?? failOverflow(cast, text);
  };
}

export function fromString(cast: Cast): Converter {
  if (cast.to.kind === 'decimal') return toDecimal(cast, cast.to);
  if (isUnitInterval(cast.to)) return stringToInterval(cast, cast.to);
  const parse = parser(cast);
  if (cast.to.kind === 'interval') return parse;
  return (text: string) => parse(text) ?? failMalformed(cast, text);
}
