import { ChunkBuilder } from '../core/chunk-builder.js';
import type { Allocator } from '../core/memory.js';
import type { DataType } from '../core/types.js';
import type { Batch } from '../core/vector.js';
import type { Piece } from './contracts.js';

const PIECE_ROWS = 1 << 17;
const PIECE_TEXT_BYTES = 1 << 24;

/** Copies rows into chunks of bounded size, kept apart by slot. A chunk is the unit that could be spilled. */
export class PieceStore {
  private readonly open = new Map<number, ChunkBuilder>();
  private readonly sealed: Piece[] = [];

  constructor(
    private readonly types: readonly DataType[],
    private readonly allocator: Allocator,
  ) {}

  append(slot: number, batch: Batch, start = 0, end = batch.rowCount): void {
    let builder = this.open.get(slot);
    if (builder && (builder.rowCount + end - start > PIECE_ROWS || builder.textBytes > PIECE_TEXT_BYTES)) {
      this.sealed.push({ slot, chunk: builder.view() });
      builder = undefined;
    }
    if (!builder) {
      builder = new ChunkBuilder(this.types, this.allocator);
      this.open.set(slot, builder);
    }
    builder.append(batch, start, end);
  }

  finish(): Piece[] {
    return [...this.sealed, ...[...this.open].map(([slot, builder]) => ({ slot, chunk: builder.view() }))];
  }
}
