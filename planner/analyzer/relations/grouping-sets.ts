import { sqlError } from '../../../core/errors.js';
import { toExact, wrapToBits } from '../../../core/exact.js';
import { MAX_GROUPING_KEYS } from '../../../core/limits.js';
import { BIGINT, INT, TINYINT } from '../../../core/types.js';
import type { AggregateCall, Attribute, Expr } from '../../../expressions/expression.js';
import { choose, keyOf, literal, predicate } from '../../../expressions/expression.js';
import type { Named, Plan } from '../../plan.js';
import { attributesOf, join, newAttribute, passThrough, rowsOf } from '../../plan.js';

/**
 * ROLLUP, CUBE and GROUPING SETS as one aggregation: every row is paired with every set, and the keys that are not in
 * the set become NULL.
 */
export class GroupingSets {
  private readonly number = newAttribute('grouping_set', INT);
  private readonly mask = newAttribute('grouping_id', BIGINT);
  private readonly isOmitted: readonly Attribute[];

  /** `keys` are distinct. */
  constructor(
    private readonly keys: readonly Expr[],
    private readonly sets: readonly (readonly Expr[])[],
  ) {
    if (keys.length > MAX_GROUPING_KEYS)
      throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `Grouping sets may have at most ${MAX_GROUPING_KEYS} keys.`);
    if (!sets.flat().every((key) => this.indexOf(key) >= 0))
      throw sqlError('GROUPING_COLUMN_MISMATCH', 'A grouping set has a key that GROUP BY does not list.');
    this.isOmitted = keys.map(() => newAttribute('grouping', TINYINT));
  }

  private indexOf(key: Expr): number {
    return this.keys.findIndex((each) => keyOf(each) === keyOf(key));
  }

  /** What to group by in place of a key. */
  masked(key: Expr): Expr {
    if (this.sets.every((set) => set.some((each) => keyOf(each) === keyOf(key)))) return key;
    return choose(predicate('=', this.isOmitted[this.indexOf(key)], literal(TINYINT, 0)), key);
  }

  /** The keys to group by beside the user's. The set's number keeps two equal sets apart. */
  get ownKeys(): Named[] {
    return [this.number, this.mask, ...this.isOmitted].map(passThrough);
  }

  /** The column that holds the value of a call of `grouping` or `grouping_id`. */
  answer({ name, args, span }: AggregateCall): Expr {
    if (name === 'grouping') {
      if (this.indexOf(args[0]) < 0)
        throw sqlError('GROUPING_COLUMN_MISMATCH', 'The argument of grouping must be a key of GROUP BY.', span);
      return this.isOmitted[this.indexOf(args[0])];
    }
    if (args.length > 0 && args.map(keyOf).join() !== this.keys.map(keyOf).join())
      throw sqlError(
        'GROUPING_ID_COLUMN_MISMATCH',
        'The arguments of grouping_id must be the keys of GROUP BY, in order.',
        span,
      );
    return this.mask;
  }

  /** Pairs each input row with a row for each set. */
  over(input: Plan): Plan {
    const rows = this.sets.map((set, number) => {
      const omitted = this.keys.map((_, index) => Number(!set.some((key) => this.indexOf(key) === index)));
      return [number, wrapToBits(toExact(BigInt(`0b0${omitted.join('')}`)), 64), ...omitted];
    });
    return {
      ...join(input, rowsOf('GROUPING SETS', attributesOf(this.ownKeys), rows), 'inner', []),
      rightHint: 'broadcast',
    };
  }
}
