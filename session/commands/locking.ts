/**
 * Statements run side by side, and each waits for its store between a check and the change that depends on it. So every
 * such pair runs under a lock on the folders that it concerns. A table's name is locked by the folder that a managed table
 * of that name would have.
 *
 * A statement that runs no query holds its locks from its first look-up to its end. One that runs a query takes them
 * twice, to begin and to commit, and checks at the commit that what it began from still stands.
 */

import type { TableName } from '../../storage/catalog/warehouse.js';
import { WarehouseWriter } from '../../storage/catalog/warehouse-writer.js';
import type { CommitContext } from '../../storage/io/commit/commit-point.js';
import { withPathLocks } from '../../storage/io/commit/path-locks.js';
import type { Target } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';

const holders = new WeakSet<StatementContext>();

function lock<T>(
  paths: readonly string[],
  context: StatementContext,
  signal: AbortSignal | undefined,
  action: () => Promise<T>,
): Promise<T> {
  if (holders.has(context)) return action();
  return withPathLocks(paths, signal, async () => {
    holders.add(context);
    try {
      return await action();
    } finally {
      holders.delete(context);
    }
  });
}

/** A statement that holds locks takes no more, so the outermost call must name them all. A cancel ends only the wait. */
export function withLocks<T>(
  paths: readonly string[],
  context: StatementContext,
  action: () => Promise<T>,
): Promise<T> {
  return lock(paths, context, context.request.signal, action);
}

/** For cleaning up, which a cancelled statement must do too. */
export function withLocksUncancelled<T>(
  paths: readonly string[],
  context: StatementContext,
  action: () => Promise<T>,
): Promise<T> {
  return lock(paths, context, undefined, action);
}

export function lockOfName(name: TableName, { session }: StatementContext): string {
  return session.runtime.warehouse.tableFolderOf(name);
}

/** The target's name and files. What the name stands for may change until they are held, so look it up again then. */
export function locksOf({ name, definition }: Target, context: StatementContext): string[] {
  return [
    ...(name ? [lockOfName(name, context)] : []),
    ...(definition.kind === 'source' ? [definition.source.path] : []),
  ];
}

export function commitContextOf({ session, request }: StatementContext): CommitContext {
  return { stores: session.runtime.stores, warn: request.warn };
}

export function warehouseWriterOf(context: StatementContext): WarehouseWriter {
  return new WarehouseWriter(context.session.runtime.warehouse, commitContextOf(context));
}
