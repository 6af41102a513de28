/** The operands of expressions: literals, names, calls, subqueries, lambdas and CASE. */

import type { IToken } from 'chevrotain';
import { BOOLEAN, VOID } from '../../core/types.js';
import { call, type Expression } from '../ast.js';
import { wordOf } from '../lexer.js';
import { literal, numberLiteral, stringLiteral, typedLiteral, unquoteString } from '../literals.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { atCall, atIntervalPart, opensQuery, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<
  Rules,
  | 'callExpression'
  | 'expression'
  | 'fieldExpression'
  | 'identifier'
  | 'identifierList'
  | 'interval'
  | 'parenthesizedQuery'
  | 'qualifiedName'
>;
type Defines = Pick<Rules, 'string' | 'primary' | 'star'>;

export function definePrimaryRules($: SqlParser, rules: Uses): Defines {
  const string = $.RULE('string', (): string => {
    const tokens: IToken[] = [];
    $.AT_LEAST_ONE(() => tokens.push($.CONSUME(Token.String)));
    return $.ACTION(() => tokens.map((token) => unquoteString(token.image)).join(''));
  });

  function atLambda(): boolean {
    if (!$.at(Token.Open)) return $.at(Identifier, Token.Arrow);
    let last = 2;
    while ($.peekWord(last + 1) === ',') last += 2;
    return $.peekWord(last + 1) === ')' && $.peekWord(last + 2) === '->';
  }

  const primary = $.RULE(
    'primary',
    (): Expression =>
      $.OR<Expression>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          { ALT: () => $.SUBRULE(constant) },
          { ALT: () => $.SUBRULE(parameter) },
          { GATE: () => atLambda(), ALT: () => $.SUBRULE(lambda) },
          { GATE: () => opensQuery($, $.at(Token.Open) ? 1 : 2), ALT: () => $.SUBRULE(subquery) },
          { ALT: () => $.SUBRULE(parenthesized) },
          { ALT: () => $.SUBRULE(star, { ARGS: [[]] }) },
          { GATE: () => startsOperand($, 2), ALT: () => $.SUBRULE(caseExpression) },
          { GATE: () => atIntervalPart($, 2), ALT: () => $.SUBRULE(rules.interval) },
          { GATE: () => atCall($), ALT: () => $.SUBRULE(rules.callExpression) },
          { ALT: () => $.SUBRULE(wordOperand) },
        ],
      }),
  );

  const constant = $.RULE('constant', (): Expression => {
    const first = $.mark();
    return $.OR<Expression>([
      {
        ALT: () => {
          const sign = $.OPTION(() => $.CONSUME(Token.Minus)) ? '-' : '';
          const digits = $.CONSUME(Token.Number).image;
          return $.ACTION(() => numberLiteral(sign + digits, $.spanFrom(first)));
        },
      },
      { ALT: () => stringLiteral($.SUBRULE(string), $.spanFrom(first)) },
    ]);
  });

  const parameter = $.RULE('parameter', (): Expression => {
    const first = $.mark();
    const key = $.OR<string | number>([
      { ALT: () => $.CONSUME(Token.Question).payload },
      { ALT: () => $.choice({ ':': () => $.SUBRULE(rules.identifier) }) },
    ]);
    return { kind: 'Parameter', key, span: $.spanFrom(first) };
  });

  const lambda = $.RULE('lambda', (): Expression => {
    const first = $.mark();
    const parameters = $.OR([
      { ALT: () => [$.SUBRULE(rules.identifier)] },
      { ALT: () => $.SUBRULE(rules.identifierList) },
    ]);
    $.CONSUME(Token.Arrow);
    return { kind: 'Lambda', parameters, body: $.SUBRULE(rules.expression), span: $.spanFrom(first) };
  });

  const subquery = $.RULE('subquery', (): Expression => {
    const first = $.mark();
    const test = $.accept('EXISTS') ? 'exists' : 'scalar';
    return {
      kind: 'Subquery',
      test,
      query: $.SUBRULE(rules.parenthesizedQuery),
      values: [],
      span: $.spanFrom(first),
    };
  });

  const star = $.RULE('star', (qualifier: readonly string[]): Expression => {
    const first = $.CONSUME(Token.Star);
    const except = $.clause(
      'EXCEPT',
      () => $.inParentheses(() => $.listOf(() => $.SUBRULE(rules.qualifiedName))),
      () => $.peekWord(2) === '(' && !opensQuery($, 2),
    );
    return { kind: 'Star', qualifier, except, span: $.spanFrom(first) };
  });

  /** A column, NULL, TRUE, FALSE, or a literal such as `DATE '2024-01-31'`. */
  const wordOperand = $.RULE('wordOperand', (): Expression => {
    const first = $.mark();
    const name = $.SUBRULE(rules.identifier);
    const word = $.ACTION(() => wordOf(first));
    const isConstant = word === 'NULL' || word === 'TRUE' || word === 'FALSE';
    const text = $.OPTION({ GATE: () => !isConstant, DEF: () => $.SUBRULE(string) });
    return $.ACTION((): Expression => {
      const span = $.spanFrom(first);
      if (isConstant) return word === 'NULL' ? literal(VOID, null, span) : literal(BOOLEAN, word === 'TRUE', span);
      return text === undefined ? { kind: 'Name', parts: [name], span } : typedLiteral(word, text, span);
    });
  });

  const parenthesized = $.RULE('parenthesized', (): Expression => {
    const first = $.mark();
    const list = $.inParentheses(() => $.listOf(() => $.SUBRULE(rules.fieldExpression)));
    return $.ACTION(() => {
      if (list.length > 1) return call('struct', list, $.spanFrom(first));
      if (list[0].kind === 'Aliased') throw $.syntaxError($.LA(0), $.LA(0), "','");
      return list[0];
    });
  });

  const caseExpression = $.RULE('caseExpression', (): Expression => {
    const first = $.expect('CASE');
    const subject = $.OPTION({ GATE: () => !$.at(Keyword.WHEN), DEF: () => $.SUBRULE(rules.expression) });
    const args: Expression[] = [];
    $.AT_LEAST_ONE(() => {
      $.expect('WHEN');
      const test = $.SUBRULE1(rules.expression);
      $.expect('THEN');
      args.push(subject ? call('=', [subject, test], test.span) : test, $.SUBRULE2(rules.expression));
    });
    $.clause('ELSE', () => args.push($.SUBRULE3(rules.expression)));
    $.expect('END');
    return call('when', args, $.spanFrom(first));
  });

  return { string, primary, star };
}
