/**
 * Reading stored rows. A slice is a range of a chunk, and its readers need not know whether that is in memory or on
 * disk.
 */

import { ChunkBuilder } from '../../columnar/chunk-builder.js';
import type { Allocator } from '../../columnar/memory.js';
import { isInMemory, type StoredChunk, sizeOfChunk } from '../../columnar/stored-chunk.js';
import { type Batch, batchOf, type Chunk, sliceBatches } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import type { ShuffleBlock, Slice } from '../contracts.js';
import { SliceLoader } from '../spill/slice-loader.js';

export function wholeSlice(chunk: StoredChunk): Slice {
  return { chunk, start: 0, end: chunk.rowCount };
}

export function rowsIn(slices: readonly Slice[]): number {
  return slices.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** An estimate, which assumes that the rows of a chunk are of equal size. */
export function bytesIn(slices: readonly Slice[]): number {
  return slices.reduce(
    (sum, { chunk, start, end }) => (end > start ? sum + (sizeOfChunk(chunk) * (end - start)) / chunk.rowCount : sum),
    0,
  );
}

/** Yields the rows as slices in memory, each valid until the next. Spilled ones are read `maxRows` at a time. */
function* loadSlices(slices: readonly Slice[], maxRows: number): Generator<Slice<Chunk>> {
  const loader = new SliceLoader();
  for (const { chunk, start, end } of slices) {
    const step = isInMemory(chunk) ? end - start : maxRows;
    for (let first = start; first < end; first += step)
      yield loader.load({ chunk, start: first, end: Math.min(end, first + step) });
  }
}

export function* batchesOf(slices: readonly Slice[], batchRows: number): Generator<Batch> {
  for (const { chunk, start, end } of loadSlices(slices, batchRows))
    yield* sliceBatches(batchOf(chunk), batchRows, start, end);
}

const LOADED_ROWS = 1 << 12;

/** Copies the rows into one chunk. */
export function concatenate(types: readonly DataType[], slices: readonly Slice[], allocator: Allocator): Chunk {
  const whole = new ChunkBuilder(types, allocator);
  whole.reserve(rowsIn(slices));
  for (const [index, builder] of whole.builders.entries()) {
    if (builder.layout !== 'bytes') continue;
    const textBytes = ({ chunk, start, end }: Slice): number =>
      isInMemory(chunk) ? chunk.vectors[index].offsets[end] - chunk.vectors[index].offsets[start] : 0;
    builder.reserveBytes(slices.reduce((sum, slice) => sum + textBytes(slice), 0));
  }
  for (const { chunk, start, end } of loadSlices(slices, LOADED_ROWS)) whole.append(batchOf(chunk), start, end);
  return whole.view();
}

export function inPartitionOrder(blocks: readonly ShuffleBlock[]): ShuffleBlock[] {
  return blocks.toSorted((left, right) => left.partition - right.partition);
}

/** All the rows of the blocks, in partition order. For collected rows that is the order of the input. */
export function slicesOf(blocks: readonly ShuffleBlock[]): Slice[] {
  return inPartitionOrder(blocks).map(({ chunk }) => wholeSlice(chunk));
}

export function byPartition(blocks: readonly ShuffleBlock[]): Map<number, Slice[]> {
  const partitions = new Map<number, Slice[]>();
  for (const { partition, chunk } of inPartitionOrder(blocks)) {
    if (!partitions.has(partition)) partitions.set(partition, []);
    partitions.get(partition)?.push(wholeSlice(chunk));
  }
  return partitions;
}
