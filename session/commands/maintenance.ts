/** DESCRIBE HISTORY, OPTIMIZE and VACUUM. */

import { multiply } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, BOOLEAN, mapOf, STRING, structOf, TIMESTAMP } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { History, Optimize, Vacuum } from '../../parser/statements.js';
import type { AddFile } from '../../storage/delta/actions.js';
import { readHistory } from '../../storage/delta/history.js';
import { logJsonText } from '../../storage/delta/log-json.js';
import { unneededFiles } from '../../storage/delta/vacuum.js';
import { deleteAll } from '../../storage/io/commit/pending-write.js';
import { urlOf } from '../../storage/io/paths.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { atSpan } from './at-span.js';
import { ChangingTable } from './changing-table.js';
import { locksOf, withLocks } from './locking.js';
import { tableOf, textTable } from './text-table.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { deltaTarget, latestSnapshot } from './write-guard.js';

/** A file this large gains nothing from being compacted with others. */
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

/** Other writers may put any JSON into `commitInfo`, so what does not fit its column's type is NULL. */
function historyValue(type: DataType, json: unknown): Value {
  if (json === undefined || json === null) return null;
  if (type.kind === 'string') return typeof json === 'string' ? json : logJsonText(json);
  if (type.kind === 'map') return Object.entries(json).map(([key, value]) => [key, historyValue(STRING, value)]);
  if (type.kind === 'struct')
    return type.fields.map((field) => historyValue(field.type, (json as Record<string, unknown>)[field.name]));
  return (type.kind === 'boolean' ? typeof json === 'boolean' : Number.isSafeInteger(json)) ? (json as Value) : null;
}

export async function history({ name, limit }: History, context: StatementContext): Promise<Table> {
  const { location } = await context.fetch(atSpan(name.span, latestSnapshot(await context.targetOf(name), context)));
  const commits = (await context.fetch(readHistory(location))).reverse().slice(0, limit);
  return tableOf(
    { version: BIGINT, timestamp: TIMESTAMP, ...HISTORY_COLUMNS },
    commits.map(({ version, time, info }) => [
      version,
      multiply(Math.trunc(time), 1000),
      ...Object.entries(HISTORY_COLUMNS).map(([key, type]) => historyValue(type, info[key])),
    ]),
  );
}

export async function optimizeTable({ name, where }: Optimize, context: StatementContext): Promise<Table> {
  const { base, qualifier } = await context.fetch(deltaTarget(name, 'OPTIMIZE', context));
  const table = new ChangingTable(base, base.metadata, qualifier, context);
  const chosen = where ? [...(await table.aggregateByFile(table.rowsIn(), where, [])).keys()] : table.files;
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
      : await writeDelta({ ...emptyWrite(base), removed, kind: 'compact', operation: 'OPTIMIZE' }, [rows], context);
  const metrics = structOf({ numFilesAdded: BIGINT, numFilesRemoved: BIGINT, partitionsOptimized: BIGINT });
  return tableOf({ path: STRING, metrics }, [[urlOf(base.location), [added.length, removed.length, groups.length]]]);
}

/** It holds the table's lock, so that no commit of this process can name a file after it was found to be unneeded. */
export async function vacuum({ name, hours, isDryRun }: Vacuum, context: StatementContext): Promise<Table> {
  const paths = await withLocks(locksOf(await context.targetOf(name), context), context, async () => {
    const { base } = await context.fetch(deltaTarget(name, 'VACUUM', context));
    const unneeded = await context.fetch(unneededFiles(base, hours, context.settings.checkVacuumRetention));
    if (isDryRun) return unneeded;
    await deleteAll(unneeded, context.session.runtime.stores);
    return [base.location];
  });
  return textTable(
    ['path'],
    paths.map((path) => [urlOf(path)]),
  );
}
