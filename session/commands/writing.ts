/** How every statement that writes runs. */

import { randomUUID } from 'node:crypto';
import { scratch } from '../../columnar/memory.js';
import { checkNotAborted } from '../../core/abort.js';
import { containsType, sameType } from '../../core/types.js';
import { closeStageOutput } from '../../executor/exchange/stage-output.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import type { Query } from '../../planner/plan.js';
import type { Metadata } from '../../storage/delta/actions.js';
import type { Properties } from '../../storage/delta/properties.js';
import { MAPPING_MODE, MAX_COLUMN_ID } from '../../storage/delta/properties.js';
import { checkVoidParts, columnsOfTable, defineSchema, jsonFieldsOf } from '../../storage/delta/schema.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import type { DeltaWrite } from '../../storage/delta/transaction.js';
import { beginDeltaWrite } from '../../storage/delta/transaction.js';
import { mergeFields } from '../../storage/formats/merge-schemas.js';
import { checkStorable } from '../../storage/formats/registry.js';
import type { PendingWrite, WrittenFile } from '../../storage/part-files.js';
import { PartFile } from '../../storage/part-files.js';
import { partitionPositions } from '../../storage/partitions.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { appVersionOf, spendSessionVersion } from './idempotence.js';
import { checkDeltaReadIsCurrent } from './stale-reads.js';
import { type Requirement, rowsForDelta, withoutVoidColumns } from './table-rows.js';
import { checkOutputPath } from './write-guard.js';

/** Runs the queries into the pending write, and then commits it or removes every trace of it. Gives the files of each. */
export function write(
  pending: PendingWrite,
  queries: readonly Query[],
  location: string,
  context: StatementContext,
): Promise<(readonly WrittenFile[])[]> {
  const run = (): Promise<(readonly WrittenFile[])[]> => runWrite(pending, queries, location, context);
  return pending.within ? pending.within(run) : run();
}

async function runWrite(
  pending: PendingWrite,
  queries: readonly Query[],
  location: string,
  context: StatementContext,
): Promise<(readonly WrittenFile[])[]> {
  const { job } = pending;
  try {
    const written: (readonly WrittenFile[])[] = [];
    for (const [index, query] of queries.entries()) {
      const output = await context.execute(query, index === 0 ? job : { ...job, id: `${job.id}.${index}` });
      await closeStageOutput(output.stageOutput);
      written.push(output.written);
    }
    const all = written.flat();
    if (all.length === 0 && pending.needsFile)
      all.push(new PartFile(job, 0, 0, [], { settings: context.settings, allocator: scratch }).finish());
    checkNotAborted(context.request.signal);
    pending.commit(all);
    if (all.some((file) => file.hadEmptyKey))
      context.request.warn(
        `An empty value in a partition column of ${location} was stored as NULL, as Spark stores it.`,
      );
    return written;
  } catch (error) {
    pending.abort();
    throw error;
  } finally {
    context.session.runtime.cache.invalidate(context.fetchBlocking(pathKey(location)));
  }
}

/** Rows with a Delta table's columns, and perhaps what the statement requires of them. */
export type DeltaRows = Query & Readonly<{ requirement?: Requirement }>;

export async function writeDelta(
  target: DeltaWrite,
  queries: readonly DeltaRows[],
  context: StatementContext,
): Promise<(readonly WrittenFile[])[]> {
  const { location, metadata, kind, options } = target;
  const { analyzer } = context;
  if (!target.base) checkOutputPath(location, 'delta', context);
  else if (kind === 'replace' || kind === 'rewrite') checkDeltaReadIsCurrent(target.base, context);
  if (queries.length > 0) checkVoidParts(columnsOfTable(metadata, location));
  const stored = queries.map((rows) => {
    return withoutVoidColumns(
      kind === 'compact' ? rows : rowsForDelta(rows, metadata, location, rows.requirement, analyzer),
      analyzer,
    );
  });
  const changesRows = kind !== 'compact' && (queries.length > 0 || target.removed.length > 0);
  const appVersion = changesRows ? appVersionOf(options, context) : undefined;
  const written = await write(
    beginDeltaWrite({ ...target, appVersion }, context.settings, context.request.warn),
    stored,
    location,
    context,
  );
  if (appVersion) spendSessionVersion(options, context);
  return written;
}

/** The metadata with any of these columns, and fields within them, that the table lacks. */
export function evolved({ location, metadata, columns }: Snapshot, fields: readonly ColumnDefinition[]): Metadata {
  const merged = mergeFields(columns, fields, () => undefined);
  if (sameType({ kind: 'struct', fields: merged }, { kind: 'struct', fields: columns })) return metadata;
  return { ...metadata, ...defineSchema(merged, jsonFieldsOf(metadata, location), metadata.configuration ?? {}) };
}

/** A write that, so far, changes nothing. */
export function unchanged(base: Snapshot): Omit<DeltaWrite, 'kind' | 'operation'> {
  return { location: base.location, base, metadata: base.metadata, removed: [], parameters: {}, options: new Map() };
}

/** The metadata of a table that is new, or that replaces `base`. Column mapping, once on, stays on. */
export function deltaMetadata(
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  properties: Properties,
  description: string | undefined,
  base: Snapshot | undefined,
): Metadata {
  const mapping = Object.entries(base?.metadata.configuration ?? {}).filter(
    ([key]) => key === MAPPING_MODE || key === MAX_COLUMN_ID,
  );
  const schema = defineSchema(columns, [], { ...properties, ...Object.fromEntries(mapping) });
  checkStorable(
    'parquet',
    columns.filter(({ type }) => !containsType(type, ({ kind }) => kind === 'void')),
  );
  return {
    id: base?.metadata.id ?? randomUUID(),
    description,
    format: { provider: 'parquet', options: {} },
    ...schema,
    partitionColumns: partitionPositions(columns, partitionBy).map((position) => columns[position].name),
    createdTime: base?.metadata.createdTime ?? Date.now(),
  };
}
