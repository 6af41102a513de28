import { basename } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { type Fetch, fetchAll, realPath } from '../io/fetch.js';
import { isHidden } from '../io/paths.js';
import { filesBelow } from '../io/walk.js';
import { resolveUri } from './actions.js';
import { locateDeletions } from './deletion-vectors.js';
import { isDeltaTable } from './log.js';
import { retentionOf } from './properties.js';
import { checkWritable } from './protocol.js';
import type { Snapshot } from './snapshot.js';

const MILLIS_PER_HOUR = 3_600_000;

/** Hidden folders, and other tables inside this one's folder, are left alone. */
function* holdsOwnFiles(name: string, folder: string): Fetch<boolean> {
  return name === '_change_data' || (!isHidden(name) && !(yield* isDeltaTable(folder)));
}

/** The files below a table's folder that no version within the retention period needs. */
export function* unneededFiles(
  { location, protocol, metadata, files: live, tombstones }: Snapshot,
  hours: number | undefined,
  checksRetention: boolean,
): Fetch<string[]> {
  checkWritable(protocol, metadata, location, false);
  const required = retentionOf(metadata.configuration ?? {});
  const retention = hours === undefined ? required : hours * MILLIS_PER_HOUR;
  if (retention < required && checksRetention)
    throw sqlError(
      'DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT',
      `${location} keeps removed files for ${required / MILLIS_PER_HOUR} hours. With less, VACUUM may delete what a running query or write needs. If none is running, SET spark.databricks.delta.retentionDurationCheck.enabled=false.`,
    );
  const cutoff = Date.now() - retention;
  const kept = [
    ...live.values(),
    ...[...tombstones.values()].filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) > cutoff),
  ];
  const keptPaths = kept.flatMap(({ path, deletionVector }) => [
    resolveUri(location, path),
    ...(deletionVector ? [locateDeletions(location, deletionVector).path] : []),
  ]);
  const needed = new Set(yield* fetchAll(keptPaths.map(realPath)));
  const old = (yield* filesBelow(location, holdsOwnFiles))
    .filter(({ path, info }) => info?.kind === 'file' && info.modifiedAt <= cutoff && !isHidden(basename(path)))
    .map(({ path }) => path);
  const realPaths = yield* fetchAll(old.map(realPath));
  return old.filter((_, index) => !needed.has(realPaths[index]));
}
