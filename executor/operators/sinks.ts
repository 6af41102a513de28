/** Creates the sink that ends a stage. Each thread has one of its own. */

import { type MemoryBudget, outOfMemory } from '../../columnar/memory.js';
import type { Sink } from '../../planner/physical/stages.js';
import type { BatchSink, ThreadContext } from '../contracts.js';
import { Partitioner } from '../exchange/partitioner.js';
import { ShuffleWriter } from '../exchange/shuffle-writer.js';
import { PartialAggregate } from './aggregate/partial-aggregate.js';
import { JoinBuilder } from './join/build.js';
import { RunWriter } from './sort/run-writer.js';
import { WriteSink } from './write-sink.js';

/** A result may spill while the query runs, but the caller gets it in memory, so all of it must fit the limit. */
export function checkResultSize(bytes: number, budget: MemoryBudget): void {
  if (bytes > budget.limitBytes) throw outOfMemory('The result', budget, 'so stream it or write it to a table');
}

/** Stores rows under the number of their morsel, so that the input's order can be restored from all threads' blocks. */
function collectSink(
  { types, limit, isResult }: Extract<Sink, { kind: 'collect' }>,
  { memory }: ThreadContext,
): BatchSink {
  const writer = new ShuffleWriter(types, memory);
  let rowCount = 0;
  return {
    push(batch, morsel) {
      writer.append(morsel, batch, 0, Math.min(batch.rowCount, limit - rowCount));
      rowCount += batch.rowCount;
      if (isResult) checkResultSize(writer.sealedBytes, memory.output.lease.budget);
    },
    get isFull() {
      return rowCount >= limit;
    },
    finish: () => ({ blocks: writer.finish() }),
  };
}

export function createSink(sink: Sink, context: ThreadContext): BatchSink {
  switch (sink.kind) {
    case 'collect':
      return collectSink(sink, context);
    case 'partition':
      return new Partitioner(sink.keys, sink.partitionBits, new ShuffleWriter(sink.types, context.memory));
    case 'aggregate':
      return new PartialAggregate(sink.spec, sink.partitionBits, context);
    case 'sort':
      return new RunWriter(sink, context);
    case 'build':
      return new JoinBuilder(sink.side, context.memory.output, context.settings);
    case 'write':
      return new WriteSink(sink.job, context);
  }
}
