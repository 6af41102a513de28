import { KeyTable } from '../../../columnar/hashing/key-table.js';
import type { Allocator } from '../../../columnar/memory.js';
import { gatherInts } from '../../../columnar/scatter.js';
import { RowSelector } from '../../../columnar/selection.js';
import { type Batch, type Column, flatColumn, isNullAt, makeVector, positionsOf } from '../../../columnar/vector.js';
import type { TimeZone } from '../../../core/time-zone.js';
import { type DataType, INT } from '../../../core/types.js';
import type { Accumulator } from '../../../functions/declaration.js';
import { requireFunction } from '../../../functions/registry.js';
import type { AggregateSpec, FunctionSpec } from '../../../planner/physical/stages.js';

export function createAccumulator(call: FunctionSpec, zone: TimeZone, allocator: Allocator): Accumulator {
  return requireFunction('aggregate', call.name).accumulator({ ...call, zone }, allocator);
}

export function stateTypesOf({ name, returns, args }: FunctionSpec): DataType[] {
  return requireFunction('aggregate', name).stateTypes(returns, args);
}

/** The columns of partial results: the keys, and then each function's state. */
export function partialTypes({ keyTypes, functions }: AggregateSpec): DataType[] {
  return [...keyTypes, ...functions.flatMap(stateTypesOf)];
}

/** One function's arguments after FILTER and DISTINCT, with the group of each row. */
type Input = Readonly<{ groups: Int32Array; args: readonly Column[]; count: number }>;

/** The accumulators of a GROUP BY. Its caller assigns the group numbers, by hashing or by direct addressing. */
export class Aggregates {
  private readonly accumulators: readonly Accumulator[];
  /** For each DISTINCT function, the pairs of a group and arguments that it has seen. */
  private readonly seen: readonly (KeyTable | undefined)[];
  private readonly selectors = [new RowSelector(), new RowSelector()];
  private groupCount = 0;

  constructor(
    private readonly functions: AggregateSpec['functions'],
    zone: TimeZone,
    allocator: Allocator,
  ) {
    this.accumulators = functions.map((call) => createAccumulator(call, zone, allocator));
    this.seen = functions.map((call) =>
      call.distinct ? new KeyTable([INT, ...call.args.map((arg) => arg.type)], allocator) : undefined,
    );
  }

  resize(groupCount: number): void {
    this.groupCount = groupCount;
    for (const accumulator of this.accumulators) accumulator.resize(groupCount);
  }

  /** `only` limits the update to the functions at those positions. */
  addRows({ columns, rowCount }: Batch, groups: Int32Array, only?: readonly number[]): void {
    for (const index of only ?? this.functions.keys()) {
      const call = this.functions[index];
      let input: Input = { groups, args: call.columns.map((column) => columns[column]), count: rowCount };
      if (call.filter !== undefined) input = this.whereTrue(input, columns[call.filter]);
      const seen = this.seen[index];
      if (seen) input = this.firstOccurrences(input, seen);
      this.accumulators[index].update(input.groups, input.args, 0, input.count);
    }
  }

  addStates({ columns, rowCount }: Batch, groups: Int32Array): void {
    let next = 0;
    for (const [index, call] of this.functions.entries()) {
      const width = stateTypesOf(call).length;
      this.accumulators[index].merge(groups, columns.slice(next, next + width), 0, rowCount);
      next += width;
    }
  }

  states(): Column[] {
    return this.accumulators.flatMap((accumulator) => accumulator.states(this.groupCount));
  }

  results(): Column[] {
    return this.accumulators.map((accumulator) => accumulator.finish(this.groupCount));
  }

  private keep({ groups, args, count }: Input, selector: RowSelector, test: (row: number) => boolean): Input {
    const [rows, keptGroups] = [new Int32Array(count), new Int32Array(count)];
    let kept = 0;
    for (let row = 0; row < count; row++) if (test(row)) rows[kept++] = row;
    gatherInts(groups, rows, 0, kept, keptGroups, 0);
    return { groups: keptGroups, args: selector.select(args, rows, kept), count: kept };
  }

  private whereTrue(input: Input, condition: Column): Input {
    const { ints, validity } = condition.vector;
    const positions = positionsOf(condition, input.count);
    return this.keep(
      input,
      this.selectors[0],
      (row) => ints[positions[row]] !== 0 && !isNullAt(validity, positions[row]),
    );
  }

  private firstOccurrences(input: Input, seen: KeyTable): Input {
    const firstNew = seen.groupCount;
    const pairs = new Int32Array(input.count);
    seen.find(
      [flatColumn(makeVector('int32', input.count, { ints: input.groups })), ...input.args],
      input.count,
      pairs,
    );
    const isTaken = new Uint8Array(seen.groupCount - firstNew);
    return this.keep(input, this.selectors[1], (row) => {
      if (pairs[row] < firstNew || isTaken[pairs[row] - firstNew]) return false;
      isTaken[pairs[row] - firstNew] = 1;
      return true;
    });
  }
}
