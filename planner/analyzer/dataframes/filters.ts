/**
 * The filter and the sort of a DataFrame. As in Spark, they may use a column that an earlier projection has dropped:
 * `df.select('a').filter('b > 0')`. The name is looked up in the inputs of those projections, nearest first, and the
 * projections are then made to carry that attribute along, unseen.
 */

import { internalError } from '../../../core/errors.js';
import type { Attribute } from '../../../expressions/expression.js';
import { filter, outputOf, type Plan, passThrough } from '../../plan.js';
import { type Analyzed, type Context, type NameSource, type ScopeColumn, visibleColumns } from '../context.js';
import { checkCondition, hasWindow } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { checkNoAggregates, resolveSortKeys, windowInSortKey } from '../relations/ordering.js';
import { firstOf, fromColumns, itemOfColumn } from '../scopes/names.js';
import type { Clause } from './clauses.js';
import { computedLookup } from './computed-aggregates.js';

type RowClause = Extract<Clause, { kind: 'Where' | 'OrderBy' }>;

/** `restored` has the dropped columns that the clause uses, each with the plan id of the projection that dropped it. */
export type AnalyzedStep = Analyzed & Readonly<{ restored?: ReadonlyMap<ScopeColumn, number> }>;

/** Here a hidden column needs no qualifier, if no visible one has its name. */
function fromAllColumns(columns: readonly ScopeColumn[]): NameSource {
  const hidden = columns.filter(({ isHidden }) => isHidden).map((column) => ({ ...column, isHidden: false }));
  return firstOf(fromColumns(columns), fromColumns(hidden));
}

/** `found` gets each dropped column that is looked up, with the projection whose input has it. */
function fromDropped({ dropped }: Analyzed, found: Map<ScopeColumn, number>): NameSource {
  return (parts, span, planId) => {
    for (let level = dropped; level; level = level.earlier) {
      const match = fromAllColumns(level.columns)(parts, span, planId);
      if (!match?.column) continue;
      if (![...found.keys()].some(({ attribute }) => attribute === match.column?.attribute))
        found.set(match.column, level.planId);
      return match;
    }
    return undefined;
  };
}

/** The plan with these attributes in its output too. */
function withAttributes(plan: Plan, wanted: readonly Attribute[]): Plan {
  const present = new Set(outputOf(plan).map(({ id }) => id));
  const missing = wanted.filter(({ id }) => !present.has(id));
  if (missing.length === 0) return plan;
  // A summary has no rows, and so any columns.
  if (plan.kind === 'Rows' && plan.chunks.length === 0) {
    const output = [...plan.output, ...missing];
    return { ...plan, output, columns: [...output.keys()] };
  }
  if (!('input' in plan)) throw internalError('A dropped column is not in the plan below its filter or sort.');
  const input = withAttributes(plan.input, missing);
  return plan.kind === 'Project'
    ? { ...plan, input, items: [...plan.items, ...missing.map(passThrough)] }
    : { ...plan, input };
}

/** Resolves the clause, and gives what puts it on top of a plan. */
function resolveClause(clause: RowClause, resolver: ExpressionResolver): (input: Plan) => Plan {
  if (clause.kind === 'Where') {
    const condition = checkCondition(resolver.resolve(clause.condition), 'WHERE', clause.condition.span);
    return (input) => filter(input, [condition]);
  }
  const { span } = clause.items[0].expression;
  const keys = resolveSortKeys(clause.items, visibleColumns(resolver.scope.columns).map(itemOfColumn), [
    resolver,
    resolver,
  ]);
  checkNoAggregates(keys, span);
  if (keys.some(({ expr }) => hasWindow(expr))) throw windowInSortKey(span);
  return (input) => ({ kind: 'Sort', input, keys });
}

export function analyzeRowClause(clause: RowClause, input: Analyzed, context: Context): AnalyzedStep {
  const restored = new Map<ScopeColumn, number>();
  const names = firstOf(fromAllColumns(input.columns), fromDropped(input, restored));
  const over = resolveClause(
    clause,
    new ExpressionResolver(context, { columns: input.columns, names, computed: computedLookup(input) }),
  );
  const attributes = Array.from(restored.keys(), ({ attribute }) => attribute);
  return {
    ...input,
    plan: over(attributes.length > 0 ? withAttributes(input.plan, attributes) : input.plan),
    restored,
  };
}
