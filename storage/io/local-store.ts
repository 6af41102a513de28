/**
 * Local files as an object store. An object is put by writing and syncing a hidden temporary file beside it, which is
 * then renamed, or for put-if-absent hard-linked, since a link fails if its name is taken.
 */

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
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

async function whileOpen(
  path: string,
  flags: string | number,
  use: (file: fs.promises.FileHandle) => Promise<void>,
): Promise<void> {
  const file = await fs.promises.open(path, flags);
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

/** It is not held to the sandbox, because the folder above an allowed path holds that path's name. */
async function syncFolder(folder: string): Promise<void> {
  const synced = whileOpen(folder, 'r', (file) => file.sync());
  await attempt('write', folder, () => tolerate(CANNOT_SYNC_FOLDER, synced));
}

async function remove(path: string, recursive: boolean): Promise<void> {
  await write(path, () => tolerate(['ENOTDIR'], fs.promises.rm(path, { recursive, force: true })));
}

/** `expose` gives the finished temporary file its name, and says whether it could. */
async function publish(path: string, bytes: Uint8Array, expose: (draft: string) => Promise<boolean>): Promise<boolean> {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await write(draft, () =>
      whileOpen(draft, 'wx', async (file) => {
        await file.writeFile(bytes);
        await file.sync();
      }),
    );
    if (!(await write(path, () => expose(draft)))) return false;
    await syncFolder(dirname(path));
    return true;
  } finally {
    await remove(draft, false);
  }
}

function writeBlocking(path: string, action: () => void): void {
  attemptBlocking('write', path, () => {
    checkAllowed(path);
    action();
  });
}

function whileOpenBlocking(path: string, flags: string | number, use?: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    use?.(descriptor);
  } finally {
    fs.closeSync(descriptor);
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
    whileOpenBlocking(path, 'wx');
  });
  return {
    writeBlocking: (part) =>
      writeBlocking(path, () => whileOpenBlocking(path, APPEND_TO_EXISTING, (file) => fs.writeFileSync(file, part))),
    write: (part) => write(path, () => whileOpen(path, APPEND_TO_EXISTING, (file) => file.writeFile(part))),
    complete: () => write(path, () => whileOpen(path, APPEND_TO_EXISTING, (file) => file.sync())),
    abort: () => remove(path, false),
  };
}

function renameBlocking([from, to]: Move): void {
  checkAllowed(from);
  writeBlocking(to, () => fs.renameSync(from, to));
}

function syncFolderBlocking(folder: string): void {
  attemptBlocking('write', folder, () =>
    tolerateBlocking(CANNOT_SYNC_FOLDER, () => whileOpenBlocking(folder, 'r', fs.fsyncSync)),
  );
}

class LocalFolders implements Folders {
  readonly sync = syncFolder;

  async make(folder: string): Promise<void> {
    const firstMade = await write(folder, () => fs.promises.mkdir(folder, { recursive: true }));
    for (let made = folder; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made))
      await syncFolder(dirname(made));
  }

  async rename(steps: readonly (readonly Move[])[]): Promise<void> {
    const done: Move[] = [];
    try {
      for (const [index, moves] of steps.entries()) {
        for (const folder of new Set(steps[index - 1]?.map(([, to]) => dirname(to)))) syncFolderBlocking(folder);
        for (const move of moves) {
          renameBlocking(move);
          done.push(move);
        }
      }
    } catch (error) {
      for (const [from, to] of done.reverse()) renameBlocking([to, from]);
      throw error;
    }
  }

  async copyAccess(from: string, to: string): Promise<void> {
    checkAllowed(from);
    const stats = await attempt('read', from, () => tolerate(ABSENT, fs.promises.stat(from)));
    if (!stats) return;
    await write(to, async () => {
      await tolerate(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'], fs.promises.chown(to, stats.uid, stats.gid));
      await tolerate(['EPERM', 'ENOTSUP', 'ENOSYS'], fs.promises.chmod(to, stats.mode));
    });
  }

  remove(path: string): Promise<void> {
    return remove(path, true);
  }

  async removeIfEmpty(folder: string): Promise<void> {
    await write(folder, () => tolerate(['ENOTEMPTY', 'EEXIST', ...ABSENT], fs.promises.rmdir(folder)));
  }
}

export const localStore: ObjectStore = {
  ...localReads,
  async put(path, bytes) {
    await publish(path, bytes, (draft) => fs.promises.rename(draft, path).then(() => true));
  },
  putIfAbsent: (path, bytes) =>
    publish(path, bytes, async (draft) => {
      const linked = fs.promises.link(draft, path).then(() => true);
      return (await tolerate(['EEXIST'], linked)) ?? false;
    }),
  startUpload: async (path) => startBlockingUpload(path, dirname(path)),
  startBlockingUpload,
  delete: (path) => remove(path, false),
  blocking: blockingLocalReads,
  folders: new LocalFolders(),
};
