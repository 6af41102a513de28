/**
 * Evaluates the window functions that share one PARTITION BY and ORDER BY. Rows arrive hash-partitioned by the former.
 * If they fit, they are ordered in memory. A window partition that is too large is sorted on disk and read in pages.
 * Either way, each function then computes its column one page at a time.
 */

import type { Allocator, WorkArena } from '../../../columnar/memory.js';
import { type Batch, type Column, sliceBatches } from '../../../columnar/vector.js';
import { sqlError } from '../../../core/errors.js';
import type { WindowRows } from '../../../functions/declaration.js';
import { findFunction } from '../../../functions/registry.js';
import type { WindowSpec } from '../../../planner/physical/stages.js';
import { HEARTBEAT, type MorselReader, type Slice, type ThreadContext } from '../../contracts.js';
import { batchesOf, bytesIn, concatenate, rowsIn } from '../../exchange/slices.js';
import { type Cost, processInSubPartitions } from '../../spill/sub-partitions.js';
import { ExternalSort } from '../sort/external-sort.js';
import { reordered } from '../sort/sort-chunk.js';
import { arrange } from './arrange.js';
import { FrameAggregate, MAX_DIRECT_WIDTH } from './frame-aggregate.js';
import { frameFinder, type Page } from './frames.js';
import { PagedColumn } from './paged-column.js';
import { onePage, type Pages, pageCount, rowsOnPage, writePages } from './pages.js';
import { boundariesOfSorted, partitionKeys } from './sorted-boundaries.js';

/** Working memory by row: for its hash slot, position and boundaries, and for each function's frame and result. */
const [ROW_BYTES, FUNCTION_BYTES] = [56, 40];
const PAGE_BATCHES = 8;
/** Rows are numbered in 32 bits. */
const MAX_ROWS = 2 ** 31 - 1;

type Boundaries = (page: Batch, base: number, allocator: Allocator) => WindowRows;

class WindowOperator {
  private readonly cost: Cost;
  /** Three arenas, cleared after each sub-partition, after each page, and after each segment tree. */
  private readonly arenas: readonly WorkArena[];

  constructor(
    private readonly spec: WindowSpec,
    private readonly context: ThreadContext,
  ) {
    const copiedColumns = spec.functions.filter(({ returns }) => returns.kind === 'string').length;
    this.cost = { perByte: 2.5 + copiedColumns, perRow: ROW_BYTES + FUNCTION_BYTES * spec.functions.length };
    this.arenas = [0, 1, 2].map(() => context.memory.newArena());
  }

  read(slices: readonly Slice[]): Iterable<Batch> {
    const { types, partitionBy: keys } = this.spec;
    return processInSubPartitions([{ types, keys, slices }], this.cost, this.context, ([subPartition], fits) =>
      fits ? this.evaluateInMemory(subPartition) : this.evaluateOnDisk(subPartition),
    );
  }

  private *evaluateInMemory(slices: readonly Slice[]): Generator<Batch> {
    const [arena] = this.arenas;
    const chunk = concatenate(this.spec.types, slices, arena);
    const { order, rows } = yield* arrange(chunk, this.spec, this.context.settings.batchRows, arena);
    yield* this.evaluate(onePage(reordered(chunk, order)), () => rows);
  }

  /** For a window partition that is too large: the rows are sorted on disk, and each function holds only a few pages. */
  private *evaluateOnDisk(slices: readonly Slice[]): Generator<Batch> {
    const { spec, context } = this;
    const { memory, settings } = context;
    if (rowsIn(slices) > MAX_ROWS)
      throw sqlError('UNABLE_TO_ACQUIRE_MEMORY', `The window has a partition of more than ${MAX_ROWS} rows.`);
    const keys = [...partitionKeys(spec), ...spec.orderBy];
    let batches: Iterable<Batch> = batchesOf(slices, settings.batchRows);
    if (keys.length > 0) {
      const sort = new ExternalSort({ types: spec.types, keys }, context);
      for (const batch of batches) {
        sort.push(batch);
        yield HEARTBEAT;
      }
      batches = sort.readSorted();
    }
    const rowBytes = ((4 + spec.functions.length) * bytesIn(slices)) / rowsIn(slices) + this.cost.perRow;
    const fittingRows = Math.min(PAGE_BATCHES * settings.batchRows, Math.floor(memory.reservation / (2 * rowBytes)));
    // A narrow frame must never span a whole page, or it would use that page's total and round unlike Spark.
    const pageRows = Math.max(MAX_DIRECT_WIDTH, fittingRows);
    const file = memory.newFile();
    const pages = yield* writePages(batches, spec.types, pageRows, file, memory);
    yield* this.evaluate(pages, boundariesOfSorted(pages, spec));
    file.remove();
  }

  private *evaluate(pages: Pages, boundariesOf: Boundaries): Generator<Batch> {
    const { types, functions, passedColumns } = this.spec;
    const [subPartitionArena, allocator] = this.arenas;
    const read = pages.reader([...types.keys()]);
    const evaluators = functions.map((call) => this.evaluatorOf(call, pages));
    for (let index = 0; index < pageCount(pages); index++) {
      const [base, rowCount, columns] = [index * pages.pageRows, rowsOnPage(pages, index), read(index)];
      const page = { base, columns, allocator, rows: boundariesOf({ rowCount, columns }, base, allocator) };
      const output = columns.slice(0, passedColumns);
      for (const evaluate of evaluators) {
        output.push(evaluate(page));
        yield HEARTBEAT;
      }
      yield* sliceBatches({ rowCount, columns: output }, this.context.settings.batchRows);
      allocator.clear();
    }
    subPartitionArena.clear();
  }

  /** The function that it returns must be called for each page in order. */
  private evaluatorOf(call: WindowSpec['functions'][number], pages: Pages): (page: Page) => Column {
    const { zone } = this.context;
    const [subPartitionArena, , temporaryArena] = this.arenas;
    const framesOf = frameFinder(call, this.spec.orderBy[0], pages);
    const declaration = findFunction(call.name);
    if (declaration?.kind !== 'window') {
      const aggregate = new FrameAggregate(call, pages, zone, subPartitionArena, temporaryArena);
      return (page) => aggregate.compute(framesOf(page), page);
    }
    const compute = declaration.start({ ...call, zone });
    let pagedColumn: PagedColumn | undefined;
    const values = (): PagedColumn => (pagedColumn ??= new PagedColumn(pages, call.columns[0], subPartitionArena));
    return (page) => {
      const { base, rows, columns, allocator } = page;
      return compute({
        rows,
        args: call.columns.map((column) => columns[column]),
        ignoreNulls: call.ignoreNulls,
        allocator,
        frames: () => framesOf(page),
        stepOverNulls: (row, step) => values().stepOverNulls(base + row, step) - base,
        appendValues: (builder, wanted) => values().appendTo(builder, wanted, base),
      });
    };
  }
}

/** A morsel is one hash partition, which holds any number of whole window partitions. */
export function windowReader(spec: WindowSpec, context: ThreadContext): MorselReader {
  const operator = new WindowOperator(spec, context);
  return ({ slices = [] }) => operator.read(slices);
}
