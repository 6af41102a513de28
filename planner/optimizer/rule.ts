/** What an optimizer rule is, and the safety checks that several rules share. */

import type { TimeZone } from '../../core/time-zone.js';
import { isInterval } from '../../core/types.js';
import { argumentsOf, type Call, type Expr, extentOf, findPart, rewriteUp } from '../../expressions/expression.js';
import { isLosslessWidening } from '../../functions/coercion.js';
import { requireFunction } from '../../functions/registry.js';
import { mapExpressions, type Plan } from '../plan.js';

/**
 * A local rewrite. It returns the same node where it does not apply, and otherwise one with the same output columns.
 */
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

function callCanFail({ name, args, type, mode }: Call): boolean {
  const { cannotFail: isSafe } = requireFunction('scalar', name);
  return !(typeof isSafe === 'function' ? isSafe({ name, args: argumentsOf(args), mode, returns: type }) : isSafe);
}

/**
 * Whether an expression can never raise an error. Only then may it move to where it sees rows that the query as written
 * would have filtered out first.
 */
export function cannotFail(expr: Expr): boolean {
  return !findPart(expr, (part) => {
    if (part.kind === 'Call') return part.user !== undefined || callCanFail(part);
    if (part.kind !== 'Cast') return part.kind === 'Subquery';
    const { input, type, mode } = part;
    if (mode === 'try' || (mode === 'legacy' && !isInterval(type) && !isInterval(input.type))) return false;
    return !(
      isLosslessWidening(input.type, type) ||
      type.kind === 'string' ||
      (input.type.kind !== 'string' && (type.kind === 'date' || type.kind === 'double'))
    );
  });
}

const MAX_SUBSTITUTED_DEPTH = 32;
const MAX_SUBSTITUTED_PARTS = 100_000;

/** Guards against inlining through many projections, each of which deepens an expression and can double its size. */
export function hasGrownTooMuch(original: Expr, substituted: Expr): boolean {
  const [before, after] = [extentOf(original), extentOf(substituted)];
  return (
    after.depth > Math.max(before.depth, MAX_SUBSTITUTED_DEPTH) ||
    after.parts > Math.max(before.parts, MAX_SUBSTITUTED_PARTS)
  );
}
