/** Results as Spark's `show()` prints them, as a grid or with one line for each cell. */

import type { TimeZone } from '../core/time-zone.js';
import type { Field } from '../core/types.js';
import type { Table } from '../session/table.js';
import type { Formatter } from './cells.js';
import { columnWidths, type GridStyle, gridFormatter, padded, shownRows } from './grids.js';
import { escapeControls } from './terminal-text.js';

const MIN_WIDTH = 3;
const ELLIPSIS = '...';
/** The characters that Spark takes for full-width. These are not Unicode's ranges, but its padding depends on them. */
const SPARK_FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

/** Spark counts UTF-16 units, and a full-width character twice. */
function sparkWidth(text: string): number {
  return text.length + (text.match(SPARK_FULL_WIDTH)?.length ?? 0);
}

/** `truncate` is the most characters of a cell, or 0 for all. Rows past `rowLimit` only show that there are more. */
export type ShowLayout = Readonly<{ rowLimit: number; truncate: number; vertical: boolean }>;

function cut(text: string, width: number): string {
  if (width === 0 || text.length <= width) return text;
  return (
    width <= ELLIPSIS.length ? text.slice(0, width) : text.slice(0, width - ELLIPSIS.length) + ELLIPSIS
  ).toWellFormed();
}

function showStyle(names: readonly string[], toRight: boolean): GridStyle {
  return {
    heads: [names],
    minWidth: MIN_WIDTH,
    widthOf: sparkWidth,
    rule: (widths) => `+${widths.map((width) => '-'.repeat(width)).join('+')}+`,
    line: (cells, widths) =>
      `|${cells.map((cell, column) => padded(cell, widths[column], toRight, sparkWidth)).join('|')}|`,
  };
}

function gridLines(names: readonly string[], rows: readonly string[][], toRight: boolean): string[] {
  const { rule, line } = showStyle(names, toRight);
  const widths = columnWidths(
    [names, ...rows],
    names.map(() => MIN_WIDTH),
    sparkWidth,
  );
  return [
    rule(widths, 'top'),
    line(names, widths),
    rule(widths, 'middle'),
    ...rows.map((row) => line(row, widths)),
    rule(widths, 'bottom'),
  ];
}

function* recordLines(names: readonly string[], rows: readonly string[][]): Generator<string> {
  const widest = (texts: readonly string[]): number =>
    texts.reduce((width, text) => Math.max(width, sparkWidth(text)), MIN_WIDTH);
  const [nameWidth, valueWidth] = [widest(names), widest(rows.flat())];
  for (const [index, row] of rows.entries()) {
    yield `-RECORD ${index}`.padEnd(nameWidth + valueWidth + 5, '-');
    for (const [column, name] of names.entries())
      yield ` ${padded(name, nameWidth, false, sparkWidth)} | ${padded(row[column], valueWidth, false, sparkWidth)} `;
  }
}

/** The format `show`: every row, and no cell cut short. */
export function showFormatter(fields: readonly Field[], zone: TimeZone): Formatter {
  return gridFormatter(
    showStyle(
      fields.map((field) => escapeControls(field.name)),
      true,
    ),
    zone,
  );
}

/** What Spark's `show()` prints, but for the last line feed. */
export function showText(table: Table, zone: TimeZone, { rowLimit, truncate, vertical }: ShowLayout): string {
  const all = shownRows(table, zone);
  const names = table.fields.map((field) => escapeControls(field.name));
  const rows = all.slice(0, rowLimit).map((row) => row.map((cell) => cut(cell, truncate)));
  const more = all.length > rowLimit ? `only showing top ${rowLimit} ${rowLimit === 1 ? 'row' : 'rows'}` : '';
  const footer = vertical && rows.length === 0 ? '(0 rows)' : more;
  return [...(vertical ? recordLines(names, rows) : gridLines(names, rows, truncate > 0)), footer].join('\n');
}
