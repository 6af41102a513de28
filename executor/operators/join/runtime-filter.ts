/**
 * A runtime filter summarizes the keys of the join side that runs first, so that the scans of the other side can drop
 * rows, and skip whole splits, that cannot match. It may pass a row that has no match, but never rejects one that has.
 */

import { hashRows } from '../../../columnar/hashing/hash.js';
import { byIntegerShape, type IntegerRange, integerRange, OPEN_INTEGERS } from '../../../columnar/integer-range.js';
import type { Allocator } from '../../../columnar/memory.js';
import type { Column, Vector } from '../../../columnar/vector.js';
import { flatColumn, isNullAt, positionsOf } from '../../../columnar/vector.js';
import { loopFunction } from '../../../core/generated-code.js';
import type { Bounds } from '../../../storage/formats/bounds.js';

/** More keys than this are unlikely to rule out enough rows to pay for their filter. */
const MAX_KEYS = 1 << 21;
const MAX_RANGE_BITS = 1 << 25;
const HASHED_BITS_PER_KEY = 16;

/**
 * For integers in a narrow range, `words` is an exact bitmap that starts at `range.min`. Otherwise (`isHashed`) it is a
 * blocked Bloom filter, in which each key sets two bits of one word.
 */
export type RuntimeFilter = Readonly<{ words: Int32Array; isHashed: boolean; range?: IntegerRange; keyCount: number }>;

function hashedBits(hash: number): number {
  return (1 << (hash >>> 27)) | (1 << (hash >>> 22));
}

function setBits({ layout, length, ints, doubles, validity }: Vector, min: number, words: Int32Array): void {
  const isInt32 = layout === 'int32';
  for (let row = 0; row < length; row++) {
    const bit = ((isInt32 ? ints[row] : doubles[row]) - min) | 0;
    if (!isNullAt(validity, row)) words[bit >> 5] |= 1 << bit;
  }
}

/** Returns undefined if there are too many keys, or too little memory to spare. */
export function createRuntimeFilter(keys: readonly Vector[], allocator: Allocator): RuntimeFilter | undefined {
  const keyCount = keys.reduce((sum, { length }) => sum + length, 0);
  if (keyCount > MAX_KEYS) return undefined;
  const range = integerRange(keys);
  if (range && range.max - range.min < MAX_RANGE_BITS && allocator.canSpare((range.max - range.min) / 8)) {
    const words = allocator.allocate(Int32Array, ((range.max - range.min) >> 5) + 1).fill(0);
    for (const vector of keys) setBits(vector, range.min, words);
    return { words, isHashed: false, range, keyCount };
  }
  if (!allocator.canSpare((keyCount * HASHED_BITS_PER_KEY) / 4)) return undefined;
  const words = allocator
    .allocate(Int32Array, 2 ** Math.ceil(Math.log2(1 + (keyCount * HASHED_BITS_PER_KEY) / 32)))
    .fill(0);
  for (const vector of keys) {
    const hashes = new Int32Array(vector.length);
    hashRows([flatColumn(vector)], vector.length, hashes);
    for (const hash of hashes) words[hash & (words.length - 1)] |= hashedBits(hash);
  }
  return { words, isHashed: true, range, keyCount };
}

export function rulesOutSplit({ range, keyCount }: RuntimeFilter, bounds: Bounds | undefined): boolean {
  if (keyCount === 0) return true;
  const { min, max } = bounds ?? {};
  return (
    range !== undefined &&
    ((typeof min === 'number' && min > range.max) || (typeof max === 'number' && max < range.min))
  );
}

/** The share of the key range that passes, or 1 if unknown. A scan applies its most selective filter first. */
export function densityOf({ range, keyCount }: RuntimeFilter): number {
  return range ? keyCount / (range.max - range.min + 1) : 1;
}

const selectInRange = byIntegerShape((value) =>
  loopFunction<
    (words: Int32Array, min: number, max: number, column: Column, count: number, selected: Int32Array) => number
  >('words, min, max, column, count, selected', {
    before: `${OPEN_INTEGERS} let kept = 0;`,
    step: `const value = ${value};
      if (value >= min && value <= max) {
        const bit = (value - min) | 0; selected[kept] = row; kept = (kept + ((words[bit >> 5] >>> bit) & 1)) | 0;
      }`,
    after: 'return kept;',
  }),
);

function selectByHash(words: Int32Array, key: Column, count: number, selected: Int32Array): number {
  const mask = words.length - 1;
  hashRows([key], count, selected);
  let kept = 0;
  for (let row = 0; row < count; row++) {
    const hash = selected[row];
    selected[kept] = row;
    // Adds 1, without a branch, if neither of the key's bits is missing from the word.
    kept += Math.clz32(hashedBits(hash) & ~words[hash & mask]) >> 5;
  }
  return kept;
}

function keepWhere(selected: Int32Array, count: number, test: (row: number) => boolean): number {
  let kept = 0;
  for (let index = 0; index < count; index++) if (test(selected[index])) selected[kept++] = selected[index];
  return kept;
}

/** Fills `selected` with the rows that may match, and returns their number. Equal values always get the same answer. */
export function applyRuntimeFilter(
  { words, isHashed, range }: RuntimeFilter,
  key: Column,
  count: number,
  selected: Int32Array,
): number {
  const { layout, ints, doubles, validity } = key.vector;
  const positions = positionsOf(key, count);
  let kept =
    range && !isHashed
      ? selectInRange(key)(words, range.min, range.max, key, count, selected)
      : selectByHash(words, key, count, selected);
  // Splits outside the range are skipped, so false positives outside it must go too, or a group could lose only some rows.
  if (range && isHashed)
    kept = keepWhere(selected, kept, (row) => {
      const value = layout === 'int32' ? ints[positions[row]] : doubles[positions[row]];
      return value >= range.min && value <= range.max;
    });
  return validity ? keepWhere(selected, kept, (row) => !isNullAt(validity, positions[row])) : kept;
}
