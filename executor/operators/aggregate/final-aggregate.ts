/**
 * The second phase of an aggregate, in which one thread finishes each hash partition. The input is the partial states
 * from `PartialAggregate`. If a function is DISTINCT it is the rows themselves, since two threads may see the same
 * value.
 */

import { KeyTable } from '../../../columnar/hashing/key-table.js';
import { type Batch, type Column, flatColumn, sliceBatches } from '../../../columnar/vector.js';
import type { DataType } from '../../../core/types.js';
import { requireFunction } from '../../../functions/registry.js';
import type { AggregateSpec, Source } from '../../../planner/physical/stages.js';
import { HEARTBEAT, type MorselReader, type Slice, type ThreadContext } from '../../contracts.js';
import { batchesOf } from '../../exchange/slices.js';
import { type Cost, processInSubPartitions } from '../../spill/sub-partitions.js';
import { partialTypes } from './aggregates.js';
import { GroupTable } from './group-table.js';

type AggregateSource = Extract<Source, { kind: 'aggregate' }>;

/** The most that a hash table's slots take for each key, which is while the table doubles. */
const SLOT_BYTES = 48;
const STATE_BYTES = 32;
const KEY_TABLE_COST: Cost = { perByte: 2, perRow: SLOT_BYTES };

/** Assumes the worst, that each row is a new group. States that are arrays, as of `collect_list`, are copied more often. */
function tableCost({ spec, rowTypes }: AggregateSource): Cost {
  const collects = partialTypes(spec).some(({ kind }, column) => column >= spec.keys.length && kind === 'array');
  const distinctCount = spec.functions.filter(({ distinct }) => distinct).length;
  return {
    perByte: (collects ? 7 : 2.5) + distinctCount,
    perRow: SLOT_BYTES * (1 + distinctCount) + (rowTypes ? STATE_BYTES * spec.functions.length : 0),
  };
}

/** Groups the positions of the DISTINCT functions by their arguments and FILTER. Order-sensitive ones are left out. */
function separableSets({ functions }: AggregateSpec): number[][] {
  const sets = new Map<string, number[]>();
  for (const [index, { name, distinct, columns, filter }] of functions.entries()) {
    if (!distinct || requireFunction('aggregate', name).isOrderSensitive) continue;
    const key = `${columns} ${filter}`;
    sets.set(key, [...(sets.get(key) ?? []), index]);
  }
  return [...sets.values()];
}

/** Calls `take` with the distinct values of the `keys` columns, in bounded memory. Its batches lack the other columns. */
function forEachDistinct(
  types: readonly DataType[],
  keys: readonly number[],
  all: readonly Slice[],
  context: ThreadContext,
  take: (batch: Batch) => void,
): Iterable<Batch> {
  const { batchRows } = context.settings;
  const [arena, groups] = [context.memory.newArena(), new Int32Array(batchRows)];
  return processInSubPartitions([{ types, keys, slices: all }], KEY_TABLE_COST, context, function* ([slices]) {
    const seen = new KeyTable(
      keys.map((key) => types[key]),
      arena,
    );
    for (const { columns, rowCount } of batchesOf(slices, batchRows)) {
      seen.find(
        keys.map((key) => columns[key]),
        rowCount,
        groups,
      );
      yield HEARTBEAT;
    }
    const distinct = { rowCount: seen.groupCount, columns: seen.keySet.keys.map(flatColumn) };
    for (const batch of sliceBatches(distinct, batchRows)) {
      const columns: Column[] = [];
      for (const [index, key] of keys.entries()) columns[key] = batch.columns[index];
      take({ rowCount: batch.rowCount, columns });
      yield HEARTBEAT;
    }
    arena.clear();
  });
}

export function finalAggregate(source: AggregateSource, context: ThreadContext): MorselReader {
  const { spec, rowTypes } = source;
  const { batchRows } = context.settings;
  const arena = context.memory.newArena();

  /**
   * If the rows do not fit, one group may have more distinct values than a hash table can hold. Those are then
   * deduplicated in a pass of their own, which can split them by value, and the functions run as if without DISTINCT.
   */
  function* finishSubPartition([slices]: readonly (readonly Slice[])[], fits: boolean): Generator<Batch> {
    const sets = fits ? [] : separableSets(spec);
    const separated = new Set(sets.flat());
    const functions = spec.functions.map((call, index) => (separated.has(index) ? { ...call, distinct: false } : call));
    const table = new GroupTable({ ...spec, functions }, context.zone, arena);
    const others = [...functions.keys()].filter((index) => !separated.has(index));
    for (const batch of batchesOf(slices, batchRows)) {
      if (rowTypes) table.addRows(batch, others);
      else table.addPartials(batch);
      yield HEARTBEAT;
    }
    for (const set of sets) {
      const { columns, filter } = functions[set[0]];
      const keys = new Set([...spec.keys, ...columns, ...(filter === undefined ? [] : [filter])]);
      yield* forEachDistinct(rowTypes ?? [], [...keys], slices, context, (batch) => table.addRows(batch, set));
    }
    yield* sliceBatches(table.results(), batchRows);
    arena.clear();
  }

  const input = rowTypes
    ? { types: rowTypes, keys: spec.keys }
    : { types: partialTypes(spec), keys: [...spec.keys.keys()] };
  const cost = tableCost(source);
  return ({ slices = [] }) => processInSubPartitions([{ ...input, slices }], cost, context, finishSubPartition);
}
