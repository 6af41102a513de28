/** Join hints. A hint is attached to the relation that it names, and the nearest join above takes it. */

import { quoteName } from '../../../core/names.js';
import type { Hint, Relation } from '../../../parser/ast.js';
import type { JoinHint } from '../../plan.js';
import type { Analyzed, Context } from '../context.js';
import { endsWithParts } from '../scopes/names.js';

/** tsql has no sort-merge join. Its partitioned hash join serves the same purpose: neither side is held whole. */
const JOIN_HINTS = new Map<string, JoinHint>([
  ...['BROADCAST', 'BROADCASTJOIN', 'MAPJOIN'].map((name) => [name, 'broadcast'] as const),
  ...['SHUFFLE_HASH', 'MERGE', 'SHUFFLE_MERGE', 'MERGEJOIN'].map((name) => [name, 'partitioned'] as const),
]);

export function joinHintOf(name: string): JoinHint | undefined {
  return JOIN_HINTS.get(name);
}

export function warnIfUnknownHint(name: string, { warn }: Context): void {
  if (!JOIN_HINTS.has(name)) warn(`The hint ${name} has no effect in tsql.`);
}

/** Gives a table or alias the hint that names it. */
export function withHint(relation: Analyzed, name: readonly string[], { hints }: Context): Analyzed {
  for (const { name: hintName, targets } of hints?.list ?? []) {
    const target = targets.find((each) => endsWithParts(name, each));
    if (!target) continue;
    hints?.matched.add(target);
    return { ...relation, hint: JOIN_HINTS.get(hintName) };
  }
  return relation;
}

/** Analyzes a FROM clause under its SELECT's hints. As in Spark, a hint that cannot be used is a warning. */
export function analyzeHinted(from: Relation, hints: readonly Hint[], context: Context): Analyzed {
  for (const { name } of hints) warnIfUnknownHint(name, context);
  const list = hints.filter((hint) => JOIN_HINTS.has(hint.name));
  const matched = new Set<readonly string[]>();
  const input = context.analyze(from, { ...context, hints: { list, matched } });
  for (const { name, targets } of list) {
    for (const target of targets)
      if (!matched.has(target))
        context.warn(`The hint ${name} names ${quoteName(target)}, which is not in its FROM clause.`);
  }
  const untargeted = list.find((hint) => hint.targets.length === 0);
  return untargeted ? { ...input, hint: JOIN_HINTS.get(untargeted.name) } : input;
}
