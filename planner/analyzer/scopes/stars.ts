/** Expands `*`, `table.*`, `struct.*` and `df.col('*')` into items, less those that EXCEPT names. */

import type { Span } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { StructType } from '../../../core/types.js';
import { STRING, typeSql } from '../../../core/types.js';
import type { Expr } from '../../../expressions/expression.js';
import { keyOf, literal } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import type { Context, OuterScope, ScopeColumn } from '../context.js';
import { visibleColumns } from '../context.js';
import { resolveCall } from '../expressions/calls.js';
import type { OutputItem } from './names.js';
import {
  ambiguousInSelfJoin,
  descendantsOf,
  endsWithParts,
  fromItems,
  itemOfColumn,
  nearestOf,
  notFromDataFrame,
  unresolvedColumn,
} from './names.js';
import { parameterFor } from './outer-scope.js';
import type { ClauseResolver } from './scope.js';

function fieldsAsItems(struct: Expr, context: Context, span: Span | undefined): OutputItem[] {
  return (struct.type as StructType).fields.map(({ name }) => ({
    expr: resolveCall('part of', [struct, literal(STRING, name)], context, span),
    name,
    isAliased: false,
  }));
}

/** The items without those that `paths` name. A longer path takes a field out of a struct. */
function excludeItems(
  items: readonly OutputItem[],
  paths: readonly (readonly string[])[],
  context: Context,
  span: Span | undefined,
): OutputItem[] {
  const source = fromItems(items);
  const removals = paths.map((path) => {
    const found = source(path, span) ?? source(path.slice(0, 1), span);
    if (!found) throw unresolvedColumn(path, items, span);
    return { name: path[found.usedParts - 1], expr: found.expr, rest: path.slice(found.usedParts) };
  });
  return items.flatMap((item) => {
    const rests = removals
      .filter(({ expr, name }) => keyOf(expr) === keyOf(item.expr) && sameName(name, item.name))
      .map(({ rest }) => rest);
    if (rests.length === 0) return [item];
    if (rests.some((rest) => rest.length === 0)) {
      if (rests.length > 1)
        throw sqlError('EXCEPT_OVERLAPPING_COLUMNS', `EXCEPT names ${quoteName(item.name)} more than once.`, span);
      return [];
    }
    const { type } = item.expr;
    for (const [field] of rests) resolveCall('part of', [item.expr, literal(STRING, field)], context, span);
    if (type.kind !== 'struct')
      throw sqlError(
        'EXCEPT_NESTED_COLUMN_INVALID_TYPE',
        `${quoteName(item.name)} is ${typeSql(type)}, not a struct.`,
        span,
      );
    const kept = excludeItems(fieldsAsItems(item.expr, context, span), rests, context, span);
    return [
      {
        ...item,
        expr: resolveCall(
          'named_struct',
          kept.flatMap(({ name, expr }) => [literal(STRING, name), expr]),
          context,
          span,
        ),
      },
    ];
  });
}

/** What is left of a DataFrame's columns, in the order that they had there. */
function columnsOfDataFrame(planId: number, columns: readonly ScopeColumn[]): ScopeColumn[] {
  const found = nearestOf(descendantsOf(planId, columns).filter(({ origin }) => !origin.column.isHidden));
  if (found.length === 0) throw notFromDataFrame('*');
  const byPosition = new Map<number, ScopeColumn>();
  for (const { column, origin } of found.sort((left, right) => left.origin.position - right.origin.position)) {
    const other = byPosition.get(origin.position);
    if (other && other.attribute.id !== column.attribute.id) throw ambiguousInSelfJoin('*');
    byPosition.set(origin.position, column);
  }
  return [...byPosition.values()];
}

/** The columns that a star stands for, before any EXCEPT. There are none for the star of a struct. */
export function columnsOfStar({ qualifier, planId }: Ast.Star, columns: readonly ScopeColumn[]): ScopeColumn[] {
  if (planId !== undefined) return columnsOfDataFrame(planId, columns);
  return qualifier.length === 0
    ? visibleColumns(columns)
    : columns.filter((column) => endsWithParts(column.qualifier, qualifier));
}

function expandWithoutExcept(star: Ast.Star, resolver: ClauseResolver): OutputItem[] {
  const { qualifier, span } = star;
  const { scope, context } = resolver;
  const chosen = columnsOfStar(star, scope.columns);
  if (chosen.length > 0 || qualifier.length === 0) return chosen.map(itemOfColumn);
  const outerColumns = columnsOfStar(star, context.outer?.columns ?? []);
  if (outerColumns.length > 0)
    return outerColumns.map(({ attribute, name }) => ({
      expr: parameterFor(attribute, context.outer as OuterScope),
      name,
      isAliased: false,
    }));
  const name: Ast.Expression = { kind: 'Name', parts: qualifier, span };
  const struct = resolver.match(qualifier, span) && resolver.resolve(name);
  if (struct?.type.kind !== 'struct')
    throw sqlError('CANNOT_RESOLVE_STAR_EXPAND', `There is no table or struct ${quoteName(qualifier)} here.`, span);
  const reference = context.references?.get(name);
  if (reference) context.references?.set(star, reference);
  return fieldsAsItems(struct, context, span);
}

export function expandStar(star: Ast.Star, resolver: ClauseResolver): OutputItem[] {
  const { context } = resolver;
  const all = expandWithoutExcept(star, resolver);
  const items = star.except ? excludeItems(all, star.except, context, star.span) : all;
  if (context.references && items.every(({ expr, column }) => expr === column?.attribute))
    context.references.set(star, { kind: 'Columns', columns: items.flatMap(({ column }) => column ?? []) });
  return items;
}
