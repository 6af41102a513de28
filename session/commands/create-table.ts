/** CREATE TABLE: checks the name against the warehouse, and hands over to the code for Delta or for plain files. */

import { locate, sqlError, TsqlError, withSpan } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import type { CreateTable } from '../../parser/statements.js';
import type { StoredTable } from '../../storage/catalog/definitions.js';
import { isValidName, type TableName } from '../../storage/catalog/warehouse.js';
import type { Claim, Undo } from '../../storage/delta/delta-write.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import { lookUpFormat, type SourceFormat } from '../../storage/formats/registry.js';
import { UnknownOutcome } from '../../storage/io/commit/commit-point.js';
import { runFetch } from '../../storage/io/fetch.js';
import { resolvePath } from '../../storage/io/paths.js';
import { pathKey, type Target, tableNameOf } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { atSpan } from './at-span.js';
import { createDeltaTable } from './create-delta-table.js';
import { createFileTable } from './create-file-table.js';
import { lockOfName, warehouseWriterOf, withLocks } from './locking.js';
import { externalPath } from './table-clauses.js';
import { withImpliedClauses } from './table-properties.js';
import { alreadyExists } from './views.js';

/** How a statement fails if another creates the same table first. */
const TAKEN_MEANWHILE = ['TABLE_OR_VIEW_ALREADY_EXISTS', 'DELTA_PROTOCOL_CHANGED'];

/** Gives a Delta table with a LOCATION its definition. `existing` is what the name stood for before. */
async function nameExternalTable(
  name: TableName,
  path: string,
  existing: Target | undefined,
  context: StatementContext,
): Promise<Undo> {
  const writer = warehouseWriterOf(context);
  const isTable = (): Promise<boolean> => runFetch(isDeltaTable(path), context.session.runtime.stores);
  // A second name for a managed table leaves it managed.
  const unmark = !existing && (await isTable()) ? undefined : await writer.markExternal(path);
  // If another process has made a table there meanwhile, it relies on the mark too.
  const unmarkIfUnused = async (): Promise<void> => {
    if (unmark && (existing || !(await isTable()))) await unmark();
  };
  try {
    const definition = { kind: 'table', format: 'delta', columns: [], options: [], location: path } as const;
    if (!(await writer.define(name, definition, false))) throw alreadyExists(name);
  } catch (error) {
    if (!(error instanceof UnknownOutcome)) await unmarkIfUnused();
    throw error;
  }
  return async () => {
    await writer.drop(name, false);
    await unmarkIfUnused();
  };
}

/** A table with a LOCATION has a definition, wherever that is. A managed one is only its folder. */
async function createNamedDeltaTable(
  statement: CreateTable,
  name: TableName,
  existing: Target | undefined,
  context: StatementContext,
): Promise<void> {
  const { warehouse } = context.session.runtime;
  const managedPath = warehouse.tableFolderOf(name);
  const external = externalPath(statement, context);
  const present = existing && ((existing.stored as StoredTable | undefined)?.location ?? managedPath);
  const path = external ?? present ?? managedPath;
  if (present && (await context.fetch(pathKey(present))) !== (await context.fetch(pathKey(path))))
    throw sqlError(
      'DELTA_TABLE_LOCATION_MISMATCH',
      `The table is at ${present}, and cannot be replaced by one at ${path}. Drop it first.`,
      statement.name.span,
    );
  if (external === undefined && !existing && (await context.fetch(isDeltaTable(path)))) {
    if (await context.fetch(warehouse.find(name))) throw alreadyExists(name);
    throw sqlError(
      'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
      `${path} holds a table that was made with a LOCATION. Give that LOCATION again, or move the folder away.`,
      statement.name.span,
    );
  }
  const needsDefinition = external !== undefined && !existing?.stored;
  const claim: Claim = async () => {
    if (needsDefinition) return nameExternalTable(name, path, existing, context);
    if (existing) return undefined;
    await context.fetch(warehouse.locationOf(name));
    if (await context.fetch(warehouse.find(name))) throw alreadyExists(name);
    return undefined;
  };
  const naming = { claim, newName: name, mayAdopt: needsDefinition && !existing };
  return createDeltaTable(statement, path, naming, context);
}

/** ``CREATE TABLE delta.`path` ``, which gives the table no name. */
function createDeltaTableAt(statement: CreateTable, path: string, context: StatementContext): Promise<void> {
  const claim: Claim = async () =>
    (await context.fetch(context.session.runtime.warehouse.wouldHideDefinition(path)))
      ? warehouseWriterOf(context).markExternal(path)
      : undefined;
  const create = (): Promise<void> => createDeltaTable(statement, path, { claim, mayAdopt: false }, context);
  return statement.query ? create() : withLocks([path], context, create);
}

async function createNamedTable(
  statement: CreateTable,
  name: TableName,
  format: SourceFormat,
  context: StatementContext,
): Promise<void> {
  const { ifExists, name: written } = statement;
  // The lock waits for a statement that has taken the name and has yet to commit.
  const existing = await withLocks([lockOfName(name, context)], context, async () => {
    await context.fetch(atSpan(written.span, context.session.runtime.warehouse.locationOf(name)));
    await warehouseWriterOf(context).finishDrop(name);
    return context.fetch(context.catalog.findStored(name));
  });
  if (existing && ifExists === 'skip') return;
  const isDelta = existing?.definition.kind === 'source' && existing.definition.source.format === 'delta';
  if (ifExists === 'replace' && (format !== 'delta' || (existing && !isDelta)))
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'Only a Delta table can be replaced, and only by another. Drop it first.',
      written.span,
    );
  if (existing && ifExists === 'fail') throw locate(alreadyExists(name), written.span);
  try {
    await (format === 'delta'
      ? createNamedDeltaTable(statement, name, existing, context)
      : createFileTable(statement, name, format, context));
  } catch (error) {
    const mayPass = ifExists === 'skip' && error instanceof TsqlError && TAKEN_MEANWHILE.includes(error.condition);
    if (!mayPass || !(await context.fetch(context.session.runtime.warehouse.find(name)))) throw error;
  }
}

export async function createTable(given: CreateTable, context: StatementContext): Promise<void> {
  const statement = withImpliedClauses(given, context.settings);
  const { warehouse, stores } = context.session.runtime;
  const { span } = statement.name;
  const format = lookUpFormat(statement.format ?? 'delta');
  const parts = context.nameOf(statement.name);
  if (format === 'delta' && parts.length === 2 && sameName(parts[0], 'delta'))
    return createDeltaTableAt(statement, resolvePath(parts[1], stores), context);
  const name = withSpan(span, () => tableNameOf(parts, context.bindings.database));
  // An invalid name has no lock, and is refused here.
  if (!isValidName(name.database) || !isValidName(name.table))
    await context.fetch(atSpan(span, warehouse.locationOf(name)));
  const create = (): Promise<void> => createNamedTable(statement, name, format, context);
  if (statement.query) return create();
  const external = externalPath(statement, context);
  return withLocks([lockOfName(name, context), ...(external === undefined ? [] : [external])], context, create);
}
