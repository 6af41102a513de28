import { locate, sqlError, TsqlError, withSpan } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import type { CreateTable } from '../../parser/statements.js';
import type { StoredTable } from '../../storage/catalog/definitions.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import type { Claim } from '../../storage/delta/transaction.js';
import { lookUpFormat } from '../../storage/formats/registry.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { localPath } from '../../storage/io/paths.js';
import { pathKey, type Target, tableNameOf } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { createDeltaTable } from './create-delta-table.js';
import { createFileTable } from './create-file-table.js';
import { externalPath } from './table-clauses.js';
import { withImpliedClauses } from './table-properties.js';
import { alreadyExists } from './views.js';

const TAKEN_MEANWHILE = ['TABLE_OR_VIEW_ALREADY_EXISTS', 'DELTA_PROTOCOL_CHANGED'];

/** A table with a LOCATION has a definition, wherever that is. A managed one is only its folder. */
function createNamedDeltaTable(
  statement: CreateTable,
  name: TableName,
  existing: Target | undefined,
  context: StatementContext,
): Promise<void> {
  const { warehouse } = context.session.runtime;
  const managedPath = runFetchBlocking(warehouse.locationOf(name), context.session.runtime.stores);
  const external = externalPath(statement);
  const present = existing && ((existing.stored as StoredTable | undefined)?.location ?? managedPath);
  const path = external ?? present ?? managedPath;
  if (present && context.fetchBlocking(pathKey(present)) !== context.fetchBlocking(pathKey(path)))
    throw sqlError(
      'DELTA_TABLE_LOCATION_MISMATCH',
      `The table is at ${present}, and cannot be replaced by one at ${path}. Drop it first.`,
      statement.name.span,
    );
  if (external === undefined && !existing && context.fetchBlocking(isDeltaTable(path)))
    throw sqlError(
      'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
      `${path} holds a table that was made with a LOCATION. Give that LOCATION again, or move the folder away.`,
      statement.name.span,
    );
  const isNaming = external !== undefined && !existing?.stored;
  const claim: Claim = () => {
    if (!isNaming) {
      if (!existing && runFetchBlocking(warehouse.find(name), context.session.runtime.stores))
        throw alreadyExists(name);
      return () => {};
    }
    // A second name for a managed table leaves it managed.
    const unmark = context.fetchBlocking(isDeltaTable(path)) && !existing ? () => {} : warehouse.markExternal(path);
    try {
      if (!warehouse.define(name, { kind: 'table', format: 'delta', columns: [], options: [], location: path }, false))
        throw alreadyExists(name);
    } catch (error) {
      if (existing || !context.fetchBlocking(isDeltaTable(path))) unmark();
      throw error;
    }
    return () => {
      warehouse.drop(name, false);
      if (existing || !context.fetchBlocking(isDeltaTable(path))) unmark();
    };
  };
  return createDeltaTable(statement, path, { claim, isNew: isNaming && !existing }, context);
}

export async function createTable(given: CreateTable, context: StatementContext): Promise<void> {
  const statement = withImpliedClauses(given, context.settings);
  const { catalog, session } = context;
  const { ifExists, name: written } = statement;
  const format = lookUpFormat(statement.format ?? 'delta');
  const parts = context.nameOf(written);
  if (format === 'delta' && parts.length === 2 && sameName(parts[0], 'delta')) {
    const path = localPath(parts[1]);
    const claim: Claim = () =>
      runFetchBlocking(session.runtime.warehouse.wouldHideDefinition(path), context.session.runtime.stores)
        ? session.runtime.warehouse.markExternal(path)
        : () => {};
    return createDeltaTable(statement, path, { claim, isNew: false }, context);
  }
  const name = withSpan(written.span, () => tableNameOf(parts, session.database));
  withSpan(written.span, () =>
    runFetchBlocking(session.runtime.warehouse.locationOf(name), context.session.runtime.stores),
  );
  const existing = context.fetchBlocking(catalog.findStored(name));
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
    // Another statement may have made the table meanwhile.
    const isTaken =
      error instanceof TsqlError &&
      TAKEN_MEANWHILE.includes(error.condition) &&
      runFetchBlocking(session.runtime.warehouse.find(name), context.session.runtime.stores);
    if (ifExists !== 'skip' || !isTaken) throw error;
  }
}
