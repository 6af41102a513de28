/**
 * The logical optimizer. It applies the rules, each a local rewrite of one node, until none fires. Then come the
 * passes, which need to see the whole plan: implied filters, column pruning, shared aggregates and join order. The
 * rules run again after each pass that changes the plan.
 */

import type { TimeZone } from '../../core/time-zone.js';
import { idsOf } from '../../expressions/expression.js';
import type { Fetch } from '../../storage/io/fetch.js';
import type { Plan, Query } from '../plan.js';
import type { Estimator } from '../statistics/estimates.js';
import { validateAnalyzed } from '../validation.js';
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
import { RuleExecutor } from './rule-executor.js';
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

/** Adds to `firedRules` the names of the rules and passes that changed the plan, for EXPLAIN EXTENDED. */
export function* optimize(
  query: Query,
  zone: TimeZone,
  estimator: Estimator,
  firedRules = new Set<string>(),
): Fetch<Query> {
  validateAnalyzed(query);
  const { output } = query;
  const executor = new RuleExecutor(RULES, output, zone, firedRules);
  const simplify = (plan: Plan): Plan => executor.runToFixedPoint(plan);
  const prune = (plan: Plan): Plan =>
    simplify(executor.runPass('pruneColumns', (whole) => pruneColumns(whole, idsOf(output)), plan));
  const runOnce = (name: string, pass: (plan: Plan) => Plan, start: Plan, cleanUp: (plan: Plan) => Plan): Plan => {
    const next = executor.runPass(name, pass, start);
    if (next === start) return start;
    firedRules.add(name);
    return cleanUp(next);
  };
  const filtered = prune(runOnce('implyFilters', implyFilters, simplify(query.plan), simplify));
  const shared = runOnce('shareAggregates', shareAggregates, filtered, simplify);
  // Join order depends on the files' statistics. Only here is it known which files the filters leave to be read.
  yield* estimator.scans.fetch(shared);
  return { plan: runOnce('orderJoins', (plan) => orderJoins(plan, estimator), shared, prune), output };
}
