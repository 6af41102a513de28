/**
 * `a + b + c + …` parses as a left-deep tree that is as deep as it is long. These functions view a long one as a flat
 * list, so that code that walks expressions can loop over it without overflowing the stack.
 */

import type { Call, Expression } from './ast.js';

/** A shorter chain is an ordinary tree. */
const MIN_LINKS = 64;
const OPERATORS = new Set('+ - * / % div concat & | ^'.split(' '));

/** `links` are the operator calls, innermost first. Each one's first argument is the previous link, or `first`. */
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

/** Rebuilds the tree, with `visit` applied to each operand. */
export function chainToTree({ first, links }: OperatorChain, visit = (operand: Expression) => operand): Expression {
  return links.reduce((left, link) => ({ ...link, args: [left, visit(link.args[1])] }), visit(first));
}
