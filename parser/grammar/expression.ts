/**
 * Operators, with a rule for each level from the loosest (OR) to the tightest (field access and `::`). The binary
 * arithmetic and comparison operators share one rule, which uses precedence climbing. All become function calls.
 */

import type { IToken } from 'chevrotain';
import { sqlError } from '../../core/errors.js';
import { BOOLEAN } from '../../core/types.js';
import { call, type Expression, itemsOfRow } from '../ast.js';
import { wordOf } from '../lexer.js';
import { literal, stringLiteral } from '../literals.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { opensQuery, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import { checkSyntaxDepth, features, type SqlParser } from './sql-parser.js';

/** How tightly each binary operator binds. */
const PRECEDENCE = new Map(
  ['= == <=> <> != < <= > >= !< !>', '|', '^', '&', '<< >> >>>', '+ - ||', '* / % DIV'].flatMap((symbols, level) =>
    symbols.split(' ').map((symbol) => [symbol, level + 1] as const),
  ),
);
const FUNCTION_NAMES = new Map(Object.entries({ '==': '=', '!<': '>=', '!>': '<=', '||': 'concat', DIV: 'div' }));
const UNARY_FUNCTIONS = new Map(Object.entries({ '-': 'unary -', '+': 'unary +', '~': '~' }));
/** A name may start with a catalog, a database and a table. Only the parts after those count as nesting. */
const MAX_QUALIFIER_PARTS = 3;
const PATTERN_OPERATORS = ['LIKE', 'ILIKE', 'RLIKE', 'REGEXP'];
const UNIMPLEMENTED_OPERATORS = features({ '|>': 'pipe syntax', COLLATE: 'collations' });

type Uses = Pick<Rules, 'dataType' | 'identifier' | 'parenthesizedQuery' | 'primary' | 'star' | 'string'>;
type Defines = Pick<Rules, 'expressions' | 'expressionList' | 'expression' | 'valueExpression'>;

export function defineExpressionRules($: SqlParser, rules: Uses): Defines {
  const expressions = $.RULE('expressions', (): Expression[] => $.listOf(() => $.SUBRULE(expression)));

  const expressionList = $.RULE('expressionList', (): Expression[] => $.inParentheses(() => $.SUBRULE(expressions)));

  const expression = $.RULE('expression', (): Expression => {
    const first = $.mark();
    $.enter('expression');
    // The first term stands outside the loop, which takes less of the stack for each level of nesting.
    const terms = [$.SUBRULE(conjunction)];
    $.MANY(() => {
      $.CONSUME(Keyword.OR);
      terms.push($.SUBRULE1(conjunction));
    });
    return $.leave('expression', terms.length === 1 ? terms[0] : call('or', terms, $.spanFrom(first)));
  });

  const conjunction = $.RULE('conjunction', (): Expression => {
    const first = $.mark();
    const terms = [$.SUBRULE(negation)];
    $.MANY(() => {
      $.CONSUME(Keyword.AND);
      terms.push($.SUBRULE1(negation));
    });
    return terms.length === 1 ? terms[0] : call('and', terms, $.spanFrom(first));
  });

  const negation = $.RULE('negation', (): Expression => {
    const nots: IToken[] = [];
    $.MANY({
      GATE: () => startsOperand($, 2),
      DEF: () => nots.push($.OR([Keyword.NOT, Token.Bang].map((type) => ({ ALT: () => $.CONSUME(type) })))),
    });
    const operand = $.SUBRULE(predicated);
    return nots.reduceRight((inner, not) => call('not', [inner], $.spanFrom(not)), operand);
  });

  function atPredicate(): boolean {
    const word = $.peekWord($.at(Keyword.NOT) ? 2 : 1);
    return word === 'BETWEEN' || word === 'IN' || PATTERN_OPERATORS.includes(word);
  }

  const predicated = $.RULE('predicated', (): Expression => {
    const first = $.mark();
    let result = $.SUBRULE(valueExpression, { ARGS: [1] });
    $.OPTION({
      GATE: () => atPredicate(),
      DEF: () => {
        const not = $.OPTION1(() => $.CONSUME(Keyword.NOT));
        const test = { ...$.SUBRULE(predicate, { ARGS: [result] }), span: $.spanFrom(first) };
        if (test.kind === 'LikeList') result = { ...test, isNegated: not !== undefined };
        else result = not ? call('not', [test], test.span) : test;
      },
    });
    $.OPTION2({
      GATE: () => startsOperand($, 2),
      DEF: () => {
        result = { ...$.SUBRULE(isTest, { ARGS: [result] }), span: $.spanFrom(first) };
      },
    });
    return result;
  });

  const predicate = $.RULE(
    'predicate',
    (subject: Expression): Expression =>
      $.OR<Expression>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            ALT: () => {
              $.CONSUME(Keyword.BETWEEN);
              const low = $.SUBRULE(valueExpression, { ARGS: [1] });
              $.CONSUME(Keyword.AND);
              return call('between', [subject, low, $.SUBRULE1(valueExpression, { ARGS: [1] })]);
            },
          },
          {
            GATE: () => opensQuery($, 2),
            ALT: () => {
              $.CONSUME(Keyword.IN);
              const query = $.SUBRULE(rules.parenthesizedQuery);
              return $.ACTION(() => ({ kind: 'Subquery', test: 'in', query, values: itemsOfRow(subject) }));
            },
          },
          {
            ALT: () => {
              $.CONSUME1(Keyword.IN);
              const list = $.SUBRULE(expressionList);
              return $.ACTION(() => call('in', [subject, ...list]));
            },
          },
          {
            GATE: () => /^I?LIKE (?:ANY|SOME|ALL) \($/.test(`${$.peekWord()} ${$.peekWord(2)} ${$.peekWord(3)}`),
            ALT: () => {
              const ignoresCase = wordOf($.CONSUME(Identifier)) === 'ILIKE';
              const needsAll = wordOf($.CONSUME1(Identifier)) === 'ALL';
              return {
                kind: 'LikeList',
                subject,
                patterns: $.SUBRULE1(expressionList),
                needsAll,
                isNegated: false,
                ignoresCase,
              };
            },
          },
          { ALT: () => $.SUBRULE(patternMatch, { ARGS: [subject] }) },
        ],
      }),
  );

  const patternMatch = $.RULE('patternMatch', (subject: Expression): Expression => {
    const operator = wordOf($.CONSUME(Identifier));
    const args = [subject, $.SUBRULE(valueExpression, { ARGS: [1] })];
    const escapeCharacter = $.clause(
      'ESCAPE',
      () => $.SUBRULE(rules.string),
      () => $.at(Identifier, Token.String),
    );
    return $.ACTION(() => {
      if (operator === 'RLIKE' || operator === 'REGEXP') return call('rlike', args);
      if (escapeCharacter === undefined) return call(operator.toLowerCase(), args);
      if (escapeCharacter.length !== 1)
        throw sqlError('INVALID_ESC', 'ESCAPE takes exactly one character.', $.spanOf($.LA(0)));
      return call(operator.toLowerCase(), [...args, stringLiteral(escapeCharacter)]);
    });
  });

  /** The text of the next operator. `<<` and `>>` are lexed as single brackets, because `>>` also closes two types. */
  function nextOperator(): string {
    const symbol = $.peekWord();
    if (symbol !== '<' && symbol !== '>') return symbol;
    let count = 1;
    while ($.peekWord(count + 1) === symbol && $.LA(count + 1).startOffset === $.LA(1).startOffset + count) count++;
    return symbol.repeat(count);
  }

  const isTest = $.RULE('isTest', (subject: Expression): Expression => {
    $.CONSUME(Keyword.IS);
    const not = $.OPTION(() => $.CONSUME(Keyword.NOT));
    const what = $.CONSUME(Identifier);
    const other = $.OPTION1({
      GATE: () => what.tokenType === Keyword.DISTINCT,
      DEF: () => {
        $.CONSUME(Keyword.FROM);
        return $.SUBRULE(valueExpression, { ARGS: [1] });
      },
    });
    return $.ACTION(() => {
      const word = wordOf(what);
      if (word === 'NULL' || word === 'UNKNOWN') return call(not ? 'isnotnull' : 'isnull', [subject]);
      if (!other && word !== 'TRUE' && word !== 'FALSE')
        throw $.syntaxError(what, what, 'NULL, TRUE, FALSE or DISTINCT FROM');
      const same = call('<=>', [subject, other ?? literal(BOOLEAN, word === 'TRUE')]);
      return Boolean(not) === Boolean(other) ? same : call('not', [same]);
    });
  });

  const valueExpression = $.RULE('valueExpression', (minPrecedence: number): Expression => {
    const first = $.mark();
    let result = $.SUBRULE(unaryExpression);
    $.refuse(UNIMPLEMENTED_OPERATORS);
    $.MANY({
      // The slash of a hint's closing mark is not a division.
      GATE: () => (PRECEDENCE.get(nextOperator()) ?? 0) >= minPrecedence && !$.at(Token.Star, Token.Slash),
      DEF: () => {
        const symbol = $.ACTION(() => nextOperator());
        const { startOffset } = $.CONSUME(AnyToken);
        $.MANY1({
          GATE: () => $.LA(1).startOffset < startOffset + symbol.length,
          DEF: () => $.CONSUME1(AnyToken),
        });
        const right = $.SUBRULE(valueExpression, { ARGS: [(PRECEDENCE.get(symbol) ?? 0) + 1] });
        const span = $.spanFrom(first);
        if (symbol === '<>' || symbol === '!=') result = call('not', [call('=', [result, right], span)], span);
        else result = call(FUNCTION_NAMES.get(symbol) ?? symbol, [result, right], span);
      },
    });
    return result;
  });

  const unaryExpression = $.RULE('unaryExpression', (): Expression => {
    const signs: IToken[] = [];
    $.MANY({
      GATE: () => !$.at(Token.Minus, Token.Number),
      DEF: () =>
        signs.push($.OR([Token.Minus, Token.Plus, Token.Tilde].map((type) => ({ ALT: () => $.CONSUME(type) })))),
    });
    return signs.reduceRight(
      (inner, sign) => call(UNARY_FUNCTIONS.get(sign.image) as string, [inner], $.spanFrom(sign)),
      $.SUBRULE(postfixExpression),
    );
  });

  const postfixExpression = $.RULE('postfixExpression', (): Expression => {
    const first = $.mark();
    let result = $.SUBRULE(rules.primary);
    $.MANY(() => {
      const input = result;
      const next = $.OR<Expression>([
        { ALT: () => $.SUBRULE(member, { ARGS: [input] }) },
        {
          ALT: () => {
            $.CONSUME(Token.OpenBracket);
            const index = $.SUBRULE(expression);
            $.CONSUME(Token.CloseBracket);
            return { kind: 'Subscript', input, index };
          },
        },
        {
          ALT: () => {
            $.CONSUME(Token.DoubleColon);
            return { kind: 'Cast', input, type: $.SUBRULE(rules.dataType), isTry: false };
          },
        },
      ]);
      result = { ...next, span: $.spanFrom(first) };
    });
    return result;
  });

  const member = $.RULE('member', (input: Expression): Expression => {
    $.CONSUME(Token.Dot);
    return $.OR<Expression>([
      {
        ALT: () => {
          const name = $.SUBRULE(rules.identifier);
          return $.ACTION(() => {
            if (input.kind !== 'Name') return { kind: 'Field', input, name };
            checkSyntaxDepth(input.parts.length - MAX_QUALIFIER_PARTS);
            return { kind: 'Name', parts: [...input.parts, name] };
          });
        },
      },
      {
        GATE: () => input.kind === 'Name',
        ALT: () => $.SUBRULE(rules.star, { ARGS: [input?.kind === 'Name' ? input.parts : []] }),
      },
    ]);
  });

  return { expressions, expressionList, expression, valueExpression };
}
