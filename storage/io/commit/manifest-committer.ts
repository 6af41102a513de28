/**
 * The committer for stores that cannot rename. Files are uploaded to their final names, where they do not count until a
 * manifest says so: see `manifest.ts`. What a commit replaces is deleted afterwards.
 */

import { randomUUID } from 'node:crypto';
import { NO_BYTES } from '../../../columnar/vector.js';
import { sqlError } from '../../../core/errors.js';
import { type Fetch, head, runFetch } from '../fetch.js';
import { dirname, join } from '../store-paths.js';
import { filesBelow } from '../walk.js';
import {
  afterCommit,
  type CommitContext,
  commitPut,
  commitPutIfAbsent,
  confirmOrUndo,
  sendCommit,
} from './commit-point.js';
import { committedNames, storedFilesBelow } from './committed-files.js';
import { type Committer, type Confirm, type Output, SUCCESS_FILE } from './committer.js';
import { DROP_MARK, deleteDropped, encodeDropMark, readDropMark } from './drop-mark.js';
import {
  counts,
  encodeManifest,
  isReplaced,
  jobOf,
  MANIFEST_FOLDER,
  manifestPath,
  manifestRootOf,
  nameBelow,
  readManifest,
  stampOf,
  tagOf,
} from './manifest.js';
import { checkAllPresent, deleteAll, newWriteJob, type PendingWrite, type WrittenFile } from './pending-write.js';

/** Tests a file by its path from the folder that is written. */
type Selection = (name: string) => boolean;

const COPY_PART_BYTES = 1 << 23;

export class ManifestCommitter implements Committer {
  constructor(private readonly context: CommitContext) {}

  async replaceFolder(
    path: string,
    output: Output,
    checkOld: () => Fetch<void>,
    confirm?: Confirm,
  ): Promise<PendingWrite> {
    const select = async (): Promise<Selection> => {
      await this.fetch(checkOld());
      return () => true;
    };
    return { ...this.begin(path, output, select, confirm), needsFile: !output.partitionColumns?.length };
  }

  async replacePartitions(
    path: string,
    output: Output,
    choose: (written: readonly WrittenFile[]) => Fetch<readonly string[]>,
  ): Promise<PendingWrite> {
    return this.begin(path, output, async (written) => {
      const partitions = new Set(await this.fetch(choose(written)));
      const depth = output.partitionColumns?.length;
      return (name) => partitions.has(name.split('/', depth).join('/'));
    });
  }

  async append(path: string, output: Output): Promise<PendingWrite> {
    return this.begin(path, output, async () => undefined);
  }

  /** The file is copied, and the store shows the copy only once it is complete. */
  async installFile(draft: string, path: string, confirm?: Confirm): Promise<void> {
    const store = this.context.stores(path);
    const [size, old] = [(await store.head(draft))?.size ?? 0, await store.head(path)];
    function* hasLanded(): Fetch<boolean> {
      const info = yield* head(path);
      return info?.size === size && (!old || stampOf({ ...info, path }) !== stampOf({ ...old, path }));
    }
    const upload = await store.startUpload(path);
    try {
      const buffer = new Uint8Array(Math.min(size, COPY_PART_BYTES));
      for (let position = 0; position < size; position += buffer.length) {
        const part = buffer.subarray(0, size - position);
        if ((await store.read(draft, position, part)) < part.length)
          throw sqlError('TASK_WRITE_FAILED', `${draft} was changed while it was being copied.`);
        await upload.write(part);
      }
      await sendCommit(path, () => upload.complete().then(() => true), hasLanded(), this.context);
    } catch (error) {
      await Promise.allSettled([upload.abort()]);
      throw error;
    }
    await confirmOrUndo(path, confirm, () => store.delete(path));
  }

  createEmptyFolder(path: string): Promise<void> {
    return commitPut(join(path, SUCCESS_FILE), NO_BYTES, this.context);
  }

  async removeEmptyFolder(path: string): Promise<void> {
    const names = await this.fetch(committedNames(path));
    if (names.every((name) => name === SUCCESS_FILE)) await deleteAll([join(path, SUCCESS_FILE)], this.context.stores);
  }

  async removeDraft(path: string): Promise<void> {
    const files = await this.fetch(filesBelow(path));
    await deleteAll(
      files.map((file) => file.path),
      this.context.stores,
    );
  }

  async dropFolder(path: string): Promise<void> {
    const files = await this.fetch(filesBelow(path));
    if (files.length === 0) return;
    await commitPut(join(path, DROP_MARK), encodeDropMark(files), this.context);
    await afterCommit(path, this.context, () => this.finishDrop(path));
  }

  async finishDrop(path: string): Promise<void> {
    const dropped = await this.fetch(readDropMark(path));
    if (!dropped) return;
    // Readers that come by path do not look for the mark. For them, a manifest first takes all the rows away at once.
    const manifestFolders = dropped.map(dirname).filter((folder) => folder.endsWith(`/${MANIFEST_FOLDER}`));
    const isDropped = new Set(dropped);
    for (const root of new Set(manifestFolders.map(dirname))) {
      const { manifest } = await this.commit(root, undefined, async () => (name) => isDropped.has(join(root, name)));
      dropped.push(manifest);
    }
    await deleteDropped(path, dropped, this.context.stores);
  }

  private begin(
    path: string,
    output: Output,
    select: (written: readonly WrittenFile[]) => Promise<Selection | undefined>,
    confirm?: Confirm,
  ): PendingWrite {
    const { stores } = this.context;
    const job = newWriteJob({ ...output, folder: path }, tagOf(manifestRootOf(path)));
    const isOwn = (name: string): boolean => name.includes(job.id);
    return {
      job,
      needsFile: false,
      commit: async (written, check) => {
        const { garbage } = await this.commit(path, job.id, async () => {
          await check();
          await this.fetch(checkAllPresent(job, written, path));
          return select(written);
        });
        await confirmOrUndo(path, confirm, () => this.withdraw(path, isOwn));
        await afterCommit(path, this.context, async () => {
          await deleteAll(garbage, stores);
          await stores(path).put(join(path, SUCCESS_FILE), NO_BYTES);
        });
      },
      abort: async () => {
        const files = await this.fetch(filesBelow(path, (name) => name.includes('=')));
        await deleteAll(
          files.filter(({ name }) => isOwn(name)).map((file) => file.path),
          stores,
        );
      },
    };
  }

  /**
   * Puts the next manifest, in which the job `added` counts and the selected files below `path` do not. If another process
   * takes that number first, all is decided again. Gives the manifest's path, and the files that may now be deleted.
   */
  private async commit(
    path: string,
    added: string | undefined,
    select: () => Promise<Selection | undefined>,
  ): Promise<Readonly<{ manifest: string; garbage: string[] }>> {
    const root = manifestRootOf(path);
    for (;;) {
      const current = await this.fetch(readManifest(root));
      const isSelected = await select();
      // An append needs no listing, unless there are entries of deleted files to prune.
      const isListed = isSelected !== undefined || current.replaced.size > 0;
      const files = isListed ? await this.fetch(storedFilesBelow(path)) : [];
      const live = files.filter(
        (file) => counts(current, file) && file.name !== SUCCESS_FILE && file.name !== DROP_MARK,
      );
      const going = new Set(live.filter(({ name }) => isSelected?.(name)));
      const garbage = [...going, ...files.filter((file) => isReplaced(current, file))];
      const elsewhere = [...current.replaced].filter(
        ([name]) => path !== root && !join(root, name).startsWith(`${path}/`),
      );
      const staying = live.flatMap((file) => (going.has(file) ? [] : (jobOf(current, file.path) ?? [])));
      const next = encodeManifest({
        epoch: going.size > 0 || current.sequence < 0 ? randomUUID() : current.epoch,
        jobs: new Set([...(isListed && path === root ? staying : current.jobs), ...(added ? [added] : [])]),
        replaced: new Map([
          ...elsewhere,
          ...garbage.map((file) => [nameBelow(current, file.path), stampOf(file)] as const),
        ]),
      });
      const manifest = manifestPath(root, current.sequence + 1);
      if (await commitPutIfAbsent(manifest, next, this.context))
        return { manifest, garbage: garbage.map((file) => file.path) };
    }
  }

  /** Takes a job's files out of the manifest again. If that job's was the folder's only commit, no manifest is left. */
  private async withdraw(path: string, isOwn: Selection): Promise<void> {
    const { manifest } = await this.commit(path, undefined, async () => isOwn);
    if (manifest !== manifestPath(path, 1)) return;
    for (const sequence of [0, 1]) await this.context.stores(path).delete(manifestPath(path, sequence));
  }

  private fetch<T>(fetch: Fetch<T>): Promise<T> {
    return runFetch(fetch, this.context.stores);
  }
}
