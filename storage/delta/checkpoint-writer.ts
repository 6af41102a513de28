import { join } from 'node:path';
import { chunkOfRows } from '../../core/chunk-builder.js';
import { scratch } from '../../core/memory.js';
import type { DataType } from '../../core/types.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { batchOf } from '../../core/vector.js';
import { publish } from '../file-system.js';
import { codecOf, ParquetWriter } from '../parquet/writer.js';
import type { Action } from './actions.js';
import { ACTION_FIELDS } from './checkpoint-schema.js';
import { logFile, logFolder } from './log.js';
import { retentionOf } from './properties.js';
import type { Snapshot } from './snapshot.js';

/** The value of a part of an action, given as parsed JSON. */
function fromPlain(type: DataType, plain: unknown): Value {
  if (plain === undefined || plain === null) return null;
  // Some writers leave a number or a truth value unquoted.
  if (type.kind === 'string') return String(plain);
  if (type.kind === 'map') return Object.entries(plain).map(([key, value]) => [key, fromPlain(type.value, value)]);
  return type.kind === 'struct'
    ? type.fields.map((field) => fromPlain(field.type, (plain as Record<string, unknown>)[field.name]))
    : (plain as Value);
}

/** Everything that the commits up to the snapshot still say, but for tombstones that have expired. */
function actionsOf({ protocol, metadata, files, tombstones, transactions, domains }: Snapshot): Action[] {
  const cutoff = Date.now() - retentionOf(metadata.configuration ?? {});
  return [
    { protocol },
    { metaData: metadata },
    ...[...transactions.values()].map((txn) => ({ txn })),
    ...[...domains.values()].map((domainMetadata) => ({ domainMetadata })),
    ...[...files.values()].map((add) => ({ add: { ...add, dataChange: false } })),
    ...[...tombstones.values()]
      .filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) > cutoff)
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
}

export function writeCheckpoint(snapshot: Snapshot): void {
  const { location, version } = snapshot;
  const fields = ACTION_FIELDS;
  const rows = actionsOf(snapshot).map((action) => fromPlain({ kind: 'struct', fields }, action) as Value[]);
  const pieces: Uint8Array[] = [];
  const writer = new ParquetWriter({ write: (bytes) => pieces.push(bytes) }, fields, codecOf(new Map()), scratch);
  const types = fields.map((field) => field.type);
  writer.write(batchOf(chunkOfRows(types, rows)));
  writer.finish();
  if (publish(logFile(location, version, 'checkpoint.parquet'), Buffer.concat(pieces), false))
    publish(
      join(logFolder(location), '_last_checkpoint'),
      encodeUtf8(`${JSON.stringify({ version, size: rows.length })}\n`),
      true,
    );
}
