import { daysOfMicros, MICROS_PER_DAY, microsOfDays } from '../../core/calendar.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { add, divideTruncating, multiply, subtract } from '../../core/exact.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { addInterval, splitDays } from '../../core/intervals.js';
import { checkElementCount } from '../../core/limits.js';
import { arrayOf, isDatetime, isIntegral, isInterval } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { widestType } from '../coercion.js';
import type { Body, TypedCall } from '../declaration.js';
import { scalarFunction } from '../declaration.js';
import { typeMismatch, typesOf } from '../signatures.js';

import { zoneFor } from './intervals.js';

/** The shortest month. It serves only to find a step's direction and to bound the number of elements. */
const MICROS_PER_MONTH = 28 * MICROS_PER_DAY;

function checkDirection(start: Exact, stop: Exact, step: Exact): void {
  if (start === stop || (step !== 0 && step > 0 === start < stop)) return;
  throw sqlError('INVALID_PARAMETER_VALUE', "A sequence's step must lead from its start towards its stop.");
}

function integers(start: Exact, stop: Exact, step: Exact = start <= stop ? 1 : -1): Value {
  checkDirection(start, stop, step);
  const length = start === stop ? 1 : checkElementCount(Number(divideTruncating(subtract(stop, start), step)) + 1);
  return Array.from({ length }, (_, index) => add(start, multiply(step, index)));
}

function datetimes({ args: [{ type }, , stepArgument], zone: sessionZone }: TypedCall): Body {
  const zone = zoneFor(type, sessionZone);
  const isDate = type.kind === 'date';
  return (first: Exact, last: Exact, given: Exact | CalendarInterval = [0, first <= last ? 1 : -1, 0]) => {
    const [months, days, micros] =
      typeof given === 'object'
        ? given
        : stepArgument.type.kind === 'year_month'
          ? [Number(given), 0, 0]
          : splitDays(given);
    if (isDate && months === 0 && days === 0)
      throw sqlError('INVALID_PARAMETER_VALUE', 'A sequence of dates needs a step of at least a day.');
    const [start, stop] = [first, last].map((value) => (isDate ? zone.toInstant(microsOfDays(Number(value))) : value));
    const size = add(multiply(months, MICROS_PER_MONTH), microsOfDays(days, Number(micros)));
    checkDirection(start, stop, size);
    if (size === 0) return [first];
    checkElementCount(Number(subtract(stop, start)) / Number(size));
    const values: Exact[] = [];
    for (let next = start; size > 0 ? next <= stop : next >= stop; ) {
      const count = values.push(isDate ? daysOfMicros(zone.toLocal(next)) : next);
      next = addInterval(start, [months * count, days * count, multiply(micros, count)], zone);
    }
    return values;
  };
}

export const SEQUENCE = scalarFunction({
  name: 'sequence',
  parameters: ['start', 'stop', 'step?'],
  doc: 'The integers, dates or timestamps from `start` to `stop`, both included. `step` is by default 1 or a day, towards `stop`.',
  examples: {
    'sequence(5, 1, -2)': '[5,3,1]',
    "sequence(DATE '2024-01-31', DATE '2024-03-31', INTERVAL 1 MONTH)": '[2024-01-31,2024-02-29,2024-03-31]',
  },
  resolve: (site) => {
    const types = typesOf(site);
    const hasInterval = types.length === 3 && isInterval(types[2]);
    const type = widestType(hasInterval ? types.slice(0, 2) : types, site.mode);
    if (!type || !(isIntegral(type) ? !hasInterval : isDatetime(type) && (hasInterval || types.length === 2)))
      throw typeMismatch(
        site,
        'SEQUENCE_WRONG_INPUT_TYPES',
        'it needs integers, or dates or timestamps with an interval',
      );
    return { args: types.map((each) => (isInterval(each) ? each : type)), returns: arrayOf(type) };
  },
  implement: (call) => (isIntegral(call.args[0].type) ? integers : datetimes(call)),
});
