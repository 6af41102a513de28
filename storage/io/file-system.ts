import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, sqlError } from '../../core/errors.js';
import { checkAllowed, isConcealed } from './sandbox.js';

/** With a file's size, this tells its versions apart. A program can set `modifiedAt` back, but not `changedAt`. */
export type FileStamp = Readonly<{ device: number; inode: number; changedAt: number }>;

export type FileStatus = Readonly<{
  isDirectory: boolean;
  isRegular: boolean;
  size: number;
  modifiedAt: number;
  stamp: FileStamp;
}>;

export interface ReadableFile {
  /** Fills `target` from `position` on, and returns how much it filled, which is less only at the end of the file. */
  read(target: Uint8Array, position: number): number;
  close(): void;
}

export interface WritableFile {
  write(bytes: Uint8Array): void;
  /** Makes what was written durable. */
  sync(): void;
  close(): void;
}

/** All of the engine's I/O. Failures are `TsqlError`s that name the path. */
export interface FileSystem {
  status(path: string): FileStatus | undefined;
  /** The names in a folder, sorted. */
  list(folder: string): string[];
  /** The path with symbolic links followed, if it exists. */
  realPath(path: string): string;
  open(path: string): ReadableFile;
  /** Fails if the file exists. */
  create(path: string): WritableFile;
  append(path: string): WritableFile;
  /** Makes a finished file appear at `target` in one step, unless something is there. Returns whether it did. */
  linkIfAbsent(source: string, target: string): boolean;
  makeFolder(path: string): void;
  syncFolder(path: string): void;
  rename(from: string, to: string): void;
  /** Gives `to` the permissions of `from` if that exists, and its owner and group where the system lets it. */
  copyAccess(from: string, to: string): void;
  /** Removes a file, or a folder with all that it holds. */
  remove(path: string): void;
  removeIfEmpty(folder: string): void;
}

/** Runs `action`, and gives undefined for the error codes in `tolerated`. */
function attempt<T>(verb: 'read' | 'write', path: string, action: () => T, ...tolerated: string[]): T {
  checkAllowed(path);
  return unchecked(verb, path, action, ...tolerated);
}

/** For a file that is open already, or a folder that is only synced. */
function unchecked<T>(verb: 'read' | 'write', path: string, action: () => T, ...tolerated: string[]): T {
  try {
    return action();
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (tolerated.includes(code)) return undefined as T;
    const readCondition = code === 'ENOENT' ? 'FAILED_READ_FILE.FILE_NOT_EXIST' : 'FAILED_READ_FILE.NO_HINT';
    throw sqlError(
      verb === 'read' ? readCondition : 'TASK_WRITE_FAILED',
      `Cannot ${verb} ${path}: ${messageOf(error)}.`,
      undefined,
      error,
    );
  }
}

function openReadable(path: string): ReadableFile {
  const descriptor = attempt('read', path, () => fs.openSync(path, 'r'));
  return {
    read(target, position) {
      let filled = 0;
      while (filled < target.length) {
        const count = unchecked('read', path, () =>
          fs.readSync(descriptor, target, filled, target.length - filled, position + filled),
        );
        if (count === 0) break;
        filled += count;
      }
      return filled;
    },
    close: () => fs.closeSync(descriptor),
  };
}

function openWritable(path: string, flags: string | number): WritableFile {
  const descriptor = attempt('write', path, () => fs.openSync(path, flags));
  let isOpen = true;
  return {
    write: (bytes) => unchecked('write', path, () => fs.writeFileSync(descriptor, bytes)),
    sync: () => unchecked('write', path, () => fs.fsyncSync(descriptor)),
    close() {
      if (!isOpen) return;
      isOpen = false;
      unchecked('write', path, () => fs.closeSync(descriptor));
    },
  };
}

function syncFolder(path: string): void {
  const sync = (): void => {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  };
  // Windows and some network file systems cannot sync a folder.
  unchecked('write', path, sync, 'EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP');
}

export const files: FileSystem = {
  status(path) {
    if (isConcealed(path)) return undefined;
    const stats = attempt<fs.Stats | undefined>('read', path, () => fs.statSync(path), 'ENOENT', 'ENOTDIR');
    return (
      stats && {
        isDirectory: stats.isDirectory(),
        isRegular: stats.isFile(),
        size: stats.size,
        modifiedAt: Math.floor(stats.mtimeMs),
        stamp: { device: stats.dev, inode: stats.ino, changedAt: stats.ctimeMs },
      }
    );
  },
  list: (folder) => attempt('read', folder, () => fs.readdirSync(folder)).sort(),
  realPath: (path) =>
    attempt<string | undefined>('read', path, () => fs.realpathSync(path), 'ENOENT', 'ENOTDIR') ?? path,
  open: openReadable,
  create: (path) => openWritable(path, 'wx'),
  append: (path) => openWritable(path, fs.constants.O_WRONLY | fs.constants.O_APPEND),
  linkIfAbsent(source, target) {
    checkAllowed(source);
    return attempt('write', target, () => fs.linkSync(source, target) ?? true, 'EEXIST') === true;
  },
  makeFolder(path) {
    const firstMade = attempt('write', path, () => fs.mkdirSync(path, { recursive: true }));
    for (let made = path; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made))
      syncFolder(dirname(made));
  },
  syncFolder,
  rename(from, to) {
    checkAllowed(from);
    attempt('write', to, () => fs.renameSync(from, to));
  },
  copyAccess(from, to) {
    const stats = attempt<fs.Stats | undefined>('read', from, () => fs.statSync(from), 'ENOENT', 'ENOTDIR');
    if (!stats) return;
    attempt('write', to, () => fs.chownSync(to, stats.uid, stats.gid), 'EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS');
    attempt('write', to, () => fs.chmodSync(to, stats.mode), 'EPERM', 'ENOTSUP', 'ENOSYS');
  },
  remove: (path) => attempt('write', path, () => fs.rmSync(path, { recursive: true, force: true }), 'ENOTDIR'),
  removeIfEmpty: (folder) =>
    attempt('write', folder, () => fs.rmdirSync(folder), 'ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR'),
};

export function readRange(path: string, position: number, length: number): Uint8Array {
  const file = files.open(path);
  try {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, file.read(bytes, position));
  } finally {
    file.close();
  }
}

export function readWhole(path: string): Uint8Array {
  return readRange(path, 0, files.status(path)?.size ?? 0);
}

export function writeWhole(path: string, bytes: Uint8Array): void {
  const file = files.create(path);
  try {
    file.write(bytes);
    file.sync();
  } finally {
    file.close();
  }
}

/** The file appears whole or not at all. Gives false if it exists and may not be replaced. `onVisible` runs as it appears. */
export function publish(path: string, bytes: Uint8Array, replaces: boolean, onVisible?: () => void): boolean {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    writeWhole(draft, bytes);
    if (replaces) files.rename(draft, path);
    else if (!files.linkIfAbsent(draft, path)) return false;
    onVisible?.();
    files.syncFolder(dirname(path));
    return true;
  } finally {
    files.remove(draft);
  }
}

/** The names in a folder, and none if there is no such folder. */
export function namesIn(folder: string): string[] {
  return files.status(folder)?.isDirectory ? files.list(folder) : [];
}

/** Every file below a folder, as a path from it. Links are listed as files, and not followed. */
export function filesBelow(folder: string, enters: (name: string, path: string) => boolean = () => true): string[] {
  const real = files.realPath(folder);
  return namesIn(real).flatMap((name) => {
    const path = join(real, name);
    if (!files.status(path)?.isDirectory || files.realPath(path) !== path) return [name];
    return enters(name, path) ? filesBelow(path, enters).map((below) => `${name}/${below}`) : [];
  });
}

export type ByteSink = Pick<WritableFile, 'write'>;
