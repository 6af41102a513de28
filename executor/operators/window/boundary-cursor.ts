import { type RowComparator, rowComparator } from '../../../columnar/row-order.js';
import { type Column, NO_INTS, positionsOf } from '../../../columnar/vector.js';
import type { SortColumn } from '../../../planner/physical/stages.js';
import { type PageReader, type Pages, rowsOnPage } from './pages.js';

/**
 * Finds boundaries in sorted rows: the first row that is not before a key or, with `isEnd`, the first that is after it.
 * Like Spark's frame bounds it only moves forward, so all its searches together read the pages once.
 */
export class BoundaryCursor {
  private position = 0;
  private readonly read: PageReader;
  private sought: readonly Column[] = [];
  private soughtRows = NO_INTS;
  /** The first row of the page that `compare` is for, and where that page ends. */
  private base = 0;
  private pageEnd = 0;
  private keyRows = NO_INTS;
  private compare: RowComparator = () => 0;

  /** All the columns of a page must share one selection vector, or have none. */
  constructor(
    private readonly pages: Pages,
    private readonly keys: readonly SortColumn[],
    private readonly isEnd: boolean,
  ) {
    this.read = pages.reader(keys.map(({ column }) => column));
  }

  /** Sets the columns of keys that `find` searches for. */
  seek(sought: readonly Column[], count: number): void {
    [this.sought, this.soughtRows, this.pageEnd] = [sought, positionsOf(sought[0], count), 0];
  }

  /** The boundary for the key at `row` of the sought columns, searching from `start` to `end`. */
  find(row: number, start: number, end: number): number {
    const target = this.soughtRows[row];
    const least = Number(this.isEnd);
    let position = Math.max(this.position, start);
    for (; position < end; position++) {
      if (position >= this.pageEnd) this.loadPage(Math.floor(position / this.pages.pageRows));
      if (Math.sign(this.compare(this.keyRows[position - this.base], target)) >= least) break;
    }
    this.position = position;
    return position;
  }

  private loadPage(page: number): void {
    const [columns, count] = [this.read(page), rowsOnPage(this.pages, page)];
    this.base = page * this.pages.pageRows;
    this.pageEnd = this.base + count;
    this.keyRows = positionsOf(columns[0], count);
    this.compare = rowComparator(
      columns.map(({ vector }) => vector),
      this.sought.map(({ vector }) => vector),
      this.keys,
    );
  }
}
