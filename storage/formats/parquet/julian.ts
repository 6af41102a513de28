/**
 * Spark 2 counted days in the Julian calendar up to October 1582, and later versions do so on request. Rebasing finds
 * the count that shows the same date and time of day in the other calendar.
 */

import type { Column } from '../../../columnar/vector.js';
import { isNullAt, positionsOf } from '../../../columnar/vector.js';
import { daysFromCivil, daysOfMicros, MICROS_PER_DAY, microsOfDays } from '../../../core/calendar.js';
import type { Exact } from '../../../core/exact.js';
import { add, floorModulo, subtract } from '../../../core/exact.js';
import { FIRST_GREGORIAN_DAY, fromJulianDays, toJulianDays } from '../../../core/hybrid-calendar.js';
import { legacyZone } from './legacy-zones.js';

/** From then on, Java's old and new time zones agree. */
const FIRST_SAFE_TIMESTAMP = microsOfDays(daysFromCivil(1900, 1, 1));

export const ANCIENT_VALUES = 'a date before 1582-10-15 or a timestamp before 1900';

/** Whether a column of dates or timestamps has a value that the two calendars may count differently. */
export function holdsAncient(column: Column, count: number): boolean {
  const { layout, ints, doubles, validity } = column.vector;
  const [values, firstSafe] = layout === 'int32' ? [ints, FIRST_GREGORIAN_DAY] : [doubles, FIRST_SAFE_TIMESTAMP];
  const positions = positionsOf(column, count);
  for (let row = 0; row < count; row++)
    if (values[positions[row]] < firstSafe && !isNullAt(validity, positions[row])) return true;
  return false;
}

function rebaseDay(local: Exact, rebase: (days: number) => number): Exact {
  return microsOfDays(rebase(daysOfMicros(local)), floorModulo(local, MICROS_PER_DAY));
}

export function fromJulianMicros(zoneId: string): (micros: Exact) => Exact {
  const { standardOffset, toInstant } = legacyZone(zoneId);
  return (micros) =>
    micros >= FIRST_SAFE_TIMESTAMP ? micros : toInstant(rebaseDay(add(micros, standardOffset), fromJulianDays));
}

export function toJulianMicros(zoneId: string): (micros: Exact) => Exact {
  const { standardOffset, toLocal } = legacyZone(zoneId);
  return (micros) =>
    micros >= FIRST_SAFE_TIMESTAMP ? micros : subtract(rebaseDay(toLocal(micros), toJulianDays), standardOffset);
}
