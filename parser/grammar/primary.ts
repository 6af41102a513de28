import { BOOLEAN, VOID } from '../../core/types.js';
import type { Expression } from '../ast.js';
import { call } from '../ast.js';
import { wordOf } from '../lexer.js';
import { literal, numberLiteral, stringLiteral, typedLiteral } from '../literals.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { CallGrammar } from './call.js';

/** The operands of expressions: literals, names, calls, subqueries and the forms that begin with a keyword. */
export abstract class PrimaryGrammar extends CallGrammar {
  /** Whether a name, perhaps qualified, and a parenthesis come next. */
  protected atCall(): boolean {
    let last = 1;
    while (this.word(last + 1) === '.') last += 2;
    return this.at(Identifier) && this.word(last + 1) === '(';
  }

  private atLambda(): boolean {
    if (!this.at(Token.Open)) return this.at(Identifier, Token.Arrow);
    let last = 2;
    while (this.word(last + 1) === ',') last += 2;
    return this.word(last + 1) === ')' && this.word(last + 2) === '->';
  }

  protected primary = this.RULE(
    'primary',
    (): Expression =>
      this.OR<Expression>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          { ALT: () => this.SUBRULE(this.constant) },
          { ALT: () => this.SUBRULE(this.parameter) },
          { GATE: () => this.atLambda(), ALT: () => this.SUBRULE(this.lambda) },
          { GATE: () => this.opensQuery(this.at(Token.Open) ? 1 : 2), ALT: () => this.SUBRULE(this.subquery) },
          { ALT: () => this.SUBRULE(this.parenthesized) },
          { ALT: () => this.SUBRULE(this.star, { ARGS: [[]] }) },
          { GATE: () => this.startsOperand(2), ALT: () => this.SUBRULE(this.caseExpression) },
          { GATE: () => this.atIntervalPart(2), ALT: () => this.SUBRULE(this.interval) },
          { GATE: () => this.atCall(), ALT: () => this.SUBRULE(this.anyCall) },
          { ALT: () => this.SUBRULE(this.wordOperand) },
        ],
      }),
  );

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
      { ALT: () => stringLiteral(this.SUBRULE(this.string), this.spanFrom(first)) },
    ]);
  });

  private parameter = this.RULE('parameter', (): Expression => {
    const first = this.mark();
    const key = this.OR<string | number>([
      { ALT: () => this.CONSUME(Token.Question).payload },
      { ALT: () => this.choice({ ':': () => this.SUBRULE(this.identifier) }) },
    ]);
    return { kind: 'Parameter', key, span: this.spanFrom(first) };
  });

  private lambda = this.RULE('lambda', (): Expression => {
    const first = this.mark();
    const parameters = this.OR([
      { ALT: () => [this.SUBRULE(this.identifier)] },
      { ALT: () => this.SUBRULE(this.identifierList) },
    ]);
    this.CONSUME(Token.Arrow);
    return { kind: 'Lambda', parameters, body: this.SUBRULE(this.expression), span: this.spanFrom(first) };
  });

  private subquery = this.RULE('subquery', (): Expression => {
    const first = this.mark();
    const test = this.accepts('EXISTS') ? 'exists' : 'scalar';
    return {
      kind: 'Subquery',
      test,
      query: this.SUBRULE(this.parenthesizedQuery),
      values: [],
      span: this.spanFrom(first),
    };
  });

  protected star = this.RULE('star', (qualifier: readonly string[]): Expression => {
    const first = this.CONSUME(Token.Star);
    const except = this.clause(
      'EXCEPT',
      () => this.inParentheses(() => this.listOf(() => this.SUBRULE(this.qualifiedName))),
      () => this.word(2) === '(' && !this.opensQuery(2),
    );
    return { kind: 'Star', qualifier, except, span: this.spanFrom(first) };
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

  protected expressionList = this.RULE('expressionList', (): Expression[] =>
    this.inParentheses(() => this.SUBRULE(this.expressions)),
  );

  private parenthesized = this.RULE('parenthesized', (): Expression => {
    const first = this.mark();
    const list = this.inParentheses(() => this.listOf(() => this.SUBRULE(this.fieldExpression)));
    return this.ACTION(() => {
      if (list.length > 1) return call('struct', list, this.spanFrom(first));
      if (list[0].kind === 'Aliased') throw this.syntaxError(this.LA(0), this.LA(0), "','");
      return list[0];
    });
  });

  private caseExpression = this.RULE('caseExpression', (): Expression => {
    const first = this.words('CASE');
    const subject = this.OPTION({ GATE: () => !this.at(Keyword.WHEN), DEF: () => this.SUBRULE(this.expression) });
    const args: Expression[] = [];
    this.AT_LEAST_ONE(() => {
      this.words('WHEN');
      const test = this.SUBRULE1(this.expression);
      this.words('THEN');
      args.push(subject ? call('=', [subject, test], test.span) : test, this.SUBRULE2(this.expression));
    });
    this.clause('ELSE', () => args.push(this.SUBRULE3(this.expression)));
    this.words('END');
    return call('when', args, this.spanFrom(first));
  });
}
