import type { Allocator } from '../../columnar/memory.js';
import { isInMemory } from '../../columnar/stored-chunk.js';
import { byteSizeOf, type Chunk, type Vector } from '../../columnar/vector.js';
import type { Pipeline, Source } from '../../planner/physical/stages.js';
import { isTimeSliceOver } from '../scheduling/time-slice.js';
import { MAX_BLOCK_ROWS } from './shuffle-writer.js';
import { concatenate } from './slices.js';

/** Posting more than this to a worker would cost more than copying it once. */
const MAX_POSTED_BYTES = 1 << 18;

/** The buffers behind a vector that are not shared. A view of a few rows takes its whole buffer along to a worker. */
function privateBuffers({ ints, doubles, bytes, offsets, children }: Vector): ArrayBufferLike[] {
  const own = [ints, doubles, bytes, offsets]
    .map(({ buffer }) => buffer)
    .filter((buffer) => !(buffer instanceof SharedArrayBuffer));
  return [...own, ...children.flatMap(privateBuffers)];
}

/** The size of a source's rows, if much of it is in the calling thread's own memory, as registered data is. Otherwise 0. */
export function privateBytesOf(source: Source): number {
  const vectors = source.kind === 'rows' ? source.chunks.filter(isInMemory).flatMap((chunk) => chunk.vectors) : [];
  const posted = [...new Set(vectors.flatMap(privateBuffers))].reduce((sum, { byteLength }) => sum + byteLength, 0);
  return posted > MAX_POSTED_BYTES ? vectors.reduce((sum, vector) => sum + byteSizeOf(vector), 1) : 0;
}

/** The pipeline with its source's rows copied to pages, which every thread can read. */
export async function withSharedRows(
  pipeline: Pipeline,
  allocator: Allocator,
  pause: () => Promise<void>,
): Promise<Pipeline> {
  const { source } = pipeline;
  if (source.kind !== 'rows') return pipeline;
  const chunks: Chunk[] = [];
  for (const chunk of source.chunks) {
    for (let start = 0; start < chunk.rowCount; start += MAX_BLOCK_ROWS) {
      const end = Math.min(chunk.rowCount, start + MAX_BLOCK_ROWS);
      chunks.push(concatenate(source.types, [{ chunk, start, end }], allocator));
      if (isTimeSliceOver()) await pause();
    }
  }
  return { ...pipeline, source: { ...source, chunks } };
}
