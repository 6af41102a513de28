/** The one place that decides whether a table or a folder may be written or deleted. Every command asks here. */

import { dirname, join, relative, sep } from 'node:path';
import { sqlError, withSpan } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { ObjectName, Options as WrittenOptions } from '../../parser/ast.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import type { SourceFormat } from '../../storage/formats/registry.js';
import { runFetchBlocking } from '../../storage/io/fetch.js';
import { files } from '../../storage/io/file-system.js';
import { expandGlob } from '../../storage/io/globs.js';
import { listFiles } from '../../storage/io/listing.js';
import { isHidden } from '../../storage/io/paths.js';
import { checkAllowed, destinationOf, isWithin, runInSandbox } from '../../storage/io/sandbox.js';
import { createStores } from '../../storage/io/stores.js';
import type { FileSource } from '../../storage/sources.js';
import { type Options, optionsOf } from '../../text/options.js';
import type { Target } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';

export type Operation = 'INSERT' | 'UPDATE' | 'DELETE' | 'MERGE' | 'TRUNCATE' | 'ALTER TABLE' | 'OPTIMIZE' | 'VACUUM';
export type WritableTarget = Target & Readonly<{ source: FileSource }>;
export type DeltaTarget = Readonly<{ base: Snapshot; qualifier: readonly string[] }>;

const ROW_CHANGES: readonly Operation[] = ['UPDATE', 'DELETE', 'MERGE'];

function checkTruncatable({ kind, stored, qualifier, source }: WritableTarget): void {
  if (kind === 'temporary view')
    throw sqlError(
      'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      `${quoteName(qualifier)} is a view, and TRUNCATE needs a table.`,
    );
  // Delta keeps the files, in its older versions.
  if (source.format !== 'delta' && (stored?.kind !== 'table' || stored.location !== undefined))
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      `The files at ${source.path} do not belong to the warehouse, so TRUNCATE does not delete them.`,
    );
}

function checkLatest({ qualifier, source: { options } }: WritableTarget, operation: Operation): void {
  if (!options.has('versionasof') && !options.has('timestampasof')) return;
  const condition = ROW_CHANGES.includes(operation)
    ? 'DELTA_FAILED_SCAN_WITH_HISTORICAL_VERSION'
    : operation === 'INSERT'
      ? 'UNSUPPORTED_INSERT.READ_ONLY'
      : 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE';
  throw sqlError(condition, `${quoteName(qualifier)} is one version of a table, which ${operation} cannot change.`);
}

/** The options of CSV and JSON that a reader of the files need not know. */
const LAYOUT_OPTIONS = ['path', 'partitionoverwritemode', 'maxrecordsperfile', 'compression', 'codec', 'replacewhere'];

/** A table or view of text files will be read with its own options, so a statement cannot write it with others. */
function optionsForWriting(
  { kind, qualifier }: Target,
  source: FileSource,
  given: Options,
  { request }: StatementContext,
): Options {
  const hasOwnDialect = kind !== 'path' && (source.format === 'csv' || source.format === 'json');
  const options = new Map(source.options);
  for (const [name, value] of given) {
    if (!hasOwnDialect || LAYOUT_OPTIONS.includes(name)) options.set(name, value);
    else if (value !== options.get(name))
      request.warn(
        `The option '${name}' was not used, since ${quoteName(qualifier)} is written as it is read, with its own options.`,
      );
  }
  return options;
}

/** What a name stands for, if the operation may change it. `options` are the statement's own. */
export function writableTarget(
  name: ObjectName,
  operation: Operation,
  context: StatementContext,
  options: WrittenOptions = [],
): WritableTarget {
  const target = context.fetchBlocking(context.fetchTarget(name));
  const { definition, qualifier } = target;
  return withSpan(name.span, () => {
    if (definition.kind !== 'source')
      throw sqlError(
        ROW_CHANGES.includes(operation) ? 'DELTA_UNSUPPORTED_SOURCE' : 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
        `${quoteName(qualifier)} is a view of a query, and has no rows of its own for ${operation} to change.`,
      );
    const source = {
      ...definition.source,
      options: optionsForWriting(target, definition.source, optionsOf(options), context),
    };
    const writable = { ...target, source };
    if (operation === 'TRUNCATE') checkTruncatable(writable);
    checkLatest(writable, operation);
    if (
      operation === 'INSERT' &&
      source.format !== 'delta' &&
      !files.status(source.path) &&
      context.fetchBlocking(expandGlob(source.path)).length > 0
    )
      throw sqlError('UNSUPPORTED_INSERT.MULTI_PATH', `${source.path} is a pattern, and not one folder to write to.`);
    return writable;
  });
}

/** A table of files has no log that would show that it was dropped, or made anew, during a write. */
export function checkSameDefinition({ name, stored, qualifier }: Target, { session }: StatementContext): void {
  if (
    name &&
    JSON.stringify(runFetchBlocking(session.runtime.warehouse.find(name), session.runtime.stores)) !==
      JSON.stringify(stored)
  )
    throw sqlError(
      'TASK_WRITE_FAILED',
      `${quoteName(qualifier)} was dropped or redefined while it was being written to, so nothing was written.`,
    );
}

export function deltaLocation({ definition, qualifier }: Target): string {
  if (definition.kind === 'source' && definition.source.format === 'delta') return definition.source.path;
  throw sqlError(
    'UNSUPPORTED_FEATURE.TABLE_OPERATION',
    `${quoteName(qualifier)} is not a Delta table, and this statement needs one.`,
  );
}

/** The latest version of a table that the operation may change, and needs to be Delta. */
export function deltaTarget(name: ObjectName, operation: Operation, context: StatementContext): DeltaTarget {
  const target = writableTarget(name, operation, context);
  const base = withSpan(name.span, () =>
    context.fetchBlocking(requireSnapshot(deltaLocation(target), context.settings)),
  );
  return { base, qualifier: target.qualifier };
}

/** The Delta table among whose files or log the path lies. Its readers and VACUUM pass over other hidden folders. */
function deltaTableAround(path: string): string | undefined {
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    const [first] = relative(folder, path).split(sep);
    if ((!isHidden(first) || first === '_delta_log') && runFetchBlocking(isDeltaTable(folder), createStores()))
      return folder;
  }
  return undefined;
}

/** New files, or a new Delta table, must not land among the files of another table. */
export function checkOutputPath(target: string, format: SourceFormat, context: StatementContext): void {
  checkAllowed(target);
  const path = destinationOf(target);
  const refusal = (reason: string): Error => sqlError('PATH_ALREADY_EXISTS', `${target} ${reason}.`);
  // The table around a path may lie outside the allowed paths.
  runInSandbox(undefined, () => {
    if (format !== 'delta' && context.fetchBlocking(isDeltaTable(path)))
      throw refusal('is a Delta table: write to it with the format delta');
    const around = deltaTableAround(path);
    if (around) throw refusal(`is inside the Delta table ${around}. Write to that table, or choose another path`);
    const { warehouse } = context.session.runtime;
    if (warehouse.holdsDefinitionsAt(path)) throw refusal("is part of the warehouse's catalog. Choose another path");
    const owner = runFetchBlocking(warehouse.fileTableAround(path), context.session.runtime.stores);
    if (owner && owner.format !== format)
      throw refusal(
        `belongs to the table ${nameText(owner.name)}, whose format is ${owner.format}. Choose another path`,
      );
  });
}

/** An overwrite would delete the files that a filter hides from the table too. */
export function checkOverwritable({ path, options }: FileSource, { settings }: StatementContext): void {
  const filter = ['pathGlobFilter', 'modifiedBefore', 'modifiedAfter'].find((name) => options.has(name.toLowerCase()));
  const count = (listing: Options): number =>
    runFetchBlocking(
      listFiles(path, listing, settings, () => {}),
      createStores(),
    ).length;
  if (filter && files.status(path) && count(options) < count(new Map()))
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} holds files that the option ${filter} leaves out, so it was not overwritten.`,
    );
}

function nameText({ database, table }: TableName): string {
  return quoteName([database, table]);
}

/** Whether DROP deletes a table's folder: only if the table is managed, and no other has its LOCATION there. */
export function ownsFolder(name: TableName, { session, request }: StatementContext): boolean {
  const { warehouse } = session.runtime;
  if (!runFetchBlocking(warehouse.isManaged(name), session.runtime.stores)) return false;
  // If the folder is a link, only the link goes.
  const folder = join(destinationOf(warehouse.folderOf(name.database)), name.table);
  const user = runFetchBlocking(warehouse.externalTables(), session.runtime.stores).find(
    ({ location }) =>
      isWithin(destinationOf(location), folder) ||
      isWithin(location, runFetchBlocking(warehouse.locationOf(name), session.runtime.stores)),
  );
  if (user) request.warn(`The files of ${nameText(name)} were kept, since the table ${nameText(user.name)} uses them.`);
  return !user;
}

/** Spark deletes all that a database's folder holds, but that may be the tables of another catalog or database. */
export function checkOwnsDatabaseFolder(database: string, { session }: StatementContext): void {
  const { warehouse } = session.runtime;
  const folder = warehouse.folderOf(database);
  const [foreign] = [
    ...runFetchBlocking(warehouse.foreignFiles(database), session.runtime.stores),
    ...runFetchBlocking(warehouse.externalTables(), session.runtime.stores)
      .filter(({ name }) => name.database !== database)
      .filter(({ location }) => isWithin(destinationOf(location), destinationOf(folder)) && files.status(location))
      .map(({ name }) => `the LOCATION of ${nameText(name)}`),
  ];
  if (foreign !== undefined)
    throw sqlError(
      'SCHEMA_NOT_EMPTY',
      `${folder} holds ${foreign}, which is not one of its managed tables. Move that away first.`,
    );
}
