import { ChunkBuilder } from '../../columnar/chunk-builder.js';
import type { Batch, Chunk } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import type { BatchSink, SinkOutput } from '../contracts.js';

const CHUNK_BATCHES = 4;
const MAX_CHUNK_TEXT_BYTES = 1 << 22;

/** The consumer of a streamed query. The query waits for its promise, which gives back-pressure. */
export type Emit = (chunk: Chunk) => Promise<void>;

/** The sink of a streamed query. It buffers one chunk, and whoever drives the task calls `flush` to emit it. */
export class ResultSink implements BatchSink {
  private rows: ChunkBuilder;

  constructor(
    private readonly types: readonly DataType[],
    private readonly batchRows: number,
    private readonly emit: Emit,
  ) {
    this.rows = new ChunkBuilder(types);
  }

  get shouldFlush(): boolean {
    return this.rows.rowCount >= CHUNK_BATCHES * this.batchRows || this.rows.textBytes > MAX_CHUNK_TEXT_BYTES;
  }

  push(batch: Batch): void {
    this.rows.append(batch);
  }

  async flush(): Promise<void> {
    const chunk = this.rows.view();
    if (chunk.rowCount === 0) return;
    this.rows = new ChunkBuilder(this.types);
    await this.emit(chunk);
  }

  finish(): SinkOutput {
    return {};
  }
}
