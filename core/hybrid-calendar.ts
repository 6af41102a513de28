/**
 * The calendar of Java's old date classes: Julian up to 4 October 1582, and Gregorian from the next day, 15 October.
 * Spark converts between it and the proleptic calendar by keeping the year, month and day.
 */
import { type CivilDate, civilFromDays, daysFromCivil } from './calendar.js';

export const FIRST_GREGORIAN_DAY = daysFromCivil(1582, 10, 15);
/** 1 March of the year 0 in the Julian calendar. */
const JULIAN_ORIGIN = -719_470;

/** Days from 1 March of the year 0 to that of `year`. */
function julianYearStart(year: number): number {
  return Math.floor((1461 * year) / 4);
}

function splitJulian(days: number): readonly [marchYear: number, daysSinceMarch: number] {
  const year = Math.floor((4 * (days - JULIAN_ORIGIN) + 3) / 1461);
  return [year, days - JULIAN_ORIGIN - julianYearStart(year)];
}

/** A day past the end of the month runs on into the next. */
export function hybridDaysFromCivil(year: number, month: number, day: number): number {
  const gregorian = daysFromCivil(year, month, day);
  if (gregorian >= FIRST_GREGORIAN_DAY) return gregorian;
  const marchYear = month <= 2 ? year - 1 : year;
  return JULIAN_ORIGIN + julianYearStart(marchYear) + gregorian - daysFromCivil(marchYear, 3, 1);
}

export function civilFromHybridDays(days: number): CivilDate {
  if (days >= FIRST_GREGORIAN_DAY) return civilFromDays(days);
  const [marchYear, daysSinceMarch] = splitJulian(days);
  // The months from March 1999 on have the same lengths, and end in a leap day.
  const { year, month, day } = civilFromDays(daysFromCivil(1999, 3, 1) + daysSinceMarch);
  return { year: marchYear + year - 1999, month, day };
}

/** The proleptic day with the same year, month and day. A leap day that only the Julian calendar has becomes 1 March. */
export function fromJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const [marchYear, daysSinceMarch] = splitJulian(days);
  return daysFromCivil(marchYear, 3, 1) + daysSinceMarch;
}

/** The hybrid day with the same year, month and day. The ten days that 1582 skipped become 15 October. */
export function toJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const { year, month, day } = civilFromDays(days);
  return Math.min(FIRST_GREGORIAN_DAY, hybridDaysFromCivil(year, month, day));
}
