import { randomUUID } from 'node:crypto';
import { sep } from 'node:path';
import { NO_BYTES } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { isDeltaTable } from '../delta/log.js';
import { type Fetch, fetchAll, head, listNames, runFetchBlocking } from '../io/fetch.js';
import { files, publish } from '../io/file-system.js';
import { destinationOf, isWithin } from '../io/sandbox.js';
import { dirname, join } from '../io/store-paths.js';
import { createStores } from '../io/stores.js';
import type { Definition, StoredTable, StoredView } from './definitions.js';
import { readDefinition, writeDefinition } from './definitions.js';

/** Spark's rule for the names of tables and databases, which also keeps them inside the warehouse. */
const VALID_NAME = /^\w+$/;
/** No table can have this name. */
const DEFINITIONS_FOLDER = '.tsql';
const DATABASE_FILE = '.database.json';

/** In the folder of a Delta table that lies where a managed one would, and is not one. It outlasts the table's name. */
const EXTERNAL_MARK = '.tsql-external';

export const DEFAULT_DATABASE = 'default';

/** In lower case. */
export type TableName = Readonly<{ database: string; table: string }>;

function checkName(name: string): string {
  if (VALID_NAME.test(name)) return name;
  throw sqlError('INVALID_SCHEMA_OR_RELATION_NAME', `${quoteName(name)} may hold only letters, digits and _.`);
}

export function databaseNotFound(name: string | readonly string[]): Error {
  return sqlError('SCHEMA_NOT_FOUND', `There is no database ${quoteName(name)}.`);
}

function* isManagedDelta(folder: string): Fetch<boolean> {
  return (yield* isDeltaTable(folder)) && !(yield* head(join(folder, EXTERNAL_MARK)));
}

/** The items that pass a test, which is put to all of them at once. */
function* filterAll<T>(items: readonly T[], test: (item: T) => Fetch<boolean>): Fetch<T[]> {
  const passes = yield* fetchAll(items.map(test));
  return items.filter((_, index) => passes[index]);
}

/** The folder is first moved out of sight in one step, so nobody sees half of it. */
function discard(folder: string): void {
  if (!files.status(folder)) return;
  const discarded = join(dirname(folder), `.dropped-${randomUUID()}`);
  files.rename(folder, discarded);
  files.remove(discarded);
}

/** Databases and tables in Spark's layout. The folders are the whole catalog, so every process sees the same tables. */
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
    return VALID_NAME.test(database) && (yield* head(this.folderOf(database)))?.kind === 'folder';
  }

  *databaseNames(): Fetch<string[]> {
    const found = (yield* listNames(this.root)).flatMap((name) => /^(\w+)\.db$/.exec(name)?.[1] ?? []);
    return yield* filterAll([...new Set([DEFAULT_DATABASE, ...found])].sort(), (name) => this.hasDatabase(name));
  }

  *commentOn(database: string): Fetch<string | undefined> {
    return (yield* readDefinition(this.definitionPath(database, DATABASE_FILE)))?.comment;
  }

  /** What is in a database's folder and is none of its managed tables. */
  *foreignFiles(database: string): Fetch<string[]> {
    const names = (yield* listNames(this.folderOf(database))).filter((name) => !name.startsWith('.'));
    const managed = yield* fetchAll(names.map((table) => this.isManaged({ database, table })));
    return names.filter((_, index) => !managed[index]);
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
    const definition = yield* readDefinition(this.definitionPath(name.database, `${name.table}.json`));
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

  createDatabase(database: string, comment: string | undefined): void {
    files.makeFolder(this.folderOf(database));
    if (comment !== undefined)
      writeDefinition(this.definitionPath(database, DATABASE_FILE), { kind: 'database', comment }, true);
  }

  dropDatabase(database: string): void {
    discard(this.folderOf(database));
  }

  /** Returns false if the name is taken and may not be replaced. */
  define(name: TableName, definition: StoredView | StoredTable, replaces: boolean): boolean {
    return (
      !runFetchBlocking(isManagedDelta(runFetchBlocking(this.locationOf(name), createStores())), createStores()) &&
      writeDefinition(this.definitionPath(name.database, `${name.table}.json`), definition, replaces)
    );
  }

  /** Keeps a Delta table at `location` from being taken for a managed one. Gives what undoes that. */
  markExternal(location: string): () => void {
    const mark = join(location, EXTERNAL_MARK);
    if (!this.placeOf(destinationOf(location))?.isTableFolder || files.status(mark)) return () => {};
    files.makeFolder(location);
    publish(mark, NO_BYTES, true);
    return () => files.remove(mark);
  }

  drop(name: TableName, deletesFolder: boolean): void {
    const folder = runFetchBlocking(this.locationOf(name), createStores());
    if (!runFetchBlocking(isManagedDelta(folder), createStores()))
      files.remove(this.definitionPath(name.database, `${name.table}.json`));
    else if (!deletesFolder) publish(join(folder, EXTERNAL_MARK), NO_BYTES, true);
    if (deletesFolder) discard(folder);
  }

  private *definedNames(database: string): Fetch<string[]> {
    const names = yield* listNames(join(this.folderOf(database), DEFINITIONS_FOLDER));
    return names.flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? []);
  }

  private *readableDefinition({ database, table }: TableName): Fetch<Definition | undefined> {
    try {
      return yield* readDefinition(this.definitionPath(database, `${table}.json`));
    } catch {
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

  private definitionPath(database: string, file: string): string {
    return join(this.folderOf(database), DEFINITIONS_FOLDER, file);
  }
}
