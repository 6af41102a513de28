/** Interval literals, such as `INTERVAL 1 DAY 2 HOURS` and `INTERVAL '1-2' YEAR TO MONTH`. */

import type { IToken } from 'chevrotain';
import { type Span, textOf } from '../../core/errors.js';
import { splitDays, unitsOf } from '../../core/intervals.js';
import { intervalError, intervalParser, parseUnitList } from '../../text/interval-parser.js';
import type { Expression, IntervalNode } from '../ast.js';
import { unquoteString } from '../literals.js';
import { Identifier, Token } from '../tokens.js';
import { atIntervalPart } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';
import { unitRange } from './type.js';

/** An amount with its sign applied, and the unit or units after it. */
type IntervalPart = Readonly<{ amount: string; isQuoted: boolean; unit: IToken; lastUnit?: IToken }>;

function rangeLiteral({ amount, isQuoted, unit, lastUnit }: IntervalPart, span: Span): IntervalNode {
  const type = unitRange(unit, lastUnit);
  if (!type || !isQuoted) throw intervalError(textOf(span), 'UNSUPPORTED_FROM_TO_EXPRESSION', span);
  const value = intervalParser(type)(amount);
  if (typeof value === 'string') throw intervalError(amount, value, span);
  return {
    kind: 'Interval',
    interval: type.kind === 'year_month' ? [Number(value), 0, 0] : splitDays(value),
    units: unitsOf(type),
    span,
  };
}

function intervalLiteral(parts: readonly IntervalPart[], span: Span): IntervalNode {
  if (parts.some((part) => part.lastUnit)) {
    if (parts.length > 1) throw intervalError(textOf(span), 'UNSUPPORTED_FROM_TO_EXPRESSION', span);
    return rangeLiteral(parts[0], span);
  }
  const text = parts.map(({ amount, unit }) => `${amount} ${unit.image}`).join(' ');
  const parsed = parts.some(({ amount }) => /\p{L}/u.test(amount)) ? 'INVALID_VALUE' : parseUnitList(text);
  if (typeof parsed === 'string') throw intervalError(text, parsed, span);
  return { kind: 'Interval', ...parsed, span };
}

type Defines = Pick<Rules, 'interval'>;

export function defineIntervalRules($: SqlParser): Defines {
  const interval = $.RULE('interval', (): Expression => {
    const first = $.expect('INTERVAL');
    const parts: IntervalPart[] = [];
    $.AT_LEAST_ONE({ GATE: () => atIntervalPart($, 1), DEF: () => parts.push($.SUBRULE(intervalPart)) });
    return $.ACTION(() => intervalLiteral(parts, $.spanFrom(first)));
  });

  const intervalPart = $.RULE('intervalPart', (): IntervalPart => {
    const sign = $.OPTION(() => $.OR([{ ALT: () => $.CONSUME(Token.Minus) }, { ALT: () => $.CONSUME(Token.Plus) }]));
    const value = $.OR1([{ ALT: () => $.CONSUME(Token.Number) }, { ALT: () => $.CONSUME(Token.String) }]);
    const unit = $.CONSUME(Identifier);
    const lastUnit = $.clause('TO', () => $.CONSUME1(Identifier));
    return $.ACTION(() => {
      const isQuoted = value.tokenType === Token.String;
      const text = isQuoted ? unquoteString(value.image) : value.image;
      return {
        amount: sign?.tokenType === Token.Minus ? `-${text}`.replace(/^--/, '') : text,
        isQuoted,
        unit,
        lastUnit,
      };
    });
  });

  return { interval };
}
