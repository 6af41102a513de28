import { resolve } from 'node:path';
import { notImplemented, sqlError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import { files } from '../file-system.js';
import type { FileTable } from '../format.js';
import { localPath, pathNotFound } from '../paths.js';
import { type AddFile, listLog, type Metadata, type Protocol, readCommit } from './log.js';
import { checkReadable } from './protocol.js';
import { parseSchema } from './schema.js';

/** A table at one version. `files` is keyed by absolute path. */
export type Snapshot = Readonly<{
  version: number;
  protocol: Protocol;
  metadata: Metadata;
  fields: readonly Field[];
  files: ReadonlyMap<string, AddFile>;
}>;

function dataPath(table: string, uri: string): string {
  let path: string;
  try {
    path = decodeURIComponent(uri);
  } catch {
    throw sqlError('FAILED_READ_FILE.NO_HINT', `The log of ${table} has the malformed path ${uri}.`);
  }
  return /^[a-z][a-z\d+.-]+:\//i.test(path) ? localPath(path) : resolve(table, path);
}

/** The latest version, or undefined if the folder is not a table. */
export function readSnapshot(table: string): Snapshot | undefined {
  const { versions, hasCheckpoint } = listLog(table);
  if (hasCheckpoint && versions[0] !== 0)
    throw notImplemented(`Delta checkpoints, and ${table} no longer has its first commits`);
  if (versions.length === 0) return undefined;
  const version = versions[versions.length - 1];
  const live = new Map<string, AddFile>();
  let protocol: Protocol | undefined;
  let metadata: Metadata | undefined;
  for (let each = 0; each <= version; each++) {
    // A listing made during a commit can miss a version, so a gap is checked again before it is believed.
    if (versions[each] !== each && !listLog(table).versions.includes(each)) {
      throw sqlError('DELTA_VERSIONS_NOT_CONTIGUOUS', `The log of ${table} lacks version ${each}.`);
    }
    for (const action of readCommit(table, each)) {
      protocol = action.protocol ?? protocol;
      metadata = action.metaData ?? metadata;
      if (action.remove) live.delete(dataPath(table, action.remove.path));
      if (action.add) live.set(dataPath(table, action.add.path), action.add);
    }
  }
  if (!protocol || !metadata)
    throw sqlError('DELTA_STATE_RECOVER_ERROR', `The log of ${table} has no ${protocol ? 'metadata' : 'protocol'}.`);
  checkReadable(protocol, table);
  if (metadata.partitionColumns?.length > 0) throw notImplemented(`partitioned Delta tables, such as ${table}`);
  return { version, protocol, metadata, fields: parseSchema(metadata.schemaString, table), files: live };
}

export function requireSnapshot(table: string): Snapshot {
  const snapshot = readSnapshot(table);
  if (snapshot) return snapshot;
  throw files.status(table)
    ? sqlError('DELTA_MISSING_DELTA_TABLE', `${table} is not a Delta table.`)
    : pathNotFound(table);
}

export function openDeltaTable(location: string): FileTable {
  const { version, fields, files: live } = requireSnapshot(location);
  return {
    format: 'parquet',
    version,
    fields,
    options: new Map(),
    files: [...live].map(([path, { size }]) => ({ path, size })),
  };
}
