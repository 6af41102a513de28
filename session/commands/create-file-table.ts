import { sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { typeSql } from '../../core/types.js';
import { isConstant } from '../../expressions/expression.js';
import { keepsMeaning } from '../../functions/coercion.js';
import type { ColumnDefinition, CreateTable } from '../../parser/statements.js';
import { defaultOf } from '../../planner/analyzer/expressions/column-defaults.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import type { StoredTable } from '../../storage/catalog/definitions.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { FileFormatName, FileTable } from '../../storage/formats/format.js';
import { checkStorable } from '../../storage/formats/registry.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { files } from '../../storage/io/file-system.js';
import { expandGlob } from '../../storage/io/globs.js';
import { isHidden } from '../../storage/io/paths.js';
import { partitionPositions } from '../../storage/partitions.js';
import { checkSource, openFiles } from '../../storage/sources.js';
import { optionsOf } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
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
  const external = externalPath(statement);
  const path = external ?? runFetchBlocking(warehouse.locationOf(name), context.session.runtime.stores);
  const isOccupied = files.status(path)?.isDirectory
    ? files.list(path).some((each) => !isHidden(each) || each === '_delta_log')
    : context.fetchBlocking(expandGlob(path)).length > 0;
  const occupied = (): Error =>
    runFetchBlocking(warehouse.find(name), context.session.runtime.stores)
      ? alreadyExists(name)
      : sqlError('LOCATION_ALREADY_EXISTS', `${path} holds files already. Move them away, or choose another name.`);
  if (isOccupied && (external === undefined || query)) throw occupied();
  const rows = query && (await context.analyze(query));
  const declared = rows ? columnsOfQuery(rows) : declaredColumns(statement);
  checkSource({ format, path, options, fields: declared }, warn);
  const found = isOccupied
    ? context.fetchBlocking(
        openFiles({ format, path, options, fields: declared }, { settings: context.settings, warn }),
      )
    : undefined;
  const given = declared ?? found?.fields.map(({ name: own, type }) => ({ name: own, type }));
  if (!given)
    throw sqlError('UNABLE_TO_INFER_SCHEMA', 'CREATE TABLE needs columns, a query, or the path of some files.');
  const foundKeys = (found?.partitionColumns ?? []).map((position) => (found as FileTable).fields[position]);
  const all: ColumnDefinition[] = [
    ...given,
    ...foundKeys.filter((key) => !given.some((column) => sameName(column.name, key.name))),
  ];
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
  const define = (): void => {
    if (!warehouse.define(name, definition, false)) throw alreadyExists(name);
  };
  if (rows) {
    const target = { format, path, options, partitionBy, fields: columns };
    const ordered = { ...rows, output: order.map((position) => rows.output[position]) };
    return writeFiles(target, { kind: 'create', occupied, confirm: define }, ordered, context);
  }
  const isNewFolder = !isOccupied && !files.status(path);
  if (!isOccupied) checkOutputPath(path, format, context);
  if (isNewFolder) files.makeFolder(path);
  try {
    define();
  } catch (error) {
    if (isNewFolder && !runFetchBlocking(warehouse.isManaged(name), context.session.runtime.stores))
      files.removeIfEmpty(path);
    throw error;
  }
}
