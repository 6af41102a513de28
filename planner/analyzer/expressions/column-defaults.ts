/** Replaces the word DEFAULT in INSERT, UPDATE and MERGE by a column's default value. */

import { textOf } from '../../../core/errors.js';
import type * as Ast from '../../../parser/ast.js';
import { NULL_EXPRESSION } from '../../../parser/ast.js';
import { parseExpression } from '../../../parser/parse.js';
import type { ColumnDefinition } from '../../../parser/statements.js';

export function defaultOf({ defaultSql }: ColumnDefinition): Ast.Expression {
  return defaultSql === undefined ? NULL_EXPRESSION : parseExpression(defaultSql);
}

/** The word DEFAULT, as a whole value, stands for `fallback` unless it names a column. */
export function withDefault(node: Ast.Expression, fallback: Ast.Expression): Ast.Expression {
  return node.kind === 'Name' && textOf(node.span).toUpperCase() === 'DEFAULT'
    ? { ...node, otherwise: fallback }
    : node;
}

/** The query with each DEFAULT among its values or items standing for the default at its position. */
export function withDefaults(query: Ast.Relation, defaults: readonly Ast.Expression[]): Ast.Relation {
  const replaced = (node: Ast.Expression, index: number): Ast.Expression => withDefault(node, defaults[index]);
  if (query.kind === 'Limit' || query.kind === 'Sort' || query.kind === 'Alias')
    return { ...query, input: withDefaults(query.input, defaults) };
  if (query.kind === 'Values') return { ...query, rows: query.rows.map((row) => row.map(replaced)) };
  if (query.kind !== 'Select') return query;
  return {
    ...query,
    items: query.items.map((item, index) => ({ ...item, expression: replaced(item.expression, index) })),
  };
}
