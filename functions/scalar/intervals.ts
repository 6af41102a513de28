/**
 * Arithmetic on intervals, and between them and dates or timestamps. A year-month interval is a number of months, a
 * day-time interval a number of microseconds, and the legacy calendar interval an array of months, days and
 * microseconds.
 */

import {
  civilFromDays,
  daysInMonth,
  daysOfMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  microsOfDays,
} from '../../core/calendar.js';
import { powerOfTen } from '../../core/decimal.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import {
  add,
  divideHalfUp,
  exactOfDouble,
  fitsBits,
  multiply,
  negate,
  subtract,
  wrapToBits,
} from '../../core/exact.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { addInterval, addMonths, fitsCalendarInterval, intervalBits, splitDays } from '../../core/intervals.js';
import type { TimeZone } from '../../core/time-zone.js';
import { UTC } from '../../core/time-zone.js';
import type { DataType } from '../../core/types.js';
import {
  CALENDAR_INTERVAL,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  decimalType,
  INT,
  intervalType,
  isDatetime,
  isFloating,
  isTimestamp,
  typeSql,
  YEAR_TO_MONTH,
} from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { failOrNull, infix, tryVariant } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import { widestOfKind } from '../coercion.js';
import type { Body, Mode, ScalarFunction, TypedCall } from '../declaration.js';
import { scalarFunction } from '../declaration.js';
import type { ParameterType } from '../signatures.js';
import {
  ANY_TYPE,
  constant,
  expect,
  expectNumber,
  LIKE_FIRST,
  only,
  plainFunction,
  typesOf,
  wrongArgument,
} from '../signatures.js';
import { operatorMismatch } from './operand-types.js';

/** Checks that a value fits a year-month or day-time interval. Overflow is an error even without ANSI mode. */
export function fitInterval(type: DataType, value: Exact): Exact {
  if (fitsBits(value, intervalBits(type))) return value;
  throw sqlError(
    'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION',
    `The result does not fit ${typeSql(type)}. The try_ functions give NULL instead.`,
  );
}

function fitCalendar(parts: readonly Exact[], mode: Mode): Value {
  if (fitsCalendarInterval(parts)) return parts;
  if (mode === 'legacy') return parts.map((part, index) => wrapToBits(part, index < 2 ? 32 : 64));
  return failOrNull(mode, 'ARITHMETIC_OVERFLOW', () => 'The result does not fit INTERVAL.');
}

function additive(
  operator: string,
  combine: (left: Exact, right: Exact) => Exact,
  examples: Record<string, string>,
): ScalarFunction {
  return scalarFunction({
    name: `interval ${operator}`,
    parameters: ['left', 'right'],
    doc: 'Combines two intervals of one kind.',
    examples,
    display: (args) => infix(args, operator),
    resolve: (site) => {
      const type = widestOfKind(typesOf(site), site.mode);
      if (!type) throw operatorMismatch(site, undefined);
      return { args: [type, type], returns: type };
    },
    implement: ({ returns, mode }) =>
      returns.kind === 'interval'
        ? (left: Exact[], right: Exact[]) =>
            fitCalendar(
              left.map((part, index) => combine(part, right[index])),
              mode,
            )
        : (left: Exact, right: Exact) => fitInterval(returns, combine(left, right)),
  });
}

/**
 * Multiplies or divides a calendar interval. The fraction of a month is dropped, and that of a day becomes
 * microseconds.
 */
function scaleCalendar(parts: CalendarInterval, scale: (part: number) => number, mode: Mode): Value {
  const [months, days, micros] = parts.map((part) => scale(Number(part)));
  const whole = [months, days].map((part) => saturate(Math.trunc(part), mode === 'legacy' ? 32 : 64));
  return fitCalendar([...whole, saturate(Math.round(micros + MICROS_PER_DAY * (days - Number(whole[1]))), 64)], mode);
}

function scaling(operator: '*' | '/', examples: Record<string, string>): ScalarFunction {
  const divides = operator === '/';
  return plainFunction({
    name: `interval ${operator}`,
    parameters: ['interval', 'factor'],
    doc: 'Scales an interval. Halves round away from zero.',
    examples,
    display: (args) => infix(args, operator),
    takes: [
      ANY_TYPE,
      (site, index) =>
        site.args[0].type.kind === 'interval' ? expect(site, index, DOUBLE) : expectNumber(site, index),
    ],
    returns: ([type]) => (type.kind === 'year_month' ? YEAR_TO_MONTH : type.kind === 'day_time' ? DAY_TO_SECOND : type),
    implement: ({ args: [, { type }], returns, mode }) => {
      const unit = powerOfTen(type.kind === 'decimal' ? type.scale : 0);
      return (interval: Exact | CalendarInterval, factor: Exact) => {
        if (divides && factor === 0)
          return failOrNull(
            returns.kind === 'interval' ? mode : 'ansi',
            'INTERVAL_DIVIDED_BY_ZERO',
            () => 'Division by zero. To get NULL instead, use try_divide.',
          );
        const scale = (part: number): number => (divides ? part / Number(factor) : part * Number(factor));
        if (typeof interval === 'object') return scaleCalendar(interval, scale, mode);
        if (!isFloating(type))
          return fitInterval(
            returns,
            divides ? divideHalfUp(multiply(interval, unit), factor) : divideHalfUp(multiply(interval, factor), unit),
          );
        const scaled = scale(Number(interval));
        return fitInterval(
          returns,
          Number.isFinite(scaled) ? exactOfDouble(Math.sign(scaled) * Math.round(Math.abs(scaled))) : 2n ** 64n,
        );
      };
    },
  });
}

export function checkTimestamp(micros: Exact): Exact {
  if (fitsBits(micros, 64)) return micros;
  throw sqlError('DATETIME_OVERFLOW', 'The result is outside the range of a timestamp.');
}

export function checkDate(days: number): number {
  if ((days | 0) === days) return days;
  throw sqlError('ARITHMETIC_OVERFLOW', 'The result is outside the range of a date.');
}

/** The zone whose clock a timestamp of this type follows. */
export function zoneFor(type: DataType, sessionZone: TimeZone): TimeZone {
  return type.kind === 'timestamp_ntz' ? UTC : sessionZone;
}

function intervalAdder({ args: [start, { type }], mode, zone }: TypedCall): Body {
  const asCalendar = (value: Exact | CalendarInterval): CalendarInterval =>
    typeof value === 'object' ? value : type.kind === 'year_month' ? [Number(value), 0, 0] : splitDays(value);
  if (start.type.kind !== 'date')
    return (instant: Exact, interval: Exact) =>
      checkTimestamp(addInterval(instant, asCalendar(interval), zoneFor(start.type, zone)));
  return (date: number, interval: Exact) => {
    const [months, days, micros] = asCalendar(interval);
    if (micros === 0) return checkDate(addMonths(date, months) + days);
    if (mode !== 'legacy')
      throw sqlError(
        'INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION',
        'An interval with a time of day cannot be added to a date. Cast the date to TIMESTAMP.',
      );
    return daysOfMicros(zone.toLocal(addInterval(zone.toInstant(microsOfDays(date)), [months, days, micros], zone)));
  };
}

/** Whole months and then days, as `java.time.Period` counts them. */
function periodBetween(end: number, start: number): Value {
  const [from, to] = [civilFromDays(start), civilFromDays(end)];
  const months = (to.year - from.year) * 12 + to.month - from.month;
  if (months > 0 && to.day < from.day) return [months - 1, end - addMonths(start, months - 1), 0];
  return months < 0 && to.day > from.day
    ? [months + 1, to.day - from.day - daysInMonth(to.year, to.month), 0]
    : [months, to.day - from.day, 0];
}

const SUBTRACTED: ParameterType = (site, index) => {
  if (!site.args.some(({ type }) => isTimestamp(type))) return expect(site, index, DATE);
  if (!isTimestamp(site.args[index].type)) throw wrongArgument(site, index, 'a timestamp');
  return site.args[index].type;
};

const SECONDS = decimalType(18, 6);
const ZERO = constant(INT, 0);
const NO_SECONDS = constant(SECONDS, 0);

function clockMicros(hours: number, minutes: number, micros: Exact): Exact {
  return add(add(multiply(hours, MICROS_PER_HOUR), multiply(minutes, MICROS_PER_MINUTE)), micros);
}

const makeInterval = plainFunction({
  name: 'make_interval',
  parameters: ['years?', 'months?', 'weeks?', 'days?', 'hours?', 'mins?', 'secs?'],
  doc: 'A calendar interval. The parts that are left out are 0.',
  examples: { 'make_interval(1, 2, 0, 3)': '1 years 2 months 3 days' },
  takes: [INT, INT, INT, INT, INT, INT, SECONDS],
  defaults: [ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, NO_SECONDS],
  returns: CALENDAR_INTERVAL,
  implement:
    ({ mode }) =>
    (years: number, months: number, weeks: number, days: number, hours: number, minutes: number, micros: Exact) =>
      fitCalendar(
        [12 * years + months, 7 * weeks + days, clockMicros(hours, minutes, micros)],
        mode === 'ansi' ? mode : 'try',
      ),
});

export const INTERVAL_FUNCTIONS = [
  additive('+', add, { 'INTERVAL 1 YEAR + INTERVAL 2 MONTHS': '1-2' }),
  additive('-', subtract, { 'INTERVAL 1 DAY - INTERVAL 1 HOUR': '0 23:00:00.000000000' }),
  scaling('*', { 'INTERVAL 1 MONTH * 2.5': '0-3' }),
  scaling('/', { 'INTERVAL 1 SECOND / 3': '0 00:00:00.333333000' }),
  plainFunction({
    name: 'interval negative',
    parameters: ['interval'],
    doc: 'An interval with the opposite sign.',
    examples: { '-INTERVAL 1 YEAR': '-1-0' },
    takes: [ANY_TYPE],
    returns: LIKE_FIRST,
    implement:
      ({ returns, mode }) =>
      (value: Exact | CalendarInterval) =>
        typeof value === 'object' ? fitCalendar(value.map(negate), mode) : fitInterval(returns, negate(value)),
  }),
  plainFunction({
    name: 'add interval',
    parameters: ['start', 'interval'],
    doc: 'A date or timestamp moved by an interval.',
    examples: { "DATE '2024-01-31' + INTERVAL 1 MONTH": '2024-02-29' },
    display: (args) => infix(args, '+'),
    takes: [only('a date or timestamp', isDatetime), ANY_TYPE],
    returns: LIKE_FIRST,
    implement: intervalAdder,
  }),
  plainFunction({
    name: 'datetime difference',
    parameters: ['end', 'start'],
    doc: 'The time on the wall clock between two dates or timestamps.',
    examples: { "DATE '2024-03-01' - DATE '2024-02-01'": '29 00:00:00.000000000' },
    display: (args) => infix(args, '-'),
    takes: [SUBTRACTED, SUBTRACTED],
    returns: ([type]) => (type.kind === 'date' ? intervalType('day') : DAY_TO_SECOND),
    implement: ({ args: [{ type }], returns, zone }) => {
      if (type.kind === 'date') return (end: number, start: number) => fitInterval(returns, microsOfDays(end - start));
      const clock = zoneFor(type, zone);
      return (end: Exact, start: Exact) => fitInterval(returns, subtract(clock.toLocal(end), clock.toLocal(start)));
    },
  }),
  plainFunction({
    name: 'calendar difference',
    parameters: ['end', 'start'],
    doc: 'The difference of two dates or timestamps under spark.sql.legacy.interval.enabled.',
    examples: { "DATE '2024-03-02' - DATE '2024-02-01'": '1 months 1 days' },
    exampleSetup: ['SET spark.sql.legacy.interval.enabled=true'],
    display: (args) => infix(args, '-'),
    takes: [SUBTRACTED, SUBTRACTED],
    returns: CALENDAR_INTERVAL,
    implement: ({ args }) =>
      args[0].type.kind === 'date'
        ? periodBetween
        : (end: Exact, start: Exact) => [0, 0, wrapToBits(subtract(end, start), 64)],
  }),
  makeInterval,
  tryVariant(
    {
      ...makeInterval,
      parameters: ['years', ...makeInterval.parameters.slice(1)],
      defaults: makeInterval.defaults?.slice(1),
    },
    { 'try_make_interval(2147483647)': 'NULL' },
  ),
  plainFunction({
    name: 'make_ym_interval',
    parameters: ['years?', 'months?'],
    doc: 'An INTERVAL YEAR TO MONTH. The parts that are left out are 0.',
    examples: { 'make_ym_interval(1, 14)': '2-2' },
    takes: [INT, INT],
    defaults: [ZERO, ZERO],
    returns: YEAR_TO_MONTH,
    body: (years: number, months: number) => fitInterval(YEAR_TO_MONTH, 12 * years + months),
  }),
  plainFunction({
    name: 'make_dt_interval',
    parameters: ['days?', 'hours?', 'mins?', 'secs?'],
    doc: 'An INTERVAL DAY TO SECOND. The parts that are left out are 0.',
    examples: { 'make_dt_interval(1, 2, 3, 4.5)': '1 02:03:04.500000000' },
    takes: [INT, INT, INT, SECONDS],
    defaults: [ZERO, ZERO, ZERO, NO_SECONDS],
    returns: DAY_TO_SECOND,
    body: (days: number, hours: number, minutes: number, micros: Exact) =>
      fitInterval(DAY_TO_SECOND, add(microsOfDays(days), clockMicros(hours, minutes, micros))),
  }),
];
