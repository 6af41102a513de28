import { MAX_NARROW } from '../../core/exact.js';
import type { Allocator } from '../../core/memory.js';
import { type Column, type Dictionary, isNullAt, NO_INTS, positionsOf } from '../../core/vector.js';

export const UNKNOWN = -2;

const MAX_CELLS = 1 << 22;
/** Clearing a cell costs about this much less than hashing a row, which bounds the time that a useless cache can waste. */
const CELLS_PER_ROW = 16;
/** After a failed attempt to fit the keys, this many batches pass before the next. */
const PAUSE_BATCHES = 7;

/** One key's share of a cell's address: a dictionary's codes, or the integers from `min` on with NULL last. */
type Axis = Readonly<{ dictionary: Dictionary | null; min: number; size: number }>;

function addCodes(codes: Int32Array, size: number, count: number, cells: Int32Array): boolean {
  for (let row = 0; row < count; row++) cells[row] = cells[row] * size + codes[row];
  return true;
}

function addInts(
  ints: Int32Array,
  positions: Int32Array,
  { min, size }: Axis,
  count: number,
  cells: Int32Array,
): boolean {
  for (let row = 0; row < count; row++) {
    const offset = ints[positions[row]] - min;
    if (offset < 0 || offset >= size - 1) return false;
    cells[row] = cells[row] * size + offset;
  }
  return true;
}

function addNumbers(key: Column, { min, size }: Axis, count: number, cells: Int32Array): boolean {
  const { layout, ints, doubles, validity } = key.vector;
  const positions = positionsOf(key, count);
  for (let row = 0; row < count; row++) {
    const at = positions[row];
    let offset = size - 1;
    if (!isNullAt(validity, at)) {
      offset = (layout === 'int32' ? ints[at] : doubles[at]) - min;
      if (offset < 0 || offset >= size - 1) return false;
    }
    cells[row] = cells[row] * size + offset;
  }
  return true;
}

/** An axis that covers the batch's values and those of `previous`, with some room to spare. */
function rangeAxis(key: Column, count: number, previous: Axis | undefined): Axis | undefined {
  const { layout, ints, doubles, validity } = key.vector;
  if (layout !== 'int32' && layout !== 'exact') return undefined;
  const positions = positionsOf(key, count);
  const known = previous?.dictionary === null ? previous : undefined;
  let low = known ? known.min : Number.POSITIVE_INFINITY;
  let high = known ? known.min + known.size - 2 : Number.NEGATIVE_INFINITY;
  for (let row = 0; row < count; row++) {
    if (isNullAt(validity, positions[row])) continue;
    const value = layout === 'int32' ? ints[positions[row]] : doubles[positions[row]];
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (known && high - low + 2 === known.size) return known;
  if (low > high) return { dictionary: null, min: 0, size: 2 };
  const spare = Math.ceil((high - low) / (known ? 2 : 16));
  const size = high - low + 2 * spare + 2;
  return size <= MAX_CELLS && Math.max(-low, high) + MAX_CELLS <= MAX_NARROW
    ? { dictionary: null, min: low - spare, size }
    : undefined;
}

/**
 * Remembers the hash table's answers in an array that small integers and dictionary codes address directly.
 * It is only a cache: when the keys outgrow it, it starts again or steps aside, and the table is unaffected.
 */
export class KeyCache {
  /** By cell: a group, or `UNKNOWN`. */
  groups = NO_INTS;
  private axes: readonly Axis[] | undefined;
  private credit = 0;
  private pause = 0;

  constructor(private readonly allocator: Allocator) {}

  /** Gives each row its cell, or returns false if these keys cannot be addressed. */
  address(keys: readonly Column[], count: number, cells: Int32Array): boolean {
    this.credit += count * CELLS_PER_ROW;
    if (this.pause > 0) {
      this.pause--;
      return false;
    }
    if (this.tryAxes(keys, count, cells) || (this.refit(keys, count) && this.tryAxes(keys, count, cells))) return true;
    this.pause = PAUSE_BATCHES;
    return false;
  }

  private tryAxes(keys: readonly Column[], count: number, cells: Int32Array): boolean {
    if (!this.axes) return false;
    cells.fill(0, 0, count);
    return this.axes.every((axis, index) => {
      const key = keys[index];
      if (axis.dictionary)
        return key.dictionary === axis.dictionary && addCodes(key.codes as Int32Array, axis.size, count, cells);
      const isPlain = key.vector.layout === 'int32' && key.vector.validity === null;
      return isPlain
        ? addInts(key.vector.ints, positionsOf(key, count), axis, count, cells)
        : addNumbers(key, axis, count, cells);
    });
  }

  private refit(keys: readonly Column[], count: number): boolean {
    const axes: Axis[] = [];
    for (const [index, key] of keys.entries()) {
      // A range is preferred, because it outlasts the dictionary of one row group.
      const axis =
        rangeAxis(key, count, this.axes?.[index]) ??
        (key.dictionary && { dictionary: key.dictionary, min: 0, size: key.dictionary.size });
      if (!axis) return false;
      axes.push(axis);
    }
    const cellCount = axes.reduce((product, axis) => product * axis.size, 1);
    if (cellCount > Math.min(MAX_CELLS, this.credit)) return false;
    this.credit -= cellCount;
    this.axes = axes;
    if (this.groups.length < cellCount) {
      this.allocator.free(this.groups);
      this.groups = this.allocator.allocate(Int32Array, cellCount);
    }
    this.groups.fill(UNKNOWN, 0, cellCount);
    return true;
  }
}
