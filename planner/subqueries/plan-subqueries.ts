/**
 * Turns subqueries and lateral joins into ordinary joins, as the last step of analysis. This module finds the
 * subqueries in each node, `attach.ts` chooses the join for one, and `correlation.ts` removes its references to outer
 * columns.
 */

import { sqlError } from '../../core/errors.js';
import type { Expr } from '../../expressions/expression.js';
import {
  conjunctsOf,
  hasPart,
  idsOf,
  isCall,
  keyOf,
  mapOperands,
  partition,
  predicate,
  replaceParts,
  TRUE,
  usesOnly,
} from '../../expressions/expression.js';
import { checkPlanLimits } from '../analysis-budget.js';
import type { Filter, Join, Plan } from '../plan.js';
import { childrenOf, expressionsOf, filter, mapChildren, mapExpressions, outputOf } from '../plan.js';
import { attachLateral, attachSubquery } from './attach.js';

/**
 * Pushes NOT through AND and OR, down to the subqueries. This affects the result: in Spark, an IN subquery is never
 * NULL, and NOT IN is not its negation.
 */
function pushNotDown(expr: Expr): Expr {
  if (!hasPart(expr, 'Subquery')) return expr;
  const inner = isCall(expr, 'not') ? expr.args[0] : undefined;
  if (inner?.kind === 'Call' && inner.name === 'not') return pushNotDown(inner.args[0]);
  if (inner?.kind !== 'Call' || (inner.name !== 'and' && inner.name !== 'or')) return mapOperands(expr, pushNotDown);
  return predicate(
    inner.name === 'and' ? 'or' : 'and',
    ...inner.args.map((term) => pushNotDown(predicate('not', term))),
  );
}

/** Replaces the subqueries in expressions by columns, which it joins onto `plan`. Equal subqueries are joined once. */
class SubqueryJoiner {
  private readonly results = new Map<string, Expr>();

  constructor(public plan: Plan) {}

  rewrite(expr: Expr, isCondition = false): Expr {
    const inner = isCall(expr, 'not') ? expr.args[0] : expr;
    if (inner.kind !== 'Subquery' || (inner.test === 'scalar' && inner !== expr))
      return mapOperands(expr, (operand) => this.rewrite(operand));
    let result = this.results.get(keyOf(expr));
    if (!result) {
      const subquery = { ...inner, args: inner.args.map((arg) => this.rewrite(arg)) };
      [this.plan, result] = attachSubquery(this.plan, subquery, { isNegated: inner !== expr, isCondition });
      checkPlanLimits(this.plan);
      this.results.set(keyOf(expr), result);
    }
    return result;
  }
}

const hasSubquery = (expr: Expr): boolean => hasPart(expr, 'Subquery');

/**
 * Applies the conjuncts without subqueries first, so that the subqueries see fewer rows and joins below get their keys.
 */
function planFilter({ input, condition }: Filter): Plan {
  const [withSubqueries, plain] = partition(conjunctsOf(pushNotDown(condition)), hasSubquery);
  return withSubqueries.reduce(
    (plan, conjunct) => {
      const joiner = new SubqueryJoiner(plan);
      const rewritten = joiner.rewrite(conjunct, true);
      return filter(joiner.plan, conjunctsOf(rewritten));
    },
    filter(input, plain),
  );
}

/** Each subquery goes to the side whose columns it uses. One that uses both can only filter an inner join's result. */
function planJoinCondition(plan: Join): Plan {
  if (plan.type === 'inner')
    return planFilter({ kind: 'Filter', input: { ...plan, condition: TRUE }, condition: plan.condition });
  const sides = [plan.left, plan.right].map((side) => ({
    ids: idsOf(outputOf(side)),
    attachments: new SubqueryJoiner(side),
  }));
  const condition = replaceParts(pushNotDown(plan.condition), (part) => {
    const subquery = isCall(part, 'not') ? part.args[0] : part;
    if (subquery.kind !== 'Subquery') return undefined;
    const side = sides.find(({ ids }) => usesOnly(part, ids));
    if (side) return side.attachments.rewrite(part);
    throw sqlError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
      'A subquery in the condition of an outer, semi or anti join cannot use both of its sides.',
      subquery.span,
    );
  });
  return { ...plan, left: sides[0].attachments.plan, right: sides[1].attachments.plan, condition };
}

function planNode(plan: Plan): Plan {
  if (plan.kind === 'Join' && plan.lateral) return attachLateral(plan);
  if (!expressionsOf(plan).some(hasSubquery)) return plan;
  if (plan.kind === 'Filter') return planFilter(plan);
  if (plan.kind === 'Join') return planJoinCondition(plan);
  const joiner = new SubqueryJoiner(childrenOf(plan)[0]);
  const rewritten = mapExpressions(plan, (expr) => joiner.rewrite(pushNotDown(expr)));
  return mapChildren(rewritten, () => joiner.plan);
}

/** Works from the root down, so that a plan is already free of outer references when it is put in a Share. */
export function planSubqueries(plan: Plan): Plan {
  const planned = planNode(plan);
  return planned === plan ? mapChildren(plan, planSubqueries) : planSubqueries(planned);
}
