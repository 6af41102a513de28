/**
 * Cost-based join ordering. Each tree of inner joins is flattened into its inputs and conditions, and rebuilt greedily
 * from the estimated row counts. Semi joins are pushed down to the input that they test.
 */

import type { Expr } from '../../expressions/expression.js';
import { conjunctsOf, idsOf, isDeterministic, usesOnly } from '../../expressions/expression.js';
import { splitCondition } from '../join-keys.js';
import type { Join, Plan } from '../plan.js';
import { join, mapChildren, outputOf, passThrough, project } from '../plan.js';
import type { Estimator } from '../statistics/estimates.js';
import { cannotFail } from './rule.js';

/** Beyond this, choosing an order could take longer than the joins. */
const MAX_TABLES = 32;

/** The node under any projections that only drop columns. */
function skipColumnDrops(plan: Plan): Plan {
  const onlyDrops =
    plan.kind === 'Project' &&
    plan.items.every(({ attribute, expr }) => expr.kind === 'Column' && expr.id === attribute.id);
  return onlyDrops ? skipColumnDrops(plan.input) : plan;
}

/**
 * The join at the top of `plan`, if it may be reordered. One whose condition can fail may not, since it would see other
 * rows.
 */
function movableJoin(plan: Plan, type: Join['type']): Join | undefined {
  const node = skipColumnDrops(plan);
  return node.kind === 'Join' &&
    node.type === type &&
    !node.leftHint &&
    !node.rightHint &&
    isDeterministic(node.condition) &&
    cannotFail(node.condition)
    ? node
    : undefined;
}

function hasDistinctColumns(plans: readonly Plan[]): boolean {
  const columns = plans.flatMap(outputOf);
  return idsOf(columns).size === columns.length;
}

function collectJoinInputs(plan: Plan, tables: Plan[], conjuncts: Expr[]): void {
  const inner = movableJoin(plan, 'inner');
  if (!inner) {
    tables.push(plan);
    return;
  }
  collectJoinInputs(inner.left, tables, conjuncts);
  collectJoinInputs(inner.right, tables, conjuncts);
  conjuncts.push(...conjunctsOf(inner.condition));
}

/**
 * Repeatedly joins the two subplans with the smallest estimated result. Undefined if that would need a join without
 * keys.
 */
function greedyOrder(tables: readonly Plan[], conjuncts: readonly Expr[], estimator: Estimator): Plan | undefined {
  let [subplans, waiting] = [tables, conjuncts];
  while (subplans.length > 1) {
    let best: Join | undefined;
    for (const [index, left] of subplans.entries()) {
      for (const right of subplans.slice(index + 1)) {
        const ids = idsOf([...outputOf(left), ...outputOf(right)]);
        const pair = join(
          left,
          right,
          'inner',
          waiting.filter((conjunct) => usesOnly(conjunct, ids)),
        );
        if (
          splitCondition(pair).keys.length > 0 &&
          (!best || estimator.rowsOf(pair).likely < estimator.rowsOf(best).likely)
        )
          best = pair;
      }
    }
    if (!best) return undefined;
    const chosen = best;
    subplans = subplans
      .filter((subplan) => subplan !== chosen.right)
      .map((subplan) => (subplan === chosen.left ? chosen : subplan));
    waiting = waiting.filter((conjunct) => !conjunctsOf(chosen.condition).includes(conjunct));
  }
  return subplans[0];
}

/**
 * Moves a semi join below inner joins, to the side that it tests, unless those joins reduce the rows that it would see.
 */
function pushSemiJoinDown(semi: Join, estimator: Estimator): Plan {
  const inner = movableJoin(semi.left, 'inner');
  if (!inner || !hasDistinctColumns([inner.left, inner.right, semi.right])) return semi;
  const side = (['left', 'right'] as const).find((each) =>
    usesOnly(semi.condition, idsOf([...outputOf(inner[each]), ...outputOf(semi.right)])),
  );
  if (!side || estimator.rowsOf(inner[side]).likely > estimator.rowsOf(inner).likely) return semi;
  return { ...inner, [side]: pushSemiJoinDown({ ...semi, left: inner[side] }, estimator) };
}

function withColumnsOf(original: Plan, rewritten: Plan | undefined): Plan {
  return !rewritten || rewritten === original ? original : project(rewritten, outputOf(original).map(passThrough));
}

function orderInnerJoins(plan: Plan, estimator: Estimator): Plan {
  const [tables, conjuncts]: [Plan[], Expr[]] = [[], []];
  collectJoinInputs(plan, tables, conjuncts);
  const isWorthOrdering =
    tables.length > 2 &&
    tables.length <= MAX_TABLES &&
    tables.some((table) => estimator.rowsOf(table).high > estimator.scans.settings.batchRows);
  const order = (child: Plan): Plan => orderInnerJoins(child, estimator);
  if (!isWorthOrdering || !hasDistinctColumns(tables)) return mapChildren(plan, order);
  const inner = tables.map(order);
  return withColumnsOf(plan, greedyOrder(inner, conjuncts, estimator));
}

/** This looks at whole trees of joins, so it is a pass and not a rule. */
export function orderJoins(whole: Plan, estimator: Estimator): Plan {
  const lower = (node: Plan): Plan => {
    const plan = mapChildren(node, lower);
    const isLarge =
      plan.kind === 'Join' &&
      movableJoin(plan, 'semi') &&
      estimator.rowsOf(plan).high > estimator.scans.settings.batchRows;
    return isLarge ? withColumnsOf(plan, pushSemiJoinDown(plan, estimator)) : plan;
  };
  // Estimating from the root visits each Share before the nodes that read it.
  estimator.rowsOf(whole);
  // The first ordering shows how many rows each join leaves. The second accounts for the semi joins that then moved
  // down.
  const ordered = orderInnerJoins(whole, estimator);
  const lowered = lower(ordered);
  return lowered === ordered ? ordered : orderInnerJoins(lowered, estimator);
}
