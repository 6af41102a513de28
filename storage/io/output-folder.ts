/**
 * The ways to write a folder of part files. Each writes to a hidden draft and moves that into place at the end, so a
 * query may read what it overwrites, and a failure keeps the old output.
 */

import { randomUUID } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { NO_BYTES } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import { newWriteJob, type PendingWrite, syncFoldersOf, type WriteJob, type WrittenFile } from '../part-files.js';
import { type PartitionKey, partitionKeyOf } from '../partitions.js';
import { files, filesBelow, namesIn, publish, writeWhole } from './file-system.js';
import { isHidden, SWAP_PREFIX } from './paths.js';
import { isAllowed, runAllowing } from './sandbox.js';
import { type Move, moveAll } from './swap.js';

const OUTPUT_FILE =
  /^(?:[^/]+=[^/]*\/)*(?:\.?part-\d{5}[^/]*|\.?_SUCCESS(?:\.crc)?|\.DS_Store)$|^\.(?:new|old)-[\da-f-]{36}\//;
const DRAFT_PREFIX = '.new-';

export type Output = Omit<WriteJob, 'id' | 'folder'>;

/** Spark deletes whatever is there. tsql deletes only what looks like the output of an earlier run. */
function checkReplaceable(path: string): void {
  const status = files.status(path);
  if (!status) return;
  if (!status.isDirectory)
    throw sqlError('PATH_ALREADY_EXISTS', `${path} is a file, and the output is a folder. Choose another path.`);
  const foreign = filesBelow(path).find((name) => !OUTPUT_FILE.test(name));
  if (foreign !== undefined) {
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} holds ${foreign}, which is not earlier output, so it was not overwritten. Choose another folder.`,
    );
  }
}

function besidePath(path: string, role: 'new' | 'old'): string {
  return join(dirname(path), `.${basename(path)}.${role}-${randomUUID()}`);
}

function beginDraft(folder: string, output: Output): WriteJob {
  const job = newWriteJob({ ...output, folder });
  files.makeFolder(folder);
  return job;
}

/** A write whose draft is inside the folder. If it fails, a folder that it made goes too. */
function draftedWithin(
  path: string,
  output: Output,
  needsFile: boolean,
  commit: (draft: string, written: readonly WrittenFile[]) => void,
): PendingWrite {
  const isNewFolder = !files.status(path);
  const job = beginDraft(join(path, DRAFT_PREFIX + randomUUID()), output);
  return {
    job,
    needsFile,
    commit(written) {
      syncFoldersOf(job.folder, written);
      commit(job.folder, written);
      files.remove(job.folder);
    },
    abort() {
      files.remove(job.folder);
      if (isNewFolder) files.removeIfEmpty(path);
    },
  };
}

/** Replaces some entries of a folder by some of its draft. Readers refuse the folder while the old ones are set aside. */
function replaceWithin(
  path: string,
  draft: string,
  removed: readonly string[],
  added: readonly string[],
  confirm?: () => void,
): void {
  const aside = join(path, SWAP_PREFIX + randomUUID());
  const makeParents = (root: string, names: readonly string[]): void => {
    for (const parent of new Set(names.map((name) => dirname(join(root, name))))) files.makeFolder(parent);
  };
  try {
    makeParents(aside, removed);
    makeParents(path, added);
    for (const name of added) files.copyAccess(join(path, name), join(draft, name));
    moveAll(
      [
        ...removed.map((name): Move => [join(path, name), join(aside, name)]),
        ...added.map((name): Move => [join(draft, name), join(path, name)]),
      ],
      confirm,
    );
  } catch (error) {
    // If the old files could not be moved back, they stay where they are.
    if (filesBelow(aside).length === 0) files.remove(aside);
    throw error;
  }
  if (removed.length > 0) files.rename(aside, join(draft, basename(aside)));
}

/** `check` says whether what is at the path may go, before the write and again at its end. */
function replaceFolder(
  target: string,
  output: Output,
  check: (path: string) => void,
  confirm?: () => void,
): PendingWrite {
  const path = files.realPath(target);
  check(path);
  const needsFile = !output.partitionColumns?.length;
  const draftPath = besidePath(path, 'new');
  if (!isAllowed(draftPath))
    return draftedWithin(path, output, needsFile, (draft) => {
      writeWhole(join(draft, '_SUCCESS'), NO_BYTES);
      check(path);
      const old = namesIn(path).filter((name) => !name.startsWith(DRAFT_PREFIX));
      replaceWithin(path, draft, old, namesIn(draft), confirm);
    });
  const job = beginDraft(draftPath, output);
  files.copyAccess(path, job.folder);
  return {
    job,
    needsFile,
    commit(written) {
      writeWhole(join(job.folder, '_SUCCESS'), NO_BYTES);
      syncFoldersOf(job.folder, written);
      const old = files.status(path) && besidePath(path, 'old');
      check(path);
      moveAll([...(old ? [[path, old] as const] : []), [job.folder, path]], confirm);
      if (old) files.remove(old);
    },
    abort: () => files.remove(job.folder),
  };
}

export function overwriteFolder(path: string, output: Output): PendingWrite {
  return replaceFolder(path, output, checkReplaceable);
}

/** `occupied` makes the error for a path that holds data. If `confirm` fails, the new files are taken away again. */
export type Creation = Readonly<{ occupied: () => Error; confirm?: () => void }>;

export function createFolder(path: string, output: Output, { occupied, confirm }: Creation): PendingWrite {
  const checkVacant = (folder: string): void => {
    if (namesIn(folder).some((name) => !isHidden(name))) throw occupied();
    checkReplaceable(folder);
  };
  return replaceFolder(path, output, checkVacant, confirm);
}

/** The folders that lie `depth` partition columns down, each as a path from `path` with its keys. */
function partitionsBelow(path: string, depth: number): Readonly<{ name: string; keys: readonly PartitionKey[] }>[] {
  if (depth === 0) return [{ name: '', keys: [] }];
  return namesIn(path).flatMap((name) => {
    const key = !isHidden(name) && files.status(join(path, name))?.isDirectory ? partitionKeyOf(name) : undefined;
    if (!key) return [];
    return partitionsBelow(join(path, name), depth - 1).map((below) => ({
      name: join(name, below.name),
      keys: [key, ...below.keys],
    }));
  });
}

/** Given the new files, says which partitions go. */
export type PartitionChoice = (written: readonly WrittenFile[]) => (keys: readonly PartitionKey[]) => boolean;

export function overwritePartitions(target: string, output: Output, choose: PartitionChoice): PendingWrite {
  const path = files.realPath(target);
  const depth = output.partitionColumns?.length ?? 0;
  checkIsFolder(path);
  return draftedWithin(path, output, false, (draft, written) => {
    const isReplaced = choose(written);
    const removed = partitionsBelow(path, depth).flatMap(({ name, keys }) => (isReplaced(keys) ? [name] : []));
    for (const name of removed) checkReplaceable(join(path, name));
    publish(join(path, '_SUCCESS'), NO_BYTES, true);
    replaceWithin(path, draft, removed, [...new Set(written.map(({ name }) => dirname(name)))]);
    for (const name of removed)
      for (let above = dirname(name); above !== '.'; above = dirname(above)) files.removeIfEmpty(join(path, above));
  });
}

/** One plain file at the path itself, which takes the place of any other in one step unless it is a `creation`. */
export function writeSingleFile(target: string, output: Output, creation?: Creation): PendingWrite {
  const path = files.realPath(target);
  if (files.status(path)?.isRegular === false)
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} is a folder or a device, and the output is a file. Choose another path.`,
    );
  if (output.partitionColumns?.length || output.options.has('maxrecordsperfile'))
    throw sqlError('INVALID_OPTIONS', 'The option singleFile goes with neither partitions nor maxRecordsPerFile.');
  // A file has no inside to hold its draft, so the right to write it covers a draft beside it.
  const draft = besidePath(path, 'new');
  const within = <T>(action: () => T): T => runAllowing(draft, action);
  const job = within(() => beginDraft(draft, { ...output, isSingleFile: true }));
  return {
    job,
    needsFile: true,
    within,
    commit([{ name }]) {
      if (creation && files.status(path)) throw creation.occupied();
      files.copyAccess(path, join(draft, name));
      if (creation) moveAll([[join(draft, name), path]], creation.confirm);
      else files.rename(join(draft, name), path);
      files.syncFolder(dirname(path));
      files.remove(draft);
    },
    abort: () => files.remove(draft),
  };
}

function checkIsFolder(path: string): void {
  if (files.status(path)?.isDirectory === false)
    throw sqlError('PATH_ALREADY_EXISTS', `${path} is a file, and rows can be added only to a folder.`);
}

/** Adds one file to each partition. */
export function appendToFolder(path: string, output: Output): PendingWrite {
  checkIsFolder(path);
  return draftedWithin(path, { ...output, isSingleFile: true }, false, (draft, written) => {
    publish(join(path, '_SUCCESS'), NO_BYTES, true);
    replaceWithin(
      path,
      draft,
      [],
      written.map(({ name }) => name),
    );
  });
}
