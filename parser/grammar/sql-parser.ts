/**
 * The parser object that all parts of the grammar share, and call `$`: Chevrotain's rule DSL, shorthands for keyword
 * phrases and lists, source spans, and syntax errors.
 *
 * Chevrotain records the grammar by running each rule once with dummy results. Code that inspects a result or throws
 * must therefore be wrapped in `ACTION`, which is skipped during recording.
 */

import {
  EmbeddedActionsParser,
  EOF,
  type IToken,
  MismatchedTokenException,
  type ParserMethod,
  type TokenType,
  tokenMatcher,
} from 'chevrotain';
import { notImplemented, type Source, type Span, sqlError } from '../../core/errors.js';
import { MAX_SYNTAX_DEPTH, tooComplex } from '../../core/limits.js';
import { BARE_TIMESTAMP } from '../../core/timestamp-type.js';
import type { DataType } from '../../core/types.js';
import { endOf, isOpenQuote, wordOf } from '../lexer.js';
import { ALL_TOKENS, Keyword, Token } from '../tokens.js';
import { FirstTokenLookahead } from './lookahead.js';

const PUNCTUATION = new Map(
  Object.entries({
    '(': Token.Open,
    ')': Token.Close,
    ',': Token.Comma,
    '=': Token.Equals,
    ':': Token.Colon,
    '*': Token.Star,
  }),
);
/**
 * Chevrotain tells apart the calls of one DSL method within a rule by an index, as in `OPTION1`. Indices from this one
 * up are given to phrases automatically.
 */
const FIRST_PHRASE_NUMBER = 10;

export function checkSyntaxDepth(depth: number): void {
  if (depth > MAX_SYNTAX_DEPTH) throw tooComplex('The statement is nested more than # deep.', MAX_SYNTAX_DEPTH);
}

function describeToken(name: string): string {
  if (name in Keyword) return name;
  const pattern = Token[name as keyof typeof Token]?.PATTERN;
  return typeof pattern === 'string' ? `'${pattern}'` : name === 'Identifier' ? 'a name' : `a ${name.toLowerCase()}`;
}

type Phrase = Readonly<{ number: number; tokens: readonly TokenType[] }>;

/** A phrase is a run of keywords and punctuation separated by spaces, such as `'GROUP BY'` or `'PIVOT ('`. */
export class SqlParser extends EmbeddedActionsParser {
  // Chevrotain declares these as protected. The grammar's parts call them from outside the class.
  declare readonly RULE: EmbeddedActionsParser['RULE'];
  declare readonly ACTION: EmbeddedActionsParser['ACTION'];
  declare readonly LA: EmbeddedActionsParser['LA'];
  declare readonly CONSUME: EmbeddedActionsParser['CONSUME'];
  declare readonly CONSUME1: EmbeddedActionsParser['CONSUME1'];
  declare readonly SUBRULE: EmbeddedActionsParser['SUBRULE'];
  declare readonly SUBRULE1: EmbeddedActionsParser['SUBRULE1'];
  declare readonly SUBRULE2: EmbeddedActionsParser['SUBRULE2'];
  declare readonly SUBRULE3: EmbeddedActionsParser['SUBRULE3'];
  declare readonly SUBRULE4: EmbeddedActionsParser['SUBRULE4'];
  declare readonly SUBRULE5: EmbeddedActionsParser['SUBRULE5'];
  declare readonly OPTION: EmbeddedActionsParser['OPTION'];
  declare readonly OPTION1: EmbeddedActionsParser['OPTION1'];
  declare readonly OPTION2: EmbeddedActionsParser['OPTION2'];
  declare readonly OR: EmbeddedActionsParser['OR'];
  declare readonly OR1: EmbeddedActionsParser['OR1'];
  declare readonly MANY: EmbeddedActionsParser['MANY'];
  declare readonly MANY1: EmbeddedActionsParser['MANY1'];
  declare readonly AT_LEAST_ONE: EmbeddedActionsParser['AT_LEAST_ONE'];
  declare readonly AT_LEAST_ONE_SEP: EmbeddedActionsParser['AT_LEAST_ONE_SEP'];
  declare readonly performSelfAnalysis: EmbeddedActionsParser['performSelfAnalysis'];

  /** What the word TIMESTAMP means in the text being parsed. */
  timestampType = BARE_TIMESTAMP;
  /** The labels of the script blocks and loops that enclose the current token. */
  labels: Readonly<{ name: string; isLoop: boolean }>[] = [];
  private source: Source = { text: '' };
  /** The current nesting depth of each kind of recursive rule. */
  private readonly depths = new Map<string, number>();
  private readonly phrases = new Map<string, Phrase>();

  constructor(validate: boolean) {
    super(ALL_TOKENS, {
      maxLookahead: 1,
      lookaheadStrategy: new FirstTokenLookahead(),
      skipValidations: !validate,
    });
  }

  /** Parses all of `tokens`, which must not be empty, with `rule`. Throws on the first error. */
  parse<T>(rule: ParserMethod<[], T>, tokens: IToken[], source: Source, timestampType: DataType): T {
    this.source = source;
    this.timestampType = timestampType;
    this.labels = [];
    this.depths.clear();
    this.input = tokens;
    const result = rule.call(this);
    const [error] = this.errors;
    if (!error) return result;
    const expected =
      error instanceof MismatchedTokenException ? /type --> '?(\w+)/.exec(error.message)?.[1] : undefined;
    throw this.syntaxError(error.token, tokens[tokens.length - 1], expected && describeToken(expected));
  }

  /**
   * Enforces the nesting limit on a recursive rule, until `leave`. These are two calls because a wrapper would add a
   * stack frame to every level of nesting.
   */
  enter(rule: string): void {
    const depth = this.depths.get(rule) ?? 0;
    checkSyntaxDepth(depth);
    this.depths.set(rule, depth + 1);
  }

  leave<T>(rule: string, result: T): T {
    this.depths.set(rule, (this.depths.get(rule) as number) - 1);
    return result;
  }

  /** Whether the next tokens are of these types. */
  at(...types: TokenType[]): boolean {
    return types.every((type, index) => tokenMatcher(this.LA(index + 1), type));
  }

  /** The upper-cased text of the token that far ahead, or '' past the end of the input. */
  peekWord(ahead = 1): string {
    return wordOf(this.LA(ahead));
  }

  private phrase(text: string): Phrase {
    let phrase = this.phrases.get(text);
    if (!phrase) {
      const tokens = text.split(' ').map((word) => PUNCTUATION.get(word) ?? Keyword[word]);
      phrase = { number: FIRST_PHRASE_NUMBER + this.phrases.size, tokens };
      this.phrases.set(text, phrase);
    }
    return phrase;
  }

  atWords(text: string): boolean {
    return this.at(...this.phrase(text).tokens);
  }

  /** Consumes a phrase and returns its first token. A rule may name each phrase only once. */
  expect(text: string): IToken {
    const { number, tokens } = this.phrase(text);
    return tokens.map((token) => this.consume(number, token))[0];
  }

  /** An optional clause: if the phrase comes next and `applies` holds, consumes the phrase and then parses `rest`. */
  clause<T>(text: string, rest: () => T, applies: () => boolean = () => true): T | undefined {
    return this.option(this.phrase(text).number, {
      GATE: () => this.atWords(text) && applies(),
      DEF: () => {
        this.expect(text);
        return rest();
      },
    });
  }

  /** Consumes a phrase if it comes next and `applies` holds, and says whether it did. */
  accept(text: string, applies?: () => boolean): boolean {
    return this.clause(text, () => true, applies) ?? false;
  }

  /** Parses the first alternative whose opening phrase comes next. A key may list several phrases, separated by `|`. */
  choice<T>(alternatives: Readonly<Record<string, (first: IToken) => T>>): T {
    const DEF = Object.entries(alternatives).map(([key, rest]) => {
      const texts = key.split('|');
      const openings = texts.map((text) => ({ GATE: () => this.atWords(text), ALT: () => this.expect(text) }));
      return {
        GATE: () => texts.some((text) => this.atWords(text)),
        ALT: () =>
          rest(
            texts.length === 1
              ? this.expect(key)
              : this.or(this.phrase(texts[1]).number, { IGNORE_AMBIGUITIES: true, DEF: openings }),
          ),
      };
    });
    return this.or(this.phrase(Object.keys(alternatives)[0].split('|')[0]).number, { IGNORE_AMBIGUITIES: true, DEF });
  }

  /** One or more items, separated by commas. A rule may call this only once. */
  listOf<T>(item: () => T): T[] {
    const items: T[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => items.push(item()) });
    return items;
  }

  /** A rule may call this only once. */
  inParentheses<T>(contents: () => T): T {
    this.expect('(');
    const result = contents();
    this.expect(')');
    return result;
  }

  /** From the start of `first` to the end of the last token consumed. */
  spanFrom(first: IToken | Span | undefined): Span {
    return this.ACTION(() => {
      const start = first === undefined ? this.LA(0).startOffset : 'image' in first ? first.startOffset : first.start;
      return { source: this.source, start, end: endOf(this.LA(0)) };
    });
  }

  /** Marks the start of a node: returns the next token without consuming it, for `spanFrom`. */
  mark(): IToken {
    return this.ACTION(() => this.LA(1));
  }

  spanOf(token: IToken): Span {
    return { source: this.source, start: token.startOffset, end: endOf(token) };
  }

  /** Throws NOT_IMPLEMENTED if the next one or two words are a key of `features`. */
  refuse(features: ReadonlyMap<string, string>): void {
    this.ACTION(() => {
      const feature = features.get(`${this.peekWord()} ${this.peekWord(2)}`) ?? features.get(this.peekWord());
      if (feature) throw notImplemented(feature, this.spanOf(this.LA(1)));
    });
  }

  /** The error for an unexpected `token`. At the end of the input it points just past `lastToken`. */
  syntaxError(token: IToken, lastToken: IToken, expected?: string): Error {
    if (token.tokenType === Token.UnclosedComment) {
      return sqlError('UNCLOSED_BRACKETED_COMMENT', 'This comment has no closing */.', this.spanOf(token));
    }
    // Only a dot that came from expanding `IDENTIFIER('a.b')` has an end offset.
    if (token.tokenType === Token.Dot && token.endOffset !== undefined)
      return sqlError('IDENTIFIER_TOO_MANY_NAME_PARTS', 'The name must have one part here.', this.spanOf(token));
    const isEnd = token.tokenType === EOF;
    const span = isEnd ? { source: this.source, start: endOf(lastToken), end: endOf(lastToken) } : this.spanOf(token);
    const detail = isOpenQuote(token) ? ': this quote is never closed' : expected ? `: expected ${expected}` : '';
    const place = isEnd ? 'end of input' : `'${token.image.slice(0, 60)}'`;
    return sqlError('PARSE_SYNTAX_ERROR', `Syntax error at or near ${place}${detail}.`, span);
  }
}

/** Syntax that Spark has and tsql lacks, for `refuse`: from its first one or two words to its name in the error. */
export function features(entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries));
}
