/** A DataFrame's `save` and `saveAsTable`. Depending on its mode and on what exists, each is a CREATE TABLE or an INSERT. */

import { sqlError } from '../../core/errors.js';
import { checkDistinctNames, sameName } from '../../core/names.js';
import { type Field, typeName } from '../../core/types.js';
import { nameOf, type ObjectName } from '../../parser/ast.js';
import type { CreateTable, Save } from '../../parser/statements.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import type { FileFormatName } from '../../storage/formats/format.js';
import { lookUpFormat } from '../../storage/formats/registry.js';
import { committedNames, isOccupied } from '../../storage/io/commit/committed-files.js';
import { request } from '../../storage/io/fetch.js';
import { resolvePath } from '../../storage/io/paths.js';
import type { FileSource } from '../../storage/sources.js';
import { flagOption, optionsOf } from '../../text/options.js';
import { pathKey, tableNameOf } from '../catalog.js';
import { fieldsOf, inContext, type StatementContext } from '../statement-context.js';
import { createTable } from './create-table.js';
import { isDynamicOverwrite } from './insert-source.js';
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
  const exists = (): Error =>
    sqlError('PATH_ALREADY_EXISTS', `${path} exists already. Choose the mode 'overwrite' or 'append'.`);
  if ((mode === 'ignore' || mode === 'error') && (await context.fetch(isOccupied(path)))) {
    if (mode === 'error') throw exists();
    return;
  }
  const rows = await context.analyze(query);
  checkDistinctNames(rows.output);
  const target = { format, path, options: optionsOf(options), partitionBy, fields: fieldsOf(rows) };
  const isDynamic = mode === 'overwrite' && isDynamicOverwrite(target.options, context) && partitionBy.length > 0;
  await writeFiles(
    target,
    mode === 'append' || mode === 'overwrite'
      ? { kind: mode, isDynamic }
      : { kind: 'create', occupied: () => request(exists) },
    rows,
    context,
  );
}

/** Spark drops a table of files before it overwrites it with other columns. tsql refuses, since a failure would lose the table. */
async function checkSameColumns({ query }: Save, source: FileSource, context: StatementContext): Promise<void> {
  const signature = (fields: readonly Field[]): string =>
    fields
      .map(({ name, type }) => `${name.toLowerCase()} ${typeName(type)}`)
      .sort()
      .join();
  if (signature((await context.analyze(query)).output) !== signature(source.fields ?? []))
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
  const columns = fieldsOf(await context.analyze(statement.query));
  await save(
    { ...statement, format, target: path, options: statement.options.filter(([key]) => !sameName(key, 'path')) },
    context,
  );
  // The data has been committed, so a cancel must not stop the statement halfway.
  await inContext({ ...context.request, signal: new AbortController().signal }, async (inner) => {
    const declaration = lookUpFormat(format) === 'delta' ? { partitionBy: undefined } : { columns };
    await createTable({ ...creationOf(statement, name), ...declaration }, inner);
  });
}

/** `source` is what the name stands for, if it exists. */
async function saveTable(
  statement: Save,
  name: ObjectName,
  source: FileSource | undefined,
  context: StatementContext,
): Promise<void> {
  const { mode, format, options, partitionBy, query } = statement;
  if (source && mode === 'ignore') return;
  if (!source || mode === 'error') return createTable({ ...creationOf(statement, name), query }, context);
  if (format !== undefined && lookUpFormat(format) !== source.format)
    throw sqlError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `The table's format is ${source.format}, not ${format}.`);
  const given = optionsOf(options);
  if (
    given.has('path') &&
    (await context.fetch(pathKey(resolvePath(given.get('path') as string, context.session.runtime.stores)))) !==
      (await context.fetch(pathKey(source.path)))
  )
    throw sqlError('DELTA_TABLE_LOCATION_MISMATCH', `The table is at ${source.path}, not at ${given.get('path')}.`);
  const isDelta = source.format === 'delta';
  const replacesSchema =
    isDelta && mode === 'overwrite' && !given.has('replacewhere') && flagOption(given, 'overwriteSchema', false);
  if (!replacesSchema)
    checkPartitions(
      partitionBy,
      (isDelta
        ? (await context.fetch(requireSnapshot(source.path, context.settings))).metadata.partitionColumns
        : source.partitionBy) ?? [],
    );
  if (!isDelta && mode === 'overwrite') await checkSameColumns(statement, source, context);
  // Spark recreates a table of files, so the session's partitionOverwriteMode does not apply.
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
  const { stores, warehouse } = context.session.runtime;
  if (typeof target === 'string') {
    const [path, format] = [
      resolvePath(target, stores),
      lookUpFormat(statement.format ?? context.settings.defaultFormat ?? DEFAULT_FILE_FORMAT),
    ];
    if (format !== 'delta') return saveFiles(statement, path, format, context);
    const source = (await context.fetch(isDeltaTable(path)))
      ? ({ format, path, options: new Map() } as const)
      : undefined;
    return saveTable(statement, nameOf('delta', path), source, context);
  }
  // A temporary view of the same name is not the table.
  const name = tableNameOf(context.nameOf(target), context.bindings.database);
  const definition = (await context.fetch(context.catalog.findStored(name)))?.definition;
  if (definition?.kind === 'view') throw alreadyExists(name);
  const [ownName, path] = [nameOf(name.database, name.table), optionsOf(statement.options).get('path')];
  const takesOver = statement.mode === 'overwrite' || statement.mode === 'append';
  if (
    !definition &&
    takesOver &&
    path !== undefined &&
    (await context.fetch(committedNames(resolvePath(path, stores)))).length > 0
  ) {
    // An invalid name, or a missing database, fails here, before the data is touched.
    await context.fetch(warehouse.locationOf(name));
    return saveAndName(statement, ownName, path, context);
  }
  return saveTable(statement, ownName, definition?.source, context);
}
