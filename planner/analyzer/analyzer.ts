/**
 * The analyzer turns an unresolved plan, from SQL or from a DataFrame, into a resolved one. It makes one pass from the
 * tables up. Each relation gives a plan and the columns that the clauses above it can name, and each column is an
 * attribute with an id that is unique in the query.
 *
 * relations/ has a file for each construct of SQL, dataframes/ reduces a DataFrame's steps to those constructs,
 * expressions/ finds functions and types, and scopes/ decides what a name means.
 */

import { sqlError, withSpan } from '../../core/errors.js';
import { checkColumnCount } from '../../core/limits.js';
import { checkNotRefused } from '../../core/settings.js';
import { kindsIn } from '../../core/types.js';
import type * as Ast from '../../parser/ast.js';
import { selectAll } from '../../parser/ast.js';
import { isDataFrameRelation } from '../../parser/dataframe-plans.js';
import { AnalysisBudget, checkPlanLimits } from '../analysis-budget.js';
import type { Query } from '../plan.js';
import { planSubqueries } from '../subqueries/plan-subqueries.js';
import type { Analyzed, Context } from './context.js';
import { queryOf } from './context.js';
import { analyzeDataFrame } from './dataframes/relations.js';
import { analyzeEntry } from './relations/catalog-entries.js';
import { analyzeWith } from './relations/ctes.js';
import { analyzeLateralView, analyzeTableFunction } from './relations/generators.js';
import { withHint } from './relations/hints.js';
import { analyzeValues } from './relations/inline-tables.js';
import { analyzeJoin } from './relations/joins.js';
import { analyzeLimit, analyzeSample } from './relations/ordering.js';
import { analyzePivot, analyzeUnpivot } from './relations/pivot.js';
import { analyzeSelect } from './relations/select.js';
import { analyzeSetOperation } from './relations/set-operations.js';
import { analyzeTable, renameRelation } from './relations/tables.js';

function analyzeAlias(
  { input, name, columns, span }: Extract<Ast.Relation, { kind: 'Alias' }>,
  context: Context,
): Analyzed {
  const analyzed = context.analyze(input, context);
  if (input.kind === 'TableFunction' && columns && columns.length !== analyzed.columns.length)
    throw sqlError(
      'NUM_TABLE_VALUE_ALIASES_MISMATCH',
      `The function gives ${analyzed.columns.length} columns, and ${columns.length} are named.`,
      span,
    );
  if (input.kind === 'Values' && columns && columns.length !== analyzed.columns.length)
    throw sqlError(
      'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
      `The rows have ${analyzed.columns.length} values, and ${columns.length} are named.`,
      span,
    );
  return withHint(
    withSpan(span, () => renameRelation(analyzed, [name], columns)),
    [name],
    context,
  );
}

function analyze(relation: Ast.Relation, context: Context): Analyzed {
  // Registering rows is no query, and works under any setting.
  if (relation.kind !== 'LocalRows') checkNotRefused(context.settings, 'query');
  context.budget.enterRelation();
  try {
    const analyzed = analyzeNode(relation, context);
    checkPlanLimits(analyzed.plan);
    checkColumnCount(analyzed.columns.length, 'The query');
    return analyzed;
  } finally {
    context.budget.leaveRelation();
  }
}

function analyzeNode(relation: Ast.Relation, context: Context): Analyzed {
  if (isDataFrameRelation(relation)) return analyzeDataFrame(relation, context);
  switch (relation.kind) {
    case 'Table':
      return analyzeTable(relation, context);
    case 'TableFunction':
      return analyzeTableFunction(relation.call, context);
    case 'Values':
      return analyzeValues(relation, context);
    case 'Alias':
      return analyzeAlias(relation, context);
    case 'Sample':
      return analyzeSample(relation, context);
    case 'Join':
      return analyzeJoin(relation, context);
    case 'LateralView':
      return analyzeLateralView(relation, context);
    case 'Pivot':
      return analyzePivot(relation, context);
    case 'Unpivot':
      return analyzeUnpivot(relation, context);
    case 'Select':
      return analyzeSelect(relation, undefined, context);
    case 'Sort':
      return analyzeSelect(
        relation.input.kind === 'Select' ? relation.input : selectAll(relation.input),
        relation,
        context,
      );
    case 'SetOperation':
      return analyzeSetOperation(relation, context);
    case 'Limit':
      return analyzeLimit(relation, context);
    case 'With':
      return analyzeWith(relation, context);
    case 'LocalRows':
      return analyzeEntry({ ...relation, kind: 'rows' }, 'rows', [], context);
    case 'Files':
      return analyzeEntry(context.catalog.openFiles(relation), `'${relation.path}'`, [], context);
  }
}

export type Environment = Omit<Context, 'analyze' | 'budget' | 'ctes' | 'hints' | 'outer'>;

export function contextOf(environment: Environment): Context {
  return { ...environment, analyze, budget: new AnalysisBudget() };
}

/** Resolves a query's names and types in one pass from its tables up, and then turns its subqueries into joins. */
export function analyzeQuery(relation: Ast.Relation, environment: Environment): Query {
  const { plan, output } = queryOf(analyze(relation, contextOf(environment)));
  checkNotRefused(environment.settings, () =>
    output.flatMap(({ type }) => kindsIn(type).map((kind) => `${kind} result`)),
  );
  return { plan: planSubqueries(plan), output };
}
