import { sqlError } from '../../core/errors.js';
import { evaluateConstant } from '../../expressions/evaluator.js';
import { isConstant, type SortKey } from '../../expressions/expression.js';
import type * as Ast from '../../parser/ast.js';
import { isKeywordAll, itemAtPosition } from './aggregation.js';
import { type Analyzed, type Context, visibleColumns } from './context.js';
import { checkOrderable, ExpressionResolver } from './expressions.js';
import type { OutputItem } from './names.js';

export function resolveSortKeys(
  sortItems: readonly Ast.SortItem[],
  items: readonly OutputItem[],
  resolver: ExpressionResolver,
): SortKey[] {
  const byItem = ({ expr }: OutputItem, { expression, descending, nullsFirst }: Ast.SortItem): SortKey => ({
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
    const positional = itemAtPosition(sortItem.expression, items, 'ORDER');
    return positional ? byItem(positional, sortItem) : resolver.sortKey(sortItem);
  });
}

function rowCount(node: Ast.Expression, clause: string, context: Context): number {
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

export function analyzeLimit(
  { input, limit, offset }: Extract<Ast.Relation, { kind: 'Limit' }>,
  context: Context,
): Analyzed {
  const { plan, columns, hint } = context.analyze(input, context);
  const count = limit ? rowCount(limit, 'LIMIT', context) : Number.POSITIVE_INFINITY;
  return {
    plan: { kind: 'Limit', input: plan, count, offset: offset ? rowCount(offset, 'OFFSET', context) : 0 },
    columns: visibleColumns(columns),
    hint,
  };
}
