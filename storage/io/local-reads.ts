/** The reads of local files, once with promises and once blocking. Both keep to the sandbox. */

import * as fs from 'node:fs';
import { join } from 'node:path';
import type { BlockingReads, FolderEntry, ObjectInfo, OpenFile, StoreReads } from './object-store.js';
import { checkAllowed, isAllowed, isConcealed } from './sandbox.js';
import { ABSENT, attempt, attemptBlocking, tolerate, tolerateBlocking } from './store-errors.js';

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

/** In a folder that is allowed, only a link can lead out of the sandbox. */
function mayExamine(entry: fs.Dirent, path: string): boolean {
  return !entry.isSymbolicLink() || isAllowed(path);
}

function entryOf(entry: fs.Dirent, stats: fs.Stats | undefined, askedAt: number): FolderEntry {
  return { name: entry.name, info: stats && infoOf(stats, askedAt), isLink: entry.isSymbolicLink() };
}

async function examine(folder: string, entry: fs.Dirent): Promise<FolderEntry> {
  const [path, askedAt] = [join(folder, entry.name), Date.now()];
  try {
    return entryOf(entry, mayExamine(entry, path) ? await fs.promises.stat(path) : undefined, askedAt);
  } catch {
    return entryOf(entry, undefined, askedAt);
  }
}

function examineBlocking(folder: string, entry: fs.Dirent): FolderEntry {
  const [path, askedAt] = [join(folder, entry.name), Date.now()];
  try {
    return entryOf(entry, mayExamine(entry, path) ? fs.statSync(path) : undefined, askedAt);
  } catch {
    return entryOf(entry, undefined, askedAt);
  }
}

export const localReads: StoreReads = {
  head: (path) =>
    attempt('read', path, async () => {
      const askedAt = Date.now();
      const stats = checkVisible(path) ? await tolerate(ABSENT, fs.promises.stat(path)) : undefined;
      return stats && infoOf(stats, askedAt);
    }),
  list: (folder) =>
    attempt('read', folder, async () => {
      if (!checkVisible(folder)) return [];
      const entries = (await tolerate(ABSENT, fs.promises.readdir(folder, { withFileTypes: true }))) ?? [];
      return Promise.all(entries.sort(byName).map((entry) => examine(folder, entry)));
    }),
  listNames: (folder) =>
    attempt('read', folder, async () => {
      const names = checkVisible(folder) ? await tolerate(ABSENT, fs.promises.readdir(folder)) : undefined;
      return names?.sort() ?? [];
    }),
  read: (path, position, target) =>
    attempt('read', path, async () => {
      checkAllowed(path);
      const file = await fs.promises.open(path, 'r');
      try {
        let filled = 0;
        while (filled < target.length) {
          const { bytesRead } = await file.read(target, filled, target.length - filled, position + filled);
          if (bytesRead === 0) break;
          filled += bytesRead;
        }
        return filled;
      } finally {
        await file.close();
      }
    }),
  realPath: (path) =>
    attempt('read', path, async () => {
      checkAllowed(path);
      return (await tolerate(ABSENT, fs.promises.realpath(path))) ?? path;
    }),
};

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
      return entries.sort(byName).map((entry) => examineBlocking(folder, entry));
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
      // The native form is the one that `fs.promises.realpath` uses, so both give the same spelling of a path.
      return tolerateBlocking(ABSENT, () => fs.realpathSync.native(path)) ?? path;
    }),
};
