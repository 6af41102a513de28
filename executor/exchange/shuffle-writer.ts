/**
 * Stores one thread's output for a later stage, as shuffle blocks: chunks of bounded size, each of one partition. Rows
 * keep their order within a partition. Blocks go to the stage output's pages until memory is short, and from then on
 * through a small buffer to a spill file.
 */

import { ChunkBuilder } from '../../columnar/chunk-builder.js';
import type { WorkArena } from '../../columnar/memory.js';
import { sizeOfChunk } from '../../columnar/stored-chunk.js';
import type { Batch } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import type { ShuffleBlock } from '../contracts.js';
import type { OperatorMemory } from '../spill/operator-memory.js';
import type { SpillFile } from '../spill/spill-file.js';

export const MAX_BLOCK_ROWS = 1 << 17;
const MAX_BLOCK_TEXT_BYTES = 1 << 24;
/** The share of the reservation that buffers rows on their way to disk. Beyond the cap, larger writes gain nothing. */
const [BUFFER_SHARE, MAX_BUFFER_BYTES] = [0.35, 1 << 26];

export class ShuffleWriter {
  /** The size of the finished blocks. */
  sealedBytes = 0;
  /** By partition, the block that is being filled. */
  private readonly open = new Map<number, ChunkBuilder>();
  private readonly sealed: ShuffleBlock[] = [];
  private disk: Readonly<{ file: SpillFile; buffer: WorkArena }> | undefined;

  /** With a `file`, every block is written to it, however much memory is free. */
  constructor(
    private readonly types: readonly DataType[],
    private readonly memory: OperatorMemory,
    file?: SpillFile,
  ) {
    this.disk = file && { file, buffer: memory.newArena() };
  }

  append(partition: number, batch: Batch, start = 0, end = batch.rowCount): void {
    const { memory } = this;
    if (!this.disk && !memory.mayStore) {
      this.sealAll();
      this.disk = { file: memory.newFile(), buffer: memory.newArena() };
    }
    let builder = this.open.get(partition);
    if (builder && (builder.rowCount + end - start > MAX_BLOCK_ROWS || builder.textBytes > MAX_BLOCK_TEXT_BYTES)) {
      this.seal(partition, builder);
      builder = undefined;
    }
    if (!builder) {
      builder = new ChunkBuilder(this.types, this.disk?.buffer ?? memory.output);
      this.open.set(partition, builder);
    }
    builder.append(batch, start, end);
    if (this.disk && this.disk.buffer.heldBytes > Math.min(MAX_BUFFER_BYTES, BUFFER_SHARE * memory.reservation))
      this.sealAll();
  }

  finish(): ShuffleBlock[] {
    this.sealAll();
    return this.sealed;
  }

  private seal(partition: number, builder: ChunkBuilder): void {
    const chunk = this.disk?.file.write(builder.view()) ?? builder.view();
    if (this.disk) builder.free();
    this.sealed.push({ partition, chunk });
    this.sealedBytes += sizeOfChunk(chunk);
  }

  private sealAll(): void {
    for (const [partition, builder] of this.open) this.seal(partition, builder);
    this.open.clear();
    this.disk?.buffer.clear();
  }
}
