/**
 * Every write has three steps. It begins by choosing where its files go, threads then write those files where no reader
 * counts them, and a commit makes them all visible at once.
 */

import { randomUUID } from 'node:crypto';
import { sqlError } from '../../../core/errors.js';
import { Semaphore } from '../../../core/semaphore.js';
import type { Field } from '../../../core/types.js';
import type { Options } from '../../../text/options.js';
import type { Bounds } from '../../formats/bounds.js';
import type { FileFormatName } from '../../formats/format.js';
import { type Fetch, fetchAll, head, type Stores } from '../fetch.js';
import type { Folders } from '../object-store.js';
import { dirname, join } from '../store-paths.js';

/** Where one statement's threads write their files. Every name holds `id`, so a failed write can be found and removed. */
export type WriteJob = Readonly<{
  id: string;
  folder: string;
  format: FileFormatName;
  fields: readonly Field[];
  options: Options;
  /** The positions of the fields that go into the names of folders, and not into the files. */
  partitionColumns?: readonly number[];
  isDelta?: boolean;
  /** Whether one thread must write all the rows, so that each partition gets one file. */
  isSingleFile?: boolean;
}>;

/** `name` is its path from the job's folder. `bounds` are those of the fields in the file. */
export type WrittenFile = Readonly<{
  name: string;
  size: number;
  rowCount: number;
  partition: readonly (string | null)[];
  bounds?: readonly (Bounds | undefined)[];
  /** Whether an empty string in a partition column was stored as NULL. */
  hadEmptyKey: boolean;
}>;

/** A write that shows nothing until it commits. */
export interface PendingWrite {
  readonly job: WriteJob;
  /** Whether a result with no rows still needs a file, to show its columns. */
  readonly needsFile: boolean;
  /** A path outside the sandbox that the write, its commit and its abort must be allowed to use. */
  readonly extraPath?: string;
  /**
   * Calls `check` shortly before the write becomes visible, which may fail it. If this throws anything but an
   * `UnknownOutcome`, nothing has become visible.
   */
  commit(written: readonly WrittenFile[], check: () => Promise<void>): Promise<void>;
  /** Removes the files of a write that has not committed. */
  abort(): Promise<void>;
}

const CONCURRENT_REQUESTS = 16;

let lastJobTime = 0;

/**
 * The id is a UUID of version 7, which begins with the time, so that a folder's files are read in the order of their
 * writing. A `tag` of hexadecimal digits takes the place of its last ones.
 */
export function newWriteJob(target: Omit<WriteJob, 'id'>, tag = ''): WriteJob {
  lastJobTime = Math.max(Date.now(), lastJobTime + 1);
  const time = lastJobTime.toString(16).padStart(12, '0');
  return { ...target, id: `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15, 36 - tag.length)}${tag}` };
}

export function dataFieldsOf({
  fields,
  partitionColumns = [],
}: Pick<WriteJob, 'fields' | 'partitionColumns'>): Field[] {
  return fields.filter((_, position) => !partitionColumns.includes(position));
}

/** False if the folder was dropped, overwritten or vacuumed while the job ran. */
export function* areAllPresent({ folder }: WriteJob, written: readonly WrittenFile[]): Fetch<boolean> {
  const found = yield* fetchAll(written.map(({ name }) => head(join(folder, name))));
  return found.every((info) => info !== undefined);
}

export function* checkAllPresent(job: WriteJob, written: readonly WrittenFile[], target: string): Fetch<void> {
  if (!(yield* areAllPresent(job, written)))
    throw sqlError(
      'TASK_WRITE_FAILED',
      `${target} was dropped or overwritten while it was being written to, so nothing was written.`,
    );
}

/** Sends a request for each item, several at a time. If some fail, it throws once all have ended. */
export async function forEachConcurrently<T>(items: Iterable<T>, send: (item: T) => Promise<void>): Promise<void> {
  const inFlight = new Semaphore(CONCURRENT_REQUESTS);
  const outcomes = await Promise.allSettled([...items].map((item) => inFlight.run(() => send(item))));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

export function deleteAll(paths: readonly string[], stores: Stores): Promise<void> {
  return forEachConcurrently(paths, (path) => stores(path).delete(path));
}

/** The folders that hold the named files, and those above them, as paths from the same root. The deepest come first. */
export function foldersAbove(names: readonly string[]): string[] {
  const found = new Set<string>();
  for (const name of names) for (let above = dirname(name); above !== '.'; above = dirname(above)) found.add(above);
  return [...found].sort().reverse();
}

/** Makes the names of a job's files and of its partition folders durable. */
export function syncWritten({ folder }: WriteJob, written: readonly WrittenFile[], folders: Folders): Promise<void> {
  const names = foldersAbove(written.map(({ name }) => name));
  return forEachConcurrently([folder, ...names.map((name) => join(folder, name))], (each) => folders.sync(each));
}
