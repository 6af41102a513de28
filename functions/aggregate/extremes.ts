import { type Allocator, grow } from '../../columnar/memory.js';
import type { RowComparator } from '../../columnar/row-order.js';
import { vectorComparator } from '../../columnar/row-order.js';
import { atLeast } from '../../columnar/selection.js';
import type { Vector } from '../../columnar/vector.js';
import { type Column, indexedColumn, isNullAt, NO_INTS, positionsOf } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import type { DataType } from '../../core/types.js';
import { BOOLEAN, INT } from '../../core/types.js';
import { fieldTerm, structTerm } from '../bodies.js';
import type { FunctionDeclaration, RewrittenFunction } from '../declaration.js';
import { type Accumulator, type AggregateFunction, aggregateFunction, rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, expect, expectOrderable, LIKE_FIRST, ORDERABLE, takes, wrongArgument } from '../signatures.js';

const NO_CANDIDATE = -1;
const SPARE_WINNERS = 4096;

/** Negative if a row on the left, which is not NULL, beats an earlier one on the right, which is not NULL either. */
type Contest = (challengers: Vector, holders: Vector) => RowComparator;

/** The best value of any type. Winners are appended to a vector whose first row is NULL, and each group points at its own. */
class Extreme implements Accumulator {
  private winners: VectorBuilder;
  private winnerOf = NO_INTS;
  /** Within one call of `update`: each group's best position in the input, and the groups that have one. */
  private candidateOf = NO_INTS;
  private touched = NO_INTS;
  private groupCount = 0;

  constructor(
    private readonly type: DataType,
    private readonly contest: Contest,
    private readonly allocator: Allocator,
  ) {
    this.winners = this.newWinners();
  }

  resize(groupCount: number): void {
    this.groupCount = groupCount;
    this.winnerOf = grow(this.allocator, this.winnerOf, groupCount, 0);
    this.candidateOf = grow(this.allocator, this.candidateOf, groupCount, NO_CANDIDATE);
  }

  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    const touchedCount = this.findCandidates(groups, column, start, end);
    const { candidateOf, winnerOf, touched, winners } = this;
    const holders = winners.view();
    const compare = this.contest(column.vector, holders);
    let newWinners = 0;
    for (let i = 0; i < touchedCount; i++) {
      const group = touched[i];
      const candidate = candidateOf[group];
      candidateOf[group] = NO_CANDIDATE;
      if (!isNullAt(holders.validity, winnerOf[group]) && compare(candidate, winnerOf[group]) >= 0) continue;
      winnerOf[group] = winners.length + newWinners;
      touched[newWinners++] = candidate;
    }
    winners.appendRows(column.vector, touched, 0, newWinners);
    if (winners.length > 2 * this.groupCount + SPARE_WINNERS) this.dropBeatenWinners();
  }

  merge(groups: Int32Array, states: readonly Column[], start: number, end: number): void {
    this.update(groups, states, start, end);
  }

  copy(from: number, to: number): void {
    this.winnerOf[to] = this.winnerOf[from];
  }

  states(): Column[] {
    return [this.finish()];
  }

  finish(): Column {
    return indexedColumn(this.winners.view(), this.winnerOf);
  }

  private findCandidates(groups: Int32Array, column: Column, start: number, end: number): number {
    const { vector } = column;
    const { candidateOf } = this;
    const touched = atLeast(this.touched, end - start);
    this.touched = touched;
    const positions = positionsOf(column, end);
    const compare = this.contest(vector, vector);
    let touchedCount = 0;
    for (let row = start; row < end; row++) {
      const at = positions[row];
      if (isNullAt(vector.validity, at)) continue;
      const group = groups[row];
      if (candidateOf[group] === NO_CANDIDATE) touched[touchedCount++] = group;
      else if (compare(at, candidateOf[group]) >= 0) continue;
      candidateOf[group] = at;
    }
    return touchedCount;
  }

  private dropBeatenWinners(): void {
    const kept = this.newWinners();
    kept.appendRows(this.winners.view(), this.winnerOf, 0, this.groupCount);
    for (let group = 0; group < this.groupCount; group++) this.winnerOf[group] = group + 1;
    this.winners.free();
    this.winners = kept;
  }

  private newWinners(): VectorBuilder {
    const winners = new VectorBuilder(this.type, this.allocator);
    winners.appendNull();
    return winners;
  }
}

function contestOf(
  name: string,
  doc: string,
  examples: Record<string, string>,
  contest: Contest,
  extra?: Partial<AggregateFunction>,
): AggregateFunction {
  return aggregateFunction({
    name,
    parameters: ['expr'],
    doc,
    examples,
    resolve: takes([ANY_TYPE], LIKE_FIRST),
    stateTypes: (returns) => [returns],
    accumulator: ({ returns }, allocator) => new Extreme(returns, contest, allocator),
    ...extra,
  });
}

const PAIRS = "FROM VALUES ('a', 1), ('b', 2) t(x, y)";

/** `min` and `min_by`, or `max` and `max_by`. */
function extremes(name: string, descending: boolean): FunctionDeclaration[] {
  const direction = { descending, nullsFirst: false };
  const word = descending ? 'highest' : 'lowest';
  const examples = { [`${name}_by(x, y) ${PAIRS}`]: descending ? 'b' : 'a' };
  return [
    contestOf(
      name,
      `The ${word} value that is not NULL, or NULL if there is none.`,
      { [`${name}(y) ${PAIRS}`]: descending ? '2' : '1' },
      (left, right) => vectorComparator(left, right, direction),
      {
        resolve: takes([ORDERABLE], LIKE_FIRST),
      },
    ),
    contestOf(
      `${name} pair`,
      `The pair whose first field is ${word}. As in Spark, a later one wins a tie.`,
      examples,
      (left, right) => {
        const compare = vectorComparator(left.children[0], right.children[0], direction);
        return (challenger, holder) => compare(challenger, holder) || -1;
      },
    ),
    rewrittenFunction({
      name: `${name}_by`,
      parameters: ['expr', 'ordering'],
      doc: `The \`expr\` of the row with the ${word} \`ordering\`.`,
      examples,
      isAggregate: true,
      rewrite: (make, [value, key], site) => {
        expectOrderable(site, key.type);
        return fieldTerm(
          make,
          make.call(`${name} pair`, make.call('when', make.call('isnotnull', key), structTerm(make, key, value))),
          1,
        );
      },
    }),
  ];
}

function edge([name, ...aliases]: readonly string[], side: 'first' | 'last', doc: string): RewrittenFunction {
  return rewrittenFunction({
    name,
    aliases,
    parameters: ['expr', 'ignoreNulls?'],
    doc: `${doc} With IGNORE NULLS, or if \`ignoreNulls\` is true, NULLs are skipped.`,
    examples: { [`${name}(x) IGNORE NULLS FROM VALUES (NULL), (7), (NULL) t(x)`]: '7' },
    constantArguments: [1],
    isAggregate: true,
    clauses: ['IGNORE NULLS'],
    display: ([value], written, { distinct }) => `${written}(${distinct ? 'DISTINCT ' : ''}${value})`,
    rewrite: (make, [value], site) => {
      if (site.args[1] && typeof site.args[1].constant !== 'boolean') throw wrongArgument(site, 1, 'true or false');
      const skipsNulls = site.ignoreNulls || site.args[1]?.constant === true;
      if (site.over)
        return make.call(
          'frame edge',
          value,
          make.literal(INT, side === 'first' ? 1 : -1),
          make.literal(BOOLEAN, skipsNulls),
        );
      // In a struct, a NULL is a value like any other.
      return skipsNulls
        ? make.call(`${side} present`, value)
        : fieldTerm(make, make.call(`${side} present`, structTerm(make, value)), 0);
    },
  });
}

function truth([name, ...aliases]: readonly string[], inner: string, doc: string, ofSample: string): RewrittenFunction {
  return rewrittenFunction({
    name,
    aliases,
    parameters: ['expr'],
    doc,
    examples: { [`${name}(y > 1) ${PAIRS}`]: ofSample },
    isAggregate: true,
    rewrite: (make, [value], site) => make.call(inner, make.cast(value, expect(site, 0, BOOLEAN))),
  });
}

export const EXTREME_FUNCTIONS = [
  ...extremes('min', false),
  ...extremes('max', true),
  contestOf('first present', 'The first value that is not NULL.', { [`first(x) ${PAIRS}`]: 'a' }, () => () => 1, {
    isOrderSensitive: true,
  }),
  contestOf('last present', 'The last value that is not NULL.', { [`last(x) ${PAIRS}`]: 'b' }, () => () => -1, {
    isOrderSensitive: true,
  }),
  edge(['first', 'first_value'], 'first', "The first row's value."),
  edge(['last', 'last_value'], 'last', "The last row's value."),
  edge(['any_value'], 'first', "Some row's value."),
  truth(['bool_and', 'every'], 'min', 'Whether all the values that are not NULL are true.', 'false'),
  truth(['bool_or', 'any', 'some'], 'max', 'Whether any value is true.', 'true'),
];
