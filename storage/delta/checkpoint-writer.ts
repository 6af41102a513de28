/** Writes a snapshot as a classic checkpoint: one Parquet file with a row for each action, from which readers can start. */

import { chunkOfRows } from '../../columnar/chunk-builder.js';
import { scratch } from '../../columnar/memory.js';
import { batchOf } from '../../columnar/vector.js';
import type { Settings } from '../../core/settings.js';
import type { DataType, Field } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { codecOf, ParquetWriter } from '../formats/parquet/writer.js';
import { dataFieldsOf } from '../io/commit/pending-write.js';
import type { ObjectStore } from '../io/object-store.js';
import { join } from '../io/store-paths.js';
import type { Action } from './actions.js';
import { checkpointFields, JSON_STATISTICS, STRUCT_STATISTICS } from './checkpoint-schema.js';
import { logFile, logFolder } from './log.js';
import { isEnabled, retentionOf } from './properties.js';
import type { Snapshot } from './snapshot.js';
import { tableOfSnapshot } from './snapshot.js';
import { jsonToStructs } from './struct-statistics.js';

/** A field of `add`, with its value for each of the snapshot's files. */
type FileColumn = Field & Readonly<{ values: readonly Value[] }>;

/** The value of a part of an action, given as parsed JSON. An array is taken to be a value already. */
function fromPlain(type: DataType, plain: unknown): Value {
  if (plain === undefined || plain === null) return null;
  if (Array.isArray(plain)) return plain;
  // Some writers leave a number or a truth value unquoted.
  if (type.kind === 'string') return String(plain);
  if (type.kind === 'map') return Object.entries(plain).map(([key, value]) => [key, fromPlain(type.value, value)]);
  return type.kind === 'struct'
    ? type.fields.map((field) => fromPlain(field.type, (plain as Record<string, unknown>)[field.name]))
    : (plain as Value);
}

function structColumns(snapshot: Snapshot, settings: Settings): FileColumn[] {
  const { storedFields: fields = [], partitionColumns = [], files } = tableOfSnapshot(snapshot, settings);
  const statistics = jsonToStructs(
    files.map((file) => file.statistics),
    dataFieldsOf({ fields, partitionColumns }),
  );
  const keys = partitionColumns.map((position) => ({ name: fields[position].name, type: fields[position].type }));
  const partitions: FileColumn = {
    name: 'partitionValues_parsed',
    type: { kind: 'struct', fields: keys },
    values: files.map((file) => file.partition ?? null),
  };
  return [{ name: STRUCT_STATISTICS, ...statistics }, ...(keys.length > 0 ? [partitions] : [])];
}

/** The statistics in the forms that the table asks for. A table that only turns off JSON gets structs, as in Spark. */
function statisticsColumns(snapshot: Snapshot, settings: Settings): FileColumn[] {
  const properties = snapshot.metadata.configuration ?? {};
  const asJson = isEnabled(properties, 'checkpoint.writeStatsAsJson', true);
  const asStruct = isEnabled(properties, 'checkpoint.writeStatsAsStruct', !asJson);
  // Even where both forms are off, a file with a deletion vector must keep its count of rows.
  const values = [...snapshot.files.values()].map(({ stats, deletionVector }) =>
    (asJson || deletionVector) && typeof stats === 'string' ? stats : null,
  );
  return [
    ...(asJson || !asStruct ? [{ ...JSON_STATISTICS, values }] : []),
    ...(asStruct ? structColumns(snapshot, settings) : []),
  ];
}

/** The actions that make up the snapshot's state, without the tombstones that have expired. */
function actionsOf(
  { protocol, metadata, files, tombstones, transactions, domains }: Snapshot,
  columns: readonly FileColumn[],
): Action[] {
  const cutoff = Date.now() - retentionOf(metadata.configuration ?? {});
  return [
    { protocol },
    { metaData: metadata },
    ...[...transactions.values()].map((txn) => ({ txn })),
    ...[...domains.values()].map((domainMetadata) => ({ domainMetadata })),
    ...[...files.values()].map((add, index) => ({
      add: {
        ...add,
        ...Object.fromEntries(columns.map(({ name, values }) => [name, values[index]])),
        dataChange: false,
      },
    })),
    ...[...tombstones.values()]
      .filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) > cutoff)
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
}

export async function writeCheckpoint(snapshot: Snapshot, settings: Settings, store: ObjectStore): Promise<void> {
  const { location, version } = snapshot;
  const columns = statisticsColumns(snapshot, settings);
  const fields = checkpointFields(columns.map(({ name, type }) => ({ name, type })));
  const rows = actionsOf(snapshot, columns).map((action) => fromPlain({ kind: 'struct', fields }, action) as Value[]);
  const parts: Uint8Array[] = [];
  const writer = new ParquetWriter({ write: (bytes) => parts.push(bytes) }, fields, codecOf(new Map()), scratch);
  const types = fields.map((field) => field.type);
  writer.write(batchOf(chunkOfRows(types, rows)));
  writer.finish();
  if (await store.putIfAbsent(logFile(location, version, 'checkpoint.parquet'), Buffer.concat(parts)))
    await store.put(
      join(logFolder(location), '_last_checkpoint'),
      encodeUtf8(`${JSON.stringify({ version, size: rows.length })}\n`),
    );
}
