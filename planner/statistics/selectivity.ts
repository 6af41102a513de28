import type { Expr } from '../../expressions/expression.js';
import { conjunctsOf, keyOf } from '../../expressions/expression.js';
import type { ColumnFacts } from './column-statistics.js';

export type FactsOf = (expr: Expr) => ColumnFacts | undefined;

/** The shares of rows that are taken to pass where statistics do not tell. */
const EQUALITY_GUESS = 0.1;
const OTHER_GUESS = 0.3;

/** The share of a column's range that a comparison with a literal leaves out, and at which end. */
function cutOf(
  condition: Expr,
  factsOf: FactsOf,
): Readonly<{ subject: string; share: number; isLow: boolean }> | undefined {
  if (condition.kind !== 'Call' || !/^[<>]=?$/.test(condition.name)) return undefined;
  const [subject, bound] = condition.args;
  const { min, max } = factsOf(subject) ?? {};
  if (bound.kind !== 'Literal' || min === undefined || max === undefined || min === max) return undefined;
  const below = Math.min(1, Math.max(0, (Number(bound.constant) - min) / (max - min) || 0));
  const isLow = condition.name.startsWith('>');
  return { subject: keyOf(subject), share: isLow ? below : 1 - below, isLow };
}

function shareOfTerm(term: Expr, factsOf: FactsOf): number {
  if (term.kind !== 'Call') return OTHER_GUESS;
  const { name, args } = term;
  switch (name) {
    case 'or':
      return 1 - args.reduce((failing, branch) => failing * (1 - selectivityOf(branch, factsOf)), 1);
    case 'not':
      return 1 - selectivityOf(args[0], factsOf);
    case 'isnotnull':
      return 1;
    case 'isnull':
    case 'like':
      return EQUALITY_GUESS;
    case '=':
    case '<=>':
    case 'in': {
      if (keyOf(args[0]) === keyOf(args[1])) return 1;
      const facts = factsOf(args[0]);
      const isKnown = facts && (facts.isCounted || facts.min !== undefined || facts.distinct < 1 / EQUALITY_GUESS);
      return isKnown
        ? Math.min(1, (args.length - 1) / facts.distinct)
        : Math.min(OTHER_GUESS, (args.length - 1) * EQUALITY_GUESS);
    }
    default:
      return OTHER_GUESS;
  }
}

/** The share of rows that pass, if values are spread evenly and columns are independent. */
export function selectivityOf(condition: Expr, factsOf: FactsOf): number {
  const ranges = new Map<string, { low: number; high: number }>();
  let share = 1;
  for (const term of conjunctsOf(condition)) {
    const cut = cutOf(term, factsOf);
    if (!cut) {
      share *= shareOfTerm(term, factsOf);
      continue;
    }
    const range = ranges.get(cut.subject) ?? { low: 0, high: 0 };
    const end = cut.isLow ? 'low' : 'high';
    ranges.set(cut.subject, { ...range, [end]: Math.max(range[end], cut.share) });
  }
  const narrowest = 0.001;
  return [...ranges.values()].reduce((product, { low, high }) => product * Math.max(narrowest, 1 - low - high), share);
}
