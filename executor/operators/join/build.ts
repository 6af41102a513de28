/**
 * Builds the table of a hash join. Rows are copied into one chunk, and those with equal keys are chained through
 * `nextRow`. The head of each chain is in a cell of `firstRow`. One dense integer key addresses its cell directly, and
 * other keys go through a `KeyTable`.
 */

import { ChunkBuilder } from '../../../columnar/chunk-builder.js';
import { KeyTable } from '../../../columnar/hashing/key-table.js';
import { type IntegerRange, integerRange } from '../../../columnar/integer-range.js';
import type { Allocator } from '../../../columnar/memory.js';
import type { Batch, Chunk, Vector } from '../../../columnar/vector.js';
import { batchOf, isNullAt, sliceBatches } from '../../../columnar/vector.js';
import { internalError } from '../../../core/errors.js';
import type { Settings } from '../../../core/settings.js';
import type { JoinSide } from '../../../planner/physical/stages.js';
import { typesIn } from '../../../planner/physical/stream.js';
import type { BatchSink, JoinIndex, JoinTable } from '../../contracts.js';
import { HEARTBEAT } from '../../contracts.js';
import type { Cost } from '../../spill/sub-partitions.js';

export const NO_ROW = -1;

/** By byte: the rows and their keys, in arrays that double as they grow. By row: hash slots, chains and match flags. */
export const TABLE_COST: Cost = { perByte: 3, perRow: 48 };

/** Integer keys are addressed directly if their range is within this many cells for each row, or is small anyway. */
const MAX_CELLS_PER_ROW = 16;
const SMALL_RANGE = 1 << 18;
const MAX_CELLS = 1 << 26;

/** Chains the rows, replacing each one's cell number in `cells` by its next row. Returns whether no key repeated. */
function link(cells: Int32Array, start: number, end: number, firstRow: Int32Array): boolean {
  let before = NO_ROW;
  // Going backwards leaves each chain in input order.
  for (let row = end - 1; row >= start; row--) {
    const cell = cells[row];
    if (cell === NO_ROW) continue;
    cells[row] = firstRow[cell];
    before &= cells[row];
    firstRow[cell] = row;
  }
  return before < 0;
}

/** Sets each row's cell from its integer key. A NULL key gets none. */
function addressRows(
  { layout, ints, doubles, validity }: Vector,
  min: number,
  start: number,
  end: number,
  cells: Int32Array,
): void {
  const isInt32 = layout === 'int32';
  for (let row = start; row < end; row++)
    cells[row] = isNullAt(validity, row) ? NO_ROW : (isInt32 ? ints[row] : doubles[row]) - min;
}

/** With no keys all rows share one chain, which makes the probe a nested loop. */
export class JoinBuilder implements BatchSink {
  private readonly rows: ChunkBuilder;
  private chains: Pick<JoinTable, 'index' | 'nextRow' | 'hasUniqueKeys'> | undefined;

  constructor(
    private readonly side: JoinSide,
    private readonly allocator: Allocator,
    private readonly settings: Settings,
  ) {
    this.rows = new ChunkBuilder(typesIn(side.schema), allocator);
  }

  push(batch: Batch): void {
    this.rows.append(batch);
  }

  *endInput(): Generator<Batch> {
    const { rowCount, vectors } = this.rows.view();
    const { batchRows } = this.settings;
    const keys = { rowCount, vectors: this.side.keys.map((key) => vectors[key]) };
    const nextRow = this.allocator.allocate(Int32Array, rowCount);
    const range = this.directRange(keys);
    const index = range
      ? { min: range.min, firstRow: this.allocateEmptyCells(range.max - range.min + 1) }
      : yield* this.hashKeys(keys, nextRow);
    let hasUniqueKeys = true;
    for (let end = rowCount; end > 0; end -= batchRows) {
      const start = Math.max(0, end - batchRows);
      if (range) addressRows(keys.vectors[0], range.min, start, end, nextRow);
      hasUniqueKeys = link(nextRow, start, end, index.firstRow) && hasUniqueKeys;
      yield HEARTBEAT;
    }
    this.chains = { index, nextRow, hasUniqueKeys };
  }

  finish(): { table: JoinTable } {
    if (!this.chains) throw internalError('A join table was finished before its input ended.');
    const { rowCount } = this.rows;
    const views = this.rows.builders.map((builder) => builder.finishWithNull());
    const rows = { rowCount, vectors: views.map((view) => view.plain) };
    const rowsAndNull = { rowCount: rowCount + 1, vectors: views.map((view) => view.withNull) };
    return { table: { ...this.chains, rows, rowsAndNull } };
  }

  /** The key range to address directly, if it is dense. NULL has no cell, so a null-safe key with NULLs is hashed. */
  private directRange({ rowCount, vectors }: Chunk): IntegerRange | undefined {
    const isAddressable = vectors.length === 1 && !(this.side.nullSafe[0] && vectors[0].validity);
    const range = isAddressable && this.settings.optimize ? integerRange(vectors) : undefined;
    const cells = range ? range.max - range.min : Number.POSITIVE_INFINITY;
    const isDense = cells < Math.min(MAX_CELLS, Math.max(SMALL_RANGE, MAX_CELLS_PER_ROW * rowCount));
    return isDense && (4 * cells <= TABLE_COST.perRow * rowCount || this.allocator.canSpare(4 * cells))
      ? range
      : undefined;
  }

  private allocateEmptyCells(count: number): Int32Array {
    return this.allocator.allocate(Int32Array, count).fill(NO_ROW);
  }

  /** Sets each row's cell to its key's group in a new hash table. */
  private *hashKeys(keys: Chunk, cells: Int32Array): Generator<Batch, JoinIndex> {
    const table = new KeyTable(
      this.side.keys.map((key) => this.side.schema[key].type),
      this.allocator,
    );
    let done = 0;
    for (const { columns, rowCount } of sliceBatches(batchOf(keys), this.settings.batchRows)) {
      table.find(columns, rowCount, cells.subarray(done));
      done += rowCount;
      yield HEARTBEAT;
    }
    return { keySet: table.keySet, firstRow: this.allocateEmptyCells(table.groupCount) };
  }
}
