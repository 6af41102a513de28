import { checkedDays, microsOfDays } from '../../core/calendar.js';
import { type Exact, fitsBits } from '../../core/exact.js';
import type { TimeZone } from '../../core/time-zone.js';
import { DATE, INTEGRAL_BITS, isIntegral, isTimestamp } from '../../core/types.js';
import { conjunction, type Expr, isCall, literal, predicate } from '../../expressions/expression.js';
import { expressionRule } from './rule.js';

const MIRRORED = new Map(Object.entries({ '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' }));

/**
 * For a non-decreasing function of `input`: the `first` input that gives some value, and the `next`, which gives more.
 */
type Preimage = Readonly<{ input: Expr; first: Expr; next: Expr }>;

function yearPreimage(input: Expr, year: number): Preimage | undefined {
  const [first, next] = [checkedDays(year, 1, 1), checkedDays(year + 1, 1, 1)];
  return first === null || next === null
    ? undefined
    : { input, first: literal(DATE, first), next: literal(DATE, next) };
}

function dayPreimage(input: Expr, days: number, zone: TimeZone): Preimage | undefined {
  const midnights = [days, days + 1].map((day) => microsOfDays(day));
  const [first, next] = input.type.kind === 'timestamp' ? midnights.map((local) => zone.toInstant(local)) : midnights;
  // If the clocks change near midnight, the instants of a day may not be one contiguous range.
  const hasStableOffset = (instant: Exact): boolean =>
    zone.offsetAt(Number(instant) - 2 ** 34) === zone.offsetAt(Number(instant) + 2 ** 34);
  const isUsable = [first, next].every(
    (edge) =>
      typeof edge === 'number' &&
      Math.abs(edge) < 2 ** 52 &&
      (input.type.kind !== 'timestamp' || hasStableOffset(edge)),
  );
  return isUsable ? { input, first: literal(input.type, first), next: literal(input.type, next) } : undefined;
}

function asRange(operator: string, { input, first, next }: Preimage): Expr {
  if (operator === '=') return conjunction([predicate('>=', input, first), predicate('<', input, next)]);
  return predicate(operator.startsWith('<') ? '<' : '>=', input, operator === '<' || operator === '>=' ? first : next);
}

/**
 * Moves a function from a column to the literal that it is compared with, so that a scan can skip row groups:
 * `YEAR(d) = 2012` becomes `d >= DATE '2012-01-01' AND d < DATE '2013-01-01'`. Both are NULL exactly when `d` is.
 */
export const compareColumnsDirectly = expressionRule('compareColumnsDirectly', (expr, zone) => {
  if (expr.kind !== 'Call' || !MIRRORED.has(expr.name)) return expr;
  const [subject, bound] = expr.args;
  if (subject.kind === 'Literal' && bound.kind !== 'Literal')
    return predicate(MIRRORED.get(expr.name) as string, bound, subject);
  if (bound.kind !== 'Literal' || bound.constant === null) return expr;
  let preimage: Preimage | undefined;
  if (isCall(subject, 'year')) preimage = yearPreimage(subject.args[0], Number(bound.constant));
  else if (subject.kind === 'Cast') {
    const { input, type } = subject;
    if (type.kind === 'date' && isTimestamp(input.type)) preimage = dayPreimage(input, Number(bound.constant), zone);
    const isWidenedInteger =
      isIntegral(input.type) && isIntegral(type) && INTEGRAL_BITS[input.type.kind] < INTEGRAL_BITS[type.kind];
    if (
      isWidenedInteger &&
      isIntegral(input.type) &&
      fitsBits(bound.constant as Exact, INTEGRAL_BITS[input.type.kind])
    ) {
      return predicate(expr.name, input, literal(input.type, bound.constant));
    }
  }
  return preimage ? asRange(expr.name, preimage) : expr;
});
