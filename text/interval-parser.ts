/** Parses the two forms of an interval: amounts with units (`1 day 2 hours`), and ANSI fields (`1 02` DAY TO HOUR). */

import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from '../core/calendar.js';
import type { Span } from '../core/errors.js';
import { sqlError } from '../core/errors.js';
import type { Exact } from '../core/exact.js';
import { add, fitsBits, multiply, negate, subtract } from '../core/exact.js';
import type { CalendarInterval } from '../core/intervals.js';
import { fitsCalendarInterval, intervalBits, UNIT_SIZES, unitsOf } from '../core/intervals.js';
import type { IntervalUnit, UnitIntervalType } from '../core/types.js';
import { typeSql } from '../core/types.js';
import { microsOfDecimals } from './datetimes.js';
import { separatorBefore } from './interval-formatter.js';
import { parseInteger, trimBlanks } from './numbers.js';

/** For each word: its unit in a literal's type, its index in `[months, days, micros]`, and what one of it adds there. */
const UNIT_WORDS = new Map<string, readonly [IntervalUnit, number, number]>([
  ['year', ['year', 0, 12]],
  ['month', ['month', 0, 1]],
  ['week', ['day', 1, 7]],
  ['day', ['day', 1, 1]],
  ['hour', ['hour', 2, MICROS_PER_HOUR]],
  ['minute', ['minute', 2, MICROS_PER_MINUTE]],
  ['second', ['second', 2, MICROS_PER_SECOND]],
  ['millisecond', ['second', 2, 1000]],
  ['microsecond', ['second', 2, 1]],
]);

export function isUnitWord(word: string): boolean {
  return UNIT_WORDS.has(word.toLowerCase().replace(/s$/, ''));
}

export type UnitList = Readonly<{ interval: CalendarInterval; units: readonly IntervalUnit[] }>;

/** Why a text is no interval: the sub-condition of INVALID_INTERVAL_FORMAT. */
export type IntervalProblem = string;

export function intervalError(text: string, problem: IntervalProblem, span?: Span): Error {
  const reason = problem.toLowerCase().replaceAll('_', ' ');
  return sqlError(`INVALID_INTERVAL_FORMAT.${problem}`, `'${text}' is not a valid interval: ${reason}.`, span);
}

/** Reads amounts with their units, such as `1 year -2.5 seconds`. */
export function parseUnitList(text: string): UnitList | IntervalProblem {
  const words = trimBlanks(text).toLowerCase().split(/\s+/).filter(Boolean);
  if (words[0] === 'interval') words.shift();
  if (words.length === 0) return 'INPUT_IS_EMPTY';
  const parts: Exact[] = [0, 0, 0];
  const units: IntervalUnit[] = [];
  while (words.length > 0) {
    const amount = words.splice(0, words[0] === '-' || words[0] === '+' ? 2 : 1).join('');
    if (!/^[-+.\d]/.test(amount)) return 'UNRECOGNIZED_NUMBER';
    const [, sign, whole, decimals] = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(amount) ?? [];
    if (!whole && !decimals) return whole === '' && decimals === undefined ? 'MISSING_NUMBER' : 'INVALID_VALUE';
    if (decimals?.length > 9) return 'INVALID_PRECISION';
    const word = words.shift()?.replace(/s$/, '');
    if (word === undefined) return 'MISSING_UNIT';
    const found = UNIT_WORDS.get(word);
    if (decimals !== undefined && word !== 'second') return 'INVALID_FRACTION';
    if (!found) return 'INVALID_UNIT';
    const [unit, part, size] = found;
    const count = parseInteger(`0${whole}`) as Exact;
    const total = add(multiply(count, size), microsOfDecimals(decimals ?? ''));
    parts[part] = (sign === '-' ? subtract : add)(parts[part], total);
    if (!fitsBits(count, 64) || !fitsCalendarInterval(parts)) return 'ARITHMETIC_EXCEPTION';
    units.push(unit);
  }
  return { interval: [Number(parts[0]), Number(parts[1]), parts[2]], units };
}

export function parseCalendarInterval(text: string): CalendarInterval | null {
  const parsed = parseUnitList(text);
  return typeof parsed === 'string' ? null : parsed.interval;
}

/** Reads the fields of a type, such as `1 02:30` for DAY TO MINUTE, alone or as a whole literal. */
export function intervalParser(type: UnitIntervalType): (text: string) => Exact | IntervalProblem {
  const units = unitsOf(type);
  const laterDigits = type.kind === 'year_month' ? '+' : '{1,2}';
  const fields = units.map((unit, index) => (index === 0 ? '(\\d+)' : `${separatorBefore(unit)}(\\d${laterDigits})`));
  const bare = new RegExp(`^([+-]?)${fields.join('')}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`);
  const literal = new RegExp(`^${typeSql(type).replace(' ', " ([+-]?)'([^']*)' ").replaceAll(' ', '\\s+')}$`, 'i');
  return (text) => {
    const [, outerSign, inner = trimBlanks(text)] = literal.exec(trimBlanks(text)) ?? [];
    const [, sign, ...digits] = bare.exec(inner) ?? [];
    if (sign === undefined) return `UNMATCHED_FORMAT_STRING${type.kind === 'day_time' ? '_WITH_NOTICE' : ''}`;
    const amounts = units.map((unit, index) => multiply(parseInteger(digits[index]) as Exact, UNIT_SIZES[unit]));
    const size = amounts.reduce(add, microsOfDecimals(digits[units.length] ?? ''));
    const value = (sign === '-') === (outerSign === '-') ? size : negate(size);
    const carries = amounts.some((amount, index) => index > 0 && amount >= UNIT_SIZES[units[index - 1]]);
    return carries || !fitsBits(value, intervalBits(type)) ? 'INTERVAL_PARSING' : value;
  };
}
