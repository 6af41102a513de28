/** DROP TABLE and DROP VIEW. */

import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { Drop } from '../../parser/statements.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { pathKey, type Target } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { locksOf, warehouseWriterOf, withLocks } from './locking.js';
import { ownsFolder } from './write-guard.js';

function* findTarget({ name, ifExists }: Drop, context: StatementContext): Fetch<Target | undefined> {
  return yield* ifExists ? context.catalog.find(context.nameOf(name)) : context.fetchTarget(name);
}

/** Gives the target if it is not a temporary view. It is one fetch, so such a view is gone when the call returns. */
function* dropIfTemporary(statement: Drop, context: StatementContext): Fetch<Target | undefined> {
  const target = yield* findTarget(statement, context);
  if (target?.kind !== 'temporary view') return target;
  const parts = context.nameOf(statement.name);
  context.catalog.temporaryViewsFor(parts)?.delete(parts[parts.length - 1].toLowerCase());
  context.session.runtime.cache.invalidate(target.key);
  return undefined;
}

async function dropStored(statement: Drop, context: StatementContext): Promise<void> {
  const target = await context.fetch(dropIfTemporary(statement, context));
  if (!target) return;
  const { kind, name, key, definition } = target;
  if (kind !== statement.object || !name)
    throw sqlError(
      'WRONG_COMMAND_FOR_OBJECT_TYPE',
      `${quoteName(context.nameOf(statement.name))} is a ${kind}, not a ${statement.object}.`,
      statement.name.span,
    );
  const keys = definition.kind === 'source' ? [key, await context.fetch(pathKey(definition.source.path))] : [key];
  const deletesFolder = await context.fetch(ownsFolder(name, context));
  try {
    await warehouseWriterOf(context).drop(name, deletesFolder);
  } finally {
    for (const each of keys) context.session.runtime.cache.invalidate(each);
  }
}

export async function drop(statement: Drop, context: StatementContext): Promise<void> {
  const target = await context.fetch(dropIfTemporary(statement, context));
  if (target) await withLocks(locksOf(target, context), context, () => dropStored(statement, context));
}
