/**
 * The first phase of an aggregate. Each thread aggregates the rows that it sees in a table of its own, and flushes the
 * partial states to hash partitions when the table grows large and at the end. `finalAggregate` merges them.
 */

import type { WorkArena } from '../../../columnar/memory.js';
import { type Batch, sliceBatches } from '../../../columnar/vector.js';
import { requireFunction } from '../../../functions/registry.js';
import type { AggregateSpec } from '../../../planner/physical/stages.js';
import type { BatchSink, SinkOutput, ThreadContext } from '../../contracts.js';
import { Partitioner } from '../../exchange/partitioner.js';
import { ShuffleWriter } from '../../exchange/shuffle-writer.js';
import { partialTypes } from './aggregates.js';
import { DirectGroups, denseRange } from './direct-groups.js';
import { GroupTable } from './group-table.js';

/** The table is flushed when it has this many batches' worth of groups, or takes this share of the reservation. */
const [MAX_LOCAL_BATCHES, TABLE_SHARE] = [256, 0.3];
/** What direct addressing takes for each key in the range and each column of partial results. */
const DIRECT_CELL_BYTES = 8;

/** With fewer batches' worth of groups than this, the hash table's own cache is as quick as direct addressing. */
const MIN_DIRECT_BATCHES = 4;

export class PartialAggregate implements BatchSink {
  private readonly partitioner: Partitioner;
  private readonly tableArena: WorkArena;
  private readonly directArena: WorkArena;
  private table: GroupTable | undefined;
  private direct: DirectGroups | undefined;
  /** The number of groups at which the keys are next checked for a dense range. */
  private nextDensityCheck: number;

  constructor(
    private readonly spec: AggregateSpec,
    partitionBits: number,
    private readonly context: ThreadContext,
  ) {
    [this.tableArena, this.directArena] = [context.memory.newArena(), context.memory.newArena()];
    this.partitioner = new Partitioner(
      [...spec.keys.keys()],
      partitionBits,
      new ShuffleWriter(partialTypes(spec), context.memory),
    );
    const { optimize, batchRows } = context.settings;
    const needsOrder = spec.functions.some(({ name }) => requireFunction('aggregate', name).isOrderSensitive);
    this.nextDensityCheck = optimize && !needsOrder ? MIN_DIRECT_BATCHES * batchRows : Number.POSITIVE_INFINITY;
  }

  push(batch: Batch): void {
    const { spec, context } = this;
    const maxBytes = TABLE_SHARE * context.memory.reservation;
    if (this.direct?.tryAddRows(batch)) {
      if (this.directArena.heldBytes > maxBytes) this.flushDirect();
      return;
    }
    this.table ??= new GroupTable(spec, context.zone, this.tableArena);
    const { table } = this;
    table.addRows(batch);
    if (table.groupCount >= this.nextDensityCheck) {
      const range = denseRange(table.keys, maxBytes / (DIRECT_CELL_BYTES * partialTypes(spec).length));
      this.direct = range && new DirectGroups(spec, range, context, this.directArena);
      this.nextDensityCheck = range ? Number.POSITIVE_INFINITY : 2 * table.groupCount;
    }
    if (table.groupCount > MAX_LOCAL_BATCHES * context.settings.batchRows || this.tableArena.heldBytes > maxBytes)
      this.flushTable();
  }

  finish(): SinkOutput {
    this.flushTable();
    this.flushDirect();
    return this.partitioner.finish();
  }

  private flushTable(): void {
    for (const batch of this.table ? sliceBatches(this.table.partials(), this.context.settings.batchRows) : [])
      this.partitioner.push(batch);
    this.tableArena.clear();
    this.table = undefined;
  }

  private flushDirect(): void {
    for (const batch of this.direct?.partials() ?? []) this.partitioner.push(batch);
    this.directArena.clear();
    this.direct = undefined;
  }
}
