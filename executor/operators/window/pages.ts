/**
 * The sorted input of a window, cut into pages of equal row count so that it need not fit in memory. Input that does
 * fit is a single page, and runs through the same code. These pages have nothing to do with those of the memory heap.
 */

import { ChunkBuilder } from '../../../columnar/chunk-builder.js';
import { type SpilledChunk, withColumns } from '../../../columnar/stored-chunk.js';
import { type Batch, batchOf, type Column } from '../../../columnar/vector.js';
import type { DataType } from '../../../core/types.js';
import { HEARTBEAT } from '../../contracts.js';
import { wholeSlice } from '../../exchange/slices.js';
import type { OperatorMemory } from '../../spill/operator-memory.js';
import { SliceLoader } from '../../spill/slice-loader.js';
import type { SpillFile } from '../../spill/spill-file.js';

/** Returns the chosen columns of a page. They are valid until it is asked for another page. */
export type PageReader = (page: number) => readonly Column[];

export interface Pages {
  readonly rowCount: number;
  readonly pageRows: number;
  reader(columns: readonly number[]): PageReader;
}

export function pageCount({ rowCount, pageRows }: Pages): number {
  return Math.ceil(rowCount / pageRows);
}

export function rowsOnPage({ rowCount, pageRows }: Pages, page: number): number {
  return Math.min(pageRows, rowCount - page * pageRows);
}

/** Calls `visit` for each page that has some of rows `start` to `end`, with their range on it. */
export function forEachPage(
  { pageRows }: Pages,
  start: number,
  end: number,
  visit: (page: number, start: number, end: number) => void,
): void {
  for (let row = start; row < end; ) {
    const page = Math.floor(row / pageRows);
    const base = page * pageRows;
    const stop = Math.min(end, base + pageRows);
    visit(page, row - base, stop - base);
    row = stop;
  }
}

export function onePage({ rowCount, columns }: Batch): Pages {
  return {
    rowCount,
    pageRows: rowCount,
    reader(chosen) {
      const page = chosen.map((column) => columns[column]);
      return () => page;
    },
  };
}

export function* writePages(
  batches: Iterable<Batch>,
  types: readonly DataType[],
  pageRows: number,
  file: SpillFile,
  memory: OperatorMemory,
): Generator<Batch, Pages> {
  const arena = memory.newArena();
  const [pages, pending]: [SpilledChunk[], ChunkBuilder] = [[], new ChunkBuilder(types, arena)];
  let rowCount = 0;
  for (const batch of batches) {
    for (let start = 0; start < batch.rowCount; ) {
      const end = Math.min(batch.rowCount, start + pageRows - pending.rowCount);
      pending.append(batch, start, end);
      start = end;
      if (pending.rowCount < pageRows) continue;
      pages.push(file.write(pending.view()));
      pending.clear();
    }
    rowCount += batch.rowCount;
    yield HEARTBEAT;
  }
  if (pending.rowCount > 0) pages.push(file.write(pending.view()));
  arena.clear();
  return {
    rowCount,
    pageRows,
    reader(chosen) {
      const loader = new SliceLoader();
      let [loaded, columns]: [number, readonly Column[]] = [-1, []];
      return (page) => {
        if (page !== loaded)
          [loaded, columns] = [page, batchOf(loader.load(wholeSlice(withColumns(pages[page], chosen))).chunk).columns];
        return columns;
      };
    },
  };
}
