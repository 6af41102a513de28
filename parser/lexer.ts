/**
 * Turns SQL text into tokens. Lexing never fails: a stray character becomes an `Unrecognized` token, for the parser to
 * report. Long text is lexed in chunks, so that a script of any length can be split into statements in bounded memory.
 */

import { type IToken, Lexer, type TokenType } from 'chevrotain';
import { type Source, type Span, textOf } from '../core/errors.js';
import { limitExceeded, MAX_STATEMENT_TOKENS } from '../core/limits.js';
import { quoteName } from '../core/names.js';
import { Keyword, LEXED_TOKENS, Token } from './tokens.js';

const KEYWORDS = new Map<string, TokenType>(Object.entries(Keyword));
const CHUNK_CHARACTERS = 1 << 16;
/** The most tokens that one token can turn into when it is cut short: `1.5e+3` without its last digit, for example. */
const MAX_TOKEN_FRAGMENTS = 4;

let lexer: Lexer | undefined;

/** The name in a double-quoted token. As in Spark, a backslash in it stays as it is. */
export function doubleQuotedName(image: string): string {
  return image.slice(1, -1).replaceAll('""', '"');
}

/** Turns a double-quoted string into the name that backticks would give, so that the grammar has one kind of quoted name. */
function makeQuotedName(token: IToken): void {
  token.endOffset = endOf(token) - 1;
  token.image = quoteName(doubleQuotedName(token.image));
  token.tokenType = Token.QuotedName;
  token.tokenTypeIdx = Token.QuotedName.tokenTypeIdx as number;
}

function lex(source: Source, start: number, end: number): IToken[] {
  lexer ??= new Lexer(LEXED_TOKENS, { positionTracking: 'onlyOffset', skipValidations: true, safeMode: true });
  const { tokens } = lexer.tokenize(source.text.slice(start, end));
  for (const token of tokens) {
    token.startOffset += start;
    const keyword = token.tokenType === Token.Word && KEYWORDS.get(token.image.toUpperCase());
    if (keyword) {
      token.tokenType = keyword;
      token.tokenTypeIdx = keyword.tokenTypeIdx as number;
    } else if (source.doubleQuotedIdentifiers && token.tokenType === Token.String && token.image[0] === '"')
      makeQuotedName(token);
  }
  return tokens;
}

export function isOpenQuote({ tokenType, image }: IToken): boolean {
  return tokenType === Token.Unrecognized && '\'"`'.includes(image);
}

/** Yields a span's tokens a chunk at a time. Their offsets refer to the whole source. */
export function* tokenChunks({ source, start, end }: Span, characters = CHUNK_CHARACTERS): Generator<IToken[]> {
  let from = start;
  for (let length = characters; from + length < end; ) {
    const tokens = lex(source, from, from + length);
    // The chunk may end inside a token or a quoted string, so its last few tokens are lexed again with the next chunk.
    const open = tokens.findIndex(isOpenQuote);
    const kept = (open < 0 ? tokens.length : open) - MAX_TOKEN_FRAGMENTS;
    length = kept > 0 ? characters : 2 * length;
    if (kept <= 0) continue;
    from = tokens[kept].startOffset;
    yield tokens.slice(0, kept);
  }
  yield lex(source, from, end);
}

export function tokenize(span: Span): IToken[] {
  const tokens: IToken[] = [];
  for (const chunk of tokenChunks(span)) {
    for (const token of chunk) tokens.push(token);
    if (tokens.length > MAX_STATEMENT_TOKENS)
      throw limitExceeded('STATEMENT_SIZE', 'The statement has more than # tokens.', MAX_STATEMENT_TOKENS);
  }
  return tokens;
}

/** A span's text with double-quoted names put in backticks, so that stored SQL means the same under any setting. */
export function storableText(span: Span): string {
  if (!span.source.doubleQuotedIdentifiers) return textOf(span);
  let [text, from] = ['', span.start];
  for (const token of tokenize(span).filter(({ tokenType }) => tokenType === Token.QuotedName)) {
    // Adjacent names need a space between them, or their backticks would read as an escaped one.
    const gap = span.source.text.slice(from, token.startOffset) || (text && ' ');
    [text, from] = [text + gap + token.image, endOf(token)];
  }
  return text + textOf({ ...span, start: from });
}

export function endOf(token: IToken): number {
  // `endOffset` is set only on a token whose image differs from its text in the source.
  return token.endOffset === undefined ? token.startOffset + token.image.length : token.endOffset + 1;
}

/** A token's text in capitals. Quoted text keeps its quotes, so it never passes for a keyword. */
export function wordOf(token: IToken | undefined): string {
  return token?.image.toUpperCase() ?? '';
}
