import { keyOf } from '../../expressions/expression.js';
import type { Plan, Shared } from '../plan.js';
import {
  attributesOf,
  childrenOf,
  hasVolatileCall,
  mapChildren,
  named,
  newId,
  nodesOf,
  outputOf,
  project,
} from '../plan.js';

/** A key that is equal for plans that differ only in their attribute ids. `identities` numbers the tables. */
function fingerprint(plan: Plan, identities: Map<unknown, number>): string {
  const ids = new Map<number, number>();
  const assignNumber = <K>(map: Map<K, number>, key: K): number => map.get(key) ?? map.set(key, map.size).size - 1;
  return JSON.stringify(plan, (key, value) => {
    if (key === 'span') return undefined;
    if (key === 'table' || key === 'chunks') return assignNumber(identities, value);
    if (value?.kind === 'Literal') return keyOf(value);
    if (value?.kind === 'Column') return [assignNumber(ids, value.id)];
    return typeof value === 'bigint' || typeof value === 'number' ? String(value) : value;
  });
}

function canBeShared(plan: Plan): boolean {
  return plan.kind === 'Aggregate' && !hasVolatileCall(plan) && nodesOf(plan).every(({ kind }) => kind !== 'Shared');
}

/** The aggregates that are sure to run. Those in a recursive step are not, since the anchor may be empty. */
function aggregatesIn(plan: Plan): Plan[] {
  const below = (plan.kind === 'Recursion' ? [plan.anchor] : childrenOf(plan)).flatMap(aggregatesIn);
  return plan.kind === 'Aggregate' ? [plan, ...below] : below;
}

/**
 * Computes an aggregate once if it occurs several times, as one in a view or a CTE may. This runs after filter pushdown
 * and column pruning, so only copies that are still identical after those are shared.
 */
export function shareAggregates(whole: Plan): Plan {
  const candidates = aggregatesIn(whole);
  if (candidates.length < 2) return whole;
  const [byFingerprint, identities] = [new Map<string, Plan[]>(), new Map<unknown, number>()];
  for (const plan of candidates.filter(canBeShared)) {
    const key = fingerprint(plan, identities);
    if (!byFingerprint.get(key)?.push(plan)) byFingerprint.set(key, [plan]);
  }
  let result = whole;
  // Outermost first. Replacing a copy also removes the aggregates inside it.
  for (const copies of byFingerprint.values()) {
    const present = new Set(copies.length > 1 ? nodesOf(result) : []);
    const uses = new Set(copies.filter((copy) => present.has(copy)));
    if (uses.size < 2) continue;
    const [source] = uses;
    const items = outputOf(source).map((column) => named(column.name, column));
    const shared: Shared = { kind: 'Shared', id: newId(), output: attributesOf(items) };
    const replace = (plan: Plan): Plan =>
      uses.has(plan)
        ? project(
            shared,
            outputOf(plan).map((attribute, index) => ({ attribute, expr: shared.output[index] })),
          )
        : mapChildren(plan, replace);
    result = { kind: 'Share', id: shared.id, source: project(source, items), input: replace(result) };
  }
  return result;
}
