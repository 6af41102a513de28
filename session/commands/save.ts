import { sqlError } from '../../core/errors.js';
import { checkDistinctNames, sameName } from '../../core/names.js';
import { type Field, typeName } from '../../core/types.js';
import { nameOf, type ObjectName } from '../../parser/ast.js';
import type { CreateTable, Save } from '../../parser/statements.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import type { FileFormatName } from '../../storage/formats/format.js';
import { lookUpFormat } from '../../storage/formats/registry.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { files, namesIn } from '../../storage/io/file-system.js';
import { localPath } from '../../storage/io/paths.js';
import type { FileSource } from '../../storage/sources.js';
import { flagOption, optionsOf } from '../../text/options.js';
import { pathKey, tableNameOf } from '../catalog.js';
import { fieldsOf, type StatementContext } from '../statement-context.js';
import { createTable } from './create-table.js';
import { isDynamicOverwrite } from './insert-columns.js';
import { insert } from './inserts.js';
import { alreadyExists } from './views.js';
import { writeFiles } from './write-files.js';

export const DEFAULT_FILE_FORMAT = 'parquet';

function checkPartitions(given: readonly string[], present: readonly string[]): void {
  if (given.length > 0 && !sameName(given.join('\n'), present.join('\n')))
    throw sqlError(
      'DELTA_CANNOT_CHANGE_PARTITIONING',
      `The table is partitioned by (${present.join(', ')}), not by (${given.join(', ')}).`,
    );
}

async function saveFiles(
  { mode, options, partitionBy, query }: Save,
  path: string,
  format: FileFormatName,
  context: StatementContext,
): Promise<void> {
  const occupied = (): Error =>
    sqlError('PATH_ALREADY_EXISTS', `${path} exists already. Choose the mode 'overwrite' or 'append'.`);
  if (files.status(path) && mode === 'ignore') return;
  if (files.status(path) && mode === 'error') throw occupied();
  const rows = await context.analyze(query);
  checkDistinctNames(rows.output);
  const target = { format, path, options: optionsOf(options), partitionBy, fields: fieldsOf(rows) };
  const isDynamic = mode === 'overwrite' && isDynamicOverwrite(target.options, context) && partitionBy.length > 0;
  await writeFiles(
    target,
    mode === 'append' || mode === 'overwrite' ? { kind: mode, isDynamic } : { kind: 'create', occupied },
    rows,
    context,
  );
}

/** Spark drops such a table before it writes the new one, which a failure would then lose. */
function checkSameColumns({ query }: Save, source: FileSource, context: StatementContext): void {
  const signature = (fields: readonly Field[]): string =>
    fields
      .map(({ name, type }) => `${name.toLowerCase()} ${typeName(type)}`)
      .sort()
      .join();
  if (signature(context.fetchBlocking(context.fetchQuery(query)).output) !== signature(source.fields ?? []))
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'Only a Delta table can be overwritten with other columns. Drop this one first.',
    );
}

function creationOf({ format, options, partitionBy }: Save, name: ObjectName): CreateTable {
  return {
    kind: 'CreateTable',
    name,
    ifExists: 'fail',
    format,
    options,
    partitionBy: partitionBy.length > 0 ? partitionBy : undefined,
  };
}

/** A new name for a path that holds data: the mode applies to that data, and then the table is declared over it. */
async function saveAndName(statement: Save, name: ObjectName, path: string, context: StatementContext): Promise<void> {
  const format = statement.format ?? context.settings.defaultFormat ?? 'delta';
  await save(
    { ...statement, format, target: path, options: statement.options.filter(([key]) => !sameName(key, 'path')) },
    context,
  );
  const declaration =
    lookUpFormat(format) === 'delta'
      ? { partitionBy: undefined }
      : { columns: fieldsOf(await context.analyze(statement.query)) };
  await createTable({ ...creationOf(statement, name), ...declaration }, context);
}

/** `source` is what the name stands for, if it exists. */
function saveTable(
  statement: Save,
  name: ObjectName,
  source: FileSource | undefined,
  context: StatementContext,
): Promise<void> | undefined {
  const { mode, format, options, partitionBy, query } = statement;
  if (source && mode === 'ignore') return undefined;
  if (!source || mode === 'error') return createTable({ ...creationOf(statement, name), query }, context);
  if (format !== undefined && lookUpFormat(format) !== source.format)
    throw sqlError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `The table's format is ${source.format}, not ${format}.`);
  const given = optionsOf(options);
  if (
    given.has('path') &&
    context.fetchBlocking(pathKey(localPath(given.get('path') as string))) !==
      context.fetchBlocking(pathKey(source.path))
  )
    throw sqlError('DELTA_TABLE_LOCATION_MISMATCH', `The table is at ${source.path}, not at ${given.get('path')}.`);
  const isDelta = source.format === 'delta';
  const replacesSchema =
    isDelta && mode === 'overwrite' && !given.has('replacewhere') && flagOption(given, 'overwriteSchema', false);
  if (!replacesSchema)
    checkPartitions(
      partitionBy,
      (isDelta
        ? context.fetchBlocking(requireSnapshot(source.path, context.settings)).metadata.partitionColumns
        : source.partitionBy) ?? [],
    );
  if (!isDelta && mode === 'overwrite') checkSameColumns(statement, source, context);
  // Spark makes a table of files anew, so the session's partitionOverwriteMode spares nothing of it.
  const own = isDelta ? options : [['partitionOverwriteMode', 'static'] as const, ...options];
  // Of Delta's writers, only an append to a named table casts.
  const casts = mode === 'append' && typeof statement.target !== 'string';
  return insert(
    { kind: 'Insert', name, overwrite: mode === 'overwrite', columns: 'by name', options: own, query },
    context,
    { writer: casts ? 'frame' : 'exact frame', partitionBy },
  );
}

export async function save(statement: Save, context: StatementContext): Promise<void> {
  const { target } = statement;
  if (typeof target === 'string') {
    const [path, format] = [
      localPath(target),
      lookUpFormat(statement.format ?? context.settings.defaultFormat ?? DEFAULT_FILE_FORMAT),
    ];
    if (format !== 'delta') return saveFiles(statement, path, format, context);
    const source = context.fetchBlocking(isDeltaTable(path))
      ? ({ format, path, options: new Map() } as const)
      : undefined;
    return saveTable(statement, nameOf('delta', path), source, context);
  }
  // A temporary view of the same name is not the table.
  const name = tableNameOf(context.nameOf(target), context.session.database);
  const definition = context.fetchBlocking(context.catalog.findStored(name))?.definition;
  if (definition?.kind === 'view') throw alreadyExists(name);
  const [ownName, path] = [nameOf(name.database, name.table), optionsOf(statement.options).get('path')];
  const takesOver = statement.mode === 'overwrite' || statement.mode === 'append';
  if (!definition && takesOver && path !== undefined && namesIn(localPath(path)).length > 0) {
    // A name that cannot be had fails here, before the data is touched.
    runFetchBlocking(context.session.runtime.warehouse.locationOf(name), context.session.runtime.stores);
    return saveAndName(statement, ownName, path, context);
  }
  return saveTable(statement, ownName, definition?.source, context);
}
