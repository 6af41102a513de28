/** CREATE DATABASE, DROP DATABASE and USE. */

import { locate, sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import type { ObjectName } from '../../parser/ast.js';
import type { Statement } from '../../parser/statements.js';
import { DEFAULT_DATABASE, databaseNotFound, isValidName } from '../../storage/catalog/warehouse.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { CATALOG_NAME, GLOBAL_DATABASE, withoutCatalog } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { atSpan } from './at-span.js';
import { warehouseWriterOf, withLocks } from './locking.js';
import { checkOwnsDatabaseFolder } from './write-guard.js';

export function databaseNameOf(name: ObjectName, context: StatementContext): string {
  const parts = withoutCatalog(context.nameOf(name), 1);
  if (parts.length > 1) throw locate(databaseNotFound(parts), name.span);
  return parts[0].toLowerCase();
}

export function* existingDatabase(name: ObjectName, context: StatementContext): Fetch<string> {
  const database = databaseNameOf(name, context);
  if (!(yield* context.session.runtime.warehouse.hasDatabase(database)))
    throw locate(databaseNotFound(database), name.span);
  return database;
}

export async function createDatabase(
  { name, ifExists, comment }: Extract<Statement, { kind: 'CreateDatabase' }>,
  context: StatementContext,
): Promise<void> {
  const { warehouse } = context.session.runtime;
  const database = databaseNameOf(name, context);
  const create = async (): Promise<boolean> =>
    !(await context.fetch(warehouse.hasDatabase(database))) &&
    warehouseWriterOf(context).createDatabase(database, comment);
  const isCreated = database !== GLOBAL_DATABASE && (await withLocks([warehouse.folderOf(database)], context, create));
  if (!isCreated && ifExists === 'fail')
    throw sqlError('SCHEMA_ALREADY_EXISTS', `The database ${quoteName(database)} exists already.`, name.span);
}

export async function dropDatabase(
  { name, ifExists, cascade }: Extract<Statement, { kind: 'DropDatabase' }>,
  context: StatementContext,
): Promise<void> {
  const { warehouse, cache } = context.session.runtime;
  const database = databaseNameOf(name, context);
  if (database === DEFAULT_DATABASE)
    throw sqlError('UNSUPPORTED_FEATURE.DROP_DATABASE', 'The default database cannot be dropped.', name.span);
  await withLocks(isValidName(database) ? [warehouse.folderOf(database)] : [], context, async () => {
    if (ifExists && !(await context.fetch(warehouse.hasDatabase(database)))) return;
    await context.fetch(existingDatabase(name, context));
    if (!cascade && (await context.fetch(warehouse.tableNames(database))).length > 0)
      throw sqlError(
        'SCHEMA_NOT_EMPTY',
        `The database ${quoteName(database)} has tables or views. Add CASCADE to drop them too.`,
        name.span,
      );
    await context.fetch(atSpan(name.span, checkOwnsDatabaseFolder(database, context)));
    try {
      await warehouseWriterOf(context).dropDatabase(database);
    } finally {
      cache.clear();
    }
  });
}

export function* use({ name, isCatalog }: Extract<Statement, { kind: 'Use' }>, context: StatementContext): Fetch<void> {
  const parts = context.nameOf(name);
  if (parts.length === 1 && sameName(parts[0], CATALOG_NAME)) return;
  if (isCatalog)
    throw sqlError(
      'CATALOG_NOT_FOUND',
      `There is no catalog ${quoteName(parts)}. The only one is ${CATALOG_NAME}.`,
      name.span,
    );
  context.session.database = yield* existingDatabase(name, context);
}
