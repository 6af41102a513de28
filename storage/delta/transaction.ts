import { dirname, join } from 'node:path';
import { messageOf, sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import { type Options, withDefaultOptions } from '../../text/options.js';
import type { Warn } from '../formats/format.js';
import { runFetchBlocking } from '../io/fetch.js';
import { files, filesBelow, namesIn } from '../io/file-system.js';
import { isHidden } from '../io/paths.js';
import { createStores } from '../io/stores.js';
import type { PendingWrite, WriteJob, WrittenFile } from '../part-files.js';
import { dataFieldsOf, newWriteJob, syncFoldersOf } from '../part-files.js';
import { partitionIdentity, partitionIdentityOfTexts } from '../partitions.js';
import type { Action, AddFile, Metadata } from './actions.js';
import { resolveUri, uriOf } from './actions.js';
import { writeCheckpoint } from './checkpoint-writer.js';
import { logFolder, readCommit, tryCommit } from './log.js';
import { countProperty, isEnabled } from './properties.js';
import { checkWritable, protocolFor } from './protocol.js';
import { columnsOfTable, withoutVoid } from './schema.js';
import type { Snapshot } from './snapshot.js';
import { readSnapshot, requireSnapshot, storedLayout, tableOfSnapshot } from './snapshot.js';
import { statisticsText } from './statistics.js';

const DEFAULT_CHECKPOINT_INTERVAL = 10;
const DEFAULT_INDEXED_COLUMNS = 32;

/** Takes the table's name just before the commit, and gives what releases it if the commit fails. */
export type Claim = () => () => void;

export interface DeltaWrite {
  readonly location: string;
  /** The version that the statement began from, or undefined for a new table. */
  readonly base: Snapshot | undefined;
  /** The table's metadata after the write, which is that of `base` if it does not change. */
  readonly metadata: Metadata;
  readonly removed: readonly AddFile[];
  /** Whether only those of `removed` go whose partitions get new rows. */
  readonly isDynamic?: boolean;
  /** `append` adds rows that were not computed from the table, `compact` changes no row, and `rewrite` keeps some rows of the files that it removes. */
  readonly kind: 'append' | 'replace' | 'rewrite' | 'compact';
  /** What the history shows. */
  readonly operation: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly options: Options;
  readonly claim?: Claim;
  /** The number that the writing application gave to this write. */
  readonly appVersion?: Readonly<{ appId: string; version: bigint }>;
}

function checkAllowed({ location, base, kind }: DeltaWrite): void {
  if (!base) {
    const names = namesIn(location);
    if (!names.includes('_delta_log') && names.some((name) => !isHidden(name)))
      throw sqlError('DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION', `${location} holds files and is not a Delta table.`);
    return;
  }
  checkWritable(base.protocol, base.metadata, location, kind === 'rewrite');
}

export function checkNotAppendOnly({ location, metadata }: Snapshot): void {
  if (isEnabled(metadata.configuration ?? {}, 'appendOnly'))
    throw sqlError('DELTA_CANNOT_MODIFY_APPEND_ONLY', `${location} allows only appends.`);
}

/** A dynamic overwrite learns what it removes from what it has written. */
function settleRemovals(write: DeltaWrite, written: readonly WrittenFile[], settings: Settings): DeltaWrite {
  const { location, metadata, removed } = write;
  if (!write.isDynamic) return write;
  const zone = timeZone(settings.timeZone);
  const old = tableOfSnapshot(
    { location, version: 0, metadata, files: new Map(removed.map((file, index) => [String(index), file])) },
    settings,
  );
  const columns = columnsOfTable(metadata, location);
  const keys = (old.partitionColumns ?? []).map((position) => columns[position]);
  const replaced = new Set(written.map((file) => partitionIdentityOfTexts(keys, file.partition, zone, location)));
  return {
    ...write,
    removed: removed.filter((_, index) =>
      replaced.has(partitionIdentity(keys, old.files[index].partition ?? [], zone)),
    ),
  };
}

/** The fields as the new files have them, and which are partition columns. */
function writtenLayout(metadata: Metadata, location: string): Pick<WriteJob, 'fields' | 'partitionColumns'> {
  const { fields, partitionColumns } = storedLayout(metadata, location, 'write');
  const kept = [...fields.keys()].filter((position) => fields[position].type.kind !== 'void');
  return {
    fields: kept.map((position) => ({ ...fields[position], type: withoutVoid(fields[position].type) })),
    partitionColumns: partitionColumns.map((position) => kept.indexOf(position)),
  };
}

function actionsOf(write: DeltaWrite, job: WriteJob, written: readonly WrittenFile[]): Action[] {
  const { location, base, metadata, removed, kind, operation, parameters, options, appVersion } = write;
  const [now, dataChange] = [Date.now(), kind !== 'compact'];
  const protocol = protocolFor(metadata, location, base?.protocol);
  const indexed = countProperty(metadata.configuration ?? {}, 'dataSkippingNumIndexedCols', DEFAULT_INDEXED_COLUMNS);
  const measured = dataFieldsOf(job).slice(0, indexed < 0 ? undefined : indexed);
  const total = (part: 'size' | 'rowCount'): string => String(written.reduce((sum, file) => sum + file[part], 0));
  const commitInfo = {
    timestamp: now,
    operation,
    operationParameters: parameters,
    readVersion: base?.version,
    isolationLevel: dataChange ? 'Serializable' : 'SnapshotIsolation',
    isBlindAppend: kind === 'append',
    operationMetrics: {
      numFiles: String(written.length),
      numOutputRows: total('rowCount'),
      numOutputBytes: total('size'),
      numRemovedFiles: String(removed.length),
    },
    userMetadata: options.get('usermetadata'),
    engineInfo: 'tsql',
  };
  return [
    { commitInfo },
    ...(appVersion ? [{ txn: { ...appVersion, lastUpdated: now } }] : []),
    ...(protocol === base?.protocol || metadata === base?.metadata ? [] : [{ protocol }]),
    ...(metadata === base?.metadata ? [] : [{ metaData: metadata }]),
    ...removed.map(({ path, size, partitionValues, deletionVector }) => ({
      remove: {
        path,
        size,
        partitionValues,
        deletionVector,
        dataChange,
        deletionTimestamp: now,
        extendedFileMetadata: true,
      },
    })),
    ...written.map((file) => {
      const partitionValues = Object.fromEntries(
        (job.partitionColumns ?? []).map((position, key) => [job.fields[position].name, file.partition[key]]),
      );
      return {
        add: {
          path: uriOf(file.name),
          size: file.size,
          partitionValues,
          dataChange,
          modificationTime: now,
          stats: statisticsText(file, measured),
        },
      };
    }),
  ];
}

/** An append may follow any change of rows, and a compaction any that spares its files. Anything else was computed from a state that is gone. */
function checkNoConflict({ location, base, metadata, kind, removed, appVersion }: DeltaWrite, version: number): void {
  const theirs = runFetchBlocking(readCommit(location, version), createStores());
  const advice = `by another writer, in version ${version}, so nothing was written. Run the statement again.`;
  if (!base || theirs.some((action) => action.protocol))
    throw sqlError('DELTA_PROTOCOL_CHANGED', `${location} was ${base ? 'upgraded' : 'created'} ${advice}`);
  if (theirs.some((action) => action.metaData))
    throw sqlError('DELTA_METADATA_CHANGED', `${location} was redefined ${advice}`);
  if (appVersion && theirs.some(({ txn }) => txn?.appId === appVersion.appId))
    throw sqlError(
      'DELTA_CONCURRENT_TRANSACTION',
      `A write of '${appVersion.appId}' was made to ${location} ${advice}`,
    );
  const readsAll = kind === 'replace' || kind === 'rewrite';
  // Files that a compaction added hold old rows, but in the old schema.
  if (readsAll && theirs.some(({ add }) => add && (add.dataChange || metadata !== base.metadata)))
    throw sqlError('DELTA_CONCURRENT_APPEND', `Rows were added to ${location} ${advice}`);
  if (readsAll && theirs.some(({ remove }) => remove?.dataChange))
    throw sqlError('DELTA_CONCURRENT_DELETE_READ', `Rows were removed from ${location} ${advice}`);
  const ours = new Set(removed.map(({ path }) => resolveUri(location, path)));
  if (theirs.some(({ remove }) => remove && ours.has(resolveUri(location, remove.path))))
    throw sqlError('DELTA_CONCURRENT_DELETE_DELETE', `A file of ${location} was rewritten ${advice}`);
}

/** The commit stands whatever happens here. */
function checkpointIfDue({ location, metadata }: DeltaWrite, version: number, settings: Settings, warn: Warn): void {
  const properties = metadata.configuration ?? {};
  if (version === 0 || version % countProperty(properties, 'checkpointInterval', DEFAULT_CHECKPOINT_INTERVAL) !== 0)
    return;
  try {
    writeCheckpoint(runFetchBlocking(requireSnapshot(location, settings, version), createStores()), settings);
  } catch (error) {
    warn(`Version ${version} of ${location} was written, but its checkpoint was not: ${messageOf(error)}`);
  }
}

/** Data files are written into the table's folder, where they mean nothing until a commit names them. */
export function beginDeltaWrite(write: DeltaWrite, settings: Settings, warn: Warn): PendingWrite {
  const { location, base, metadata, options } = write;
  checkAllowed(write);
  if (base && write.removed.length > 0 && write.kind !== 'compact') checkNotAppendOnly(base);
  const job = newWriteJob({
    folder: location,
    format: 'parquet',
    ...writtenLayout(metadata, location),
    options,
    isDelta: true,
    isSingleFile: write.kind === 'compact',
  });
  const isNewFolder = !files.status(location);
  let isCommitted = false;
  let releaseName: (() => void) | undefined;
  files.makeFolder(logFolder(location));
  return {
    job,
    needsFile: false,
    commit(written) {
      const isSameTable =
        !base || runFetchBlocking(readSnapshot(location, settings), createStores())?.metadata.id === base.metadata.id;
      if (!isSameTable || !written.every(({ name }) => files.status(join(location, name))))
        throw sqlError(
          'DELTA_METADATA_CHANGED',
          `${location} was dropped or vacuumed while it was being written to, so nothing was written.`,
        );
      syncFoldersOf(location, written);
      const settled = settleRemovals(write, written, settings);
      // As in Spark, a write that changes nothing makes no version.
      if (written.length + settled.removed.length === 0 && metadata === base?.metadata && !write.appVersion) return;
      const actions = actionsOf({ ...settled, options: withDefaultOptions(options, settings) }, job, written);
      const onVisible = (): void => {
        isCommitted = true;
      };
      releaseName = write.claim?.();
      let version = (base?.version ?? -1) + 1;
      for (; !tryCommit(location, version, actions, onVisible); version++) checkNoConflict(settled, version);
      checkpointIfDue(write, version, settings, warn);
    },
    abort() {
      if (isCommitted) return;
      releaseName?.();
      for (const name of filesBelow(location, (folder) => folder.includes('=')).filter((each) =>
        each.includes(job.id),
      )) {
        files.remove(join(location, name));
        // In a table that others may be writing to, an empty folder may be about to get a file.
        if (!base)
          for (let folder = dirname(name); folder !== '.'; folder = dirname(folder))
            files.removeIfEmpty(join(location, folder));
      }
      if (!base) files.removeIfEmpty(logFolder(location));
      if (isNewFolder) files.removeIfEmpty(location);
    },
  };
}
