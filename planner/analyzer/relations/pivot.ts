/**
 * PIVOT becomes an aggregation with a filtered aggregate for each value, and UNPIVOT a generator over an array of
 * structs.
 */

import { notImplemented, sqlError } from '../../../core/errors.js';
import { BIGINT, isNumeric, isOrderable, STRING, typeSql } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import type { Expr } from '../../../expressions/expression.js';
import {
  castTo,
  choose,
  columnUses,
  conjunction,
  conjunctsOf,
  idsOf,
  isConstant,
  literal,
  predicate,
  replaceParts,
  TRUE,
} from '../../../expressions/expression.js';
import { canCast } from '../../../functions/cast/rules.js';
import { widestOfKind } from '../../../functions/coercion.js';
import { listTypes } from '../../../functions/signatures.js';
import type * as Ast from '../../../parser/ast.js';
import { call } from '../../../parser/ast.js';
import type { Plan } from '../../plan.js';
import { attributesOf, filter, named, newAttribute, project } from '../../plan.js';
import type { Analyzed, Context, ScopeColumn } from '../context.js';
import { scopeColumn, visibleColumns } from '../context.js';
import { resolveCall } from '../expressions/calls.js';
import { withCharPadding } from '../expressions/char-padding.js';
import { ownName } from '../expressions/column-names.js';
import { hasWindow } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import type { ExprWithText } from '../scopes/scope.js';
import { Aggregation } from './aggregation.js';

const FIRST_AND_LAST = ['first', 'first_value', 'last', 'last_value'];

/** Makes each aggregate in `expr` see only the rows that meet the condition. */
function withAggregateFilter(expr: Expr, condition: Expr): Expr {
  return replaceParts(expr, (part) =>
    part.kind === 'Aggregate' ? { ...part, filter: conjunction([condition, ...conjunctsOf(part.filter)]) } : undefined,
  );
}

function valueName(value: Expr, context: Context): string {
  return String(evaluateConstant(castTo(value, STRING, context.mode), context.zone));
}

/** Groups by every column that the clause does not use. */
export function analyzePivot(pivot: Ast.Pivot, context: Context): Analyzed {
  const { input, columns } = pivot;
  const analyzed = context.analyze(input, context);
  const resolver = new ExpressionResolver(context, { columns: analyzed.columns });
  const key = resolver.resolve(columns.length === 1 ? columns[0] : call('struct', columns));
  return pivotRows(analyzed, key, pivot, context);
}

/** Makes one filtered aggregate for each value of `key`, grouped by `groups` or else by all that is unused. */
export function pivotRows(
  analyzed: Analyzed,
  key: Expr,
  { aggregates: items, values, span }: Pick<Ast.Pivot, 'aggregates' | 'values' | 'span'>,
  context: Context,
  groups?: readonly ScopeColumn[],
): Analyzed {
  const resolver = new ExpressionResolver(context, { columns: analyzed.columns });
  if (!isOrderable(key.type))
    throw sqlError('INCOMPARABLE_PIVOT_COLUMN', `Values of ${typeSql(key.type)} cannot be pivoted on.`, span);
  const resolveItems = (within: ExpressionResolver): (ExprWithText & Pick<Ast.SelectItem, 'alias'>)[] =>
    items.map(({ expression, alias }) => ({ ...within.resolveWithText(expression), alias }));
  const asWritten = resolveItems(resolver);
  // Spark has two plans. For numbers and booleans it aggregates twice, which leaves NULL for a value that a group
  // lacks, even for a count. Otherwise it makes the other values' rows NULL, so `first` and `last` must skip all NULLs.
  const aggregatesTwice = asWritten.every(({ expr }) => isNumeric(expr.type) || expr.type.kind === 'boolean');
  const aggregates = aggregatesTwice ? asWritten : resolveItems(resolver.within({ ignoresNullsIn: FIRST_AND_LAST }));
  if (aggregates.some(({ expr }) => hasWindow(expr))) throw notImplemented('a window function in PIVOT', span);
  const used = idsOf(columnUses([key, ...aggregates.map(({ expr }) => expr)]));
  const kept = groups ?? visibleColumns(analyzed.columns).filter(({ attribute }) => !used.has(attribute.id));
  const aggregation = new Aggregation({ keys: kept.map(({ attribute }) => attribute) }, context);
  const grouped = (expr: Expr): Expr =>
    aggregation.rewrite(expr, (column) => aggregation.missingAggregation(column, span));
  const pivoted = values.flatMap(({ expression, alias }) => {
    const value = resolver.resolve(expression);
    if (!isConstant(value))
      throw sqlError('NON_LITERAL_PIVOT_VALUES', 'The values of PIVOT must be constants.', expression.span);
    if (!canCast(value.type, key.type, 'legacy'))
      throw sqlError(
        'PIVOT_VALUE_DATA_TYPE_MISMATCH',
        `A value of ${typeSql(value.type)} cannot match ${typeSql(key.type)}.`,
        expression.span,
      );
    const matches = predicate(
      '<=>',
      ...withCharPadding('<=>', [key, castTo(value, key.type, context.mode, expression.span)], context),
    );
    const hasRows = predicate(
      '>',
      withAggregateFilter(resolveCall('count', [TRUE], context), matches),
      literal(BIGINT, 0),
    );
    return aggregates.map(({ expr, text, alias: own }) => {
      const result = withAggregateFilter(expr, matches);
      const name = (alias ?? valueName(value, context)) + (aggregates.length > 1 ? `_${own ?? text()}` : '');
      return named(name, grouped(aggregatesTwice ? choose(hasRows, result) : result));
    });
  });
  const keys = kept.map(({ attribute, name }) => named(name, grouped(attribute)));
  return {
    plan: project(aggregation.over(analyzed.plan), [...keys, ...pivoted]),
    columns: attributesOf([...keys, ...pivoted]).map((attribute, index) => ({
      ...scopeColumn(attribute, kept[index]?.qualifier),
      origin: kept[index]?.origin,
    })),
  };
}

/** Makes a row of each group of columns, and keeps the columns that the clause does not use. */
export function analyzeUnpivot(
  { input, includesNulls, valueColumns, nameColumn, groups, span }: Ast.Unpivot,
  context: Context,
): Analyzed {
  const analyzed = context.analyze(input, context);
  const resolver = new ExpressionResolver(context, { columns: analyzed.columns });
  const values = groups.map(({ columns }) => columns.map((column) => resolver.resolve(column)));
  if (values.flat().some((value) => value.kind !== 'Column'))
    throw sqlError('UNPIVOT_REQUIRES_ATTRIBUTES', 'UNPIVOT takes whole columns, not their fields.', span);
  if (values.some((group) => group.length !== valueColumns.length))
    throw sqlError('UNPIVOT_VALUE_SIZE_MISMATCH', `Each group of UNPIVOT needs ${valueColumns.length} columns.`, span);
  const outputs = valueColumns.map((name, index) => {
    const types = values.map((group) => group[index].type);
    const type = widestOfKind(types, context.mode);
    if (!type)
      throw sqlError(
        'UNPIVOT_VALUE_DATA_TYPE_MISMATCH',
        `UNPIVOT cannot put ${listTypes([...new Set(types)])} in one column.`,
        span,
      );
    return newAttribute(name, type);
  });
  const rows = groups.map(({ columns, alias }, row) => {
    const label = alias ?? columns.map((column) => ownName(column, resolver)).join('_');
    const fields = [
      literal(STRING, label),
      ...outputs.map(({ type }, index) => castTo(values[row][index], type, context.mode)),
    ];
    return resolveCall(
      'named_struct',
      fields.flatMap((field, index) => [literal(STRING, `col${index}`), field]),
      context,
    );
  });
  const columns = [newAttribute(nameColumn, STRING), ...outputs];
  const plan: Plan = {
    kind: 'Generate',
    input: analyzed.plan,
    collection: resolveCall('array', rows, context),
    columns,
    spreadsFields: true,
    isOuter: false,
  };
  const present = outputs.map((output) => predicate('isnotnull', output));
  const used = idsOf(columnUses(values.flat()));
  return {
    plan: filter(plan, includesNulls ? [] : [present.length === 1 ? present[0] : predicate('or', ...present)]),
    columns: [
      ...visibleColumns(analyzed.columns).filter(({ attribute }) => !used.has(attribute.id)),
      ...columns.map((attribute) => scopeColumn(attribute)),
    ],
  };
}
