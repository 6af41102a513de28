/** The names that Spark gives to columns that have no alias. */

import type { Span } from '../../../core/errors.js';
import type { Exact } from '../../../core/exact.js';
import { sameName } from '../../../core/names.js';
import { describe } from '../../../expressions/describe.js';
import type { Literal } from '../../../expressions/expression.js';
import { CAST_FUNCTIONS } from '../../../functions/scalar/conversion.js';
import type * as Ast from '../../../parser/ast.js';
import { formatDecimalAsJava } from '../../../text/numbers.js';
import type { Context, ScopeColumn } from '../context.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';
import { resolveCall } from './calls.js';

export function isCastFunction(name: string): boolean {
  return CAST_FUNCTIONS.some((each) => each.name === name.toLowerCase());
}

export function literalWithText(expr: Literal, { zone }: Context): ExprWithText {
  const { type, constant } = expr;
  const text = (): string => {
    if (typeof constant === 'string') return constant;
    return type.kind === 'decimal' && constant !== null
      ? formatDecimalAsJava(constant as Exact, type.scale)
      : describe(expr, zone);
  };
  return { expr, text };
}

export function columnWithText(column: ScopeColumn): ExprWithText {
  return { expr: column.attribute, text: () => column.name, column };
}

/** An element, the value of a key, or a field. */
export function partOf(
  whole: ExprWithText,
  part: ExprWithText,
  context: Context,
  span: Span | undefined,
): ExprWithText {
  const { type } = whole.expr;
  const isField = (type.kind === 'array' ? type.element : type).kind === 'struct' && part.expr.type.kind === 'string';
  return {
    expr: resolveCall('part of', [whole.expr, part.expr], context, span),
    text: () => (isField ? `${whole.text()}.${part.text()}` : `${whole.text()}[${part.text()}]`),
  };
}

/** The name that a column or field keeps, as an item of a SELECT list or a field of `struct()`. */
export function ownName(node: Ast.Expression, resolver: ClauseResolver): string | undefined {
  if (node.kind === 'Aliased') return node.name;
  if (node.kind === 'ColumnAt') return resolver.scope.columns[node.position].name;
  if (node.kind !== 'Name' && node.kind !== 'ComputedName') return undefined;
  const parts = resolver.partsOf(node);
  const found = resolver.match(parts, node.span, node.kind === 'Name' ? node.planId : undefined);
  return found || sameName(parts[0], 'grouping__id') ? parts[parts.length - 1] : undefined;
}

export function columnName(node: Ast.Expression, written: ExprWithText, resolver: ClauseResolver): string {
  // A column keeps its name through a cast.
  const isCast = node.kind === 'Cast' || (node.kind === 'Call' && isCastFunction(node.name));
  return ownName(isCast ? (node.kind === 'Cast' ? node.input : node.args[0]) : node, resolver) ?? written.text();
}
