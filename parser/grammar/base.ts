import { EmbeddedActionsParser, EOF, type IToken, type TokenType, tokenMatcher } from 'chevrotain';
import { notImplemented, type Source, type Span, sqlError } from '../../core/errors.js';
import { MAX_SYNTAX_DEPTH, tooComplex } from '../../core/limits.js';
import type { Options } from '../ast.js';
import { endOf, isOpenQuote, wordOf } from '../lexer.js';
import { unquoteName, unquoteString } from '../literals.js';
import { ALL_TOKENS, Identifier, Keyword, Token } from '../tokens.js';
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
/** Chevrotain tells the parts of a rule apart by number. Those below this one are for writing by hand. */
const FIRST_PHRASE_NUMBER = 10;

const QUERY_WORDS = ['SELECT', 'WITH', 'VALUES', 'TABLE', 'FROM'];
const QUERY_CONTINUATIONS = ') UNION INTERSECT EXCEPT MINUS ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET'.split(' ');
const OPERAND_ENDERS = [Token.Comma, Token.Close, Token.Dot, Token.Equals, Token.Semicolon, Keyword.FROM, Keyword.AS];

export function checkSyntaxDepth(depth: number): void {
  if (depth > MAX_SYNTAX_DEPTH) throw tooComplex('The statement is nested more than # deep.', MAX_SYNTAX_DEPTH);
}

type Phrase = Readonly<{ number: number; tokens: readonly TokenType[] }>;

/**
 * What every part of the grammar uses. The grammar looks one token ahead, which keeps its analysis at start-up short;
 * gates decide the rest. Chevrotain runs each rule once with dummy results in order to record it, so anything that
 * looks inside a result or throws belongs in `ACTION`.
 */
export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected source: Source = { text: '' };

  /** How many times each rule that can hold itself has been entered and not yet left. */
  protected readonly depths = new Map<string, number>();
  private readonly phrases = new Map<string, Phrase>();

  constructor(validate: boolean) {
    super(ALL_TOKENS, {
      maxLookahead: 1,
      lookaheadStrategy: new FirstTokenLookahead(),
      skipValidations: !validate,
    });
  }

  /** Counts a rule's depth between this and `leave`. A wrapper would itself use the stack that this is to spare. */
  protected enter(rule: string): void {
    const depth = this.depths.get(rule) ?? 0;
    checkSyntaxDepth(depth);
    this.depths.set(rule, depth + 1);
  }

  protected leave<T>(rule: string, result: T): T {
    this.depths.set(rule, (this.depths.get(rule) as number) - 1);
    return result;
  }

  /** Whether the next tokens are of these types. */
  protected at(...types: TokenType[]): boolean {
    return types.every((type, index) => tokenMatcher(this.LA(index + 1), type));
  }

  protected word(ahead = 1): string {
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

  protected atWords(text: string): boolean {
    return this.at(...this.phrase(text).tokens);
  }

  /** Keywords and punctuation with spaces between. A rule may name one phrase only once. Gives the first token. */
  protected words(text: string): IToken {
    const { number, tokens } = this.phrase(text);
    return tokens.map((token) => this.consume(number, token))[0];
  }

  /** An optional clause that opens with a phrase. */
  protected clause<T>(text: string, rest: () => T, applies: () => boolean = () => true): T | undefined {
    return this.option(this.phrase(text).number, {
      GATE: () => this.atWords(text) && applies(),
      DEF: () => {
        this.words(text);
        return rest();
      },
    });
  }

  protected accepts(text: string, applies?: () => boolean): boolean {
    return this.clause(text, () => true, applies) ?? false;
  }

  /** The first alternative whose opening phrase comes next. A key may list several, with `|` between. */
  protected choice<T>(alternatives: Readonly<Record<string, (first: IToken) => T>>): T {
    const DEF = Object.entries(alternatives).map(([key, rest]) => {
      const texts = key.split('|');
      const openings = texts.map((text) => ({ GATE: () => this.atWords(text), ALT: () => this.words(text) }));
      return {
        GATE: () => texts.some((text) => this.atWords(text)),
        ALT: () =>
          rest(
            texts.length === 1
              ? this.words(key)
              : this.or(this.phrase(texts[1]).number, { IGNORE_AMBIGUITIES: true, DEF: openings }),
          ),
      };
    });
    return this.or(this.phrase(Object.keys(alternatives)[0].split('|')[0]).number, { IGNORE_AMBIGUITIES: true, DEF });
  }

  /** One or more, with commas between. A rule may have only one such list. */
  protected listOf<T>(item: () => T): T[] {
    const items: T[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => items.push(item()) });
    return items;
  }

  /** A rule may have only one such pair. */
  protected inParentheses<T>(contents: () => T): T {
    this.words('(');
    const result = contents();
    this.words(')');
    return result;
  }

  /** Tells a keyword that begins an expression from a column of the same name. */
  protected startsOperand(ahead: number): boolean {
    return this.word(ahead) !== '' && !OPERAND_ENDERS.includes(this.LA(ahead).tokenType);
  }

  /** How far ahead the token is that follows the parenthesis at `ahead` and its contents. */
  protected afterParentheses(ahead: number): number {
    let after = ahead + 1;
    for (let depth = 1; depth > 0 && this.word(after) !== ''; after++)
      depth += Number(this.LA(after).tokenType === Token.Open) - Number(this.LA(after).tokenType === Token.Close);
    return after;
  }

  /** Whether the token that far ahead is a parenthesis that holds a query, rather than an expression, a join or names. */
  protected opensQuery(ahead: number): boolean {
    let inner = ahead;
    while (this.word(inner) === '(') inner++;
    if (inner === ahead || !QUERY_WORDS.includes(this.word(inner)) || !this.startsOperand(inner + 1)) return false;
    for (let open = inner - 1; open > ahead; open--)
      if (!QUERY_CONTINUATIONS.includes(this.word(this.afterParentheses(open)))) return false;
    return true;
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
    if (token.tokenType === Token.Dot && token.endOffset !== undefined)
      return sqlError('IDENTIFIER_TOO_MANY_NAME_PARTS', 'The name must have one part here.', this.spanOf(token));
    const isEnd = token.tokenType === EOF;
    const span = isEnd ? { source: this.source, start: endOf(lastToken), end: endOf(lastToken) } : this.spanOf(token);
    const detail = isOpenQuote(token) ? ': this quote is never closed' : expected ? `: expected ${expected}` : '';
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

  protected identifierList = this.RULE('identifierList', (): string[] =>
    this.inParentheses(() => this.listOf(() => this.SUBRULE(this.identifier))),
  );

  protected formatName = this.RULE('formatName', (): string => {
    const parts = this.SUBRULE(this.qualifiedName);
    return this.ACTION(() => parts.join('.'));
  });

  protected properties = this.RULE(
    'properties',
    (): Options =>
      this.inParentheses(() =>
        this.listOf(() => {
          const key = this.OR([
            { ALT: () => this.SUBRULE(this.formatName) },
            { ALT: () => unquoteString(this.CONSUME(Token.String).image) },
          ]);
          this.accepts('=');
          const value = this.OR1([
            { ALT: () => this.SUBRULE(this.string) },
            { ALT: () => this.CONSUME(Token.Number).image },
            {
              GATE: () => this.word() === 'TRUE' || this.word() === 'FALSE',
              ALT: () => this.CONSUME(Identifier).image.toLowerCase(),
            },
          ]);
          return [key, value] as const;
        }),
      ),
  );

  /** Strings that follow each other are one. */
  protected string = this.RULE('string', (): string => {
    const tokens: IToken[] = [];
    this.AT_LEAST_ONE(() => tokens.push(this.CONSUME(Token.String)));
    return this.ACTION(() => tokens.map((token) => unquoteString(token.image)).join(''));
  });
}

export function features(entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries));
}
