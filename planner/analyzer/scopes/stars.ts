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
import { endsWithParts, fromItems, unresolvedColumn } from './names.js';
import { parameterFor } from './outer-scope.js';
import type { ClauseResolver } from './scope.js';

function fieldsAsItems(struct: Expr, context: Context, span: Span | undefined): OutputItem[] {
  return (struct.type as StructType).fields.map(({ name }) => ({
    expr: resolveCall('part of', [struct, literal(STRING, name)], context, span),
    name,
    qualifier: [],
    isAliased: false,
  }));
}

/** The items without those that `paths` name. A longer path takes a field out of a struct. */
function without(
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
    const kept = without(fieldsAsItems(item.expr, context, span), rests, context, span);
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

function allItems({ qualifier, span }: Ast.Star, resolver: ClauseResolver): OutputItem[] {
  const { scope, context } = resolver;
  const chosenOf = (columns: readonly ScopeColumn[]): ScopeColumn[] =>
    qualifier.length === 0
      ? visibleColumns(columns)
      : columns.filter((column) => endsWithParts(column.qualifier, qualifier));
  const chosen = chosenOf(scope.columns);
  if (chosen.length > 0 || qualifier.length === 0)
    return chosen.map(({ attribute, name, qualifier: own }) => ({
      expr: attribute,
      name,
      qualifier: own,
      isAliased: false,
    }));
  const outerColumns = chosenOf(context.outer?.columns ?? []);
  if (outerColumns.length > 0)
    return outerColumns.map(({ attribute, name }) => ({
      expr: parameterFor(attribute, context.outer as OuterScope),
      name,
      qualifier: [],
      isAliased: false,
    }));
  const struct = resolver.match(qualifier, span) && resolver.resolve({ kind: 'Name', parts: qualifier, span });
  if (struct?.type.kind !== 'struct')
    throw sqlError('CANNOT_RESOLVE_STAR_EXPAND', `There is no table or struct ${quoteName(qualifier)} here.`, span);
  return fieldsAsItems(struct, context, span);
}

export function expandStar(star: Ast.Star, resolver: ClauseResolver): OutputItem[] {
  const items = allItems(star, resolver);
  return star.except ? without(items, star.except, resolver.context, star.span) : items;
}
