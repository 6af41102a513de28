import { basename, join } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { runFetchBlocking } from '../io/fetch.js';
import { files, filesBelow } from '../io/file-system.js';
import { isHidden } from '../io/paths.js';
import { createStores } from '../io/stores.js';
import { resolveUri } from './actions.js';
import { locateDeletions } from './deletion-vectors.js';
import { isDeltaTable } from './log.js';
import { retentionOf } from './properties.js';
import { checkWritable } from './protocol.js';
import type { Snapshot } from './snapshot.js';

const MILLIS_PER_HOUR = 3_600_000;

/** The files below a table's folder that no version within the retention period needs. */
export function unneededFiles(
  { location, protocol, metadata, files: live, tombstones }: Snapshot,
  hours: number | undefined,
  isGuarded: boolean,
): string[] {
  checkWritable(protocol, metadata, location, false);
  const required = retentionOf(metadata.configuration ?? {});
  const retention = hours === undefined ? required : hours * MILLIS_PER_HOUR;
  if (retention < required && isGuarded)
    throw sqlError(
      'DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT',
      `${location} keeps removed files for ${required / MILLIS_PER_HOUR} hours. With less, VACUUM may delete what a running query or write needs. If none is running, SET spark.databricks.delta.retentionDurationCheck.enabled=false.`,
    );
  const cutoff = Date.now() - retention;
  const kept = [
    ...live.values(),
    ...[...tombstones.values()].filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) > cutoff),
  ];
  const needed = new Set(
    kept
      .flatMap(({ path, deletionVector }) => [
        resolveUri(location, path),
        ...(deletionVector ? [locateDeletions(location, deletionVector).path] : []),
      ])
      .map(files.realPath),
  );
  return filesBelow(
    location,
    (name, path) =>
      name === '_change_data' || (!isHidden(name) && !runFetchBlocking(isDeltaTable(path), createStores())),
  )
    .map((name) => join(location, name))
    .filter((path) => {
      const status = files.status(path);
      return (
        status?.isRegular &&
        status.modifiedAt <= cutoff &&
        !isHidden(basename(path)) &&
        !needed.has(files.realPath(path))
      );
    });
}
