/** Dates and timestamps in the ISO-like forms that casts and literals use, with no pattern. */

import {
  checkedDays,
  checkedMicrosOfDay,
  civilFromDays,
  clockOfMicros,
  daysOfMicros,
  microsOfDays,
} from '../core/calendar.js';
import { type Exact, fitsBits } from '../core/exact.js';
import { findTimeZone, type TimeZone } from '../core/time-zone.js';
import { trimBlanks } from './numbers.js';

export function pad(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  return `${year < 0 ? '-' : year > 9999 ? '+' : ''}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

/** A wall-clock time, with as many decimals as it needs and at least `minDecimals`. */
export function formatLocalTimestamp(local: Exact, separator = ' ', minDecimals = 0): string {
  const { hour, minute, second, micros } = clockOfMicros(local);
  const decimals = pad(micros, 6).replace(/0+$/, '').padEnd(minDecimals, '0');
  const clock = `${pad(hour, 2)}:${pad(minute, 2)}:${pad(second, 2)}${decimals && `.${decimals}`}`;
  return formatDate(daysOfMicros(local)) + separator + clock;
}

const DATE_PATTERN = /^([+-]?\d{4,7})(?:-(\d{1,2})(?:-(\d{1,2})(?:[ T].*)?)?)?$/s;
const TIMESTAMP_PATTERN = /^([+-]?\d{4,6})(?:-(\d{1,2})(?:-(\d{1,2})(?:[ T](.+))?)?)?$/s;
const TIME_PATTERN = /^(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:\.(\d*))?(\D.*)?)?)?$/s;

function daysOfMatch([, year, month, day]: RegExpExecArray): number | null {
  return checkedDays(Number(year), Number(month ?? 1), Number(day ?? 1));
}

/** The forms that a cast to DATE reads: `2024`, `2024-3`, `2024-03-09`, and that followed by anything. */
export function parseDate(text: string): number | null {
  const match = DATE_PATTERN.exec(trimBlanks(text));
  return match && daysOfMatch(match);
}

/** A wall-clock time, and the zone that its text named. */
export type ParsedTimestamp = Readonly<{ local: Exact; zone?: TimeZone }>;

export function microsOfDecimals(digits: string): number {
  return Number(digits.slice(0, 6).padEnd(6, '0'));
}

function withTime(days: number | null, time: string): ParsedTimestamp | null {
  const match = TIME_PATTERN.exec(time);
  if (days === null || !match) return null;
  const [, hour, minute, second, decimals, zoneId] = match;
  const ofDay = checkedMicrosOfDay(
    Number(hour),
    Number(minute ?? 0),
    Number(second ?? 0),
    microsOfDecimals(decimals ?? ''),
  );
  const zone = zoneId === undefined ? undefined : findTimeZone(zoneId.trim());
  if (ofDay === null || (zoneId !== undefined && !zone)) return null;
  return { local: microsOfDays(days, ofDay), zone };
}

/** A date, then optionally a time and a zone. */
export function parseDateAndTime(text: string): ParsedTimestamp | null {
  const match = TIMESTAMP_PATTERN.exec(trimBlanks(text));
  return match && withTime(daysOfMatch(match), match[4] ?? '0');
}

/** A TIMESTAMP if there is a session zone; otherwise a TIMESTAMP_NTZ, which ignores any zone in the text. */
export function timestampOf(parsed: ParsedTimestamp | null, sessionZone: TimeZone | undefined): Exact | null {
  const micros = parsed && (sessionZone ? (parsed.zone ?? sessionZone).toInstant(parsed.local) : parsed.local);
  return micros !== null && fitsBits(micros, 64) ? micros : null;
}

/** The forms that a cast to a timestamp reads. For a TIMESTAMP, a time alone is that time today. */
export function parseTimestamp(text: string, sessionZone: TimeZone | undefined): Exact | null {
  const parsed = parseDateAndTime(text);
  if (parsed || !sessionZone) return timestampOf(parsed, sessionZone);
  const time = /^(?:T|(?=\d{1,2}:))(.+)$/s.exec(trimBlanks(text))?.[1];
  if (time === undefined) return null;
  const zone = withTime(0, time)?.zone ?? sessionZone;
  return timestampOf(withTime(daysOfMicros(zone.toLocal(Date.now() * 1000)), time), sessionZone);
}
