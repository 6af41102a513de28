import { hashRows, mix } from '../../columnar/hashing/hash.js';
import { atLeast, RowSelector, sortByBucket } from '../../columnar/selection.js';
import { type Batch, NO_INTS } from '../../columnar/vector.js';
import type { BatchSink, ShuffleBlock } from '../contracts.js';
import type { ShuffleWriter } from './shuffle-writer.js';

/** The sink of a hash shuffle. The top `bits` bits of a row's key hash choose its partition, so equal keys meet. */
export class Partitioner implements BatchSink {
  private readonly selector = new RowSelector();
  private readonly starts: Int32Array;
  private partitionOf = NO_INTS;
  private rows = NO_INTS;

  /** `level` is the depth of sub-partitioning. The rows of a partition share their top bits, so each level rehashes. */
  constructor(
    private readonly keys: readonly number[],
    private readonly bits: number,
    private readonly writer: ShuffleWriter,
    private readonly level = 0,
  ) {
    this.starts = new Int32Array(2 ** bits + 1);
  }

  push(batch: Batch): void {
    const { rowCount, columns } = batch;
    if (this.bits === 0) {
      this.writer.append(0, batch);
      return;
    }
    this.partitionOf = atLeast(this.partitionOf, rowCount);
    this.rows = atLeast(this.rows, rowCount);
    const { partitionOf, rows, starts } = this;
    const shift = 32 - this.bits;
    hashRows(
      this.keys.map((key) => columns[key]),
      rowCount,
      partitionOf,
    );
    if (this.level > 0) for (let row = 0; row < rowCount; row++) partitionOf[row] = mix(partitionOf[row], this.level);
    for (let row = 0; row < rowCount; row++) partitionOf[row] >>>= shift;
    sortByBucket(partitionOf, rowCount, starts, rows);
    const sorted = { rowCount, columns: this.selector.select(columns, rows, rowCount) };
    for (let partition = 0; partition + 1 < starts.length; partition++) {
      if (starts[partition + 1] > starts[partition])
        this.writer.append(partition, sorted, starts[partition], starts[partition + 1]);
    }
  }

  finish(): { blocks: ShuffleBlock[] } {
    return { blocks: this.writer.finish() };
  }
}
