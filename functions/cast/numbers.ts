/**
 * Casts from numbers, and between them and timestamps. Without ANSI mode, overflow wraps or saturates as it does in
 * Java.
 */

import { MICROS_PER_SECOND } from '../../core/calendar.js';
import { decimalToDouble, fitDecimal, powerOfTen } from '../../core/decimal.js';
import {
  divideFloor,
  divideTruncating,
  type Exact,
  exactOfDouble,
  fitsBits,
  MAX_BIGINT,
  MIN_BIGINT,
  multiply,
  wrapToBits,
} from '../../core/exact.js';
import { type DataType, type DecimalType, INTEGRAL_BITS, isFloating, isIntegral } from '../../core/types.js';
import { decimalOfDouble, nearestFloat } from '../../text/numbers.js';
import { type Cast, type Converter, failMalformed, failOverflow } from './context.js';

/** A timestamp counts as seconds with six decimals. */
function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : type.kind === 'timestamp' ? 6 : 0;
}

/** Java's conversion of a double to an integer: it clamps to the type's range, and NaN becomes 0. */
export function saturate(whole: number, bits: 32 | 64): Exact {
  if (Number.isNaN(whole)) return 0;
  if (bits === 32) return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, whole)) + 0;
  return whole >= 2 ** 63 ? MAX_BIGINT : whole <= -(2 ** 63) ? MIN_BIGINT : exactOfDouble(whole);
}

function floatingToIntegral(cast: Cast, bits: number): Converter {
  const limit = 2 ** (bits - 1);
  return (value: number) => {
    const whole = Math.trunc(value);
    // BIGINT's highest value rounds to 2^63 as a double, so Spark lets that one through.
    const fits = whole >= -limit && whole <= limit - 1;
    if (!fits && cast.mode !== 'legacy') return failOverflow(cast, value);
    return wrapToBits(saturate(whole, bits === 64 ? 64 : 32), bits);
  };
}

function toIntegral(cast: Cast, bits: number): Converter {
  if (isFloating(cast.from)) return floatingToIntegral(cast, bits);
  const divisor = powerOfTen(scaleOf(cast.from));
  const isTimestamp = cast.from.kind === 'timestamp';
  return (value: Exact) => {
    const whole = isTimestamp ? divideFloor(value, divisor) : divideTruncating(value, divisor);
    if (fitsBits(whole, bits)) return whole;
    return cast.mode === 'legacy' && !isTimestamp ? wrapToBits(whole, bits) : failOverflow(cast, value);
  };
}

function toDecimal(cast: Cast, to: DecimalType): Converter {
  if (isFloating(cast.from)) {
    return (value: number) =>
      Number.isFinite(value) ? (fitDecimal(decimalOfDouble(value), to) ?? failOverflow(cast, value)) : null;
  }
  const scale = scaleOf(cast.from);
  return (unscaled: Exact) => fitDecimal({ unscaled, scale }, to) ?? failOverflow(cast, unscaled);
}

function toTimestamp(cast: Cast): Converter {
  if (isFloating(cast.from)) {
    return (seconds: number) => {
      if (!Number.isFinite(seconds)) return failMalformed(cast, seconds);
      const micros = Math.trunc(seconds * MICROS_PER_SECOND);
      return Math.abs(micros) > 2 ** 63 && cast.mode !== 'legacy' ? failOverflow(cast, seconds) : saturate(micros, 64);
    };
  }
  const divisor = powerOfTen(scaleOf(cast.from));
  return (value: Exact) => {
    const micros = divideTruncating(multiply(value, MICROS_PER_SECOND), divisor);
    if (cast.from.kind === 'decimal') return wrapToBits(micros, 64);
    return fitsBits(micros, 64) ? micros : saturate(Number(micros), 64);
  };
}

function toBigEndian(bits: number): Converter {
  return (value: Exact) =>
    Uint8Array.from({ length: bits / 8 }, (_, index) =>
      Number(BigInt.asUintN(8, BigInt(value) >> BigInt(bits - 8 - 8 * index))),
    );
}

/** From a number, or from a TIMESTAMP to a number. */
export function fromNumber(cast: Cast): Converter {
  const { from, to } = cast;
  if (isIntegral(to)) return toIntegral(cast, INTEGRAL_BITS[to.kind]);
  if (to.kind === 'decimal') return toDecimal(cast, to);
  if (to.kind === 'timestamp') return toTimestamp(cast);
  if (to.kind === 'boolean') return (value: Exact) => value !== 0;
  if (to.kind === 'binary' && isIntegral(from)) return toBigEndian(INTEGRAL_BITS[from.kind]);
  const scale = scaleOf(from);
  if (to.kind === 'double') return (value: Exact) => decimalToDouble(value, scale);
  // Spark makes a timestamp's seconds a double first.
  if (from.kind === 'double' || from.kind === 'timestamp')
    return (value: Exact) => Math.fround(decimalToDouble(value, scale));
  return (unscaled: Exact) => nearestFloat(decimalToDouble(unscaled, scale), () => ({ unscaled, scale }));
}
