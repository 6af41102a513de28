/**
 * A JavaScript function may give another result each time, so each place that calls it is a separate instance with its
 * own value. Some repetitions must still share one value, such as `SELECT f(x) … GROUP BY f(x)`. This module finds
 * those.
 */

import { type Expr, findParts, isVolatile, keyOf, replaceParts, rewriteUp } from '../../../expressions/expression.js';
import { named, type Plan, withExtraColumns } from '../../plan.js';

/** Equal for expressions that were written alike. */
export function writtenKey(expr: Expr): string {
  return keyOf(
    rewriteUp(expr, (part) => (part.kind === 'Call' && part.user ? { ...part, instance: undefined } : part)),
  );
}

/**
 * Gives a rewrite that replaces each volatile part by the one of `earlier` that is written alike, so that both have
 * one value.
 */
export function reuseVolatileCalls(earlier: readonly Expr[]): (expr: Expr) => Expr {
  const volatile = earlier.filter(isVolatile);
  if (volatile.length === 0) return (expr) => expr;
  const own = new Set(volatile.map(keyOf));
  const byText = new Map(volatile.toReversed().map((expr) => [writtenKey(expr), expr]));
  return (expr) =>
    replaceParts(expr, (part) => (!isVolatile(part) || own.has(keyOf(part)) ? part : byText.get(writtenKey(part))));
}

/**
 * Computes once, in an extra column, each volatile item that the expression `user` repeats. `read` rewrites either to
 * use that column.
 */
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
