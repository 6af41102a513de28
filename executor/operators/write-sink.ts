import type { WorkArena } from '../../columnar/memory.js';
import { ASCENDING } from '../../columnar/row-order.js';
import type { Batch } from '../../columnar/vector.js';
import { PartWriter } from '../../storage/formats/part-files.js';
import type { WriteJob } from '../../storage/io/commit/pending-write.js';
import { Uploader } from '../../storage/io/uploader.js';
import { type BatchSink, HEARTBEAT, type SinkOutput, type ThreadContext } from '../contracts.js';
import { ExternalSort } from './sort/external-sort.js';

/** With many partitions, all their writers together buffer no more rows than this. */
const MAX_HELD_ROWS = 1 << 21;
/** The share of the memory reservation for buffered rows. Buffers double as they grow, and encoding them takes memory too. */
const HELD_SHARE = 0.5;

/**
 * Writes rows as they come, to the files of all their partitions at once. If those cannot buffer enough rows to make
 * good row groups, the rest are sorted by partition on disk, and written one partition at a time.
 */
export class WriteSink implements BatchSink {
  private readonly arena: WorkArena;
  private readonly uploader: Uploader;
  private readonly writer: PartWriter;
  private heldRows = 0;
  private overflow: ExternalSort | undefined;

  constructor(
    private readonly job: WriteJob,
    private readonly context: ThreadContext,
  ) {
    this.arena = context.memory.newFileArena();
    this.uploader = new Uploader(context.stores);
    this.writer = new PartWriter(job, context.thread, this.uploader, {
      settings: context.settings,
      allocator: this.arena,
    });
  }

  push(batch: Batch): void {
    if (this.overflow) this.overflow.push(batch);
    else if (!this.write(batch) && this.writer.partitionCount > 1) {
      const { fields, partitionColumns = [] } = this.job;
      const keys = partitionColumns.map((column) => ({ ...ASCENDING, column }));
      this.overflow = new ExternalSort({ types: fields.map(({ type }) => type), keys }, this.context);
    }
  }

  *endInput(): Generator<Batch> {
    for (const batch of this.overflow?.readSorted() ?? []) {
      if (batch.rowCount > 0) this.write(batch);
      yield HEARTBEAT;
    }
  }

  ready(): Promise<void> | undefined {
    return this.uploader.ready();
  }

  async finish(): Promise<SinkOutput> {
    const written = this.writer.finish();
    await this.uploader.drain();
    return { written };
  }

  abort(): Promise<void> {
    return this.uploader.abort();
  }

  /** Returns whether the buffered rows were within the memory reservation. */
  private write(batch: Batch): boolean {
    const { arena, writer } = this;
    writer.write(batch);
    this.heldRows += writer.partitionCount > 1 ? batch.rowCount : 0;
    const fits = arena.heldBytes + writer.heldTextBytes <= HELD_SHARE * this.context.memory.reservation;
    if (!fits || this.heldRows >= MAX_HELD_ROWS) {
      writer.flush();
      arena.clear();
      this.heldRows = 0;
    }
    return fits;
  }
}
