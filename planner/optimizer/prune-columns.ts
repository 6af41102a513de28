import { type Attribute, columnUses, idsOf } from '../../expressions/expression.js';
import { expressionsOf, mapChildren, type Named, nodesOf, outputOf, type Plan, passThrough, project } from '../plan.js';

function withoutUnused(plan: Plan, needed: ReadonlySet<number>): Plan {
  const isNeeded = ({ id }: Attribute): boolean => needed.has(id);
  const keep = <T extends Named>(items: readonly T[]): T[] => items.filter((item) => isNeeded(item.attribute));
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
      // Scans are planned once for each node object, so an unchanged one must keep its identity.
      if (plan.output.every(isNeeded)) return plan;
      return {
        ...plan,
        output: plan.output.filter(isNeeded),
        columns: plan.columns.filter((_, index) => isNeeded(plan.output[index])),
      };
    case 'Union':
    case 'Shared':
      return { ...plan, output: plan.output.filter(isNeeded) };
    case 'Project':
      return { ...plan, items: keep(plan.items) };
    case 'Aggregate':
      return { ...plan, aggregates: keep(plan.aggregates) };
    case 'Window':
      return keep(plan.calls).length === 0 ? withoutUnused(plan.input, needed) : { ...plan, calls: keep(plan.calls) };
    default:
      return plan;
  }
}

function narrowedTo(plan: Plan, needed: ReadonlySet<number>): Plan {
  const kept = outputOf(plan).filter(({ id }) => needed.has(id));
  return kept.length < outputOf(plan).length ? project(plan, kept.map(passThrough)) : plan;
}

/** Nodes that copy their input's rows, and so should be given no column that they do not need. */
const COPYING = new Set<Plan['kind']>(['Join', 'Sort', 'Window', 'Limit']);

/**
 * Drops the columns that no node above reads, down to the scans. It carries `needed` from the root, so it is a pass.
 */
export function pruneColumns(whole: Plan, needed: ReadonlySet<number>): Plan {
  const plan = withoutUnused(whole, needed);
  if (plan.kind === 'Share') {
    const input = pruneColumns(plan.input, needed);
    const read = nodesOf(input).flatMap((node) => (node.kind === 'Shared' && node.id === plan.id ? node.output : []));
    return { ...plan, input, source: narrowedTo(pruneColumns(plan.source, idsOf(read)), idsOf(read)) };
  }
  const passedOn =
    plan.kind === 'Recursion' ? idsOf(plan.output) : plan.kind === 'Project' || plan.kind === 'Aggregate' ? [] : needed;
  const neededBelow = new Set([...passedOn, ...idsOf(columnUses(expressionsOf(plan)))]);
  return mapChildren(plan, (child) => {
    const pruned = pruneColumns(child, neededBelow);
    return COPYING.has(plan.kind) ? narrowedTo(pruned, neededBelow) : pruned;
  });
}
