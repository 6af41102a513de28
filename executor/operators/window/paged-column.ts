import { type Allocator, replaceIfShort } from '../../../columnar/memory.js';
import { RowSelector } from '../../../columnar/selection.js';
import { isNullAt, NO_INTS, positionsOf } from '../../../columnar/vector.js';
import type { VectorBuilder } from '../../../columnar/vector-builder.js';
import { partitionPoint } from '../sort/comparison-sort.js';
import { type PageReader, type Pages, pageCount, rowsOnPage } from './pages.js';

/** An index of the non-NULL rows of one page at a time, for IGNORE NULLS. */
class NonNullRows {
  rows = NO_INTS;
  /** The number of non-NULL rows before each row, followed by their total. */
  before = NO_INTS;
  private page = -1;
  private readonly read: PageReader;

  constructor(
    private readonly pages: Pages,
    column: number,
    private readonly allocator: Allocator,
  ) {
    this.read = pages.reader([column]);
  }

  of(page: number): this {
    if (page === this.page) return this;
    const [[column], count] = [this.read(page), rowsOnPage(this.pages, page)];
    const positions = positionsOf(column, count);
    this.page = page;
    this.rows = replaceIfShort(this.allocator, this.rows, count);
    this.before = replaceIfShort(this.allocator, this.before, count + 1);
    const { rows, before } = this;
    before[0] = 0;
    for (let row = 0; row < count; row++) {
      rows[before[row]] = row;
      before[row + 1] = before[row] + Number(!isNullAt(column.vector.validity, positions[row]));
    }
    return this;
  }
}

/** Random access to a column across pages, for `lag`, `nth_value` and the like. It is fast if the rows asked for ascend. */
export class PagedColumn {
  private readonly read: PageReader;
  private readonly selector = new RowSelector();
  private readonly origins: NonNullRows;
  private readonly targets: NonNullRows;
  /** The number of non-NULL values before each page, followed by their total. */
  private nonNullsBefore: number[] | undefined;

  constructor(
    private readonly pages: Pages,
    column: number,
    allocator: Allocator,
  ) {
    this.read = pages.reader([column]);
    [this.origins, this.targets] = [0, 1].map(() => new NonNullRows(pages, column, allocator));
  }

  /** Appends the values at `rows`, which are relative to `base`. It overwrites `rows`. */
  appendTo(builder: VectorBuilder, rows: Int32Array, base: number): void {
    const { pageRows } = this.pages;
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const page = Math.floor((base + rows[start]) / pageRows);
      const shift = base - page * pageRows;
      for (; end < rows.length && rows[end] + shift >= 0 && rows[end] + shift < pageRows; end++) rows[end] += shift;
      builder.appendColumn(this.selector.select(this.read(page), rows.subarray(start), end - start)[0], 0, end - start);
    }
  }

  /** The row that is `step` non-NULL values from `row`, or NaN if there is none. `row` may be one outside either end. */
  stepOverNulls(row: number, step: number): number {
    const { pageRows, rowCount } = this.pages;
    this.nonNullsBefore ??= this.countNonNulls();
    const { nonNullsBefore } = this;
    const boundary = Math.max(0, Math.min(rowCount, step < 0 ? row : row + 1));
    const origin = Math.floor(Math.min(boundary, rowCount - 1) / pageRows);
    const index =
      nonNullsBefore[origin] + this.origins.of(origin).before[boundary - origin * pageRows] + step - Number(step > 0);
    if (index < 0 || index >= nonNullsBefore[nonNullsBefore.length - 1]) return Number.NaN;
    const isNear = index >= nonNullsBefore[origin] && index < nonNullsBefore[origin + 1];
    if (isNear) return origin * pageRows + this.origins.rows[index - nonNullsBefore[origin]];
    const page = partitionPoint(0, nonNullsBefore.length - 1, (each) => nonNullsBefore[each + 1] > index);
    return page * pageRows + this.targets.of(page).rows[index - nonNullsBefore[page]];
  }

  private countNonNulls(): number[] {
    const counts = [0];
    for (let page = 0; page < pageCount(this.pages); page++)
      counts.push(counts[page] + this.origins.of(page).before[rowsOnPage(this.pages, page)]);
    return counts;
  }
}
