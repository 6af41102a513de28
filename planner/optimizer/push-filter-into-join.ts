import {
  conjunction,
  conjunctsOf,
  type Expr,
  idsOf,
  isDeterministic,
  partition,
  usesOnly,
} from '../../expressions/expression.js';
import { filter, type Join, outputOf, type Plan } from '../plan.js';
import { cannotFail, type Rule } from './rule.js';

/**
 * Moves to each allowed side the conjuncts that read only that side, and returns the rest. One that can fail stays,
 * since below the join it would also see rows that have no match.
 */
function pushToSides(
  join: Join,
  conjuncts: readonly Expr[],
  allowsLeft: boolean,
  allowsRight: boolean,
): [Join, Expr[]] {
  const fits = (side: Plan, isAllowed: boolean): ((conjunct: Expr) => boolean) => {
    const ids = idsOf(outputOf(side));
    return (conjunct) => isAllowed && usesOnly(conjunct, ids) && cannotFail(conjunct);
  };
  const [toLeft, others] = partition(conjuncts, fits(join.left, allowsLeft));
  const [toRight, rest] = partition(others, fits(join.right, allowsRight));
  return [
    rest.length === conjuncts.length
      ? join
      : { ...join, left: filter(join.left, toLeft), right: filter(join.right, toRight) },
    rest,
  ];
}

/** WHERE may move to a side that is never padded with NULLs. Over an inner join, the rest becomes part of ON. */
export const pushFilterIntoJoin: Rule = {
  name: 'pushFilterIntoJoin',
  rewrite(plan) {
    if (plan.kind !== 'Filter' || plan.input.kind !== 'Join') return plan;
    const { input } = plan;
    const conjuncts = conjunctsOf(plan.condition);
    if (input.type === 'inner' && isDeterministic(plan.condition))
      return { ...input, condition: conjunction([...conjunctsOf(input.condition), ...conjuncts]) };
    const [join, rest] = pushToSides(
      input,
      conjuncts,
      input.type !== 'right' && input.type !== 'full',
      input.type === 'right' || input.type === 'inner',
    );
    return join === input ? plan : filter(join, rest);
  },
};

/** ON may move to a side whose unmatched rows are dropped. */
export const pushJoinConditionDown: Rule = {
  name: 'pushJoinConditionDown',
  rewrite(plan) {
    if (plan.kind !== 'Join') return plan;
    const { type } = plan;
    const [join, rest] = pushToSides(
      plan,
      conjunctsOf(plan.condition),
      type === 'inner' || type === 'right' || type === 'semi',
      type !== 'right' && type !== 'full',
    );
    return join === plan ? plan : { ...join, condition: conjunction(rest) };
  },
};
