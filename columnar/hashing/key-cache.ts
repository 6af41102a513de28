/**
 * A direct-mapped cache in front of a hash table, for keys with few possible values: small integer ranges and
 * dictionary indices. Each key column is one axis of a dense array, whose cells hold the groups that the table has
 * returned.
 *
 * When a batch has a key outside the axes, the cache is cleared and refitted, or else bypassed for a few batches. The
 * hash table never depends on it.
 */

import { MAX_NARROW } from '../../core/exact.js';
import { type Allocator, replaceIfShort } from '../memory.js';
import { gatherWithin } from '../scatter.js';
import { atLeast } from '../selection.js';
import { type Column, type Dictionary, isNullAt, NO_INTS, positionsOf } from '../vector.js';

export const UNKNOWN = -2;

const MAX_CELLS = 1 << 22;
/**
 * Each row looked up pays for clearing this many cells, about the cost of hashing it. That bounds a useless cache's
 * cost.
 */
const CELLS_PER_ROW = 16;
/** After a failed attempt to fit the keys, this many batches pass before the next. */
const PAUSE_BATCHES = 7;

/** One key column's dimension of the array: a dictionary's indices, or the integers from `min` on and then NULL. */
type Axis = Readonly<{ dictionary: Dictionary | null; min: number; size: number }>;

/**
 * A look-up's result if a key is outside its axis. Otherwise it is the groups ORed together, negative if one is
 * missing.
 */
const OUTSIDE = null;

function addIndices(indices: Int32Array, size: number, count: number, cells: Int32Array): void {
  for (let row = 0; row < count; row++) cells[row] = cells[row] * size + indices[row];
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

export class KeyCache {
  /** By cell: a group, or `UNKNOWN`. */
  private groups = NO_INTS;
  private cells = NO_INTS;
  private axes: readonly Axis[] | undefined;
  /** How many cells a refit may clear. */
  private clearingBudget = 0;
  /** How many more batches bypass the cache. */
  private pause = 0;

  constructor(private readonly allocator: Allocator) {}

  /**
   * Sets each row's group, or `UNKNOWN`. Returns whether all have a group, or undefined if these keys cannot be
   * addressed.
   */
  lookUp(keys: readonly Column[], count: number, groups: Int32Array): boolean | undefined {
    this.clearingBudget += count * CELLS_PER_ROW;
    if (this.pause > 0) {
      this.pause--;
      return undefined;
    }
    const all =
      this.tryLookUp(keys, count, groups) ?? (this.refit(keys, count) ? this.tryLookUp(keys, count, groups) : OUTSIDE);
    if (all === OUTSIDE) this.pause = PAUSE_BATCHES;
    return all === OUTSIDE ? undefined : all >= 0;
  }

  /** Stores the groups of keys that the last `lookUp` missed. */
  remember(keys: readonly Column[], count: number, groups: Int32Array): void {
    this.address(keys, count);
    for (let row = 0; row < count; row++) this.groups[this.cells[row]] = groups[row];
  }

  private tryLookUp(keys: readonly Column[], count: number, groups: Int32Array): number | typeof OUTSIDE {
    if (!this.axes) return OUTSIDE;
    const gather = (cells: Int32Array, min = 0, size = this.groups.length): number | typeof OUTSIDE =>
      gatherWithin(this.groups, min | 0, size | 0, cells, count, groups);
    if (keys.length === 1) {
      // The commonest keys index the array with no address to compute: one dictionary's indices, or one INT without NULLs.
      const [[{ vector, indices, dictionary }], [axis]] = [keys, this.axes];
      if (axis.dictionary) return dictionary === axis.dictionary ? gather(indices as Int32Array) : OUTSIDE;
      if (vector.layout === 'int32' && vector.validity === null && Math.abs(axis.min) + axis.size < 2 ** 31) {
        this.cells = atLeast(this.cells, count);
        if (indices) gatherWithin(vector.ints, 0, vector.length, indices, count, this.cells);
        return gather(indices ? this.cells : vector.ints, axis.min, axis.size - 1);
      }
    }
    return this.address(keys, count) ? gather(this.cells) : OUTSIDE;
  }

  private address(keys: readonly Column[], count: number): boolean {
    this.cells = atLeast(this.cells, count).fill(0, 0, count);
    return (this.axes ?? []).every((axis, index) => {
      const key = keys[index];
      if (!axis.dictionary) return addNumbers(key, axis, count, this.cells);
      if (key.dictionary !== axis.dictionary) return false;
      addIndices(key.indices as Int32Array, axis.size, count, this.cells);
      return true;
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
    if (cellCount > Math.min(MAX_CELLS, this.clearingBudget)) return false;
    if (cellCount > this.groups.length && !this.allocator.canSpare(4 * cellCount)) return false;
    this.clearingBudget -= cellCount;
    this.axes = axes;
    this.groups = replaceIfShort(this.allocator, this.groups, cellCount).fill(UNKNOWN, 0, cellCount);
    return true;
  }
}
