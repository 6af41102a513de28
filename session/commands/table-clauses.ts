/** Reads the clauses of CREATE TABLE that every format shares. */

import { sqlError } from '../../core/errors.js';
import { declaredTypeDefinition } from '../../core/types.js';
import type { ColumnDefinition, CreateTable } from '../../parser/statements.js';
import type { Query } from '../../planner/plan.js';
import type { StoredColumn } from '../../storage/catalog/definitions.js';
import { resolvePath } from '../../storage/io/paths.js';
import { optionsOf } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';

export function partitionNames({ partitionBy = [] }: CreateTable): string[] {
  return partitionBy.map((column) => (typeof column === 'string' ? column : column.name));
}

/** The statement's columns, followed by those that PARTITIONED BY declares with a type. */
export function declaredColumns({ columns, partitionBy = [] }: CreateTable): ColumnDefinition[] | undefined {
  return columns && [...columns, ...partitionBy.filter((column) => typeof column !== 'string')];
}

/** The place that LOCATION or the option `path` gives. */
export function externalPath(
  { location, options = [] }: CreateTable,
  { session }: StatementContext,
): string | undefined {
  const option = optionsOf(options).get('path');
  if (location !== undefined && option !== undefined) throw sqlError('INVALID_OPTIONS', 'The path is given twice.');
  const path = location ?? option;
  return path === undefined ? undefined : resolvePath(path, session.runtime.stores);
}

/** Spark lets any column within a file hold NULL, so NOT NULL is not kept. */
export function storedColumn({
  name,
  type,
  parts,
  maxLength,
  isPadded,
  comment,
  defaultSql,
}: ColumnDefinition): StoredColumn {
  return { name, type: declaredTypeDefinition({ type, parts }), maxLength, isPadded, comment, defaultSql };
}

/** The columns of a table that is made from a query. A CHAR column stays one. */
export function columnsOfQuery({ output }: Query): ColumnDefinition[] {
  return output.map(({ name, type, charLengths }) => ({ ...charLengths, name, type }));
}
