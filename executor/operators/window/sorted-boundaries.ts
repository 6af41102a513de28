/** Finds partition and peer boundaries in rows that were sorted on disk. `arrange` does that for rows in memory. */

import type { Allocator } from '../../../columnar/memory.js';
import { ASCENDING } from '../../../columnar/row-order.js';
import type { Batch } from '../../../columnar/vector.js';
import type { WindowRows } from '../../../functions/declaration.js';
import type { SortColumn, WindowSpec } from '../../../planner/physical/stages.js';
import { BoundaryCursor } from './boundary-cursor.js';
import type { Pages } from './pages.js';

export function partitionKeys({ partitionBy }: WindowSpec): SortColumn[] {
  return partitionBy.map((column) => ({ ...ASCENDING, column }));
}

/** Finds, page after page, where each row's range of equal keys starts and ends. */
class EqualKeyRanges {
  private readonly cursor: BoundaryCursor;
  private start = 0;
  private end = 0;

  constructor(
    private readonly pages: Pages,
    private readonly keys: readonly SortColumn[],
  ) {
    this.cursor = new BoundaryCursor(pages, keys, true);
    if (keys.length === 0) this.end = pages.rowCount;
  }

  next({ rowCount, columns }: Batch, base: number, allocator: Allocator): [starts: Int32Array, ends: Int32Array] {
    const [starts, ends] = [0, 1].map(() => allocator.allocate(Int32Array, rowCount));
    if (this.keys.length > 0)
      this.cursor.seek(
        this.keys.map(({ column }) => columns[column]),
        rowCount,
      );
    for (let row = 0; row < rowCount; row++) {
      if (base + row === this.end) {
        this.start = this.end;
        this.end = this.cursor.find(row, this.start + 1, this.pages.rowCount);
      }
      starts[row] = this.start - base;
      ends[row] = this.end - base;
    }
    return [starts, ends];
  }
}

/** The function that it returns must be called for each page in order. Rows must be sorted by partition, then by order. */
export function boundariesOfSorted(
  pages: Pages,
  spec: WindowSpec,
): (page: Batch, base: number, allocator: Allocator) => WindowRows {
  const partitions = new EqualKeyRanges(pages, partitionKeys(spec));
  const peers = new EqualKeyRanges(pages, [...partitionKeys(spec), ...spec.orderBy]);
  return (page, base, allocator) => {
    const [partitionStart, partitionEnd] = partitions.next(page, base, allocator);
    const [peerStart, peerEnd] = peers.next(page, base, allocator);
    return { count: page.rowCount, partitionStart, partitionEnd, peerStart, peerEnd };
  };
}
