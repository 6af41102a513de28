/**
 * Adding to, subtracting and truncating dates and timestamps. A date is days since 1970, and a timestamp microseconds.
 */

import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  daysOfMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOfDays,
  weekday,
} from '../../core/calendar.js';
import { sqlError } from '../../core/errors.js';
import { divideTruncating, type Exact, floorModulo, multiply, subtract } from '../../core/exact.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { addInterval, addMonths, fitsCalendarInterval } from '../../core/intervals.js';
import { sameName } from '../../core/names.js';
import type { TimeZone } from '../../core/time-zone.js';
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../core/types.js';
import { DAY_NAMES } from '../../text/date-pattern.js';
import { displayAs, failOrNull, inline, rememberLast } from '../bodies.js';
import type { CallSite } from '../declaration.js';
import { type Implementation, type Resolver, rewrittenFunction, scalarFunction } from '../declaration.js';
import { ANY_TIMESTAMP, constant, plainFunction, type TypeRule, takes, wrongArgument } from '../signatures.js';
import { checkDate, checkTimestamp, zoneFor } from './intervals.js';

type DateTruncation = (days: number) => number;

function startOfMonths(span: number): DateTruncation {
  return (days) => {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month - ((month - 1) % span), 1);
  };
}

function byNames<T>(entries: readonly (readonly [string, T])[]): Map<string, T> {
  return new Map(entries.flatMap(([names, value]) => names.split(' ').map((name) => [name, value] as const)));
}

const DATE_UNITS = byNames<DateTruncation>([
  ['YEAR YYYY YY', startOfMonths(12)],
  ['QUARTER', startOfMonths(3)],
  ['MONTH MM MON', (days) => days - civilFromDays(days).day + 1],
  ['WEEK', (days) => days - weekday(days)],
]);
const resultsByDay = new Map<DateTruncation, Int32Array>();

/**
 * Caches a truncation's results for the 65,536 days from 1970 on, in a table that the generated loop reads. An entry of
 * 0 means not yet computed.
 */
function memoizeByDay(truncate: DateTruncation): Implementation {
  const results = resultsByDay.get(truncate) ?? new Int32Array(1 << 16);
  resultsByDay.set(truncate, results);
  const compute = (days: number): number => {
    const result = truncate(days);
    if (days >>> 16 === 0) results[days] = result;
    return result;
  };
  return {
    generate(emitter) {
      const [{ value: days }] = emitter.strictArguments();
      const { code } = emitter;
      code.line(
        emitter.give(`(${days} >>> 16 === 0 && ${code.bind(results)}[${days}]) || ${code.bind(compute)}(${days})`),
      );
    },
  };
}

const CLOCK_UNITS = byNames([
  ['DAY DD', 24 * MICROS_PER_HOUR],
  ['HOUR', MICROS_PER_HOUR],
  ['MINUTE', MICROS_PER_MINUTE],
  ['SECOND', MICROS_PER_SECOND],
  ['MILLISECOND', 1000],
  ['MICROSECOND', 1],
]);

function timestampTruncation(unit: string, zone: TimeZone): ((instant: Exact) => Exact) | undefined {
  const truncateDate = DATE_UNITS.get(unit);
  if (truncateDate) return (instant) => zone.toInstant(microsOfDays(truncateDate(daysOfMicros(zone.toLocal(instant)))));
  const micros = CLOCK_UNITS.get(unit);
  if (micros === undefined) return undefined;
  return (instant) => {
    const local = zone.toLocal(instant);
    // In the hour that repeats when clocks go back, the result stays on the same side of the change.
    return zone.toInstant(subtract(local, floorModulo(local, micros)), zone.offsetAt(instant));
  };
}

const dateAndDays: Resolver = (site) => {
  const { type, constant: text } = site.args[1];
  // Without ANSI mode a cast would silently drop a fraction, so a string must then be a constant integer.
  if (site.mode === 'legacy' && typeof text === 'string' && !/^\s*[+-]?\d+\s*$/.test(text))
    throw sqlError('SECOND_FUNCTION_ARGUMENT_NOT_INTEGER', `The second argument of ${site.name} must be an integer.`);
  const isReadable = type.kind === 'string' && (site.mode !== 'legacy' || text !== undefined);
  if (!isReadable && !['tinyint', 'smallint', 'int', 'void'].includes(type.kind))
    throw wrongArgument(site, 1, 'INT, SMALLINT or TINYINT');
  return takes([DATE, INT], DATE)(site);
};

/** The units of timestampadd and timestampdiff, as calendar intervals. */
const STEPS = byNames<CalendarInterval>([
  ['YEAR', [12, 0, 0]],
  ['QUARTER', [3, 0, 0]],
  ['MONTH', [1, 0, 0]],
  ['WEEK', [0, 7, 0]],
  ['DAY DAYOFYEAR', [0, 1, 0]],
  ...[...CLOCK_UNITS].slice(2).map(([unit, micros]): [string, CalendarInterval] => [unit, [0, 0, micros]]),
]);

function stepOf({ args: [unit] }: CallSite): CalendarInterval {
  return STEPS.get(String(unit.constant).toUpperCase()) as CalendarInterval;
}

const differenceUnit: TypeRule = ({ args: [unit] }) => {
  if (sameName(String(unit.constant), 'DAYOFYEAR'))
    throw sqlError('INVALID_PARAMETER_VALUE.DATETIME_UNIT', 'A difference cannot be counted in DAYOFYEAR. Use DAY.');
  return STRING;
};

/** How many whole units of this length lie between two wall-clock times. */
function stepsBetween(start: Exact, end: Exact, [months, days, micros]: CalendarInterval): Exact {
  if (months === 0) return divideTruncating(subtract(end, start), microsOfDays(days, Number(micros)));
  const [startDay, endDay] = [daysOfMicros(start), daysOfMicros(end)];
  const direction = Math.sign(endDay - startDay);
  // As in Java, a last day that is not complete is dropped first, which can take the end into the month before.
  const isDayShort = direction * (floorModulo(end, MICROS_PER_DAY) - floorModulo(start, MICROS_PER_DAY)) < 0;
  const [from, to] = [startDay, isDayShort ? endDay - direction : endDay].map(civilFromDays);
  const calendarMonths = (to.year - from.year) * 12 + to.month - from.month;
  const isMonthShort = calendarMonths * (to.day - from.day) < 0;
  return divideTruncating(isMonthShort ? calendarMonths - direction : calendarMonths, months);
}

/** As in Spark, the fraction of a month takes every month to have 31 days. */
function monthsBetween(end: Exact, start: Exact, isRounded: boolean, zone: TimeZone): number {
  const [to, from] = [end, start].map((instant) => {
    const days = daysOfMicros(zone.toLocal(instant));
    const { year, month, day } = civilFromDays(days);
    const seconds = Number(divideTruncating(subtract(instant, zone.toInstant(microsOfDays(days))), MICROS_PER_SECOND));
    return { month: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
  });
  if (to.day === from.day || (to.isLast && from.isLast)) return to.month - from.month;
  const months = to.month - from.month + ((to.day - from.day) * 86_400 + to.seconds - from.seconds) / (31 * 86_400);
  return isRounded ? Math.round(months * 1e8) / 1e8 + 0 : months;
}

function displayWithUnit(args: readonly string[], name: string): string {
  return `${name.replace('unit ', '')}(${args.join(', ')})`;
}

export const DATE_ARITHMETIC_FUNCTIONS = [
  scalarFunction({
    name: 'date_add',
    aliases: ['dateadd'],
    parameters: ['start', 'days'],
    doc: 'The date `days` days after `start`.',
    examples: { "date_add('2024-02-28', 2)": '2024-03-01' },
    display: (args) => `date_add(${args.join(', ')})`,
    foldedArguments: [1],
    cannotFail: true,
    resolve: dateAndDays,
    implement: () => inline((date, days) => `(${date} + ${days}) | 0`),
  }),
  scalarFunction({
    name: 'date_sub',
    parameters: ['start', 'days'],
    doc: 'The date `days` days before `start`.',
    examples: { "date_sub('2012-06-01', 365)": '2011-06-02' },
    foldedArguments: [1],
    cannotFail: true,
    resolve: dateAndDays,
    implement: () => inline((date, days) => `(${date} - ${days}) | 0`),
  }),
  scalarFunction({
    name: 'datediff',
    aliases: ['date_diff'],
    parameters: ['end', 'start'],
    doc: 'The number of days from the date `start` to the date `end`.',
    examples: { "datediff('2024-03-01', '2024-02-01')": '29' },
    cannotFail: true,
    resolve: takes([DATE], INT),
    implement: () => inline((end, start) => `(${end} - ${start}) | 0`),
  }),
  scalarFunction({
    name: 'add_months',
    parameters: ['start', 'months'],
    doc: 'The date `months` months after `start`: the same day of the month, or the last day if that month is shorter.',
    examples: { "add_months('2024-01-31', 1)": '2024-02-29' },
    resolve: takes([DATE, INT], DATE),
    implement: () => (days: number, count: number) => checkDate(addMonths(days, count)),
  }),
  plainFunction({
    name: 'months_between',
    parameters: ['end', 'start', 'roundOff?'],
    doc: 'The months from the timestamp `start` to the timestamp `end`, rounded to 8 places unless `roundOff` is false.',
    examples: { "months_between('2024-03-31', '2024-02-29')": '1.0' },
    takes: [TIMESTAMP, TIMESTAMP, BOOLEAN],
    defaults: [constant(BOOLEAN, true)],
    returns: DOUBLE,
    implement:
      ({ zone }) =>
      (end: Exact, start: Exact, isRounded: boolean) =>
        monthsBetween(end, start, isRounded, zone),
  }),
  plainFunction({
    name: 'next_day',
    parameters: ['date', 'dayOfWeek'],
    doc: "The first date after `date` that falls on `dayOfWeek`, a name such as 'Mon' or 'Monday'.",
    examples: { "next_day('2024-03-09', 'Mon')": '2024-03-11' },
    takes: [DATE, STRING],
    returns: DATE,
    implement:
      ({ mode }) =>
      (days: number, name: string) => {
        const wanted = DAY_NAMES.findIndex((day) =>
          [2, 3, day.length].some((length) => sameName(day.slice(0, length), name)),
        );
        return wanted < 0
          ? failOrNull(mode, 'ILLEGAL_DAY_OF_WEEK', () => `'${name}' is not a day of the week.`)
          : days + 1 + ((wanted - weekday(days) + 6) % 7);
      },
  }),
  plainFunction({
    name: 'unit timestampadd',
    parameters: ['unit', 'quantity', 'timestamp'],
    doc: '`timestamp` moved by `quantity` times `unit`.',
    examples: { "timestampadd(QUARTER, 1, TIMESTAMP '2024-01-31 10:00:00')": '2024-04-30 10:00:00' },
    takes: [STRING, BIGINT, ANY_TIMESTAMP],
    returns: (types) => types[2],
    display: displayWithUnit,
    implement: (call) => (_: string, count: Exact, start: Exact) => {
      const parts = stepOf(call).map((part) => multiply(part, count));
      return checkTimestamp(
        fitsCalendarInterval(parts)
          ? addInterval(start, [Number(parts[0]), Number(parts[1]), parts[2]], zoneFor(call.returns, call.zone))
          : 2n ** 64n,
      );
    },
  }),
  plainFunction({
    name: 'unit timestampdiff',
    parameters: ['unit', 'start', 'end'],
    doc: 'The number of whole units from `start` to `end`, on the wall clock.',
    examples: { "timestampdiff(MONTH, DATE '2024-01-31', DATE '2024-03-30')": '1' },
    takes: [differenceUnit, TIMESTAMP, TIMESTAMP],
    returns: BIGINT,
    display: displayWithUnit,
    implement: (call) => (_: string, start: Exact, end: Exact) =>
      stepsBetween(call.zone.toLocal(start), call.zone.toLocal(end), stepOf(call)),
  }),
  scalarFunction({
    name: 'last_day',
    parameters: ['date'],
    doc: 'The last day of the month of `date`.',
    examples: { "last_day('2023-02-10')": '2023-02-28' },
    resolve: takes([DATE], DATE),
    implement: () => (days: number) => {
      const { year, month, day } = civilFromDays(days);
      return days - day + daysInMonth(year, month);
    },
  }),
  scalarFunction({
    name: 'trunc',
    parameters: ['date', 'unit'],
    doc: 'The first day of the `unit` that holds `date`: YEAR, QUARTER, MONTH or WEEK. NULL for any other unit.',
    examples: { "trunc('2024-08-15', 'month')": '2024-08-01', "trunc('2024-08-15', 'day')": 'NULL' },
    cannotFail: true,
    resolve: takes([DATE, STRING], DATE),
    implement: ({ args: [, { constant: given }] }) => {
      const known = typeof given === 'string' && DATE_UNITS.get(given.toUpperCase());
      if (known) return memoizeByDay(known);
      const truncation = rememberLast((unit) => DATE_UNITS.get(unit.toUpperCase()));
      return (days: number, unit: string) => {
        const truncate = truncation(unit);
        return truncate ? truncate(days) : null;
      };
    },
  }),
  scalarFunction({
    name: 'date_trunc',
    parameters: ['unit', 'timestamp'],
    doc: 'The start of the `unit` that holds `timestamp`, from YEAR down to MICROSECOND. NULL for an unknown unit.',
    examples: {
      "date_trunc('quarter', '2024-08-15 10:20:30')": '2024-07-01 00:00:00',
      "date_trunc('HOUR', '2024-08-15 10:20:30')": '2024-08-15 10:00:00',
    },
    cannotFail: true,
    resolve: takes([STRING, TIMESTAMP], TIMESTAMP),
    implement: ({ zone }) => {
      const truncation = rememberLast((unit) => timestampTruncation(unit.toUpperCase(), zone));
      return (unit: string, instant: Exact) => truncation(unit)?.(instant) ?? null;
    },
  }),
  rewrittenFunction({
    name: 'current_timestamp',
    aliases: ['now'],
    parameters: [],
    doc: 'When the query began.',
    examples: { "current_timestamp() > TIMESTAMP '2020-01-01'": 'true' },
    rewrite: (make) => make.literal(TIMESTAMP, make.now),
  }),
  rewrittenFunction({
    name: 'localtimestamp',
    parameters: [],
    doc: 'The time on the wall clock when the query began.',
    examples: { 'typeof(localtimestamp())': 'timestamp_ntz' },
    rewrite: (make) => make.cast(make.literal(TIMESTAMP, make.now), TIMESTAMP_NTZ),
  }),
  rewrittenFunction({
    name: 'current_date',
    aliases: ['curdate'],
    parameters: [],
    display: displayAs('current_date'),
    doc: 'The date on which the query began.',
    examples: { 'current_date = to_date(now())': 'true' },
    rewrite: (make) => make.cast(make.literal(TIMESTAMP, make.now), DATE),
  }),
];
