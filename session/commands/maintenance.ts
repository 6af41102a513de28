/** DESCRIBE HISTORY, OPTIMIZE and VACUUM. */

import { withSpan } from '../../core/errors.js';
import { multiply } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, BOOLEAN, mapOf, STRING, structOf, TIMESTAMP } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { History, Optimize, Vacuum } from '../../parser/statements.js';
import type { AddFile } from '../../storage/delta/actions.js';
import { historyOf } from '../../storage/delta/history.js';
import { logJsonText } from '../../storage/delta/log-json.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import { unneededFiles } from '../../storage/delta/vacuum.js';
import { files } from '../../storage/io/file-system.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { ChangingTable } from './changing-table.js';
import { tableOf, textTable } from './text-table.js';
import { deltaLocation, deltaTarget } from './write-guard.js';
import { unchanged, writeDelta } from './writing.js';

/** A file this large gains nothing from being joined with others. */
const LARGE_FILE_BYTES = 2 ** 28;

const TEXTS = mapOf(STRING, STRING);
const HISTORY_COLUMNS = {
  userId: STRING,
  userName: STRING,
  operation: STRING,
  operationParameters: TEXTS,
  job: structOf({
    jobId: STRING,
    jobName: STRING,
    jobRunId: STRING,
    runId: STRING,
    jobOwnerId: STRING,
    triggerType: STRING,
  }),
  notebook: structOf({ notebookId: STRING }),
  clusterId: STRING,
  readVersion: BIGINT,
  isolationLevel: STRING,
  isBlindAppend: BOOLEAN,
  operationMetrics: TEXTS,
  userMetadata: STRING,
  engineInfo: STRING,
};

/** Writers may put anything into a commit's information. */
function noted(type: DataType, json: unknown): Value {
  if (json === undefined || json === null) return null;
  if (type.kind === 'string') return typeof json === 'string' ? json : logJsonText(json);
  if (type.kind === 'map') return Object.entries(json).map(([key, value]) => [key, noted(STRING, value)]);
  if (type.kind === 'struct')
    return type.fields.map((field) => noted(field.type, (json as Record<string, unknown>)[field.name]));
  return (type.kind === 'boolean' ? typeof json === 'boolean' : Number.isSafeInteger(json)) ? (json as Value) : null;
}

export function history({ name, limit }: History, context: StatementContext): Table {
  const { location } = withSpan(name.span, () =>
    context.fetchBlocking(
      requireSnapshot(deltaLocation(context.fetchBlocking(context.fetchTarget(name))), context.settings),
    ),
  );
  const commits = context.fetchBlocking(historyOf(location)).reverse().slice(0, limit);
  return tableOf(
    { version: BIGINT, timestamp: TIMESTAMP, ...HISTORY_COLUMNS },
    commits.map(({ version, time, info }) => [
      version,
      multiply(Math.trunc(time), 1000),
      ...Object.entries(HISTORY_COLUMNS).map(([key, type]) => noted(type, info[key])),
    ]),
  );
}

export async function optimizeTable({ name, where }: Optimize, context: StatementContext): Promise<Table> {
  const { base, qualifier } = deltaTarget(name, 'OPTIMIZE', context);
  const table = new ChangingTable(base, base.metadata, qualifier, context);
  const chosen = where ? [...(await table.byFile(table.rowsIn(), where, [])).keys()] : table.files;
  const byPartition = new Map<string, AddFile[]>();
  for (const file of chosen.filter(({ size, deletionVector }) => size < LARGE_FILE_BYTES || deletionVector)) {
    const key = JSON.stringify(Object.entries(file.partitionValues ?? {}).sort());
    if (!byPartition.get(key)?.push(file)) byPartition.set(key, [file]);
  }
  const groups = [...byPartition.values()].filter((group) => group.length > 1 || group[0].deletionVector);
  const removed = groups.flat();
  const rows = table.rewrite(table.rowsIn(removed), []);
  const [added] =
    removed.length === 0
      ? [[]]
      : await writeDelta({ ...unchanged(base), removed, kind: 'compact', operation: 'OPTIMIZE' }, [rows], context);
  const metrics = structOf({ numFilesAdded: BIGINT, numFilesRemoved: BIGINT, partitionsOptimized: BIGINT });
  return tableOf({ path: STRING, metrics }, [[`file:${base.location}`, [added.length, removed.length, groups.length]]]);
}

export function vacuum({ name, hours, isDryRun }: Vacuum, context: StatementContext): Table {
  const { base } = deltaTarget(name, 'VACUUM', context);
  const unneeded = unneededFiles(base, hours, context.settings.checkVacuumRetention);
  if (!isDryRun) for (const path of unneeded) files.remove(path);
  return textTable(
    ['path'],
    (isDryRun ? unneeded : [base.location]).map((path) => [`file:${path}`]),
  );
}
