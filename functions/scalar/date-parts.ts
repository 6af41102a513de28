import { type ClockTime, civilFromDays, clockOfMicros, dayOfYear, weekday } from '../../core/calendar.js';
import { notImplemented } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { DATE, INT, TIMESTAMP } from '../../core/types.js';
import { rewrittenFunction, type ScalarFunction, scalarFunction } from '../declaration.js';
import { takes } from '../signatures.js';

const SAMPLE = "'2024-03-09 14:05:59'";

function datePart(
  names: readonly string[],
  doc: string,
  ofSample: number,
  body: (days: number) => number,
): ScalarFunction {
  const [name, ...aliases] = names;
  const examples = { [`${name}(${SAMPLE})`]: String(ofSample) };
  return scalarFunction({
    name,
    aliases,
    doc,
    examples,
    arity: [1, 1],
    resolve: takes([DATE], INT),
    implement: () => body,
  });
}

function clockPart(name: keyof ClockTime, ofSample: number): ScalarFunction {
  return scalarFunction({
    name,
    doc: `The ${name} of a timestamp, in the session's time zone.`,
    examples: { [`${name}(${SAMPLE})`]: String(ofSample) },
    arity: [1, 1],
    resolve: (site) => takes([site.args[0].type.kind === 'timestamp_ntz' ? site.args[0].type : TIMESTAMP], INT)(site),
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

const FIELD_FUNCTIONS = new Map(
  Object.entries({
    year: 'YEAR Y YEARS YR YRS',
    quarter: 'QUARTER QTR',
    month: 'MONTH MON MONS MONTHS',
    weekofyear: 'WEEK W WEEKS',
    day: 'DAY D DAYS',
    dayofweek: 'DAYOFWEEK DOW',
    dayofyear: 'DOY',
    hour: 'HOUR H HOURS HR HRS',
    minute: 'MINUTE M MIN MINS MINUTES',
  }).flatMap(([name, fields]) => fields.split(' ').map((field) => [field, name] as const)),
);

export const DATE_PART_FUNCTIONS = [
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
    doc: 'The named part of a date or timestamp.',
    examples: { [`extract(YEAR FROM DATE ${SAMPLE})`]: '2024', [`date_part('hour', TIMESTAMP ${SAMPLE})`]: '14' },
    arity: [2, 2],
    constantArguments: [0],
    display: ([field, source], name) =>
      name === 'date_part' ? `${name}(${field}, ${source})` : `${name}(${field} FROM ${source})`,
    rewrite: (make, [field, source]) => {
      const name = FIELD_FUNCTIONS.get(String(field.constant).toUpperCase());
      if (!name) throw notImplemented(`extracting the field ${field.constant}`);
      return make.call(name, source);
    },
  }),
];
