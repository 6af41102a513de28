/** Overflow checks for results of integer and decimal types. */

import { fitsPrecision, powerOfTen } from '../../core/decimal.js';
import { type Exact, fitsBits, MAX_NARROW, wrapToBits } from '../../core/exact.js';
import { INTEGRAL_BITS, isIntegral, typeSql } from '../../core/types.js';
import { formatDecimal } from '../../text/numbers.js';
import { failOrNull, type Shortcut } from '../bodies.js';
import type { TypedCall } from '../declaration.js';

const HINT = 'Cast to a wider type first, or set spark.sql.ansi.enabled to false.';

/**
 * Makes a check that a result fits the call's type. One that does not fails, wraps or becomes NULL, by the call's mode.
 */
export function resultFitter({ returns, mode, args, name }: TypedCall): (result: Exact) => Exact | null {
  if (returns.kind === 'decimal') {
    const { precision, scale } = returns;
    return (result) =>
      fitsPrecision(result, precision)
        ? result
        : failOrNull(
            mode,
            'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
            () => `${formatDecimal(result, scale)} does not fit ${typeSql(returns)}. ${HINT}`,
          );
  }
  const bits = isIntegral(returns) ? INTEGRAL_BITS[returns.kind] : 64;
  const condition =
    bits < 32 && args.length === 2 && !name.endsWith('round') ? 'BINARY_ARITHMETIC_OVERFLOW' : 'ARITHMETIC_OVERFLOW';
  return (result) => {
    if (fitsBits(result, bits)) return result;
    return mode === 'legacy'
      ? wrapToBits(result, bits)
      : failOrNull(mode, condition, () => `${result} does not fit ${typeSql(returns)}. ${HINT}`);
  };
}

/** For a `Shortcut`: code that tests whether a result computed with doubles is exact and fits the call's type. */
export function fitsResult({ returns }: TypedCall): Pick<Shortcut, 'holds' | 'tidy'> {
  if (isIntegral(returns) && returns.kind !== 'bigint') {
    const shift = 32 - INTEGRAL_BITS[returns.kind];
    return {
      holds: (result) => `(${result} << ${shift}) >> ${shift} === ${result}`,
      tidy: (result) => `${result} | 0`,
    };
  }
  const limit =
    returns.kind === 'decimal' ? Math.min(MAX_NARROW, Number(powerOfTen(returns.precision)) - 1) : MAX_NARROW;
  return { holds: (result, bind) => `Math.abs(${result}) <= ${bind(limit)}`, tidy: (result) => `${result} + 0` };
}
