/**
 * How every statement that writes rows runs. It begins under its target's lock, runs its queries with no lock held, and
 * commits or aborts under the lock again. Once a commit has landed, neither a cancel nor an error fails the statement.
 */

import { scratch } from '../../columnar/memory.js';
import { checkNotAborted } from '../../core/abort.js';
import { messageOf } from '../../core/errors.js';
import { closeStageOutput } from '../../executor/exchange/stage-output.js';
import type { Query } from '../../planner/plan.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import { PartFile } from '../../storage/formats/part-files.js';
import { UnknownOutcome } from '../../storage/io/commit/commit-point.js';
import type { PendingWrite, WriteJob, WrittenFile } from '../../storage/io/commit/pending-write.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { destinationOf, runAllowing } from '../../storage/io/sandbox.js';
import { Uploader } from '../../storage/io/uploader.js';
import type { StatementContext } from '../statement-context.js';
import { lockOfName, withLocks, withLocksUncancelled } from './locking.js';

export type Write = Readonly<{
  location: string;
  /** Checks the target, and chooses where the files go. */
  begin(): Promise<PendingWrite>;
  /** Runs just before the commit, and throws if the target has changed in a way that the commit itself would not notice. */
  check?(): Fetch<void>;
  /** The name that the commit gives to a new table. */
  newName?: TableName;
}>;

/** For each of a statement's queries, the files that it wrote. */
export type WrittenByQuery = (readonly WrittenFile[])[];

/** Runs the queries into new files, and then commits those or removes them. */
export async function write(
  target: Write,
  queries: readonly Query[],
  context: StatementContext,
): Promise<WrittenByQuery> {
  const { location, newName } = target;
  const locks = newName ? [location, lockOfName(newName, context)] : [location];
  const pending = await withLocks(locks, context, async () => {
    // Beginning makes the table's folder, which would bring back a database that has just been dropped.
    if (newName) await context.fetch(context.session.runtime.warehouse.locationOf(newName));
    return target.begin();
  });
  const run = async (): Promise<WrittenByQuery> => {
    try {
      const written = await writeQueries(pending.job, queries, context);
      const all = written.flat();
      if (all.length === 0 && pending.needsFile) all.push(await writeEmptyFile(pending.job, context));
      await withLocks(locks, context, () => commit(pending, all, target, context));
      return written;
    } catch (error) {
      if (!(error instanceof UnknownOutcome)) await abort(pending, locks, context);
      throw error;
    }
  };
  return pending.extraPath === undefined ? run() : runAllowing(pending.extraPath, run);
}

async function writeQueries(
  job: WriteJob,
  queries: readonly Query[],
  context: StatementContext,
): Promise<WrittenByQuery> {
  const written: WrittenByQuery = [];
  for (const [index, query] of queries.entries()) {
    const output = await context.execute(query, index === 0 ? job : { ...job, id: `${job.id}.${index}` });
    await closeStageOutput(output.stageOutput);
    written.push(output.written);
  }
  return written;
}

async function writeEmptyFile(job: WriteJob, { session, settings }: StatementContext): Promise<WrittenFile> {
  const uploader = new Uploader(session.runtime.stores);
  try {
    const file = new PartFile(job, 0, 0, [], uploader, { settings, allocator: scratch }).finish();
    await uploader.drain();
    return file;
  } catch (error) {
    await uploader.abort();
    throw error;
  }
}

/** `check` is the last point at which a cancel has any effect. */
async function commit(
  pending: PendingWrite,
  written: readonly WrittenFile[],
  { location, check }: Write,
  context: StatementContext,
): Promise<void> {
  const { signal, warn } = context.request;
  try {
    await pending.commit(written, async () => {
      if (check) await context.fetch(check());
      checkNotAborted(signal);
    });
  } finally {
    invalidatePath(location, context);
  }
  if (written.some((file) => file.hadEmptyKey))
    warn(`An empty value in a partition column of ${location} was stored as NULL, as Spark stores it.`);
}

/** The statement keeps its own error, since files that are left behind count for no reader. */
async function abort(pending: PendingWrite, locks: readonly string[], context: StatementContext): Promise<void> {
  try {
    await withLocksUncancelled(locks, context, () => pending.abort());
  } catch (error) {
    context.request.warn(`The files of the failed write were left in ${pending.job.folder}: ${messageOf(error)}`);
  }
}

/** Forgets the cached rows that came from a path, whether they were read through its links or not. */
export function invalidatePath(path: string, { session }: StatementContext): void {
  for (const key of new Set([path, destinationOf(path)])) session.runtime.cache.invalidate(key);
}
