/** Estimates the fraction of rows that pass a condition, assuming uniform values and independent columns. */

import type { Expr } from '../../expressions/expression.js';
import { conjunctsOf, keyOf } from '../../expressions/expression.js';
import type { ColumnStatistics } from './column-statistics.js';

export type StatisticsLookup = (expr: Expr) => ColumnStatistics | undefined;

/** The selectivities assumed where there are no statistics. */
const EQUALITY_GUESS = 0.1;
const OTHER_GUESS = 0.3;

/** For a comparison with a literal: the fraction of the column's range that it excludes, and whether at the low end. */
function rangeBoundOf(
  condition: Expr,
  statisticsOf: StatisticsLookup,
): Readonly<{ subject: string; share: number; isLow: boolean }> | undefined {
  if (condition.kind !== 'Call' || !/^[<>]=?$/.test(condition.name)) return undefined;
  const [subject, bound] = condition.args;
  const { min, max } = statisticsOf(subject) ?? {};
  if (bound.kind !== 'Literal' || min === undefined || max === undefined || min === max) return undefined;
  const below = Math.min(1, Math.max(0, (Number(bound.constant) - min) / (max - min) || 0));
  const isLow = condition.name.startsWith('>');
  return { subject: keyOf(subject), share: isLow ? below : 1 - below, isLow };
}

function selectivityOfTerm(term: Expr, statisticsOf: StatisticsLookup): number {
  if (term.kind !== 'Call') return OTHER_GUESS;
  const { name, args } = term;
  switch (name) {
    case 'or':
      return 1 - args.reduce((failing, branch) => failing * (1 - selectivityOf(branch, statisticsOf)), 1);
    case 'not':
      return 1 - selectivityOf(args[0], statisticsOf);
    case 'isnotnull':
      return 1;
    case 'isnull':
    case 'like':
      return EQUALITY_GUESS;
    case '=':
    case '<=>':
    case 'in': {
      if (keyOf(args[0]) === keyOf(args[1])) return 1;
      const statistics = statisticsOf(args[0]);
      const isKnown =
        statistics &&
        (statistics.isCounted || statistics.min !== undefined || statistics.distinct < 1 / EQUALITY_GUESS);
      return isKnown
        ? Math.min(1, (args.length - 1) / statistics.distinct)
        : Math.min(OTHER_GUESS, (args.length - 1) * EQUALITY_GUESS);
    }
    default:
      return OTHER_GUESS;
  }
}

/** Bounds on the same column are combined into one range, since they are not independent. */
export function selectivityOf(condition: Expr, statisticsOf: StatisticsLookup): number {
  const ranges = new Map<string, { low: number; high: number }>();
  let share = 1;
  for (const term of conjunctsOf(condition)) {
    const bound = rangeBoundOf(term, statisticsOf);
    if (!bound) {
      share *= selectivityOfTerm(term, statisticsOf);
      continue;
    }
    const range = ranges.get(bound.subject) ?? { low: 0, high: 0 };
    const end = bound.isLow ? 'low' : 'high';
    ranges.set(bound.subject, { ...range, [end]: Math.max(range[end], bound.share) });
  }
  const narrowest = 0.001;
  return [...ranges.values()].reduce((product, { low, high }) => product * Math.max(narrowest, 1 - low - high), share);
}
