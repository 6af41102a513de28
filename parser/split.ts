/**
 * Splits a script into statements without parsing it, so that the statements before a syntax error can still run. A
 * semicolon ends a statement unless it is inside BEGIN … END. Both words can also be column names, so their neighbours
 * decide whether they open or close a block.
 */

import type { IToken } from 'chevrotain';
import type { Span } from '../core/errors.js';
import { MAX_STATEMENT_TOKENS } from '../core/limits.js';
import { endOf, tokenChunks, wordOf } from './lexer.js';

/** The words that follow END when it closes a loop or a branch, and not a block. */
const ENDS_OF_CONTROL = ['FOR', 'IF', 'WHILE', 'LOOP', 'REPEAT', 'CASE'];
/**
 * The tokens that a nested statement may follow. THEN and ELSE are apart, since a column named `begin` may follow them.
 */
const BEFORE_STATEMENT = [';', ':', 'BEGIN', 'ATOMIC', 'DO', 'LOOP', 'REPEAT'];
const AFTER_CASE_RESULT = ['END', 'ELSE', 'WHEN'];

function opensNestedBlock(tokens: readonly IToken[], index: number): boolean {
  const [previous, word, next] = [-1, 0, 1].map((offset) => wordOf(tokens[index + offset]));
  const followsBranch = (previous === 'THEN' || previous === 'ELSE') && !AFTER_CASE_RESULT.includes(next);
  return word === 'BEGIN' && (followsBranch || BEFORE_STATEMENT.includes(previous) || isInHandler(tokens, index));
}

function isInHandler(tokens: readonly IToken[], index: number): boolean {
  let at = index;
  while (at > 0 && tokens[at].image !== ';' && wordOf(tokens[at]) !== 'HANDLER') at--;
  return wordOf(tokens[at]) === 'HANDLER' && wordOf(tokens[at - 2]) === 'DECLARE';
}

/** How a token changes the depth of BEGIN … END blocks. `first` is where its statement starts. */
function depthChange(tokens: readonly IToken[], index: number, depth: number, first: number): number {
  const word = wordOf(tokens[index]);
  if (depth === 0) return Number(index === first && word === 'BEGIN');
  if (word !== 'END') return Number(opensNestedBlock(tokens, index));
  const followsStatement =
    tokens[index - 1].image === ';' || index - 1 === first || opensNestedBlock(tokens, index - 1);
  return -Number(followsStatement && !ENDS_OF_CONTROL.includes(wordOf(tokens[index + 1])));
}

/** The spans of a script's statements, without their semicolons. */
export function splitStatements({ source, start, end }: Span): Span[] {
  const statements: Span[] = [];
  // Only the tokens of the statement at hand are kept, so a script may be of any length.
  let tokens: IToken[] = [];
  let [first, index, depth] = [0, 0, 0];
  const endStatement = (): void => {
    if (index > first) statements.push({ source, start: tokens[first].startOffset, end: endOf(tokens[index - 1]) });
    first = index + 1;
  };
  const readUpTo = (stop: number): void => {
    for (; index < stop; index++) {
      if (depth > 0 || tokens[index].image !== ';') depth += depthChange(tokens, index, depth, first);
      else endStatement();
    }
  };
  for (const chunk of tokenChunks({ source, start, end })) {
    if (first > 0) [tokens, index, first] = [tokens.slice(first), index - first, 0];
    for (const token of chunk) tokens.push(token);
    // The last token waits for the next chunk, because its meaning depends on the token after it.
    readUpTo(tokens.length - 1);
    // The statement is over the token limit. Pass on the rest of the script for the parser to reject.
    if (index - first > MAX_STATEMENT_TOKENS) return [...statements, { source, start: tokens[first].startOffset, end }];
  }
  readUpTo(tokens.length);
  endStatement();
  return statements;
}
