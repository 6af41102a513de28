import type { Batch } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import { HEARTBEAT, type Slice, type ThreadContext } from '../contracts.js';
import { Partitioner } from '../exchange/partitioner.js';
import { ShuffleWriter } from '../exchange/shuffle-writer.js';
import { batchesOf, byPartition, bytesIn, rowsIn } from '../exchange/slices.js';

const [MIN_BITS, MAX_BITS] = [3, 6];

/** What an operator needs for its input: so many times the rows' bytes, and so many bytes more for each row. */
export type Cost = Readonly<{ perByte: number; perRow: number }>;

export function costOf(slices: readonly Slice[], { perByte, perRow }: Cost): number {
  return perByte * bytesIn(slices) + perRow * rowsIn(slices);
}

export type KeyedRows = Readonly<{ types: readonly DataType[]; keys: readonly number[]; slices: readonly Slice[] }>;

/** Gets the rows of each input that have some of the keys. Those that do not fit are mostly of one key. */
export type SubPartitionWork = (inputs: readonly (readonly Slice[])[], fits: boolean) => Iterable<Batch>;

/** Cuts a partition by key, on disk, until what `cost` says of the first input fits the allowance, and works on each part. */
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
  // If the last cut took away no more than fits, all but one key fit, and that one cannot be cut.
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
