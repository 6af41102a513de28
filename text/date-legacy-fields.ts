/** The fields of Java's `GregorianCalendar` in the US locale, each named by the pattern letter that shows it. */
import { clockOfMicros, daysOfMicros, MICROS_PER_SECOND, microsOfDays, weekday } from '../core/calendar.js';
import type { Exact } from '../core/exact.js';
import { civilFromHybridDays, hybridDaysFromCivil } from '../core/hybrid-calendar.js';

/**
 * G is 0 before Christ and 1 after, y is the year of that era, Y the year that the week belongs to, u the day of the week
 * from 1 for Monday, a is 1 after noon, and K the hour from 0 to 11. The others read as they do in a pattern.
 */
export type CalendarField = 'G' | 'y' | 'Y' | 'M' | 'w' | 'W' | 'D' | 'd' | 'F' | 'u' | 'a' | 'H' | 'K' | 'm' | 's';

/** The fields that a text gave, in the order in which it last gave them. */
export type GivenFields = ReadonlyMap<CalendarField, number>;

const SUNDAY = 7;

/** A week begins on Sunday, and the first week of a month or a year is the one that has its first day. */
function startOfWeek(days: number): number {
  return days - ((weekday(days) + 1) % 7);
}

function weekNumber(days: number, firstDay: number): number {
  return (startOfWeek(days) - startOfWeek(firstDay)) / 7 + 1;
}

/** `local` is a wall-clock time in the hybrid calendar. */
export function calendarFields(local: Exact): Readonly<Record<CalendarField, number>> {
  const days = daysOfMicros(local);
  const { year, month, day } = civilFromHybridDays(days);
  const { hour, minute, second } = clockOfMicros(local);
  const weekYear = civilFromHybridDays(startOfWeek(days) + 6).year;
  const firstOfMonth = hybridDaysFromCivil(year, month, 1);
  return {
    G: Number(year > 0),
    y: year > 0 ? year : 1 - year,
    Y: weekYear,
    M: month,
    w: weekNumber(days, hybridDaysFromCivil(weekYear, 1, 1)),
    W: weekNumber(days, firstOfMonth),
    D: days - hybridDaysFromCivil(year, 1, 1) + 1,
    d: day,
    F: Math.floor((days - firstOfMonth) / 7) + 1,
    u: weekday(days) + 1,
    a: Number(hour >= 12),
    H: hour,
    K: hour % 12,
    m: minute,
    s: second,
  };
}

/** The position in the text, from 1, of whichever of these fields came last. It is 0 if any of them is missing. */
function givenAt(given: GivenFields, ...fields: CalendarField[]): number {
  const order = [...given.keys()];
  const positions = fields.map((field) => order.indexOf(field) + 1);
  return positions.includes(0) ? 0 : Math.max(...positions);
}

/**
 * A text can name its day in several ways: by day of month, by day of year, or by a week and a weekday. As in Java, the
 * one that was completed last wins. A week without a weekday counts only if there is nothing else.
 */
function decidingField(given: GivenFields): CalendarField {
  const latest = (fields: readonly CalendarField[], positionOf: (field: CalendarField) => number): CalendarField =>
    fields.reduce((best, field) =>
      (positionOf(field) - positionOf(best) || givenAt(given, field) - givenAt(given, best)) > 0 ? field : best,
    );
  const completed = (field: CalendarField): number =>
    field === 'd' || field === 'D' ? givenAt(given, field) : givenAt(given, field, 'u');
  const whole = latest(['d', 'D', 'W', 'F', 'w'], completed);
  if (completed(whole) > 0) return whole;
  return latest(['d', 'W', 'F', 'w', 'u'], (field) => givenAt(given, field));
}

export function isWeekDate(given: GivenFields): boolean {
  return givenAt(given, 'Y') > givenAt(given, 'y');
}

function resolveDays(given: GivenFields): number {
  const field = (name: CalendarField, fallback = 1): number => given.get(name) ?? fallback;
  const daysAfterSunday = field('u', SUNDAY) % 7;
  const inWeek = (firstDay: number, week: number): number => startOfWeek(firstDay) + 7 * (week - 1) + daysAfterSunday;
  if (isWeekDate(given)) return inWeek(hybridDaysFromCivil(field('Y'), 1, 1), field('w'));
  const year = field('G') === 0 ? 1 - field('y', 1970) : field('y', 1970);
  const extraYears = Math.floor((field('M') - 1) / 12);
  const inMonth = (day: number): number => hybridDaysFromCivil(year + extraYears, field('M') - 12 * extraYears, day);
  switch (decidingField(given)) {
    case 'd':
      return inMonth(field('d'));
    case 'D':
      return hybridDaysFromCivil(year, 1, 1) + field('D') - 1;
    case 'w':
      return inWeek(hybridDaysFromCivil(year, 1, 1), field('w'));
    case 'W':
      return inWeek(inMonth(1), field('W'));
    default:
      return startOfWeek(inMonth(1) + 7 * field('F') - 1 - daysAfterSunday) + daysAfterSunday;
  }
}

/** The wall-clock time in the hybrid calendar. A field that is out of its range carries into the next larger one. */
export function resolveFields(given: GivenFields): Exact {
  const field = (name: CalendarField): number => given.get(name) ?? 0;
  const isWholeDayClock = givenAt(given, 'H') > givenAt(given, 'K', 'a');
  const hour = isWholeDayClock ? field('H') : field('K') + 12 * field('a');
  const seconds = (hour * 60 + field('m')) * 60 + field('s');
  const extraDays = Math.floor(seconds / 86_400);
  return microsOfDays(resolveDays(given) + extraDays, (seconds - extraDays * 86_400) * MICROS_PER_SECOND);
}
