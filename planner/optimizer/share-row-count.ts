import { BIGINT, INT } from '../../core/types.js';
import { type AggregateCall, type Expr, literal, partition } from '../../expressions/expression.js';
import { attributesOf, type Named, named, passThrough, project } from '../plan.js';
import type { Rule } from './rule.js';

/**
 * Rewrites several `count(x)` as one shared row count minus each argument's NULL count, which is free if it has no
 * NULLs.
 */
export const shareRowCount: Rule = {
  name: 'shareRowCount',
  rewrite(plan) {
    if (plan.kind !== 'Aggregate') return plan;
    const [counts, others] = partition(
      plan.aggregates,
      ({ expr }) => expr.name === 'count' && !expr.distinct && !expr.filter,
    );
    if (counts.length < 2) return plan;
    const rows = named('count(1)', { ...counts[0].expr, args: [literal(INT, 1)] });
    const nullCounts: Named<AggregateCall>[] = [];
    const differences = counts.map(({ attribute, expr }): Named => {
      if (expr.args.every((arg) => arg.kind === 'Literal' && arg.constant !== null))
        return { attribute, expr: rows.attribute };
      const nulls = named(attribute.name.replace(/^count/, 'count_nulls'), { ...expr, name: 'null count' });
      nullCounts.push(nulls);
      const difference: Expr = {
        kind: 'Call',
        name: 'numeric -',
        args: [rows.attribute, nulls.attribute],
        type: BIGINT,
        mode: 'ansi',
      };
      return { attribute, expr: difference };
    });
    const kept = attributesOf([...plan.keys, ...others]).map(passThrough);
    return project({ ...plan, aggregates: [...others, rows, ...nullCounts] }, [...kept, ...differences]);
  },
};
