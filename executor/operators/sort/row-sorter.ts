/**
 * The in-memory sort: a stable most-significant-first radix sort of row numbers, finished by comparisons.
 *
 * A radix pass maps one key column to normalized keys, which are doubles that never contradict the sort order, and
 * distributes the rows into buckets by where those lie between their minimum and maximum. Each bucket is then sorted in
 * the same way. Different values may share a normalized key, so small buckets go to a merge sort that compares the full
 * keys.
 */

import { type Allocator, replaceIfShort } from '../../../columnar/memory.js';
import { type RowComparator, vectorComparator } from '../../../columnar/row-order.js';
import { sortByBucket } from '../../../columnar/selection.js';
import { isNullAt, NO_DOUBLES, NO_INTS, type Vector } from '../../../columnar/vector.js';
import type { SortColumn } from '../../../planner/physical/stages.js';
import { keyComparator, mergeSort } from './comparison-sort.js';

/** For fewer rows than this, a merge sort is quicker than a radix pass. */
const MIN_RADIX_ROWS = 32;
const MAX_BUCKETS = 1 << 16;
/** Very skewed keys gain little from each pass, and go to the merge sort after this many. */
const MAX_RADIX_PASSES = 10;
/** The length of a string's normalized key: as many bytes as a double holds exactly. */
const NORMALIZED_BYTES = 6;

/** The working memory for each row, including the array of row numbers. */
export const SORT_BYTES_PER_ROW = 20;

/** The length of the prefix that all the non-NULL strings share, which normalized keys skip. */
function sharedPrefix({ offsets, bytes, validity }: Vector, rows: Int32Array): number {
  let [first, shared] = [-1, 0];
  for (let at = 0; at < rows.length && (first < 0 || shared > 0); at++) {
    const row = rows[at];
    if (isNullAt(validity, row)) continue;
    const start = offsets[row];
    if (first < 0) [first, shared] = [start, offsets[row + 1] - start];
    const most = Math.min(shared, offsets[row + 1] - start);
    for (shared = 0; shared < most && bytes[start + shared] === bytes[first + shared]; ) shared++;
  }
  return shared;
}

function normalizeTexts(vector: Vector, rows: Int32Array, normalizedKeys: Float64Array): void {
  const { offsets, bytes } = vector;
  const skipped = sharedPrefix(vector, rows);
  for (let at = 0; at < rows.length; at++) {
    const start = offsets[rows[at]] + skipped;
    const end = offsets[rows[at] + 1];
    let normalized = 0;
    for (let byte = start; byte < start + NORMALIZED_BYTES; byte++)
      normalized = normalized * 256 + (byte < end ? bytes[byte] : 0);
    normalizedKeys[at] = normalized;
  }
}

/** A row's normalized key is never higher than that of a row which sorts after it. Nested values all get the same one. */
function normalizeKeys(
  vector: Vector,
  { descending, nullsFirst }: SortColumn,
  rows: Int32Array,
  normalizedKeys: Float64Array,
): void {
  const { layout, ints, doubles, validity } = vector;
  const count = rows.length;
  if (layout === 'bytes') normalizeTexts(vector, rows, normalizedKeys);
  else if (layout === 'int32') for (let at = 0; at < count; at++) normalizedKeys[at] = ints[rows[at]];
  else if (layout === 'list' || layout === 'struct') normalizedKeys.fill(0, 0, count);
  else
    for (let at = 0; at < count; at++)
      normalizedKeys[at] = Number.isNaN(doubles[rows[at]]) ? Infinity : doubles[rows[at]];
  if (descending) for (let at = 0; at < count; at++) normalizedKeys[at] = -normalizedKeys[at];
  if (validity)
    for (let at = 0; at < count; at++)
      if (isNullAt(validity, rows[at])) normalizedKeys[at] = nullsFirst ? -Infinity : Infinity;
}

/** Maps the finite keys linearly to buckets. The first and last are for infinite keys, which NULL and NaN also have. */
function chooseBuckets(normalizedKeys: Float64Array, count: number, bucketCount: number, buckets: Int32Array): void {
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < count; at++) {
    const normalized = normalizedKeys[at];
    if (normalized < min && normalized > -Infinity) min = normalized;
    if (normalized > max && normalized < Infinity) max = normalized;
  }
  const width = (max - min) / (bucketCount - 3);
  const scale = width > 0 && Number.isFinite(width + 1 / width) ? 1 / width : 0;
  for (let at = 0; at < count; at++) {
    const normalized = normalizedKeys[at];
    buckets[at] =
      normalized === -Infinity ? 0 : normalized === Infinity ? bucketCount - 1 : 1 + (((normalized - min) * scale) | 0);
  }
}

export class RowSorter {
  readonly compare: RowComparator;
  private readonly keyComparators: readonly RowComparator[];
  private readonly startsByPass: Int32Array[] = [];
  private normalizedKeys = NO_DOUBLES;
  private buckets = NO_INTS;
  private spare = NO_INTS;

  constructor(
    private readonly vectors: readonly Vector[],
    private readonly keys: readonly SortColumn[],
    private readonly allocator: Allocator,
  ) {
    this.compare = keyComparator(keys, vectors);
    this.keyComparators = keys.map(({ column }) => vectorComparator(vectors[column], vectors[column]));
  }

  sort(rows: Int32Array, start: number, end: number): void {
    this.spare = replaceIfShort(this.allocator, this.spare, end - start);
    this.sortFrom(0, rows, start, end, 0);
  }

  free(): void {
    for (const array of [this.normalizedKeys, this.buckets, this.spare]) this.allocator.free(array);
  }

  /** The rows tie on the keys before `firstKey`. */
  private sortFrom(firstKey: number, all: Int32Array, start: number, end: number, passes: number): void {
    if (end - start < MIN_RADIX_ROWS || passes >= MAX_RADIX_PASSES) {
      mergeSort(all, start, end, this.compare, this.spare);
      return;
    }
    const rows = all.subarray(start, end);
    if (isInOrder(rows, this.compare)) return;
    let key = firstKey;
    while (allTie(rows, this.keyComparators[key])) key++;
    const starts = this.radixPass(key, rows, passes);
    for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
      const size = starts[bucket + 1] - starts[bucket];
      if (size > 1)
        this.sortFrom(
          key,
          rows,
          starts[bucket],
          starts[bucket + 1],
          size < rows.length ? passes + 1 : MAX_RADIX_PASSES,
        );
    }
  }

  /** Reorders `rows` by bucket. Returns where each bucket starts, followed by the end of the last. */
  private radixPass(key: number, rows: Int32Array, passes: number): Int32Array {
    const count = rows.length;
    const bucketCount = Math.min(MAX_BUCKETS, 2 * count);
    this.normalizedKeys = replaceIfShort(this.allocator, this.normalizedKeys, count);
    this.buckets = replaceIfShort(this.allocator, this.buckets, count);
    if (!(this.startsByPass[passes]?.length > bucketCount)) this.startsByPass[passes] = new Int32Array(bucketCount + 1);
    const { normalizedKeys, buckets, spare } = this;
    const starts = this.startsByPass[passes].subarray(0, bucketCount + 1);
    normalizeKeys(this.vectors[this.keys[key].column], this.keys[key], rows, normalizedKeys);
    chooseBuckets(normalizedKeys, count, bucketCount, buckets);
    sortByBucket(buckets, count, starts, spare);
    for (let at = 0; at < count; at++) spare[at] = rows[spare[at]];
    for (let at = 0; at < count; at++) rows[at] = spare[at];
    return starts;
  }
}

function isInOrder(rows: Int32Array, compare: RowComparator): boolean {
  for (let at = 1; at < rows.length; at++) if (compare(rows[at - 1], rows[at]) > 0) return false;
  return true;
}

function allTie(rows: Int32Array, compare: RowComparator): boolean {
  for (let at = 1; at < rows.length; at++) if (compare(rows[0], rows[at]) !== 0) return false;
  return true;
}
