import { type RowComparator, rowComparator } from '../../../columnar/row-order.js';
import type { Vector } from '../../../columnar/vector.js';
import type { SortColumn } from '../../../planner/physical/stages.js';

const INSERTION_SORT_ROWS = 12;

export function keyComparator(keys: readonly SortColumn[], left: readonly Vector[], right = left): RowComparator {
  return rowComparator(
    keys.map(({ column }) => left[column]),
    keys.map(({ column }) => right[column]),
    keys,
  );
}

/** A stable merge sort of `rows[start, end)`. Halves that are in order already cost one comparison. */
export function mergeSort(
  rows: Int32Array,
  start: number,
  end: number,
  compare: RowComparator,
  spare: Int32Array,
): void {
  if (end - start <= INSERTION_SORT_ROWS) {
    for (let next = start + 1; next < end; next++) {
      const row = rows[next];
      let at = next;
      for (; at > start && compare(rows[at - 1], row) > 0; at--) rows[at] = rows[at - 1];
      rows[at] = row;
    }
    return;
  }
  const middle = (start + end) >>> 1;
  mergeSort(rows, start, middle, compare, spare);
  mergeSort(rows, middle, end, compare, spare);
  if (compare(rows[middle - 1], rows[middle]) <= 0) return;
  for (let at = start; at < middle; at++) spare[at - start] = rows[at];
  for (let left = start, right = middle, out = start; left < middle; out++) {
    rows[out] = right < end && compare(rows[right], spare[left - start]) < 0 ? rows[right++] : spare[left++ - start];
  }
}

/** Binary search for the first position in `[start, end)` that passes, or `end`. Those that pass must all come last. */
export function partitionPoint(start: number, end: number, passes: (position: number) => boolean): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
