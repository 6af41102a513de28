/**
 * Recursive repartitioning, as in a Grace hash join. When one partition is too large for an aggregate, a join or a
 * window, it is split on disk by a new hash of the same keys, until each sub-partition fits the operator's reservation.
 */

import type { Batch } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import { HEARTBEAT, type Slice, type ThreadContext } from '../contracts.js';
import { Partitioner } from '../exchange/partitioner.js';
import { ShuffleWriter } from '../exchange/shuffle-writer.js';
import { batchesOf, byPartition, bytesIn, rowsIn } from '../exchange/slices.js';

const [MIN_BITS, MAX_BITS] = [3, 6];

/** A model of an operator's working memory: `perByte` times the input's size, plus `perRow` bytes for each row. */
export type Cost = Readonly<{ perByte: number; perRow: number }>;

export function costOf(slices: readonly Slice[], { perByte, perRow }: Cost): number {
  return perByte * bytesIn(slices) + perRow * rowsIn(slices);
}

export type KeyedRows = Readonly<{ types: readonly DataType[]; keys: readonly number[]; slices: readonly Slice[] }>;

/** Processes one sub-partition of each input. If `fits` is false, it is mostly one key, and the operator must cope. */
export type SubPartitionWork = (inputs: readonly (readonly Slice[])[], fits: boolean) => Iterable<Batch>;

/** Splits all the inputs alike until the `cost` of the first fits the reservation, and runs `work` on each result. */
export function* processInSubPartitions(
  inputs: readonly KeyedRows[],
  cost: Cost,
  context: ThreadContext,
  work: SubPartitionWork,
  level = 1,
  parentBytes = Number.POSITIVE_INFINITY,
): Generator<Batch> {
  const { memory, settings } = context;
  const { reservation } = memory;
  const bytes = costOf(inputs[0].slices, cost);
  // If the last split removed only rows that would have fitted, what remains is mostly one key, which no hash can split.
  if (bytes <= reservation || parentBytes - bytes <= reservation || inputs[0].keys.length === 0) {
    yield* work(
      inputs.map(({ slices }) => slices),
      bytes <= reservation,
    );
    return;
  }
  const bits = Math.max(MIN_BITS, Math.min(MAX_BITS, Math.ceil(Math.log2((2 * bytes) / reservation))));
  const file = memory.newFile();
  const subPartitions: Map<number, Slice[]>[] = [];
  for (const { types, keys, slices } of inputs) {
    const partitioner = new Partitioner(keys, bits, new ShuffleWriter(types, memory, file), level);
    for (const batch of batchesOf(slices, settings.batchRows)) {
      partitioner.push(batch);
      yield HEARTBEAT;
    }
    subPartitions.push(byPartition(partitioner.finish().blocks));
  }
  for (const subPartition of new Set(subPartitions.flatMap((each) => [...each.keys()]))) {
    const smaller = inputs.map((input, index) => ({ ...input, slices: subPartitions[index].get(subPartition) ?? [] }));
    yield* processInSubPartitions(smaller, cost, context, work, level + 1, bytes);
  }
  file.remove();
}
