import { columnUses, isVolatile, substitute } from '../../expressions/expression.js';
import { definitionsOf, expressionsOf, mapExpressions, outputOf } from '../plan.js';
import type { Rule } from './rule.js';
import { hasGrownTooMuch } from './rule.js';

/**
 * Merges adjacent projections, unless that would compute something twice. Removes one that only passes its input on.
 */
export const mergeProjections: Rule = {
  name: 'mergeProjections',
  rewrite(plan) {
    if (plan.kind !== 'Project') return plan;
    const { input, items } = plan;
    if (
      items.every(({ attribute, expr }) => expr.kind === 'Column' && expr.id === attribute.id) &&
      items.length === outputOf(input).length
    )
      return input;
    if (input.kind !== 'Project' || expressionsOf(input).some(isVolatile)) return plan;
    const definitions = definitionsOf(input.items);
    const computed = columnUses(expressionsOf(plan)).filter(
      ({ id }) => !['Column', 'Literal'].includes(definitions.get(id)?.kind ?? ''),
    );
    if (new Set(computed.map(({ id }) => id)).size < computed.length) return plan;
    const merged = mapExpressions({ ...plan, input: input.input }, (expr) => substitute(expr, definitions));
    const isTooLarge = expressionsOf(merged).some(
      (expr, index) => items[index].expr.kind !== 'Column' && hasGrownTooMuch(items[index].expr, expr),
    );
    return isTooLarge ? plan : merged;
  },
};
