import type { IToken } from 'chevrotain';
import { notImplemented, type Span } from '../core/errors.js';
import { BOOLEAN, VOID } from '../core/types.js';
import type { Call, ComputedName, Expression } from './ast.js';
import { features } from './base-grammar.js';
import { wordOf } from './lexer.js';
import { literal, numberLiteral, stringLiteral, typedLiteral } from './literals.js';
import { AnyToken, Identifier, Keyword, Token } from './tokens.js';
import { WindowGrammar } from './window-grammar.js';

const SUBQUERIES = features({ SELECT: 'subqueries in expressions', WITH: 'subqueries in expressions' });
const ALIASED_FIELDS = { AS: 'AS inside a struct: use named_struct', 'EXCEPT (': '* EXCEPT' };
const AFTER_LIST = features(ALIASED_FIELDS);
const AFTER_ARGUMENTS = features({
  FROM: 'FROM inside a function call',

  PLACING: 'overlay',
  ...ALIASED_FIELDS,
});
const AFTER_CALL = features({ 'WITHIN GROUP': 'WITHIN GROUP' });
const TRIM_SIDES = ['BOTH', 'LEADING', 'TRAILING'];

export function call(name: string, args: readonly Expression[], span?: Span): Call {
  return { kind: 'Call', name, args, span };
}

/** The operands of expressions: literals, names, calls and the forms that begin with a keyword. */
export abstract class PrimaryGrammar extends WindowGrammar {
  protected positionalParameters = 0;

  private atCall(): boolean {
    return this.at(Identifier, Token.Open);
  }

  private refuseUnimplementedOperand(): void {
    this.ACTION(() => {
      const startsInterval = [Token.String, Token.Number, Token.Minus, Token.Plus].includes(this.LA(2).tokenType);
      if (this.word() === 'INTERVAL' && startsInterval) throw notImplemented('intervals', this.spanOf(this.LA(1)));
      if (this.word() === 'POSITION' && this.atCall())
        throw notImplemented('the function position', this.spanOf(this.LA(1)));
      if (this.word() === 'TRIM' && TRIM_SIDES.includes(this.word(3)))
        throw notImplemented(`TRIM(${this.word(3)} …)`, this.spanOf(this.LA(1)));
    });
  }

  protected primary = this.RULE('primary', (): Expression => {
    this.refuseUnimplementedOperand();
    return this.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.parameter) },
        { ALT: () => this.SUBRULE(this.parenthesized) },
        { ALT: () => ({ kind: 'Star', qualifier: [], span: this.spanFrom(this.CONSUME(Token.Star)) }) },
        { GATE: () => this.startsOperand(2), ALT: () => this.SUBRULE(this.caseExpression) },
        { GATE: () => this.atCall(), ALT: () => this.SUBRULE(this.cast) },
        { GATE: () => this.atCall() && this.word(4) === 'FROM', ALT: () => this.SUBRULE(this.extract) },
        { GATE: () => this.atCall(), ALT: () => this.SUBRULE(this.computedName) },
        { GATE: () => this.atCall(), ALT: () => this.SUBRULE(this.functionCall) },
        { ALT: () => this.SUBRULE(this.wordOperand) },
      ],
    });
  });

  /** Tells a keyword that begins an expression from a column of the same name. */
  protected startsOperand(ahead: number): boolean {
    const { tokenType } = this.LA(ahead);
    const enders = [Token.Comma, Token.Close, Token.Dot, Token.Equals, Token.Semicolon, Keyword.FROM, Keyword.AS];
    return this.word(ahead) !== '' && !enders.includes(tokenType);
  }

  private constant = this.RULE('constant', (): Expression => {
    const first = this.mark();
    return this.OR<Expression>([
      {
        ALT: () => {
          const sign = this.OPTION(() => this.CONSUME(Token.Minus)) ? '-' : '';
          const digits = this.CONSUME(Token.Number).image;
          return this.ACTION(() => numberLiteral(sign + digits, this.spanFrom(first)));
        },
      },
      {
        ALT: () => {
          const pieces: string[] = [];
          this.AT_LEAST_ONE(() => pieces.push(this.SUBRULE(this.string)));
          return stringLiteral(pieces.join(''), this.spanFrom(first));
        },
      },
    ]);
  });

  private parameter = this.RULE('parameter', (): Expression => {
    const first = this.mark();
    const key = this.OR<string | number>([
      {
        ALT: () => {
          this.CONSUME(Token.Question);
          return this.positionalParameters++;
        },
      },
      {
        ALT: () => {
          this.CONSUME(Token.Colon);
          return this.SUBRULE(this.identifier);
        },
      },
    ]);
    return { kind: 'Parameter', key, span: this.spanFrom(first) };
  });

  /** A column, NULL, TRUE, FALSE, or a literal such as `DATE '2024-01-31'`. */
  private wordOperand = this.RULE('wordOperand', (): Expression => {
    const first = this.mark();
    const name = this.SUBRULE(this.identifier);
    const word = this.ACTION(() => wordOf(first));
    const isConstant = word === 'NULL' || word === 'TRUE' || word === 'FALSE';
    const text = this.OPTION({ GATE: () => !isConstant, DEF: () => this.SUBRULE(this.string) });
    return this.ACTION((): Expression => {
      const span = this.spanFrom(first);
      if (isConstant) return word === 'NULL' ? literal(VOID, null, span) : literal(BOOLEAN, word === 'TRUE', span);
      return text === undefined ? { kind: 'Name', parts: [name], span } : typedLiteral(word, text, span);
    });
  });

  protected expressionList = this.RULE('expressionList', (): Expression[] => {
    this.CONSUME(Token.Open);
    this.refuse(SUBQUERIES);
    const list = this.SUBRULE(this.expressions);
    this.refuse(AFTER_LIST);
    this.CONSUME(Token.Close);
    return list;
  });

  private parenthesized = this.RULE('parenthesized', (): Expression => {
    const first = this.mark();
    const list = this.SUBRULE(this.expressionList);
    return list.length === 1 ? list[0] : call('struct', list, this.spanFrom(first));
  });

  private caseExpression = this.RULE('caseExpression', (): Expression => {
    const first = this.CONSUME(Keyword.CASE);
    const subject = this.OPTION({ GATE: () => !this.at(Keyword.WHEN), DEF: () => this.SUBRULE(this.expression) });
    const args: Expression[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(Keyword.WHEN);
      const test = this.SUBRULE1(this.expression);
      this.CONSUME(Keyword.THEN);
      args.push(subject ? call('=', [subject, test], test.span) : test, this.SUBRULE2(this.expression));
    });
    this.OPTION1(() => {
      this.CONSUME(Keyword.ELSE);
      args.push(this.SUBRULE3(this.expression));
    });
    this.CONSUME(Keyword.END);
    return call('when', args, this.spanFrom(first));
  });

  private cast = this.RULE('cast', (): Expression => {
    const first = this.OR([{ ALT: () => this.CONSUME(Keyword.CAST) }, { ALT: () => this.CONSUME(Keyword.TRY_CAST) }]);
    this.CONSUME(Token.Open);
    const input = this.SUBRULE(this.expression);
    this.CONSUME(Keyword.AS);
    const type = this.SUBRULE(this.dataType);
    this.CONSUME(Token.Close);
    return { kind: 'Cast', input, type, isTry: first.tokenType === Keyword.TRY_CAST, span: this.spanFrom(first) };
  });

  private extract = this.RULE('extract', (): Expression => {
    const first = this.CONSUME(Keyword.EXTRACT);
    this.CONSUME(Token.Open);
    const field = this.OR([{ ALT: () => this.SUBRULE(this.identifier) }, { ALT: () => this.SUBRULE(this.string) }]);
    this.CONSUME(Keyword.FROM);
    const input = this.SUBRULE(this.expression);
    this.CONSUME(Token.Close);
    return call('extract', [stringLiteral(field), input], this.spanFrom(first));
  });

  protected computedName = this.RULE('computedName', (): ComputedName => {
    const first = this.CONSUME(Keyword.IDENTIFIER);
    this.CONSUME(Token.Open);
    const text = this.SUBRULE(this.expression);
    this.CONSUME(Token.Close);
    return { kind: 'ComputedName', text, span: this.spanFrom(first) };
  });

  protected setQuantifier = this.RULE(
    'setQuantifier',
    (): IToken => this.OR([{ ALT: () => this.CONSUME(Keyword.DISTINCT) }, { ALT: () => this.CONSUME(Keyword.ALL) }]),
  );

  private functionCall = this.RULE('functionCall', (): Expression => {
    const first = this.mark();
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(Token.Open);
    this.refuse(SUBQUERIES);
    const quantifier = this.OPTION({ GATE: () => this.startsOperand(2), DEF: () => this.SUBRULE(this.setQuantifier) });
    const args = this.OPTION1(() => this.SUBRULE(this.expressions)) ?? [];
    this.refuse(AFTER_ARGUMENTS);
    const innerNulls = this.OPTION2(() => this.SUBRULE(this.nullTreatment));
    this.CONSUME(Token.Close);
    this.refuse(AFTER_CALL);
    const filter = this.OPTION3({
      GATE: () => this.at(Keyword.FILTER, Token.Open),
      DEF: () => {
        this.CONSUME(Keyword.FILTER);
        this.CONSUME1(Token.Open);
        this.CONSUME(Keyword.WHERE);
        const condition = this.SUBRULE(this.expression);
        this.CONSUME1(Token.Close);
        return condition;
      },
    });
    const outerNulls = this.OPTION4({
      GATE: () => this.at(AnyToken, Keyword.NULLS),
      DEF: () => this.SUBRULE1(this.nullTreatment),
    });
    const over = this.OPTION5({
      GATE: () => this.startsOperand(2),
      DEF: () => {
        this.CONSUME(Keyword.OVER);
        return this.SUBRULE(this.window);
      },
    });
    const distinct = quantifier?.tokenType === Keyword.DISTINCT;
    return { ...call(name, args, this.spanFrom(first)), distinct, filter, ignoreNulls: innerNulls ?? outerNulls, over };
  });

  /** Whether NULLs are ignored. */
  private nullTreatment = this.RULE('nullTreatment', (): boolean => {
    const treatment = this.OR([
      { ALT: () => this.CONSUME(Keyword.IGNORE) },
      { ALT: () => this.CONSUME(Keyword.RESPECT) },
    ]);
    this.CONSUME(Keyword.NULLS);
    return treatment.tokenType === Keyword.IGNORE;
  });
}
