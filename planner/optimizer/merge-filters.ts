import { conjunctsOf } from '../../expressions/expression.js';
import { filter } from '../plan.js';
import type { Rule } from './rule.js';

/**
 * Merges adjacent filters, and removes a filter of TRUE. The inner conditions stay first, because they may be what
 * keeps the outer ones from failing.
 */
export const mergeFilters: Rule = {
  name: 'mergeFilters',
  rewrite(plan) {
    if (plan.kind !== 'Filter') return plan;
    const { input, condition } = plan;
    if (input.kind === 'Filter')
      return filter(input.input, [...conjunctsOf(input.condition), ...conjunctsOf(condition)]);
    return conjunctsOf(condition).length === 0 ? input : plan;
  },
};
