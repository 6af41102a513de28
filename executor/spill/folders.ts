/**
 * The temporary folders that hold spill files. They are always local, so they bypass the object stores. A folder's name
 * has its machine and process id, which lets a later process remove those that a killed one left behind.
 */

import { lstatSync, mkdirSync, readlinkSync } from 'node:fs';
import { lstat, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { crc32 } from '../../core/hashes.js';
import { encodeUtf8 } from '../../core/utf8.js';

const FOLDER_NAME = /^tsql-spill-([0-9a-f]+)-(\d+)-[0-9a-z]+$/;
/** There is no way to check a process on another machine, so its folder counts as abandoned after this long unchanged. */
const FOREIGN_IDLE_MILLISECONDS = 7 * 24 * 3600 * 1000;

let machine: string | undefined;

/** Identifies the host and PID namespace, since a process id means something only within those. */
function machineTag(): string {
  const namespace = (): string => {
    try {
      return readlinkSync('/proc/self/ns/pid');
    } catch {
      return '';
    }
  };
  machine ??= (crc32(encodeUtf8(hostname() + namespace())) >>> 0).toString(16);
  return machine;
}

export function newFolderPath(root: string): string {
  return join(root, `tsql-spill-${machineTag()}-${process.pid}-${Math.floor(Math.random() * 2 ** 53).toString(36)}`);
}

function isOurs(stats: Readonly<{ uid: number; isDirectory(): boolean }>): boolean {
  return stats.isDirectory() && stats.uid === (process.geteuid?.() ?? stats.uid);
}

/** Creates the folder, private to this user, unless another thread already has. */
export function makeFolder(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 });
  if (!isOurs(lstatSync(path))) throw new Error('the folder belongs to someone else');
}

/** Never rejects: a folder that cannot be removed is no reason to fail a query, and a later process tries again. */
export function removeFolder(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 2 }).catch(() => {});
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

async function removeIfAbandoned(root: string, name: string): Promise<void> {
  const [, tag, pid] = FOLDER_NAME.exec(name) ?? [];
  if (tag === undefined) return;
  const stats = await lstat(join(root, name));
  const idle = Date.now() - stats.mtimeMs;
  // A restarted container reuses process ids, so a folder with our id is abandoned if it is older than this process.
  const hasEnded = (): boolean =>
    Number(pid) === process.pid ? idle > 1000 * (process.uptime() + 2) : !isRunning(Number(pid));
  if (isOurs(stats) && (tag === machineTag() ? hasEnded() : idle > FOREIGN_IDLE_MILLISECONDS))
    await removeFolder(join(root, name));
}

const sweeps = new Map<string, Promise<unknown>>();

/** Removes the folders that killed processes left in `root`. It runs once in a process for each root, and never rejects. */
export function removeAbandonedFolders(root: string): Promise<unknown> {
  const done =
    sweeps.get(root) ??
    readdir(root).then(
      (names) => Promise.allSettled(names.map((name) => removeIfAbandoned(root, name))),
      () => {},
    );
  sweeps.set(root, done);
  return done;
}
