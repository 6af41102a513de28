/**
 * A store that cannot rename cannot take a folder away in one step. So a drop first puts a mark in the folder, from which
 * moment the catalog passes over it. The mark lists the folder's files, so that a later statement can finish an
 * interrupted drop, and delete nothing that was put there since.
 */

import { sqlError } from '../../../core/errors.js';
import { encodeUtf8 } from '../../../core/utf8.js';
import { type Fetch, head, readRange, type Stores } from '../fetch.js';
import { dirname, join } from '../store-paths.js';
import { type FileBelow, filesBelow } from '../walk.js';
import { hasRealFolders } from './committed-files.js';
import { NUMBERED_FILE, stampOf } from './manifest.js';
import { deleteAll } from './pending-write.js';

export const DROP_MARK = '.tsql-dropped';

function entryOf({ name, path, info }: FileBelow): string {
  return `${name} ${info && stampOf({ ...info, path })}`;
}

export function encodeDropMark(files: readonly FileBelow[]): Uint8Array {
  return encodeUtf8(`${JSON.stringify(files.filter(({ name }) => name !== DROP_MARK).map(entryOf))}\n`);
}

export function* isBeingDropped(folder: string): Fetch<boolean> {
  return !(yield* hasRealFolders(folder)) && (yield* head(join(folder, DROP_MARK))) !== undefined;
}

/** The files that a folder's mark lists and that are still there unchanged, or undefined if it has no mark. */
export function* readDropMark(folder: string): Fetch<string[] | undefined> {
  const path = join(folder, DROP_MARK);
  const info = yield* head(path);
  if (!info) return undefined;
  const text = new TextDecoder().decode(yield* readRange(path, 0, info.size));
  let listed: Set<unknown>;
  try {
    listed = new Set(JSON.parse(text));
  } catch (error) {
    throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is damaged. Delete its folder.`, undefined, error);
  }
  return (yield* filesBelow(folder)).filter((file) => listed.has(entryOf(file))).map((file) => file.path);
}

/** The newest file of each Delta log and the newest manifest go last, so that no reader takes an older version for the latest. */
export async function deleteDropped(folder: string, paths: readonly string[], stores: Stores): Promise<void> {
  const numbered = paths.filter((path) => NUMBERED_FILE.test(path.slice(path.lastIndexOf('/') + 1))).sort();
  const newest = new Set(new Map(numbered.map((path) => [dirname(path), path])).values());
  await deleteAll(
    paths.filter((path) => !newest.has(path)),
    stores,
  );
  await deleteAll([...newest], stores);
  await deleteAll([join(folder, DROP_MARK)], stores);
}
