/** A write that replaces rows by some computed from the same files must have seen all of them. A cache may not have. */

import { relative } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { logFile, readCommit } from '../../storage/delta/log.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { tableOfSnapshot } from '../../storage/delta/snapshot.js';
import type { DataFile } from '../../storage/formats/format.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { files } from '../../storage/io/file-system.js';
import { expandGlob } from '../../storage/io/globs.js';
import { listFiles } from '../../storage/io/listing.js';
import { destinationOf, isWithin } from '../../storage/io/sandbox.js';
import { createStores } from '../../storage/io/stores.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import type { Listing } from '../table-cache.js';

const ADVICE =
  'by another writer since this statement, or a cache that it uses, read it, so nothing was written. Run the statement again.';

/** The same for the same rows, through whichever link the path was reached. */
function identitiesOf(path: string, listed: readonly DataFile[]): Set<string> {
  return new Set(listed.map((file) => `${relative(path, file.path)}\0${file.deletions?.count ?? 0}`));
}

function changeOf(seen: ReadonlySet<string>, now: ReadonlySet<string>): 'added' | 'removed' | undefined {
  return [...now].some((file) => !seen.has(file)) ? 'added' : now.size < seen.size ? 'removed' : undefined;
}

/** Whether the versions after one up to `base` only moved rows between files, as OPTIMIZE does. */
function isOnlyCompactedSince(version: number, base: Snapshot): boolean {
  for (let later = version + 1; later <= base.version; later++) {
    if (!files.status(logFile(base.location, later))) return false;
    if (
      runFetchBlocking(readCommit(base.location, later), createStores()).some(
        ({ add, remove }) => (add ?? remove)?.dataChange,
      )
    )
      return false;
  }
  return version < base.version;
}

export function checkDeltaReadIsCurrent(base: Snapshot, { tables, session, settings }: StatementContext): void {
  const key = runFetchBlocking(pathKey(base.location), session.runtime.stores);
  for (const { path, options, version, files: seen } of tables.listings) {
    if (
      version === undefined ||
      options.has('versionasof') ||
      options.has('timestampasof') ||
      runFetchBlocking(pathKey(path), session.runtime.stores) !== key
    )
      continue;
    const change = changeOf(
      identitiesOf(path, seen),
      identitiesOf(base.location, tableOfSnapshot(base, settings).files),
    );
    if (!change || isOnlyCompactedSince(version, base)) continue;
    session.runtime.cache.invalidate(key);
    throw sqlError(
      change === 'added' ? 'DELTA_CONCURRENT_APPEND' : 'DELTA_CONCURRENT_DELETE_READ',
      `${base.location} was changed ${ADVICE}`,
    );
  }
}

/** Each read that reached into the folder is listed again. Only what has changed inside the folder counts. */
export function checkFolderReadIsCurrent(folder: string, { tables, session, settings }: StatementContext): void {
  const target = destinationOf(folder);
  const isInside = (path: string): boolean => isWithin(destinationOf(path), target);
  const hasChanged = ({ path, options, version, files: seen }: Listing): boolean => {
    if (version !== undefined) return false;
    if (!isInside(path) && !isWithin(target, destinationOf(path)) && files.status(path)) return false;
    const now =
      runFetchBlocking(expandGlob(path), session.runtime.stores).length > 0
        ? runFetchBlocking(
            listFiles(path, options, settings, () => {}),
            session.runtime.stores,
          )
        : [];
    const [before, after] = [seen, now].map((listed) =>
      identitiesOf(
        path,
        listed.filter((file) => isInside(file.path)),
      ),
    );
    return changeOf(before, after) !== undefined;
  };
  const stale = tables.listings.find(hasChanged);
  if (!stale) return;
  for (const key of [target, runFetchBlocking(pathKey(stale.path), session.runtime.stores)])
    session.runtime.cache.invalidate(key);
  throw sqlError('UNSUPPORTED_OVERWRITE.PATH', `${folder} was changed ${ADVICE}`);
}
