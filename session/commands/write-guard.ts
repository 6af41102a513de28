/** The one place that decides whether a table or a folder may be written or deleted. Every command asks here. */

import { basename } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { ObjectName, Options as WrittenOptions } from '../../parser/ast.js';
import type { TableName, Warehouse } from '../../storage/catalog/warehouse.js';
import { isDeltaTable } from '../../storage/delta/log.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import type { SourceFormat } from '../../storage/formats/registry.js';
import { type Fetch, fetchAll, head } from '../../storage/io/fetch.js';
import { expandGlob } from '../../storage/io/globs.js';
import { listFiles } from '../../storage/io/listing.js';
import { isHidden } from '../../storage/io/paths.js';
import { checkAllowed, destinationOf, isWithin, runInSandbox } from '../../storage/io/sandbox.js';
import { dirname, join } from '../../storage/io/store-paths.js';
import type { FileSource } from '../../storage/sources.js';
import { NO_OPTIONS, type Options, optionsOf } from '../../text/options.js';
import type { Target } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { atSpan } from './at-span.js';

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

/** The options of CSV and JSON that do not change how the files must be read. */
const WRITE_ONLY_OPTIONS = [
  'path',
  'partitionoverwritemode',
  'maxrecordsperfile',
  'compression',
  'codec',
  'replacewhere',
];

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
    if (!hasOwnDialect || WRITE_ONLY_OPTIONS.includes(name)) options.set(name, value);
    else if (value !== options.get(name))
      request.warn(
        `The option '${name}' was not used, since ${quoteName(qualifier)} is written as it is read, with its own options.`,
      );
  }
  return options;
}

function* checkWritable(
  target: Target,
  operation: Operation,
  options: WrittenOptions,
  context: StatementContext,
): Fetch<WritableTarget> {
  const { definition, qualifier } = target;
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
    (yield* expandGlob(source.path)).some((path) => path !== source.path)
  )
    throw sqlError('UNSUPPORTED_INSERT.MULTI_PATH', `${source.path} is a pattern, and not one folder to write to.`);
  return writable;
}

/** What a name stands for, if the operation may change it. `options` are the statement's own. */
export function* writableTarget(
  name: ObjectName,
  operation: Operation,
  context: StatementContext,
  options: WrittenOptions = [],
): Fetch<WritableTarget> {
  return yield* atSpan(name.span, checkWritable(yield* context.fetchTarget(name), operation, options, context));
}

/** A table of files has no log that would show that it was dropped, or made anew, during a write. */
export function* checkSameDefinition({ name, stored, qualifier }: Target, { session }: StatementContext): Fetch<void> {
  if (name && JSON.stringify(yield* session.runtime.warehouse.find(name)) !== JSON.stringify(stored))
    throw sqlError(
      'TASK_WRITE_FAILED',
      `${quoteName(qualifier)} was dropped or redefined while it was being written to, so nothing was written.`,
    );
}

/** The latest version of a target that must be a Delta table. */
export function* latestSnapshot({ definition, qualifier }: Target, { settings }: StatementContext): Fetch<Snapshot> {
  if (definition.kind === 'source' && definition.source.format === 'delta')
    return yield* requireSnapshot(definition.source.path, settings);
  throw sqlError(
    'UNSUPPORTED_FEATURE.TABLE_OPERATION',
    `${quoteName(qualifier)} is not a Delta table, and this statement needs one.`,
  );
}

/** The latest version of a Delta table, if the operation may change it. */
export function* deltaTarget(name: ObjectName, operation: Operation, context: StatementContext): Fetch<DeltaTarget> {
  const target = yield* writableTarget(name, operation, context);
  return { base: yield* atSpan(name.span, latestSnapshot(target, context)), qualifier: target.qualifier };
}

/** The Delta table among whose files or log the path lies. A table's readers and VACUUM ignore its other hidden folders. */
function* deltaTableAround(path: string): Fetch<string | undefined> {
  const folders: string[] = [];
  for (let inner = path, folder = dirname(path); folder !== inner; inner = folder, folder = dirname(folder))
    if (!isHidden(basename(inner)) || basename(inner) === '_delta_log') folders.push(folder);
  const areTables = yield* fetchAll(folders.map(isDeltaTable));
  return folders.find((_, index) => areTables[index]);
}

/** Why new files of a format may not go to a real path, if there is a reason. */
function* objectionTo(path: string, format: SourceFormat, warehouse: Warehouse): Fetch<string | undefined> {
  if (format !== 'delta' && (yield* isDeltaTable(path))) return 'is a Delta table: write to it with the format delta';
  const around = yield* deltaTableAround(path);
  if (around) return `is inside the Delta table ${around}. Write to that table, or choose another path`;
  if (warehouse.holdsDefinitionsAt(path)) return "is part of the warehouse's catalog. Choose another path";
  const owner = yield* warehouse.fileTableAround(path);
  if (!owner || owner.format === format) return undefined;
  return `belongs to the table ${nameText(owner.name)}, whose format is ${owner.format}. Choose another path`;
}

/** New files, or a new Delta table, must not land among the files of another table. */
export async function checkOutputPath(target: string, format: SourceFormat, context: StatementContext): Promise<void> {
  checkAllowed(target);
  const objection = objectionTo(destinationOf(target), format, context.session.runtime.warehouse);
  // The table around a path may lie outside the allowed paths.
  const reason = await runInSandbox(undefined, () => context.fetch(objection));
  if (reason) throw sqlError('PATH_ALREADY_EXISTS', `${target} ${reason}.`);
}

/** An overwrite would delete the files that a filter hides from the table too. */
export function* checkOverwritable({ path, options }: FileSource, { settings }: StatementContext): Fetch<void> {
  const filter = ['pathGlobFilter', 'modifiedBefore', 'modifiedAfter'].find((name) => options.has(name.toLowerCase()));
  if (!filter || !(yield* head(path))) return;
  const [shown, all] = yield* fetchAll([options, NO_OPTIONS].map((each) => listFiles(path, each, settings, () => {})));
  if (shown.length < all.length)
    throw sqlError(
      'PATH_ALREADY_EXISTS',
      `${path} holds files that the option ${filter} leaves out, so it was not overwritten.`,
    );
}

function nameText({ database, table }: TableName): string {
  return quoteName([database, table]);
}

/** Whether DROP deletes a table's folder: only if the table is managed, and no other has its LOCATION there. */
export function* ownsFolder(name: TableName, { session, request }: StatementContext): Fetch<boolean> {
  const { warehouse } = session.runtime;
  if (!(yield* warehouse.isManaged(name))) return false;
  // If the folder is a link, only the link goes.
  const folder = join(destinationOf(warehouse.folderOf(name.database)), name.table);
  const user = (yield* warehouse.externalTables()).find(
    ({ location }) => isWithin(destinationOf(location), folder) || isWithin(location, warehouse.tableFolderOf(name)),
  );
  if (user) request.warn(`The files of ${nameText(name)} were kept, since the table ${nameText(user.name)} uses them.`);
  return !user;
}

/** Spark deletes all that a database's folder holds, but that may be the tables of another catalog or database. */
export function* checkOwnsDatabaseFolder(database: string, { session }: StatementContext): Fetch<void> {
  const { warehouse } = session.runtime;
  const folder = warehouse.folderOf(database);
  const [files, external] = yield* fetchAll([warehouse.foreignFiles(database), warehouse.externalTables()]);
  const inside = external.filter(
    ({ name, location }) => name.database !== database && isWithin(destinationOf(location), destinationOf(folder)),
  );
  const found = yield* fetchAll(inside.map(({ location }) => head(location)));
  const [foreign] = [
    ...files,
    ...inside.flatMap(({ name }, index) => (found[index] ? `the LOCATION of ${nameText(name)}` : [])),
  ];
  if (foreign !== undefined)
    throw sqlError(
      'SCHEMA_NOT_EMPTY',
      `${folder} holds ${foreign}, which is not one of its managed tables. Move that away first.`,
    );
}
