/** Arithmetic on intervals: the sizes of their units, and adding one to a date or a timestamp. */

import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  daysOfMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOfDays,
} from './calendar.js';
import type { Exact } from './exact.js';
import { add, divideTruncating, fitsBits, floorModulo, remainder } from './exact.js';
import type { TimeZone } from './time-zone.js';
import type { DataType, IntervalUnit, UnitIntervalType } from './types.js';
import { INTERVAL_UNITS, intervalType } from './types.js';

/** Months, days and microseconds, none of which converts into another. */
export type CalendarInterval = readonly [months: number, days: number, micros: Exact];

/** The size of a year or a month in months, and of the other units in microseconds. */
export const UNIT_SIZES: Readonly<Record<IntervalUnit, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

export function unitsOf({ start, end }: UnitIntervalType): IntervalUnit[] {
  return INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(start), INTERVAL_UNITS.indexOf(end) + 1);
}

/** The type that has all these units, which must be of one kind. */
export function spanningType(units: readonly IntervalUnit[]): UnitIntervalType {
  const inOrder = INTERVAL_UNITS.filter((unit) => units.includes(unit));
  return intervalType(inOrder[0], inOrder[inOrder.length - 1]);
}

export function intervalBits(type: DataType): 32 | 64 {
  return type.kind === 'year_month' ? 32 : 64;
}

export function fitsCalendarInterval([months, days, micros]: readonly Exact[]): boolean {
  return fitsBits(months, 32) && fitsBits(days, 32) && fitsBits(micros, 64);
}

/** The same day `count` months later, or that month's last day if it is shorter. */
export function addMonths(days: number, count: number): number {
  const date = civilFromDays(days);
  const months = date.year * 12 + date.month - 1 + count;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(date.day, daysInMonth(year, month)));
}

/** Months and days move the wall clock, and microseconds move the instant, as in Java. The result may not fit 64 bits. */
export function addInterval(start: Exact, [months, days, micros]: CalendarInterval, zone: TimeZone): Exact {
  const onClock = (instant: Exact, move: (day: number) => number): Exact => {
    const local = zone.toLocal(instant);
    const moved = microsOfDays(move(daysOfMicros(local)), floorModulo(local, MICROS_PER_DAY));
    return zone.toInstant(moved, zone.offsetAt(instant));
  };
  const afterMonths = months === 0 ? start : onClock(start, (day) => addMonths(day, months));
  return add(days === 0 ? afterMonths : onClock(afterMonths, (day) => day + days), micros);
}

/** A day-time interval as whole days and the microseconds that remain. */
export function splitDays(micros: Exact): CalendarInterval {
  return [0, Number(divideTruncating(micros, MICROS_PER_DAY)), remainder(micros, MICROS_PER_DAY)];
}
