import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hashRows } from '../../columnar/hashing/hash.ts';
import { KeyTable } from '../../columnar/hashing/key-table.ts';
import { valueAt } from '../../columnar/value-at.ts';
import { flatColumn, indexedColumn } from '../../columnar/vector.ts';
import { vectorOf } from '../../columnar/vector-builder.ts';
import { INT, STRING } from '../../core/types.ts';

fc.configureGlobal({ seed: 2011, numRuns: 300 });

test('keys with the same hash get groups of their own', () => {
  const texts = Array.from({ length: 300_000 }, (_, index) => `key ${index * 7919} of many`);
  const column = flatColumn(vectorOf(STRING, texts));
  const hashes = new Int32Array(texts.length);
  hashRows([column], texts.length, hashes);
  expect(new Set(hashes).size).toBeLessThan(texts.length);
  const table = new KeyTable([STRING]);
  const groups = new Int32Array(texts.length);
  table.find([column], texts.length, groups);
  expect(texts.filter((text, row) => valueAt(STRING, table.keySet.keys[0], groups[row]) !== text)).toEqual([]);
});

test('direct addressing gives the groups that hashing gives, as ranges move and NULLs come', () => {
  const keys = fc.array(fc.option(fc.integer({ min: -20, max: 20 }), { freq: 30 }), { minLength: 1, maxLength: 60 });
  const batches = fc.array(
    fc.record({
      keys,
      base: fc.constantFrom(0, 0, 30, 5000, 2 ** 31 - 21, -(2 ** 31) + 20),
      isDictionary: fc.boolean(),
    }),
    { maxLength: 25 },
  );
  fc.assert(
    fc.property(batches, (list) => {
      const table = new KeyTable([INT]);
      const seen = new Set();
      for (const { keys: offsets, base, isDictionary } of list) {
        const values = offsets.map((offset) => (offset === null ? null : base + offset));
        const vector = vectorOf(INT, values);
        const groups = new Int32Array(values.length);
        table.find(
          [
            isDictionary
              ? indexedColumn(vector, Int32Array.from(values.keys()), { size: values.length })
              : flatColumn(vector),
          ],
          values.length,
          groups,
        );
        expect(Array.from(groups, (group) => valueAt(INT, table.keySet.keys[0], group))).toEqual(values);
        for (const value of values) seen.add(value);
        expect(table.groupCount).toBe(seen.size);
      }
    }),
  );
});
