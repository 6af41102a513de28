import type { Allocator } from '../../core/memory.js';
import { vectorComparator } from '../../core/row-order.js';
import type { Chunk } from '../../core/vector.js';
import type { BoundSpec, SortColumn } from '../../planner/physical/stages.js';
import { firstPassing } from '../sort/sort-rows.js';
import type { Arrangement } from './arrange.js';

/** The distinct frames in order, as ranges of rows, and the frame of each row. */
export type Frames = Readonly<{ count: number; starts: Int32Array; ends: Int32Array; frameOf: Int32Array }>;

/** Maps a row to where its frame starts, or to just past where it ends. */
function edgeFinder(
  bound: BoundSpec,
  isEnd: boolean,
  chunk: Chunk,
  key: SortColumn,
  { order, rows }: Arrangement,
): (row: number) => number {
  const { partitionStart, partitionEnd } = rows;
  if (bound.kind === 'rows')
    return (row) => Math.max(partitionStart[row], Math.min(partitionEnd[row], row + bound.offset + Number(isEnd)));
  if (bound.kind === 'value') {
    const compare = vectorComparator(chunk.vectors[key.column], chunk.vectors[bound.column], key);
    return (row) =>
      firstPassing(partitionStart[row], partitionEnd[row], (other) =>
        isEnd ? compare(order[other], order[row]) > 0 : compare(order[other], order[row]) >= 0,
      );
  }
  const edges =
    bound.kind === 'peers' ? (isEnd ? rows.peerEnd : rows.peerStart) : isEnd ? partitionEnd : partitionStart;
  return (row) => edges[row];
}

export function findFrames(
  bounds: Readonly<{ start: BoundSpec; end: BoundSpec }>,
  chunk: Chunk,
  key: SortColumn,
  arrangement: Arrangement,
  allocator: Allocator,
): Frames {
  const startOf = edgeFinder(bounds.start, false, chunk, key, arrangement);
  const endOf = edgeFinder(bounds.end, true, chunk, key, arrangement);
  const [starts, ends, frameOf] = [0, 1, 2].map(() => allocator.allocate(Int32Array, chunk.rowCount));
  let count = 0;
  for (let row = 0; row < chunk.rowCount; row++) {
    const start = startOf(row);
    const end = Math.max(start, endOf(row));
    if (count === 0 || starts[count - 1] !== start || ends[count - 1] !== end) {
      starts[count] = start;
      ends[count++] = end;
    }
    frameOf[row] = count - 1;
  }
  return { count, starts, ends, frameOf };
}
