/** ORDER BY, LIMIT, OFFSET and TABLESAMPLE. */

import { type Span, sqlError } from '../../../core/errors.js';
import { DOUBLE } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import { findPart, isConstant, literal, predicate, type SortKey } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { call } from '../../../parser/ast.js';
import type { Plan } from '../../plan.js';
import { filter, mapChildren } from '../../plan.js';
import { type Analyzed, type Context, visibleColumns } from '../context.js';
import { groupingError, hasAggregate, isGroupingCall } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import type { OutputItem } from '../scopes/names.js';
import type { ClauseResolver } from '../scopes/scope.js';
import { checkOrderable, resolveInTurn } from '../scopes/scope.js';
import { isKeywordAll, itemAtPosition } from './aggregation.js';

export function resolveSortKeys(
  sortItems: readonly Ast.SortItem[],
  items: readonly OutputItem[],
  resolvers: readonly ClauseResolver[],
): SortKey[] {
  const [resolver] = resolvers;
  const byItem = (
    { expr }: Pick<OutputItem, 'expr'>,
    { expression, descending, nullsFirst }: Ast.SortItem,
  ): SortKey => ({
    expr: checkOrderable(expr, expression.span),
    descending,
    nullsFirst,
  });
  if (
    isKeywordAll(
      sortItems.map((item) => item.expression),
      resolver,
    )
  )
    return items.map((item) => byItem(item, sortItems[0]));
  return sortItems.map((sortItem) => {
    const positional = itemAtPosition(sortItem.expression, items, 'ORDER', resolver.context);
    return byItem(positional ?? { expr: resolveInTurn(sortItem.expression, resolvers) }, sortItem);
  });
}

/** For the sort keys of a query without groups. */
export function checkNoAggregates(keys: readonly SortKey[], span: Span | undefined): void {
  if (keys.some((key) => findPart(key.expr, isGroupingCall))) throw groupingError(span);
  if (keys.some((key) => hasAggregate(key.expr)))
    throw sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'ORDER BY has an aggregate, and the query has no groups.', span);
}

export function windowInSortKey(span: Span | undefined): Error {
  return sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'To sort by a window function, put it in the SELECT list.', span);
}

function evaluateRowCount(node: Ast.Expression, clause: string, context: Context): number {
  const expr = new ExpressionResolver(context).resolve(node);
  const invalid = (reason: string, rule: string): Error =>
    sqlError(`INVALID_LIMIT_LIKE_EXPRESSION.${reason}`, `${clause} ${rule}.`, node.span);
  if (!isConstant(expr)) throw invalid('IS_UNFOLDABLE', 'must be a constant');
  if (expr.type.kind !== 'int') throw invalid('DATA_TYPE', 'must be an INT');
  const count = evaluateConstant(expr, context.zone);
  if (count === null) throw invalid('IS_NULL', 'cannot be NULL');
  if (Number(count) < 0) throw invalid('IS_NEGATIVE', 'cannot be negative');
  return Number(count);
}

/**
 * Pushes a LIMIT into a recursive CTE. This is needed for correctness, since such a CTE may rely on the LIMIT to end.
 */
function withRecursionCut(plan: Plan, keep: number): Plan {
  if (plan.kind === 'Recursion') return { ...plan, keep: Math.min(plan.keep, keep), maxRows: Number.POSITIVE_INFINITY };
  return plan.kind === 'Project' || plan.kind === 'Union'
    ? mapChildren(plan, (child) => withRecursionCut(child, keep))
    : plan;
}

export function analyzeSample(
  { input, fraction, seed, span }: Extract<Ast.Relation, { kind: 'Sample' }>,
  context: Context,
): Analyzed {
  const analyzed = context.analyze(input, context);
  const draw = new ExpressionResolver(context).resolve(call('rand', seed ? [seed] : [], span));
  return { ...analyzed, plan: filter(analyzed.plan, [predicate('<', draw, literal(DOUBLE, fraction))]) };
}

export type LimitClause = Readonly<{ limit?: Ast.Expression; offset?: Ast.Expression }>;

export function analyzeLimit(relation: Extract<Ast.Relation, { kind: 'Limit' }>, context: Context): Analyzed {
  const { plan, columns, hint } = context.analyze(relation.input, context);
  return { plan: limitRows(plan, relation, context), columns: visibleColumns(columns), hint };
}

export function limitRows(plan: Plan, { limit, offset }: LimitClause, context: Context): Plan {
  const count = limit ? evaluateRowCount(limit, 'LIMIT', context) : Number.POSITIVE_INFINITY;
  const skipped = offset ? evaluateRowCount(offset, 'OFFSET', context) : 0;
  if (limit && count + skipped >= 2 ** 31)
    throw sqlError(
      'SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT',
      'LIMIT and OFFSET together must fit an INT.',
      offset?.span,
    );
  const input = limit || !offset ? withRecursionCut(plan, count + skipped) : plan;
  return { kind: 'Limit', input, count, offset: skipped };
}
