import { conjunction, conjunctsOf, isCall, keyOf, predicate } from '../../expressions/expression.js';
import { cannotFail, expressionRule } from './rule.js';

/**
 * `(a AND b) OR (a AND c)` becomes `a AND (b OR c)`, so that `a` can be a join key or move to a scan. This holds with
 * NULLs too. A term that can fail is not factored out, since it would then run before the terms that guard it.
 */
export const factorConditions = expressionRule('factorConditions', (expr) => {
  if (!isCall(expr, 'or')) return expr;
  const branches = expr.args.map(conjunctsOf);
  let common = branches[0].filter(cannotFail);
  for (let at = 1; at < branches.length && common.length > 0; at++) {
    const present = new Set(branches[at].map(keyOf));
    common = common.filter((term) => present.has(keyOf(term)));
  }
  if (common.length === 0) return expr;
  const keys = new Set(common.map(keyOf));
  return conjunction([
    ...common,
    predicate('or', ...branches.map((terms) => conjunction(terms.filter((term) => !keys.has(keyOf(term)))))),
  ]);
});
