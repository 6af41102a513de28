import { KeyTable } from '../../../columnar/hashing/key-table.js';
import type { Allocator } from '../../../columnar/memory.js';
import { sortByBucket } from '../../../columnar/selection.js';
import { type Batch, batchOf, type Chunk, sliceBatches } from '../../../columnar/vector.js';
import type { WindowRows } from '../../../functions/declaration.js';
import type { WindowSpec } from '../../../planner/physical/stages.js';
import { HEARTBEAT } from '../../contracts.js';
import { RowSorter } from '../sort/row-sorter.js';

/** `order` lists the chunk's rows in window order. */
export type Arrangement = Readonly<{ order: Int32Array; rows: WindowRows }>;

/**
 * Puts a chunk in window order, and finds each row's partition and peers. It groups the partitions by hashing and sorts
 * within each, so only the ORDER BY keys are ever compared.
 */
export function* arrange(
  chunk: Chunk,
  spec: WindowSpec,
  batchRows: number,
  allocator: Allocator,
): Generator<Batch, Arrangement> {
  const count = chunk.rowCount;
  const newArray = (length = count): Int32Array => allocator.allocate(Int32Array, length);
  const table = new KeyTable(
    spec.partitionBy.map((key) => spec.types[key]),
    allocator,
  );
  const [partitionOf, order] = [newArray(), newArray()];
  let done = 0;
  for (const keys of sliceBatches(
    batchOf({ rowCount: count, vectors: spec.partitionBy.map((key) => chunk.vectors[key]) }),
    batchRows,
  )) {
    table.find(keys.columns, keys.rowCount, partitionOf.subarray(done));
    done += keys.rowCount;
    yield HEARTBEAT;
  }
  const starts = newArray(table.groupCount + 1);
  sortByBucket(partitionOf, count, starts, order);

  const [partitionStart, partitionEnd] = [newArray(), newArray()];
  for (let partition = 0; partition < table.groupCount; partition++)
    setRange(partitionStart, partitionEnd, starts[partition], starts[partition + 1]);
  if (spec.orderBy.length === 0)
    return { order, rows: { count, partitionStart, partitionEnd, peerStart: partitionStart, peerEnd: partitionEnd } };

  const sorter = new RowSorter(chunk.vectors, spec.orderBy, allocator);
  const { compare } = sorter;
  const [peerStart, peerEnd] = [newArray(), partitionOf];
  for (let partition = 0; partition < table.groupCount; partition++) {
    const end = starts[partition + 1];
    sorter.sort(order, starts[partition], end);
    for (let first = starts[partition], next = first + 1; first < end; next++) {
      if (next < end && compare(order[first], order[next]) === 0) continue;
      setRange(peerStart, peerEnd, first, next);
      first = next;
    }
  }
  sorter.free();
  return { order, rows: { count, partitionStart, partitionEnd, peerStart, peerEnd } };
}

function setRange(starts: Int32Array, ends: Int32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) {
    starts[row] = start;
    ends[row] = end;
  }
}
