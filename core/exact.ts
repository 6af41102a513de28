/**
 * An integer of any size: a BIGINT, a TIMESTAMP's microseconds or a DECIMAL's unscaled digits.
 * It is a `number` exactly when it is a safe integer, and never -0, so `===` and `<` are right for any two.
 */
export type Exact = number | bigint;

/** `Number.MAX_SAFE_INTEGER`, as a literal that the build can inline. A larger value is called wide. */
export const MAX_NARROW = 9_007_199_254_740_991;
export const MIN_BIGINT = -(2n ** 63n);
export const MAX_BIGINT = 2n ** 63n - 1n;

export function toExact(value: bigint): Exact {
  const nearest = Number(value);
  return Math.abs(nearest) <= MAX_NARROW ? nearest : value;
}

/** Converts a double that holds a whole number of any size. Here and below, `+ 0` turns -0 into 0. */
export function exactOfDouble(whole: number): Exact {
  return Math.abs(whole) <= MAX_NARROW ? whole + 0 : BigInt(whole);
}

export function add(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number' && Math.abs(left + right) <= MAX_NARROW)
    return left + right;
  return toExact(BigInt(left) + BigInt(right));
}

export function negate(value: Exact): Exact {
  return typeof value === 'number' ? 0 - value : -value;
}

export function subtract(left: Exact, right: Exact): Exact {
  return add(left, negate(right));
}

export function multiply(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number' && Math.abs(left * right) <= MAX_NARROW)
    return left * right + 0;
  return toExact(BigInt(left) * BigInt(right));
}

export function abs(value: Exact): Exact {
  return value < 0 ? negate(value) : value;
}

/** Rounds towards zero. The quotient of two safe integers never rounds across a whole number. */
export function divideTruncating(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') return Math.trunc(left / right) + 0;
  return toExact(BigInt(left) / BigInt(right));
}

/** Has the sign of `left`. */
export function remainder(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') return (left % right) + 0;
  return toExact(BigInt(left) % BigInt(right));
}

/** `right` must be positive. */
export function divideFloor(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') return Math.floor(left / right);
  return subtract(divideTruncating(left, right), remainder(left, right) < 0 ? 1 : 0);
}

/** `right` must be positive. */
export function floorModulo(left: Exact, right: number): number {
  const rest = Number(remainder(left, right));
  return rest < 0 ? rest + right : rest;
}

/** Rounds to the nearest, and halves away from zero. */
export function divideHalfUp(left: Exact, right: Exact): Exact {
  const quotient = divideTruncating(left, right);
  if (multiply(abs(remainder(left, right)), 2) < abs(right)) return quotient;
  return add(quotient, left < 0 === right < 0 ? 1 : -1);
}

/** Keeps the low bits as a signed integer, as Java's narrowing does. */
export function wrapToBits(value: Exact, bits: number): Exact {
  if (typeof value === 'bigint') return toExact(BigInt.asIntN(bits, value));
  return bits === 64 ? value : (value << (32 - bits)) >> (32 - bits);
}

export function fitsBits(value: Exact, bits: number): boolean {
  return wrapToBits(value, bits) === value;
}
