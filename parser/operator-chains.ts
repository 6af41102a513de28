/** `a + b + c` leans to the left, as deep as it is long. Whatever walks expressions takes a long one in a loop. */

import type { Call, Expression } from './ast.js';

/** A shorter chain is an ordinary tree. */
const MIN_LINKS = 64;
const OPERATORS = new Set('+ - * / % div concat & | ^'.split(' '));

/** Each link, from the innermost on, has the one before it, or else `first`, as its first argument. */
export type OperatorChain = Readonly<{ first: Expression; links: readonly Call[] }>;

export function isConnective({ name }: Call): boolean {
  return name === 'and' || name === 'or';
}

function isLink(node: Expression, outermost: Call): node is Call {
  return (
    node.kind === 'Call' &&
    node.args.length === 2 &&
    (isConnective(outermost) ? node.name === outermost.name : OPERATORS.has(node.name)) &&
    !(node.nameFrom || node.user || node.distinct || node.filter || node.over || node.withinGroup || node.ignoreNulls)
  );
}

export function longChainOf(node: Call): OperatorChain | undefined {
  const links: Call[] = [];
  let first: Expression = node;
  for (; isLink(first, node); first = first.args[0]) links.push(first);
  return links.length < MIN_LINKS ? undefined : { first, links: links.reverse() };
}

/** The chain as a tree again, with what `visit` makes of each operand. */
export function chainToTree({ first, links }: OperatorChain, visit = (operand: Expression) => operand): Expression {
  return links.reduce((left, link) => ({ ...link, args: [left, visit(link.args[1])] }), visit(first));
}
