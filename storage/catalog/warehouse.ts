import { randomUUID } from 'node:crypto';
import { dirname, join, relative, sep } from 'node:path';
import { NO_BYTES } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { isDeltaTable } from '../delta/log.js';
import { files, namesIn, publish } from '../io/file-system.js';
import { destinationOf, isWithin } from '../io/sandbox.js';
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

function isManagedDelta(folder: string): boolean {
  return isDeltaTable(folder) && !files.status(join(folder, EXTERNAL_MARK));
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

  hasDatabase(database: string): boolean {
    return (
      database === DEFAULT_DATABASE ||
      (VALID_NAME.test(database) && files.status(this.folderOf(database))?.isDirectory === true)
    );
  }

  databaseNames(): string[] {
    const found = namesIn(this.root).flatMap((name) => /^(\w+)\.db$/.exec(name)?.[1] ?? []);
    return [...new Set([DEFAULT_DATABASE, ...found])].filter((name) => this.hasDatabase(name)).sort();
  }

  createDatabase(database: string, comment: string | undefined): void {
    files.makeFolder(this.folderOf(database));
    if (comment !== undefined)
      writeDefinition(this.definitionPath(database, DATABASE_FILE), { kind: 'database', comment }, true);
  }

  commentOn(database: string): string | undefined {
    return readDefinition(this.definitionPath(database, DATABASE_FILE))?.comment;
  }

  /** What is in a database's folder and is none of its managed tables. */
  foreignFiles(database: string): string[] {
    return namesIn(this.folderOf(database)).filter(
      (table) => !table.startsWith('.') && !this.isManaged({ database, table }),
    );
  }

  dropDatabase(database: string): void {
    discard(this.folderOf(database));
  }

  /** Where the files of a table of this name are or would be. */
  locationOf({ database, table }: TableName): string {
    if (!this.hasDatabase(checkName(database))) throw databaseNotFound(database);
    return join(this.folderOf(database), checkName(table));
  }

  /** A view's or table's definition, or `delta` for a Delta table, which needs none. */
  find(name: TableName): StoredView | StoredTable | 'delta' | undefined {
    if (!VALID_NAME.test(name.table) || !this.hasDatabase(name.database)) return undefined;
    if (isManagedDelta(this.locationOf(name))) return 'delta';
    const definition = readDefinition(this.definitionPath(name.database, `${name.table}.json`));
    return definition?.kind === 'database' ? undefined : definition;
  }

  /** Tables and views. */
  tableNames(database: string): string[] {
    const folder = this.folderOf(database);
    return [
      ...new Set([
        ...this.definedNames(database),
        ...namesIn(folder).filter((name) => VALID_NAME.test(name) && isManagedDelta(join(folder, name))),
      ]),
    ].sort();
  }

  /** Returns false if the name is taken and may not be replaced. */
  define(name: TableName, definition: StoredView | StoredTable, replaces: boolean): boolean {
    return (
      !isManagedDelta(this.locationOf(name)) &&
      writeDefinition(this.definitionPath(name.database, `${name.table}.json`), definition, replaces)
    );
  }

  /** Whether the name is that of a table whose files belong to the warehouse. */
  isManaged(name: TableName): boolean {
    const found = this.find(name);
    return found === 'delta' || (found?.kind === 'table' && found.location === undefined);
  }

  /** The tables with a LOCATION, in every database. A definition that cannot be read names no place. */
  externalTables(): Readonly<{ name: TableName; location: string }>[] {
    return this.databaseNames().flatMap((database) =>
      this.definedNames(database).flatMap((table) => {
        const found = this.readableDefinition({ database, table });
        return found?.kind === 'table' && found.location
          ? [{ name: { database, table }, location: found.location }]
          : [];
      }),
    );
  }

  /** The managed table in another format than Delta whose folder is, or is above, a real path. */
  fileTableAround(path: string): Readonly<{ name: TableName; format: string }> | undefined {
    const { name } = this.placeOf(path) ?? {};
    const found = name && VALID_NAME.test(name.table) ? this.readableDefinition(name) : undefined;
    return name && found?.kind === 'table' && !found.location ? { name, format: found.format } : undefined;
  }

  holdsDefinitionsAt(path: string): boolean {
    return this.placeOf(path)?.name.table === DEFINITIONS_FOLDER;
  }

  /** Whether a Delta table at the path would hide the view or table that is defined under its folder's name. */
  wouldHideDefinition(location: string): boolean {
    const { name, isTableFolder } = this.placeOf(destinationOf(location)) ?? {};
    return Boolean(name && isTableFolder && this.definedNames(name.database).includes(name.table));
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
    const folder = this.locationOf(name);
    if (!isManagedDelta(folder)) files.remove(this.definitionPath(name.database, `${name.table}.json`));
    else if (!deletesFolder) publish(join(folder, EXTERNAL_MARK), NO_BYTES, true);
    if (deletesFolder) discard(folder);
  }

  private definedNames(database: string): string[] {
    const names = namesIn(join(this.folderOf(database), DEFINITIONS_FOLDER));
    return names.flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? []);
  }

  private readableDefinition({ database, table }: TableName): Definition | undefined {
    try {
      return readDefinition(this.definitionPath(database, `${table}.json`));
    } catch {
      return undefined;
    }
  }

  /** The entry of a database's folder that a real path is, or is below. */
  private placeOf(path: string): Readonly<{ name: TableName; isTableFolder: boolean }> | undefined {
    const root = destinationOf(this.root);
    if (!isWithin(path, root)) return undefined;
    const parts = relative(root, path).split(sep);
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
