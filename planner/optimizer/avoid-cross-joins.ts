import type { Expr } from '../../expressions/expression.js';
import { columnUses, conjunctsOf, idsOf, isDeterministic, usesOnly } from '../../expressions/expression.js';
import { splitCondition } from '../join-keys.js';
import type { Join, Plan } from '../plan.js';
import { join, outputOf, usesAny } from '../plan.js';
import type { Rule } from './rule.js';
import { cannotFail } from './rule.js';

function isFreeToMove(plan: Plan): plan is Join {
  return (
    plan.kind === 'Join' &&
    plan.type === 'inner' &&
    !plan.leftHint &&
    !plan.rightHint &&
    isDeterministic(plan.condition)
  );
}

/** The joins of a chain, innermost first. */
function chainOf(plan: Plan): Join[] {
  return isFreeToMove(plan) ? [...chainOf(plan.left), plan] : [];
}

/** Rebuilds the chain, each time joining the first remaining table that has an equi-join key with those before it. */
function reorderByKeys(chain: readonly Join[]): Plan {
  const waiting = chain.map((each) => each.right);
  let conjuncts = chain.flatMap((each) => conjunctsOf(each.condition));
  let plan = chain[0].left;
  while (waiting.length > 0) {
    const left = plan;
    const candidateOf = (right: Plan): Readonly<{ ready: Expr[]; hasKey: boolean }> => {
      const ids = idsOf([...outputOf(left), ...outputOf(right)]);
      const isKey = (conjunct: Expr): boolean => splitCondition(join(left, right, 'inner', [conjunct])).keys.length > 0;
      // A condition that can fail waits for the last join, so that it sees no rows that it would not have seen before.
      const ready = conjuncts.filter(
        (conjunct) => waiting.length === 1 || (usesOnly(conjunct, ids) && (cannotFail(conjunct) || isKey(conjunct))),
      );
      return { ready, hasKey: ready.some(isKey) };
    };
    const leftIds = idsOf(outputOf(left));
    const linked = idsOf(columnUses(conjuncts.filter((conjunct) => usesAny([conjunct], leftIds))));
    const next = Math.max(
      0,
      waiting.findIndex((right) => outputOf(right).some(({ id }) => linked.has(id)) && candidateOf(right).hasKey),
    );
    const { ready } = candidateOf(waiting[next]);
    plan = join(left, waiting.splice(next, 1)[0], 'inner', ready);
    conjuncts = conjuncts.filter((conjunct) => !ready.includes(conjunct));
  }
  return plan;
}

function countKeyless(chain: readonly Join[]): number {
  return chain.filter((each) => each.condition.kind === 'Literal' || splitCondition(each).keys.length === 0).length;
}

/**
 * Reorders a chain of inner joins if that leaves fewer without keys. Run as written, `FROM a, b, c WHERE a.x = c.x AND
 * b.y = c.y` would pair every row of a with every row of b.
 */
export const avoidCrossJoins: Rule = {
  name: 'avoidCrossJoins',
  rewrite(plan) {
    const chain = chainOf(plan);
    if (chain.length < 2 || chain.every(({ condition }) => condition.kind === 'Literal') || countKeyless(chain) === 0)
      return plan;
    const better = reorderByKeys(chain);
    return countKeyless(chainOf(better)) < countKeyless(chain) ? better : plan;
  },
};
