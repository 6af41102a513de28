/** CACHE TABLE, UNCACHE TABLE, CLEAR CACHE and REFRESH TABLE. */

import { notImplemented } from '../../core/errors.js';
import type { ObjectName } from '../../parser/ast.js';
import type { CacheTable, Statement } from '../../parser/statements.js';
import { inContext, type StatementContext } from '../statement-context.js';
import { createView } from './views.js';

export async function cacheTable({ name, query }: CacheTable, context: StatementContext): Promise<void> {
  const { session } = context;
  if (query) {
    const body = { kind: 'query', query, sql: '' } as const;
    await createView({ kind: 'CreateView', name, scope: 'temporary', ifExists: 'fail', body }, context);
  }
  const { key, kind } = await context.targetOf(name);
  if (kind === 'path') throw notImplemented('caching a path: cache a view of it', name.span);
  // In a context of its own, which has not looked anything up before the view was made.
  if (!session.runtime.cache.get(key))
    await inContext(context.request, (inner) => inner.keep(key, { kind: 'Table', name }));
}

export async function uncacheTable(
  { name, ifExists }: Extract<Statement, { kind: 'UncacheTable' }>,
  context: StatementContext,
): Promise<void> {
  const { catalog, session } = context;
  if (!name) session.runtime.cache.clear();
  else if (!ifExists || (await context.fetch(catalog.find(context.nameOf(name)))))
    session.runtime.cache.remove((await context.targetOf(name)).key);
}

export async function refreshTable(name: ObjectName, context: StatementContext): Promise<void> {
  context.session.runtime.cache.invalidate((await context.targetOf(name)).key);
}
