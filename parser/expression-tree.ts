/** Walks unresolved expressions. The query of a subquery is a relation, and is not entered. */

import type { Expression, SortItem } from './ast.js';
import { chainToTree, longChainOf } from './operator-chains.js';

/** Alone knows where an expression's children live. */
export function mapExpression(node: Expression, visit: (child: Expression) => Expression): Expression {
  const sorted = (items: readonly SortItem[]): SortItem[] =>
    items.map((item) => ({ ...item, expression: visit(item.expression) }));
  switch (node.kind) {
    case 'Aliased':
    case 'Cast':
    case 'Field':
      return { ...node, input: visit(node.input) };
    case 'Subscript':
      return { ...node, input: visit(node.input), index: visit(node.index) };
    case 'NamedArgument':
      return { ...node, value: visit(node.value) };
    case 'Lambda':
      return { ...node, body: visit(node.body) };
    case 'Subquery':
      return { ...node, values: node.values.map(visit) };
    case 'LikeList':
      return { ...node, subject: visit(node.subject), patterns: node.patterns.map(visit) };
    case 'Call': {
      const chain = longChainOf(node);
      if (chain) return chainToTree(chain, visit);
      const { args, filter: condition, withinGroup, over } = node;
      return {
        ...node,
        args: args.map(visit),
        filter: condition && visit(condition),
        withinGroup: withinGroup && sorted(withinGroup),
        over:
          over?.kind === 'WindowSpec'
            ? { ...over, partitionBy: over.partitionBy.map(visit), orderBy: sorted(over.orderBy) }
            : over,
      };
    }
    default:
      return node;
  }
}

export function childrenOf(node: Expression): Expression[] {
  const children: Expression[] = [];
  mapExpression(node, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The expressions and all that is inside them. It does not recurse, so it is safe before their depth has been checked. */
export function nodesOf(roots: readonly Expression[]): Expression[] {
  const nodes = new Set(roots);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return [...nodes];
}
