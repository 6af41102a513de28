/** Function calls with their clauses, and the functions that have a syntax of their own, such as CAST and TRIM. */

import { sqlError, textOf } from '../../core/errors.js';
import { type Call, call, type Expression } from '../ast.js';
import { wordOf } from '../lexer.js';
import { stringLiteral } from '../literals.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { afterParentheses, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const TRIM_FUNCTIONS = new Map(Object.entries({ BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }));
const UNIT_FUNCTIONS = new Map([
  ...['TIMESTAMPADD', 'DATEADD', 'DATE_ADD'].map((name) => [name, 'timestampadd'] as const),
  ...['TIMESTAMPDIFF', 'DATEDIFF', 'DATE_DIFF', 'TIMEDIFF'].map((name) => [name, 'timestampdiff'] as const),
]);
const DATETIME_UNITS = 'YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND'.split(' ');
const TABLE_ARGUMENTS = features({ 'TABLE (': 'tables as arguments' });

/** Turns the bare unit in `timestampadd(DAY, 1, t)` and similar calls, which parses as a column, into a string. */
function withUnitArgument(node: Call): Call {
  const name = UNIT_FUNCTIONS.get(node.name.toUpperCase());
  const [unit, ...rest] = node.args;
  if (!name || node.args.length !== 3) return node;
  if (unit.kind === 'Literal' && unit.type.kind === 'string')
    throw sqlError(
      'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
      `The unit of ${node.name} must be a bare word: ${DATETIME_UNITS.join(', ')}.`,
      unit.span,
    );
  const isUnit = unit.kind === 'Name' && DATETIME_UNITS.includes(textOf(unit.span).toUpperCase());
  return isUnit ? { ...node, name: `unit ${name}`, args: [stringLiteral(textOf(unit.span)), ...rest] } : node;
}

type Uses = Pick<
  Rules,
  | 'computedName'
  | 'dataType'
  | 'expression'
  | 'identifier'
  | 'objectName'
  | 'sortItems'
  | 'string'
  | 'valueExpression'
  | 'windowReference'
>;
type Defines = Pick<Rules, 'callExpression' | 'setQuantifier' | 'fieldExpression' | 'bareCall'>;

export function defineCallRules($: SqlParser, rules: Uses): Defines {
  /** Whether `word` occurs among the next call's arguments, outside nested parentheses. */
  function callHas(word: string): boolean {
    for (let ahead = 3; $.peekWord(ahead) !== ')' && $.peekWord(ahead) !== ''; ) {
      if ($.peekWord(ahead) === word && !(word === 'FROM' && $.peekWord(ahead - 1) === 'DISTINCT')) return true;
      ahead = $.peekWord(ahead) === '(' ? afterParentheses($, ahead) : ahead + 1;
    }
    return false;
  }

  const callExpression = $.RULE('callExpression', (): Expression => {
    const first = $.mark();
    const result = $.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => $.SUBRULE(cast) },
        { GATE: () => $.peekWord(4) === 'FROM', ALT: () => $.SUBRULE(extract) },
        { GATE: () => callHas('FROM'), ALT: () => $.SUBRULE(trim) },
        { GATE: () => callHas('IN') && !callHas(','), ALT: () => $.SUBRULE(position) },
        { GATE: () => callHas('PLACING'), ALT: () => $.SUBRULE(overlay) },
        { GATE: () => $.peekWord(afterParentheses($, 2)) !== '(', ALT: () => $.SUBRULE(rules.computedName) },
        {
          GATE: () => /^SUBSTR(?:ING)?$/.test($.peekWord()) && (callHas('FROM') || callHas('FOR')),
          ALT: () => $.SUBRULE(substring),
        },
        { ALT: () => $.SUBRULE(functionCall) },
      ],
    });
    return { ...result, span: $.spanFrom(first) };
  });

  const cast = $.RULE(
    'cast',
    (): Expression =>
      $.choice({
        'CAST|TRY_CAST': ({ tokenType }) =>
          $.inParentheses(() => {
            const input = $.SUBRULE(rules.expression);
            $.expect('AS');
            return { kind: 'Cast', input, type: $.SUBRULE(rules.dataType), isTry: tokenType === Keyword.TRY_CAST };
          }),
      }),
  );

  const extract = $.RULE('extract', (): Expression => {
    $.expect('EXTRACT (');
    const field = $.OR([{ ALT: () => $.SUBRULE(rules.identifier) }, { ALT: () => $.SUBRULE(rules.string) }]);
    $.expect('FROM');
    const input = $.SUBRULE(rules.expression);
    $.expect(')');
    return call('extract', [stringLiteral(field), input]);
  });

  const trim = $.RULE('trim', (): Expression => {
    $.expect('TRIM (');
    const side = $.OPTION({ GATE: () => TRIM_FUNCTIONS.has($.peekWord()), DEF: () => $.CONSUME(Identifier) });
    const characters = $.OPTION1({ GATE: () => !$.atWords('FROM'), DEF: () => $.SUBRULE(rules.expression) });
    $.expect('FROM');
    const text = $.SUBRULE1(rules.expression);
    $.expect(')');
    return $.ACTION(() => call(TRIM_FUNCTIONS.get(wordOf(side)) ?? 'trim', characters ? [characters, text] : [text]));
  });

  const position = $.RULE('position', (): Expression => {
    $.expect('POSITION (');
    const part = $.SUBRULE(rules.valueExpression, { ARGS: [1] });
    $.expect('IN');
    const text = $.SUBRULE1(rules.valueExpression, { ARGS: [1] });
    $.expect(')');
    return call('locate', [part, text]);
  });

  const overlay = $.RULE('overlay', (): Expression => {
    $.expect('OVERLAY (');
    const args = [$.SUBRULE(rules.expression)];
    $.expect('PLACING');
    args.push($.SUBRULE1(rules.expression));
    $.expect('FROM');
    args.push($.SUBRULE2(rules.expression));
    $.clause('FOR', () => args.push($.SUBRULE3(rules.expression)));
    $.expect(')');
    return call('overlay', args);
  });

  const substring = $.RULE('substring', (): Expression => {
    $.CONSUME(Identifier);
    return $.inParentheses(() => {
      const args = [$.SUBRULE(rules.expression)];
      $.choice({ ',|FROM': () => args.push($.SUBRULE1(rules.expression)) });
      $.clause('FOR', () => args.push($.SUBRULE2(rules.expression)));
      return call('substring', args);
    });
  });

  const setQuantifier = $.RULE('setQuantifier', (): boolean => $.choice({ DISTINCT: () => true, ALL: () => false }));

  const fieldExpression = $.RULE('fieldExpression', (): Expression => {
    const first = $.mark();
    const input = $.SUBRULE(rules.expression);
    const name = $.OPTION({
      GATE: () => $.at(Keyword.AS) || $.at(Identifier, Token.Comma) || $.at(Identifier, Token.Close),
      DEF: () => {
        $.accept('AS');
        return $.SUBRULE(rules.identifier);
      },
    });
    return name === undefined ? input : { kind: 'Aliased', input, name, span: $.spanFrom(first) };
  });

  const argument = $.RULE('argument', (isField: boolean): Expression => {
    const first = $.mark();
    $.refuse(TABLE_ARGUMENTS);
    return $.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => $.at(Identifier, Token.FatArrow),
          ALT: () => {
            const name = $.SUBRULE(rules.identifier);
            $.CONSUME(Token.FatArrow);
            return { kind: 'NamedArgument', name, value: $.SUBRULE(rules.expression), span: $.spanFrom(first) };
          },
        },
        { GATE: () => isField, ALT: () => $.SUBRULE(fieldExpression) },
        { ALT: () => $.SUBRULE1(rules.expression) },
      ],
    });
  });

  const bareCall = $.RULE('bareCall', (): Call => {
    const first = $.mark();
    const nameFrom = $.SUBRULE(rules.objectName);
    const isPlain = $.ACTION(() => $.LA(0) === first && /^\w+$/.test(first.image));
    $.expect('(');
    const distinct = $.OPTION({ GATE: () => startsOperand($, 2), DEF: () => $.SUBRULE(setQuantifier) });
    const args = $.OPTION1(() =>
      $.listOf(() => $.SUBRULE(argument, { ARGS: [$.ACTION(() => wordOf(first) === 'STRUCT')] })),
    );
    const ignoreNulls = $.OPTION2(() => $.SUBRULE(nullTreatment));
    $.expect(')');
    return $.ACTION(() =>
      withUnitArgument({
        ...call(isPlain ? first.image : '', args ?? [], $.spanFrom(first)),
        ...(isPlain ? {} : { nameFrom }),
        distinct,
        ignoreNulls,
      }),
    );
  });

  const functionCall = $.RULE('functionCall', (): Expression => {
    const bare = $.SUBRULE(bareCall);
    const withinGroup = $.clause('WITHIN GROUP (', () => {
      $.expect('ORDER BY');
      const items = $.SUBRULE(rules.sortItems);
      $.CONSUME(Token.Close);
      return items;
    });
    const filter = $.clause('FILTER ( WHERE', () => {
      const condition = $.SUBRULE(rules.expression);
      $.CONSUME1(Token.Close);
      return condition;
    });
    const ignoreNulls = $.OPTION({
      GATE: () => $.at(AnyToken, Keyword.NULLS),
      DEF: () => $.SUBRULE(nullTreatment),
    });
    const over = $.clause(
      'OVER',
      () => $.SUBRULE(rules.windowReference),
      () => startsOperand($, 2),
    );
    return { ...bare, withinGroup, filter, ignoreNulls: bare.ignoreNulls ?? ignoreNulls, over };
  });

  /** IGNORE NULLS gives true, and RESPECT NULLS false. */
  const nullTreatment = $.RULE('nullTreatment', (): boolean =>
    $.choice({ 'IGNORE NULLS': () => true, 'RESPECT NULLS': () => false }),
  );

  return { callExpression, setQuantifier, fieldExpression, bareCall };
}
