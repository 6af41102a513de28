/** What a statement wants to change in a Delta table, and the actions that record it in the log. */

import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import type { Options } from '../../text/options.js';
import { partitionIdentity, partitionIdentityOfTexts } from '../formats/partitions.js';
import { dataFieldsOf, type WriteJob, type WrittenFile } from '../io/commit/pending-write.js';
import { type Action, type AddFile, type Metadata, uriOf } from './actions.js';
import { countProperty } from './properties.js';
import { protocolFor } from './protocol.js';
import { columnsOfTable } from './schema.js';
import { type Snapshot, tableOfSnapshot } from './snapshot.js';
import { statisticsText } from './statistics.js';

const DEFAULT_INDEXED_COLUMNS = 32;

/** Takes back a change to the catalog. */
export type Undo = () => Promise<void>;

/** Gives a new table its name just before the commit. The result is called if the commit fails. */
export type Claim = () => Promise<Undo | undefined>;

export interface DeltaWrite {
  readonly location: string;
  /** The version that the statement began from, or undefined for a new table. */
  readonly base: Snapshot | undefined;
  /** The table's metadata after the write, which is that of `base` if it does not change. */
  readonly metadata: Metadata;
  readonly removed: readonly AddFile[];
  /** If set, a file of `removed` goes only if its partition gets new rows. */
  readonly isDynamic?: boolean;
  /**
   * Decides which concurrent commits conflict with this one. `append` adds rows that were not computed from the table.
   * `replace` depends on all of the table's rows, and so does `rewrite`, which also keeps some rows of the files that it
   * removes. `compact` changes no row.
   */
  readonly kind: 'append' | 'replace' | 'rewrite' | 'compact';
  /** What the history shows. */
  readonly operation: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly options: Options;
  readonly claim?: Claim;
  /** The number that the writing application gave to this write. */
  readonly appVersion?: Readonly<{ appId: string; version: bigint }>;
}

/** A dynamic overwrite learns what it removes from what it has written. */
export function withFinalRemovals(write: DeltaWrite, written: readonly WrittenFile[], settings: Settings): DeltaWrite {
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

export function actionsOf(write: DeltaWrite, job: WriteJob, written: readonly WrittenFile[]): Action[] {
  const { location, base, metadata, removed, kind, operation, parameters, options, appVersion } = write;
  const [now, dataChange] = [Date.now(), kind !== 'compact'];
  const protocol = protocolFor(metadata, location, base?.protocol);
  const indexed = countProperty(metadata.configuration ?? {}, 'dataSkippingNumIndexedCols', DEFAULT_INDEXED_COLUMNS);
  const withStatistics = dataFieldsOf(job).slice(0, indexed < 0 ? undefined : indexed);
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
          stats: statisticsText(file, withStatistics),
        },
      };
    }),
  ];
}
