import type { Expr } from '../../expressions/expression.js';
import {
  conjunction,
  conjunctsOf,
  idsOf,
  isCall,
  isDeterministic,
  patch,
  predicate,
  usesOnly,
} from '../../expressions/expression.js';
import type { Plan } from '../plan.js';
import { filter, mapChildren, outputOf } from '../plan.js';
import { cannotFail } from './rule.js';

function impliedFor(side: Plan, condition: Expr): Expr[] {
  const ids = idsOf(outputOf(side));
  return conjunctsOf(condition).flatMap((conjunct) => {
    if (!isCall(conjunct, 'or')) return [];
    const branches = conjunct.args.map((branch) =>
      conjunctsOf(branch).filter((term) => usesOnly(term, ids) && isDeterministic(term) && cannotFail(term)),
    );
    return branches.every((terms) => terms.length > 0) ? [predicate('or', ...branches.map(conjunction))] : [];
  });
}

/**
 * Derives filters for a join's inputs from its condition. `(a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)` needs both
 * sides, but implies `a.x = 1 OR a.x = 3`. The condition stays in place, so as a rule this would fire for ever.
 */
export function implyFilters(node: Plan): Plan {
  const plan = mapChildren(node, implyFilters);
  if (plan.kind !== 'Join' || plan.type !== 'inner') return plan;
  const { left, right, condition } = plan;
  return patch(plan, {
    left: filter(left, impliedFor(left, condition)),
    right: filter(right, impliedFor(right, condition)),
  });
}
