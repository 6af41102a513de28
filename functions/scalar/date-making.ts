/** Dates and timestamps made from fields or from counts since 1970, and conversions between time zones. */

import {
  checkedDays,
  checkedMicrosOfDay,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOfDays,
} from '../../core/calendar.js';
import { decimalToDouble, powerOfTen } from '../../core/decimal.js';
import { notImplemented, sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { divideFloor, divideTruncating, multiply, remainder } from '../../core/exact.js';
import type { TimeZone } from '../../core/time-zone.js';
import { timeZone } from '../../core/time-zone.js';
import type { DataType } from '../../core/types.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  decimalType,
  INT,
  isFloating,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  typeSql,
} from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { failOrNull, inline, tryVariant } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import type { FunctionDeclaration, Mode, ScalarFunction } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { ANY_INTEGRAL, exactly, expect, only, plainFunction } from '../signatures.js';
import { checkTimestamp, zoneFor } from './intervals.js';

const EPOCH_UNITS = { seconds: MICROS_PER_SECOND, millis: 1000, micros: 1 };

function failOutOfBounds(mode: Mode, fields: readonly Value[]): null {
  return failOrNull(
    mode,
    'DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION',
    () => `The calendar has no ${fields.join(', ')}.`,
  );
}

function fromFields(type: DataType): ScalarFunction {
  return plainFunction({
    name: `fields ${type.kind}`,
    parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', 'timezone?'],
    doc: 'A timestamp of a year, month, day, hour, minute and second.',
    examples: { [`make_${type.kind}(2024, 3, 9, 23, 59, 60)`]: '2024-03-10 00:00:00' },
    takes: [INT, INT, INT, INT, INT, decimalType(16, 6), STRING],
    returns: type,
    implement:
      ({ mode, zone }) =>
      (year: number, month: number, day: number, hour: number, minute: number, micros: Exact, zoneId?: string) => {
        // A TIMESTAMP_NTZ ignores the zone, which must still be a real one.
        const own = zoneFor(type, zoneId === undefined ? zone : timeZone(zoneId));
        if (micros > MICROS_PER_MINUTE && micros < MICROS_PER_MINUTE + MICROS_PER_SECOND)
          return failOrNull(mode, 'INVALID_FRACTION_OF_SECOND', () => 'The 60th second can have no fraction.');
        const days = checkedDays(year, month, day);
        const ofDay =
          Math.min(hour, minute, Number(micros)) < 0 || micros > MICROS_PER_MINUTE
            ? null
            : checkedMicrosOfDay(hour, minute, 0, Number(micros));
        if (days === null || ofDay === null)
          return failOutOfBounds(mode, [year, month, day, hour, minute, decimalToDouble(micros, 6)]);
        return checkTimestamp(own.toInstant(microsOfDays(days, ofDay)));
      },
  });
}

function timestampMakers(suffix: string, type: DataType): FunctionDeclaration[] {
  const name = `make_timestamp${suffix}`;
  const zone = type === TIMESTAMP ? ['timezone?'] : [];
  const maker = rewrittenFunction({
    name,
    parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', ...zone],
    otherForms: [['date', suffix === '' ? 'time?' : 'time', ...zone]],
    doc: `A ${typeSql(type)} made from its fields${type === TIMESTAMP ? ", in `timezone` or else the session's" : ''}. A \`time\` has the type TIME, which tsql lacks.`,
    examples: { [`${name}(2024, 3, 9, 14, 5, 1.5)`]: '2024-03-09 14:05:01.5' },
    rewrite: (make, args, site) => {
      if (args.length === 1) return make.cast(make.cast(args[0], expect(site, 0, DATE)), type);
      if (args.length <= (type === TIMESTAMP ? 3 : 2) && ['date', 'void'].includes(args[0].type.kind))
        throw notImplemented('the TIME type');
      return make.call(`fields ${(suffix === '' ? make.timestampType : type).kind}`, ...args);
    },
  });
  return [maker, tryVariant(maker, { [`try_${name}(2023, 2, 29, 0, 0, 0)`]: 'NULL' })];
}

function epochConversions([unit, size]: [string, number]): ScalarFunction[] {
  const takesFractions = unit === 'seconds';
  return [
    plainFunction({
      name: `unix_${unit}`,
      parameters: ['timestamp'],
      doc: `The number of whole ${unit} from the start of 1970 to \`timestamp\`.`,
      examples: { [`unix_${unit}(TIMESTAMP '1970-01-01 00:00:01Z')`]: String(MICROS_PER_SECOND / size) },
      takes: [exactly(TIMESTAMP)],
      returns: BIGINT,
      cannotFail: true,
      body: (micros: Exact) => divideFloor(micros, size),
    }),
    plainFunction({
      name: `timestamp_${unit}`,
      parameters: [unit],
      doc: `The timestamp that is \`${unit}\` after the start of 1970.`,
      examples: { [`timestamp_${unit}(${MICROS_PER_SECOND / size})`]: '1970-01-01 00:00:01' },
      takes: [takesFractions ? only('a number', isNumeric, DOUBLE) : ANY_INTEGRAL],
      returns: TIMESTAMP,
      implement: ({ args: [{ type }] }) => {
        if (isFloating(type))
          return (count: number) => (Number.isFinite(count) ? saturate(Math.trunc(count * size), 64) : null);
        const divisor = powerOfTen(type.kind === 'decimal' ? type.scale : 0);
        return (count: Exact) => {
          if (remainder(multiply(count, size), divisor) !== 0)
            throw sqlError('DATETIME_OVERFLOW', 'A timestamp holds no part of a microsecond.');
          return checkTimestamp(divideTruncating(multiply(count, size), divisor));
        };
      },
    }),
  ];
}

export const DATE_MAKING_FUNCTIONS = [
  plainFunction({
    name: 'make_date',
    parameters: ['year', 'month', 'day'],
    doc: 'The date of a year, month and day.',
    examples: { 'make_date(2024, 2, 29)': '2024-02-29' },
    takes: [INT, INT, INT],
    returns: DATE,
    implement:
      ({ mode }) =>
      (year: number, month: number, day: number) =>
        checkedDays(year, month, day) ?? failOutOfBounds(mode, [year, month, day]),
  }),
  fromFields(TIMESTAMP),
  fromFields(TIMESTAMP_NTZ),
  ...timestampMakers('', TIMESTAMP),
  ...timestampMakers('_ltz', TIMESTAMP),
  ...timestampMakers('_ntz', TIMESTAMP_NTZ),
  ...Object.entries(EPOCH_UNITS).flatMap(epochConversions),
  plainFunction({
    name: 'unix_date',
    parameters: ['date'],
    doc: 'The number of days from 1970-01-01 to `date`.',
    examples: { "unix_date(DATE '1970-02-01')": '31' },
    takes: [exactly(DATE)],
    returns: INT,
    body: inline((days) => days),
  }),
  plainFunction({
    name: 'date_from_unix_date',
    parameters: ['days'],
    doc: 'The date `days` days after 1970-01-01.',
    examples: { 'date_from_unix_date(31)': '1970-02-01' },
    takes: [INT],
    returns: DATE,
    body: inline((days) => days),
  }),
  plainFunction({
    name: 'from_utc_timestamp',
    parameters: ['timestamp', 'timezone'],
    doc: 'Takes the time of `timestamp` as UTC, and gives the time in `timezone`.',
    examples: { "from_utc_timestamp('2024-07-01', 'Europe/Paris')": '2024-07-01 02:00:00' },
    takes: [TIMESTAMP, STRING],
    returns: TIMESTAMP,
    body: (micros: Exact, zone: string) => checkTimestamp(timeZone(zone).toLocal(micros)),
  }),
  plainFunction({
    name: 'to_utc_timestamp',
    parameters: ['timestamp', 'timezone'],
    doc: 'Takes the time of `timestamp` as that of `timezone`, and gives the time in UTC.',
    examples: { "to_utc_timestamp('2024-07-01', 'Europe/Paris')": '2024-06-30 22:00:00' },
    takes: [TIMESTAMP, STRING],
    returns: TIMESTAMP,
    body: (micros: Exact, zone: string) => checkTimestamp(timeZone(zone).toInstant(micros)),
  }),
  plainFunction({
    name: 'convert_timezone',
    parameters: ['sourceTz', 'targetTz', 'timestamp'],
    otherForms: [['targetTz', 'timestamp']],
    doc: "A TIMESTAMP_NTZ converted from the time zone `sourceTz`, by default the session's, to `targetTz`.",
    examples: {
      "convert_timezone('Europe/Paris', 'Asia/Tokyo', TIMESTAMP_NTZ '2024-01-01 12:00:00')": '2024-01-01 20:00:00',
    },
    takes: [
      STRING,
      (site, index) => expect(site, index, site.args.length === 2 ? TIMESTAMP_NTZ : STRING),
      TIMESTAMP_NTZ,
    ],
    returns: TIMESTAMP_NTZ,
    display: (args) => `convert_timezone(${args.length === 2 ? 'current_timezone(), ' : ''}${args.join(', ')})`,
    implement: ({ args, zone }) => {
      const convert = (from: TimeZone, to: string, local: Exact): Exact =>
        checkTimestamp(timeZone(to).toLocal(from.toInstant(local)));
      return args.length === 2
        ? (to: string, local: Exact) => convert(zone, to, local)
        : (from: string, to: string, local: Exact) => convert(timeZone(from), to, local);
    },
  }),
];
