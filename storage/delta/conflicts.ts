/** Optimistic concurrency: a write whose version another writer has taken may try the next, unless the two conflict. */

import { sqlError } from '../../core/errors.js';
import type { Fetch } from '../io/fetch.js';
import { resolveUri } from './actions.js';
import type { DeltaWrite } from './delta-write.js';
import { readCommit } from './log.js';

/**
 * Throws unless the write may follow the commit `version`. An append may follow any change of rows, and a compaction any
 * that leaves its files alone. Any other write was computed from rows that have changed since.
 */
export function* checkNoConflict(
  { location, base, metadata, kind, removed, appVersion }: DeltaWrite,
  version: number,
): Fetch<void> {
  const theirs = yield* readCommit(location, version);
  const advice = `by another writer, in version ${version}, so nothing was written. Run the statement again.`;
  if (!base || theirs.some((action) => action.protocol))
    throw sqlError('DELTA_PROTOCOL_CHANGED', `${location} was ${base ? 'upgraded' : 'created'} ${advice}`);
  if (theirs.some((action) => action.metaData))
    throw sqlError('DELTA_METADATA_CHANGED', `${location} was redefined ${advice}`);
  if (appVersion && theirs.some(({ txn }) => txn?.appId === appVersion.appId))
    throw sqlError(
      'DELTA_CONCURRENT_TRANSACTION',
      `A write of '${appVersion.appId}' was made to ${location} ${advice}`,
    );
  const readsAll = kind === 'replace' || kind === 'rewrite';
  // Files that a compaction added hold old rows, but in the old schema.
  if (readsAll && theirs.some(({ add }) => add && (add.dataChange || metadata !== base.metadata)))
    throw sqlError('DELTA_CONCURRENT_APPEND', `Rows were added to ${location} ${advice}`);
  if (readsAll && theirs.some(({ remove }) => remove?.dataChange))
    throw sqlError('DELTA_CONCURRENT_DELETE_READ', `Rows were removed from ${location} ${advice}`);
  const ours = new Set(removed.map(({ path }) => resolveUri(location, path)));
  if (theirs.some(({ remove }) => remove && ours.has(resolveUri(location, remove.path))))
    throw sqlError('DELTA_CONCURRENT_DELETE_DELETE', `A file of ${location} was rewritten ${advice}`);
}
