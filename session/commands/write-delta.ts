/** Writes rows to a Delta table, and builds the metadata of a table that is new. */

import { randomUUID } from 'node:crypto';
import { containsType } from '../../core/types.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import { partitionPositions } from '../../planner/analyzer/writes/partition-columns.js';
import type { Query } from '../../planner/plan.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { Metadata } from '../../storage/delta/actions.js';
import type { DeltaWrite } from '../../storage/delta/delta-write.js';
import { MAPPING_MODE, MAX_COLUMN_ID, type Properties } from '../../storage/delta/properties.js';
import { checkVoidParts, columnsOfTable, defineSchema } from '../../storage/delta/schema.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { beginDeltaWrite } from '../../storage/delta/transaction.js';
import { checkStorable } from '../../storage/formats/registry.js';
import type { PendingWrite } from '../../storage/io/commit/pending-write.js';
import type { StatementContext } from '../statement-context.js';
import { appVersionOf, resetSessionVersion } from './idempotence.js';
import { commitContextOf } from './locking.js';
import { checkDeltaReadIsCurrent } from './stale-reads.js';
import { type Requirement, rowsForDelta, withoutVoidColumns } from './table-rows.js';
import { checkOutputPath } from './write-guard.js';
import { type WrittenByQuery, write } from './writing.js';

/** Rows with a Delta table's columns, and perhaps what the statement requires of them. */
export type DeltaRows = Query & Readonly<{ requirement?: Requirement }>;

/** `newName` is for a table that gets its name by the write's `claim`. */
export async function writeDelta(
  target: DeltaWrite & Readonly<{ newName?: TableName }>,
  queries: readonly DeltaRows[],
  context: StatementContext,
): Promise<WrittenByQuery> {
  const { location, base, metadata, kind, options, newName } = target;
  const { analyzer } = context;
  if (base && (kind === 'replace' || kind === 'rewrite')) await context.fetch(checkDeltaReadIsCurrent(base, context));
  if (queries.length > 0) checkVoidParts(columnsOfTable(metadata, location));
  const stored = queries.map((rows) =>
    withoutVoidColumns(
      kind === 'compact' ? rows : rowsForDelta(rows, metadata, location, rows.requirement, analyzer),
      analyzer,
    ),
  );
  const changesRows = kind !== 'compact' && (queries.length > 0 || target.removed.length > 0);
  const appVersion = changesRows ? appVersionOf(options, context) : undefined;
  const begin = async (): Promise<PendingWrite> => {
    if (!base) await checkOutputPath(location, 'delta', context);
    return beginDeltaWrite({ ...target, appVersion }, context.settings, commitContextOf(context));
  };
  const written = await write({ location, newName, begin }, stored, context);
  if (appVersion) resetSessionVersion(options, context);
  return written;
}

/** The members of a write that changes nothing, for a statement to override. */
export function emptyWrite(base: Snapshot): Omit<DeltaWrite, 'kind' | 'operation'> {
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
