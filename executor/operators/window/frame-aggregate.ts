/**
 * An aggregate function over window frames. It reuses the accumulators of GROUP BY, with one group for each distinct
 * frame of a page. A frame that starts with its partition extends the state of the frame before it. Any other frame is
 * added up from its rows if it is narrow, and otherwise from a segment tree of partial states.
 */

import type { Allocator, WorkArena } from '../../../columnar/memory.js';
import { RowSelector } from '../../../columnar/selection.js';
import { type Column, flatColumn, indexedColumn, zeroRows } from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import type { TimeZone } from '../../../core/time-zone.js';
import type { Accumulator } from '../../../functions/declaration.js';
import { requireFunction } from '../../../functions/registry.js';
import type { WindowSpec } from '../../../planner/physical/stages.js';
import { createAccumulator, stateTypesOf } from '../aggregate/aggregates.js';
import type { Frames, Page } from './frames.js';
import { forEachPage, type PageReader, type Pages, pageCount, rowsOnPage } from './pages.js';

const FANOUT_BITS = 4;
const FANOUT = 1 << FANOUT_BITS;
/** A frame up to this wide is added up row by row, in order, and so rounds exactly as it does in Spark. */
export const MAX_DIRECT_WIDTH = 4 * FANOUT;
const PAIRS_PER_CALL = 4096;

type Method = 'update' | 'merge';
/**
 * A level of the segment tree: input rows, which an accumulator takes by `update`, or states, which it takes by
 * `merge`.
 */
type Level = Readonly<{ method: Method; columns: readonly Column[]; size: number }>;

/** Buffers pairs of a group and a position in `columns`, so that the accumulator is called for many at a time. */
class PairFeed {
  private readonly groups = new Int32Array(PAIRS_PER_CALL);
  private readonly positions = new Int32Array(PAIRS_PER_CALL);
  private readonly selector = new RowSelector();
  private count = 0;

  constructor(
    private readonly target: Accumulator,
    private readonly method: Method,
    public columns: readonly Column[],
  ) {}

  add(group: number, start: number, end: number): void {
    for (let position = start; position < end; position++) {
      this.groups[this.count] = group;
      this.positions[this.count++] = position;
      if (this.count === PAIRS_PER_CALL) this.flush();
    }
  }

  flush(): void {
    if (this.count === 0) return;
    this.target[this.method](
      this.groups,
      this.selector.select(this.columns, this.positions, this.count),
      0,
      this.count,
    );
    this.count = 0;
  }
}

/** `compute` must be called for each page in order. */
export class FrameAggregate {
  /** One for the pages where frames start and one for those where they end, so that neither evicts the other's page. */
  private readonly readers: readonly PageReader[];
  /** The latest running frame, and its partial state as of the end of the previous page. */
  private running: { start: number; end: number; states: readonly Column[] } = { start: -1, end: 0, states: [] };
  private totals: Level | undefined;

  constructor(
    private readonly call: WindowSpec['functions'][number],
    private readonly pages: Pages,
    private readonly zone: TimeZone,
    private readonly subPartitionArena: Allocator,
    private readonly temporaryArena: WorkArena,
  ) {
    this.readers = [0, 1].map(() => pages.reader(call.columns));
  }

  compute(frames: Frames, page: Page): Column {
    const { allocator, rows } = page;
    const result = this.newAccumulator(frames.count, allocator);
    if (this.call.start.kind === 'unbounded') this.accumulateRunning(result, frames, page);
    else this.accumulateSliding(result, frames, page);
    const { vector, indices } = result.finish(frames.count);
    if (!indices) return indexedColumn(vector, frames.frameOf);
    const composed = allocator.allocate(Int32Array, rows.count);
    for (let row = 0; row < rows.count; row++) composed[row] = indices[frames.frameOf[row]];
    return indexedColumn(vector, composed);
  }

  private newAccumulator(groupCount: number, allocator: Allocator): Accumulator {
    const accumulator = createAccumulator(this.call, this.zone, allocator);
    accumulator.resize(groupCount);
    return accumulator;
  }

  /** For frames that start with their partition. Each copies the state of the one before it, and adds its further rows. */
  private accumulateRunning(result: Accumulator, { count, starts, ends }: Frames, { base, rows }: Page): void {
    const { running, pages } = this;
    const feed = new PairFeed(result, 'update', []);
    let [frame, fedPage] = [0, -1];
    const add = (page: number, start: number, end: number): void => {
      if (page !== fedPage) {
        feed.flush();
        [fedPage, feed.columns] = [page, this.readers[0](page)];
      }
      feed.add(frame, start, end);
    };
    for (; frame < count; frame++) {
      if (base + starts[frame] !== running.start) running.start = running.end = base + starts[frame];
      else if (frame === 0) result.merge(zeroRows(1), running.states, 0, 1);
      else {
        feed.flush();
        result.copy(frame - 1, frame);
      }
      forEachPage(pages, running.end, base + ends[frame], add);
      running.end = base + ends[frame];
    }
    feed.flush();
    if (rows.partitionEnd[rows.count - 1] === rows.count) return;
    const types = stateTypesOf(this.call);
    running.states = result.states(count).map((column, index) => {
      const copy = new VectorBuilder(types[index]);
      copy.appendColumn(column, count - 1, count);
      return flatColumn(copy.view());
    });
  }

  /** For other frames. Each adds its rows on its first page, then the totals of whole pages, then its rows on its last. */
  private accumulateSliding(result: Accumulator, { count, starts, ends }: Frames, { base, allocator }: Page): void {
    const { pages } = this;
    const { pageRows } = pages;
    const [from, to] = [0, 1].map(() => allocator.allocate(Int32Array, count));
    const lastRow = pages.rowCount - 1;
    const firstPageOf = (frame: number): number => Math.floor(Math.min(base + starts[frame], lastRow) / pageRows);
    const lastPageOf = (frame: number): number => Math.floor((base + ends[frame] - 1) / pageRows);
    const addRowsOn = (pageOf: (frame: number) => number, read: PageReader): void => {
      for (let first = 0, next = 0; first < count; first = next) {
        const page = pageOf(first);
        const shift = base - page * pageRows;
        for (; next < count && pageOf(next) === page; next++) {
          from[next] = Math.max(0, starts[next] + shift);
          to[next] = Math.min(pageRows, ends[next] + shift);
        }
        if (page < 0) continue;
        const level = { method: 'update', columns: read(page), size: rowsOnPage(pages, page) } as const;
        this.addRanges(result, level, from, to, first, next);
      }
    };
    addRowsOn(firstPageOf, this.readers[0]);
    if (pageRows > lastRow) return;
    let spansPages = false;
    for (let frame = 0; frame < count; frame++) {
      from[frame] = firstPageOf(frame) + 1;
      to[frame] = Math.max(from[frame], lastPageOf(frame));
      spansPages ||= to[frame] > from[frame];
    }
    if (spansPages) this.addRanges(result, this.pageTotals(), from, to, 0, count);
    addRowsOn((frame) => (lastPageOf(frame) > firstPageOf(frame) ? lastPageOf(frame) : -1), this.readers[1]);
  }

  /** One partial state for each page, computed when a frame first spans a whole page. */
  private pageTotals(): Level {
    if (this.totals) return this.totals;
    const [size, read] = [pageCount(this.pages), this.pages.reader(this.call.columns)];
    const totals = this.newAccumulator(size, this.subPartitionArena);
    const feed = new PairFeed(totals, 'update', []);
    for (let page = 0; page < size; page++) {
      feed.columns = read(page);
      feed.add(page, 0, rowsOnPage(this.pages, page));
      feed.flush();
    }
    this.totals = { method: 'merge', columns: totals.states(size), size };
    return this.totals;
  }

  /**
   * Adds a range of `lowest` to each frame from `first` to `last`. A wide range takes its ends from this level and its
   * middle from the next, which is built on demand. Order-sensitive functions take every row. Overwrites the ranges.
   */
  private addRanges(
    result: Accumulator,
    lowest: Level,
    starts: Int32Array,
    ends: Int32Array,
    first: number,
    last: number,
  ): void {
    const { isOrderSensitive } = requireFunction('aggregate', this.call.name);
    for (let { method, columns, size } = lowest; ; method = 'merge') {
      const feed = new PairFeed(result, method, columns);
      let needsLevel = false;
      for (let frame = first; frame < last; frame++) {
        const [start, end] = [starts[frame], ends[frame]];
        const isWide = !isOrderSensitive && end - start > MAX_DIRECT_WIDTH;
        // What is left of the frame, in blocks of the next level.
        starts[frame] = isWide ? (start + FANOUT - 1) >> FANOUT_BITS : 0;
        ends[frame] = isWide ? end >> FANOUT_BITS : 0;
        feed.add(frame, start, isWide ? starts[frame] * FANOUT : end);
        if (isWide) feed.add(frame, ends[frame] * FANOUT, end);
        needsLevel ||= isWide;
      }
      feed.flush();
      if (!needsLevel) break;
      size >>= FANOUT_BITS;
      const level = this.newAccumulator(size, this.temporaryArena);
      const blocks = new PairFeed(level, method, columns);
      for (let block = 0; block < size; block++) blocks.add(block, block * FANOUT, (block + 1) * FANOUT);
      blocks.flush();
      columns = level.states(size);
    }
    this.temporaryArena.clear();
  }
}
