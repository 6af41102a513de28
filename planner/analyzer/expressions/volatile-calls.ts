/** Each written call of a user's function has a value of its own. This is where two that read alike must still be one. */

import { type Expr, findParts, isVolatile, keyOf, replaceParts, rewriteUp } from '../../../expressions/expression.js';
import { named, type Plan, withExtraColumns } from '../../plan.js';

/** Equal for expressions that were written alike. */
export function writtenKey(expr: Expr): string {
  return keyOf(
    rewriteUp(expr, (part) => (part.kind === 'Call' && part.user ? { ...part, instance: undefined } : part)),
  );
}

/** Makes a part that is written like one of `earlier` that very one, as `SELECT f(x) … GROUP BY f(x)` needs. */
export function reuseVolatileCalls(earlier: readonly Expr[]): (expr: Expr) => Expr {
  const volatile = earlier.filter(isVolatile);
  if (volatile.length === 0) return (expr) => expr;
  const own = new Set(volatile.map(keyOf));
  const byText = new Map(volatile.toReversed().map((expr) => [writtenKey(expr), expr]));
  return (expr) =>
    replaceParts(expr, (part) => (!isVolatile(part) || own.has(keyOf(part)) ? part : byText.get(writtenKey(part))));
}

/** Gives a column to each volatile item that `user` holds too, so that both see one value. `read` rewrites either. */
export function withSharedItems(
  input: Plan,
  items: readonly Expr[],
  user: Expr,
): Readonly<{ plan: Plan; read: (expr: Expr) => Expr }> {
  const keys = new Set(items.filter(isVolatile).map(keyOf));
  if (keys.size === 0) return { plan: input, read: (expr) => expr };
  const used = findParts([user], (part): part is Expr => keys.has(keyOf(part)));
  const shared = new Map(used.map((expr) => [keyOf(expr), named('value', expr)]));
  return {
    plan: withExtraColumns(input, [...shared.values()]),
    read: (expr) => replaceParts(expr, (part) => shared.get(keyOf(part))?.attribute),
  };
}
