import { locate, sqlError, withSpan } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import type { CreateTable } from '../../parser/statements.js';
import type { StoredTable } from '../../storage/definitions.js';
import { lookUpFormat } from '../../storage/formats.js';
import { localPath } from '../../storage/paths.js';
import { pathKey, tableNameOf } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { createDeltaTable } from './create-delta-table.js';
import { createFileTable } from './create-file-table.js';
import { externalPath } from './table-clauses.js';
import { withImpliedClauses } from './table-properties.js';
import { alreadyExists } from './views.js';

export async function createTable(given: CreateTable, context: StatementContext): Promise<void> {
  const statement = withImpliedClauses(given, context.settings);
  const { catalog, session } = context;
  const { ifExists, name: written } = statement;
  const format = lookUpFormat(statement.format ?? 'delta');
  const parts = context.nameOf(written);
  if (format === 'delta' && parts.length === 2 && sameName(parts[0], 'delta'))
    return createDeltaTable(statement, localPath(parts[1]), false, context);
  const name = withSpan(written.span, () => tableNameOf(parts, session.database));
  const location = withSpan(written.span, () => session.warehouse.locationOf(name));
  const existing = catalog.findStored(name);
  if (existing && ifExists === 'skip') return;
  const isDelta = existing?.definition.kind === 'source' && existing.definition.source.format === 'delta';
  if (ifExists === 'replace' && (format !== 'delta' || (existing && !isDelta)))
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'Only a Delta table can be replaced, and only by another. Drop it first.',
      written.span,
    );
  if (existing && ifExists === 'fail') throw locate(alreadyExists(name), written.span);
  if (format !== 'delta') return createFileTable(statement, name, format, context);
  const present = existing && ((existing.stored as StoredTable | undefined)?.location ?? location);
  const path = externalPath(statement) ?? present ?? location;
  if (present && pathKey(present) !== pathKey(path))
    throw sqlError(
      'DELTA_TABLE_LOCATION_MISMATCH',
      `The table is at ${present}, and cannot be replaced by one at ${path}. Drop it first.`,
      written.span,
    );
  const isNaming = !existing && pathKey(path) !== pathKey(location);
  await createDeltaTable(statement, path, isNaming, context);
  if (
    isNaming &&
    !session.warehouse.define(name, { kind: 'table', format, columns: [], options: [], location: path }, false)
  )
    throw alreadyExists(name);
}
