import type { Expr } from '../expressions/expression.js';
import { conjunction, conjunctsOf, idsOf, isConstant, usesOnly } from '../expressions/expression.js';
import type { Join } from './plan.js';
import { outputOf } from './plan.js';

export type JoinKey = Readonly<{ left: Expr; right: Expr; isNullSafe: boolean }>;

/** Splits a join's condition into equi-join keys, and a residual condition to test on each pair that the keys match. */
export function splitCondition(join: Join): { keys: JoinKey[]; residual: Expr | undefined } {
  const [leftIds, rightIds] = [idsOf(outputOf(join.left)), idsOf(outputOf(join.right))];
  const keys: JoinKey[] = [];
  const others = conjunctsOf(join.condition).filter((conjunct) => {
    if (
      conjunct.kind !== 'Call' ||
      (conjunct.name !== '=' && conjunct.name !== '<=>') ||
      conjunct.args.some(isConstant)
    )
      return true;
    const [left, right] = usesOnly(conjunct.args[0], leftIds) ? conjunct.args : conjunct.args.toReversed();
    if (!usesOnly(left, leftIds) || !usesOnly(right, rightIds)) return true;
    keys.push({ left, right, isNullSafe: conjunct.name === '<=>' });
    return false;
  });
  return { keys, residual: others.length > 0 ? conjunction(others) : undefined };
}
