/** CREATE VIEW and ALTER VIEW. A temporary view keeps its plan in memory, and a stored one its SQL in the warehouse. */

import { locate, sqlError, withSpan } from '../../core/errors.js';
import { checkDistinctNames, quoteName } from '../../core/names.js';
import { entriesForView, settingsOfView } from '../../core/settings.js';
import { typeDefinition } from '../../core/types.js';
import { parseQuery } from '../../parser/parse.js';
import type { CreateView, IfExists, Statement, ViewQuery } from '../../parser/statements.js';
import type { ViewField } from '../../planner/analyzer/catalog.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { checkSource } from '../../storage/sources.js';
import { CATALOG_NAME, GLOBAL_DATABASE, tableNameOf } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import { viewKey } from '../table-cache.js';
import type { TempView } from '../temp-view.js';
import { atSpan } from './at-span.js';
import { lockOfName, warehouseWriterOf, withLocks } from './locking.js';
import { fileSourceOf } from './sources.js';

function* viewFields(
  { query, columns, isBound }: ViewQuery,
  key: string,
  context: StatementContext,
): Fetch<ViewField[]> {
  const fields = fieldsOf(yield* context.fetchQuery(query));
  if (!isBound && context.tables.reads.has(key)) throw sqlError('RECURSIVE_VIEW', 'A view cannot read itself.');
  if (columns && columns.length !== fields.length) {
    const reason = fields.length > columns.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS';
    throw sqlError(
      `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${reason}`,
      `The view names ${columns.length} columns, and its query has ${fields.length}.`,
    );
  }
  const named = fields.map(({ name, type }, index) => ({ name, type, source: name, ...columns?.[index] }));
  checkDistinctNames(named);
  return named;
}

function* viewOfQuery(body: ViewQuery, key: string, context: StatementContext): Fetch<TempView> {
  return {
    kind: 'view',
    query: body.query,
    fields: yield* viewFields(body, key, context),
    bindings: context.bindings,
    settings: settingsOfView([], context.settings),
  };
}

/** The files are listed again for each query, but their schema is fixed here. */
function* viewOfFiles(
  body: Exclude<CreateView['body'], { kind: 'query' }>,
  context: StatementContext,
): Fetch<TempView> {
  const source = { ...fileSourceOf(body.source, context), fields: body.columns };
  checkSource(source, context.request.warn);
  const { fields } = yield* context.session.runtime.opener.open(source, context.settings, context.request);
  if (source.format === 'delta') return { kind: 'source', source };
  const columns = fields.map(({ name, type, charLengths }) => ({ ...charLengths, name, type }));
  return { kind: 'source', source: { ...source, fields: columns } };
}

/** A stored view is its text, so it can depend on nothing that ends with the session. */
function* checkStorableView({ sql }: ViewQuery, context: StatementContext): Fetch<void> {
  const [temporaryRead] = context.tables.temporaryReads;
  if (temporaryRead)
    throw sqlError(
      'INVALID_TEMP_OBJ_REFERENCE',
      `A stored view cannot read the temporary view ${quoteName(temporaryRead)}.`,
    );
  try {
    yield* context.fetchQuery(parseQuery(sql), { variables: [], parameters: new Map(), isStored: true });
  } catch (error) {
    throw sqlError(
      'INVALID_TEMP_OBJ_REFERENCE',
      'A stored view cannot use a variable, a parameter or a JavaScript function.',
      undefined,
      error,
    );
  }
}

export function alreadyExists({ database, table }: TableName): Error {
  return sqlError('TABLE_OR_VIEW_ALREADY_EXISTS', `The table or view ${quoteName([database, table])} exists already.`);
}

/** Whether CREATE VIEW has anything to do. */
function* shouldStore(name: TableName, ifExists: IfExists, { catalog }: StatementContext): Fetch<boolean> {
  const existing = yield* catalog.findStored(name);
  if (existing?.kind === 'table' && ifExists === 'replace')
    throw sqlError('EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE', `${quoteName(existing.qualifier)} is a table, not a view.`);
  return !existing || ifExists !== 'skip';
}

async function storeView(
  name: TableName,
  body: ViewQuery,
  ifExists: IfExists,
  context: StatementContext,
): Promise<void> {
  const { session, settings } = context;
  if (!(await context.fetch(shouldStore(name, ifExists, context)))) return;
  const key = viewKey([CATALOG_NAME, name.database, name.table]);
  const fields = await context.fetch(viewFields(body, key, context));
  const columns = fields.map((field) => ({ ...field, type: typeDefinition(field.type) }));
  await context.fetch(checkStorableView(body, context));
  const { sql, comment, properties } = body;
  const view = {
    kind: 'view',
    columns,
    sql,
    database: context.bindings.database,
    ansi: settings.ansi,
    timestampType: settings.timestampType === 'TIMESTAMP_NTZ' ? settings.timestampType : undefined,
    settings: entriesForView(settings),
    comment,
    properties,
  } as const;
  await context.fetch(session.runtime.warehouse.locationOf(name));
  await withLocks([lockOfName(name, context)], context, async () => {
    // A table may have taken the name while the query was analyzed, and must not be replaced.
    if (!(await context.fetch(shouldStore(name, ifExists, context)))) return;
    try {
      const isDefined = await warehouseWriterOf(context).define(name, view, ifExists === 'replace');
      if (!isDefined && ifExists === 'fail') throw alreadyExists(name);
    } finally {
      session.runtime.cache.invalidate(key);
    }
  });
}

/** A fetch, because the API's synchronous members create views too. */
export function* createTemporaryView(
  { name, scope, ifExists, body }: CreateView,
  context: StatementContext,
): Fetch<void> {
  const { session, catalog } = context;
  const parts = context.nameOf(name);
  if (ifExists === 'skip')
    throw sqlError(
      'INVALID_SQL_SYNTAX.CREATE_TEMP_VIEW_WITH_IF_NOT_EXISTS',
      'A temporary view takes OR REPLACE, not IF NOT EXISTS.',
      name.span,
    );
  if (parts.length > 1)
    throw sqlError(
      'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
      'A temporary view belongs to no database, so its name has one part.',
      name.span,
    );
  const fullName = scope === 'global' ? [GLOBAL_DATABASE, ...parts] : parts;
  const views = catalog.temporaryViewsFor(fullName) as Map<string, TempView>;
  const [own, key] = [parts[0].toLowerCase(), catalog.keyOfTemporaryView(fullName)];
  const checkNameIsFree = (): void => {
    if (ifExists === 'fail' && views.has(own))
      throw sqlError(
        'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
        `The view ${quoteName(parts)} exists already. Use CREATE OR REPLACE.`,
        name.span,
      );
  };
  checkNameIsFree();
  const view = yield* body.kind === 'query'
    ? viewOfQuery(body, key, context)
    : atSpan(body.source.span, viewOfFiles(body, context));
  // Another statement may have taken the name while this one waited for a store.
  checkNameIsFree();
  views.set(own, view);
  session.runtime.cache.invalidate(key);
}

export function createView(statement: CreateView, context: StatementContext): Promise<void> {
  const { name, scope, ifExists, body } = statement;
  if (scope !== 'stored' || body.kind !== 'query') return context.fetch(createTemporaryView(statement, context));
  const parts = context.nameOf(name);
  const stored = withSpan(name.span, () => tableNameOf(parts, context.bindings.database));
  return storeView(stored, body, ifExists, context).catch((error: unknown) => {
    throw locate(error, name.span);
  });
}

export async function alterView(
  { name, body }: Extract<Statement, { kind: 'AlterView' }>,
  context: StatementContext,
): Promise<void> {
  const { kind, qualifier, stored } = await context.targetOf(name);
  const scope = kind !== 'temporary view' ? 'stored' : qualifier.length > 1 ? 'global' : 'temporary';
  const ownName = scope === 'stored' ? name : ({ kind: 'Name', parts: qualifier.slice(-1), span: name.span } as const);
  await createView(
    {
      kind: 'CreateView',
      name: ownName,
      scope,
      ifExists: 'replace',
      body: { ...body, comment: stored?.comment, properties: stored?.properties },
    },
    context,
  );
}
