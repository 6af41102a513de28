import type { IToken } from 'chevrotain';
import type { Span } from '../core/errors.js';
import { endOf, tokenize, wordOf } from './lexer.js';

/** What follows END when it closes a loop or a branch, and not a block. */
const ENDS_OF_CONTROL = ['FOR', 'IF', 'WHILE', 'LOOP', 'REPEAT', 'CASE'];
/** Inside a block, what a nested statement may follow. */
const BEFORE_STATEMENT = [';', ':', 'BEGIN', 'DO', 'THEN', 'ELSE', 'LOOP', 'REPEAT'];

/** How a token changes the depth of BEGIN … END blocks. Columns named `begin`, and the END of a CASE, change nothing. */
function depthChange(tokens: readonly IToken[], index: number, depth: number, isFirst: boolean): number {
  const [previous, word, next] = [-1, 0, 1].map((offset) => wordOf(tokens[index + offset]));
  if (word === 'BEGIN')
    return Number(
      isFirst ||
        (depth > 0 && BEFORE_STATEMENT.includes(previous) && !['END', 'ELSE', 'WHEN'].includes(next)) ||
        (depth > 0 && previous === ';'),
    );
  return -Number(
    word === 'END' && depth > 0 && (previous === ';' || previous === 'BEGIN') && !ENDS_OF_CONTROL.includes(next),
  );
}

/** The statements of a script, without their semicolons. They are parsed one by one, so those before a mistake still run. */
export function splitStatements(script: Span): Span[] {
  const tokens = tokenize(script);
  const statements: Span[] = [];
  let first = 0;
  let depth = 0;
  for (let index = 0; index <= tokens.length; index++) {
    if (index < tokens.length && (depth > 0 || tokens[index].image !== ';')) {
      depth += depthChange(tokens, index, depth, index === first);
      continue;
    }
    if (index > first)
      statements.push({ source: script.source, start: tokens[first].startOffset, end: endOf(tokens[index - 1]) });
    first = index + 1;
  }
  return statements;
}
