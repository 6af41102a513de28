/** How every statement that writes runs. */

import { randomUUID } from 'node:crypto';
import { scratch } from '../../core/memory.js';
import { sameType } from '../../core/types.js';
import { closeSpace } from '../../executor/spill/space.js';
import { checkNotAborted } from '../../executor/task-runner.js';
import { NULL_EXPRESSION } from '../../parser/ast.js';
import { parseExpression } from '../../parser/parse.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import type { TargetColumn } from '../../planner/analyzer/assignment.js';
import { requiring } from '../../planner/analyzer/assignment.js';
import type { Query } from '../../planner/plan.js';
import type { Metadata } from '../../storage/delta/actions.js';
import { constraintsOf } from '../../storage/delta/constraints.js';
import type { Properties } from '../../storage/delta/properties.js';
import { MAPPING_MODE, MAX_COLUMN_ID } from '../../storage/delta/properties.js';
import { columnOfJson, defineSchema, jsonFieldsOf } from '../../storage/delta/schema.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import type { DeltaWrite } from '../../storage/delta/transaction.js';
import { beginDeltaWrite } from '../../storage/delta/transaction.js';
import { checkStorable } from '../../storage/formats.js';
import { mergeFields } from '../../storage/merge-schemas.js';
import type { PendingWrite, WrittenFile } from '../../storage/part-files.js';
import { PartFile } from '../../storage/part-files.js';
import { partitionPositions } from '../../storage/partitions.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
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
      await closeSpace(output.space);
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
    context.session.cache.invalidate(pathKey(location));
  }
}

export function targetColumn(column: ColumnDefinition): TargetColumn {
  return { ...column, initial: column.defaultSql === undefined ? NULL_EXPRESSION : parseExpression(column.defaultSql) };
}

/** The queries give the table's columns. Their rows are checked against its constraints. */
export function writeDelta(
  target: DeltaWrite,
  queries: readonly Query[],
  context: StatementContext,
): Promise<(readonly WrittenFile[])[]> {
  const { location, metadata, kind } = target;
  if (!target.base) checkOutputPath(location, 'delta', context);
  const constraints = kind === 'compact' ? [] : constraintsOf(metadata, location);
  const checked = queries.map((query) =>
    constraints.reduce(
      (rows, { sql, condition, message }) =>
        requiring(rows, [], parseExpression(sql), condition, message, context.analyzer),
      query,
    ),
  );
  return write(beginDeltaWrite(target, context.settings, context.request.warn), checked, location, context);
}

/** The metadata with any of these columns, and fields within them, that the table lacks. */
export function evolved({ location, metadata, columns }: Snapshot, fields: readonly ColumnDefinition[]): Metadata {
  const merged = mergeFields(columns, fields, () => undefined);
  if (sameType({ kind: 'struct', fields: merged }, { kind: 'struct', fields: columns })) return metadata;
  return { ...metadata, ...defineSchema(merged, jsonFieldsOf(metadata, location), metadata.configuration ?? {}) };
}

export function columnsIn(metadata: Metadata, location: string): TargetColumn[] {
  return jsonFieldsOf(metadata, location).map(columnOfJson).map(targetColumn);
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
  checkStorable('parquet', columns);
  return {
    id: base?.metadata.id ?? randomUUID(),
    description,
    format: { provider: 'parquet', options: {} },
    ...schema,
    partitionColumns: partitionPositions(columns, partitionBy).map((position) => columns[position].name),
    createdTime: base?.metadata.createdTime ?? Date.now(),
  };
}
