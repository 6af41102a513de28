import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { sqlError } from '../core/errors.js';
import { quoteName, sameName } from '../core/names.js';
import { isDeltaTable } from './delta/log.js';
import { files } from './file-system.js';

/** Spark's rule for the names of tables and databases, which also keeps them inside the warehouse. */
const VALID_NAME = /^\w+$/;

/** Tables in Spark's layout. The folders are the whole catalog, so every process sees the same tables. */
export class Warehouse {
  constructor(private readonly root: string) {}

  /** Where a table of this name is or would be. */
  locationOf(name: readonly string[]): string {
    const parts = withoutCatalog(name);
    if (parts.length > 2)
      throw sqlError('REQUIRES_SINGLE_PART_NAMESPACE', `${quoteName(name)} has too many parts for a table's name.`);
    const invalid = parts.find((part) => !VALID_NAME.test(part));
    if (invalid !== undefined)
      throw sqlError('INVALID_SCHEMA_OR_RELATION_NAME', `${quoteName(invalid)} may hold only letters, digits and _.`);
    const location = this.pathOf(parts);
    if (dirname(location) !== this.root && !files.status(dirname(location)))
      throw sqlError('SCHEMA_NOT_FOUND', `There is no database ${quoteName(parts[0])}.`);
    return location;
  }

  /** The folder of an existing table. */
  find(name: readonly string[]): string | undefined {
    const parts = withoutCatalog(name);
    if (parts.length > 2 || !parts.every((part) => VALID_NAME.test(part))) return undefined;
    return isDeltaTable(this.pathOf(parts)) ? this.pathOf(parts) : undefined;
  }

  /** The tables of the default database. */
  tableNames(): string[] {
    return files.status(this.root)?.isDirectory ? files.list(this.root).filter((name) => this.find([name])) : [];
  }

  /** The folder is first moved out of sight in one step, so nobody sees half a table. */
  drop(location: string): void {
    const discarded = join(dirname(location), `.dropped-${randomUUID()}`);
    files.rename(location, discarded);
    files.remove(discarded);
  }

  private pathOf(parts: readonly string[]): string {
    const [table, database = 'default'] = parts.map((part) => part.toLowerCase()).reverse();
    return database === 'default' ? join(this.root, table) : join(this.root, `${database}.db`, table);
  }
}

function withoutCatalog(name: readonly string[]): readonly string[] {
  return name.length === 3 && sameName(name[0], 'spark_catalog') ? name.slice(1) : name;
}
