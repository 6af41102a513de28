import { ChunkBuilder } from '../core/chunk-builder.js';
import type { Allocator } from '../core/memory.js';
import type { DataType } from '../core/types.js';
import { type Batch, batchOf, type Chunk, sliceBatches } from '../core/vector.js';
import type { Piece, Slice } from './contracts.js';

export function wholeSlice(chunk: Chunk): Slice {
  return { chunk, start: 0, end: chunk.rowCount };
}

export function rowsIn(slices: readonly Slice[]): number {
  return slices.reduce((sum, { start, end }) => sum + end - start, 0);
}

export function* batchesOf(slices: readonly Slice[], batchRows: number): Generator<Batch> {
  for (const { chunk, start, end } of slices) yield* sliceBatches(batchOf(chunk), batchRows, start, end);
}

export function concatenate(types: readonly DataType[], slices: readonly Slice[], allocator: Allocator): Chunk {
  const whole = new ChunkBuilder(types, allocator);
  whole.reserve(rowsIn(slices));
  for (const [index, builder] of whole.builders.entries()) {
    if (builder.layout !== 'bytes') continue;
    builder.reserveBytes(
      slices.reduce(
        (sum, { chunk, start, end }) => sum + chunk.vectors[index].offsets[end] - chunk.vectors[index].offsets[start],
        0,
      ),
    );
  }
  for (const { chunk, start, end } of slices) whole.append(batchOf(chunk), start, end);
  return whole.view();
}

export function inSlotOrder(pieces: readonly Piece[]): Piece[] {
  return pieces.toSorted((left, right) => left.slot - right.slot);
}

export function byPartition(pieces: readonly Piece[]): Map<number, Slice[]> {
  const partitions = new Map<number, Slice[]>();
  for (const { slot, chunk } of inSlotOrder(pieces))
    partitions.set(slot, [...(partitions.get(slot) ?? []), wholeSlice(chunk)]);
  return partitions;
}
