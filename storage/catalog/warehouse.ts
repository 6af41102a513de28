/**
 * Looks up databases, tables and views in a warehouse with Spark's layout. The folders are the whole catalog, so every
 * process sees the same tables: a folder with a Delta log is a managed table, and anything else has a definition.
 * `warehouse-writer.ts` changes them.
 */

import { sep } from 'node:path';
import { sqlError, TsqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { isDeltaTable } from '../delta/log.js';
import { hasRealFolders, isOccupied } from '../io/commit/committed-files.js';
import { isBeingDropped } from '../io/commit/drop-mark.js';
import { type Fetch, fetchAll, head, listNames } from '../io/fetch.js';
import { destinationOf, isWithin } from '../io/sandbox.js';
import { join } from '../io/store-paths.js';
import type { Definition, StoredTable, StoredView } from './definitions.js';
import { readDefinition } from './definitions.js';

/** Spark's rule for the names of tables and databases, which also keeps them inside the warehouse. */
const VALID_NAME = /^\w+$/;
/** In each database's folder. No table can have this name. */
const DEFINITIONS_FOLDER = '.tsql';
const DATABASE_FILE = '.database.json';

/** Marks a Delta table that lies where a managed one would, but was made with a LOCATION. It stays after DROP TABLE. */
export const EXTERNAL_MARK = '.tsql-external';

export const DEFAULT_DATABASE = 'default';

/** In lower case. */
export type TableName = Readonly<{ database: string; table: string }>;

export function isValidName(name: string): boolean {
  return VALID_NAME.test(name);
}

function checkName(name: string): string {
  if (VALID_NAME.test(name)) return name;
  throw sqlError('INVALID_SCHEMA_OR_RELATION_NAME', `${quoteName(name)} may hold only letters, digits and _.`);
}

export function databaseNotFound(name: string | readonly string[]): Error {
  return sqlError('SCHEMA_NOT_FOUND', `There is no database ${quoteName(name)}.`);
}

export function* isManagedDelta(folder: string): Fetch<boolean> {
  if (!(yield* isDeltaTable(folder))) return false;
  const [mark, isDropped] = yield* fetchAll([head(join(folder, EXTERNAL_MARK)), isBeingDropped(folder)]);
  return !mark && !isDropped;
}

/** The items that pass a test, which is put to all of them at once. */
function* filterAll<T>(items: readonly T[], test: (item: T) => Fetch<boolean>): Fetch<T[]> {
  const passes = yield* fetchAll(items.map(test));
  return items.filter((_, index) => passes[index]);
}

export class Warehouse {
  constructor(private readonly root: string) {}

  folderOf(database: string): string {
    return database === DEFAULT_DATABASE ? this.root : join(this.root, `${checkName(database)}.db`);
  }

  /** Where the files of a managed table of this name are or would be, whether or not its database exists. */
  tableFolderOf({ database, table }: TableName): string {
    return join(this.folderOf(database), checkName(table));
  }

  *hasDatabase(database: string): Fetch<boolean> {
    if (database === DEFAULT_DATABASE) return true;
    if (!VALID_NAME.test(database)) return false;
    const folder = this.folderOf(database);
    const [info, isDropped] = yield* fetchAll([head(folder), isBeingDropped(folder)]);
    return info?.kind === 'folder' && !isDropped;
  }

  *databaseNames(): Fetch<string[]> {
    const found = (yield* listNames(this.root)).flatMap((name) => /^(\w+)\.db$/.exec(name)?.[1] ?? []);
    return yield* filterAll([...new Set([DEFAULT_DATABASE, ...found])].sort(), (name) => this.hasDatabase(name));
  }

  *commentOn(database: string): Fetch<string | undefined> {
    return (yield* readDefinition(this.databaseFilePath(database)))?.comment;
  }

  /** What is in a database's folder and is none of its managed tables. */
  *foreignFiles(database: string): Fetch<string[]> {
    const names = (yield* listNames(this.folderOf(database))).filter((name) => !name.startsWith('.'));
    return yield* filterAll(names, (table) => this.isForeign({ database, table }));
  }

  /** As `tableFolderOf`, and throws if there is no such database. */
  *locationOf(name: TableName): Fetch<string> {
    if (!(yield* this.hasDatabase(checkName(name.database)))) throw databaseNotFound(name.database);
    return this.tableFolderOf(name);
  }

  /** A view's or table's definition, or `delta` for a managed Delta table, which needs none. */
  *find(name: TableName): Fetch<StoredView | StoredTable | 'delta' | undefined> {
    if (!VALID_NAME.test(name.table) || !(yield* this.hasDatabase(name.database))) return undefined;
    if (yield* isManagedDelta(this.tableFolderOf(name))) return 'delta';
    const definition = yield* readDefinition(this.definitionPath(name));
    return definition?.kind === 'database' ? undefined : definition;
  }

  /** Tables and views. */
  *tableNames(database: string): Fetch<string[]> {
    const folder = this.folderOf(database);
    const [defined, entries] = yield* fetchAll([this.definedNames(database), listNames(folder)]);
    const candidates = entries.filter((name) => VALID_NAME.test(name));
    const deltaTables = yield* filterAll(candidates, (name) => isManagedDelta(join(folder, name)));
    return [...new Set([...defined, ...deltaTables])].sort();
  }

  /** Whether the name is that of a table whose files belong to the warehouse. */
  *isManaged(name: TableName): Fetch<boolean> {
    const found = yield* this.find(name);
    return found === 'delta' || (found?.kind === 'table' && found.location === undefined);
  }

  /** The tables with a LOCATION, in every database. One whose definition is damaged is left out. */
  *externalTables(): Fetch<Readonly<{ name: TableName; location: string }>[]> {
    const databases = yield* this.databaseNames();
    const tables = yield* fetchAll(databases.map((database) => this.definedNames(database)));
    const names = databases.flatMap((database, index) => tables[index].map((table) => ({ database, table })));
    const definitions = yield* fetchAll(names.map((name) => this.readableDefinition(name)));
    return definitions.flatMap((found, index) =>
      found?.kind === 'table' && found.location ? [{ name: names[index], location: found.location }] : [],
    );
  }

  /** The managed table in another format than Delta whose folder is, or is above, a real path. */
  *fileTableAround(path: string): Fetch<Readonly<{ name: TableName; format: string }> | undefined> {
    const { name } = this.placeOf(path) ?? {};
    const found = name && VALID_NAME.test(name.table) ? yield* this.readableDefinition(name) : undefined;
    return name && found?.kind === 'table' && !found.location ? { name, format: found.format } : undefined;
  }

  holdsDefinitionsAt(path: string): boolean {
    return this.placeOf(path)?.name.table === DEFINITIONS_FOLDER;
  }

  /** Whether a Delta table at the path would hide the view or table that is defined under its folder's name. */
  *wouldHideDefinition(location: string): Fetch<boolean> {
    const { name, isTableFolder } = this.placeOf(destinationOf(location)) ?? {};
    return Boolean(name && isTableFolder && (yield* this.definedNames(name.database)).includes(name.table));
  }

  /** Whether a Delta table at the path would be taken for a managed one. */
  isTableFolder(location: string): boolean {
    return this.placeOf(destinationOf(location))?.isTableFolder ?? false;
  }

  definitionPath({ database, table }: TableName): string {
    return join(this.folderOf(database), DEFINITIONS_FOLDER, `${table}.json`);
  }

  databaseFilePath(database: string): string {
    return join(this.folderOf(database), DEFINITIONS_FOLDER, DATABASE_FILE);
  }

  /** Without real folders, what a failed write or an interrupted drop has left does not count. */
  private *isForeign(name: TableName): Fetch<boolean> {
    if (yield* this.isManaged(name)) return false;
    const path = join(this.folderOf(name.database), name.table);
    return (yield* hasRealFolders(path)) || (!(yield* isBeingDropped(path)) && (yield* isOccupied(path)));
  }

  private *definedNames(database: string): Fetch<string[]> {
    const names = yield* listNames(join(this.folderOf(database), DEFINITIONS_FOLDER));
    return names.flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? []);
  }

  private *readableDefinition(name: TableName): Fetch<Definition | undefined> {
    try {
      return yield* readDefinition(this.definitionPath(name));
    } catch (error) {
      // A store that did not answer is not a damaged file: the definition may name a folder that must be kept.
      if (error instanceof TsqlError && error.cause !== undefined && !(yield* hasRealFolders(this.root))) throw error;
      return undefined;
    }
  }

  /** The entry of a database's folder that a real path is, or is below. */
  private placeOf(path: string): Readonly<{ name: TableName; isTableFolder: boolean }> | undefined {
    const root = destinationOf(this.root);
    if (!isWithin(path, root)) return undefined;
    const parts = path.slice(root.length).replaceAll(sep, '/').split('/').filter(Boolean);
    const database = /^(\w+)\.db$/.exec(parts[0])?.[1];
    const [table, ...below] = parts.slice(database ? 1 : 0);
    return table
      ? { name: { database: database ?? DEFAULT_DATABASE, table }, isTableFolder: below.length === 0 }
      : undefined;
  }
}
