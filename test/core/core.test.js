import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hashRows } from '../../columnar/hashing/hash.ts';
import { KeyTable } from '../../columnar/hashing/key-table.ts';
import { Arena, closeLease, createBudget, openLease, scratch } from '../../columnar/memory.ts';
import { PAGE_BYTES } from '../../columnar/page-heap.ts';
import { flatColumn, indexedColumn } from '../../columnar/vector.ts';
import { VectorBuilder, vectorOf } from '../../columnar/vector-builder.ts';
import { civilFromDays, daysFromCivil } from '../../core/calendar.ts';
import { add, divideFloor, divideHalfUp, divideTruncating, multiply, remainder, toExact } from '../../core/exact.ts';
import { INT, STRING } from '../../core/types.ts';
import { valueAt } from '../../core/values.ts';
import { declared } from '../../functions/registry.ts';
import { quickFraction } from '../../text/field-parsers.ts';
import { formatDouble } from '../../text/numbers.ts';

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

test("the calendar agrees with JavaScript's", () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.integer({ min: -99_000_000, max: 99_000_000 }), fc.integer({ min: -100, max: 70_000 })),
      (days) => {
        const date = new Date(days * 86_400_000);
        const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
        expect([civilFromDays(days), civilFromDays(days), daysFromCivil(civil.year, civil.month, civil.day)]).toEqual([
          civil,
          civil,
          days,
        ]);
      },
    ),
  );
});

test('a printed double reads back as itself', () => {
  fc.assert(fc.property(fc.double(), (value) => Object.is(Number(formatDouble(value)), value)));
});

test('the quick parser of fractions gives the nearest double', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,7}\.\d{0,8}$/), (text) =>
      Object.is(quickFraction(Buffer.from(text), 0, text.length, -1), Number(text)),
    ),
  );
});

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
    fc.record({ keys, base: fc.constantFrom(0, 0, 30, 5000, 2 ** 31 - 21, -(2 ** 31) + 20), isCoded: fc.boolean() }),
    { maxLength: 25 },
  );
  fc.assert(
    fc.property(batches, (list) => {
      const table = new KeyTable([INT]);
      const seen = new Set();
      for (const { keys: offsets, base, isCoded } of list) {
        const values = offsets.map((offset) => (offset === null ? null : base + offset));
        const vector = vectorOf(INT, values);
        const groups = new Int32Array(values.length);
        table.find(
          [
            isCoded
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

test('a count goes on past 2^31', () => {
  const count = declared('aggregate', 'count').accumulator({}, scratch);
  count.resize(1);
  count.merge(new Int32Array(2), [flatColumn(vectorOf({ kind: 'bigint' }, [2 ** 31 - 2, 1]))], 0, 2);
  count.update(new Int32Array(3), [], 0, 3);
  expect(count.finish(1).vector.doubles[0]).toBe(2 ** 31 + 2);
});

test('both views of a finished vector stay valid when its NULL made a child grow', () => {
  const lease = openLease(createBudget(2 ** 30));
  const arena = new Arena(lease);
  const type = { kind: 'struct', fields: [{ name: 'n', type: INT }] };
  const builder = new VectorBuilder(type, arena);
  for (let n = 0; n < 8192; n++) builder.appendValue([n]);
  const { plain, withNull } = builder.finishWithNull();
  for (let page = 0; page < 20; page++) arena.allocate(Uint8Array, PAGE_BYTES).fill(0xff);
  expect([plain.validity, valueAt(type, plain, 8191), valueAt(type, withNull, 8192)]).toEqual([null, [8191], null]);
  closeLease(lease);
});
