import type { TimeZone } from '../../core/time-zone.js';
import { isFloating } from '../../core/types.js';
import { type Call, type Expr, findPart, rewriteUp } from '../../expressions/expression.js';
import { isLosslessWidening } from '../../functions/coercion.js';
import { mapExpressions, type Plan } from '../plan.js';

/** One local rewrite. It returns the node itself where it does not apply, and never changes which columns come out. */
export interface Rule {
  readonly name: string;
  rewrite(plan: Plan, zone: TimeZone): Plan;
}

/** A rule that rewrites every expression of a node, from the leaves up. */
export function expressionRule(name: string, rewrite: (expr: Expr, zone: TimeZone) => Expr): Rule {
  return {
    name,
    rewrite: (plan, zone) => mapExpressions(plan, (expr) => rewriteUp(expr, (part) => rewrite(part, zone))),
  };
}

/** Any function that is not listed is taken to be able to fail, which costs only speed. */
const INFALLIBLE = new Set(
  `= <=> < <= > >= in and or not isnull isnotnull coalesce when greatest least year quarter month day dayofweek weekday
   hour minute trunc date_trunc date_add date_sub datediff concat lower upper length substring trim ltrim rtrim replace`.split(
    /\s+/,
  ),
);
const FAILS_ONLY_BY_OVERFLOW = new Set(['numeric +', 'numeric -', '*', 'unary -', 'abs', 'round']);

function callCanFail({ name, args, type, mode }: Call): boolean {
  // A malformed constant pattern fails on any row at all.
  if (name === 'like') return args[1].kind !== 'Literal';
  return FAILS_ONLY_BY_OVERFLOW.has(name) ? mode === 'ansi' && !isFloating(type) : !INFALLIBLE.has(name);
}

/** Whether an expression is sure to raise no error, and so may see rows that the query as written would have kept from it. */
export function cannotFail(expr: Expr): boolean {
  return !findPart(expr, (part) => {
    if (part.kind === 'Call') return callCanFail(part);
    if (part.kind !== 'Cast' || part.mode !== 'ansi') return false;
    const { input, type } = part;
    return !(
      isLosslessWidening(input.type, type) ||
      type.kind === 'string' ||
      (input.type.kind !== 'string' && (type.kind === 'date' || type.kind === 'double'))
    );
  });
}

export function partition<T>(items: readonly T[], test: (item: T) => boolean): [T[], T[]] {
  return [items.filter(test), items.filter((item) => !test(item))];
}
