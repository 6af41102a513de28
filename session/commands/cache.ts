import { notImplemented } from '../../core/errors.js';
import type { CacheTable, Statement } from '../../parser/statements.js';
import { inContext, type StatementContext } from '../statement-context.js';
import { createView } from './views.js';

export async function cacheTable({ name, query }: CacheTable, context: StatementContext): Promise<void> {
  const { session } = context;
  if (query)
    createView(
      { kind: 'CreateView', name, scope: 'temporary', ifExists: 'fail', body: { kind: 'query', query, sql: '' } },
      context,
    );
  const { key, kind } = await context.targetOf(name);
  if (kind === 'path') throw notImplemented('caching a path: cache a view of it', name.span);
  // In a context of its own, so that a suspension does not create the view again.
  if (!session.runtime.cache.get(key))
    await inContext(context.request, (inner) => inner.keep(key, { kind: 'Table', name }));
}

export function uncacheTable(
  { name, ifExists }: Extract<Statement, { kind: 'UncacheTable' }>,
  context: StatementContext,
): void {
  const { catalog, session } = context;
  if (!name) session.runtime.cache.clear();
  else if (!ifExists || context.fetchBlocking(catalog.find(context.nameOf(name))))
    session.runtime.cache.remove(context.fetchBlocking(context.fetchTarget(name)).key);
}
