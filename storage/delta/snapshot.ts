/**
 * A Delta table's state at one version, found by replaying its log: the newest checkpoint up to that version, and then
 * each later commit. The checkpoint and the commits are read side by side, and applied in order.
 */

import { charFieldOf } from '../../core/declared-types.js';
import { sqlError } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import type { Settings } from '../../core/settings.js';
import { checkNotRefused } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import { charPadder } from '../../text/char-padding.js';
import { collationOf, refuseCollation } from '../formats/collations.js';
import type { DataFile, FileTable, StoredField } from '../formats/format.js';
import { partitionValue } from '../formats/partitions.js';
import { type Fetch, fetchAll, head } from '../io/fetch.js';
import { record } from '../io/outcomes.js';
import { pathNotFound } from '../io/paths.js';
import type {
  Action,
  AddFile,
  AppTransaction,
  DomainMetadata,
  FileAction,
  Metadata,
  Protocol,
  RemoveFile,
} from './actions.js';
import { damagedLog, resolveUri } from './actions.js';
import { readCheckpoint } from './checkpoint.js';
import { locateDeletions } from './deletion-vectors.js';
import type { Checkpoint } from './log.js';
import { listLog, logFile, readJsonActions } from './log.js';
import { hasColumnMapping, MAPPING_MODE, retentionOf, TRANSACTION_RETENTION } from './properties.js';
import { checkReadable } from './protocol.js';
import { columnsOfTable, jsonFieldsOf, storedFieldOf } from './schema.js';
import { SIZED_STRING_KEY } from './sized-strings.js';

/** A table at one version. `files` and `tombstones` are keyed by `fileKey`. */
export type Snapshot = Readonly<{
  location: string;
  version: number;
  protocol: Protocol;
  metadata: Metadata;
  columns: readonly ColumnDefinition[];
  files: ReadonlyMap<string, AddFile>;
  tombstones: ReadonlyMap<string, RemoveFile>;
  /** By application id. See `lastAppVersion`. */
  transactions: ReadonlyMap<string, AppTransaction>;
  /** What other programs keep in the log, which a checkpoint must carry on. */
  domains: ReadonlyMap<string, DomainMetadata>;
}>;

/** Delta identifies a file by its path together with its deletion vector. */
export function fileKey(table: string, { path, deletionVector: vector }: FileAction): string {
  return (
    resolveUri(table, path) + (vector ? `\0${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? 0}` : '')
  );
}

/** Commits are looked for this many at a time, since a damaged log can claim billions of versions. */
const COMMITS_PER_STEP = 256;

function* readCommits(table: string, first: number, last: number): Fetch<Action[]> {
  function* find(version: number): Fetch<Readonly<{ path: string; size: number }>> {
    const path = logFile(table, version);
    // A listing that is made during a commit can miss a version, so each file is asked for by name.
    const info = yield* head(path);
    if (info) return { path, size: info.size };
    throw sqlError(
      version === 0 ? 'DELTA_TRUNCATED_TRANSACTION_LOG' : 'DELTA_VERSIONS_NOT_CONTIGUOUS',
      `The log of ${table} lacks version ${version}, and has no later checkpoint up to version ${last}.`,
    );
  }
  const commits = [];
  for (let start = first; start <= last; start += COMMITS_PER_STEP) {
    const length = Math.min(COMMITS_PER_STEP, last - start + 1);
    commits.push(...(yield* fetchAll(Array.from({ length }, (_, index) => find(start + index)))));
  }
  return (yield* fetchAll(commits.map(({ path, size }) => readJsonActions(path, size)))).flat();
}

/** A checkpoint only saves time, so if one is damaged an older one, or the commits, may still serve. */
function* readActionsUpTo(
  table: string,
  version: number,
  checkpoints: readonly Checkpoint[],
  settings: Settings,
): Fetch<Action[]> {
  const newest = checkpoints.at(-1);
  if (!newest) return yield* readCommits(table, 0, version);
  const [later, checkpoint] = yield* fetchAll([
    readCommits(table, newest.version + 1, version),
    record(() => readCheckpoint(table, newest, settings)),
  ]);
  if ('value' in checkpoint) return [...checkpoint.value, ...later];
  try {
    return yield* readActionsUpTo(table, version, checkpoints.slice(0, -1), settings);
  } catch {
    throw checkpoint.error;
  }
}

/** The latest version or the one asked for, or undefined if the folder is not a table. */
export function* readSnapshot(location: string, settings: Settings, asked?: number): Fetch<Snapshot | undefined> {
  const log = yield* listLog(location);
  if (!log) return undefined;
  const { versions, checkpoints } = log;
  const latest = Math.max(versions.at(-1) ?? 0, checkpoints.at(-1)?.version ?? 0);
  const version = asked ?? latest;
  const oldest = versions[0] === 0 ? 0 : (checkpoints[0]?.version ?? 0);
  if (version < oldest || version > latest)
    throw sqlError('DELTA_VERSION_NOT_FOUND', `${location} has versions ${oldest} to ${latest}, and not ${version}.`);
  const live = new Map<string, AddFile>();
  const tombstones = new Map<string, RemoveFile>();
  const transactions = new Map<string, AppTransaction>();
  const domains = new Map<string, DomainMetadata>();
  let protocol: Protocol | undefined;
  let metadata: Metadata | undefined;
  for (const action of yield* readActionsUpTo(
    location,
    version,
    checkpoints.filter((each) => each.version <= version),
    settings,
  )) {
    const { add, remove, txn, domainMetadata } = action;
    protocol = action.protocol ?? protocol;
    metadata = action.metaData ?? metadata;
    if (remove) live.delete(fileKey(location, remove));
    if (remove) tombstones.set(fileKey(location, remove), remove);
    if (add) live.set(fileKey(location, add), add);
    if (add) tombstones.delete(fileKey(location, add));
    if (txn) transactions.set(txn.appId, txn);
    if (domainMetadata?.removed) domains.delete(domainMetadata.domain);
    else if (domainMetadata) domains.set(domainMetadata.domain, domainMetadata);
  }
  if (protocol) checkReadable(protocol, location);
  if (!protocol || !metadata)
    throw sqlError('DELTA_STATE_RECOVER_ERROR', `The log of ${location} has no ${protocol ? 'metadata' : 'protocol'}.`);
  const columns = columnsOfTable(metadata, location);
  if (metadata.schemaString.includes(SIZED_STRING_KEY)) checkNotRefused(settings, 'CHAR column');
  return {
    location,
    version,
    protocol,
    metadata,
    columns,
    files: live,
    tombstones,
    transactions,
    domains,
  };
}

export function* requireSnapshot(table: string, settings: Settings, version?: number): Fetch<Snapshot> {
  const snapshot = yield* readSnapshot(table, settings, version);
  if (snapshot) return snapshot;
  throw (yield* head(table))
    ? sqlError('DELTA_MISSING_DELTA_TABLE', `${table} is not a Delta table.`)
    : pathNotFound(table);
}

/** The last version that an application committed, unless it has none or the table's retention has let it expire. */
export function lastAppVersion({ transactions, metadata }: Snapshot, appId: string): bigint | undefined {
  const transaction = transactions.get(appId);
  if (!transaction) return undefined;
  const properties = metadata.configuration ?? {};
  const isExpired =
    properties[TRANSACTION_RETENTION] !== undefined &&
    (transaction.lastUpdated ?? 0) <= Date.now() - retentionOf(properties, TRANSACTION_RETENTION);
  return isExpired ? undefined : BigInt(transaction.version);
}

/** The fields as the data files have them, and which are partition columns. */
export function storedSchema(
  metadata: Metadata,
  table: string,
  use: 'read' | 'write',
): Readonly<{ fields: StoredField[]; partitionColumns: number[] }> {
  const properties = metadata.configuration ?? {};
  const fields = jsonFieldsOf(metadata, table);
  const partitionColumns = (metadata.partitionColumns ?? []).map((name) =>
    fields.findIndex((field) => sameName(field.name, name)),
  );
  if (partitionColumns.includes(-1)) throw damagedLog(`of ${table}`, 'a partition column is not in its schema');
  if (use === 'write') for (const field of fields) refuseCollation(field.name, collationOf(field));
  const withIds = use === 'write' || /^id$/i.test(properties[MAPPING_MODE]);
  return {
    fields: fields.map((field) => ({
      ...storedFieldOf(field, hasColumnMapping(properties), withIds),
      collation: collationOf(field),
    })),
    partitionColumns,
  };
}

export function tableOfSnapshot(
  { location, version, metadata, files: live }: Pick<Snapshot, 'location' | 'version' | 'metadata' | 'files'>,
  settings: Settings,
): FileTable {
  const { fields: storedFields, partitionColumns } = storedSchema(metadata, location, 'read');
  const zone = timeZone(settings.timeZone);
  const columns = columnsOfTable(metadata, location);
  const padders = partitionColumns.map((position) =>
    charPadder(settings.readSideCharPadding ? columns[position] : { type: columns[position].type }),
  );
  const dataFiles = [...live.values()].map(({ path: uri, size, partitionValues, stats, deletionVector }): DataFile => {
    const path = resolveUri(location, uri);
    const texts = Object.entries(partitionValues ?? {});
    const partition = partitionColumns.map((position) =>
      partitionValue(
        storedFields[position],
        texts.find(([name]) => sameName(name, storedFields[position].name))?.[1]?.toString(),
        zone,
        path,
      ),
    );
    return {
      path,
      size,
      partition: partition.map((value, key) => padders[key](value)),
      statistics: typeof stats === 'string' ? stats : undefined,
      deletions: deletionVector ? locateDeletions(location, deletionVector) : undefined,
    };
  });
  const fields = columns.map(charFieldOf);
  return { format: 'parquet', version, fields, storedFields, partitionColumns, options: new Map(), files: dataFiles };
}
