/** The token types, and the patterns that the lexer matches. */

import { createToken, Lexer, type TokenType } from 'chevrotain';
import { KEYWORDS } from './keywords.js';

function category(name: string): TokenType {
  return createToken({ name, pattern: Lexer.NA });
}

/** Anything that can be a name. In Spark's default mode that includes every keyword. */
export const Identifier = category('Identifier');
export const AnyToken = category('AnyToken');

function token(name: string, pattern: RegExp | string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern, categories: [AnyToken, ...categories], line_breaks: true });
}

/** Bracketed comments nest, so a regular expression cannot match them. A hint, `/*+`, is not a comment. */
function matchComment(text: string, start: number): [string] | null {
  if (!text.startsWith('/*', start) || text[start + 2] === '+') return null;
  const marks = /\/\*(?!\+)|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(text);
    if (!mark) return null;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return [text.slice(start, marks.lastIndex)];
}

const SKIPPED = [
  createToken({
    name: 'Space',
    pattern: /[ \t\r\n\f\v\u00a0\u1680\u2000-\u200a\u2028\u202f\u205f\u3000]+/,
    group: Lexer.SKIPPED,
  }),
  createToken({ name: 'LineComment', pattern: /--(?:\\\n|[^\r\n])*/, group: Lexer.SKIPPED }),
  createToken({
    name: 'Comment',
    pattern: matchComment,
    group: Lexer.SKIPPED,
    line_breaks: true,
    start_chars_hint: ['/'],
  }),
];

/** In the order in which the lexer tries them. */
export const Token = {
  HintStart: token('HintStart', '/*+'),
  UnclosedComment: token('UnclosedComment', /\/\*[\s\S]*/),
  String: token(
    'String',
    /[rR]'[^']*'|[rR]"[^"]*"|'[^'\\]*(?:(?:\\[\s\S]|'')[^'\\]*)*'|"[^"\\]*(?:(?:\\[\s\S]|"")[^"\\]*)*"/,
  ),
  Number: token(
    'Number',
    /(?:(?:\d+\.\d*|\.\d+|\d+)(?:[eE][+-]?\d+)?(?:[bB][dD]|[fFdD])?|\d+[lLsSyY])(?![\w\u00aa-\u1679\u3040-\ud7ff])/,
  ),
  Word: token(
    'Word',
    /[\w\u00aa\u00b5\u00ba\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u167f\u1e00-\u1fff\u3040-\ud7ff]+/,
    Identifier,
  ),
  QuotedName: token('QuotedName', /`[^`]*(?:``[^`]*)*`/, Identifier),
  Pipe: token('Pipe', '|>'),
  Arrow: token('Arrow', '->'),
  FatArrow: token('FatArrow', '=>'),
  Equals: token('Equals', /==?/),
  Comparison: token('Comparison', /<=>|<>|!=|<=|>=|!>|!</),
  Less: token('Less', '<'),
  Greater: token('Greater', '>'),
  Concat: token('Concat', '||'),
  Bitwise: token('Bitwise', /[&|^]/),
  Tilde: token('Tilde', '~'),
  Bang: token('Bang', '!'),
  Plus: token('Plus', '+'),
  Minus: token('Minus', '-'),
  Star: token('Star', '*'),
  Slash: token('Slash', '/'),
  Percent: token('Percent', '%'),
  Open: token('Open', '('),
  Close: token('Close', ')'),
  OpenBracket: token('OpenBracket', '['),
  CloseBracket: token('CloseBracket', ']'),
  Comma: token('Comma', ','),
  Dot: token('Dot', '.'),
  DoubleColon: token('DoubleColon', '::'),
  Colon: token('Colon', ':'),
  Semicolon: token('Semicolon', ';'),
  Question: token('Question', '?'),
  // An escaped quote is one token. Otherwise, after an unclosed quote, each would start another scan to the end of the
  // text.
  Unrecognized: token('Unrecognized', /\\['"]|[\s\S]/),
};

/** Sets the categories directly, for a quicker start: `createToken` would index them anew for each keyword. */
function keyword(name: string): TokenType {
  return Object.assign(createToken({ name, pattern: Lexer.NA }), { CATEGORIES: [AnyToken, Identifier] });
}

/** Keywords are lexed as words and looked up afterwards, which makes the lexer far quicker to build. */
export const Keyword = Object.fromEntries(KEYWORDS.map((name) => [name, keyword(name)])) as Record<string, TokenType>;

export const LEXED_TOKENS = [...SKIPPED, ...Object.values(Token)];
export const ALL_TOKENS = [AnyToken, Identifier, ...Object.values(Token), ...Object.values(Keyword)];
