/** The SHOW statements, and the details of a table that DESCRIBE shows too. */

import { sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import type { Configuration } from '../../core/settings.js';
import { UTC } from '../../core/time-zone.js';
import { BOOLEAN, declaredTypeDefinition, STRING } from '../../core/types.js';
import { functionNames } from '../../functions/registry.js';
import type * as Ast from '../../parser/ast.js';
import type { ObjectName } from '../../parser/ast.js';
import type { ColumnDefinition, Show, ShowTable } from '../../parser/statements.js';
import { readSnapshotAsOf } from '../../storage/delta/history.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { type Fetch, fetchAll } from '../../storage/io/fetch.js';
import { likeMatcher } from '../../text/like.js';
import { literalText } from '../../text/value-text.js';
import type { Target } from '../catalog.js';
import { CATALOG_NAME, columnsOf, GLOBAL_DATABASE } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import type { Table } from '../table.js';
import { databaseNameOf, existingDatabase } from './databases.js';
import { redacted } from './settings.js';
import { tableOf, textTable } from './text-table.js';

/** SHOW's patterns: alternatives with `|` between, in which `*` is any text. */
function matcher(pattern: string | undefined): (name: string) => boolean {
  if (pattern === undefined) return () => true;
  const alternatives = pattern
    .trim()
    .toLowerCase()
    .split('|')
    .map((each) =>
      likeMatcher(
        each
          .replace(/[\\%_]/g, '\\$&')
          .replaceAll('*', '%')
          .replaceAll('.', '_'),
        '\\',
      ),
    );
  return (name) => alternatives.some((matches) => matches(name.toLowerCase()));
}

function* storedNames(database: string, onlyViews: boolean, { session, catalog }: StatementContext): Fetch<string[]> {
  const names = yield* session.runtime.warehouse.tableNames(database);
  if (!onlyViews) return names;
  const targets = yield* fetchAll(names.map((table) => catalog.findStored({ database, table })));
  return names.filter((_, index) => targets[index]?.kind === 'view');
}

function* showRelations(
  { what, database: written }: Show,
  matches: (name: string) => boolean,
  context: StatementContext,
): Fetch<Table> {
  const { views, database: current } = context.session;
  const { globalViews } = context.session.runtime;
  const isGlobal = written !== undefined && databaseNameOf(written, context) === GLOBAL_DATABASE;
  const database = isGlobal ? GLOBAL_DATABASE : written ? yield* existingDatabase(written, context) : current;
  const own = isGlobal ? [...globalViews.keys()].sort() : yield* storedNames(database, what !== 'tables', context);
  const rows = [
    ...own.map((name) => [database, name, isGlobal] as const),
    ...[...views.keys()].sort().map((name) => ['', name, true] as const),
  ];
  const columns = { namespace: STRING, [what === 'tables' ? 'tableName' : 'viewName']: STRING, isTemporary: BOOLEAN };
  return {
    ...tableOf(
      columns,
      rows.filter(([, name]) => matches(name)),
    ),
    sparkSqlLayout: 'names',
  };
}

export function* show(statement: Show, context: StatementContext): Fetch<Table> {
  const { database } = context.session;
  const { warehouse } = context.session.runtime;
  const matches = matcher(statement.pattern);
  const listed = (column: string, names: readonly string[]): Table =>
    textTable(
      [column],
      names.filter(matches).map((name) => [name]),
    );
  switch (statement.what) {
    case 'databases':
      return listed('namespace', yield* warehouse.databaseNames());
    case 'catalogs':
      return listed('catalog', [CATALOG_NAME]);
    case 'functions':
      return listed('function', functionNames());
    case 'user functions':
      return listed('function', []);
    case 'current database':
      return textTable(['catalog', 'namespace'], [[CATALOG_NAME, database]]);
    default:
      return yield* showRelations(statement, matches, context);
  }
}

function* snapshotOf({ definition }: Target, { settings }: StatementContext): Fetch<Snapshot | undefined> {
  if (definition.kind !== 'source' || definition.source.format !== 'delta') return undefined;
  return yield* readSnapshotAsOf(definition.source.path, definition.source.options, settings);
}

export type TableDetails = Readonly<{ comment?: string; properties: Ast.Options; partitionBy: readonly string[] }>;

export function* tableDetailsOf(target: Target, context: StatementContext): Fetch<TableDetails> {
  const [{ stored }, metadata] = [target, (yield* snapshotOf(target, context))?.metadata];
  if (metadata)
    return {
      comment: metadata.description ?? undefined,
      properties: Object.entries(metadata.configuration ?? {}),
      partitionBy: metadata.partitionColumns ?? [],
    };
  return {
    comment: stored?.comment,
    properties: stored?.properties ?? [],
    partitionBy: (stored?.kind === 'table' && stored.partitionBy) || [],
  };
}

/** A table's or view's columns, with what was declared about them. */
export function* describedColumns(name: ObjectName, context: StatementContext): Fetch<readonly ColumnDefinition[]> {
  const target = yield* context.fetchTarget(name);
  const { stored, definition } = target;
  const known = (yield* snapshotOf(target, context))?.columns ?? (stored && columnsOf(stored));
  if (known) return known;
  return definition.kind === 'view' ? definition.fields : fieldsOf(yield* context.fetchQuery({ kind: 'Table', name }));
}

function definitionSql(
  { kind, name, stored, qualifier }: Target,
  columns: readonly ColumnDefinition[],
  { comment, properties, partitionBy }: TableDetails,
  config: Configuration,
): string {
  if (!name)
    throw sqlError(
      'EXPECT_PERMANENT_VIEW_NOT_TEMP',
      `${quoteName(qualifier)} is a ${kind}, which has no stored definition.`,
    );
  const quoted = (text: string): string => literalText(STRING, text, UTC);
  const plain = (text: string): string => (/^[a-z_]\w*$/i.test(text) ? text : quoteName(text));
  const list = (items: readonly string[]): string => `(\n  ${items.join(',\n  ')})`;
  const entries = (word: string, pairs: Ast.Options): string | false =>
    pairs.length > 0 && `${word} ${list(pairs.map((pair) => pair.map(quoted).join(' = ')))}`;
  const columnList = list(
    columns.map((column) =>
      [
        plain(column.name),
        kind === 'table' && declaredTypeDefinition(column),
        column.isRequired && 'NOT NULL',
        column.defaultSql && `DEFAULT ${column.defaultSql}`,
        column.comment && `COMMENT ${quoted(column.comment)}`,
      ]
        .filter(Boolean)
        .join(' '),
    ),
  );
  const table = stored?.kind === 'table' ? stored : undefined;
  const lines = [
    kind === 'view'
      ? `CREATE VIEW ${name.database}.${name.table} ${columnList}`
      : `CREATE TABLE ${qualifier.join('.')} ${columnList}\nUSING ${table?.format ?? 'delta'}`,
    entries('OPTIONS', redacted(table?.options ?? [], config)),
    partitionBy.length > 0 && `PARTITIONED BY (${partitionBy.map(plain).join(', ')})`,
    comment && `COMMENT ${quoted(comment)}`,
    table?.location && `LOCATION ${quoted(table.location)}`,
    entries('TBLPROPERTIES', kind === 'view' ? properties : redacted(properties, config)),
    stored?.kind === 'view' && `AS ${stored.sql}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

export function* showTable({ what, name: written, database }: ShowTable, context: StatementContext): Fetch<Table> {
  const parts = context.nameOf(written);
  const name: ObjectName = {
    kind: 'Name',
    parts: database && parts.length === 1 ? [databaseNameOf(database, context), ...parts] : parts,
    span: written.span,
  };
  if (database && !sameName(name.parts[name.parts.length - 2], databaseNameOf(database, context)))
    throw sqlError(
      'SHOW_COLUMNS_WITH_CONFLICT_NAMESPACE',
      'SHOW COLUMNS names two different databases.',
      database.span,
    );
  const target = yield* context.fetchTarget(name);
  const { config } = context.session;
  if (what === 'properties')
    return textTable(['key', 'value'], redacted((yield* tableDetailsOf(target, context)).properties, config).sort());
  const columns = yield* describedColumns(name, context);
  return what === 'columns'
    ? textTable(
        ['col_name'],
        columns.map((column) => [column.name]),
      )
    : textTable(['createtab_stmt'], [[definitionSql(target, columns, yield* tableDetailsOf(target, context), config)]]);
}
