/**
 * A write that replaces a table's rows by rows computed from them must have read the table as it is now, or it would
 * lose another writer's changes. It may have read a cached copy, or a folder that has changed while the query ran.
 */

import { relative } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { logFile, readCommit } from '../../storage/delta/log.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { tableOfSnapshot } from '../../storage/delta/snapshot.js';
import type { DataFile } from '../../storage/formats/format.js';
import { type Fetch, head } from '../../storage/io/fetch.js';
import { expandGlob } from '../../storage/io/globs.js';
import { listFiles } from '../../storage/io/listing.js';
import { destinationOf, isWithin } from '../../storage/io/sandbox.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';

const ADVICE =
  'by another writer since this statement, or a cache that it uses, read it, so nothing was written. Run the statement again.';

/** A key for each file that is equal if its rows are, through whichever link `path` was reached. */
function identitiesOf(path: string, listed: readonly DataFile[]): Set<string> {
  return new Set(listed.map((file) => `${relative(path, file.path)}\0${file.deletions?.count ?? 0}`));
}

function changeOf(seen: ReadonlySet<string>, now: ReadonlySet<string>): 'added' | 'removed' | undefined {
  return [...now].some((file) => !seen.has(file)) ? 'added' : now.size < seen.size ? 'removed' : undefined;
}

/** Whether the versions after one up to `base` only moved rows between files, as OPTIMIZE does. */
function* isOnlyCompactedSince(version: number, base: Snapshot): Fetch<boolean> {
  for (let later = version + 1; later <= base.version; later++) {
    if (!(yield* head(logFile(base.location, later)))) return false;
    const actions = yield* readCommit(base.location, later);
    if (actions.some(({ add, remove }) => (add ?? remove)?.dataChange)) return false;
  }
  return version < base.version;
}

export function* checkDeltaReadIsCurrent(base: Snapshot, { tables, session, settings }: StatementContext): Fetch<void> {
  const key = yield* pathKey(base.location);
  for (const { path, options, version, files: seen } of tables.listings) {
    if (version === undefined || options.has('versionasof') || options.has('timestampasof')) continue;
    if ((yield* pathKey(path)) !== key) continue;
    const change = changeOf(
      identitiesOf(path, seen),
      identitiesOf(base.location, tableOfSnapshot(base, settings).files),
    );
    if (!change || (yield* isOnlyCompactedSince(version, base))) continue;
    session.runtime.cache.invalidate(key);
    throw sqlError(
      change === 'added' ? 'DELTA_CONCURRENT_APPEND' : 'DELTA_CONCURRENT_DELETE_READ',
      `${base.location} was changed ${ADVICE}`,
    );
  }
}

/** Each read that reached into the folder is listed again. Only what has changed inside the folder counts. */
export function* checkFolderReadIsCurrent(
  folder: string,
  { tables, session, settings }: StatementContext,
): Fetch<void> {
  const target = destinationOf(folder);
  const isInside = (path: string): boolean => isWithin(destinationOf(path), target);
  for (const { path, options, version, files: seen } of tables.listings) {
    if (version !== undefined) continue;
    // A path that does not exist as it is written is a pattern, which may match inside the folder.
    if (!isInside(path) && !isWithin(target, destinationOf(path)) && (yield* head(path))) continue;
    const now = (yield* expandGlob(path)).length > 0 ? yield* listFiles(path, options, settings, () => {}) : [];
    const [before, after] = [seen, now].map((listed) =>
      identitiesOf(
        path,
        listed.filter((file) => isInside(file.path)),
      ),
    );
    if (!changeOf(before, after)) continue;
    for (const key of [target, yield* pathKey(path)]) session.runtime.cache.invalidate(key);
    throw sqlError('UNSUPPORTED_OVERWRITE.PATH', `${folder} was changed ${ADVICE}`);
  }
}
