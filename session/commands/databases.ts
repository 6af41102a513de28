import { locate, sqlError, withSpan } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import type { ObjectName } from '../../parser/ast.js';
import type { Statement } from '../../parser/statements.js';
import { DEFAULT_DATABASE, databaseNotFound } from '../../storage/catalog/warehouse.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { CATALOG_NAME, GLOBAL_DATABASE, withoutCatalog } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { checkOwnsDatabaseFolder } from './write-guard.js';

export function databaseNameOf(name: ObjectName, context: StatementContext): string {
  const parts = withoutCatalog(context.nameOf(name), 1);
  if (parts.length > 1) throw locate(databaseNotFound(parts), name.span);
  return parts[0].toLowerCase();
}

export function existingDatabase(name: ObjectName, context: StatementContext): string {
  const database = databaseNameOf(name, context);
  if (!runFetchBlocking(context.session.runtime.warehouse.hasDatabase(database), context.session.runtime.stores))
    throw locate(databaseNotFound(database), name.span);
  return database;
}

export function createDatabase(
  { name, ifExists, comment }: Extract<Statement, { kind: 'CreateDatabase' }>,
  context: StatementContext,
): void {
  const { warehouse } = context.session.runtime;
  const database = databaseNameOf(name, context);
  if (
    !runFetchBlocking(warehouse.hasDatabase(database), context.session.runtime.stores) &&
    database !== GLOBAL_DATABASE
  )
    warehouse.createDatabase(database, comment);
  else if (ifExists === 'fail')
    throw sqlError('SCHEMA_ALREADY_EXISTS', `The database ${quoteName(database)} exists already.`, name.span);
}

export function dropDatabase(
  { name, ifExists, cascade }: Extract<Statement, { kind: 'DropDatabase' }>,
  context: StatementContext,
): void {
  const { warehouse, cache } = context.session.runtime;
  if (
    ifExists &&
    !runFetchBlocking(warehouse.hasDatabase(databaseNameOf(name, context)), context.session.runtime.stores)
  )
    return;
  const database = existingDatabase(name, context);
  if (database === DEFAULT_DATABASE)
    throw sqlError('UNSUPPORTED_FEATURE.DROP_DATABASE', 'The default database cannot be dropped.', name.span);
  if (!cascade && runFetchBlocking(warehouse.tableNames(database), context.session.runtime.stores).length > 0)
    throw sqlError(
      'SCHEMA_NOT_EMPTY',
      `The database ${quoteName(database)} has tables or views. Add CASCADE to drop them too.`,
      name.span,
    );
  withSpan(name.span, () => checkOwnsDatabaseFolder(database, context));
  warehouse.dropDatabase(database);
  cache.clear();
}

export function use({ name, isCatalog }: Extract<Statement, { kind: 'Use' }>, context: StatementContext): void {
  const parts = context.nameOf(name);
  if (parts.length === 1 && sameName(parts[0], CATALOG_NAME)) return;
  if (isCatalog)
    throw sqlError(
      'CATALOG_NOT_FOUND',
      `There is no catalog ${quoteName(parts)}. The only one is ${CATALOG_NAME}.`,
      name.span,
    );
  context.session.database = existingDatabase(name, context);
}
