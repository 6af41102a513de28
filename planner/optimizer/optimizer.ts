import type { TimeZone } from '../../core/time-zone.js';
import { idsOf } from '../../expressions/expression.js';
import { mapChildren, type Plan, type Query } from '../plan.js';
import type { Estimator } from '../statistics/estimates.js';
import { avoidCrossJoins } from './avoid-cross-joins.js';
import { compareColumnsDirectly } from './compare-columns-directly.js';
import { factorConditions } from './factor-conditions.js';
import { foldConstants } from './fold-constants.js';
import { implyFilters } from './imply-filters.js';
import { inlineShares } from './inline-shares.js';
import { mergeFilters } from './merge-filters.js';
import { mergeProjections } from './merge-projections.js';
import { orderJoins } from './order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilterDown } from './push-filter-down.js';
import { pushFilterIntoJoin, pushJoinConditionDown } from './push-filter-into-join.js';
import { pushFilterIntoScan } from './push-filter-into-scan.js';
import type { Rule } from './rule.js';
import { shareAggregates } from './share-aggregates.js';
import { shareRowCount } from './share-row-count.js';
import { simplifyLogic } from './simplify-logic.js';
import { topN } from './top-n.js';

const RULES: readonly Rule[] = [
  inlineShares,
  foldConstants,
  compareColumnsDirectly,
  simplifyLogic,
  factorConditions,
  mergeFilters,
  pushFilterDown,
  pushFilterIntoJoin,
  avoidCrossJoins,
  pushJoinConditionDown,
  pushFilterIntoScan,
  mergeProjections,
  topN,
  shareRowCount,
];

/** Stopping early costs only speed: the plan is right after every rule. */
const MAX_PASSES = 50;

/** `firedRules` is for EXPLAIN EXTENDED. */
export function optimize(
  { plan, output }: Query,
  zone: TimeZone,
  estimator: Estimator,
  firedRules = new Set<string>(),
): Query {
  // From the top down, so that a filter sinks all the way in one pass.
  const pass = (node: Plan): Plan => {
    const rewritten = RULES.reduce((current, rule) => {
      const next = rule.rewrite(current, zone);
      if (next !== current) firedRules.add(rule.name);
      return next;
    }, node);
    return mapChildren(rewritten, pass);
  };
  const toFixedPoint = (start: Plan): Plan => {
    let [previous, current] = [start, pass(start)];
    for (let passes = 1; current !== previous && passes < MAX_PASSES; passes++)
      [previous, current] = [current, pass(current)];
    return current;
  };
  const pruned = (start: Plan): Plan => toFixedPoint(pruneColumns(start, idsOf(output)));
  const once = (start: Plan, name: string, rewrite: (plan: Plan) => Plan, tidy: (plan: Plan) => Plan): Plan => {
    const next = rewrite(start);
    if (next === start) return start;
    firedRules.add(name);
    return tidy(next);
  };
  const filtered = pruned(once(toFixedPoint(plan), 'implyFilters', implyFilters, toFixedPoint));
  const shared = once(filtered, 'shareAggregates', shareAggregates, toFixedPoint);
  return { plan: once(shared, 'orderJoins', (each) => orderJoins(each, estimator), pruned), output };
}
