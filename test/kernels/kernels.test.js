// Holds each WebAssembly kernel to its JavaScript form. Which one runs depends on where the arrays come from.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KernelArena, kernelsFor } from '../../columnar/kernels.ts';
import { createBudget, scratch } from '../../columnar/memory.ts';
import { HybridDecoder } from '../../storage/formats/parquet/hybrid.ts';
import { decompressSnappy, snappyCompressor } from '../../storage/formats/parquet/snappy.ts';
import { temporaryFile, testEngine } from '../support/engines.js';

const newArena = () => new KernelArena(createBudget(2 ** 30));

function copied(allocator, bytes) {
  const copy = allocator.allocate(Uint8Array, bytes.length);
  copy.set(bytes);
  return copy;
}

/** What `work` gives with the kernels, and without them. */
function inBothForms(work) {
  const arena = newArena();
  expect(kernelsFor(arena.allocate(Uint8Array, 1))).toBeDefined();
  try {
    return [work(arena), work(scratch)];
  } finally {
    arena.clear();
  }
}

function decompressed(allocator, block, length) {
  const output = allocator.allocate(Uint8Array, length);
  try {
    decompressSnappy(copied(allocator, block), output);
    return Buffer.from(output).toString('latin1');
  } catch {
    return null;
  }
}

const piece = fc.oneof(fc.uint8Array({ maxLength: 20 }), fc.uint8Array({ maxLength: 400, size: 'max' }));
const repetitiveBytes = fc
  .array(fc.tuple(piece, fc.integer({ min: 1, max: 60 })), { maxLength: 30, size: 'max' })
  .map((list) => Buffer.concat(list.flatMap(([bytes, times]) => Array(times).fill(bytes))));

test('each form of Snappy decodes what either has compressed', () => {
  fc.assert(
    fc.property(repetitiveBytes, (input) =>
      inBothForms((allocator) => snappyCompressor(allocator)(input).slice())
        .flatMap((block) => inBothForms((allocator) => decompressed(allocator, block, input.length)))
        .every((text) => text === input.toString('latin1')),
    ),
    { seed: 3, numRuns: 150 },
  );
});

test('both forms of Snappy refuse the same damaged blocks', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(repetitiveBytes, fc.nat(), fc.nat(255), fc.boolean(), (input, place, byte, isCut) => {
      const whole = snappyCompressor(scratch)(input);
      const at = place % whole.length;
      const block = isCut ? whole.subarray(0, at) : whole.with(at, byte);
      const [quick, plain] = inBothForms((allocator) => decompressed(allocator, block, input.length));
      outcomes.add(plain === null);
      return quick === plain;
    }),
    { seed: 4, numRuns: 600 },
  );
  expect(outcomes.size).toBe(2);
});

test.each(Array.from({ length: 32 }, (_, index) => index + 1))('both forms unpack values of %i bits', (width) => {
  const values = fc.sample(fc.nat(2 ** width - 1), { seed: width, numRuns: 200 });
  const packed = values.reduceRight((all, value) => (all << BigInt(width)) | BigInt(value), 0n);
  const bytes = Array.from({ length: 25 * width }, (_, index) => Number((packed >> BigInt(8 * index)) & 255n));
  const counts = [1, 2, 19, 8, 67, 103];
  const forms = inBothForms((allocator) => {
    const decoder = new HybridDecoder(copied(allocator, [(25 << 1) | 1, ...bytes]), width);
    const target = allocator.allocate(Int32Array, 103);
    return counts.flatMap((count) => {
      const highest = decoder.read(target, count);
      const read = Array.from(target.subarray(0, count), (value) => value >>> 0);
      expect(highest).toBe(Math.max(...read));
      return read;
    });
  });
  expect(forms).toEqual([values, values]);
});

test("the kernels' memory is reused once it is free, and ordinary pages serve while it is full", () => {
  const arena = newArena();
  const arrays = Array.from({ length: 10 }, () => arena.allocate(Uint8Array, 1 << 23));
  expect(arrays.map((array) => kernelsFor(array) !== undefined)).toEqual(arrays.map((_, index) => index < 7));
  for (const index of [1, 3, 2]) arena.free(arrays[index]);
  expect(arena.allocate(Uint8Array, 3 << 22).byteOffset).toBe(arrays[1].byteOffset);
  arena.clear();
});

test('both forms read the same rows and warnings from untidy CSV', async () => {
  const engines = [true, false].map((isOn) =>
    testEngine({
      threads: 1,
      config: { 'tsql.kernels.enabled': isOn, 'tsql.repairFiles.enabled': false, 'tsql.batchRows': 7 },
    }),
  );
  const digits = fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength: 20, size: 'max' });
  const odd = fc.constantFrom(
    '',
    ' 1',
    '1 ',
    '-',
    '.',
    '+7',
    '-0',
    '-0.0',
    '1e3',
    'NaN',
    '"12"',
    '"a,b"',
    'a"b',
    'é😀',
    '2147483648',
    '-2147483648',
    '9007199254740993',
  );
  const number = fc.oneof(
    odd,
    fc.integer().map(String),
    digits,
    fc
      .tuple(fc.constantFrom('', '-'), digits, digits)
      .map(([sign, whole, part]) => `${sign}${whole.slice(0, 9)}.${part.slice(0, 9)}`),
  );
  const twoDigits = (max) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
  const date = fc
    .tuple(
      fc.constantFrom('0000', '0001', '1582', '1900', '2000', '2023', '2024'),
      twoDigits(13),
      twoDigits(32),
      fc.constantFrom('', '', ' 00:00:00.000', 'T1', 'x'),
    )
    .map(([year, month, day, rest]) => `${year}-${month}-${day}${rest}`);
  const text = fc.oneof(odd, fc.string({ unit: fc.constantFrom(...'abc é'), maxLength: 150, size: 'max' }));
  const line = fc
    .tuple(number, number, number, number, fc.oneof(date, date, odd), text, text)
    .chain((fields) => fc.constantFrom(6, 6, 6, 6, 0, 3, 7).map((count) => fields.slice(0, count).join(',')));
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 60, size: 'max' }),
      fc.constantFrom('\n', '\r\n', '\r'),
      async (lines, lineEnd) => {
        const path = temporaryFile('untidy.csv', lines.join(lineEnd));
        const read = async (engine) => {
          await engine.query(
            `CREATE OR REPLACE TEMP VIEW t (i INT, b BIGINT, f DOUBLE, m DECIMAL(12,3), d DATE, s STRING) USING csv OPTIONS (path '${path}')`,
          );
          const results = [
            await engine.query('SELECT * FROM t'),
            await engine.query('SELECT f, d, s FROM t WHERE i > 0'),
          ];
          return results.map((result) => [result.rows({ arrays: true, exact: true }), result.warnings]);
        };
        expect(await read(engines[0])).toEqual(await read(engines[1]));
      },
    ),
    { seed: 5, numRuns: 60, endOnFailure: true },
  );
});
