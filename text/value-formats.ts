/**
 * Numbers and dates as people and spreadsheets write them, such as `1.234,50 €` or `3 Feb 2024`. Each is rewritten
 * to the canonical form that the ordinary CSV parsers read.
 */

import type { DataType } from '../core/types.js';
import { isNumeric } from '../core/types.js';
import type { FieldParser } from './csv-values.js';
import { MONTH_NAMES } from './date-pattern.js';
import { pad, parseDate, parseDateAndTime } from './datetimes.js';

export type DateOrder = 'dmy' | 'mdy';

/** How a column's values are written. Without an `order`, its dates are read as Spark reads them. */
export type ValueFormat = Readonly<{ nulls: readonly string[]; decimalComma?: boolean; order?: DateOrder }>;

const CURRENCY = /[$€£¥₹]/;
const POINT_STYLE =
  /^(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(?:\.\d+)?$|^\d(?:\.\d+)?e[+-]?\d+$/i;
const COMMA_STYLE = /^(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+|(?=,\d))(?:,\d+)?$|^\d(?:,\d+)?e[+-]?\d+$/i;
const MAX_LENGTH = 80;

export function currencyOf(text: string): string | undefined {
  return CURRENCY.exec(text)?.[0];
}

/** The number as SQL writes it, or undefined if the text is none. Codes such as `00123` and `+4420…` do not count. */
export function plainNumber(text: string, decimalComma: boolean): string | undefined {
  if (text.length > MAX_LENGTH || /^\+[\d ]{7,}$/.test(text)) return undefined;
  if (/^NaN$/i.test(text)) return 'NaN';
  if (/^[+-]?Inf(?:inity)?$/i.test(text)) return text[0] === '-' ? '-Infinity' : 'Infinity';
  const signed = text.replace(/^([-+−(]?)\s?[$€£¥₹]|[$€£¥₹](?=\)?$)/, '$1').trim();
  const negated = /^[-−](.*)$|^\((.*)\)$|^(.*[.,]\d+)-$/.exec(signed)?.slice(1).join('');
  const digits = (negated ?? signed.replace(/^\+/, '')).trim();
  if (!(decimalComma ? COMMA_STYLE : POINT_STYLE).test(digits)) return undefined;
  return (
    (negated === undefined ? '' : '-') +
    (decimalComma ? digits.replace(/[.'’\s]/g, '').replace(',', '.') : digits.replace(/[,'’\s]/g, ''))
  );
}

const TIME = /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s?([ap]m)?\s?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
const MONTH_NAMED =
  /^(?:[a-z]{3,9},? (?=.*[a-z]{3}))??(?:(\d\d?)(?:st|nd|rd|th|\.)?[- /]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?),?[- /](\d{4}|\d\d)$/i;
/** As in spreadsheets, a year of two digits is from 1930 to 2029. */
const CENTURY_PIVOT = 30;

function dateParts(
  text: string,
  order: DateOrder,
): readonly [year: string, month: string | number, day: string] | undefined {
  const first = YEAR_FIRST.exec(text);
  if (first) return [first[1], first[3], first[4]];
  const last = YEAR_LAST.exec(text);
  // A text such as 1.2.10 is more likely a version number.
  if (last)
    return last[2] === '.' && last[4].length === 2 && text.length < 8
      ? undefined
      : order === 'dmy'
        ? [last[4], last[3], last[1]]
        : [last[4], last[1], last[3]];
  const [, day, name = '', laterName = '', laterDay, year] = MONTH_NAMED.exec(text) ?? [];
  const month = MONTH_NAMES.findIndex((each) => each.toLowerCase().startsWith((name + laterName).toLowerCase())) + 1;
  return year && month > 0 ? [year, month, day ?? laterDay] : undefined;
}

/** A date, perhaps with a time, in ISO 8601. */
export function isoDatetime(text: string, order: DateOrder): string | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const time = TIME.exec(text);
  const [year, month, day] = dateParts(text.slice(0, time?.index), order) ?? [];
  if (year === undefined) return undefined;
  const date = `${year.length === 4 ? '' : Number(year) < CENTURY_PIVOT ? '20' : '19'}${year}-${pad(Number(month), 2)}-${pad(Number(day), 2)}`;
  if (!time) return parseDate(date) === null ? undefined : date;
  const [, hour, minute, second = '00', half, zone = ''] = time;
  if (half && Number(hour) > 12) return undefined;
  const whole = `${date} ${pad(half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour), 2)}:${minute}:${second.replace(',', '.')}${zone}`;
  return parseDateAndTime(whole) === null ? undefined : whole;
}

export function namesZone(text: string): boolean {
  return TIME.exec(text)?.[5] !== undefined;
}

/** The Java date pattern that matches `text`, to suggest in a message. */
export function patternOf(text: string, order: DateOrder): string {
  const time = TIME.exec(text);
  const date = text.slice(0, time?.index);
  const fields = YEAR_FIRST.test(date)
    ? ['y', 'M', 'd']
    : /[a-z]{3}/i.test(date)
      ? ['d', 'y']
      : order === 'dmy'
        ? ['d', 'M', 'y']
        : ['M', 'd', 'y'];
  const clock = [time?.[4] ? 'h' : 'H', 'mm', 'ss'];
  const datePattern = date.replace(/\d+|[a-z]+/gi, (part) => {
    if (/[a-z]/i.test(part)) return part.length > 3 ? 'MMMM' : 'MMM';
    const letter = fields.shift() ?? 'y';
    return letter === 'y' ? letter.repeat(part.length) : letter;
  });
  const timePattern = (time?.[0] ?? '').replace(/^T|[ap]m|Z|UTC|GMT|[+-].*|\d+/gi, (part) => {
    if (/^\d/.test(part)) return clock.shift() ?? 'S'.repeat(part.length);
    return part === 'T' ? "'T'" : /m$/i.test(part) ? 'a' : 'XXX';
  });
  return datePattern + timePattern;
}

/** Reads values in a detected format, by rewriting each to the canonical form that `parse` reads. */
export function formatParser(
  type: DataType,
  { decimalComma = false, order }: ValueFormat,
  parse: FieldParser,
): FieldParser {
  return (written) => {
    const text = written.trim();
    const plain = isNumeric(type) ? plainNumber(text, decimalComma) : order ? isoDatetime(text, order) : text;
    return plain === undefined ? null : parse(plain);
  };
}
