import { EmbeddedActionsParser, EOF, type IToken, type TokenType, tokenMatcher } from 'chevrotain';
import { notImplemented, type Source, type Span, sqlError } from '../core/errors.js';
import { endOf, wordOf } from './lexer.js';
import { unquoteName, unquoteString } from './literals.js';
import { ALL_TOKENS, Identifier, Token } from './tokens.js';

/**
 * What every part of the grammar uses. The grammar looks one token ahead, which keeps its analysis at start-up short;
 * gates decide the rest. Chevrotain runs each rule once with dummy results in order to record it, so anything that
 * looks inside a result or throws belongs in `ACTION`.
 */
export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected source: Source = { text: '' };

  constructor(validate: boolean) {
    super(ALL_TOKENS, { maxLookahead: 1, skipValidations: !validate });
  }

  /** Whether the next tokens are of these types. */
  protected at(...types: TokenType[]): boolean {
    return types.every((type, index) => tokenMatcher(this.LA(index + 1), type));
  }

  protected word(ahead = 1): string {
    return wordOf(this.LA(ahead));
  }

  /** From the start of `first` to the end of the last token consumed. */
  protected spanFrom(first: IToken | Span | undefined): Span {
    return this.ACTION(() => {
      const start = first === undefined ? this.LA(0).startOffset : 'image' in first ? first.startOffset : first.start;
      return { source: this.source, start, end: endOf(this.LA(0)) };
    });
  }

  /** The next token, to be given to `spanFrom`. */
  protected mark(): IToken {
    return this.ACTION(() => this.LA(1));
  }

  protected spanOf(token: IToken): Span {
    return { source: this.source, start: token.startOffset, end: endOf(token) };
  }

  /** Stops with NOT_IMPLEMENTED if the next words are those of a construct in `features`, keyed by one or two words. */
  protected refuse(features: ReadonlyMap<string, string>): void {
    this.ACTION(() => {
      const feature = features.get(`${this.word()} ${this.word(2)}`) ?? features.get(this.word());
      if (feature) throw notImplemented(feature, this.spanOf(this.LA(1)));
    });
  }

  protected syntaxError(token: IToken, lastToken: IToken, expected?: string): Error {
    if (token.tokenType === Token.UnclosedComment) {
      return sqlError('UNCLOSED_BRACKETED_COMMENT', 'This comment has no closing */.', this.spanOf(token));
    }
    if (token.tokenType === Token.Bitwise) return notImplemented('bitwise operators', this.spanOf(token));
    const isEnd = token.tokenType === EOF;
    const span = isEnd ? { source: this.source, start: endOf(lastToken), end: endOf(lastToken) } : this.spanOf(token);
    const isOpenQuote = token.tokenType === Token.Unrecognized && '\'"`'.includes(token.image);
    const detail = isOpenQuote ? ': this quote is never closed' : expected ? `: expected ${expected}` : '';
    const place = isEnd ? 'end of input' : `'${token.image.slice(0, 60)}'`;
    return sqlError('PARSE_SYNTAX_ERROR', `Syntax error at or near ${place}${detail}.`, span);
  }

  protected identifier = this.RULE('identifier', (): string => {
    const token = this.CONSUME(Identifier);
    return this.ACTION(() => unquoteName(token.image));
  });

  protected qualifiedName = this.RULE('qualifiedName', (): string[] => {
    const parts: string[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Token.Dot, DEF: () => parts.push(this.SUBRULE(this.identifier)) });
    return parts;
  });

  protected identifierList = this.RULE('identifierList', (): string[] => {
    const names: string[] = [];
    this.CONSUME(Token.Open);
    this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => names.push(this.SUBRULE(this.identifier)) });
    this.CONSUME(Token.Close);
    return names;
  });

  protected string = this.RULE('string', (): string => {
    const token = this.CONSUME(Token.String);
    return this.ACTION(() => unquoteString(token.image));
  });
}

export function features(entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries));
}
