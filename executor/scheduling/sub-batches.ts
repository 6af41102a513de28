import { type Batch, byteSizeOf, sliceBatches } from '../../columnar/vector.js';
import type { OperatorMemory } from '../spill/operator-memory.js';

/** A sink can spill only between batches, so one batch may take no more than this share of its reservation. */
const BATCH_SHARE = 1 / 8;
const MIN_SUB_BATCH_BYTES = 1 << 18;

/** The batch itself, or several sub-batches if its rows are so large that a sink could overrun its reservation. */
export function subBatchesOf(batch: Batch, memory: OperatorMemory): Iterable<Batch> {
  let rowBytes = 0;
  for (const { vector } of batch.columns) rowBytes += byteSizeOf(vector) / (vector.length || 1);
  if (rowBytes * batch.rowCount <= MIN_SUB_BATCH_BYTES) return [batch];
  const rows = Math.ceil(Math.max(MIN_SUB_BATCH_BYTES, BATCH_SHARE * memory.reservation) / rowBytes);
  return rows >= batch.rowCount ? [batch] : sliceBatches(batch, rows);
}
