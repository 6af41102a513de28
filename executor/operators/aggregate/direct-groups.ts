/**
 * Partial aggregation without a hash table, for one integer key in a dense range: the group of a row is `key - min`.
 * `PartialAggregate` switches to it once the keys that it has hashed show such a range.
 */

import { byIntegerShape, type IntegerRange, integerRange, OPEN_INTEGERS } from '../../../columnar/integer-range.js';
import type { Allocator } from '../../../columnar/memory.js';
import { RowSelector } from '../../../columnar/selection.js';
import { type Batch, type Column, flatColumn, type Vector } from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import { MAX_NARROW } from '../../../core/exact.js';
import { loopFunction } from '../../../core/generated-code.js';
import type { AggregateSpec } from '../../../planner/physical/stages.js';
import type { ThreadContext } from '../../contracts.js';
import { Aggregates } from './aggregates.js';

/** A range counts as dense once this share of its values have been seen. */
const MIN_SEEN_SHARE = 1 / 32;
const MAX_CELLS = 1 << 21;
/** The range is widened by this share at each end, for keys just beyond those seen so far. */
const SPARE_SHARE = 1 / 256;

/** Sets each row's group, or returns false at a key outside the range. Groups marked before that merge as empty ones. */
const address = byIntegerShape((value) =>
  loopFunction<(column: Column, min: number, isUsed: Uint8Array, count: number, groups: Int32Array) => boolean>(
    'column, min, isUsed, count, groups',
    {
      before: `${OPEN_INTEGERS} const size = isUsed.length;`,
      step: `const cell = ${value} - min; if (!(cell >= 0 && cell < size)) return false; groups[row] = cell; isUsed[cell | 0] = 1;`,
      after: 'return true;',
    },
  ),
);

/** The range to address directly, given a hash table's distinct keys, or undefined if they are not dense integers. */
export function denseRange(keys: readonly Vector[], maxCells: number): IntegerRange | undefined {
  const seen = keys.length === 1 ? integerRange(keys) : undefined;
  if (!seen) return undefined;
  const spare = Math.ceil((seen.max - seen.min) * SPARE_SHARE);
  const [min, max] = [seen.min - spare, seen.max + spare];
  const isDense = max - min < Math.min(MAX_CELLS, maxCells, keys[0].length / MIN_SEEN_SHARE);
  return isDense && Math.max(-min, max) < MAX_NARROW ? { min, max } : undefined;
}

export class DirectGroups {
  private readonly aggregates: Aggregates;
  private readonly isUsed: Uint8Array;
  private readonly groups: Int32Array;

  constructor(
    private readonly spec: AggregateSpec,
    private readonly range: IntegerRange,
    { zone, settings }: ThreadContext,
    allocator: Allocator,
  ) {
    this.isUsed = allocator.allocate(Uint8Array, range.max - range.min + 1).fill(0);
    this.groups = new Int32Array(settings.batchRows);
    this.aggregates = new Aggregates(spec.functions, zone, allocator);
    this.aggregates.resize(this.isUsed.length);
  }

  /** Adds the whole batch, or returns false and adds nothing if a key may be NULL or is outside the range. */
  tryAddRows(batch: Batch): boolean {
    const key = batch.columns[this.spec.keys[0]];
    const fits = !key.vector.validity && address(key)(key, this.range.min, this.isUsed, batch.rowCount, this.groups);
    if (fits) this.aggregates.addRows(batch, this.groups);
    return fits;
  }

  *partials(): Generator<Batch> {
    const { isUsed, groups } = this;
    const [states, selector, keys] = [
      this.aggregates.states(),
      new RowSelector(),
      new VectorBuilder(this.spec.keyTypes[0]),
    ];
    for (let group = 0; group < isUsed.length; ) {
      let rowCount = 0;
      for (; group < isUsed.length && rowCount < groups.length; group++) if (isUsed[group]) groups[rowCount++] = group;
      keys.clear();
      keys.extend(rowCount);
      const values = keys.layout === 'int32' ? keys.ints : keys.doubles;
      for (let row = 0; row < rowCount; row++) values[row] = this.range.min + groups[row];
      if (rowCount > 0)
        yield { rowCount, columns: [flatColumn(keys.view()), ...selector.select(states, groups, rowCount)] };
    }
  }
}
