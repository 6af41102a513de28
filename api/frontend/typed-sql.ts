/** What the lexer makes of SQL that is still being typed: whether it is finished, and how to colour it. */

import type { IToken } from 'chevrotain';
import { findFunction } from '../../functions/registry.js';
import type { Style } from '../../output/terminal-text.js';
import { endOf, tokenize } from '../../parser/lexer.js';
import { wholeText } from '../../parser/parse.js';
import { splitStatements } from '../../parser/split.js';
import { Keyword, Token } from '../../parser/tokens.js';

export function isOpenQuote({ tokenType, image }: IToken): boolean {
  return tokenType === Token.UnclosedComment || (tokenType === Token.Unrecognized && '\'"`'.includes(image));
}

/** Whether it holds nothing but comments, or ends in a semicolon that is outside any string and any BEGIN … END. */
export function isWholeSql(sql: string): boolean {
  const tokens = tokenize(wholeText(sql));
  const last = tokens.at(-1);
  if (!last) return true;
  return (
    last.tokenType === Token.Semicolon &&
    !tokens.some(isOpenQuote) &&
    (splitStatements(wholeText(sql)).at(-1)?.end ?? 0) <= last.startOffset
  );
}

/** A style for each UTF-16 unit. What the lexer skips is space or a comment. */
export function stylesOfSql(text: string): (Style | undefined)[] {
  const styles = new Array<Style | undefined>(text.length).fill('dim');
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
