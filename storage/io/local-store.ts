/**
 * Local files as an object store. An object is put by writing and syncing a hidden temporary file beside it, which is
 * then renamed, or for put-if-absent hard-linked, since a link fails if its name is taken.
 *
 * Only the calls that can take long, which are syncing and deleting, go through Node's thread pool. The others block,
 * since each takes less time than the trip there and back.
 */

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { blockingLocalReads, localReads } from './local-reads.js';
import type { BlockingUpload, Folders, Move, ObjectStore } from './object-store.js';
import { checkAllowed } from './sandbox.js';
import { ABSENT, attempt, attemptBlocking, tolerate, tolerateBlocking } from './store-errors.js';

const APPEND_TO_EXISTING = fs.constants.O_WRONLY | fs.constants.O_APPEND;
/** What Windows and some network file systems answer. */
const CANNOT_SYNC_FOLDER = ['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP'];

function write<T>(path: string, action: () => Promise<T>): Promise<T> {
  return attempt('write', path, () => {
    checkAllowed(path);
    return action();
  });
}

function writeBlocking<T>(path: string, action: () => T): T {
  checkAllowed(path);
  return attemptBlocking('write', path, action);
}

function whileOpen(path: string, flags: string | number, use?: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    use?.(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Opens a file or a folder, writes `bytes` to it if there are any, and makes it durable. */
async function sync(path: string, flags: string | number, bytes?: Uint8Array): Promise<void> {
  const descriptor = fs.openSync(path, flags);
  try {
    if (bytes) fs.writeFileSync(descriptor, bytes);
    await promisify(fs.fsync)(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** It is not held to the sandbox, because the folder above an allowed path holds that path's name. */
async function syncFolder(folder: string): Promise<void> {
  await attempt('write', folder, () => tolerate(CANNOT_SYNC_FOLDER, sync(folder, 'r')));
}

function syncFolderBlocking(folder: string): void {
  attemptBlocking('write', folder, () =>
    tolerateBlocking(CANNOT_SYNC_FOLDER, () => whileOpen(folder, 'r', fs.fsyncSync)),
  );
}

async function deleteFile(path: string): Promise<void> {
  await write(path, () => tolerate(ABSENT, fs.promises.unlink(path)));
}

/** `expose` gives the finished temporary file its name, and says whether it could. */
async function publish(path: string, bytes: Uint8Array, expose: (draft: string) => boolean): Promise<boolean> {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await write(draft, () => sync(draft, 'wx', bytes));
    if (!writeBlocking(path, () => expose(draft))) return false;
    await syncFolder(dirname(path));
    return true;
  } finally {
    writeBlocking(draft, () => tolerateBlocking(ABSENT, () => fs.unlinkSync(draft)));
  }
}

/** `root` itself is never made, so that a write cannot bring back the folder of a table that was dropped meanwhile. */
function makeFoldersBelow(root: string, folder: string): void {
  if (folder.length <= root.length || fs.existsSync(folder)) return;
  makeFoldersBelow(root, dirname(folder));
  tolerateBlocking(['EEXIST'], () => fs.mkdirSync(folder));
}

/** The file is open only during a request, since one thread may be writing thousands. The commit syncs its folder. */
function startBlockingUpload(path: string, root: string): BlockingUpload {
  writeBlocking(path, () => {
    makeFoldersBelow(root, dirname(path));
    whileOpen(path, 'wx');
  });
  const append = (part: Uint8Array): void =>
    writeBlocking(path, () => whileOpen(path, APPEND_TO_EXISTING, (file) => fs.writeFileSync(file, part)));
  return {
    writeBlocking: append,
    write: async (part) => append(part),
    complete: () => write(path, () => sync(path, APPEND_TO_EXISTING)),
    abort: () => deleteFile(path),
  };
}

function rename([from, to]: Move): void {
  checkAllowed(from);
  writeBlocking(to, () => fs.renameSync(from, to));
}

const folders: Folders = {
  async make(folder) {
    const firstMade = writeBlocking(folder, () => fs.mkdirSync(folder, { recursive: true }));
    for (let made = folder; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made))
      await syncFolder(dirname(made));
  },
  sync: syncFolder,
  async rename(steps) {
    const done: Move[] = [];
    try {
      for (const [index, moves] of steps.entries()) {
        for (const folder of new Set(steps[index - 1]?.map(([, to]) => dirname(to)))) syncFolderBlocking(folder);
        for (const move of moves) {
          rename(move);
          done.push(move);
        }
      }
    } catch (error) {
      for (const [from, to] of done.reverse()) rename([to, from]);
      throw error;
    }
  },
  async copyAccess(from, to) {
    checkAllowed(from);
    const stats = attemptBlocking('read', from, () => tolerateBlocking(ABSENT, () => fs.statSync(from)));
    if (!stats) return;
    writeBlocking(to, () => {
      tolerateBlocking(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'], () => fs.chownSync(to, stats.uid, stats.gid));
      tolerateBlocking(['EPERM', 'ENOTSUP', 'ENOSYS'], () => fs.chmodSync(to, stats.mode));
    });
  },
  async remove(path) {
    await write(path, () => tolerate(['ENOTDIR'], fs.promises.rm(path, { recursive: true, force: true })));
  },
  async removeIfEmpty(folder) {
    writeBlocking(folder, () => tolerateBlocking(['ENOTEMPTY', 'EEXIST', ...ABSENT], () => fs.rmdirSync(folder)));
  },
};

export const localStore: ObjectStore = {
  ...localReads,
  async put(path, bytes) {
    await publish(path, bytes, (draft) => {
      fs.renameSync(draft, path);
      return true;
    });
  },
  putIfAbsent: (path, bytes) =>
    publish(path, bytes, (draft) => tolerateBlocking(['EEXIST'], () => fs.linkSync(draft, path) ?? true) ?? false),
  startUpload: async (path) => startBlockingUpload(path, dirname(path)),
  startBlockingUpload,
  delete: deleteFile,
  blocking: blockingLocalReads,
  folders,
};
