/**
 * An empty sum is -0. Adding anything at all, with -0 first made 0, gives something else, so whether a group has seen
 * a value needs no flag of its own.
 */
import { add, divideTruncating, type Exact, MAX_NARROW, multiply, remainder } from '../../core/exact.js';
import { type Allocator, grow } from '../../core/memory.js';
import { scatterAdd } from '../../core/scatter.js';
import { type DataType, DOUBLE, decimalType, MAX_PRECISION } from '../../core/types.js';
import {
  type Column,
  exactAt,
  flatColumn,
  isNullAt,
  makeVector,
  NO_DOUBLES,
  positionsOf,
  type Vector,
} from '../../core/vector.js';
import { VectorBuilder } from '../../core/vector-builder.js';
import type { Accumulator } from '../declaration.js';

const EMPTY = -0;
const LIMB = 2 ** 52;

export const EXACT_SUM_STATE: DataType[] = [DOUBLE, decimalType(MAX_PRECISION, 0)];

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
  update(groups: Int32Array, [{ vector, codes }]: readonly Column[], start: number, end: number): void {
    const { sums } = this;
    const { doubles, validity } = vector;
    if (validity === null && codes === null) {
      scatterAdd(sums, groups, doubles, start, end);
      return;
    }
    for (let row = start; row < end; row++) {
      const at = codes === null ? row : codes[row];
      if (!isNullAt(validity, at)) sums[groups[row]] += doubles[at] + 0;
    }
  }

  merge(groups: Int32Array, [state]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(state, end);
    for (let row = start; row < end; row++) this.sums[groups[row]] += state.vector.doubles[positions[row]];
  }

  finish(groupCount: number): Column {
    return this.results(DOUBLE, groupCount, (group) => this.sums[group]);
  }
}

/** A group's total is `high` × 2^52 + its sum. The high limb is touched only when the sum would stop being exact. */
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
    const positions = positionsOf(column, end);
    if (column.vector.layout === 'int32') this.addInts(groups, column.vector, positions, start, end);
    else this.addExact(groups, column.vector, positions, start, end);
  }

  private addInts(
    groups: Int32Array,
    { ints, validity }: Vector,
    positions: Int32Array,
    start: number,
    end: number,
  ): void {
    const { sums } = this;
    for (let row = start; row < end; row++) {
      const at = positions[row];
      if (isNullAt(validity, at)) continue;
      const group = groups[row];
      const sum = sums[group] + ints[at];
      if (Math.abs(sum) <= MAX_NARROW) sums[group] = sum;
      else this.carry(group, ints[at]);
    }
  }

  private addExact(groups: Int32Array, vector: Vector, positions: Int32Array, start: number, end: number): void {
    const { sums } = this;
    const { doubles, validity } = vector;
    for (let row = start; row < end; row++) {
      const at = positions[row];
      if (isNullAt(validity, at)) continue;
      const group = groups[row];
      const value = doubles[at];
      const sum = sums[group] + value;
      if (Math.abs(sum) <= MAX_NARROW && Math.abs(value) <= MAX_NARROW) sums[group] = sum;
      else this.carry(group, exactAt(vector, at));
    }
  }

  merge(groups: Int32Array, [low, high]: readonly Column[], start: number, end: number): void {
    this.addExact(groups, low.vector, positionsOf(low, end), start, end);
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
    return this.results(this.type, groupCount, (group) =>
      this.fit(add(multiply(this.highOf(group), LIMB), this.sums[group])),
    );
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
