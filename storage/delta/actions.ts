/** The actions that a Delta log is made of, and the checks that one read from a file has the expected shape. */

import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { fitsBits } from '../../core/exact.js';
import { isCount, MAX_RECORD_BYTES } from '../../core/limits.js';
import { absolutePath } from '../io/paths.js';
import { resolve } from '../io/store-paths.js';

type Texts = Readonly<Record<string, string>>;

export type Protocol = Readonly<{
  minReaderVersion: number;
  minWriterVersion: number;
  readerFeatures?: readonly string[];
  writerFeatures?: readonly string[];
}>;

export type Metadata = Readonly<{
  id: string;
  description?: string;
  format: Readonly<{ provider: string; options: Texts }>;
  schemaString: string;
  partitionColumns: readonly string[];
  configuration?: Texts;
  createdTime?: Exact;
}>;

export type DeletionVector = Readonly<{
  storageType: string;
  pathOrInlineDv: string;
  offset?: number;
  sizeInBytes: number;
  cardinality: number;
}>;

/** `path` is a URI, relative to the table unless it has a scheme. */
export type FileAction = Readonly<{
  path: string;
  size: number;
  partitionValues?: Readonly<Record<string, string | null>>;
  dataChange: boolean;
  deletionVector?: DeletionVector;
}>;
export type AddFile = FileAction & Readonly<{ modificationTime: Exact; stats?: string }>;
export type RemoveFile = FileAction & Readonly<{ deletionTimestamp?: Exact; extendedFileMetadata: boolean }>;

/** For idempotent writes: the last version number that an application has committed. `lastUpdated` is in milliseconds. */
export type AppTransaction = Readonly<{ appId: string; version: Exact; lastUpdated?: Exact }>;
export type DomainMetadata = Readonly<{ domain: string; removed: boolean }>;

/** One line of a commit or row of a checkpoint, which has one of these members. */
export type Action = Readonly<{
  protocol?: Protocol;
  metaData?: Metadata;
  add?: AddFile;
  remove?: RemoveFile;
  txn?: AppTransaction;
  domainMetadata?: DomainMetadata;
  sidecar?: Readonly<{ path: string }>;
  commitInfo?: Readonly<Record<string, unknown>>;
}>;

function isLong(claim: unknown): boolean {
  return typeof claim === 'bigint' ? fitsBits(claim, 64) : Number.isSafeInteger(claim);
}

export function isAction(line: unknown): line is Action {
  if (typeof line !== 'object' || line === null) return false;
  const { add, remove, metaData, protocol, sidecar, txn } = line as Action;
  const isList = (names: unknown): boolean =>
    names === undefined || (Array.isArray(names) && names.every((name) => typeof name === 'string'));
  // Some writers leave a number or a truth value unquoted.
  const isMap = (map: unknown): boolean =>
    typeof (map ?? {}) === 'object' &&
    Object.values(map ?? {}).every((value) => value === null || typeof value !== 'object');
  const isFile = ({ path, partitionValues, deletionVector: vector }: FileAction): boolean =>
    typeof path === 'string' &&
    isMap(partitionValues) &&
    (!vector ||
      (typeof vector.pathOrInlineDv === 'string' &&
        isCount(vector.sizeInBytes, MAX_RECORD_BYTES) &&
        isCount(vector.cardinality) &&
        isCount(vector.offset ?? 0)));
  return (
    (!add || (isFile(add) && isCount(add.size))) &&
    (!remove || isFile(remove)) &&
    (!txn || (typeof txn.appId === 'string' && isLong(txn.version))) &&
    (!sidecar || typeof sidecar.path === 'string') &&
    (!metaData ||
      (typeof metaData.schemaString === 'string' &&
        isMap(metaData.configuration) &&
        isList(metaData.partitionColumns ?? undefined))) &&
    (!protocol ||
      (typeof protocol.minReaderVersion === 'number' &&
        isList(protocol.readerFeatures ?? undefined) &&
        isList(protocol.writerFeatures ?? undefined)))
  );
}

export function damagedLog(path: string, reason: string): Error {
  return sqlError('FAILED_READ_FILE.NO_HINT', `The Delta log ${path} is damaged: ${reason}.`);
}

/** The file that an action's URI names. */
export function resolveUri(folder: string, uri: string): string {
  let path: string;
  try {
    path = decodeURIComponent(uri);
  } catch {
    throw damagedLog(`of ${folder}`, `it has the malformed path ${uri}`);
  }
  return /^[a-z][a-z\d+.-]+:\//i.test(uri) ? absolutePath(path) : resolve(folder, path);
}

/** A partition's folder has escapes of its own, whose `%` is escaped again here. */
export function uriOf(name: string): string {
  return name
    .split('/')
    .map((part) => encodeURIComponent(part).replaceAll('%3D', '='))
    .join('/');
}
