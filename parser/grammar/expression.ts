import type { IToken } from 'chevrotain';
import { sqlError } from '../../core/errors.js';
import { BOOLEAN } from '../../core/types.js';
import type { Expression } from '../ast.js';
import { call, itemsOfRow } from '../ast.js';
import { wordOf } from '../lexer.js';
import { literal, stringLiteral } from '../literals.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { checkSyntaxDepth, features } from './base.js';
import { PrimaryGrammar } from './primary.js';

/** How tightly each binary operator binds. */
const PRECEDENCE = new Map(
  ['= == <=> <> != < <= > >= !< !>', '|', '^', '&', '<< >> >>>', '+ - ||', '* / % DIV'].flatMap((symbols, level) =>
    symbols.split(' ').map((symbol) => [symbol, level + 1] as const),
  ),
);
const FUNCTION_NAMES = new Map(Object.entries({ '==': '=', '!<': '>=', '!>': '<=', '||': 'concat', DIV: 'div' }));
const UNARY_FUNCTIONS = new Map(Object.entries({ '-': 'unary -', '+': 'unary +', '~': '~' }));
/** The catalog, the database and the table, before a column and its fields. */
const MAX_QUALIFIER_PARTS = 3;
const PATTERN_OPERATORS = ['LIKE', 'ILIKE', 'RLIKE', 'REGEXP'];
const UNIMPLEMENTED_OPERATORS = features({ '|>': 'pipe syntax', COLLATE: 'collations' });

/** Operators, from the loosest to the tightest. */
export abstract class ExpressionGrammar extends PrimaryGrammar {
  protected expression = this.RULE('expression', (): Expression => {
    const first = this.mark();
    this.enter('expression');
    // The first term stands outside the loop, which takes less of the stack for each level of nesting.
    const terms = [this.SUBRULE(this.conjunction)];
    this.MANY(() => {
      this.CONSUME(Keyword.OR);
      terms.push(this.SUBRULE1(this.conjunction));
    });
    return this.leave('expression', terms.length === 1 ? terms[0] : call('or', terms, this.spanFrom(first)));
  });

  private conjunction = this.RULE('conjunction', (): Expression => {
    const first = this.mark();
    const terms = [this.SUBRULE(this.negation)];
    this.MANY(() => {
      this.CONSUME(Keyword.AND);
      terms.push(this.SUBRULE1(this.negation));
    });
    return terms.length === 1 ? terms[0] : call('and', terms, this.spanFrom(first));
  });

  private negation = this.RULE('negation', (): Expression => {
    const nots: IToken[] = [];
    this.MANY({
      GATE: () => this.startsOperand(2),
      DEF: () => nots.push(this.OR([Keyword.NOT, Token.Bang].map((type) => ({ ALT: () => this.CONSUME(type) })))),
    });
    const operand = this.SUBRULE(this.predicated);
    return nots.reduceRight((inner, not) => call('not', [inner], this.spanFrom(not)), operand);
  });

  private atPredicate(): boolean {
    const word = this.word(this.at(Keyword.NOT) ? 2 : 1);
    return word === 'BETWEEN' || word === 'IN' || PATTERN_OPERATORS.includes(word);
  }

  private predicated = this.RULE('predicated', (): Expression => {
    const first = this.mark();
    let result = this.SUBRULE(this.value, { ARGS: [1] });
    this.OPTION({
      GATE: () => this.atPredicate(),
      DEF: () => {
        const not = this.OPTION1(() => this.CONSUME(Keyword.NOT));
        const test = { ...this.SUBRULE(this.predicate, { ARGS: [result] }), span: this.spanFrom(first) };
        if (test.kind === 'LikeList') result = { ...test, isNegated: not !== undefined };
        else result = not ? call('not', [test], test.span) : test;
      },
    });
    this.OPTION2({
      GATE: () => this.startsOperand(2),
      DEF: () => {
        result = { ...this.SUBRULE(this.isTest, { ARGS: [result] }), span: this.spanFrom(first) };
      },
    });
    return result;
  });

  private predicate = this.RULE(
    'predicate',
    (subject: Expression): Expression =>
      this.OR<Expression>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            ALT: () => {
              this.CONSUME(Keyword.BETWEEN);
              const low = this.SUBRULE(this.value, { ARGS: [1] });
              this.CONSUME(Keyword.AND);
              return call('between', [subject, low, this.SUBRULE1(this.value, { ARGS: [1] })]);
            },
          },
          {
            GATE: () => this.opensQuery(2),
            ALT: () => {
              this.CONSUME(Keyword.IN);
              const query = this.SUBRULE(this.parenthesizedQuery);
              return this.ACTION(() => ({ kind: 'Subquery', test: 'in', query, values: itemsOfRow(subject) }));
            },
          },
          {
            ALT: () => {
              this.CONSUME1(Keyword.IN);
              const list = this.SUBRULE(this.expressionList);
              return this.ACTION(() => call('in', [subject, ...list]));
            },
          },
          {
            GATE: () => /^I?LIKE (?:ANY|SOME|ALL) \($/.test(`${this.word()} ${this.word(2)} ${this.word(3)}`),
            ALT: () => {
              const ignoresCase = wordOf(this.CONSUME(Identifier)) === 'ILIKE';
              const needsAll = wordOf(this.CONSUME1(Identifier)) === 'ALL';
              return {
                kind: 'LikeList',
                subject,
                patterns: this.SUBRULE1(this.expressionList),
                needsAll,
                isNegated: false,
                ignoresCase,
              };
            },
          },
          { ALT: () => this.SUBRULE(this.patternMatch, { ARGS: [subject] }) },
        ],
      }),
  );

  private patternMatch = this.RULE('patternMatch', (subject: Expression): Expression => {
    const operator = wordOf(this.CONSUME(Identifier));
    const args = [subject, this.SUBRULE(this.value, { ARGS: [1] })];
    const escapeCharacter = this.clause(
      'ESCAPE',
      () => this.SUBRULE(this.string),
      () => this.at(Identifier, Token.String),
    );
    return this.ACTION(() => {
      if (operator === 'RLIKE' || operator === 'REGEXP') return call('rlike', args);
      if (escapeCharacter === undefined) return call(operator.toLowerCase(), args);
      if (escapeCharacter.length !== 1)
        throw sqlError('INVALID_ESC', 'ESCAPE takes exactly one character.', this.spanOf(this.LA(0)));
      return call(operator.toLowerCase(), [...args, stringLiteral(escapeCharacter)]);
    });
  });

  /** The lexer leaves a shift as single angle brackets, because `>>` also closes two types. */
  private nextOperator(): string {
    const symbol = this.word();
    if (symbol !== '<' && symbol !== '>') return symbol;
    let count = 1;
    while (this.word(count + 1) === symbol && this.LA(count + 1).startOffset === this.LA(1).startOffset + count)
      count++;
    return symbol.repeat(count);
  }

  private isTest = this.RULE('isTest', (subject: Expression): Expression => {
    this.CONSUME(Keyword.IS);
    const not = this.OPTION(() => this.CONSUME(Keyword.NOT));
    const what = this.CONSUME(Identifier);
    const other = this.OPTION1({
      GATE: () => what.tokenType === Keyword.DISTINCT,
      DEF: () => {
        this.CONSUME(Keyword.FROM);
        return this.SUBRULE(this.value, { ARGS: [1] });
      },
    });
    return this.ACTION(() => {
      const word = wordOf(what);
      if (word === 'NULL' || word === 'UNKNOWN') return call(not ? 'isnotnull' : 'isnull', [subject]);
      if (!other && word !== 'TRUE' && word !== 'FALSE')
        throw this.syntaxError(what, what, 'NULL, TRUE, FALSE or DISTINCT FROM');
      const same = call('<=>', [subject, other ?? literal(BOOLEAN, word === 'TRUE')]);
      return Boolean(not) === Boolean(other) ? same : call('not', [same]);
    });
  });

  /** Operators that bind at least as tightly as `minPrecedence`, by precedence climbing. */
  protected value = this.RULE('value', (minPrecedence: number): Expression => {
    const first = this.mark();
    let result = this.SUBRULE(this.signed);
    this.refuse(UNIMPLEMENTED_OPERATORS);
    this.MANY({
      // The slash of a hint's closing mark is not a division.
      GATE: () => (PRECEDENCE.get(this.nextOperator()) ?? 0) >= minPrecedence && !this.at(Token.Star, Token.Slash),
      DEF: () => {
        const symbol = this.ACTION(() => this.nextOperator());
        const { startOffset } = this.CONSUME(AnyToken);
        this.MANY1({
          GATE: () => this.LA(1).startOffset < startOffset + symbol.length,
          DEF: () => this.CONSUME1(AnyToken),
        });
        const right = this.SUBRULE(this.value, { ARGS: [(PRECEDENCE.get(symbol) ?? 0) + 1] });
        const span = this.spanFrom(first);
        if (symbol === '<>' || symbol === '!=') result = call('not', [call('=', [result, right], span)], span);
        else result = call(FUNCTION_NAMES.get(symbol) ?? symbol, [result, right], span);
      },
    });
    return result;
  });

  private signed = this.RULE('signed', (): Expression => {
    const signs: IToken[] = [];
    this.MANY({
      GATE: () => !this.at(Token.Minus, Token.Number),
      DEF: () =>
        signs.push(this.OR([Token.Minus, Token.Plus, Token.Tilde].map((type) => ({ ALT: () => this.CONSUME(type) })))),
    });
    return signs.reduceRight(
      (inner, sign) => call(UNARY_FUNCTIONS.get(sign.image) as string, [inner], this.spanFrom(sign)),
      this.SUBRULE(this.postfixed),
    );
  });

  private postfixed = this.RULE('postfixed', (): Expression => {
    const first = this.mark();
    let result = this.SUBRULE(this.primary);
    this.MANY(() => {
      const input = result;
      const next = this.OR<Expression>([
        { ALT: () => this.SUBRULE(this.member, { ARGS: [input] }) },
        {
          ALT: () => {
            this.CONSUME(Token.OpenBracket);
            const index = this.SUBRULE(this.expression);
            this.CONSUME(Token.CloseBracket);
            return { kind: 'Subscript', input, index };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Token.DoubleColon);
            return { kind: 'Cast', input, type: this.SUBRULE(this.dataType), isTry: false };
          },
        },
      ]);
      result = { ...next, span: this.spanFrom(first) };
    });
    return result;
  });

  private member = this.RULE('member', (input: Expression): Expression => {
    this.CONSUME(Token.Dot);
    return this.OR<Expression>([
      {
        ALT: () => {
          const name = this.SUBRULE(this.identifier);
          return this.ACTION(() => {
            if (input.kind !== 'Name') return { kind: 'Field', input, name };
            checkSyntaxDepth(input.parts.length - MAX_QUALIFIER_PARTS);
            return { kind: 'Name', parts: [...input.parts, name] };
          });
        },
      },
      {
        GATE: () => input.kind === 'Name',
        ALT: () => this.SUBRULE(this.star, { ARGS: [input?.kind === 'Name' ? input.parts : []] }),
      },
    ]);
  });
}
