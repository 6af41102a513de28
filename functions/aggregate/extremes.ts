/**
 * Aggregates that keep one of a group's values: `min`, `max`, `first`, `last`, and those that are rewritten to them.
 * All use one accumulator, and differ in which of two values they prefer.
 */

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
/** Superseded values that are tolerated beyond one for each group, so that few groups do not compact at every batch. */
const MAX_SUPERSEDED = 4096;

/**
 * Makes a comparator that is negative if a row of `candidates` should replace an earlier row of `current`. Neither row
 * is NULL.
 */
type Preference = (candidates: Vector, current: Vector) => RowComparator;

/**
 * Keeps each group's best value so far, of any type. Values of variable length cannot be overwritten in place, so a
 * better one is appended to `bestValues`, and `bestOf` holds each group's position there. Position 0 is NULL, for empty
 * groups. The vector is compacted when most of it is superseded.
 */
class BestValue implements Accumulator {
  private bestValues: VectorBuilder;
  private bestOf = NO_INTS;
  /** Within one call of `update`: each group's best position in the input, and the groups that have one. */
  private candidateOf = NO_INTS;
  private touched = NO_INTS;
  private groupCount = 0;

  constructor(
    private readonly type: DataType,
    private readonly preference: Preference,
    private readonly allocator: Allocator,
  ) {
    this.bestValues = this.newBestValues();
  }

  resize(groupCount: number): void {
    this.groupCount = groupCount;
    this.bestOf = grow(this.allocator, this.bestOf, groupCount, 0);
    this.candidateOf = grow(this.allocator, this.candidateOf, groupCount, NO_CANDIDATE);
  }

  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    const touchedCount = this.findCandidates(groups, column, start, end);
    const { candidateOf, bestOf, touched, bestValues } = this;
    const current = bestValues.view();
    const compare = this.preference(column.vector, current);
    let improvedCount = 0;
    for (let i = 0; i < touchedCount; i++) {
      const group = touched[i];
      const candidate = candidateOf[group];
      candidateOf[group] = NO_CANDIDATE;
      if (!isNullAt(current.validity, bestOf[group]) && compare(candidate, bestOf[group]) >= 0) continue;
      bestOf[group] = bestValues.length + improvedCount;
      touched[improvedCount++] = candidate;
    }
    bestValues.appendRows(column.vector, touched, 0, improvedCount);
    if (bestValues.length > 2 * this.groupCount + MAX_SUPERSEDED) this.compact();
  }

  merge(groups: Int32Array, states: readonly Column[], start: number, end: number): void {
    this.update(groups, states, start, end);
  }

  copy(from: number, to: number): void {
    this.bestOf[to] = this.bestOf[from];
  }

  states(): Column[] {
    return [this.finish()];
  }

  finish(): Column {
    return indexedColumn(this.bestValues.view(), this.bestOf);
  }

  /** Finds each group's best row within the input, so that a group appends at most one value for each batch. */
  private findCandidates(groups: Int32Array, column: Column, start: number, end: number): number {
    const { vector } = column;
    const { candidateOf } = this;
    const touched = atLeast(this.touched, end - start);
    this.touched = touched;
    const positions = positionsOf(column, end);
    const compare = this.preference(vector, vector);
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

  private compact(): void {
    const kept = this.newBestValues();
    kept.appendRows(this.bestValues.view(), this.bestOf, 0, this.groupCount);
    for (let group = 0; group < this.groupCount; group++) this.bestOf[group] = group + 1;
    this.bestValues.free();
    this.bestValues = kept;
  }

  private newBestValues(): VectorBuilder {
    const bestValues = new VectorBuilder(this.type, this.allocator);
    bestValues.appendNull();
    return bestValues;
  }
}

function bestValueAggregate(
  name: string,
  doc: string,
  examples: Record<string, string>,
  preference: Preference,
  extra?: Partial<AggregateFunction>,
): AggregateFunction {
  return aggregateFunction({
    name,
    parameters: ['expr'],
    doc,
    examples,
    resolve: takes([ANY_TYPE], LIKE_FIRST),
    stateTypes: (returns) => [returns],
    accumulator: ({ returns }, allocator) => new BestValue(returns, preference, allocator),
    ...extra,
  });
}

const PAIRS = "FROM VALUES ('a', 1), ('b', 2) t(x, y)";

/** `min` and `min_by`, or `max` and `max_by`. */
function minOrMax(name: string, descending: boolean): FunctionDeclaration[] {
  const direction = { descending, nullsFirst: false };
  const word = descending ? 'highest' : 'lowest';
  const examples = { [`${name}_by(x, y) ${PAIRS}`]: descending ? 'b' : 'a' };
  return [
    bestValueAggregate(
      name,
      `The ${word} value that is not NULL, or NULL if there is none.`,
      { [`${name}(y) ${PAIRS}`]: descending ? '2' : '1' },
      (left, right) => vectorComparator(left, right, direction),
      {
        resolve: takes([ORDERABLE], LIKE_FIRST),
      },
    ),
    bestValueAggregate(
      `${name} pair`,
      `The pair whose first field is ${word}. As in Spark, a later one wins a tie.`,
      examples,
      (left, right) => {
        const compare = vectorComparator(left.children[0], right.children[0], direction);
        return (candidate, best) => compare(candidate, best) || -1;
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

function firstOrLast([name, ...aliases]: readonly string[], side: 'first' | 'last', doc: string): RewrittenFunction {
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
      // The accumulator skips NULLs, so a NULL that should count is wrapped in a struct.
      return skipsNulls
        ? make.call(`${side} present`, value)
        : fieldTerm(make, make.call(`${side} present`, structTerm(make, value)), 0);
    },
  });
}

function booleanAggregate(
  [name, ...aliases]: readonly string[],
  inner: string,
  doc: string,
  exampleResult: string,
): RewrittenFunction {
  return rewrittenFunction({
    name,
    aliases,
    parameters: ['expr'],
    doc,
    examples: { [`${name}(y > 1) ${PAIRS}`]: exampleResult },
    isAggregate: true,
    rewrite: (make, [value], site) => make.call(inner, make.cast(value, expect(site, 0, BOOLEAN))),
  });
}

export const EXTREME_FUNCTIONS = [
  ...minOrMax('min', false),
  ...minOrMax('max', true),
  bestValueAggregate(
    'first present',
    'The first value that is not NULL.',
    { [`first(x) ${PAIRS}`]: 'a' },
    () => () => 1,
    {
      isOrderSensitive: true,
    },
  ),
  bestValueAggregate(
    'last present',
    'The last value that is not NULL.',
    { [`last(x) ${PAIRS}`]: 'b' },
    () => () => -1,
    {
      isOrderSensitive: true,
    },
  ),
  firstOrLast(['first', 'first_value'], 'first', "The first row's value."),
  firstOrLast(['last', 'last_value'], 'last', "The last row's value."),
  firstOrLast(['any_value'], 'first', "Some row's value."),
  booleanAggregate(['bool_and', 'every'], 'min', 'Whether all the values that are not NULL are true.', 'false'),
  booleanAggregate(['bool_or', 'any', 'some'], 'max', 'Whether any value is true.', 'true'),
];
