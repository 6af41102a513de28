/** What readers see of a plain folder. On a store with real folders that is all of it, and elsewhere what its manifest counts. */

import type { Warn } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { type Fetch, fetchAll, head, listNames, request } from '../fetch.js';
import { record, replay } from '../outcomes.js';
import { checkAllowed, runInSandbox } from '../sandbox.js';
import { dirname } from '../store-paths.js';
import { filesBelow } from '../walk.js';
import { counts, MANIFEST_FOLDER, type Manifest, manifestRootOf, readManifest, type StoredFile } from './manifest.js';

/** `folders` are those where the listing began. */
export type RawListing<T> = Readonly<{ files: T[]; folders: readonly string[] }>;

const MAX_LISTINGS = 10;

export function hasRealFolders(path: string): Fetch<boolean> {
  return request(({ stores }) => stores(path).folders !== undefined);
}

/** A sandbox that allows one partition may not allow the manifest above it. */
function readManifests(roots: readonly string[]): Fetch<Manifest[]> {
  return request((fetcher) => runInSandbox(undefined, () => fetcher.run(fetchAll(roots.map(readManifest)))));
}

/**
 * The files of a listing that count, all as of one commit. The manifests are read before the listing and after it. If an
 * overwrite has committed in between, it may have deleted files before they were listed, so the listing is repeated.
 */
export function* listCommitted<T extends StoredFile>(
  pattern: string,
  listRaw: (warn: Warn) => Fetch<RawListing<T>>,
  warn: Warn,
): Fetch<T[]> {
  if (yield* hasRealFolders(pattern)) return (yield* listRaw(warn)).files;
  checkAllowed(pattern);
  const rootOfFile = ({ path }: T): string => manifestRootOf(dirname(path));
  let before = yield* readManifests([manifestRootOf(pattern.replace(/\/[^/]*[*?[{].*/s, ''))]);
  for (let listings = 0; listings < MAX_LISTINGS; listings++) {
    const outcome = yield* record(listRaw);
    const { files, folders } = 'value' in outcome ? outcome.value : { files: [], folders: [] };
    const known = new Map(before.map((manifest) => [manifest.root, manifest]));
    const after = yield* readManifests([
      ...new Set([...known.keys(), ...folders.map(manifestRootOf), ...files.map(rootOfFile)]),
    ]);
    // A root that was not read beforehand is safe only if nothing has ever been committed there.
    if (
      after.every(({ root, epoch, sequence }) => (known.has(root) ? known.get(root)?.epoch === epoch : sequence < 0))
    ) {
      for (const manifest of after) if (!known.has(manifest.root)) known.set(manifest.root, manifest);
      return replay(outcome, warn).files.filter((file) => counts(known.get(rootOfFile(file)) as Manifest, file));
    }
    before = after;
  }
  throw sqlError('FAILED_READ_FILE.NO_HINT', `${pattern} was overwritten again each time that it was listed.`);
}

/** Every file below a folder of a store without real folders, but for the manifests. `name` is its path from the folder. */
export function* storedFilesBelow(folder: string): Fetch<(StoredFile & Readonly<{ name: string }>)[]> {
  const files = yield* filesBelow(folder, (name) => name !== MANIFEST_FOLDER);
  return files.flatMap(({ name, path, info }) => (info ? [{ ...info, name, path }] : []));
}

/** The names in a folder, without those that hold only the files of unfinished or replaced writes. */
export function* committedNames(folder: string): Fetch<string[]> {
  if (yield* hasRealFolders(folder)) return yield* listNames(folder);
  const [manifest] = yield* readManifests([manifestRootOf(folder)]);
  const files = (yield* storedFilesBelow(folder)).filter((file) => counts(manifest, file));
  return [...new Set(files.map(({ name }) => name.split('/')[0]))];
}

/** Whether something is at a path, other than what an unfinished write has put there. */
export function* isOccupied(path: string): Fetch<boolean> {
  const info = yield* head(path);
  if (info?.kind !== 'folder' || (yield* hasRealFolders(path))) return info !== undefined;
  return (yield* committedNames(path)).length > 0;
}
