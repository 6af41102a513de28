/** The ways to write plain files: what each may replace, and what it refuses. The store's committer does the rest. */

import { sqlError } from '../../../core/errors.js';
import { type PartitionKey, partitionKeyOf } from '../../formats/partitions.js';
import { type Fetch, fetchAll, head, list, realPath, runFetch } from '../fetch.js';
import { besidePath, isHidden } from '../paths.js';
import { runAllowing } from '../sandbox.js';
import { join } from '../store-paths.js';
import { filesBelow } from '../walk.js';
import { afterCommit, type CommitContext } from './commit-point.js';
import { committedNames } from './committed-files.js';
import type { Committer, Confirm, Output } from './committer.js';
import { MANIFEST_FOLDER } from './manifest.js';
import { ManifestCommitter } from './manifest-committer.js';
import { newWriteJob, type PendingWrite, type WrittenFile } from './pending-write.js';
import { RenameCommitter } from './rename-committer.js';

/** Part files and markers in any partition, and whatever is in the draft of a write. */
const OUTPUT_FILE =
  /^(?:[^/]+=[^/]*\/)*(?:\.?part-\d{5}[^/]*|\.?_SUCCESS(?:\.crc)?|\.DS_Store)$|^\.(?:new|old)-[\da-f-]{36}\//;

/** `occupied` makes the error for a path that holds data. */
export type Creation = Readonly<{ occupied: () => Fetch<Error>; confirm?: Confirm }>;

/** Given the new files, says which partitions go. */
export type PartitionChoice = (written: readonly WrittenFile[]) => (keys: readonly PartitionKey[]) => boolean;

type Partition = Readonly<{ name: string; keys: readonly PartitionKey[] }>;

export function committerFor(path: string, context: CommitContext): Committer {
  const { folders } = context.stores(path);
  return folders ? new RenameCommitter(folders, context) : new ManifestCommitter(context);
}

/** Spark deletes whatever is there. tsql deletes only what looks like the output of an earlier run. */
function* checkReplaceable(path: string): Fetch<void> {
  const info = yield* head(path);
  if (!info) return;
  if (info.kind !== 'folder')
    throw sqlError('PATH_ALREADY_EXISTS', `${path} is a file, and the output is a folder. Choose another path.`);
  const files = yield* filesBelow(path, (name) => name !== MANIFEST_FOLDER);
  const foreign = files.find(({ name }) => !OUTPUT_FILE.test(name));
  if (foreign)
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} holds ${foreign.name}, which is not earlier output, so it was not overwritten. Choose another folder.`,
    );
}

function* checkNotFile(path: string): Fetch<void> {
  const info = yield* head(path);
  if (info && info.kind !== 'folder')
    throw sqlError('PATH_ALREADY_EXISTS', `${path} is a file, and rows can be added only to a folder.`);
}

/** `checkOld` says whether what is at the path may go, before the write and again at its end. */
async function replaceFolder(
  target: string,
  output: Output,
  checkOld: (path: string) => Fetch<void>,
  confirm: Confirm | undefined,
  context: CommitContext,
): Promise<PendingWrite> {
  const path = await runFetch(realPath(target), context.stores);
  await runFetch(checkOld(path), context.stores);
  return committerFor(path, context).replaceFolder(path, output, () => checkOld(path), confirm);
}

export function overwriteFolder(path: string, output: Output, context: CommitContext): Promise<PendingWrite> {
  return replaceFolder(path, output, checkReplaceable, undefined, context);
}

export function createFolder(
  path: string,
  output: Output,
  { occupied, confirm }: Creation,
  context: CommitContext,
): Promise<PendingWrite> {
  function* checkVacant(folder: string): Fetch<void> {
    if ((yield* committedNames(folder)).some((name) => !isHidden(name))) throw yield* occupied();
    yield* checkReplaceable(folder);
  }
  return replaceFolder(path, output, checkVacant, confirm, context);
}

/** The folders that lie `depth` partition columns down, each as a path from `path` with its keys. */
function* partitionsBelow(path: string, depth: number): Fetch<Partition[]> {
  if (depth === 0) return [{ name: '', keys: [] }];
  const children = (yield* list(path)).flatMap(({ name, info }) => {
    const key = !isHidden(name) && info?.kind === 'folder' ? partitionKeyOf(name) : undefined;
    return key ? [{ name, key }] : [];
  });
  const below = yield* fetchAll(children.map(({ name }) => partitionsBelow(join(path, name), depth - 1)));
  return children.flatMap(({ name, key }, index) =>
    below[index].map((each) => ({ name: each.name ? `${name}/${each.name}` : name, keys: [key, ...each.keys] })),
  );
}

export async function overwritePartitions(
  target: string,
  output: Output,
  choose: PartitionChoice,
  context: CommitContext,
): Promise<PendingWrite> {
  const path = await runFetch(realPath(target), context.stores);
  await runFetch(checkNotFile(path), context.stores);
  return committerFor(path, context).replacePartitions(path, output, function* (written) {
    const isReplaced = choose(written);
    const partitions = yield* partitionsBelow(path, output.partitionColumns?.length ?? 0);
    const removed = partitions.filter(({ keys }) => isReplaced(keys)).map(({ name }) => name);
    yield* fetchAll(removed.map((name) => checkReplaceable(join(path, name))));
    return removed;
  });
}

/** Adds one file to each partition. */
export async function appendToFolder(path: string, output: Output, context: CommitContext): Promise<PendingWrite> {
  await runFetch(checkNotFile(path), context.stores);
  return committerFor(path, context).append(path, { ...output, isSingleFile: true });
}

/** One plain file at the path itself, which takes the place of any other in one step unless it is a `creation`. */
export async function writeSingleFile(
  target: string,
  output: Output,
  creation: Creation | undefined,
  context: CommitContext,
): Promise<PendingWrite> {
  const { stores } = context;
  const path = await runFetch(realPath(target), stores);
  const info = await runFetch(head(path), stores);
  if (info && info.kind !== 'file')
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} is a folder or a device, and the output is a file. Choose another path.`,
    );
  if (output.partitionColumns?.length || output.options.has('maxrecordsperfile'))
    throw sqlError('INVALID_OPTIONS', 'The option singleFile goes with neither partitions nor maxRecordsPerFile.');
  // A file has no inside to hold its draft, so the right to write it covers a draft beside it.
  const draft = besidePath(path, 'new');
  await runAllowing(draft, () => stores(draft).folders?.make(draft));
  const committer = committerFor(path, context);
  return {
    job: newWriteJob({ ...output, folder: draft, isSingleFile: true }),
    needsFile: true,
    extraPath: draft,
    async commit([{ name }], check) {
      await check();
      if (creation && (await runFetch(head(path), stores))) throw await runFetch(creation.occupied(), stores);
      await committer.installFile(join(draft, name), path, creation?.confirm);
      await afterCommit(path, context, () => committer.removeDraft(draft));
    },
    abort: () => committer.removeDraft(draft),
  };
}
