/** Tells the dot commands in the editor's text from its SQL. */

import { isWholeSql, stylesOfSql } from '../api/frontend/index.js';
import type { Style } from '../output/terminal-text.js';

export type Entry = Readonly<{ kind: 'command' | 'sql'; text: string }>;

/** A line that begins with a dot, between statements, is a command. */
export function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let lines: string[] = [];
  for (const line of text.split('\n')) {
    if (/^\s*\.[a-z]/i.test(line) && isWholeSql(lines.join('\n'))) {
      entries.push({ kind: 'sql', text: lines.join('\n') }, { kind: 'command', text: line.trim() });
      lines = [];
    } else lines.push(line);
  }
  return [...entries, { kind: 'sql', text: lines.join('\n') } as const].filter((entry) => entry.text.trim() !== '');
}

export function isFinished(text: string): boolean {
  const last = entriesOf(text).at(-1);
  return last?.kind !== 'sql' || isWholeSql(last.text) || /^(?:quit|exit)$/i.test(last.text.trim());
}

/** A style for each UTF-16 unit. */
export function stylesOf(text: string): (Style | undefined)[] {
  const command = /^\s*\.[a-z]\S*/i.exec(text);
  if (!command || text.includes('\n')) return stylesOfSql(text);
  return new Array<Style | undefined>(text.length).fill('blue', 0, command[0].length);
}
