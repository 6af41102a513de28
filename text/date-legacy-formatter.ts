/** Writes dates as Spark 2 did. */
import { daysOfMicros, MICROS_PER_DAY, MICROS_PER_SECOND, microsOfDays } from '../core/calendar.js';
import { type Exact, floorModulo } from '../core/exact.js';
import { toJulianDays } from '../core/hybrid-calendar.js';
import type { TimeZone } from '../core/time-zone.js';
import { formatOffset } from './date-formatter.js';
import { type CalendarField, calendarFields } from './date-legacy-fields.js';
import { fractionDigits, type LegacyDialect, parseLegacyPattern } from './date-legacy-pattern.js';
import { DAY_NAMES, MONTH_NAMES } from './date-pattern.js';
import { canonicalZoneId, seasonAt, zoneName } from './date-zone-names.js';
import { pad } from './datetimes.js';

type Moment = Readonly<{ fields: Readonly<Record<CalendarField, number>>; fraction: number; instant: Exact }>;

function nameOfZone(zone: TimeZone, instant: Exact, width: number): string {
  const length = width > 3 ? 'long' : 'short';
  const name = zoneName(zone, seasonAt(zone, instant), length);
  if (name !== undefined) return name;
  if (zone.offsetAt(instant) !== 0) return `GMT${formatOffset(zone.offsetAt(instant), 'x', 3)}`;
  const isUtc = canonicalZoneId(zone) === 'Z';
  if (length === 'short') return isUtc ? 'UTC' : 'GMT';
  return isUtc ? 'Coordinated Universal Time' : 'Greenwich Mean Time';
}

function fieldWriter(letter: string, width: number, dialect: LegacyDialect, zone: TimeZone): (at: Moment) => string {
  const named = (name: string): string => (width > 3 ? name : name.slice(0, 3));
  const offsetAs =
    (modernLetter: string, modernWidth: number) =>
    ({ instant }: Moment): string =>
      formatOffset(zone.offsetAt(instant), modernLetter, modernWidth);
  switch (letter) {
    case 'G':
      return ({ fields }) => (fields.G ? 'AD' : 'BC');
    case 'y':
    case 'Y':
      return ({ fields }) =>
        width === 2
          ? pad(fields[letter] % 100, 2)
          : pad(fields[letter], dialect === 'fast' ? Math.max(width, 4) : width);
    case 'M':
    case 'L':
      return ({ fields }) => (width < 3 ? pad(fields.M, width) : named(MONTH_NAMES[fields.M - 1]));
    case 'E':
      return ({ fields }) => named(DAY_NAMES[fields.u - 1]);
    case 'a':
      return ({ fields }) => (fields.a ? 'PM' : 'AM');
    case 'k':
      return ({ fields }) => pad(fields.H || 24, width);
    case 'h':
      return ({ fields }) => pad(fields.K || 12, width);
    case 'S':
      return ({ fraction }) => pad(fraction, width);
    case 'z':
      return ({ instant }) => nameOfZone(zone, instant, width);
    case 'Z':
      return dialect === 'simple' || width === 1 ? offsetAs('x', 2) : offsetAs(width === 2 ? 'X' : 'x', 3);
    case 'X':
      // One letter shows the hours alone, even of an offset that has minutes.
      return width === 1 ? (at) => offsetAs('X', 2)(at).slice(0, 3) : offsetAs('X', width);
    default:
      return ({ fields }) => pad(fields[letter as CalendarField], width);
  }
}

export function legacyFormatter(pattern: string, dialect: LegacyDialect, zone: TimeZone): (instant: Exact) => string {
  const parts = parseLegacyPattern(pattern);
  const fractionsPerSecond = 10 ** (dialect === 'fast' ? fractionDigits(parts) : 3);
  const writers = parts.map((part) =>
    part.kind === 'text' ? () => part.text : fieldWriter(part.letter, part.width, dialect, zone),
  );
  return (instant) => {
    const local = zone.toLocal(instant);
    const fields = calendarFields(microsOfDays(toJulianDays(daysOfMicros(local)), floorModulo(local, MICROS_PER_DAY)));
    const fraction = Math.floor((floorModulo(local, MICROS_PER_SECOND) * fractionsPerSecond) / MICROS_PER_SECOND);
    return writers.map((write) => write({ fields, fraction, instant })).join('');
  };
}
