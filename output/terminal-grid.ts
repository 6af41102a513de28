/** Results for the shell, cut down to fit a terminal: the first and last rows, and as many columns as there is room for. */

import { countRows } from '../columnar/chunk-builder.js';
import type { TimeZone } from '../core/time-zone.js';
import { type DataType, type Field, isDatetime, isNumeric, typeName } from '../core/types.js';
import type { Value } from '../core/values.js';
import type { Table } from '../session/table.js';
import { readableFormatter, valuesOfRows } from './cells.js';
import { MAX_CHART_ROWS } from './chart.js';
import { boxRule, padded } from './grids.js';
import { clipped, displayWidth, escapeControls, type Paint, type Style } from './terminal-text.js';

const EDGE_ROWS = 20;
const MIN_TEXT_WIDTH = 8;
const MAX_MEASURED_WIDTH = 400;

/** What is kept of a result of any size: its first rows, its last, and their number. */
export class Excerpt {
  fields: readonly Field[] = [];
  first: Value[][] = [];
  last: Value[][] = [];
  rowCount = 0;

  get isWhole(): boolean {
    return this.first.length === this.rowCount;
  }

  add(part: Table): void {
    const count = countRows(part.chunks);
    this.fields = part.fields;
    this.first.push(...valuesOfRows(part, 0, MAX_CHART_ROWS - this.first.length));
    this.last = [...this.last, ...valuesOfRows(part, count - EDGE_ROWS, count)].slice(-EDGE_ROWS);
    this.rowCount += count;
  }

  /** The rows to show before and after a gap, which is there only if the second list is not empty. */
  edges(count = EDGE_ROWS): [Value[][], Value[][]] {
    return this.rowCount <= 2 * count ? [this.first, []] : [this.first.slice(0, count), this.last.slice(-count)];
  }
}

export type Canvas = Readonly<{ width: number; zone: TimeZone; paint: Paint }>;

/** `cells` has null for NULL. `width` is what the column would like, and `minWidth` what it may be narrowed to. */
type GridColumn = Readonly<{
  name: string;
  type: string;
  cells: readonly (string | null)[];
  isNumber: boolean;
  width: number;
  minWidth: number;
}>;

function countText(count: number, noun: string, shown = count): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}${shown < count ? ` (${shown} shown)` : ''}`;
}

function cellTexts(type: DataType, values: readonly Value[], zone: TimeZone): (string | null)[] {
  const format = readableFormatter(type, zone);
  return values.map((value) => (value === null ? null : escapeControls(format(value))));
}

/** Pads numbers so that their decimal points line up. */
function alignAtPoints(cells: readonly (string | null)[]): (string | null)[] {
  const tails = cells.map((cell) => /\..*/.exec(cell ?? '')?.[0].length ?? 0);
  return cells.map((cell, row) => cell && cell + ' '.repeat(Math.max(...tails) - tails[row]));
}

function gridColumn({ name, type }: Field, values: readonly Value[], zone: TimeZone): GridColumn {
  const isNumber = isNumeric(type);
  const texts = cellTexts(type, values, zone).map((cell) => cell && clipped(cell, MAX_MEASURED_WIDTH));
  const cells = isNumber ? alignAtPoints(texts) : texts;
  const heads = [name, typeName(type)].map(escapeControls);
  const widest = Math.max(0, ...cells.map((cell) => displayWidth(cell ?? 'NULL')));
  const width = Math.max(1, widest, ...heads.map(displayWidth));
  // A number or a time that is cut short would mislead.
  const minWidth = Math.min(width, Math.max(MIN_TEXT_WIDTH, isNumber || isDatetime(type) ? widest : 0));
  return { name: heads[0], type: heads[1], cells, isNumber, width, minWidth };
}

/** Narrows the widest columns first. If that is not enough, the middle columns are replaced by one column of ellipses. */
function fitColumns(all: readonly GridColumn[], room: number): GridColumn[] {
  const total = (columns: readonly GridColumn[], size: (column: GridColumn) => number): number =>
    columns.reduce((sum, column) => sum + size(column) + 3, 1);
  const dots = { name: '…', type: '', cells: all[0].cells.map(() => '…'), isNumber: false, width: 1, minWidth: 1 };
  const keeping = (count: number): GridColumn[] =>
    count === all.length
      ? [...all]
      : [...all.slice(0, Math.ceil(count / 2)), dots, ...all.slice(all.length - (count >> 1))];
  let count = Math.min(all.length, room);
  while (count > 1 && total(keeping(count), ({ minWidth }) => minWidth) > room) count--;
  const columns = keeping(count);
  let cap = room;
  while (cap > 1 && total(columns, ({ width, minWidth }) => Math.max(minWidth, Math.min(width, cap))) > room) cap--;
  return columns.map((column) => ({ ...column, width: Math.max(column.minWidth, Math.min(column.width, cap)) }));
}

export function gridLines(excerpt: Excerpt, { width, zone, paint }: Canvas, edgeRows?: number): string[] {
  const { fields, rowCount } = excerpt;
  const [top, bottom] = excerpt.edges(edgeRows);
  const rows = [...top, ...bottom];
  const columns = fitColumns(
    fields.map((field, index) =>
      gridColumn(
        field,
        rows.map((row) => row[index]),
        zone,
      ),
    ),
    width,
  );
  const [widths, bar] = [columns.map((column) => column.width), paint('dim', '│')];
  const line = (textOf: (column: GridColumn) => string | null, style?: Style): string => {
    const cells = columns.map((column) => {
      const text = textOf(column);
      return paint(
        text === null ? 'dim' : style,
        padded(clipped(text ?? 'NULL', column.width), column.width, column.isNumber),
      );
    });
    return `${bar} ${cells.join(` ${bar} `)} ${bar}`;
  };
  const body = rows.map((_, row) => line(({ cells }) => cells[row]));
  const shownColumns = columns.filter(({ type }) => type !== '').length;
  return [
    paint('dim', boxRule(widths, 'top')),
    line(({ name }) => name, 'bold'),
    line(({ type }) => type, 'dim'),
    paint('dim', boxRule(widths, 'middle')),
    ...(bottom.length > 0
      ? body.toSpliced(
          top.length,
          0,
          line(() => '⋮', 'dim'),
        )
      : body),
    paint('dim', boxRule(widths, 'bottom')),
    paint(
      'dim',
      countText(rowCount, 'row', rows.length) +
        (shownColumns < fields.length
          ? `, ${countText(fields.length, 'column', shownColumns)}. Try .format vertical`
          : ''),
    ),
  ];
}

/** A block for each row, with no value cut short. */
export function verticalLines(excerpt: Excerpt, { width, zone, paint }: Canvas): string[] {
  const { fields, rowCount } = excerpt;
  const [top, bottom] = excerpt.edges(EDGE_ROWS / 4);
  const names = fields.map(({ name }) => clipped(escapeControls(name), width >> 1));
  const nameWidth = Math.max(...names.map(displayWidth));
  const block = (row: readonly Value[], index: number): string[] => [
    paint('dim', `── row ${index + 1} `.padEnd(Math.min(width - 1, nameWidth + 24), '─')),
    ...fields.map(
      ({ type }, column) =>
        `${paint('bold', padded(names[column], nameWidth, false))} ${paint('dim', '│')} ${cellTexts(type, [row[column]], zone)[0] ?? paint('dim', 'NULL')}`,
    ),
  ];
  return [
    ...top.flatMap(block),
    ...bottom.flatMap((row, index) => block(row, rowCount - bottom.length + index)),
    paint('dim', countText(rowCount, 'row', top.length + bottom.length)),
  ];
}
