import { type Allocator, grow } from '../../core/memory.js';
import { vectorComparator } from '../../core/row-order.js';
import { atLeast } from '../../core/selection.js';
import type { DataType } from '../../core/types.js';
import { type Column, codedColumn, isNullAt, NO_INTS, positionsOf } from '../../core/vector.js';
import { VectorBuilder } from '../../core/vector-builder.js';
import { type Accumulator, type AggregateFunction, aggregateFunction } from '../declaration.js';
import { expectOrderable } from '../signatures.js';

const NO_CANDIDATE = -1;
const SPARE_WINNERS = 4096;

/** MIN or MAX of any type. Winners are appended to a vector whose first row is NULL, and each group points at its own. */
class Extreme implements Accumulator {
  private winners: VectorBuilder;
  private winnerOf = NO_INTS;
  /** Within one call of `update`: each group's best position in the input, and the groups that have one. */
  private candidateOf = NO_INTS;
  private touched = NO_INTS;
  private groupCount = 0;

  constructor(
    private readonly type: DataType,
    private readonly descending: boolean,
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
    const compare = vectorComparator(column.vector, winners.view(), { descending: this.descending, nullsFirst: false });
    let newWinners = 0;
    for (let i = 0; i < touchedCount; i++) {
      const group = touched[i];
      const candidate = candidateOf[group];
      candidateOf[group] = NO_CANDIDATE;
      if (compare(candidate, winnerOf[group]) >= 0) continue;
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
    return codedColumn(this.winners.view(), this.winnerOf);
  }

  private findCandidates(groups: Int32Array, column: Column, start: number, end: number): number {
    const { vector } = column;
    const { candidateOf } = this;
    const touched = atLeast(this.touched, end - start);
    this.touched = touched;
    const positions = positionsOf(column, end);
    const compare = vectorComparator(vector, vector, { descending: this.descending, nullsFirst: false });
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

function extreme(name: string, descending: boolean, examples: Record<string, string>): AggregateFunction {
  return aggregateFunction({
    name,
    doc: `The ${descending ? 'highest' : 'lowest'} value that is not NULL, or NULL if there is none.`,
    examples,
    arity: [1, 1],
    resolve: (site) => ({ args: [expectOrderable(site, site.args[0].type)], returns: site.args[0].type }),
    stateTypes: (returns) => [returns],
    accumulator: ({ returns }, allocator) => new Extreme(returns, descending, allocator),
  });
}

export const EXTREME_FUNCTIONS = [
  extreme('min', false, { 'min(x) FROM VALUES (2), (NULL), (1) t(x)': '1' }),
  extreme('max', true, { "max(x) FROM VALUES ('Audi'), (NULL), ('Nissan') t(x)": 'Nissan' }),
];
