/** What the text in the editor amounts to. */

import type { IToken } from 'chevrotain';
import { findFunction } from '../functions/registry.js';
import type { Style } from '../output/terminal-text.js';
import { endOf, tokenize } from '../parser/lexer.js';
import { wholeText } from '../parser/parse.js';
import { splitStatements } from '../parser/split.js';
import { Keyword, Token } from '../parser/tokens.js';

export function isOpenQuote({ tokenType, image }: IToken): boolean {
  return tokenType === Token.UnclosedComment || (tokenType === Token.Unrecognized && '\'"`'.includes(image));
}

/** Whether it holds nothing but comments, or ends in a semicolon that is outside any string and any BEGIN … END. */
function isWhole(sql: string): boolean {
  const tokens = tokenize(wholeText(sql));
  const last = tokens.at(-1);
  if (!last) return true;
  return (
    last.tokenType === Token.Semicolon &&
    !tokens.some(isOpenQuote) &&
    (splitStatements(wholeText(sql)).at(-1)?.end ?? 0) <= last.startOffset
  );
}

export type Entry = Readonly<{ kind: 'command' | 'sql'; text: string }>;

/** A line that begins with a dot, between statements, is a command. */
export function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let lines: string[] = [];
  for (const line of text.split('\n')) {
    if (/^\s*\.[a-z]/i.test(line) && isWhole(lines.join('\n'))) {
      entries.push({ kind: 'sql', text: lines.join('\n') }, { kind: 'command', text: line.trim() });
      lines = [];
    } else lines.push(line);
  }
  return [...entries, { kind: 'sql', text: lines.join('\n') } as const].filter((entry) => entry.text.trim() !== '');
}

export function isFinished(text: string): boolean {
  const last = entriesOf(text).at(-1);
  return last?.kind !== 'sql' || isWhole(last.text) || /^(?:quit|exit)$/i.test(last.text.trim());
}

/** A style for each UTF-16 unit, from the parser's own lexer. What it skips is space or a comment. */
export function stylesOf(text: string): (Style | undefined)[] {
  const styles = new Array<Style | undefined>(text.length);
  const command = /^\s*\.[a-z]\S*/i.exec(text);
  if (command && !text.includes('\n')) return styles.fill('blue', 0, command[0].length);
  styles.fill('dim');
  const tokens = tokenize(wholeText(text));
  for (const [index, token] of tokens.entries()) {
    if (isOpenQuote(token))
      return styles.fill(token.tokenType === Token.UnclosedComment ? 'dim' : 'green', token.startOffset);
    const isCall =
      tokens[index + 1]?.tokenType === Token.Open &&
      findFunction(token.image) !== undefined &&
      !/^(?:\W+|in|and|or|not)$/i.test(token.image);
    const isKeyword =
      token.tokenType === Keyword[token.image.toUpperCase()] && tokens[index - 1]?.tokenType !== Token.Dot;
    const style =
      token.tokenType === Token.String
        ? 'green'
        : token.tokenType === Token.Number
          ? 'magenta'
          : isCall
            ? 'cyan'
            : isKeyword
              ? 'blue'
              : undefined;
    styles.fill(style, token.startOffset, endOf(token));
  }
  return styles;
}
