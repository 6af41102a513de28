/** The proleptic Gregorian calendar. A date is days since 1970-01-01; a timestamp is microseconds since its midnight. */
import { add, divideFloor, type Exact, floorModulo, multiply } from './exact.js';

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 86_400_000_000;

export type CivilDate = Readonly<{ year: number; month: number; day: number }>;
export type ClockTime = Readonly<{ hour: number; minute: number; second: number; micros: number }>;

// Both conversions count in 400-year eras whose years begin on 1 March, which puts the leap day last.
const DAYS_PER_ERA = 146_097;
const ERA_START_TO_EPOCH = 719_468;

export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = (marchYear - era * 400) | 0;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return (
    era * DAYS_PER_ERA + yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0) + dayOfYear - ERA_START_TO_EPOCH
  );
}

/** A date as 512 × year + 32 × month + day. */
function computePackedDate(days: number): number {
  const era = Math.floor((days + ERA_START_TO_EPOCH) / DAYS_PER_ERA);
  const quarterDays = (4 * (days + ERA_START_TO_EPOCH - era * DAYS_PER_ERA) + 3) | 0;
  const century = (quarterDays / DAYS_PER_ERA) | 0;
  const quartersOfCentury = (quarterDays - century * DAYS_PER_ERA) | 3;
  const yearOfCentury = (quartersOfCentury / 1461) | 0;
  const dayOfYear = (quartersOfCentury - yearOfCentury * 1461) >> 2;
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const year = era * 400 + century * 100 + yearOfCentury + (marchMonth >= 10 ? 1 : 0);
  const month = marchMonth < 10 ? marchMonth + 3 : marchMonth - 9;
  return 512 * year + 32 * month + dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1;
}

/** A cache of the packed dates of 1970 to 2149, indexed by day. An entry is 0 until it is computed. */
const packedDates = new Int32Array(1 << 16);

function rememberPackedDate(days: number): number {
  const packed = computePackedDate(days);
  if (days >= 0 && days < packedDates.length) packedDates[days] = packed;
  return packed;
}

export function civilFromDays(days: number): CivilDate {
  const packed = (days >>> 16 === 0 && packedDates[days & 0xffff]) || rememberPackedDate(days);
  return { year: Math.floor(packed / 512), month: (packed >> 5) & 15, day: packed & 31 };
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The date, or null if the calendar has no such day or a DATE cannot hold it. */
export function checkedDays(year: number, month: number, day: number): number | null {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return null;
  const days = daysFromCivil(year, month, day);
  return (days | 0) === days ? days : null;
}

/** Monday is 0. */
export function weekday(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

export function daysOfMicros(micros: Exact): number {
  return typeof micros === 'number' ? Math.floor(micros / MICROS_PER_DAY) : Number(divideFloor(micros, MICROS_PER_DAY));
}

export function microsOfDays(days: number, microsOfDay = 0): Exact {
  return add(multiply(days, MICROS_PER_DAY), microsOfDay);
}

export function clockOfMicros(micros: Exact): ClockTime {
  const ofDay = floorModulo(micros, MICROS_PER_DAY);
  const seconds = Math.floor(ofDay / MICROS_PER_SECOND);
  return {
    hour: (seconds / 3600) | 0,
    minute: ((seconds / 60) | 0) % 60,
    second: seconds % 60,
    micros: ofDay - seconds * MICROS_PER_SECOND,
  };
}

/** Microseconds since midnight, or null if a field is out of range. */
export function checkedMicrosOfDay(hour: number, minute: number, second: number, micros: number): number | null {
  if (hour > 23 || minute > 59 || second > 59) return null;
  return ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND + micros;
}
