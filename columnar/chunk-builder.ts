import type { DataType } from '../core/types.js';
import type { Value } from '../core/values.js';
import { type Allocator, scratch } from './memory.js';
import type { Batch, Chunk } from './vector.js';
import { VectorBuilder, vectorOf } from './vector-builder.js';

/** Copies batches into one chunk. */
export class ChunkBuilder {
  readonly builders: readonly VectorBuilder[];
  rowCount = 0;

  constructor(types: readonly DataType[], allocator: Allocator = scratch) {
    this.builders = types.map((type) => new VectorBuilder(type, allocator));
  }

  append({ columns, rowCount }: Batch, start = 0, end = rowCount): void {
    for (let i = 0; i < this.builders.length; i++) this.builders[i].appendColumn(columns[i], start, end);
    this.rowCount += end - start;
  }

  /** How many bytes of strings the rows hold. */
  get textBytes(): number {
    return this.builders.reduce(
      (sum, builder) => sum + (builder.layout === 'bytes' ? builder.offsets[builder.length] : 0),
      0,
    );
  }

  reserve(rows: number): void {
    for (const builder of this.builders) builder.reserve(rows);
  }

  view(): Chunk {
    return { rowCount: this.rowCount, vectors: this.builders.map((builder) => builder.view()) };
  }

  clear(): void {
    this.rowCount = 0;
    for (const builder of this.builders) builder.clear();
  }

  free(): void {
    for (const builder of this.builders) builder.free();
  }
}

export function countRows(chunks: readonly Pick<Chunk, 'rowCount'>[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0);
}

export function chunkOfRows(types: readonly DataType[], rows: readonly (readonly Value[])[]): Chunk {
  return {
    rowCount: rows.length,
    vectors: types.map((type, index) =>
      vectorOf(
        type,
        rows.map((row) => row[index]),
      ),
    ),
  };
}
