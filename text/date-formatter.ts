/** Formats by a date pattern, as Java's `DateTimeFormatter` does in the US locale. */

import {
  type CivilDate,
  type ClockTime,
  civilFromDays,
  clockOfMicros,
  dayOfYear,
  daysOfMicros,
  MICROS_PER_SECOND,
  weekday,
} from '../core/calendar.js';
import type { Exact } from '../core/exact.js';
import type { TimeZone } from '../core/time-zone.js';
import { DAY_NAMES, eraNames, hasEra, MONTH_NAMES, type PatternPart, parsePattern } from './date-pattern.js';
import { canonicalZoneId, seasonAt, zoneName } from './date-zone-names.js';
import { pad } from './datetimes.js';

type Moment = Readonly<{
  days: number;
  date: CivilDate;
  clock: ClockTime;
  year: number;
  instant: Exact;
  zone: TimeZone | undefined;
}>;

/** Formats an instant in a zone, or else a wall-clock time. */
export type DateFormatter = (micros: Exact, zone?: TimeZone) => string;

function formatYear(year: number, width: number): string {
  if (width === 2) return pad(Math.abs(year) % 100, 2);
  const overflows = width > 3 && String(year).length > width;
  return (year < 0 ? '-' : overflows ? '+' : '') + pad(Math.abs(year), width);
}

export function formatOffset(offset: number, letter: string, width: number): string {
  const isLocalized = letter === 'O' || (letter === 'Z' && width === 4);
  const hasSeconds = isLocalized || width > 3;
  const { hour, minute, second } = clockOfMicros(
    Math.abs(hasSeconds ? offset : offset - (offset % 60)) * MICROS_PER_SECOND,
  );
  const isZero = hour + minute + second === 0;
  if (isZero && isLocalized) return 'GMT';
  if (isZero && (letter === 'X' || (letter === 'Z' && width === 5))) return 'Z';
  const isShort = width === 1 && letter !== 'Z';
  const fields = [
    isShort && isLocalized ? String(hour) : pad(hour, 2),
    ...(isShort && minute + second === 0 ? [] : [pad(minute, 2)]),
    ...(second ? [pad(second, 2)] : []),
  ];
  const hasColons = isLocalized || width === 5 || (width === 3 && letter !== 'Z');
  return `${isLocalized ? 'GMT' : ''}${offset < 0 && !isZero ? '-' : '+'}${fields.join(hasColons ? ':' : '')}`;
}

function formatZone(letter: string, width: number, instant: Exact, zone: TimeZone): string {
  if (letter === 'V') return canonicalZoneId(zone);
  if (letter !== 'z' && letter !== 'v') return formatOffset(zone.offsetAt(instant), letter, width);
  const season = letter === 'v' ? 'generic' : seasonAt(zone, instant);
  return zoneName(zone, season, width === 4 ? 'long' : 'short') ?? canonicalZoneId(zone);
}

function formatField(letter: string, width: number, { days, date, clock, year, instant, zone }: Moment): string {
  const named = (name: string): string => (width === 4 ? name : name.slice(0, 3));
  switch (letter) {
    case 'y':
      return formatYear(year, width);
    case 'G':
      return eraNames(width)[Number(date.year > 0)];
    case 'F':
      return String(((date.day - 1) % 7) + 1);
    case 'M':
    case 'L':
      return width < 3 ? pad(date.month, width) : named(MONTH_NAMES[date.month - 1]);
    case 'd':
      return pad(date.day, width);
    case 'D':
      return pad(dayOfYear(days), width);
    case 'Q':
    case 'q': {
      const quarter = Math.ceil(date.month / 3);
      if (width < 3) return pad(quarter, width);
      return width === 3 ? `Q${quarter}` : `${['1st', '2nd', '3rd', '4th'][quarter - 1]} quarter`;
    }
    case 'E':
      return named(DAY_NAMES[weekday(days)]);
    case 'a':
      return clock.hour < 12 ? 'AM' : 'PM';
    case 'H':
      return pad(clock.hour, width);
    case 'k':
      return pad(clock.hour || 24, width);
    case 'K':
      return pad(clock.hour % 12, width);
    case 'h':
      return pad(clock.hour % 12 || 12, width);
    case 'm':
      return pad(clock.minute, width);
    case 's':
      return pad(clock.second, width);
    case 'S':
      return pad(clock.micros, 6).padEnd(width, '0').slice(0, width);
    default:
      return zone ? formatZone(letter, width, instant, zone) : '';
  }
}

function formatParts(parts: readonly PatternPart[], moment: Moment): string {
  let text = '';
  for (const part of parts) {
    if (part.kind === 'text') text += part.text;
    else text += part.kind === 'field' ? formatField(part.letter, part.width, moment) : formatParts(part.parts, moment);
  }
  return text;
}

export function dateFormatter(pattern: string): DateFormatter {
  const parts = parsePattern(pattern);
  const isOfEra = hasEra(parts);
  return (instant, zone) => {
    const local = zone ? zone.toLocal(instant) : instant;
    const days = daysOfMicros(local);
    const date = civilFromDays(days);
    return formatParts(parts, {
      days,
      date,
      clock: clockOfMicros(local),
      year: isOfEra && date.year < 1 ? 1 - date.year : date.year,
      instant,
      zone,
    });
  };
}
