import type { Batch } from '../../../columnar/vector.js';
import type { ThreadContext } from '../../contracts.js';
import { wholeSlice } from '../../exchange/slices.js';
import type { SpillFile } from '../../spill/spill-file.js';
import { mergeRuns, type SortSpec } from './merge-runs.js';
import { RunWriter } from './run-writer.js';

/** A stable external merge sort on one thread, for a window or a write whose input does not fit in memory. */
export class ExternalSort {
  private readonly file: SpillFile;
  private readonly writer: RunWriter;

  constructor(
    private readonly spec: SortSpec,
    private readonly context: ThreadContext,
  ) {
    this.file = context.memory.newFile();
    this.writer = new RunWriter({ ...spec, keep: Number.POSITIVE_INFINITY }, context, this.file);
  }

  push(batch: Batch): void {
    this.writer.push(batch);
  }

  *readSorted(): Generator<Batch> {
    const runs = this.writer.finish().blocks.map(({ chunk }) => [wholeSlice(chunk)]);
    yield* mergeRuns(this.spec, runs, this.context);
    this.file.remove();
  }
}
