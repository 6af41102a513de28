import { sqlError, withSpan } from '../../core/errors.js';
import { checkDistinctNames, quoteName } from '../../core/names.js';
import { entriesForView, settingsOfView } from '../../core/settings.js';
import { typeDefinition } from '../../core/types.js';
import { parseQuery } from '../../parser/parse.js';
import type { CreateView, Drop, IfExists, Statement, ViewQuery } from '../../parser/statements.js';
import type { ViewField } from '../../planner/analyzer/catalog.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import { checkSource } from '../../storage/sources.js';
import { CATALOG_NAME, GLOBAL_DATABASE, pathKey, tableNameOf } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import { viewKey } from '../table-cache.js';
import type { TempView } from '../temp-view.js';
import { fileSourceOf } from './sources.js';
import { ownsFolder } from './write-guard.js';

function viewFields({ query, columns, isPinned }: ViewQuery, key: string, context: StatementContext): ViewField[] {
  const fields = fieldsOf(context.fetchBlocking(context.fetchQuery(query)));
  if (!isPinned && context.tables.reads.has(key)) throw sqlError('RECURSIVE_VIEW', 'A view cannot read itself.');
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

function temporaryView(body: CreateView['body'], key: string, context: StatementContext): TempView {
  if (body.kind === 'query')
    return {
      kind: 'view',
      query: body.query,
      fields: viewFields(body, key, context),
      bindings: context.bindings,
      settings: settingsOfView([], context.settings),
    };
  return withSpan(body.source.span, () => {
    const source = { ...fileSourceOf(body.source), fields: body.columns };
    checkSource(source, context.request.warn);
    // The files are listed for each query, but their schema is settled now.
    const { fields } = context.fetchBlocking(
      context.session.runtime.opener.open(source, context.settings, context.request),
    );
    return {
      kind: 'source',
      source:
        source.format === 'delta'
          ? source
          : { ...source, fields: fields.map(({ name, type, charLengths }) => ({ ...charLengths, name, type })) },
    };
  });
}

/** A stored view is its text, so it can depend on nothing that ends with the session. */
function checkStorableView({ sql }: ViewQuery, context: StatementContext): void {
  const [temporaryRead] = context.tables.temporaryReads;
  if (temporaryRead)
    throw sqlError(
      'INVALID_TEMP_OBJ_REFERENCE',
      `A stored view cannot read the temporary view ${quoteName(temporaryRead)}.`,
    );
  try {
    context.fetchBlocking(
      context.fetchQuery(parseQuery(sql), { variables: [], parameters: new Map(), isStored: true }),
    );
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

function storeView(name: TableName, body: ViewQuery, ifExists: IfExists, context: StatementContext): void {
  const { catalog, session, settings } = context;
  const existing = context.fetchBlocking(catalog.findStored(name));
  if (existing && ifExists === 'skip') return;
  if (existing?.kind === 'table' && ifExists === 'replace')
    throw sqlError('EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE', `${quoteName(existing.qualifier)} is a table, not a view.`);
  const key = viewKey([CATALOG_NAME, name.database, name.table]);
  const columns = viewFields(body, key, context).map((field) => ({ ...field, type: typeDefinition(field.type) }));
  checkStorableView(body, context);

  const { sql, comment, properties } = body;
  const view = {
    kind: 'view',
    columns,
    sql,
    database: session.database,
    ansi: settings.ansi,
    timestampType: settings.timestampType === 'TIMESTAMP_NTZ' ? settings.timestampType : undefined,
    settings: entriesForView(settings),
    comment,
    properties,
  } as const;
  if (!session.runtime.warehouse.define(name, view, ifExists === 'replace') && ifExists === 'fail')
    throw alreadyExists(name);
  session.runtime.cache.invalidate(key);
}

export function createView({ name, scope, ifExists, body }: CreateView, context: StatementContext): void {
  const { session, catalog } = context;
  const parts = context.nameOf(name);
  if (scope === 'stored' && body.kind === 'query') {
    withSpan(name.span, () => storeView(tableNameOf(parts, session.database), body, ifExists, context));
    return;
  }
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
  if (ifExists === 'fail' && views.has(parts[0].toLowerCase()))
    throw sqlError(
      'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
      `The view ${quoteName(parts)} exists already. Use CREATE OR REPLACE.`,
      name.span,
    );
  views.set(parts[0].toLowerCase(), temporaryView(body, catalog.keyOfTemporaryView(fullName), context));
  session.runtime.cache.invalidate(catalog.keyOfTemporaryView(fullName));
}

export function alterView({ name, body }: Extract<Statement, { kind: 'AlterView' }>, context: StatementContext): void {
  const { kind, qualifier, stored } = context.fetchBlocking(context.fetchTarget(name));
  const scope = kind !== 'temporary view' ? 'stored' : qualifier.length > 1 ? 'global' : 'temporary';
  const ownName = scope === 'stored' ? name : ({ kind: 'Name', parts: qualifier.slice(-1), span: name.span } as const);
  createView(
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

export function drop({ object, name, ifExists }: Drop, context: StatementContext): void {
  const { catalog, session } = context;
  const parts = context.nameOf(name);
  if (ifExists && !context.fetchBlocking(catalog.find(parts))) return;
  const target = context.fetchBlocking(context.fetchTarget(name));
  if (target.kind === 'temporary view') catalog.temporaryViewsFor(parts)?.delete(parts[parts.length - 1].toLowerCase());
  else if (target.kind === object && target.name)
    session.runtime.warehouse.drop(target.name, ownsFolder(target.name, context));
  else
    throw sqlError(
      'WRONG_COMMAND_FOR_OBJECT_TYPE',
      `${quoteName(parts)} is a ${target.kind}, not a ${object}.`,
      name.span,
    );
  session.runtime.cache.invalidate(target.key);
  if (target.kind === 'table' && target.definition.kind === 'source')
    session.runtime.cache.invalidate(context.fetchBlocking(pathKey(target.definition.source.path)));
}
