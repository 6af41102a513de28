import { type Allocator, grow } from '../../core/memory.js';
import { BIGINT } from '../../core/types.js';
import { type Column, flatColumn, isNullAt, makeVector, NO_DOUBLES, positionsOf } from '../../core/vector.js';
import { type Accumulator, ANY_NUMBER, aggregateFunction } from '../declaration.js';
import { takesAnything } from '../signatures.js';

class Count implements Accumulator {
  private counts = NO_DOUBLES;

  constructor(private readonly allocator: Allocator) {}

  resize(groupCount: number): void {
    this.counts = grow(this.allocator, this.counts, groupCount, 0);
  }

  update(groups: Int32Array, args: readonly Column[], start: number, end: number): void {
    const { counts } = this;
    const nullable = args.filter((arg) => arg.vector.validity !== null);
    if (nullable.length === 0) {
      for (let row = start; row < end; row++) counts[groups[row]]++;
      return;
    }
    for (let row = start; row < end; row++) {
      let isCounted = true;
      for (const { vector, codes } of nullable) isCounted &&= !isNullAt(vector.validity, codes ? codes[row] : row);
      if (isCounted) counts[groups[row]]++;
    }
  }

  merge(groups: Int32Array, [state]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(state, end);
    for (let row = start; row < end; row++) this.counts[groups[row]] += state.vector.doubles[positions[row]];
  }

  copy(from: number, to: number): void {
    this.counts[to] = this.counts[from];
  }

  states(groupCount: number): Column[] {
    return [this.finish(groupCount)];
  }

  finish(groupCount: number): Column {
    return flatColumn(makeVector('exact', groupCount, { doubles: this.counts }));
  }
}

export const COUNT_FUNCTIONS = [
  aggregateFunction({
    name: 'count',
    doc: 'The number of rows in which no argument is NULL. `count(*)` counts every row.',
    examples: {
      'count(x) FROM VALUES (1), (1), (NULL) t(x)': '2',
      'count(DISTINCT x) FROM VALUES (1), (1), (NULL) t(x)': '1',
    },
    arity: [1, ANY_NUMBER],
    resolve: takesAnything(BIGINT),
    stateTypes: () => [BIGINT],
    accumulator: (_, allocator) => new Count(allocator),
  }),
];
