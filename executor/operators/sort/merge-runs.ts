/**
 * Merges sorted runs of any size in bounded memory. It is stable: among equal rows, an earlier run's come first.
 *
 * In place of a heap of single rows, it holds a block of each run. Each step takes the rows that sort before everything
 * still unread, and sorts them together with the in-memory sorter. With too many runs for that, earlier passes merge
 * groups of them into longer runs on disk.
 */

import { isInMemory } from '../../../columnar/stored-chunk.js';
import { type Batch, type Chunk, sliceBatches } from '../../../columnar/vector.js';
import type { DataType } from '../../../core/types.js';
import type { SortColumn } from '../../../planner/physical/stages.js';
import { HEARTBEAT, type Slice, type ThreadContext } from '../../contracts.js';
import { ShuffleWriter } from '../../exchange/shuffle-writer.js';
import { batchesOf, bytesIn, concatenate, rowsIn, slicesOf } from '../../exchange/slices.js';
import { SliceLoader } from '../../spill/slice-loader.js';
import type { SpillFile } from '../../spill/spill-file.js';
import { keyComparator, partitionPoint } from './comparison-sort.js';
import { SORT_BYTES_PER_ROW } from './row-sorter.js';
import { RUN_BATCHES } from './run-writer.js';
import { sortChunk } from './sort-chunk.js';

/** A step's memory over the size of its rows: they are held once as read, and once concatenated for sorting. */
const COPIES = 2.5;
/** Bounds the fan-in. With smaller blocks, the overhead for each run would dominate a step. */
const MIN_BLOCK_ROWS = 128;

export type Run = readonly Slice[];
export type SortSpec = Readonly<{ types: readonly DataType[]; keys: readonly SortColumn[] }>;

/** A run, and the block of its next rows that is in memory. */
class RunCursor {
  block: Slice<Chunk> = { chunk: { rowCount: 0, vectors: [] }, start: 0, end: 0 };
  rowsLeft: number;
  private readonly loader = new SliceLoader();
  private slice = 0;
  private takenOfSlice = 0;

  constructor(private readonly run: Run) {
    this.rowsLeft = rowsIn(run);
  }

  get hasRowsBeyondBlock(): boolean {
    return this.rowsLeft > this.block.end - this.block.start;
  }

  /** A block that is at least half full is kept, so that a run whose keys come later is not read again at every step. */
  refill(blockRows: number): void {
    while (this.takenOfSlice === this.run[this.slice].end - this.run[this.slice].start) {
      this.slice++;
      this.takenOfSlice = 0;
    }
    const { chunk, start, end } = this.run[this.slice];
    const first = start + this.takenOfSlice;
    if (this.block.end - this.block.start < Math.min(blockRows / 2, end - first))
      this.block = this.loader.load({ chunk, start: first, end: Math.min(end, first + blockRows) });
  }

  /** Removes and returns the block's rows before `end`. */
  take(end: number): Slice<Chunk> {
    const taken = { ...this.block, end };
    this.block = { ...this.block, start: end };
    this.takenOfSlice += end - taken.start;
    this.rowsLeft -= end - taken.start;
    return taken;
  }
}

/**
 * Takes from each block the rows that no unread row can precede. The bound is the lowest last row among the blocks
 * whose runs have more to read. Rows that tie with it are taken only from earlier runs, which keeps the merge stable.
 */
function takeMergeable(cursors: readonly RunCursor[], keys: readonly SortColumn[]): Slice<Chunk>[] {
  const compareToLastRow = ({ block }: RunCursor, { block: other }: RunCursor): ((row: number) => number) => {
    const compare = keyComparator(keys, block.chunk.vectors, other.chunk.vectors);
    return (row) => compare(row, other.end - 1);
  };
  let lowest = -1;
  for (const [index, cursor] of cursors.entries())
    if (
      cursor.hasRowsBeyondBlock &&
      (lowest < 0 || compareToLastRow(cursor, cursors[lowest])(cursor.block.end - 1) < 0)
    )
      lowest = index;
  return cursors.map((cursor, index) => {
    const { start, end } = cursor.block;
    if (lowest < 0 || index === lowest) return cursor.take(end);
    const order = compareToLastRow(cursor, cursors[lowest]);
    return cursor.take(partitionPoint(start, end, (row) => (index < lowest ? order(row) > 0 : order(row) >= 0)));
  });
}

function* mergeInSteps(
  { types, keys }: SortSpec,
  runs: readonly Run[],
  blockRows: number,
  { memory, settings: { batchRows } }: ThreadContext,
): Generator<Batch> {
  const arena = memory.newArena();
  let cursors = runs.filter((run) => rowsIn(run) > 0).map((run) => new RunCursor(run));
  while (cursors.length > 0) {
    for (const cursor of cursors) cursor.refill(blockRows);
    const slices = takeMergeable(cursors, keys).filter(({ start, end }) => end > start);
    yield* slices.length === 1
      ? batchesOf(slices, batchRows)
      : sliceBatches(sortChunk(concatenate(types, slices, arena), keys, arena), batchRows);
    arena.clear();
    cursors = cursors.filter(({ rowsLeft }) => rowsLeft > 0);
  }
}

export function* mergeRuns(spec: SortSpec, given: readonly Run[], context: ThreadContext): Generator<Batch> {
  const { memory, settings } = context;
  const slices = given.flat();
  const rowBytes = slices.reduce((widest, slice) => Math.max(widest, bytesIn([slice]) / (rowsIn([slice]) || 1)), 0);
  const fittingRows = memory.reservation / (COPIES * rowBytes + SORT_BYTES_PER_ROW);
  const usualRows = RUN_BATCHES * settings.batchRows;
  if (rowsIn(slices) <= Math.min(fittingRows, 4 * usualRows) && slices.every(({ chunk }) => isInMemory(chunk))) {
    yield* mergeInSteps(spec, given, Number.POSITIVE_INFINITY, context);
    return;
  }
  const stepRows = Math.min(fittingRows, usualRows);
  const fanIn = Math.max(2, Math.floor(stepRows / Math.min(MIN_BLOCK_ROWS, settings.batchRows)));
  const mergeGroup = (some: readonly Run[]): Iterable<Batch> =>
    mergeInSteps(spec, some, Math.ceil(stepRows / some.length), context);
  let [runs, file]: [readonly Run[], SpillFile?] = [given];
  while (runs.length > fanIn) {
    const [longer, nextFile]: [Run[], SpillFile] = [[], memory.newFile()];
    for (let first = 0; first < runs.length; first += fanIn) {
      const writer = new ShuffleWriter(spec.types, memory, nextFile);
      for (const batch of mergeGroup(runs.slice(first, first + fanIn))) {
        writer.append(0, batch);
        yield HEARTBEAT;
      }
      longer.push(slicesOf(writer.finish()));
    }
    file?.remove();
    [runs, file] = [longer, nextFile];
  }
  yield* mergeGroup(runs);
  file?.remove();
}
