/**
 * The committer for file systems. Files are written to a hidden draft folder, and renamed into place at the end. A whole
 * folder is swapped with a draft that lies beside it. Otherwise the draft lies inside the folder, and the old entries
 * are moved to a folder `.old-…` there, whose presence makes readers refuse the folder if the process is killed halfway.
 */

import { randomUUID } from 'node:crypto';
import { NO_BYTES } from '../../../columnar/vector.js';
import { type Fetch, head, listNames, runFetch } from '../fetch.js';
import type { Folders, Move } from '../object-store.js';
import { besidePath, SWAP_PREFIX } from '../paths.js';
import { isAllowed } from '../sandbox.js';
import { dirname, join } from '../store-paths.js';
import { afterCommit, type CommitContext, confirmOrUndo } from './commit-point.js';
import { type Committer, type Confirm, type Output, SUCCESS_FILE } from './committer.js';
import {
  checkAllPresent,
  foldersAbove,
  forEachConcurrently,
  newWriteJob,
  type PendingWrite,
  syncWritten,
  type WriteJob,
  type WrittenFile,
} from './pending-write.js';

const DRAFT_PREFIX = '.new-';

/** The entries of a folder that go, and those of its draft that come, as paths from each. */
type Exchange = Readonly<{ removed: readonly string[]; added: readonly string[]; confirm?: Confirm }>;

function reversed(steps: readonly (readonly Move[])[]): Move[][] {
  return steps.map((moves) => moves.map(([from, to]): Move => [to, from]).reverse()).reverse();
}

export class RenameCommitter implements Committer {
  constructor(
    private readonly folders: Folders,
    private readonly context: CommitContext,
  ) {}

  async replaceFolder(
    path: string,
    output: Output,
    checkOld: () => Fetch<void>,
    confirm?: Confirm,
  ): Promise<PendingWrite> {
    const needsFile = !output.partitionColumns?.length;
    const draft = besidePath(path, 'new');
    if (!isAllowed(draft))
      return this.draftWithin(path, output, needsFile, async ({ folder }) => {
        await this.markDraft(folder);
        await this.fetch(checkOld());
        const removed = (await this.fetch(listNames(path))).filter((name) => !name.startsWith(DRAFT_PREFIX));
        return { removed, added: await this.fetch(listNames(folder)), confirm };
      });
    const job = newWriteJob({ ...output, folder: draft });
    await this.folders.make(draft);
    await this.folders.copyAccess(path, draft);
    return {
      job,
      needsFile,
      commit: async (written, check) => {
        await this.fetch(checkAllPresent(job, written, path));
        await this.markDraft(draft);
        await syncWritten(job, written, this.folders);
        await check();
        await this.fetch(checkOld());
        const old = (await this.fetch(head(path))) && besidePath(path, 'old');
        await this.swap([[...(old ? [[path, old] as const] : []), [draft, path]]], dirname(path), confirm);
        if (old) await afterCommit(path, this.context, () => this.folders.remove(old));
      },
      abort: () => this.folders.remove(draft),
    };
  }

  replacePartitions(
    path: string,
    output: Output,
    choose: (written: readonly WrittenFile[]) => Fetch<readonly string[]>,
  ): Promise<PendingWrite> {
    return this.draftWithin(path, output, false, async (_, written) => {
      const removed = await this.fetch(choose(written));
      await this.markSuccess(path);
      return { removed, added: [...new Set(written.map(({ name }) => dirname(name)))] };
    });
  }

  append(path: string, output: Output): Promise<PendingWrite> {
    return this.draftWithin(path, output, false, async (_, written) => {
      await this.markSuccess(path);
      return { removed: [], added: written.map(({ name }) => name) };
    });
  }

  async installFile(draft: string, path: string, confirm?: Confirm): Promise<void> {
    await this.folders.copyAccess(path, draft);
    if (confirm) return this.swap([[[draft, path]]], dirname(path), confirm);
    // This rename cannot be taken back, since it deletes the old file.
    await this.folders.rename([[[draft, path]]]);
    await afterCommit(path, this.context, () => this.folders.sync(dirname(path)));
  }

  createEmptyFolder(path: string): Promise<void> {
    return this.folders.make(path);
  }

  removeEmptyFolder(path: string): Promise<void> {
    return this.folders.removeIfEmpty(path);
  }

  removeDraft(path: string): Promise<void> {
    return this.folders.remove(path);
  }

  async dropFolder(path: string): Promise<void> {
    if (!(await this.fetch(head(path)))) return;
    const dropped = join(dirname(path), `.dropped-${randomUUID()}`);
    await this.folders.rename([[[path, dropped]]]);
    await afterCommit(path, this.context, () => this.folders.remove(dropped));
  }

  /** A drop leaves nothing at its path, since it begins by moving the folder away. */
  async finishDrop(): Promise<void> {}

  /** A write whose draft is inside the folder. If it fails, a folder that it made goes too. */
  private async draftWithin(
    path: string,
    output: Output,
    needsFile: boolean,
    prepare: (job: WriteJob, written: readonly WrittenFile[]) => Promise<Exchange>,
  ): Promise<PendingWrite> {
    const isNewFolder = !(await this.fetch(head(path)));
    const job = newWriteJob({ ...output, folder: join(path, DRAFT_PREFIX + randomUUID()) });
    await this.folders.make(job.folder);
    return {
      job,
      needsFile,
      commit: async (written, check) => {
        await check();
        await this.fetch(checkAllPresent(job, written, path));
        await syncWritten(job, written, this.folders);
        const exchange = await prepare(job, written);
        await this.exchange(path, job.folder, exchange);
        await afterCommit(path, this.context, async () => {
          for (const above of foldersAbove(exchange.removed)) await this.folders.removeIfEmpty(join(path, above));
          await this.folders.remove(job.folder);
        });
      },
      abort: async () => {
        await this.folders.remove(job.folder);
        if (isNewFolder) await this.folders.removeIfEmpty(path);
      },
    };
  }

  /** The folder for the old entries starts and ends inside the draft, so this process never sees it in the way. */
  private async exchange(path: string, draft: string, { removed, added, confirm }: Exchange): Promise<void> {
    const asideName = SWAP_PREFIX + randomUUID();
    const [hidden, aside] = [join(draft, asideName), join(path, asideName)];
    const parents = [...removed.map((name) => join(hidden, name)), ...added.map((name) => join(path, name))];
    for (const parent of new Set(parents.map(dirname))) await this.folders.make(parent);
    await forEachConcurrently(added, (name) => this.folders.copyAccess(join(path, name), join(draft, name)));
    const moves = [
      ...removed.map((name): Move => [join(path, name), join(aside, name)]),
      ...added.map((name): Move => [join(draft, name), join(path, name)]),
    ];
    const steps: Move[][] = removed.length === 0 ? [moves, []] : [[[hidden, aside]], moves, [[aside, hidden]]];
    await this.swap(steps, path, confirm);
  }

  /** Renames, makes `folder` durable and confirms. If any of that fails, the renames are taken back. */
  private async swap(steps: readonly (readonly Move[])[], folder: string, confirm?: Confirm): Promise<void> {
    await this.folders.rename(steps);
    const finish = async (): Promise<void> => {
      await this.folders.sync(folder);
      await confirm?.();
    };
    await confirmOrUndo(folder, finish, () => this.folders.rename(reversed(steps)));
  }

  /** No reader looks into a draft, so its marker need not be put in one step. */
  private async markDraft(draft: string): Promise<void> {
    const upload = await this.context.stores(draft).startUpload(join(draft, SUCCESS_FILE));
    await upload.complete();
  }

  private markSuccess(folder: string): Promise<void> {
    return this.context.stores(folder).put(join(folder, SUCCESS_FILE), NO_BYTES);
  }

  private fetch<T>(fetch: Fetch<T>): Promise<T> {
    return runFetch(fetch, this.context.stores);
  }
}
