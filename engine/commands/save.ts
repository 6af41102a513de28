import { sqlError } from '../../core/errors.js';
import { checkDistinctNames, sameName } from '../../core/names.js';
import { type Field, typeName } from '../../core/types.js';
import { nameOf, type ObjectName } from '../../parser/ast.js';
import type { IfExists, Save } from '../../parser/statements.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import { files } from '../../storage/file-system.js';
import type { FileFormatName } from '../../storage/format.js';
import { lookUpFormat } from '../../storage/formats.js';
import { localPath } from '../../storage/paths.js';
import type { FileSource } from '../../storage/sources.js';
import { flagOption, optionsOf } from '../../text/options.js';
import { pathKey, tableNameOf } from '../catalog.js';
import { fieldsOf, type StatementContext } from '../statement-context.js';
import { createTable } from './create-table.js';
import { isDynamicOverwrite } from './insert-columns.js';
import { overwritesSchemaDynamically } from './insert-delta.js';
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
  const rows = context.analyze(query);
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
  if (signature(context.analyze(query).output) !== signature(source.fields ?? []))
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'Only a Delta table can be overwritten with other columns. Drop this one first.',
    );
}

/** `source` is what the name stands for, if it exists. */
function saveTable(
  statement: Save,
  name: ObjectName,
  source: FileSource | undefined,
  context: StatementContext,
): Promise<void> | undefined {
  const { mode, format, options, partitionBy, query } = statement;
  const create = (ifExists: IfExists): Promise<void> =>
    createTable(
      {
        kind: 'CreateTable',
        name,
        ifExists,
        format,
        options,
        query,
        partitionBy: partitionBy.length > 0 ? partitionBy : undefined,
      },
      context,
    );
  if (source && mode === 'ignore') return undefined;
  if (!source || mode === 'error') return create('fail');
  if (format !== undefined && lookUpFormat(format) !== source.format)
    throw sqlError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `The table's format is ${source.format}, not ${format}.`);
  const given = optionsOf(options);
  if (given.has('path') && pathKey(localPath(given.get('path') as string)) !== pathKey(source.path))
    throw sqlError('DELTA_TABLE_LOCATION_MISMATCH', `The table is at ${source.path}, not at ${given.get('path')}.`);
  const isDelta = source.format === 'delta';
  if (
    isDelta &&
    mode === 'overwrite' &&
    !given.has('replacewhere') &&
    flagOption(given, 'overwriteSchema', false) &&
    partitionBy.length > 0
  ) {
    if (isDynamicOverwrite(given, context)) throw overwritesSchemaDynamically();
    return create('replace');
  }
  checkPartitions(
    partitionBy,
    (isDelta ? requireSnapshot(source.path, context.settings).metadata.partitionColumns : source.partitionBy) ?? [],
  );
  if (!isDelta && mode === 'overwrite') checkSameColumns(statement, source, context);
  // Spark makes a table of files anew, so the session's partitionOverwriteMode spares nothing of it.
  const own = isDelta ? options : [['partitionOverwriteMode', 'static'] as const, ...options];
  // Of Delta's writers, only an append to a named table casts.
  const casts = mode === 'append' && typeof statement.target !== 'string';
  return insert(
    { kind: 'Insert', name, overwrite: mode === 'overwrite', columns: 'by name', options: own, query },
    context,
    casts ? 'frame' : 'exact frame',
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
    const source = isDeltaTable(path) ? ({ format, path, options: new Map() } as const) : undefined;
    return saveTable(statement, nameOf('delta', path), source, context);
  }
  // A temporary view of the same name is not the table.
  const name = tableNameOf(context.nameOf(target), context.session.database);
  const definition = context.catalog.findStored(name)?.definition;
  if (definition?.kind === 'view') throw alreadyExists(name);
  return saveTable(statement, nameOf(name.database, name.table), definition?.source, context);
}
