/**
 * The reads of local files, which keep to the sandbox. They all block: on a local disk that costs less than a trip
 * through Node's thread pool, and no commit of this process can come between the steps of a listing.
 */

import * as fs from 'node:fs';
import { join } from 'node:path';
import type { BlockingReads, FolderEntry, ObjectInfo, OpenFile, StoreReads } from './object-store.js';
import { checkAllowed, isAllowed, isConcealed } from './sandbox.js';
import { ABSENT, attemptBlocking, tolerateBlocking } from './store-errors.js';

/** A file's times are too coarse to show a change that follows another sooner than this. */
const TIME_RESOLUTION_MILLISECONDS = 2000;

/** `askedAt` is a time before the call that gave `stats`. */
function infoOf(stats: fs.Stats, askedAt: number): ObjectInfo {
  const { dev, ino, size, mtimeMs, ctimeMs } = stats;
  const modifiedAt = Math.floor(mtimeMs);
  if (!stats.isFile()) return { kind: stats.isDirectory() ? 'folder' : 'special', size, modifiedAt };
  if (askedAt - Math.max(mtimeMs, ctimeMs) <= TIME_RESOLUTION_MILLISECONDS) return { kind: 'file', size, modifiedAt };
  // A program can set the time of modification back, but not the time of change.
  return { kind: 'file', size, modifiedAt, version: `${dev}:${ino}:${size}:${mtimeMs}:${ctimeMs}` };
}

/** Gives false for a path that must seem absent, and throws for any other that is outside the sandbox. */
function checkVisible(path: string): boolean {
  if (isConcealed(path)) return false;
  checkAllowed(path);
  return true;
}

function byName(left: fs.Dirent, right: fs.Dirent): number {
  return left.name < right.name ? -1 : 1;
}

function examine(folder: string, entry: fs.Dirent): FolderEntry {
  const [name, isLink, askedAt] = [entry.name, entry.isSymbolicLink(), Date.now()];
  const path = join(folder, name);
  try {
    // In a folder that is allowed, only a link can lead out of the sandbox.
    return isLink && !isAllowed(path) ? { name, isLink } : { name, isLink, info: infoOf(fs.statSync(path), askedAt) };
  } catch {
    return { name, isLink };
  }
}

function openBlocking(path: string): OpenFile {
  checkAllowed(path);
  const descriptor = attemptBlocking('read', path, () => fs.openSync(path, 'r'));
  return {
    read: (target, position) =>
      attemptBlocking('read', path, () => {
        let filled = 0;
        while (filled < target.length) {
          const count = fs.readSync(descriptor, target, filled, target.length - filled, position + filled);
          if (count === 0) break;
          filled += count;
        }
        return filled;
      }),
    close: () => fs.closeSync(descriptor),
  };
}

export const blockingLocalReads: BlockingReads = {
  head: (path) =>
    attemptBlocking('read', path, () => {
      const askedAt = Date.now();
      if (!checkVisible(path)) return undefined;
      const stats = tolerateBlocking(ABSENT, () => fs.statSync(path, { throwIfNoEntry: false }));
      return stats && infoOf(stats, askedAt);
    }),
  list: (folder) =>
    attemptBlocking('read', folder, () => {
      if (!checkVisible(folder)) return [];
      const entries = tolerateBlocking(ABSENT, () => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
      return entries.sort(byName).map((entry) => examine(folder, entry));
    }),
  listNames: (folder) =>
    attemptBlocking('read', folder, () => {
      const names = checkVisible(folder) ? tolerateBlocking(ABSENT, () => fs.readdirSync(folder)) : undefined;
      return names?.sort() ?? [];
    }),
  open: openBlocking,
  read(path, position, target) {
    const file = openBlocking(path);
    try {
      return file.read(target, position);
    } finally {
      file.close();
    }
  },
  realPath: (path) =>
    attemptBlocking('read', path, () => {
      checkAllowed(path);
      // The sandbox and the locks use the native form too, so all agree on a path's case.
      return tolerateBlocking(ABSENT, () => fs.realpathSync.native(path)) ?? path;
    }),
};

export const localReads: StoreReads = {
  head: async (path) => blockingLocalReads.head(path),
  list: async (folder) => blockingLocalReads.list(folder),
  listNames: async (folder) => blockingLocalReads.listNames(folder),
  read: async (path, position, target) => blockingLocalReads.read(path, position, target),
  realPath: async (path) => blockingLocalReads.realPath(path),
};
