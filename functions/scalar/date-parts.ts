/**
 * Functions that give one field of a date, timestamp or interval. `extract` is rewritten to the function for its field.
 */

import {
  type ClockTime,
  civilFromDays,
  clockOfMicros,
  dayOfYear,
  MICROS_PER_DAY,
  MICROS_PER_MINUTE,
  weekday,
} from '../../core/calendar.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { add, divideTruncating, floorModulo, remainder } from '../../core/exact.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { UNIT_SIZES, unitsOf } from '../../core/intervals.js';
import { quoteName } from '../../core/names.js';
import type { DataType, IntervalUnit } from '../../core/types.js';
import {
  DATE,
  DOUBLE,
  decimalType,
  INT,
  INTERVAL_UNITS,
  isInterval,
  isUnitInterval,
  STRING,
  TINYINT,
  typeSql,
} from '../../core/types.js';
import { DAY_NAMES, MONTH_NAMES } from '../../text/date-pattern.js';
import { rewrittenFunction, type ScalarFunction, scalarFunction } from '../declaration.js';
import { ANY_TIMESTAMP, ANY_TYPE, plainFunction, takes } from '../signatures.js';
import { zoneFor } from './intervals.js';

const SAMPLE = "'2024-03-09 14:05:59'";

function datePart(
  names: readonly string[],
  doc: string,
  exampleResult: number,
  body: (days: number) => number,
): ScalarFunction {
  const [name, ...aliases] = names;
  const examples = { [`${name}(${SAMPLE})`]: String(exampleResult) };
  return scalarFunction({
    name,
    aliases,
    parameters: ['date'],
    doc,
    examples,
    cannotFail: true,
    resolve: takes([DATE], INT),
    implement: () => body,
  });
}

function clockPart(name: keyof ClockTime, exampleResult: number): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['timestamp'],
    doc: `The ${name} of a timestamp, in the session's time zone.`,
    examples: { [`${name}(${SAMPLE})`]: String(exampleResult) },
    cannotFail: true,
    resolve: takes([ANY_TIMESTAMP], INT),
    implement: ({ args, zone }) =>
      args[0].type.kind === 'timestamp'
        ? (instant: Exact) => clockOfMicros(zone.toLocal(instant))[name]
        : (local: Exact) => clockOfMicros(local)[name],
  });
}

/** An ISO week belongs to the year that holds its Thursday. */
function isoWeek(days: number): number {
  return Math.floor((dayOfYear(days - weekday(days) + 3) + 6) / 7);
}

/** From each spelling of a field in `extract` to the function that computes it. */
const FIELD_FUNCTIONS = new Map(
  Object.entries({
    year: 'YEAR Y YEARS YR YRS',
    quarter: 'QUARTER QTR',
    month: 'MONTH MON MONS MONTHS',
    weekofyear: 'WEEK W WEEKS',
    day: 'DAY D DAYS',
    dayofweek: 'DAYOFWEEK DOW',
    dayofyear: 'DOY',
    'iso year': 'YEAROFWEEK',
    'iso weekday': 'DAYOFWEEK_ISO DOW_ISO',
    'exact second': 'SECOND S SEC SECONDS SECS',
    hour: 'HOUR H HOURS HR HRS',
    minute: 'MINUTE M MIN MINS MINUTES',
  }).flatMap(([name, fields]) => fields.split(' ').map((field) => [field, name] as const)),
);

const SECONDS = decimalType(8, 6);

/** The interval unit that matches a date-part function, if an interval of this type has that unit. */
function unitOf(functionName: string | undefined, type: DataType): IntervalUnit | undefined {
  return (isUnitInterval(type) ? unitsOf(type) : INTERVAL_UNITS).find(
    (unit) => unit === functionName?.replace('exact ', ''),
  );
}

function intervalPart(type: DataType, value: Exact | CalendarInterval, unit: IntervalUnit): Exact {
  const [months, days, micros] =
    typeof value === 'object' ? value : type.kind === 'year_month' ? [Number(value), 0, 0] : [0, 0, value];
  if (unit === 'year') return divideTruncating(months, 12);
  if (unit === 'month') return remainder(months, 12);
  if (unit === 'day') return add(days, divideTruncating(micros, MICROS_PER_DAY));
  const rest = remainder(micros, UNIT_SIZES[INTERVAL_UNITS[INTERVAL_UNITS.indexOf(unit) - 1]]);
  return unit === 'second' ? rest : divideTruncating(rest, UNIT_SIZES[unit]);
}

function nameOfPart(name: string, doc: string, exampleResult: string, body: (days: number) => string): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['date'],
    doc,
    examples: { [`${name}(${SAMPLE})`]: exampleResult },
    takes: [DATE],
    returns: STRING,
    body: (days: number) => body(days).slice(0, 3),
  });
}

export const DATE_PART_FUNCTIONS = [
  nameOfPart('dayname', 'The short name of the day of the week.', 'Sat', (days) => DAY_NAMES[weekday(days)]),
  nameOfPart('monthname', 'The short name of the month.', 'Mar', (days) => MONTH_NAMES[civilFromDays(days).month - 1]),
  plainFunction({
    name: 'iso year',
    parameters: ['date'],
    doc: 'The year that an ISO week belongs to.',
    examples: { "extract(YEAROFWEEK FROM DATE '2024-12-31')": '2025' },
    takes: [DATE],
    returns: INT,
    body: (days: number) => civilFromDays(days - weekday(days) + 3).year,
  }),
  plainFunction({
    name: 'iso weekday',
    parameters: ['date'],
    doc: 'The day of the week, from 1 for Monday.',
    examples: { [`extract(DOW_ISO FROM DATE ${SAMPLE})`]: '6' },
    takes: [DATE],
    returns: INT,
    body: (days: number) => weekday(days) + 1,
  }),
  plainFunction({
    name: 'exact second',
    parameters: ['timestamp'],
    doc: 'The second with its fraction.',
    examples: { "extract(SECOND FROM TIMESTAMP '2024-03-09 14:05:01.5')": '1.500000' },
    takes: [ANY_TIMESTAMP],
    returns: SECONDS,
    implement:
      ({ args, zone }) =>
      (instant: Exact) =>
        floorModulo(zoneFor(args[0].type, zone).toLocal(instant), MICROS_PER_MINUTE),
  }),
  plainFunction({
    name: 'interval part',
    parameters: ['interval', 'unit'],
    doc: 'One field of an interval.',
    examples: { "extract(HOUR FROM INTERVAL '1 02:03' DAY TO MINUTE)": '2' },
    takes: [ANY_TYPE, STRING],
    returns: (_, { args: [, { constant: unit }] }) =>
      unit === 'second' ? SECONDS : unit === 'year' || unit === 'day' ? INT : TINYINT,
    implement:
      ({ args }) =>
      (value: Exact, unit: IntervalUnit) =>
        intervalPart(args[0].type, value, unit),
  }),
  datePart(['year'], 'The year of a date.', 2024, (days) => civilFromDays(days).year),
  datePart(['quarter'], 'The quarter of a date, from 1 to 4.', 1, (days) => ((civilFromDays(days).month + 2) / 3) | 0),
  datePart(['month'], 'The month of a date, from 1 to 12.', 3, (days) => civilFromDays(days).month),
  datePart(['day', 'dayofmonth'], 'The day of the month.', 9, (days) => civilFromDays(days).day),
  datePart(['dayofweek'], 'The day of the week, from 1 for Sunday to 7.', 7, (days) => ((weekday(days) + 1) % 7) + 1),
  datePart(['weekday'], 'The day of the week, from 0 for Monday to 6.', 5, weekday),
  datePart(['dayofyear'], 'The day of the year, from 1.', 69, dayOfYear),
  datePart(['weekofyear'], 'The ISO week of the year.', 10, isoWeek),
  clockPart('hour', 14),
  clockPart('minute', 5),
  clockPart('second', 59),
  rewrittenFunction({
    name: 'extract',
    aliases: ['date_part', 'datepart'],
    parameters: ['field', 'source'],
    doc: 'The `field`, such as YEAR or HOUR, of `source`, which is a date, timestamp or interval.',
    examples: { [`extract(YEAR FROM DATE ${SAMPLE})`]: '2024', [`date_part('hour', TIMESTAMP ${SAMPLE})`]: '14' },
    foldedArguments: [0],
    display: ([field, source], name) =>
      name === 'date_part' ? `${name}(${field}, ${source})` : `${name}(${field} FROM ${source})`,
    rewrite: (make, [field, source], { args: [{ constant: text }] }) => {
      if (text === undefined || (field.type.kind !== 'string' && text !== null))
        throw sqlError('NON_FOLDABLE_ARGUMENT', 'The field to extract must be a constant string.');
      if (text === null) return make.literal(DOUBLE, null);
      const name = FIELD_FUNCTIONS.get(String(text).toUpperCase());
      const unit = isInterval(source.type) ? unitOf(name, source.type) : undefined;
      if (!name || (isInterval(source.type) && !unit))
        throw sqlError(
          'INVALID_EXTRACT_FIELD',
          `A value of ${typeSql(source.type)} has no field ${quoteName(String(text))}.`,
        );
      return unit ? make.call('interval part', source, make.literal(STRING, unit)) : make.call(name, source);
    },
  }),
];
