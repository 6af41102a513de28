/** Turns a window frame's bounds, such as `ROWS 2 PRECEDING`, into a range of rows for each row of a page. */

import type { Allocator } from '../../../columnar/memory.js';
import type { Column } from '../../../columnar/vector.js';
import type { WindowRows } from '../../../functions/declaration.js';
import type { BoundSpec, SortColumn } from '../../../planner/physical/stages.js';
import { BoundaryCursor } from './boundary-cursor.js';
import type { Pages } from './pages.js';

/** The page whose results are being computed. Rows are counted from `base`, its first, so those before it are negative. */
export type Page = Readonly<{ base: number; columns: readonly Column[]; rows: WindowRows; allocator: Allocator }>;

/**
 * A page's distinct frames in order, as ranges of rows, and the frame of each row. Neither end of a frame ever goes
 * back.
 */
export type Frames = Readonly<{ count: number; starts: Int32Array; ends: Int32Array; frameOf: Int32Array }>;

/** For each page in turn, maps its rows in order to where their frames start, or to just past where they end. */
function boundaryFinder(
  bound: BoundSpec,
  isEnd: boolean,
  key: SortColumn,
  pages: Pages,
): (page: Page) => (row: number) => number {
  if (bound.kind === 'value') {
    const cursor = new BoundaryCursor(pages, [key], isEnd);
    return ({ base, columns, rows: { count, partitionStart, partitionEnd } }) => {
      cursor.seek([columns[bound.column]], count);
      return (row) => cursor.find(row, base + partitionStart[row], base + partitionEnd[row]) - base;
    };
  }
  return ({ rows }) => {
    const { partitionStart, partitionEnd } = rows;
    if (bound.kind === 'rows')
      return (row) => Math.max(partitionStart[row], Math.min(partitionEnd[row], row + bound.offset + Number(isEnd)));
    const boundaries =
      bound.kind === 'peers' ? (isEnd ? rows.peerEnd : rows.peerStart) : isEnd ? partitionEnd : partitionStart;
    return (row) => boundaries[row];
  };
}

/** The function that it returns must be called once for each page, in order. */
export function frameFinder(
  bounds: Readonly<{ start: BoundSpec; end: BoundSpec }>,
  key: SortColumn,
  pages: Pages,
): (page: Page) => Frames {
  const [startsOn, endsOn] = [
    boundaryFinder(bounds.start, false, key, pages),
    boundaryFinder(bounds.end, true, key, pages),
  ];
  return (page) => {
    const [startOf, endOf, rowCount] = [startsOn(page), endsOn(page), page.rows.count];
    const [starts, ends, frameOf] = [0, 1, 2].map(() => page.allocator.allocate(Int32Array, rowCount));
    let count = 0;
    for (let row = 0; row < rowCount; row++) {
      const start = startOf(row);
      const end = Math.max(start, endOf(row));
      if (count === 0 || starts[count - 1] !== start || ends[count - 1] !== end) {
        starts[count] = start;
        ends[count++] = end;
      }
      frameOf[row] = count - 1;
    }
    return { count, starts, ends, frameOf };
  };
}
