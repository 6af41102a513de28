import { notImplemented } from '../core/errors.js';
import { BOOLEAN } from '../core/types.js';
import type { Expression } from './ast.js';
import { features } from './base-grammar.js';
import { wordOf } from './lexer.js';
import { literal } from './literals.js';
import { call, PrimaryGrammar } from './primary-grammar.js';
import { AnyToken, Identifier, Keyword, Token } from './tokens.js';

/** How tightly each binary operator binds. */
const PRECEDENCE = new Map<string, number>([
  ...['=', '==', '<=>', '<>', '!=', '<', '<=', '>', '>=', '!<', '!>'].map((symbol) => [symbol, 1] as const),
  ...['+', '-', '||'].map((symbol) => [symbol, 2] as const),
  ...['*', '/', '%', 'DIV'].map((symbol) => [symbol, 3] as const),
]);
const FUNCTION_NAMES = new Map(Object.entries({ '==': '=', '!<': '>=', '!>': '<=', '||': 'concat', DIV: 'div' }));
const PATTERN_OPERATORS = ['LIKE', 'ILIKE', 'RLIKE', 'REGEXP'];
const UNIMPLEMENTED_OPERATORS = features({
  '< <': 'bitwise operators',
  '> >': 'bitwise operators',
  '->': 'lambda functions',
  '=>': 'named arguments',
  '|>': 'pipe syntax',
  COLLATE: 'collations',
});
const PATTERN_QUANTIFIERS = features({ 'ANY (': 'LIKE ANY', 'SOME (': 'LIKE SOME', 'ALL (': 'LIKE ALL' });

/** Operators, from the loosest to the tightest. */
export abstract class ExpressionGrammar extends PrimaryGrammar {
  protected expression = this.RULE('expression', (): Expression => {
    const first = this.mark();
    const terms: Expression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Keyword.OR, DEF: () => terms.push(this.SUBRULE(this.conjunction)) });
    return terms.length === 1 ? terms[0] : call('or', terms, this.spanFrom(first));
  });

  private conjunction = this.RULE('conjunction', (): Expression => {
    const first = this.mark();
    const terms: Expression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Keyword.AND, DEF: () => terms.push(this.SUBRULE(this.negation)) });
    return terms.length === 1 ? terms[0] : call('and', terms, this.spanFrom(first));
  });

  private negation = this.RULE(
    'negation',
    (): Expression =>
      this.OR<Expression>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => this.startsOperand(2),
            ALT: () => {
              const first = this.OR1([
                { ALT: () => this.CONSUME(Keyword.NOT) },
                { ALT: () => this.CONSUME(Token.Bang) },
              ]);
              return call('not', [this.SUBRULE(this.negation)], this.spanFrom(first));
            },
          },
          { ALT: () => this.SUBRULE(this.predicated) },
        ],
      }),
  );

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
        const test = this.SUBRULE(this.predicate, { ARGS: [result] });
        result = { ...test, span: this.spanFrom(first) };
        if (not) result = call('not', [result], result.span);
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
            ALT: () => {
              this.CONSUME(Keyword.IN);
              const list = this.SUBRULE(this.expressionList);
              return this.ACTION(() => call('in', [subject, ...list]));
            },
          },
          {
            ALT: () => {
              const operator = this.CONSUME(Identifier);
              this.refuse(PATTERN_QUANTIFIERS);
              const args = [subject, this.SUBRULE2(this.value, { ARGS: [1] })];
              this.OPTION({
                GATE: () => this.word() === 'ESCAPE' && this.at(Identifier, Token.String),
                DEF: () => {
                  this.CONSUME1(Identifier);
                  args.push(this.SUBRULE(this.primary));
                },
              });
              return call(operator.image.toLowerCase(), args);
            },
          },
        ],
      }),
  );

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
  private value = this.RULE('value', (minPrecedence: number): Expression => {
    const first = this.mark();
    let result = this.SUBRULE(this.signed);
    this.refuse(UNIMPLEMENTED_OPERATORS);
    this.MANY({
      // The slash of a hint's closing mark is not a division.
      GATE: () => (PRECEDENCE.get(this.word()) ?? 0) >= minPrecedence && !this.at(Token.Star, Token.Slash),
      DEF: () => {
        const symbol = wordOf(this.CONSUME(AnyToken));
        const right = this.SUBRULE(this.value, { ARGS: [(PRECEDENCE.get(symbol) ?? 0) + 1] });
        const span = this.spanFrom(first);
        if (symbol === '<>' || symbol === '!=') result = call('not', [call('=', [result, right], span)], span);
        else result = call(FUNCTION_NAMES.get(symbol) ?? symbol, [result, right], span);
      },
    });
    return result;
  });

  private signed = this.RULE('signed', (): Expression => {
    return this.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => !this.at(Token.Minus, Token.Number),
          ALT: () => {
            const sign = this.OR1([{ ALT: () => this.CONSUME(Token.Minus) }, { ALT: () => this.CONSUME(Token.Plus) }]);
            return call(
              sign.tokenType === Token.Minus ? 'unary -' : 'unary +',
              [this.SUBRULE(this.signed)],
              this.spanFrom(sign),
            );
          },
        },
        { ALT: () => this.SUBRULE(this.postfixed) },
      ],
    });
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
    const name = this.OR<string | undefined>([
      { ALT: () => this.SUBRULE(this.identifier) },
      { GATE: () => input.kind === 'Name', ALT: () => void this.CONSUME(Token.Star) },
    ]);
    return this.ACTION((): Expression => {
      if (this.at(Token.Open)) throw notImplemented('qualified function names', this.spanFrom(input.span));
      if (input.kind !== 'Name') return { kind: 'Field', input, name: name as string };
      return name === undefined
        ? { kind: 'Star', qualifier: input.parts }
        : { kind: 'Name', parts: [...input.parts, name] };
    });
  });
}
