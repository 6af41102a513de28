import type { IToken } from 'chevrotain';
import type { Span } from '../../core/errors.js';
import { textOf } from '../../core/errors.js';
import { splitDays, unitsOf } from '../../core/intervals.js';
import { intervalError, intervalParser, isUnitWord, parseUnitList } from '../../text/interval-parser.js';
import type { Expression, IntervalNode } from '../ast.js';
import { unquoteString } from '../literals.js';
import { Identifier, Token } from '../tokens.js';
import { unitRange } from './type.js';
import { WindowGrammar } from './window.js';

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

/** Literals such as `INTERVAL 1 DAY 2 HOURS` and `INTERVAL '1-2' YEAR TO MONTH`. */
export abstract class IntervalGrammar extends WindowGrammar {
  protected atIntervalPart(ahead: number): boolean {
    const amount = this.word(ahead) === '-' || this.word(ahead) === '+' ? ahead + 1 : ahead;
    const { tokenType } = this.LA(amount);
    const unit = this.word(amount + 1);
    return (
      (tokenType === Token.Number || tokenType === Token.String) && (isUnitWord(unit) || /^NANOSECONDS?$/.test(unit))
    );
  }

  protected interval = this.RULE('interval', (): Expression => {
    const first = this.words('INTERVAL');
    const parts: IntervalPart[] = [];
    this.AT_LEAST_ONE({ GATE: () => this.atIntervalPart(1), DEF: () => parts.push(this.SUBRULE(this.intervalPart)) });
    return this.ACTION(() => intervalLiteral(parts, this.spanFrom(first)));
  });

  private intervalPart = this.RULE('intervalPart', (): IntervalPart => {
    const sign = this.OPTION(() =>
      this.OR([{ ALT: () => this.CONSUME(Token.Minus) }, { ALT: () => this.CONSUME(Token.Plus) }]),
    );
    const value = this.OR1([{ ALT: () => this.CONSUME(Token.Number) }, { ALT: () => this.CONSUME(Token.String) }]);
    const unit = this.CONSUME(Identifier);
    const lastUnit = this.clause('TO', () => this.CONSUME1(Identifier));
    return this.ACTION(() => {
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
}
