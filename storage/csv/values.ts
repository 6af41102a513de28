import { daysOfMicros } from '../../core/calendar.js';
import { fitDecimal } from '../../core/decimal.js';
import { fitsBits } from '../../core/exact.js';
import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import { type DataType, INTEGRAL_BITS, isIntegral } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { dateParser } from '../../text/date-parser.js';
import { parseDate, parseDateAndTime, parseTimestamp, timestampOf } from '../../text/datetimes.js';
import { parseDecimal, parseDouble, parseInteger, roundToFloat } from '../../text/numbers.js';
import type { CsvOptions } from './options.js';

/** Gives null for text that is not of the type. */
export type FieldParser = (text: string) => Value;

const INFINITIES = new Map([
  ['Inf', Number.POSITIVE_INFINITY],
  ['-Inf', Number.NEGATIVE_INFINITY],
]);
const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

function parseFloating(text: string): number | null {
  return INFINITIES.get(text) ?? parseDouble(text);
}

/** How Spark's CSV reader reads each type, which is stricter than a cast. */
export function fieldParser(type: DataType, options: CsvOptions, settings: Settings): FieldParser {
  if (isIntegral(type)) {
    return (text) => {
      const value = parseInteger(text);
      return value !== null && fitsBits(value, INTEGRAL_BITS[type.kind]) ? value : null;
    };
  }
  switch (type.kind) {
    case 'boolean':
      return (text) => BOOLEANS.get(text.toLowerCase()) ?? null;
    case 'double':
      return parseFloating;
    case 'float':
      return (text) => roundToFloat(parseFloating(text));
    case 'decimal':
      return (text) => {
        const decimal = parseDecimal(text.replaceAll(',', ''));
        return decimal && fitDecimal(decimal, type);
      };
    case 'date': {
      if (options.dateFormat === undefined) return parseDate;
      const parse = dateParser(options.dateFormat);
      return (text) => {
        const parsed = parse(text);
        return parsed && daysOfMicros(parsed.local);
      };
    }
    case 'timestamp': {
      const zone = timeZone(options.timeZone ?? settings.timeZone);
      if (options.timestampFormat === undefined) return (text) => parseTimestamp(text, zone);
      const parse = dateParser(options.timestampFormat);
      return (text) => timestampOf(parse(text), zone);
    }
    case 'timestamp_ntz': {
      const parse =
        options.timestampNtzFormat === undefined ? parseDateAndTime : dateParser(options.timestampNtzFormat);
      return (text) => {
        const parsed = parse(text);
        return parsed?.zone ? null : timestampOf(parsed, undefined);
      };
    }
    case 'binary':
      return encodeUtf8;
    default:
      return (text) => text;
  }
}
