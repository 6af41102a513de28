import type { Allocator } from '../../../columnar/memory.js';
import { type Batch, type Chunk, indexedColumn } from '../../../columnar/vector.js';
import type { SortColumn } from '../../../planner/physical/stages.js';
import { RowSorter } from './row-sorter.js';

/** A view of the chunk with `order` as its selection vector. */
export function reordered({ rowCount, vectors }: Chunk, order: Int32Array): Batch {
  return { rowCount, columns: vectors.map((vector) => indexedColumn(vector, order)) };
}

/** Sorts row numbers only, and returns a view of the chunk in that order. */
export function sortChunk(chunk: Chunk, keys: readonly SortColumn[], allocator: Allocator): Batch {
  const order = allocator.allocate(Int32Array, chunk.rowCount);
  for (let row = 0; row < order.length; row++) order[row] = row;
  const sorter = new RowSorter(chunk.vectors, keys, allocator);
  sorter.sort(order, 0, order.length);
  sorter.free();
  return reordered(chunk, order);
}
