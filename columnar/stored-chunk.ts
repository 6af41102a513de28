import { byteSizeOf, type Chunk } from './vector.js';

/**
 * A chunk in a spill file. The index of its arrays is in the file too, from `indexStart` to `indexEnd`, which keeps the
 * messages to workers small. `columns`, if present, is a projection of the stored columns.
 */
export type SpilledChunk = Readonly<{
  rowCount: number;
  byteSize: number;
  path: string;
  indexStart: number;
  indexEnd: number;
  columns?: readonly number[];
}>;

export type StoredChunk = Chunk | SpilledChunk;

export function isInMemory(chunk: StoredChunk): chunk is Chunk {
  return 'vectors' in chunk;
}

export function sizeOfChunk(chunk: StoredChunk): number {
  return isInMemory(chunk) ? chunk.vectors.reduce((sum, vector) => sum + byteSizeOf(vector), 0) : chunk.byteSize;
}

export function withColumns(chunk: StoredChunk, columns: readonly number[]): StoredChunk {
  return isInMemory(chunk)
    ? { rowCount: chunk.rowCount, vectors: columns.map((column) => chunk.vectors[column]) }
    : { ...chunk, columns: columns.map((column) => chunk.columns?.[column] ?? column) };
}
