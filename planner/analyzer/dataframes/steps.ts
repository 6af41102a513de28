/** Resolves one step of a DataFrame over inputs that have been analyzed: finds its clause, and then analyzes that. */

import type { DataFrameStep } from '../../../parser/dataframe-plans.js';
import type { Plan } from '../../plan.js';
import { type Analyzed, type Context, visibleColumns } from '../context.js';
import { joinHintOf, warnIfUnknownHint } from '../relations/hints.js';
import { joinSides } from '../relations/joins.js';
import { limitRows } from '../relations/ordering.js';
import { selectFrom } from '../relations/select.js';
import { aggregateClause, analyzePivotClause, deduplicateClause, describeClause } from './aggregates.js';
import { asKey, type Clause, type SelectClause, selectClause } from './clauses.js';
import { computedAggregates } from './computed-aggregates.js';
import { type AnalyzedStep, analyzeRowClause } from './filters.js';
import { joinClause } from './joins.js';
import { dropRowsClause, fillClause } from './missing-values.js';
import { inheritOrigins } from './origins.js';
import { dropClause, renamesClause, toDfClause, withColumnsClause } from './projections.js';
import { analyzeSetOperationClause, setOperationClause } from './set-operations.js';

export function clauseOf(step: DataFrameStep, inputs: readonly Analyzed[], context: Context): Clause {
  const sides = inputs.map(({ columns }) => columns);
  const [columns] = sides;
  switch (step.kind) {
    case 'Project':
      return selectClause(step.items);
    case 'WithColumns':
      return withColumnsClause(step, columns);
    case 'WithColumnsRenamed':
      return renamesClause(step, columns);
    case 'ToDF':
      return toDfClause(step, columns);
    case 'Drop':
      return dropClause(step, columns);
    case 'NAFill':
      return fillClause(step, columns);
    case 'NADrop':
      return dropRowsClause(step, columns);
    case 'Filter':
      return { kind: 'Where', condition: step.condition };
    case 'OrderBy':
      return { kind: 'OrderBy', items: step.items.map((item) => ({ ...item, expression: asKey(item.expression) })) };
    case 'Take':
      return { kind: 'Limit', limit: step.count };
    case 'Offset':
      return { kind: 'Limit', offset: step.count };
    case 'Deduplicate':
      return deduplicateClause(step, columns);
    case 'StatDescribe':
      return describeClause(step, columns);
    case 'Aggregate':
      return aggregateClause(step, columns, context);
    case 'Hint':
      return { kind: 'Hint', name: step.name };
    case 'SubqueryAlias':
      return { kind: 'Alias', name: step.alias };
    case 'DataFrameJoin':
      return joinClause(step, sides, context);
    case 'DataFrameSetOperation':
      return setOperationClause(step, sides);
  }
}

function aggregatesAbove(plan: Plan, input: Plan): boolean {
  return plan !== input && (plan.kind === 'Aggregate' || ('input' in plan && aggregatesAbove(plan.input, input)));
}

function analyzeSelectClause(
  step: DataFrameStep,
  { select, hidesLast }: SelectClause,
  input: Analyzed,
  context: Context,
): Analyzed {
  const { plan, columns: all, hint } = selectFrom(input, select, undefined, context);
  const columns = hidesLast ? all.with(-1, { ...all[all.length - 1], isHidden: true }) : all;
  const result = { plan, columns, hint, hintName: input.hintName };
  if (step.kind === 'Deduplicate')
    return { ...result, columns: inheritOrigins(columns, visibleColumns(input.columns)) };
  // With a generator among the items, their positions are not those of the columns.
  if (step.kind === 'Aggregate' && columns.length === select.items.length)
    return { ...result, aggregates: computedAggregates(select.items, select.groupBy?.keys.length ?? 0, input.columns) };
  if (aggregatesAbove(plan, input.plan)) return result;
  return { ...result, dropped: { planId: step.planId, columns: input.columns, earlier: input.dropped } };
}

export function analyzeClause(
  step: DataFrameStep,
  clause: Clause,
  inputs: readonly Analyzed[],
  context: Context,
): AnalyzedStep {
  const [input] = inputs;
  switch (clause.kind) {
    case 'Select':
      return analyzeSelectClause(step, clause, input, context);
    case 'Pivot':
      return analyzePivotClause(clause, input, context);
    case 'Where':
    case 'OrderBy':
      return analyzeRowClause(clause, input, context);
    case 'Limit':
      return { ...input, plan: limitRows(input.plan, clause, context) };
    case 'Hint':
      return { ...input, hint: joinHintOf(clause.name), hintName: clause.name };
    case 'Alias': {
      const columns = visibleColumns(input.columns).map((column) => ({ ...column, qualifier: [clause.name] }));
      return { ...input, columns, dropped: undefined };
    }
    case 'Join':
      for (const { hintName } of inputs) if (hintName !== undefined) warnIfUnknownHint(hintName, context);
      return joinSides(input, inputs[1], clause, context);
    case 'SetOperation':
      return analyzeSetOperationClause(clause, inputs, context);
  }
}
