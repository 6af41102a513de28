import {
  type CivilDate,
  type ClockTime,
  civilFromDays,
  clockOfMicros,
  dayOfYear,
  daysOfMicros,
  weekday,
} from '../core/calendar.js';
import type { Exact } from '../core/exact.js';
import { DAY_NAMES, MONTH_NAMES, type PatternPart, parsePattern } from './date-pattern.js';
import { pad } from './datetimes.js';

type Moment = Readonly<{ days: number; date: CivilDate; clock: ClockTime; offset: number | undefined }>;

/** Formats a wall-clock time. `offset` is in seconds, and is absent for a time with no zone. */
export type DateFormatter = (local: Exact, offset?: number) => string;

function formatYear(year: number, width: number): string {
  if (width === 2) return pad(Math.abs(year) % 100, 2);
  const overflows = width > 3 && String(year).length > width;
  return (year < 0 ? '-' : overflows ? '+' : '') + pad(Math.abs(year), width);
}

function formatOffset(offset: number, letter: string, width: number): string {
  const minutes = Math.trunc(Math.abs(offset) / 60);
  if (letter === 'X' && minutes === 0) return 'Z';
  const hours = (offset < 0 && minutes > 0 ? '-' : '+') + pad(Math.trunc(minutes / 60), 2);
  if (letter !== 'Z' && width === 1 && minutes % 60 === 0) return hours;
  return hours + (letter !== 'Z' && width === 3 ? ':' : '') + pad(minutes % 60, 2);
}

function formatField(letter: string, width: number, { days, date, clock, offset }: Moment): string {
  const named = (name: string): string => (width === 4 ? name : name.slice(0, 3));
  switch (letter) {
    case 'y':
      return formatYear(date.year, width);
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
      return offset === undefined ? '' : formatOffset(offset, letter, width);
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
  return (local, offset) => {
    const days = daysOfMicros(local);
    return formatParts(parts, { days, date: civilFromDays(days), clock: clockOfMicros(local), offset });
  };
}
