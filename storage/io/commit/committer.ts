import type { Fetch } from '../fetch.js';
import type { PendingWrite, WriteJob, WrittenFile } from './pending-write.js';

/** What a write produces, before its committer has chosen where the files go. */
export type Output = Omit<WriteJob, 'id' | 'folder'>;

/** Runs once the new files are in place, as when a new table takes its name. If it fails, they are taken away again. */
export type Confirm = () => Promise<void>;

/** Marks a folder of output as complete, as in Spark. */
export const SUCCESS_FILE = '_SUCCESS';

/**
 * Changes a folder of plain files, which has no log of its own, so that readers see all of a write or none of it. A query
 * may read what it overwrites, and a failure keeps the old files. There is one for stores that can rename, and one for
 * those that cannot.
 */
export interface Committer {
  /** `checkOld` runs just before the commit, and throws if what is then in the folder must not be replaced. */
  replaceFolder(path: string, output: Output, checkOld: () => Fetch<void>, confirm?: Confirm): Promise<PendingWrite>;
  /** `choose` gives the partition folders that go, as paths from `path`. */
  replacePartitions(
    path: string,
    output: Output,
    choose: (written: readonly WrittenFile[]) => Fetch<readonly string[]>,
  ): Promise<PendingWrite>;
  append(path: string, output: Output): Promise<PendingWrite>;
  /** Puts a finished file in the place of any other in one step. With `confirm`, nothing may be there. */
  installFile(draft: string, path: string, confirm?: Confirm): Promise<void>;
  /** Makes a folder exist with no data in it. */
  createEmptyFolder(path: string): Promise<void>;
  /** Takes back `createEmptyFolder`, unless the folder has got data since. */
  removeEmptyFolder(path: string): Promise<void>;
  /** Deletes a folder that no reader looks at, such as a draft. */
  removeDraft(path: string): Promise<void>;
  /** Deletes a folder with all that it holds. It first becomes invisible in one step, and what fails after that is a warning. */
  dropFolder(path: string): Promise<void>;
  /** Deletes what an interrupted `dropFolder` has left at the path, if anything. */
  finishDrop(path: string): Promise<void>;
}
