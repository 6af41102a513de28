import type { Plan } from '../plan.js';
import type { Rule } from './rule.js';

function keepFirst(plan: Plan, keep: number): Plan {
  if (plan.kind === 'Sort') return plan.keep !== undefined && plan.keep <= keep ? plan : { ...plan, keep };
  if (plan.kind !== 'Project') return plan;
  const input = keepFirst(plan.input, keep);
  return input === plan.input ? plan : { ...plan, input };
}

/** A sort under a LIMIT needs to hold only the rows that can still be among the first. */
export const topN: Rule = {
  name: 'topN',
  rewrite(plan) {
    if (plan.kind !== 'Limit' || !Number.isFinite(plan.count)) return plan;
    const input = keepFirst(plan.input, plan.offset + plan.count);
    return input === plan.input ? plan : { ...plan, input };
  },
};
