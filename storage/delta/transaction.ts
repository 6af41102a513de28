/**
 * Writes to a Delta table. Data files go into the table's folder, where they mean nothing until a commit names them. The
 * commit is one put-if-absent of the next version's file in the log, so it needs no rename and no lock between processes.
 */

import { NO_BYTES } from '../../columnar/vector.js';
import { messageOf, sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { encodeUtf8 } from '../../core/utf8.js';
import { withDefaultOptions } from '../../text/options.js';
import { afterCommit, type CommitContext, commitPutIfAbsent } from '../io/commit/commit-point.js';
import { committedNames } from '../io/commit/committed-files.js';
import { isBeingDropped } from '../io/commit/drop-mark.js';
import {
  areAllPresent,
  deleteAll,
  foldersAbove,
  newWriteJob,
  type PendingWrite,
  syncWritten,
  type WriteJob,
  type WrittenFile,
} from '../io/commit/pending-write.js';
import { type Fetch, fetchAll, head, runFetch } from '../io/fetch.js';
import type { ObjectStore } from '../io/object-store.js';
import { isHidden } from '../io/paths.js';
import { join } from '../io/store-paths.js';
import { filesBelow } from '../io/walk.js';
import type { Metadata } from './actions.js';
import { writeCheckpoint } from './checkpoint-writer.js';
import { checkNoConflict } from './conflicts.js';
import { actionsOf, type DeltaWrite, type Undo, withFinalRemovals } from './delta-write.js';
import { logFile, logFolder } from './log.js';
import { logJsonText } from './log-json.js';
import { countProperty, isEnabled } from './properties.js';
import { checkWritable } from './protocol.js';
import { withoutVoid } from './schema.js';
import { readSnapshot, requireSnapshot, type Snapshot, storedSchema } from './snapshot.js';

const DEFAULT_CHECKPOINT_INTERVAL = 10;

function* checkMayWrite({ location, base, kind, removed }: DeltaWrite): Fetch<void> {
  if (base) {
    checkWritable(base.protocol, base.metadata, location, kind === 'rewrite');
    if (removed.length > 0 && kind !== 'compact') checkNotAppendOnly(base);
    return;
  }
  const names = yield* committedNames(location);
  if (!names.includes('_delta_log') && names.some((name) => !isHidden(name)))
    throw sqlError('DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION', `${location} holds files and is not a Delta table.`);
}

export function checkNotAppendOnly({ location, metadata }: Snapshot): void {
  if (isEnabled(metadata.configuration ?? {}, 'appendOnly'))
    throw sqlError('DELTA_CANNOT_MODIFY_APPEND_ONLY', `${location} allows only appends.`);
}

/** The fields as the new files have them, and which are partition columns. */
function writtenLayout(metadata: Metadata, location: string): Pick<WriteJob, 'fields' | 'partitionColumns'> {
  const { fields, partitionColumns } = storedSchema(metadata, location, 'write');
  const kept = [...fields.keys()].filter((position) => fields[position].type.kind !== 'void');
  return {
    fields: kept.map((position) => ({ ...fields[position], type: withoutVoid(fields[position].type) })),
    partitionColumns: partitionColumns.map((position) => kept.indexOf(position)),
  };
}

class Transaction implements PendingWrite {
  readonly job: WriteJob;
  readonly needsFile = false;
  private readonly store: ObjectStore;
  private isNewFolder = false;
  private releaseName: Undo | undefined;

  constructor(
    private readonly write: DeltaWrite,
    private readonly settings: Settings,
    private readonly context: CommitContext,
  ) {
    const { location, metadata, options, kind } = write;
    this.store = context.stores(location);
    this.job = newWriteJob({
      folder: location,
      format: 'parquet',
      ...writtenLayout(metadata, location),
      options,
      isDelta: true,
      isSingleFile: kind === 'compact',
    });
  }

  /** Makes the log's folder of a new table exist, so that nobody takes its first data files for a plain folder's. */
  async reserveFolder(): Promise<void> {
    const { location } = this.write;
    this.isNewFolder = !(await this.fetch(head(location)));
    await (this.store.folders?.make(logFolder(location)) ?? this.store.put(this.placeholder, NO_BYTES));
  }

  async commit(written: readonly WrittenFile[], check: () => Promise<void>): Promise<void> {
    const { job, settings, context } = this;
    const { location, base, metadata, options, appVersion } = this.write;
    const { folders } = this.store;
    await check();
    const latest = await this.fetch(this.checkTableStands(written));
    // Another statement that failed to create this table may have removed the empty folder.
    if (!base) await folders?.make(logFolder(location));
    if (folders) await syncWritten(job, written, folders);
    const write = withFinalRemovals(this.write, written, settings);
    // As in Spark, a write that changes nothing makes no version.
    if (written.length + write.removed.length === 0 && metadata === base?.metadata && !appVersion) return;
    const actions = actionsOf({ ...write, options: withDefaultOptions(options, settings) }, job, written);
    const bytes = encodeUtf8(actions.map((action) => `${logJsonText(action)}\n`).join(''));
    this.releaseName = await write.claim?.();
    let version = (base?.version ?? -1) + 1;
    for (; version <= latest || !(await commitPutIfAbsent(logFile(location, version), bytes, context)); version++)
      await this.fetch(checkNoConflict(write, version));
    if (!base && !folders) await afterCommit(location, context, () => this.store.delete(this.placeholder));
    await this.checkpointIfDue(version);
  }

  async abort(): Promise<void> {
    const { location, base } = this.write;
    await this.releaseName?.();
    const files = await this.fetch(filesBelow(location, (name) => name.includes('=')));
    const own = files.filter(({ name }) => name.includes(this.job.id));
    await deleteAll(
      own.map(({ path }) => path),
      this.context.stores,
    );
    // In a table that others may be writing to, an empty folder may be about to get a file.
    if (base) return;
    const { folders } = this.store;
    if (!folders) return this.store.delete(this.placeholder);
    for (const above of foldersAbove(own.map(({ name }) => name))) await folders.removeIfEmpty(join(location, above));
    await folders.removeIfEmpty(logFolder(location));
    if (this.isNewFolder) await folders.removeIfEmpty(location);
  }

  /** Stands for the empty folder of a new table's log, in a store that has no empty folders. */
  private get placeholder(): string {
    return join(logFolder(this.write.location), `.${this.job.id}.tmp`);
  }

  /** Gives the latest version of the table that the write began from, or -1 if it creates the table. */
  private *checkTableStands(written: readonly WrittenFile[]): Fetch<number> {
    const { location, base } = this.write;
    const latest = base && (yield* readSnapshot(location, this.settings));
    const [hasFiles, isDropped] = yield* fetchAll([areAllPresent(this.job, written), isBeingDropped(location)]);
    if (latest?.metadata.id === base?.metadata.id && hasFiles && !isDropped) return latest?.version ?? -1;
    throw sqlError(
      'DELTA_METADATA_CHANGED',
      `${location} was dropped or vacuumed while it was being written to, so nothing was written.`,
    );
  }

  /** The commit stands whatever happens here. */
  private async checkpointIfDue(version: number): Promise<void> {
    const { location, metadata } = this.write;
    try {
      const interval = countProperty(metadata.configuration ?? {}, 'checkpointInterval', DEFAULT_CHECKPOINT_INTERVAL);
      if (version === 0 || version % interval !== 0) return;
      const snapshot = await this.fetch(requireSnapshot(location, this.settings, version));
      await writeCheckpoint(snapshot, this.settings, this.store);
    } catch (error) {
      this.context.warn(
        `Version ${version} of ${location} was written, but its checkpoint was not: ${messageOf(error)}`,
      );
    }
  }

  private fetch<T>(fetch: Fetch<T>): Promise<T> {
    return runFetch(fetch, this.context.stores);
  }
}

export async function beginDeltaWrite(
  write: DeltaWrite,
  settings: Settings,
  context: CommitContext,
): Promise<PendingWrite> {
  await runFetch(checkMayWrite(write), context.stores);
  const transaction = new Transaction(write, settings, context);
  try {
    if (!write.base) await transaction.reserveFolder();
  } catch (error) {
    await Promise.allSettled([transaction.abort()]);
    throw error;
  }
  return transaction;
}
