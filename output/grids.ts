/** The formats that line cells up in columns. */

import type { TimeZone } from '../core/time-zone.js';
import { type Field, isNumeric, typeName } from '../core/types.js';
import type { Table } from '../session/table.js';
import { valueFormatter } from '../text/value-text.js';
import { type Formatter, mapCells } from './cells.js';
import { displayWidth, escapeControls } from './terminal-text.js';

/** The widths come from at least this many rows. A wider cell after that widens its column from there on. */
const MEASURED_ROWS = 10_000;

export function shownRows(table: Table, zone: TimeZone): string[][] {
  return Array.from(
    mapCells(table, (type) => valueFormatter(type, zone, 'show'), 'NULL'),
    (cells) => cells.map(escapeControls),
  );
}

export type TextWidth = (text: string) => number;

export function columnWidths(
  rows: readonly (readonly string[])[],
  least: readonly number[],
  widthOf: TextWidth,
): number[] {
  return least.map((width, column) => rows.reduce((widest, row) => Math.max(widest, widthOf(row[column])), width));
}

export function padded(text: string, width: number, toRight: boolean, widthOf: TextWidth = displayWidth): string {
  const spaces = ' '.repeat(Math.max(0, width - widthOf(text)));
  return toRight ? spaces + text : text + spaces;
}

export type GridStyle = Readonly<{
  heads: readonly (readonly string[])[];
  minWidth: number;
  widthOf: TextWidth;
  rule(widths: readonly number[], place: 'top' | 'middle' | 'bottom'): string;
  line(cells: readonly string[], widths: readonly number[]): string;
  footer?(rowCount: number): string;
}>;

export function gridFormatter({ heads, minWidth, widthOf, rule, line, footer }: GridStyle, zone: TimeZone): Formatter {
  let widths = columnWidths(
    heads,
    heads[0].map(() => minWidth),
    widthOf,
  );
  let [waiting, rowCount, hasBegun]: [string[][], number, boolean] = [[], 0, false];
  function* flush(): Generator<string> {
    widths = columnWidths(waiting, widths, widthOf);
    if (!hasBegun) yield* [rule(widths, 'top'), ...heads.map((cells) => line(cells, widths)), rule(widths, 'middle')];
    for (const row of waiting) yield line(row, widths);
    [waiting, rowCount, hasBegun] = [[], rowCount + waiting.length, true];
  }
  return {
    *rows(part) {
      waiting = waiting.concat(shownRows(part, zone));
      if (hasBegun || waiting.length >= MEASURED_ROWS) yield* flush();
    },
    end: () => [...flush(), rule(widths, 'bottom'), ...(footer ? [footer(rowCount)] : [])],
  };
}

const CORNERS = { top: '┌┬┐', middle: '├┼┤', bottom: '└┴┘' };

export function boxRule(widths: readonly number[], place: keyof typeof CORNERS): string {
  const [left, middle, right] = CORNERS[place];
  return left + widths.map((width) => '─'.repeat(width + 2)).join(middle) + right;
}

/** Whether the result is that of EXPLAIN, which is printed without a grid. */
export function isPlan(fields: readonly Field[]): boolean {
  return fields.length === 1 && fields[0].name === 'plan' && fields[0].type.kind === 'string';
}

export function tableFormatter(fields: readonly Field[], zone: TimeZone): Formatter {
  if (isPlan(fields))
    return {
      rows: (part) =>
        [...mapCells(part, () => String, 'NULL')].flatMap(([plan]) => plan.split('\n').map(escapeControls)),
    };
  const style: GridStyle = {
    heads: [
      fields.map((field) => escapeControls(field.name)),
      fields.map((field) => escapeControls(typeName(field.type))),
    ],
    minWidth: 1,
    widthOf: displayWidth,
    rule: boxRule,
    line: (cells, widths) =>
      `│ ${cells.map((cell, column) => padded(cell, widths[column], isNumeric(fields[column].type))).join(' │ ')} │`,
    footer: (count) => `${count} ${count === 1 ? 'row' : 'rows'}`,
  };
  return gridFormatter(style, zone);
}

export function markdownFormatter(fields: readonly Field[], zone: TimeZone): Formatter {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[\\`*[\]<>|&~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, '\\$&')).join(' | ')} |`;
  return {
    start: [
      line(fields.map((field) => escapeControls(field.name))),
      `| ${fields.map((field) => (isNumeric(field.type) ? '---:' : '---')).join(' | ')} |`,
    ],
    rows: (part) => shownRows(part, zone).map(line),
  };
}
