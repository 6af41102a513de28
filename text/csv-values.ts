/** Between the text of a CSV field and a SQL value: parsing, type inference, formatting and quoting. */

import { digitCount, fitDecimal } from '../core/decimal.js';
import type { Exact } from '../core/exact.js';
import { fitsBits } from '../core/exact.js';
import { timeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimalType,
  INT,
  INTEGRAL_BITS,
  isDatetime,
  isIntegral,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../core/types.js';
import { encodeUtf8 } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import type { CsvOptions, NumberOptions } from './csv-options.js';
import { NO_BYTE } from './csv-scanner.js';
import {
  type DatetimeSettings,
  datetimeFieldFormatter,
  datetimeFieldParser,
  type InferenceSettings,
  withoutUpgradeErrors,
} from './date-fields.js';
import { intervalParser, parseCalendarInterval } from './interval-parser.js';
import { floatOfText, parseDecimal, parseDouble, parseInteger } from './numbers.js';
import type { DatetimeOptions } from './options.js';
import type { ValueFormatter } from './value-text.js';
import { valueFormatter } from './value-text.js';

/** Gives null for text that is not of the type. */
export type FieldParser = (text: string) => Value;

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

/** How Spark's CSV reader reads each type, which is stricter than a cast. */
export function fieldParser(
  type: DataType,
  options: DatetimeOptions & NumberOptions,
  settings: DatetimeSettings,
): FieldParser {
  const parseFloating = (text: string): number | null => options.specialNumbers?.get(text) ?? parseDouble(text);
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
      return (text) => floatOfText(text, parseFloating(text));
    case 'decimal':
      return (text) => {
        const decimal = parseDecimal(
          options.decimalComma ? text.replace(/[.\s]/g, '').replace(',', '.') : text.replaceAll(',', ''),
        );
        return decimal && fitDecimal(decimal, type);
      };
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeFieldParser(type, options, settings);
    case 'year_month':
    case 'day_time': {
      const parse = intervalParser(type);
      return (text) => {
        const parsed = parse(text);
        return typeof parsed === 'string' ? null : parsed;
      };
    }
    case 'interval':
      return parseCalendarInterval;
    case 'binary':
      return encodeUtf8;
    case 'string':
    case 'void':
    case 'array':
    case 'map':
    case 'struct':
      return (text) => text;
  }
}

/** As `fieldParser`, for type inference: a date must match its pattern exactly, and a mismatch never throws. */
export function fieldProbe(
  type: DataType,
  options: DatetimeOptions & NumberOptions,
  settings: DatetimeSettings,
): FieldParser {
  return fieldParser(type, { ...options, parsingFallback: false }, withoutUpgradeErrors(settings));
}

/** Gives the first type that reads a text, in the order of Spark's `inferSchema`. */
export function typeDetector(options: CsvOptions, settings: InferenceSettings): (text: string) => DataType {
  const strictDates = { ...options, dateFormat: options.dateFormat ?? 'yyyy-MM-dd' };
  const findsDates = options.preferDate && settings.timeParserPolicy !== 'LEGACY';
  const timestamps = settings.timestampType === 'TIMESTAMP_NTZ' ? [TIMESTAMP_NTZ, TIMESTAMP] : [TIMESTAMP];
  const candidates = [INT, BIGINT, DOUBLE, ...(findsDates ? [DATE] : []), ...timestamps, BOOLEAN].map((type) => ({
    type,
    parse: fieldProbe(type, strictDates, settings),
  }));
  return (text) => {
    const type = candidates.find(({ parse }) => parse(text) !== null)?.type ?? STRING;
    const integer = type === DOUBLE ? parseInteger(text) : null;
    return integer !== null && digitCount(integer) <= MAX_PRECISION ? decimalType(digitCount(integer), 0) : type;
  };
}

export function fieldFormatter(type: DataType, options: DatetimeOptions, settings: DatetimeSettings): ValueFormatter {
  if (!isDatetime(type)) return valueFormatter(type, timeZone(options.timeZone ?? settings.timeZone), 'legacy cast');
  const format = datetimeFieldFormatter(type, options, settings);
  return (value) => format(value as Exact);
}

/** Trims, quotes and escapes a field for writing, as Spark's CSV writer does. */
export function fieldEncoder({
  dialect,
  separator,
  quoteAll,
  trimStart,
  trimEnd,
  escapeQuotes,
  emptyValue,
  lineSeparator = '\n',
}: CsvOptions): (text: string, column: number) => string {
  const [quote, escapeCharacter] = [dialect.quote, dialect.escape].map((byte) =>
    byte === NO_BYTE ? '' : String.fromCharCode(byte),
  );
  return (whole, column) => {
    let start = 0;
    let end = whole.length;
    while (trimStart && start < end && whole[start] <= ' ') start++;
    while (trimEnd && end > start && whole[end - 1] <= ' ') end--;
    const text = whole.slice(start, end);
    if (text === '' && emptyValue !== undefined) return emptyValue;
    const looksLikeComment = column === 0 && text[0] === '#';
    const isAmbiguous =
      text === '' ||
      looksLikeComment ||
      text.includes(separator) ||
      (escapeQuotes ? text.includes(quote) : text.startsWith(quote)) ||
      text.includes(lineSeparator) ||
      /[\r\n]/.test(text);
    if (quote === '' || !(quoteAll || isAmbiguous)) return text;
    const mark = escapeCharacter || quote;
    return (
      quote +
      Array.from(text, (character) => (character === quote || character === mark ? mark + character : character)).join(
        '',
      ) +
      quote
    );
  };
}
