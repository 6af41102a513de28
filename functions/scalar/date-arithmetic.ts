import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  daysOfMicros,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOfDays,
  weekday,
} from '../../core/calendar.js';
import { type Exact, floorModulo, subtract } from '../../core/exact.js';
import type { TimeZone } from '../../core/time-zone.js';
import { DATE, INT, STRING, TIMESTAMP } from '../../core/types.js';
import { inline, rememberLast } from '../bodies.js';
import { type Resolver, rewrittenFunction, scalarFunction } from '../declaration.js';
import { takes, wrongArgument } from '../signatures.js';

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
  const { type, constant } = site.args[1];
  // Without ANSI a cast would quietly drop a fraction, so there only a literal of digits is taken.
  const isReadable = type.kind === 'string' && (site.mode !== 'legacy' || /^\s*[+-]?\d+\s*$/.test(String(constant)));
  if (!isReadable && !['tinyint', 'smallint', 'int', 'void'].includes(type.kind))
    throw wrongArgument(site, 1, 'INT, SMALLINT or TINYINT');
  return takes([DATE, INT], DATE)(site);
};

export const DATE_ARITHMETIC_FUNCTIONS = [
  scalarFunction({
    name: 'date_add',
    aliases: ['dateadd'],
    doc: 'The date so many days later.',
    examples: { "date_add('2024-02-28', 2)": '2024-03-01' },
    arity: [2, 2],
    display: (args) => `date_add(${args.join(', ')})`,
    resolve: dateAndDays,
    implement: () => inline((date, days) => `(${date} + ${days}) | 0`),
  }),
  scalarFunction({
    name: 'date_sub',
    doc: 'The date so many days earlier.',
    examples: { "date_sub('2012-06-01', 365)": '2011-06-02' },
    arity: [2, 2],
    resolve: dateAndDays,
    implement: () => inline((date, days) => `(${date} - ${days}) | 0`),
  }),
  scalarFunction({
    name: 'datediff',
    aliases: ['date_diff'],
    doc: 'The number of days from the second date to the first.',
    examples: { "datediff('2024-03-01', '2024-02-01')": '29' },
    arity: [2, 2],
    resolve: takes([DATE], INT),
    implement: () => inline((end, start) => `(${end} - ${start}) | 0`),
  }),
  scalarFunction({
    name: 'add_months',
    doc: "The same day so many months later, or that month's last day if it is shorter.",
    examples: { "add_months('2024-01-31', 1)": '2024-02-29' },
    arity: [2, 2],
    resolve: takes([DATE, INT], DATE),
    implement: () => (days: number, count: number) => {
      const date = civilFromDays(days);
      const months = date.year * 12 + date.month - 1 + count;
      const year = Math.floor(months / 12);
      const month = months - year * 12 + 1;
      return daysFromCivil(year, month, Math.min(date.day, daysInMonth(year, month)));
    },
  }),
  scalarFunction({
    name: 'last_day',
    doc: "The last day of a date's month.",
    examples: { "last_day('2023-02-10')": '2023-02-28' },
    arity: [1, 1],
    resolve: takes([DATE], DATE),
    implement: () => (days: number) => {
      const { year, month, day } = civilFromDays(days);
      return days - day + daysInMonth(year, month);
    },
  }),
  scalarFunction({
    name: 'trunc',
    doc: "The first day of a date's YEAR, QUARTER, MONTH or WEEK. NULL for any other unit.",
    examples: { "trunc('2024-08-15', 'month')": '2024-08-01', "trunc('2024-08-15', 'day')": 'NULL' },
    arity: [2, 2],
    resolve: takes([DATE, STRING], DATE),
    implement: () => {
      const truncation = rememberLast((unit) => DATE_UNITS.get(unit.toUpperCase()));
      return (days: number, unit: string) => {
        const truncate = truncation(unit);
        return truncate ? truncate(days) : null;
      };
    },
  }),
  scalarFunction({
    name: 'date_trunc',
    doc: "The start of a timestamp's unit, from YEAR down to MICROSECOND. NULL for an unknown unit.",
    examples: {
      "date_trunc('quarter', '2024-08-15 10:20:30')": '2024-07-01 00:00:00',
      "date_trunc('HOUR', '2024-08-15 10:20:30')": '2024-08-15 10:00:00',
    },
    arity: [2, 2],
    resolve: takes([STRING, TIMESTAMP], TIMESTAMP),
    implement: ({ zone }) => {
      const truncation = rememberLast((unit) => timestampTruncation(unit.toUpperCase(), zone));
      return (unit: string, instant: Exact) => truncation(unit)?.(instant) ?? null;
    },
  }),
  rewrittenFunction({
    name: 'current_timestamp',
    aliases: ['now'],
    doc: 'When the query began.',
    examples: { "current_timestamp() > TIMESTAMP '2020-01-01'": 'true' },
    arity: [0, 0],
    rewrite: (make) => make.literal(TIMESTAMP, make.now),
  }),
  rewrittenFunction({
    name: 'current_date',
    doc: 'The date on which the query began.',
    examples: { 'current_date = to_date(now())': 'true' },
    arity: [0, 0],
    rewrite: (make) => make.cast(make.literal(TIMESTAMP, make.now), DATE),
  }),
];
