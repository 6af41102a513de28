import { KeyTable } from '../../../columnar/hashing/key-table.js';
import type { Allocator } from '../../../columnar/memory.js';
import { atLeast } from '../../../columnar/selection.js';
import { type Batch, type Column, flatColumn, NO_INTS, type Vector, zeroRows } from '../../../columnar/vector.js';
import type { TimeZone } from '../../../core/time-zone.js';
import type { AggregateSpec } from '../../../planner/physical/stages.js';
import { Aggregates } from './aggregates.js';

/** A hash aggregate's table: a `KeyTable` numbers the groups, and `Aggregates` keeps their states. */
export class GroupTable {
  private readonly table: KeyTable;
  private readonly aggregates: Aggregates;
  private groups = NO_INTS;

  constructor(
    private readonly spec: AggregateSpec,
    zone: TimeZone,
    allocator: Allocator,
  ) {
    this.table = new KeyTable(spec.keyTypes, allocator);
    this.aggregates = new Aggregates(spec.functions, zone, allocator);
    this.aggregates.resize(this.groupCount);
  }

  /** Without keys there is one group, even for no rows. */
  get groupCount(): number {
    return this.spec.keys.length === 0 ? 1 : this.table.groupCount;
  }

  get keys(): readonly Vector[] {
    return this.table.keySet.keys;
  }

  addRows(batch: Batch, only?: readonly number[]): void {
    const keys = this.spec.keys.map((key) => batch.columns[key]);
    this.aggregates.addRows(batch, this.groupsOf(keys, batch.rowCount), only);
  }

  addPartials({ columns, rowCount }: Batch): void {
    const keyCount = this.spec.keys.length;
    this.aggregates.addStates(
      { rowCount, columns: columns.slice(keyCount) },
      this.groupsOf(columns.slice(0, keyCount), rowCount),
    );
  }

  partials(): Batch {
    return this.withKeys(this.aggregates.states());
  }

  results(): Batch {
    return this.withKeys(this.aggregates.results());
  }

  private withKeys(columns: readonly Column[]): Batch {
    return { rowCount: this.groupCount, columns: [...this.keys.map(flatColumn), ...columns] };
  }

  private groupsOf(keys: readonly Column[], count: number): Int32Array {
    if (keys.length === 0) return zeroRows(count);
    this.groups = atLeast(this.groups, count);
    this.table.find(keys, count, this.groups);
    this.aggregates.resize(this.groupCount);
    return this.groups;
  }
}
