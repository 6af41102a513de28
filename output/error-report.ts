import type { Position, TsqlError } from '../core/errors.js';
import { withoutTokens } from '../core/secrets.js';
import { displayWidth, escapeControls } from './terminal-text.js';

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 70;

function excerpt({ line, column, length, lineText, file }: Position): string[] {
  const shown = (start: number, end: number): string =>
    escapeControls(lineText.slice(start, end).replaceAll('\t', ' '));
  const [start, end] = [column - 1, column - 1 + Math.min(length, CONTEXT)];
  const before = (start > CONTEXT ? '…' : '') + shown(Math.max(0, start - CONTEXT), start);
  const after = shown(end, end + CONTEXT) + (lineText.length > end + CONTEXT ? '…' : '');
  const margin = ' '.repeat(String(line).length);
  return [
    `${margin}--> ${file === undefined ? '' : `${escapeControls(file)}, `}line ${line}, column ${column}`,
    `${line} | ${before}${shown(start, end)}${after}`,
    `${margin} | ${' '.repeat(displayWidth(before))}${'^'.repeat(Math.max(1, displayWidth(shown(start, end))))}`,
  ];
}

/** The message, and the line at fault with a caret under the place. */
export function errorReport({ message, position }: TsqlError): string {
  const place = position ? excerpt({ ...position, lineText: withoutTokens(position.lineText) }) : [];
  return [`Error: ${escapeControls(withoutTokens(message))}`, ...place].join('\n');
}
