import { padded } from '../output/grids.js';
import { clipped, displayWidth, escapeControls, graphemesOf, type Paint, type Style } from '../output/terminal-text.js';
import type { Editor } from './editor.js';
import { stylesOf } from './input.js';
import type { Prompt } from './screen.js';

const FIRST_MARK = 'tsql> ';
const NEXT_MARK = '   …  ';
const MAX_MENU_ROWS = 6;

/** The text in rows no wider than `width`, with the place of the cursor. Lines outside `first` to `last` are left out. */
export function textRows(
  text: string,
  cursor: number,
  width: number,
  paint: Paint,
  [first, last] = [0, Number.POSITIVE_INFINITY],
): Required<Prompt> {
  const styles = stylesOf(text);
  const lines: string[] = [];
  let [at, place] = [0, { x: FIRST_MARK.length, y: 0 }];
  for (const [number, line] of text.split('\n').entries()) {
    const start = at;
    let [row, x, run, style]: [string, number, string, Style | undefined] = [
      paint('dim', number === 0 ? FIRST_MARK : NEXT_MARK),
      FIRST_MARK.length,
      '',
      undefined,
    ];
    const endRun = (): void => {
      [row, run] = [row + paint(style, run), ''];
    };
    for (const grapheme of number < first || number > last ? [] : graphemesOf(line)) {
      const shown = grapheme === '\t' ? '  ' : escapeControls(grapheme);
      const isFull = x + displayWidth(shown) >= width;
      if (isFull || (styles[at] !== style && grapheme !== ' ')) endRun();
      if (isFull) {
        lines.push(row);
        [row, x] = [' '.repeat(FIRST_MARK.length), FIRST_MARK.length];
      }
      if (at === cursor) place = { x, y: lines.length };
      if (run === '') style = styles[at];
      [run, x, at] = [run + shown, x + displayWidth(shown), at + grapheme.length];
    }
    if (at === cursor) place = { x, y: lines.length };
    endRun();
    if (number >= first && number <= last) lines.push(row);
    at = start + line.length + 1;
  }
  return { lines, cursor: place };
}

export function menuRows(choices: readonly string[], chosen: number, width: number, paint: Paint): string[] {
  const names = choices.map((choice) => clipped(escapeControls(choice), width - 3));
  const cell = names.reduce((widest, name) => Math.max(widest, displayWidth(name)), 0) + 2;
  const perRow = Math.max(1, Math.floor((width - 1) / cell));
  const first = Math.max(0, Math.floor(chosen / (perRow * MAX_MENU_ROWS))) * perRow * MAX_MENU_ROWS;
  const shown = names
    .slice(first, first + perRow * MAX_MENU_ROWS)
    .map(
      (name, index) =>
        paint(first + index === chosen ? 'inverse' : undefined, name) + padded('', cell - displayWidth(name), false),
    );
  const rows = Array.from({ length: Math.ceil(shown.length / perRow) }, (_, row) =>
    shown.slice(row * perRow, (row + 1) * perRow).join(''),
  );
  return [...rows, ...(shown.length < names.length ? [paint('dim', `and ${names.length - shown.length} more`)] : [])];
}

/** The part of the text around the cursor that fits the terminal, and `below` under it. */
export function promptOf(
  { text, cursor }: Editor,
  below: readonly string[],
  { columns, rows }: Readonly<{ columns: number; rows: number }>,
  paint: Paint,
): Prompt {
  const extra = below.slice(0, Math.max(0, rows - 4));
  const height = Math.max(1, rows - 2 - extra.length);
  const line = text.slice(0, cursor).split('\n').length - 1;
  const all = textRows(text, cursor, columns, paint, [line - height, line + height]);
  const top = Math.max(0, Math.min(all.cursor.y - (height >> 1), all.lines.length - height));
  return {
    lines: [...all.lines.slice(top, top + height), ...extra],
    cursor: { x: all.cursor.x, y: all.cursor.y - top },
  };
}
