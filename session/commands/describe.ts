/** DESCRIBE of a table, a column, a function or a database, with the rows that Spark gives. */

import { declaredTypeName } from '../../core/types.js';
import { signaturesOf } from '../../functions/parameters.js';
import { lookUpFunction, unknownFunction } from '../../functions/registry.js';
import type { ColumnDefinition, Describe } from '../../parser/statements.js';
import { tableColumnFinder } from '../../planner/analyzer/scopes/table-columns.js';
import { findPartitionColumns } from '../../planner/analyzer/writes/partition-columns.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { urlOf } from '../../storage/io/paths.js';
import type { Target } from '../catalog.js';
import { CATALOG_NAME } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { existingDatabase } from './databases.js';
import { describedColumns, tableDetailsOf } from './show.js';
import { textTable } from './text-table.js';

function columnRow(column: ColumnDefinition): (string | null)[] {
  return [column.name, declaredTypeName(column), column.comment ?? null];
}

export function describeColumns(columns: readonly ColumnDefinition[], more: readonly (string | null)[][] = []): Table {
  return {
    ...textTable(['col_name', 'data_type', 'comment'], [...columns.map(columnRow), ...more]),
    sparkSqlLayout: 'padded',
  };
}

function details({ name, stored, definition }: Target, comment: string | undefined): string[][] {
  if (!name) return [];
  const source = definition.kind === 'source' ? definition.source : undefined;
  const facts = {
    Catalog: CATALOG_NAME,
    Database: name.database,
    Table: name.table,
    Type: stored?.kind === 'view' ? 'VIEW' : stored?.location ? 'EXTERNAL' : 'MANAGED',
    Provider: source?.format,
    Comment: comment,
    'View Text': stored?.kind === 'view' ? stored.sql : undefined,
    Location: source && urlOf(source.path),
  };
  return [
    ['', '', ''],
    ['# Detailed Table Information', '', ''],
    ...Object.entries(facts).flatMap(([key, value]) => (value === undefined ? [] : [[key, value, '']])),
  ];
}

function* describeTable({ name, column: path, extended }: Describe, context: StatementContext): Fetch<Table> {
  const columns = yield* describedColumns(name, context);
  if (!path) {
    const target = yield* context.fetchTarget(name);
    const { comment, partitionBy } = yield* tableDetailsOf(target, context);
    const keys = findPartitionColumns(columns, partitionBy).map(columnRow);
    const heading =
      keys.length === 0
        ? []
        : [
            ['# Partition Information', '', ''],
            ['# col_name', 'data_type', 'comment'],
          ];
    return describeColumns(columns, [...heading, ...keys, ...(extended ? details(target, comment) : [])]);
  }
  const column = tableColumnFinder(columns)(path[path.length - 1], path, name.span);
  return textTable(
    ['info_name', 'info_value'],
    [
      ['col_name', column.name],
      ['data_type', declaredTypeName(column)],
      ['comment', column.comment ?? 'NULL'],
    ],
  );
}

function describeFunction(parts: readonly string[], extended: boolean): Table {
  if (parts.length > 1 || parts[0].includes(' ')) throw unknownFunction(parts);
  const name = parts[0].toLowerCase();
  const declaration = lookUpFunction(parts[0]);
  const shown = Object.entries(declaration.examples).map(
    ([sql, result]) => `\n      > SELECT ${sql};\n       ${result.replaceAll('\n', '\n       ')}`,
  );
  const lines = [
    `Function: ${name}`,
    `Usage: ${signaturesOf(declaration, name).join(', ')} - ${declaration.doc}`,
    ...(extended ? [`Extended Usage:\n    Examples:${shown.join('')}`] : []),
  ];
  return textTable(
    ['function_desc'],
    lines.map((line) => [line]),
  );
}

export function* describeObject(statement: Describe, context: StatementContext): Fetch<Table> {
  const { what, name, extended } = statement;
  if (what === 'table') return yield* describeTable(statement, context);
  if (what === 'function') return describeFunction(context.nameOf(name), extended);
  const { warehouse } = context.session.runtime;
  const database = yield* existingDatabase(name, context);
  const facts = {
    'Catalog Name': CATALOG_NAME,
    'Namespace Name': database,
    Comment: (yield* warehouse.commentOn(database)) ?? '',
    Location: urlOf(warehouse.folderOf(database)),
  };
  return textTable(['info_name', 'info_value'], Object.entries(facts));
}
