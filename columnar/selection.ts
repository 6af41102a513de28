import { gatherInts } from './scatter.js';
import { type Column, identityRows, indexedColumn, NO_INTS } from './vector.js';

/** A selection vector: the first `count` of `rows`, in ascending order. */
export type Selection = Readonly<{ rows: Int32Array; count: number }>;

export function allRows(count: number): Selection {
  return { rows: identityRows(count), count };
}

/** Applies a selection vector to columns, composing it with any indices that they have. Valid until its next call. */
export class RowSelector {
  private readonly buffers: Int32Array[] = [];

  select(columns: readonly Column[], rows: Int32Array, count: number): Column[] {
    // Columns that were selected together share their indices, and so share the work here.
    const composed = new Map<Int32Array, Int32Array>();
    return columns.map(({ vector, indices, dictionary }) => {
      if (indices === null) return indexedColumn(vector, rows);
      const picked = composed.get(indices) ?? this.compose(composed.size, indices, rows, count);
      composed.set(indices, picked);
      return indexedColumn(vector, picked, dictionary);
    });
  }

  private compose(bufferIndex: number, indices: Int32Array, rows: Int32Array, count: number): Int32Array {
    const picked = atLeast(this.buffers[bufferIndex] ?? NO_INTS, count);
    this.buffers[bufferIndex] = picked;
    gatherInts(indices, rows, 0, count, picked, 0);
    return picked;
  }
}

/** `buffer` if it is long enough, or else a new one. Its contents are not kept. */
export function atLeast(buffer: Int32Array, length: number): Int32Array {
  return buffer.length >= length ? buffer : new Int32Array(Math.max(length, 2 * buffer.length));
}

/** A stable counting sort of row numbers into `rows`. `starts` gets where each bucket begins, followed by the total. */
export function sortByBucket(buckets: Int32Array, count: number, starts: Int32Array, rows: Int32Array): void {
  starts.fill(0);
  for (let row = 0; row < count; row++) starts[buckets[row]]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let row = count - 1; row >= 0; row--) rows[--starts[buckets[row]]] = row;
}
