import { mapChildren, nodesOf, type Plan } from '../plan.js';
import type { Rule } from './rule.js';

/**
 * Removes a Share that has one reader, so that filters and limits can reach its source. Not if there is a recursion
 * below it, whose step would compute the source again at each iteration.
 */
export const inlineShares: Rule = {
  name: 'inlineShares',
  rewrite(plan) {
    if (plan.kind !== 'Share') return plan;
    const isReader = (node: Plan): boolean => node.kind === 'Shared' && node.id === plan.id;
    const nodes = nodesOf(plan.input);
    if (nodes.filter(isReader).length > 1 || nodes.some(({ kind }) => kind === 'Recursion')) return plan;
    const inlined = (node: Plan): Plan => (isReader(node) ? plan.source : mapChildren(node, inlined));
    return inlined(plan.input);
  },
};
