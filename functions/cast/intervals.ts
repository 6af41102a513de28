/**
 * Casts to and from year-month and day-time intervals. They fail on bad input even without ANSI mode: only `try_cast`
 * gives NULL.
 */

import { fitDecimal, rescale } from '../../core/decimal.js';
import type { Exact } from '../../core/exact.js';
import { divideTruncating, fitsBits, multiply, remainder, subtract } from '../../core/exact.js';
import { intervalBits, UNIT_SIZES } from '../../core/intervals.js';
import type { DecimalType, UnitIntervalType } from '../../core/types.js';
import { INTEGRAL_BITS, isIntegral, isUnitInterval } from '../../core/types.js';
import { intervalError, intervalParser } from '../../text/interval-parser.js';
import type { Cast, Converter } from './context.js';
import { failOverflow } from './context.js';

export function stringToInterval({ mode }: Cast, to: UnitIntervalType): Converter {
  const parse = intervalParser(to);
  return (text: string) => {
    const parsed = parse(text);
    if (typeof parsed !== 'string') return parsed;
    if (mode === 'try') return null;
    throw intervalError(text, parsed);
  };
}

function fitOrFail(cast: Cast, value: Exact, result: Exact, bits: number): Exact | null {
  return fitsBits(result, bits) ? result : failOverflow({ ...cast, mode: cast.mode === 'try' ? 'try' : 'ansi' }, value);
}

/**
 * A number counts the target's smallest unit, so 5 as INTERVAL DAY TO HOUR is 5 hours. An interval is truncated to that
 * unit.
 */
export function toInterval(cast: Cast, to: UnitIntervalType): Converter {
  const { from } = cast;
  const unit = UNIT_SIZES[to.end];
  if (isUnitInterval(from))
    return (value: Exact) => (to.end === 'second' ? value : subtract(value, remainder(value, unit)));
  const scale = from.kind === 'decimal' ? from.scale : 0;
  return (value: Exact) => {
    const exact = rescale(multiply(value, unit), scale, 0);
    return fitOrFail(
      cast,
      value,
      to.kind === 'day_time' && to.end !== 'second' ? subtract(exact, remainder(exact, unit)) : exact,
      intervalBits(to),
    );
  };
}

export function fromInterval(cast: Cast, from: UnitIntervalType): Converter {
  const { to } = cast;
  const unit = UNIT_SIZES[from.end];
  if (isIntegral(to))
    return (value: Exact) => fitOrFail(cast, value, divideTruncating(value, unit), INTEGRAL_BITS[to.kind]);
  return (value: Exact) => {
    const count =
      from.end === 'second' ? { unscaled: value, scale: 6 } : { unscaled: divideTruncating(value, unit), scale: 0 };
    return (
      fitDecimal(count, to as DecimalType) ??
      failOverflow({ ...cast, mode: cast.mode === 'try' ? 'try' : 'ansi' }, value)
    );
  };
}
