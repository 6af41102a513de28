import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, divideFloor, divideHalfUp, divideTruncating, multiply, remainder, toExact } from '../../core/exact.ts';

fc.configureGlobal({ seed: 2011, numRuns: 300 });

const nearLimit = fc
  .tuple(fc.constantFrom(0n, 2n ** 26n, 2n ** 53n, -(2n ** 53n), 2n ** 63n), fc.bigInt(-1000n, 1000n))
  .map(([base, offset]) => base + offset);

test('exact arithmetic agrees with BigInt on both sides of 2^53', () => {
  fc.assert(
    fc.property(
      nearLimit,
      nearLimit.filter((value) => value > 0n),
      (left, right) => {
        const on = (operation) => operation(toExact(left), toExact(right));
        const magnitude = left < 0n ? -left : left;
        expect([add, multiply, divideTruncating, remainder, divideFloor, divideHalfUp].map(on)).toEqual(
          [
            left + right,
            left * right,
            left / right,
            left % right,
            (left - (((left % right) + right) % right)) / right,
            (left < 0n ? -1n : 1n) * ((2n * magnitude + right) / (2n * right)),
          ].map(toExact),
        );
      },
    ),
  );
});
