/**
 * Expands `IDENTIFIER('a.b')` into the tokens of the name, before parsing, so that it works wherever a name does. This
 * needs an argument made of string literals and parameters. Any other argument is left for the analyzer to evaluate.
 */

import type { IToken, TokenType } from 'chevrotain';
import type { Source, Span } from '../core/errors.js';
import { sqlError } from '../core/errors.js';
import { quoteName } from '../core/names.js';
import { doubleQuotedName, endOf } from './lexer.js';
import { unquoteName, unquoteString } from './literals.js';
import { Keyword, Token } from './tokens.js';

/** Looks up a named or positional parameter. Gives undefined unless its value is a string. */
export type StringParameters = (key: string | number) => string | undefined;

/** The parts of a name such as ``default.`sales 2024` ``, given as text to `IDENTIFIER()`. */
export function parseQualifiedName(text: string, span: Span | undefined): string[] {
  const part = /\s*([\p{L}\d_]*[\p{L}_][\p{L}\d_]*|`(?:[^`]|``)*`|"(?:[^"]|"")*")\s*(\.|$)/uy;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    const isDoubleQuoted = match[1][0] === '"';
    if (isDoubleQuoted && !span?.source.doubleQuotedIdentifiers) break;
    parts.push(isDoubleQuoted ? doubleQuotedName(match[1]) : unquoteName(match[1]));
    if (match[2] === '') return parts;
  }
  if (text.trim() === '') throw sqlError('PARSE_EMPTY_STATEMENT', 'IDENTIFIER was given no name.', span);
  throw sqlError(
    'PARSE_SYNTAX_ERROR',
    `'${text}' is not a name. Put backticks around a part with other characters than letters, digits and _.`,
    span,
  );
}

/** Concatenates the strings and parameters from `start` to the closing parenthesis, and gives that one's index too. */
function constantText(
  tokens: readonly IToken[],
  start: number,
  parameters: StringParameters,
): [string, number] | undefined {
  let text = '';
  for (let at = start; at < tokens.length; at++) {
    const { tokenType, image, payload } = tokens[at];
    if (tokenType === Token.Close && at > start) return [text, at];
    const key = tokenType === Token.Colon ? tokens[++at]?.image : tokenType === Token.Question ? payload : undefined;
    const fragment =
      tokenType === Token.String ? unquoteString(image) : key === undefined ? undefined : parameters(key);
    if (fragment === undefined) break;
    text += fragment;
  }
  return undefined;
}

/** The tokens that replace a clause are quoted names, so that none is taken for a keyword. */
export function expandIdentifiers(tokens: readonly IToken[], source: Source, parameters: StringParameters): IToken[] {
  const expanded: IToken[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const isClause = tokens[at].tokenType === Keyword.IDENTIFIER && tokens[at + 1]?.tokenType === Token.Open;
    const found = isClause ? constantText(tokens, at + 2, parameters) : undefined;
    if (!found) {
      expanded.push(tokens[at]);
      continue;
    }
    const [start, end] = [tokens[at].startOffset, endOf(tokens[found[1]])];
    const tokenOf = (tokenType: TokenType, image: string): IToken => ({
      image,
      startOffset: start,
      endOffset: end - 1,
      tokenType,
      tokenTypeIdx: tokenType.tokenTypeIdx as number,
    });
    for (const [index, part] of parseQualifiedName(found[0], { source, start, end }).entries()) {
      if (index > 0) expanded.push(tokenOf(Token.Dot, '.'));
      expanded.push(tokenOf(Token.QuotedName, quoteName(part)));
    }
    at = found[1];
  }
  return expanded;
}
