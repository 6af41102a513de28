import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { notImplemented, sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import { files } from '../file-system.js';
import { newWriteJob, type PendingWrite, type WrittenFile } from '../part-files.js';
import { isHidden } from '../paths.js';
import { type Action, logFolder, readCommit, tryCommit } from './log.js';
import { checkWritable, protocolFor } from './protocol.js';
import { findConstrainedColumn, schemaStringOf } from './schema.js';
import type { Snapshot } from './snapshot.js';

export interface DeltaWrite {
  readonly location: string;
  /** The version that the statement began from, or undefined for a new table. */
  readonly base: Snapshot | undefined;
  /** `define` makes or replaces the table, schema included. `overwrite` replaces only its rows. */
  readonly mode: 'append' | 'overwrite' | 'define';
  readonly fields: readonly Field[];
  /** Whether the new rows were computed from the table itself. */
  readonly readsTable: boolean;
}

function checkAllowed({ location, base, mode }: DeltaWrite): void {
  if (!base) {
    const names = files.status(location) ? files.list(location) : [];
    if (!names.includes('_delta_log') && names.some((name) => !isHidden(name))) {
      throw sqlError('DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION', `${location} holds files and is not a Delta table.`);
    }
    return;
  }
  checkWritable(base.protocol, location);
  if (mode !== 'append' && base.metadata.configuration?.['delta.appendOnly']?.toLowerCase() === 'true') {
    throw sqlError('DELTA_CANNOT_MODIFY_APPEND_ONLY', `${location} allows only appends.`);
  }
  const constrained = mode === 'define' ? undefined : findConstrainedColumn(base.metadata.schemaString, location);
  if (constrained !== undefined)
    throw notImplemented(`writing to a table with constraints, such as that on ${quoteName(constrained)}`);
}

function definitionActions({ base, fields }: DeltaWrite, now: number): Action[] {
  const protocol = protocolFor(fields, base?.protocol);
  const metaData = {
    id: base?.metadata.id ?? randomUUID(),
    format: { provider: 'parquet', options: {} },
    schemaString: schemaStringOf(fields),
    partitionColumns: [],
    configuration: {},
    createdTime: base?.metadata.createdTime ?? now,
  };
  return protocol === base?.protocol ? [{ metaData }] : [{ protocol }, { metaData }];
}

function commitInfo({ base, mode, readsTable }: DeltaWrite, hasRows: boolean, timestamp: number): Action {
  const definition = `${base ? 'CREATE OR REPLACE' : 'CREATE'} TABLE${hasRows ? ' AS SELECT' : ''}`;
  return {
    commitInfo: {
      timestamp,
      operation: mode === 'define' ? definition : 'WRITE',
      operationParameters: {
        ...(mode === 'define' ? {} : { mode: mode === 'append' ? 'Append' : 'Overwrite' }),
        partitionBy: '[]',
      },
      readVersion: base?.version,
      isolationLevel: 'Serializable',
      isBlindAppend: mode === 'append' && !readsTable,
      engineInfo: 'tsql',
    },
  };
}

function fileActions({ base, mode }: DeltaWrite, written: readonly WrittenFile[], now: number): Action[] {
  const replaced = mode === 'append' ? [] : [...(base?.files.values() ?? [])];
  const shared = { partitionValues: {}, dataChange: true };
  return [
    ...replaced.map(({ path, size }) => ({
      remove: { path, size, ...shared, deletionTimestamp: now, extendedFileMetadata: true },
    })),
    ...written.map(({ name, size, rowCount }) => ({
      add: { path: name, size, ...shared, modificationTime: now, stats: JSON.stringify({ numRecords: rowCount }) },
    })),
  ];
}

/** An append that did not read the table may follow any change of rows. Anything else was computed from a state that is gone. */
function checkNoConflict({ location, base, mode, readsTable }: DeltaWrite, version: number): void {
  const theirs = readCommit(location, version);
  const advice = `by another writer, in version ${version}, so nothing was written. Run the statement again.`;
  if (!base || theirs.some((action) => action.protocol))
    throw sqlError('DELTA_PROTOCOL_CHANGED', `${location} was ${base ? 'upgraded' : 'created'} ${advice}`);
  if (theirs.some((action) => action.metaData))
    throw sqlError('DELTA_METADATA_CHANGED', `${location} was redefined ${advice}`);
  if (mode === 'append' && !readsTable) return;
  if (theirs.some((action) => action.add))
    throw sqlError('DELTA_CONCURRENT_APPEND', `Rows were added to ${location} ${advice}`);
  if (theirs.some((action) => action.remove))
    throw sqlError('DELTA_CONCURRENT_DELETE_READ', `Rows were removed from ${location} ${advice}`);
}

/** Data files are written into the table's folder, where they mean nothing until a commit names them. */
export function beginDeltaWrite(write: DeltaWrite): PendingWrite {
  const { location, base, mode, fields } = write;
  checkAllowed(write);
  const definition = mode === 'define' ? definitionActions(write, Date.now()) : [];
  const job = newWriteJob({ folder: location, format: 'parquet', fields, options: new Map() });
  const isNewFolder = !files.status(location);
  let isCommitted = false;
  files.makeFolder(logFolder(location));
  return {
    job,
    needsFile: false,
    commit(written) {
      if (written.some(({ name }) => !files.status(join(location, name)))) {
        throw sqlError(
          'DELTA_METADATA_CHANGED',
          `${location} was dropped while it was being written to, so nothing was written.`,
        );
      }
      files.syncFolder(location);
      const now = Date.now();
      const actions = [commitInfo(write, written.length > 0, now), ...definition, ...fileActions(write, written, now)];
      const onVisible = (): void => {
        isCommitted = true;
      };
      for (let version = (base?.version ?? -1) + 1; !tryCommit(location, version, actions, onVisible); version++)
        checkNoConflict(write, version);
    },
    abort() {
      if (isCommitted || !files.status(location)) return;
      for (const name of files.list(location)) if (name.includes(job.id)) files.remove(join(location, name));
      if (!base) files.removeIfEmpty(logFolder(location));
      if (isNewFolder) files.removeIfEmpty(location);
    },
  };
}
