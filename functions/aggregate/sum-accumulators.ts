/**
 * The accumulators of `sum`: one for doubles, and one that is exact for integers, decimals and intervals.
 *
 * A group with no values has the sum -0. Adding any value changes that, provided an input of -0 is first made 0, so no
 * separate flag is needed to tell when the result is NULL.
 */

import { type Allocator, grow, type NumberArray } from '../../columnar/memory.js';
import {
  type Column,
  exactAt,
  flatColumn,
  type Layout,
  makeVector,
  NO_DOUBLES,
  positionsOf,
} from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { add, divideTruncating, type Exact, MAX_NARROW, multiply, remainder } from '../../core/exact.js';
import { loopFunction } from '../../core/generated-code.js';
import { type DataType, DOUBLE, decimalType, MAX_PRECISION } from '../../core/types.js';
import type { Accumulator } from '../declaration.js';

const EMPTY = -0;
const LIMB = 2 ** 52;

/** The low and the high limb. */
export const EXACT_SUM_STATE: DataType[] = [DOUBLE, decimalType(MAX_PRECISION, 0)];

/**
 * Adds rows to their groups' sums. Gives the row at which it stopped: `end`, or the first that it could not add
 * exactly.
 */
type AddLoop = (
  sums: Float64Array,
  groups: Int32Array,
  values: NumberArray,
  indices: Int32Array | null,
  validity: Uint8Array | null,
  start: number,
  end: number,
) => number;

const ADD_STEPS: Partial<Record<Layout, string>> = {
  float64: 'sums[group] += value + 0;',
  int32: `const sum = sums[group] + value; if (Math.abs(sum) > ${MAX_NARROW}) return row; sums[group] = sum;`,
  exact: `const sum = sums[group] + value; if (Math.abs(sum) > ${MAX_NARROW} || Math.abs(value) > ${MAX_NARROW}) return row; sums[group] = sum;`,
};
const addLoops: AddLoop[] = [];

/** Adds rows with a loop generated for the vector's layout, and for whether the column has indices and NULLs. */
function addColumn(
  sums: Float64Array,
  groups: Int32Array,
  { vector, indices }: Column,
  start: number,
  end: number,
): number {
  const { layout, validity } = vector;
  const shape = (layout === 'int32' ? 0 : layout === 'exact' ? 4 : 8) + (indices ? 1 : 0) + (validity ? 2 : 0);
  addLoops[shape] ??= loopFunction<AddLoop>('sums, groups, values, indices, validity, start, end', {
    step: `const at = ${indices ? 'indices[row]' : 'row'};
      if (${validity ? 'validity[at >> 3] & (1 << (at & 7))' : 'true'}) {
        const group = groups[row], value = values[at]; ${ADD_STEPS[layout]}
      }`,
    after: 'return end;',
  });
  return addLoops[shape](
    sums,
    groups,
    layout === 'int32' ? vector.ints : vector.doubles,
    indices,
    validity,
    start,
    end,
  );
}

abstract class Sum implements Accumulator {
  protected sums = NO_DOUBLES;

  constructor(protected readonly allocator: Allocator) {}

  abstract update(groups: Int32Array, args: readonly Column[], start: number, end: number): void;
  abstract merge(groups: Int32Array, states: readonly Column[], start: number, end: number): void;
  abstract finish(groupCount: number): Column;

  resize(groupCount: number): void {
    this.sums = grow(this.allocator, this.sums, groupCount, EMPTY);
  }

  copy(from: number, to: number): void {
    this.sums[to] = this.sums[from];
  }

  states(groupCount: number): Column[] {
    return [flatColumn(makeVector('float64', groupCount, { doubles: this.sums }))];
  }

  protected results(type: DataType, groupCount: number, total: (group: number) => Exact | null): Column {
    const results = new VectorBuilder(type, this.allocator);
    results.extend(groupCount);
    for (let group = 0; group < groupCount; group++) {
      const value = Object.is(this.sums[group], EMPTY) ? null : total(group);
      if (value === null) results.setNull(group);
      else results.setExact(group, value);
    }
    return flatColumn(results.view());
  }
}

export class DoubleSum extends Sum {
  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    addColumn(this.sums, groups, column, start, end);
  }

  merge(groups: Int32Array, [state]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(state, end);
    for (let row = start; row < end; row++) this.sums[groups[row]] += state.vector.doubles[positions[row]];
  }

  finish(groupCount: number): Column {
    return this.results(DOUBLE, groupCount, (group) => this.sums[group]);
  }
}

/**
 * A group's total is `high` × 2^52 + its entry in `sums`. The high limb is touched only when the double would stop
 * being exact.
 */
export class ExactSum extends Sum {
  private readonly high: VectorBuilder;

  constructor(
    allocator: Allocator,
    private readonly type: DataType,
    private readonly fit: (total: Exact) => Exact | null,
  ) {
    super(allocator);
    this.high = new VectorBuilder(EXACT_SUM_STATE[1], allocator);
  }

  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    const { vector, indices } = column;
    for (
      let row = addColumn(this.sums, groups, column, start, end);
      row < end;
      row = addColumn(this.sums, groups, column, row + 1, end)
    ) {
      const at = indices ? indices[row] : row;
      this.carry(groups[row], vector.layout === 'int32' ? vector.ints[at] : exactAt(vector, at));
    }
  }

  merge(groups: Int32Array, [low, high]: readonly Column[], start: number, end: number): void {
    this.update(groups, [{ ...low, vector: makeVector('exact', low.vector.length, low.vector) }], start, end);
    const positions = positionsOf(high, end);
    for (let row = start; row < end; row++) {
      if (high.vector.doubles[positions[row]] !== 0) this.addHigh(groups[row], exactAt(high.vector, positions[row]));
    }
  }

  override copy(from: number, to: number): void {
    super.copy(from, to);
    if (this.highOf(from) !== 0) this.addHigh(to, this.highOf(from));
  }

  override states(groupCount: number): Column[] {
    this.coverHigh(groupCount);
    return [...super.states(groupCount), flatColumn(this.high.view())];
  }

  finish(groupCount: number): Column {
    return this.results(this.type, groupCount, (group) => {
      const high = this.highOf(group);
      return this.fit(high === 0 ? this.sums[group] : add(multiply(high, LIMB), this.sums[group]));
    });
  }

  private carry(group: number, value: Exact): void {
    const total = add(this.sums[group] + 0, value);
    this.sums[group] = Number(remainder(total, LIMB));
    this.addHigh(group, divideTruncating(total, LIMB));
  }

  private highOf(group: number): Exact {
    return group < this.high.length ? exactAt(this.high, group) : 0;
  }

  private addHigh(group: number, amount: Exact): void {
    this.coverHigh(group + 1);
    this.high.setExact(group, add(this.highOf(group), amount));
  }

  private coverHigh(groupCount: number): void {
    if (groupCount <= this.high.length) return;
    const first = this.high.extend(groupCount - this.high.length);
    this.high.doubles.fill(0, first, groupCount);
  }
}
