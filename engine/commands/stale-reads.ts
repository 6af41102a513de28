/** A write that replaces rows by some computed from the same table must have seen all of it. A cache may not have. */

import { relative } from 'node:path';
import { sqlError } from '../../core/errors.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { tableOfSnapshot } from '../../storage/delta/snapshot.js';
import { files } from '../../storage/file-system.js';
import type { DataFile } from '../../storage/format.js';
import { listFiles } from '../../storage/listing.js';
import { NO_OPTIONS } from '../../text/options.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';

const ADVICE =
  'by another writer since this statement, or a cache that it uses, read it, so nothing was written. Run the statement again.';

/** The same for the same rows, through whichever link the folder was reached. */
function identitiesOf(folder: string, listed: readonly DataFile[]): Set<string> {
  return new Set(listed.map(({ path, deletions }) => `${relative(folder, path)}\0${deletions?.count ?? 0}`));
}

/** Whether the folder has gained or lost files since the statement read it. If so, what is cached of it is dropped. */
function changeSinceRead(
  folder: string,
  current: () => readonly DataFile[],
  context: StatementContext,
): 'added' | 'removed' | undefined {
  const key = pathKey(folder);
  const listings = context.catalog.listings.filter((listing) => listing.key === key);
  if (listings.length === 0) return undefined;
  const now = identitiesOf(folder, current());
  for (const listing of listings) {
    const seen = identitiesOf(listing.folder, listing.files);
    const change = [...now].some((file) => !seen.has(file)) ? 'added' : now.size < seen.size ? 'removed' : undefined;
    if (!change) continue;
    context.session.cache.invalidate(key);
    return change;
  }
  return undefined;
}

export function checkDeltaReadIsCurrent(base: Snapshot, context: StatementContext): void {
  const change = changeSinceRead(base.location, () => tableOfSnapshot(base, context.settings).files, context);
  if (change)
    throw sqlError(
      change === 'added' ? 'DELTA_CONCURRENT_APPEND' : 'DELTA_CONCURRENT_DELETE_READ',
      `${base.location} was changed ${ADVICE}`,
    );
}

export function checkFolderReadIsCurrent(folder: string, context: StatementContext): void {
  const current = (): readonly DataFile[] =>
    files.status(folder) ? listFiles(folder, NO_OPTIONS, context.settings, () => {}) : [];
  if (changeSinceRead(folder, current, context))
    throw sqlError('UNSUPPORTED_OVERWRITE.PATH', `${folder} was changed ${ADVICE}`);
}
