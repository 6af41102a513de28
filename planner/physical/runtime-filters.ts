/**
 * Plans runtime filters. Once one side of a join has run, its key values can filter the scans of the other side, whose
 * rows cannot match without one of them. These functions carry such a filter down the plan, as far as it is safe.
 */

import { isIntegral } from '../../core/types.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import { idsOf, isDeterministic } from '../../expressions/expression.js';
import { isLosslessWidening } from '../../functions/coercion.js';
import { splitCondition } from '../join-keys.js';
import type { Join, Plan, Scan } from '../plan.js';
import { childrenOf, definitionsOf, expressionsOf, outputOf } from '../plan.js';
import type { Side } from './join-strategy.js';
import type { RuntimeFilterSpec } from './stages.js';

/** A runtime filter on the attribute `id`, which has not yet reached a scan. */
export type PendingFilter = Omit<RuntimeFilterSpec, 'position'> & Readonly<{ id: number }>;

/** The column that `expr` refers to, looking through casts that change neither its value nor its hash. */
export function keyColumnOf(expr: Expr | undefined): Attribute | undefined {
  if (expr?.kind !== 'Cast') return expr?.kind === 'Column' ? expr : undefined;
  return isIntegral(expr.type) && isIntegral(expr.input.type) && isLosslessWidening(expr.input.type, expr.type)
    ? keyColumnOf(expr.input)
    : undefined;
}

/** Restates filters on the columns that `definitions` map their ids to, and drops those that map to no plain column. */
function rewriteThrough(filters: readonly PendingFilter[], definitions: ReadonlyMap<number, Expr>): PendingFilter[] {
  return filters.flatMap((keys) => {
    const column = keyColumnOf(definitions.get(keys.id));
    return column ? [{ ...keys, id: column.id }] : [];
  });
}

/** The filters on a join's output that may be applied to one side, directly or through an equi-join key. */
export function filtersForSide(join: Join, side: Side, filters: readonly PendingFilter[]): PendingFilter[] {
  const { type } = join;
  if (filters.length === 0 || !isDeterministic(join.condition)) return [];
  const ids = idsOf(outputOf(join[side]));
  // The NULL-padded side of an outer join is not filtered: dropping a row there would turn its match into a padded row.
  const isUnpadded = type === 'inner' || (side === 'left' ? type !== 'right' && type !== 'full' : type === 'right');
  const own = isUnpadded ? filters.filter(({ id }) => ids.has(id)) : [];
  if (type !== 'inner' && (type !== 'semi' || side === 'left')) return own;
  const equivalents = splitCondition(join).keys.flatMap((key) => {
    const other = keyColumnOf(key[side === 'left' ? 'right' : 'left']);
    return other ? [[other.id, key[side]] as const] : [];
  });
  return [...own, ...rewriteThrough(filters, new Map(equivalents))];
}

/** Those of the filters on a node's rows that hold for its input too. */
export function filtersForInput(plan: Plan, filters: readonly PendingFilter[]): readonly PendingFilter[] {
  if (filters.length === 0 || !expressionsOf(plan).every(isDeterministic)) return [];
  switch (plan.kind) {
    case 'Filter':
    case 'Share':
      return filters;
    case 'Project':
      return rewriteThrough(filters, definitionsOf(plan.items));
    case 'Aggregate':
      return rewriteThrough(filters, definitionsOf(plan.keys)).map((keys) => ({ ...keys, isStrict: true }));
    case 'Union':
      // A strict filter must apply to all rows or none, and might reach the scans of only some inputs.
      return filters.filter(({ isStrict }) => !isStrict);
    default:
      return [];
  }
}

/** The scans that some of the filters get to. */
export function scansReached(plan: Plan, filters: readonly PendingFilter[]): Scan[] {
  if (filters.length === 0) return [];
  if (plan.kind === 'Scan') return [plan];
  if (plan.kind === 'Join')
    return (['left', 'right'] as const).flatMap((side) =>
      scansReached(plan[side], filtersForSide(plan, side, filters)),
    );
  return (plan.kind === 'Share' ? [plan.input] : childrenOf(plan)).flatMap((child) =>
    scansReached(child, filtersForInput(plan, filters)),
  );
}
