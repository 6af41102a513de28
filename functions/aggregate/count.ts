/** The counting aggregates, and the grouping functions. */

import { type Allocator, grow } from '../../columnar/memory.js';
import { scatterCount } from '../../columnar/scatter.js';
import { type Column, flatColumn, isNullAt, makeVector, NO_INTS, positionsOf } from '../../columnar/vector.js';
import { BIGINT, BOOLEAN, TINYINT } from '../../core/types.js';
import type { FunctionDeclaration } from '../declaration.js';
import { type Accumulator, aggregateFunction, rewrittenFunction } from '../declaration.js';
import { expect, takesAnything } from '../signatures.js';

const MAX_INT32 = 2 ** 31 - 1;

/** Counts the rows with no NULL argument, or with `countsNulls` the rows that have one. */
class Count implements Accumulator {
  /**
   * With many groups, cache misses dominate, so counts are 32-bit until the total of all groups could overflow that.
   */
  private counts: Int32Array | Float64Array = NO_INTS;
  private total = 0;

  constructor(
    private readonly countsNulls: boolean,
    private readonly allocator: Allocator,
  ) {}

  resize(groupCount: number): void {
    this.counts = grow(this.allocator, this.counts, groupCount, 0);
  }

  update(groups: Int32Array, args: readonly Column[], start: number, end: number): void {
    const counts = this.countsWithRoomFor(end - start);
    const nullable = args.filter((arg) => arg.vector.validity !== null);
    if (nullable.length === 0) {
      if (!this.countsNulls) scatterCount(counts, groups, start, end);
      return;
    }
    for (let row = start; row < end; row++) {
      let hasNull = false;
      for (const { vector, indices } of nullable) hasNull ||= isNullAt(vector.validity, indices ? indices[row] : row);
      if (hasNull === this.countsNulls) counts[groups[row]]++;
    }
  }

  merge(groups: Int32Array, [state]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(state, end);
    for (let row = start; row < end; row++) {
      const count = state.vector.doubles[positions[row]];
      this.countsWithRoomFor(count)[groups[row]] += count;
    }
  }

  copy(from: number, to: number): void {
    this.counts[to] = this.counts[from];
  }

  states(groupCount: number): Column[] {
    return [this.finish(groupCount)];
  }

  finish(groupCount: number): Column {
    return flatColumn(makeVector('exact', groupCount, { doubles: this.asDoubles(groupCount) }));
  }

  private countsWithRoomFor(rows: number): Int32Array | Float64Array {
    this.total += rows;
    if (this.total > MAX_INT32 && this.counts instanceof Int32Array) this.counts = this.asDoubles(this.counts.length);
    return this.counts;
  }

  private asDoubles(length: number): Float64Array {
    const doubles = this.allocator.allocate(Float64Array, length);
    doubles.set(this.counts.subarray(0, length));
    return doubles;
  }
}

const COUNTING = {
  parameters: ['expr', '...exprs'],
  resolve: takesAnything(BIGINT),
  stateTypes: () => [BIGINT],
} as const;

export const COUNT_FUNCTIONS: FunctionDeclaration[] = [
  aggregateFunction({
    name: 'count',
    doc: 'The number of rows in which no argument is NULL. `count(*)` counts every row.',
    examples: {
      'count(x) FROM VALUES (1), (1), (NULL) t(x)': '2',
      'count(DISTINCT x) FROM VALUES (1), (1), (NULL) t(x)': '1',
    },
    ...COUNTING,
    accumulator: (_, allocator) => new Count(false, allocator),
  }),
  rewrittenFunction({
    name: 'count_if',
    parameters: ['condition'],
    doc: 'The number of rows for which `condition` is true.',
    examples: { 'count_if(x > 1) FROM VALUES (1), (2), (NULL) t(x)': '1' },
    isAggregate: true,
    rewrite: (make, [condition], site) =>
      make.call(
        'count',
        make.call('when', make.cast(condition, expect(site, 0, BOOLEAN)), make.literal(BOOLEAN, true)),
      ),
  }),
  {
    kind: 'grouping',
    name: 'grouping',
    parameters: ['key'],
    doc: '1 if `key` is left out of the grouping set that the row belongs to, and otherwise 0.',
    examples: { 'grouping(x) AS g FROM VALUES (5) t(x) GROUP BY ROLLUP(x) ORDER BY g': '0\n1' },
    resolve: takesAnything(TINYINT),
  },
  {
    kind: 'grouping',
    name: 'grouping_id',
    parameters: ['...keys'],
    doc: "A number with a bit set for each key that is left out of the row's grouping set. The last key has the lowest bit.",
    examples: { 'grouping_id() AS g FROM VALUES (5, 6) t(x, y) GROUP BY ROLLUP(x, y) ORDER BY g': '0\n1\n3' },
    resolve: takesAnything(BIGINT),
  },
  aggregateFunction({
    name: 'null count',
    doc: 'The number of rows in which some argument is NULL.',
    examples: { 'count(*) - count(x) FROM VALUES (1), (1), (NULL) t(x)': '1' },
    ...COUNTING,
    display: (args) => `count_nulls(${args.join(', ')})`,
    accumulator: (_, allocator) => new Count(true, allocator),
  }),
];
