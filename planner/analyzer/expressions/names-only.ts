/**
 * On a cluster a DataFrame may call functions that tsql lacks. Spark then says what the types are, but `toSql` still has
 * to know which column each name means. So the resolver can look up the names in an expression and do nothing else.
 */

import { BOOLEAN, VOID } from '../../../core/types.js';
import { literal } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { childrenOf } from '../../../parser/expression-tree.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';
import { expandStar } from '../scopes/stars.js';

/** Stands for a value of any type. A BOOLEAN passes as a condition, a key and an item alike. */
const UNTYPED: ExprWithText = { expr: literal(BOOLEAN, null), text: () => '' };

/** Gives undefined for a node that the resolver has to take itself, since it is a column. */
export function resolveNamesOnly(node: Ast.Expression, resolver: ClauseResolver): ExprWithText | undefined {
  if (node.kind === 'ColumnAt') return undefined;
  // A name that fits no column may be a variable of the cluster, or a field of the parameter of a lambda.
  if (node.kind === 'Name')
    return node.planId !== undefined || resolver.match(node.parts, node.span)?.column ? undefined : UNTYPED;
  if (node.kind === 'Lambda') {
    const parameters = node.parameters.map((name, id) => ({ kind: 'Variable', id, name, type: VOID }) as const);
    const inner = resolver.within({ variables: [...(resolver.scope.variables ?? []), ...parameters] });
    inner.resolveWithText(node.body);
    return UNTYPED;
  }
  const countsRows = node.kind === 'Call' && node.name.toLowerCase() === 'count' && !node.distinct;
  for (const child of childrenOf(node))
    if (child.kind !== 'Star') resolver.resolveWithText(child);
    else if (!countsRows) expandStar(child, resolver);
  return UNTYPED;
}
