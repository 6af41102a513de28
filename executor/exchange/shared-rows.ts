/**
 * Makes in-memory input readable by workers. Rows that a program has registered live in the calling thread's private
 * memory, which posting a task would clone for every worker. They are copied once to shared pages instead.
 */

import type { Allocator } from '../../columnar/memory.js';
import { isInMemory, type StoredChunk } from '../../columnar/stored-chunk.js';
import { byteSizeOf, type Chunk, type Vector } from '../../columnar/vector.js';
import type { Pipeline, Source } from '../../planner/physical/stages.js';
import type { Slice } from '../contracts.js';
import { isTimeSliceOver } from '../scheduling/time-slice.js';
import { MAX_BLOCK_ROWS } from './shuffle-writer.js';
import { bytesIn, concatenate, rowsIn } from './slices.js';

/** Up to this size, cloning the buffers for each worker is cheaper than copying them to pages. */
const MAX_CLONED_BYTES = 1 << 18;
/** Small chunks are merged up to this many batches: enough to fill batches, and few enough to leave many morsels. */
const MERGED_BATCHES = 4;
const MAX_MERGED_BYTES = 1 << 24;

/** A vector's buffers that are not shared. Cloning a view of a few rows clones the whole buffer behind it. */
function privateBuffers({ ints, doubles, bytes, offsets, children }: Vector): ArrayBufferLike[] {
  const own = [ints, doubles, bytes, offsets]
    .map(({ buffer }) => buffer)
    .filter((buffer) => !(buffer instanceof SharedArrayBuffer));
  return [...own, ...children.flatMap(privateBuffers)];
}

/** How many bytes `copyToSharedPages` would copy, or 0 if the source can be posted to workers as it is. */
export function bytesToShare(source: Source): number {
  const vectors = source.kind === 'rows' ? source.chunks.filter(isInMemory).flatMap((chunk) => chunk.vectors) : [];
  const cloned = [...new Set(vectors.flatMap(privateBuffers))].reduce((sum, { byteLength }) => sum + byteLength, 0);
  // The sum starts at 1, since even an empty view of a large buffer must be copied.
  return cloned > MAX_CLONED_BYTES ? vectors.reduce((sum, vector) => sum + byteSizeOf(vector), 1) : 0;
}

/** The rows of each chunk to make, in order. Large chunks are cut, and neighbouring small ones are merged. */
function* regroup(chunks: readonly StoredChunk[], mergedRows: number): Generator<Slice[]> {
  let group: Slice[] = [];
  let [rows, bytes] = [0, 0];
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.rowCount; start += MAX_BLOCK_ROWS) {
      const slice = { chunk, start, end: Math.min(chunk.rowCount, start + MAX_BLOCK_ROWS) };
      const [sliceRows, sliceBytes] = [rowsIn([slice]), bytesIn([slice])];
      if (rows > 0 && (rows + sliceRows > mergedRows || bytes + sliceBytes > MAX_MERGED_BYTES)) {
        yield group;
        [group, rows, bytes] = [[], 0, 0];
      }
      group.push(slice);
      rows += sliceRows;
      bytes += sliceBytes;
    }
  }
  if (rows > 0) yield group;
}

/** Returns the pipeline reading from the copies. It calls `pause` whenever its time slice is over. */
export async function copyToSharedPages(
  pipeline: Pipeline,
  batchRows: number,
  allocator: Allocator,
  pause: () => Promise<void>,
): Promise<Pipeline> {
  const { source } = pipeline;
  if (source.kind !== 'rows') return pipeline;
  const chunks: Chunk[] = [];
  for (const slices of regroup(source.chunks, MERGED_BATCHES * batchRows)) {
    chunks.push(concatenate(source.types, slices, allocator));
    if (isTimeSliceOver()) await pause();
  }
  return { ...pipeline, source: { ...source, chunks } };
}
