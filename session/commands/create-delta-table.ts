/** CREATE [OR REPLACE] TABLE in Delta: one commit with the metadata, and with the query's rows if there is a query. */

import { notImplemented, sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { typeName, typeSql } from '../../core/types.js';
import type { CreateTable } from '../../parser/statements.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { Claim } from '../../storage/delta/delta-write.js';
import { checkProperties } from '../../storage/delta/properties.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { readSnapshot } from '../../storage/delta/snapshot.js';
import { checkSourceOptions } from '../../storage/sources.js';
import { optionsOf } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import { skipIfApplied } from './idempotence.js';
import { columnsOfQuery, declaredColumns, partitionNames } from './table-clauses.js';
import { deltaMetadata, writeDelta } from './write-delta.js';

/** Naming an existing table does not change it, so the statement's columns, partitions and properties must match it. */
function checkDescribes(statement: CreateTable, { location, columns, metadata }: Snapshot): void {
  const [declared, partitionBy] = [declaredColumns(statement), partitionNames(statement)];
  if (
    declared &&
    !sameName(typeName({ kind: 'struct', fields: declared }), typeName({ kind: 'struct', fields: columns }))
  )
    throw sqlError(
      'DELTA_CREATE_TABLE_SCHEME_MISMATCH',
      `The table at ${location} has other columns: ${typeSql({ kind: 'struct', fields: columns })}.`,
    );
  if (partitionBy.length > 0 && !sameName(partitionBy.join(), metadata.partitionColumns.join()))
    throw sqlError(
      'DELTA_CREATE_TABLE_WITH_DIFFERENT_PARTITIONING',
      `The table at ${location} is partitioned by (${metadata.partitionColumns.join(', ')}).`,
    );
  if (statement.properties?.some(([key, value]) => metadata.configuration?.[key] !== value))
    throw sqlError('DELTA_CREATE_TABLE_WITH_DIFFERENT_PROPERTY', `The table at ${location} has other properties.`);
}

/** Refuses the options that would make the table one version of another, or replace only some of its rows. */
function checkWholeTable({ options = [], ifExists }: CreateTable, base: Snapshot | undefined): void {
  const given = optionsOf(options);
  if (given.has('versionasof') || given.has('timestampasof'))
    throw notImplemented('a table that is one version of another: use a temporary view');
  if (base && ifExists === 'replace' && given.has('replacewhere'))
    throw notImplemented('the option replaceWhere in CREATE OR REPLACE TABLE: use INSERT INTO … REPLACE WHERE');
}

/** How a table gets its name in the warehouse. With `mayAdopt`, its LOCATION may hold a table already, which then gets the name. */
export type Naming = Readonly<{ claim: Claim; newName?: TableName; mayAdopt: boolean }>;

export async function createDeltaTable(
  statement: CreateTable,
  location: string,
  { claim, newName, mayAdopt }: Naming,
  context: StatementContext,
): Promise<void> {
  const { name, ifExists, query, comment } = statement;
  // The version is read before the query is, so that any later commit shows as a conflict.
  const base = await context.fetch(readSnapshot(location, context.settings));
  checkWholeTable(statement, base);
  if (base && mayAdopt && !query && ifExists !== 'replace') {
    checkDescribes(statement, base);
    await claim();
    return;
  }
  if (base && ifExists === 'skip' && !mayAdopt) return;
  if (base && ifExists !== 'replace')
    throw sqlError(
      'TABLE_OR_VIEW_ALREADY_EXISTS',
      `The table ${mayAdopt ? `at ${location}` : quoteName(context.nameOf(name))} exists already. Use CREATE OR REPLACE.`,
      name.span,
    );
  const rows = query && (await context.analyze(query));
  const columns = rows ? columnsOfQuery(rows) : declaredColumns(statement);
  if (!columns) throw sqlError('DELTA_SCHEMA_NOT_PROVIDED', 'CREATE TABLE needs columns or a query.', name.span);
  const isProperty = ([key]: readonly [string, string]): boolean => /^delta\./i.test(key);
  const given = statement.options ?? [];
  const options = optionsOf(given.filter((entry) => !isProperty(entry)));
  checkSourceOptions({ format: 'delta', path: location, options }, 'write', context.request.warn);
  if (base && rows && skipIfApplied(base, options, context)) return;
  const metadata = deltaMetadata(
    columns,
    partitionNames(statement),
    checkProperties([...given.filter(isProperty), ...(statement.properties ?? [])], context.settings.defaultProperties),
    comment,
    base,
  );
  const operation = `${base ? 'CREATE OR REPLACE' : 'CREATE'} TABLE${rows ? ' AS SELECT' : ''}`;
  const parameters = { partitionBy: JSON.stringify(metadata.partitionColumns) };
  await writeDelta(
    {
      location,
      base,
      metadata,
      removed: [...(base?.files.values() ?? [])],
      kind: 'replace',
      operation,
      parameters,
      options,
      claim,
      newName,
    },
    rows ? [rows] : [],
    context,
  );
}
