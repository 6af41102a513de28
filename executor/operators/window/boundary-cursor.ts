import { type RowComparator, rowComparator } from '../../../columnar/row-order.js';
import { type Column, NO_INTS, positionsOf } from '../../../columnar/vector.js';
import type { SortColumn } from '../../../planner/physical/stages.js';
import { type PageReader, type Pages, rowsOnPage } from './pages.js';

/** Where the rows that come before a key end, or with `isEnd` those that tie with it too. Like Spark's, it never goes back. */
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

  /** All the columns of a page must share their indices. */
  constructor(
    private readonly pages: Pages,
    private readonly keys: readonly SortColumn[],
    private readonly isEnd: boolean,
  ) {
    this.read = pages.reader(keys.map(({ column }) => column));
  }

  /** Takes the keys that the next calls of `find` are for. */
  seek(sought: readonly Column[], count: number): void {
    [this.sought, this.soughtRows, this.pageEnd] = [sought, positionsOf(sought[0], count), 0];
  }

  /** The edge for one of the sought keys, from `start` to `end`. */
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
