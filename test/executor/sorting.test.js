import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../columnar/memory.ts';
import { vectorOf } from '../../columnar/vector-builder.ts';
import { arrayOf, BIGINT, DOUBLE, INT, STRING } from '../../core/types.ts';
import { keyComparator } from '../../executor/operators/sort/comparison-sort.ts';
import { sortChunk } from '../../executor/operators/sort/sort-chunk.ts';

const exact = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const text = (unit, maxLength) => fc.string({ unit: fc.constantFrom(...unit), maxLength, size: 'max' });

const COLUMNS = [
  [INT, fc.integer()],
  [INT, fc.integer({ min: 0, max: 2 })],
  [DOUBLE, fc.double()],
  [DOUBLE, fc.constantFrom(0, -0, NaN, Infinity, -Infinity, 5e-324, 1e-323)],
  [DOUBLE, fc.constantFrom(-Number.MAX_VALUE, 0, 1, Number.MAX_VALUE)],
  [BIGINT, fc.bigInt(2n ** 62n, 2n ** 62n + 2000n)],
  [BIGINT, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(exact)],
  [STRING, text(['a', '\0', 'é', '😀'], 9)],
  [STRING, text(['a'], 90)],
  [STRING, text('01', 4).map((tail) => `a long shared start ${tail}`)],
  [arrayOf(INT), fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 2 })],
];

test('the radix passes give the order of a stable sort by comparison', () => {
  const key = fc.record({
    kind: fc.constantFrom(...COLUMNS),
    hasNulls: fc.boolean(),
    descending: fc.boolean(),
    nullsFirst: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(key, { minLength: 1, maxLength: 3 }), fc.nat(400), fc.nat(), (chosen, numRuns, seed) => {
      const vectors = chosen.map(({ kind: [type, values], hasNulls }, column) =>
        vectorOf(type, fc.sample(hasNulls ? fc.option(values) : values, { numRuns, seed: seed + column })),
      );
      const keys = chosen.map((direction, column) => ({ ...direction, column }));
      const expected = [...Array(numRuns).keys()].sort(keyComparator(keys, vectors));
      expect([...sortChunk({ rowCount: numRuns, vectors }, keys, scratch).columns[0].indices]).toEqual(expected);
    }),
    { seed: 3, numRuns: 200 },
  );
});
