/**
 * The first phase of ORDER BY: each thread sorts its input into runs of bounded size, in memory or on disk. For a top-N
 * it keeps only its best N rows, and drops each incoming row that does not sort before the Nth.
 */

import { ChunkBuilder } from '../../../columnar/chunk-builder.js';
import type { Allocator, WorkArena } from '../../../columnar/memory.js';
import { vectorComparator } from '../../../columnar/row-order.js';
import { RowSelector } from '../../../columnar/selection.js';
import { type Batch, type Chunk, positionsOf } from '../../../columnar/vector.js';
import type { Sink } from '../../../planner/physical/stages.js';
import type { BatchSink, ShuffleBlock, ThreadContext } from '../../contracts.js';
import type { SpillFile } from '../../spill/spill-file.js';
import { SORT_BYTES_PER_ROW } from './row-sorter.js';
import { sortChunk } from './sort-chunk.js';

export const RUN_BATCHES = 32;
const RUN_TEXT_BYTES = 1 << 27;
/** The share of the reservation for a run's rows. It is small because their arrays double, and sorting copies them. */
const RUN_SHARE = 0.3;
/** Keeps a very short top-N from being sorted again for every new candidate row. */
const SPARE_CANDIDATES = 64;

export class RunWriter implements BatchSink {
  private readonly runs: ShuffleBlock[] = [];
  private readonly runRows: number;
  private readonly selector = new RowSelector();
  private readonly candidates: Int32Array;
  private arena: WorkArena;
  private spareArena: WorkArena;
  private pending: ChunkBuilder;
  /** Whether the first `keep` pending rows are sorted, so that the last of them is a top-N's threshold. */
  private hasThreshold = false;

  /** With a `file`, every run is written to it. Otherwise runs stay in memory until that is short. */
  constructor(
    private readonly spec: Omit<Extract<Sink, { kind: 'sort' }>, 'kind'>,
    private readonly context: ThreadContext,
    private file?: SpillFile,
  ) {
    this.runRows = RUN_BATCHES * context.settings.batchRows;
    this.candidates = new Int32Array(context.settings.batchRows);
    [this.arena, this.spareArena] = [context.memory.newArena(), context.memory.newArena()];
    this.pending = new ChunkBuilder(spec.types, this.arena);
  }

  push(batch: Batch): void {
    const { keep } = this.spec;
    this.pending.append(this.hasThreshold ? this.filterByThreshold(batch) : batch);
    if (keep > 0 && 2 * keep < this.runRows && this.pending.rowCount > 2 * keep + SPARE_CANDIDATES) this.keepBest();
    const { rowCount, textBytes } = this.pending;
    const isOverReservation =
      rowCount > 0 &&
      this.arena.heldBytes + SORT_BYTES_PER_ROW * rowCount > RUN_SHARE * this.context.memory.reservation;
    if (rowCount >= this.runRows || textBytes > RUN_TEXT_BYTES || isOverReservation) this.endRun();
  }

  finish(): { blocks: ShuffleBlock[] } {
    if (this.pending.rowCount > 0) this.endRun();
    return { blocks: this.runs };
  }

  private filterByThreshold({ columns, rowCount }: Batch): Batch {
    const { keys, keep } = this.spec;
    const best: Chunk = this.pending.view();
    const comparators = keys.map((key) => vectorComparator(columns[key.column].vector, best.vectors[key.column], key));
    const positions = keys.map((key) => positionsOf(columns[key.column], rowCount));
    let count = 0;
    for (let row = 0; row < rowCount; row++) {
      let order = 0;
      for (let key = 0; key < comparators.length && order === 0; key++)
        order = comparators[key](positions[key][row], keep - 1);
      if (order < 0) this.candidates[count++] = row;
    }
    return { rowCount: count, columns: this.selector.select(columns, this.candidates, count) };
  }

  private copySorted(allocator: Allocator): ChunkBuilder {
    const run = new ChunkBuilder(this.spec.types, allocator);
    run.append(
      sortChunk(this.pending.view(), this.spec.keys, this.arena),
      0,
      Math.min(this.pending.rowCount, this.spec.keep),
    );
    this.arena.clear();
    return run;
  }

  private keepBest(): void {
    this.pending = this.copySorted(this.spareArena);
    [this.arena, this.spareArena] = [this.spareArena, this.arena];
    this.hasThreshold = true;
  }

  private endRun(): void {
    const { memory } = this.context;
    if (!memory.mayStore) this.file ??= memory.newFile();
    const run = this.copySorted(this.file ? this.spareArena : memory.output).view();
    this.runs.push({ partition: 0, chunk: this.file?.write(run) ?? run });
    this.spareArena.clear();
    this.pending = new ChunkBuilder(this.spec.types, this.arena);
    this.hasThreshold = false;
  }
}
