import { type Batch, byteSizeOf, sliceBatches } from '../../columnar/vector.js';
import type { OperatorMemory } from '../spill/operator-memory.js';

/** A sink looks at its memory between batches, so one batch may be only this share of its allowance. */
const BATCH_SHARE = 1 / 8;
const MIN_SUB_BATCH_BYTES = 1 << 18;

/** The batch, in several if its rows are very long. */
export function subBatchesOf(batch: Batch, memory: OperatorMemory): Iterable<Batch> {
  let rowBytes = 0;
  for (const { vector } of batch.columns) rowBytes += byteSizeOf(vector) / (vector.length || 1);
  if (rowBytes * batch.rowCount <= MIN_SUB_BATCH_BYTES) return [batch];
  const rows = Math.ceil(Math.max(MIN_SUB_BATCH_BYTES, BATCH_SHARE * memory.reservation) / rowBytes);
  return rows >= batch.rowCount ? [batch] : sliceBatches(batch, rows);
}
