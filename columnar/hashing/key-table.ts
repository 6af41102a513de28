/**
 * The one hash table, which serves GROUP BY, joins, DISTINCT and windows. It maps each distinct key to a dense number,
 * its group, and callers keep their own data in arrays by group. NULL is a key like any other.
 *
 * It uses open addressing with linear probing, and is vectorized: a batch is probed by hash alone, then each key column
 * is verified in a loop of its own, and the rows that had a collision probe on.
 */

import type { DataType } from '../../core/types.js';
import { equalBytes } from '../../core/utf8.js';
import { type Allocator, scratch } from '../memory.js';
import { vectorComparator } from '../row-order.js';
import { gatherInts } from '../scatter.js';
import { atLeast, RowSelector } from '../selection.js';
import { type Column, NO_INTS, positionsOf, type Vector } from '../vector.js';
import { VectorBuilder } from '../vector-builder.js';
import { hashRows } from './hash.js';
import { KeyCache, UNKNOWN } from './key-cache.js';

/** A table's contents, as plain data that other threads can probe. A slot is a hash and then its group plus one, or 0. */
export type KeySet = Readonly<{ slots: Int32Array; keys: readonly Vector[] }>;

export const ABSENT = -1;
const DIFFERS = -3;
const MIN_SLOTS = 16;

/** Sets `DIFFERS` for the listed rows whose hash matched a group but whose key does not. */
function markDifferent(
  key: Column,
  stored: Vector,
  rows: Int32Array,
  count: number,
  rowCount: number,
  groups: Int32Array,
): void {
  const { vector } = key;
  const positions = positionsOf(key, rowCount);
  const layout = vector.validity || stored.validity || vector.wide || stored.wide ? undefined : vector.layout;
  const compare = vectorComparator(vector, stored);
  const { offsets } = vector;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const group = groups[row];
    if (group < 0) continue;
    const at = positions[row];
    let isEqual: boolean;
    if (layout === 'int32') isEqual = vector.ints[at] === stored.ints[group];
    else if (layout === 'exact') isEqual = vector.doubles[at] === stored.doubles[group];
    else if (layout === 'bytes')
      isEqual = equalBytes(
        vector.bytes,
        offsets[at],
        offsets[at + 1],
        stored.bytes,
        stored.offsets[group],
        stored.offsets[group + 1],
      );
    else isEqual = compare(at, group) === 0;
    if (!isEqual) groups[row] = DIFFERS;
  }
}

/** Probes a table without changing it. `KeyTable` overrides the protected hooks to insert the keys that are absent. */
export class KeyFinder {
  private readonly cache: KeyCache;
  private readonly selector = new RowSelector();
  private misses = NO_INTS;
  private missGroups = NO_INTS;
  private pending = NO_INTS;
  private slotOf = NO_INTS;
  protected hashes = NO_INTS;

  constructor(
    public keySet: KeySet,
    cacheAllocator: Allocator,
  ) {
    this.cache = new KeyCache(cacheAllocator);
  }

  /** Sets `groups[row]` for each row, to `ABSENT` if its key has none. A result of true guarantees that none is absent. */
  find(keys: readonly Column[], count: number, groups: Int32Array): boolean {
    const hasAll = this.cache.lookUp(keys, count, groups);
    if (hasAll === undefined) this.search(keys, count, groups);
    else if (!hasAll) this.searchUnknown(keys, count, groups);
    return hasAll === true;
  }

  private searchUnknown(keys: readonly Column[], count: number, groups: Int32Array): void {
    this.misses = atLeast(this.misses, count);
    this.missGroups = atLeast(this.missGroups, count);
    const { misses, missGroups } = this;
    let missCount = 0;
    for (let row = 0; row < count; row++) if (groups[row] === UNKNOWN) misses[missCount++] = row;
    if (missCount === 0) return;
    const unknown = this.selector.select(keys, misses, missCount);
    this.search(unknown, missCount, missGroups);
    this.cache.remember(unknown, missCount, missGroups);
    for (let i = 0; i < missCount; i++) groups[misses[i]] = missGroups[i];
  }

  /** Called before a search that may add `count` keys. */
  protected reserve(_count: number): void {}

  /** The group of a row whose search reached an empty slot. */
  protected onEmptySlot(_slot: number, _row: number): number {
    return ABSENT;
  }

  /** Called before keys are compared, so that those just added can be stored. */
  protected storeNewKeys(_keys: readonly Column[], _count: number): void {}

  private search(keys: readonly Column[], count: number, groups: Int32Array): void {
    this.reserve(count);
    this.hashes = atLeast(this.hashes, count);
    this.pending = atLeast(this.pending, count);
    this.slotOf = atLeast(this.slotOf, count);
    const { hashes, pending, slotOf } = this;
    const { slots } = this.keySet;
    const mask = slots.length - 2;
    hashRows(keys, count, hashes);
    for (let row = 0; row < count; row++) {
      pending[row] = row;
      slotOf[row] = (hashes[row] << 1) & mask;
    }
    for (let pendingCount = count; pendingCount > 0; ) {
      for (let i = 0; i < pendingCount; i++) {
        const row = pending[i];
        let slot = slotOf[row];
        while (slots[slot + 1] !== 0 && slots[slot] !== hashes[row]) slot = (slot + 2) & mask;
        groups[row] = slots[slot + 1] === 0 ? this.onEmptySlot(slot, row) : slots[slot + 1] - 1;
        slotOf[row] = (slot + 2) & mask;
      }
      this.storeNewKeys(keys, count);
      for (const [index, key] of keys.entries())
        markDifferent(key, this.keySet.keys[index], pending, pendingCount, count, groups);
      let remaining = 0;
      for (let i = 0; i < pendingCount; i++) if (groups[pending[i]] === DIFFERS) pending[remaining++] = pending[i];
      pendingCount = remaining;
    }
  }
}

/** Numbers distinct keys from 0, batch by batch. With no key columns, every row is in group 0. */
export class KeyTable extends KeyFinder {
  groupCount = 0;
  private readonly builders: readonly VectorBuilder[];
  private newRows = NO_INTS;
  private newPositions = NO_INTS;
  private newCount = 0;

  constructor(
    types: readonly DataType[],
    private readonly allocator: Allocator = scratch,
  ) {
    const builders = types.map((type) => new VectorBuilder(type, allocator));
    super(
      { slots: allocator.allocate(Int32Array, 2 * MIN_SLOTS).fill(0), keys: builders.map((builder) => builder.view()) },
      allocator,
    );
    this.builders = builders;
  }

  protected override reserve(count: number): void {
    this.newRows = atLeast(this.newRows, count);
    this.newPositions = atLeast(this.newPositions, count);
    const old = this.keySet.slots;
    // Two numbers a slot, and at most half of the slots in use.
    const length = 2 ** Math.ceil(Math.log2(4 * (this.groupCount + count)));
    if (length <= old.length) return;
    const slots = this.allocator.allocate(Int32Array, length).fill(0);
    const mask = length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.allocator.free(old);
    this.keySet = { slots, keys: this.keySet.keys };
  }

  protected override onEmptySlot(slot: number, row: number): number {
    const { slots } = this.keySet;
    slots[slot] = this.hashes[row];
    slots[slot + 1] = this.groupCount + 1;
    this.newRows[this.newCount++] = row;
    return this.groupCount++;
  }

  protected override storeNewKeys(keys: readonly Column[], count: number): void {
    const { newRows, newCount } = this;
    if (newCount === 0) return;
    this.newCount = 0;
    for (const [index, key] of keys.entries()) {
      const builder = this.builders[index];
      gatherInts(positionsOf(key, count), newRows, 0, newCount, this.newPositions, 0);
      builder.appendRows(key.vector, this.newPositions, 0, newCount);
      // The group of -0.0 and 0.0 shows as 0.0.
      if (builder.layout === 'float64')
        for (let group = builder.length - newCount; group < builder.length; group++) builder.doubles[group] += 0;
    }
    this.keySet = { slots: this.keySet.slots, keys: this.builders.map((builder) => builder.view()) };
  }
}
