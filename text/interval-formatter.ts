/** Intervals as Spark prints them. */

import { MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../core/calendar.js';
import type { Exact } from '../core/exact.js';
import { abs, divideTruncating, remainder } from '../core/exact.js';
import type { CalendarInterval } from '../core/intervals.js';
import { UNIT_SIZES, unitsOf } from '../core/intervals.js';
import type { IntervalUnit, UnitIntervalType } from '../core/types.js';
import { DAY_TO_SECOND, typeSql, YEAR_TO_MONTH } from '../core/types.js';
import { formatDecimal } from './numbers.js';

function secondsText(micros: Exact): string {
  return formatDecimal(micros, 6).replace(/\.?0+$/, '');
}

/** What stands between a unit's digits and those of the unit before it. */
export function separatorBefore(unit: IntervalUnit): string {
  return unit === 'month' ? '-' : unit === 'hour' ? ' ' : ':';
}

/** Such as `-1 02:30`. */
function fieldsText(type: UnitIntervalType, value: Exact): string {
  let rest = abs(value);
  const fields = unitsOf(type).map((unit, index) => {
    const digits = unit === 'second' ? secondsText(rest) : String(divideTruncating(rest, UNIT_SIZES[unit]));
    rest = remainder(rest, UNIT_SIZES[unit]);
    const isClock = type.kind === 'day_time' && unit !== 'day';
    return (index === 0 ? '' : separatorBefore(unit)) + (isClock ? digits.replace(/^\d(?!\d)/, '0$&') : digits);
  });
  return (value < 0 ? '-' : '') + fields.join('');
}

/** Such as `INTERVAL '1-2' YEAR TO MONTH`. */
export function formatInterval(type: UnitIntervalType, value: Exact): string {
  return typeSql(type).replace(' ', ` '${fieldsText(type, value)}' `);
}

/** As the `spark-sql` command prints it: every field, whatever the type's units. */
export function formatIntervalAsHive({ kind }: UnitIntervalType, value: Exact): string {
  if (kind === 'year_month') return fieldsText(YEAR_TO_MONTH, value);
  const [whole, decimals = ''] = fieldsText(DAY_TO_SECOND, value).split('.');
  return `${whole}.${decimals.padEnd(9, '0')}`;
}

export function formatCalendarInterval([months, days, micros]: CalendarInterval): string {
  const amounts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: divideTruncating(micros, MICROS_PER_HOUR),
    minutes: divideTruncating(remainder(micros, MICROS_PER_HOUR), MICROS_PER_MINUTE),
    seconds: secondsText(remainder(micros, MICROS_PER_MINUTE)),
  };
  const parts = Object.entries(amounts).filter(([, amount]) => Number(amount) !== 0);
  return parts.map(([unit, amount]) => `${amount} ${unit}`).join(' ') || '0 seconds';
}
