/** CREATE TABLE in a format other than Delta. The table is a folder of files, and a definition in the warehouse. */

import { sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { typeSql } from '../../core/types.js';
import { isConstant } from '../../expressions/expression.js';
import { keepsMeaning } from '../../functions/coercion.js';
import type { ColumnDefinition, CreateTable } from '../../parser/statements.js';
import { defaultOf } from '../../planner/analyzer/expressions/column-defaults.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { partitionPositions } from '../../planner/analyzer/writes/partition-columns.js';
import { appendUndeclared } from '../../planner/analyzer/writes/table-schema.js';
import type { StoredTable } from '../../storage/catalog/definitions.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { FileFormatName, FileTable } from '../../storage/formats/format.js';
import { checkStorable } from '../../storage/formats/registry.js';
import { UnknownOutcome } from '../../storage/io/commit/commit-point.js';
import { committedNames, isOccupied } from '../../storage/io/commit/committed-files.js';
import { committerFor } from '../../storage/io/commit/output-folder.js';
import { type Fetch, head, runFetch } from '../../storage/io/fetch.js';
import { expandGlob } from '../../storage/io/globs.js';
import { isHidden } from '../../storage/io/paths.js';
import { checkSource, openFiles } from '../../storage/sources.js';
import { optionsOf } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import { commitContextOf, warehouseWriterOf } from './locking.js';
import { columnsOfQuery, declaredColumns, externalPath, partitionNames, storedColumn } from './table-clauses.js';
import { alreadyExists } from './views.js';
import { writeFiles } from './write-files.js';
import { checkOutputPath } from './write-guard.js';

function checkDefault(column: ColumnDefinition, context: StatementContext): void {
  const value = new ExpressionResolver({ ...context.analyzer, variables: [] }).resolve(defaultOf(column));
  const problem = isConstant(value) ? !keepsMeaning(value.type, column.type) && 'DATA_TYPE' : 'NOT_CONSTANT';
  if (problem)
    throw sqlError(
      `INVALID_DEFAULT_VALUE.${problem}`,
      `The default of ${quoteName(column.name)} must be a constant that fits ${typeSql(column.type)}.`,
    );
}

/** Whether a folder holds data, or a path or pattern names some file. */
function* holdsFiles(path: string): Fetch<boolean> {
  if ((yield* head(path))?.kind !== 'folder') return (yield* expandGlob(path)).length > 0;
  return (yield* committedNames(path)).some((name) => !isHidden(name) || name === '_delta_log');
}

/** The folder is made first, so that the table can be read as soon as it has its name. */
async function defineEmptyTable(
  name: TableName,
  { path, format }: Readonly<{ path: string; format: FileFormatName }>,
  define: () => Promise<void>,
  context: StatementContext,
): Promise<void> {
  const { warehouse, stores } = context.session.runtime;
  await checkOutputPath(path, format, context);
  if (await context.fetch(isOccupied(path))) return define();
  const committer = committerFor(path, commitContextOf(context));
  await committer.createEmptyFolder(path);
  try {
    await define();
  } catch (error) {
    // The folder may belong to a table that another process has just created.
    if (!(error instanceof UnknownOutcome) && !(await runFetch(warehouse.isManaged(name), stores)))
      await committer.removeEmptyFolder(path);
    throw error;
  }
}

/** The data is written first and the definition last, so the table appears whole. If the definition fails, the data goes. */
export async function createFileTable(
  statement: CreateTable,
  name: TableName,
  format: FileFormatName,
  context: StatementContext,
): Promise<void> {
  const { warehouse } = context.session.runtime;
  const { warn } = context.request;
  const { query, comment, properties, options: entries = [] } = statement;
  const options = optionsOf(entries);
  const external = externalPath(statement, context);
  const path = external ?? warehouse.tableFolderOf(name);
  const hasFiles = await context.fetch(holdsFiles(path));
  function* occupied(): Fetch<Error> {
    return (yield* warehouse.find(name))
      ? alreadyExists(name)
      : sqlError('LOCATION_ALREADY_EXISTS', `${path} holds files already. Move them away, or choose another name.`);
  }
  if (hasFiles && (external === undefined || query)) throw await context.fetch(occupied());
  const rows = query && (await context.analyze(query));
  const declared = rows ? columnsOfQuery(rows) : declaredColumns(statement);
  checkSource({ format, path, options, fields: declared }, warn);
  const found = hasFiles
    ? await context.fetch(openFiles({ format, path, options, fields: declared }, { settings: context.settings, warn }))
    : undefined;
  const given = declared ?? found?.fields.map(({ name: own, type }) => ({ name: own, type }));
  if (!given)
    throw sqlError('UNABLE_TO_INFER_SCHEMA', 'CREATE TABLE needs columns, a query, or the path of some files.');
  const foundKeys = (found?.partitionColumns ?? []).map((position) => (found as FileTable).fields[position]);
  const all = appendUndeclared(given, foundKeys);
  const keys = partitionPositions(
    all,
    statement.partitionBy ? partitionNames(statement) : foundKeys.map((key) => key.name),
  );
  // As in Spark, the partition columns come last.
  const order = [...[...all.keys()].filter((position) => !keys.includes(position)), ...keys];
  const [columns, partitionBy] = [order.map((position) => all[position]), keys.map((position) => all[position].name)];
  if (external === undefined) checkStorable(format, columns);
  for (const column of columns) checkDefault(column, context);
  const definition: StoredTable = {
    kind: 'table',
    columns: columns.map((column) => ({
      ...storedColumn(column),
      isRequired: (column.isRequired && partitionBy.includes(column.name)) || undefined,
    })),
    partitionBy: partitionBy.length > 0 ? partitionBy : undefined,
    format,
    options: entries.filter(([key]) => !sameName(key, 'path')),
    location: external && path,
    comment,
    properties,
  };
  const define = async (): Promise<void> => {
    if (!(await warehouseWriterOf(context).define(name, definition, false))) throw alreadyExists(name);
  };
  if (!rows) return hasFiles ? define() : defineEmptyTable(name, { path, format }, define, context);
  const target = { format, path, options, partitionBy, fields: columns };
  const ordered = { ...rows, output: order.map((position) => rows.output[position]) };
  const mode = { kind: 'create', occupied, confirm: define, newName: name } as const;
  return writeFiles(target, mode, ordered, context);
}
