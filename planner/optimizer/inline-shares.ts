import { mapChildren, nodesOf, type Plan } from '../plan.js';
import type { Rule } from './rule.js';

/**
 * Rows are kept so that all their readers see the same ones. One reader can compute them in place, where its filters
 * and limits reach them. Not inside a recursion, whose step would compute them anew at each level.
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
