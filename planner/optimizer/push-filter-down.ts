import { isFloating } from '../../core/types.js';
import {
  conjunctsOf,
  type Expr,
  findPart,
  idsOf,
  isDeterministic,
  isVolatile,
  keyOf,
  substitute,
  usesOnly,
} from '../../expressions/expression.js';
import {
  attributesOf,
  definitionsOf,
  expressionsOf,
  type Filter,
  filter,
  mapChildren,
  outputOf,
  type Plan,
  usesAny,
} from '../plan.js';
import { cannotFail, hasGrownTooMuch, type Rule } from './rule.js';

/**
 * Moves conjuncts below `plan.input`. `translate` rewrites one for that place, or gives undefined if it cannot move.
 */
function pushConjuncts(plan: Filter, translate: (conjunct: Expr) => Expr | undefined): Plan {
  const [pushed, kept]: Expr[][] = [[], []];
  for (const conjunct of conjunctsOf(plan.condition)) {
    // A conjunct that can fail must not move ahead of an earlier one, which may be its guard.
    const below =
      (kept.length === 0 && isDeterministic(conjunct)) || cannotFail(conjunct) ? translate(conjunct) : undefined;
    (below ? pushed : kept).push(below ?? conjunct);
  }
  return pushed.length === 0
    ? plan
    : filter(
        mapChildren(plan.input, (child) => filter(child, pushed)),
        kept,
      );
}

/** -0.0 and 0.0 fall in one group, and a condition might tell them apart. */
function readsFloating(expr: Expr): boolean {
  return findPart(expr, (part) => part.kind === 'Column' && isFloating(part.type)) !== undefined;
}

/** Moves filters toward the scans, so that less is computed. Never below LIMIT, which would then keep other rows. */
export const pushFilterDown: Rule = {
  name: 'pushFilterDown',
  rewrite(plan) {
    if (plan.kind !== 'Filter') return plan;
    const { input } = plan;
    // Which random number a row gets depends on the rows before it.
    if (!expressionsOf(input).every(isDeterministic)) return plan;
    switch (input.kind) {
      case 'Share':
        return { ...input, input: { ...plan, input: input.input } };
      case 'Generate': {
        const ids = idsOf(outputOf(input.input));
        return pushConjuncts(plan, (conjunct) =>
          usesOnly(conjunct, ids) && cannotFail(conjunct) ? conjunct : undefined,
        );
      }
      case 'Union':
        return pushConjuncts(plan, (conjunct) => conjunct);
      case 'Sort':
        return input.keep === undefined ? pushConjuncts(plan, (conjunct) => conjunct) : plan;
      case 'Project': {
        const definitions = definitionsOf(input.items);
        // A copy of a volatile call would test another value than the one that the row keeps.
        const volatileIds = idsOf(attributesOf(input.items.filter(({ expr }) => isVolatile(expr))));
        return pushConjuncts(plan, (conjunct) => {
          if (usesAny([conjunct], volatileIds)) return undefined;
          const below = substitute(conjunct, definitions);
          return hasGrownTooMuch(conjunct, below) ? undefined : below;
        });
      }
      case 'Aggregate': {
        // Without keys there is a row even for no input, so nothing may move.
        if (input.keys.length === 0) return plan;
        const [keyIds, definitions] = [idsOf(attributesOf(input.keys)), definitionsOf(input.keys)];
        return pushConjuncts(plan, (conjunct) => {
          const below = substitute(conjunct, definitions);
          return usesOnly(conjunct, keyIds) && !readsFloating(conjunct) && !isVolatile(below) ? below : undefined;
        });
      }
      case 'Window': {
        // Only whole partitions may be filtered out, because each row contributes to the results of others in its
        // partition.
        const keys = new Set(input.calls[0].expr.window.partitionBy.map(keyOf));
        return pushConjuncts(plan, (conjunct) =>
          findPart(conjunct, (part) => part.kind === 'Column' && !keys.has(keyOf(part))) ||
          readsFloating(conjunct) ||
          isVolatile(conjunct)
            ? undefined
            : conjunct,
        );
      }
      default:
        return plan;
    }
  },
};
