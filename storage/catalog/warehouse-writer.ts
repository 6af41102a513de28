/**
 * Creates and drops what is in a warehouse. Each change becomes visible by one request. The caller must hold the lock on
 * the folder of the table or database, from its first look-up until the change has ended.
 */

import { NO_BYTES } from '../../columnar/vector.js';
import {
  afterCommit,
  type CommitContext,
  commitDelete,
  commitPut,
  commitPutIfAbsent,
} from '../io/commit/commit-point.js';
import type { Committer } from '../io/commit/committer.js';
import { committerFor } from '../io/commit/output-folder.js';
import { type Fetch, head, runFetch } from '../io/fetch.js';
import { dirname, join } from '../io/store-paths.js';
import { type Definition, encodeDefinition, type StoredTable, type StoredView } from './definitions.js';
import { DEFAULT_DATABASE, EXTERNAL_MARK, isManagedDelta, type TableName, type Warehouse } from './warehouse.js';

export class WarehouseWriter {
  private readonly committer: Committer;

  constructor(
    private readonly warehouse: Warehouse,
    private readonly context: CommitContext,
  ) {
    this.committer = committerFor(warehouse.folderOf(DEFAULT_DATABASE), context);
  }

  /** Gives false if another process has just created it. */
  async createDatabase(database: string, comment: string | undefined): Promise<boolean> {
    const [folder, file] = [this.warehouse.folderOf(database), this.warehouse.databaseFilePath(database)];
    const { folders } = this.context.stores(folder);
    await this.committer.finishDrop(folder);
    await folders?.make(folder);
    // Without real folders, this file is all that there is of an empty database.
    if (folders && comment === undefined) return true;
    return this.writeDefinition(file, { kind: 'database', comment }, folders !== undefined);
  }

  dropDatabase(database: string): Promise<void> {
    return this.committer.dropFolder(this.warehouse.folderOf(database));
  }

  /** Deletes what an interrupted drop has left in the way of an entry of a database's folder. */
  finishDrop({ database, table }: TableName): Promise<void> {
    return this.committer.finishDrop(join(this.warehouse.folderOf(database), table));
  }

  /** Gives false if the name is taken and may not be replaced. */
  async define(name: TableName, definition: StoredView | StoredTable, replaces: boolean): Promise<boolean> {
    if (await this.fetch(isManagedDelta(await this.fetch(this.warehouse.locationOf(name))))) return false;
    return this.writeDefinition(this.warehouse.definitionPath(name), definition, replaces);
  }

  /** Keeps a Delta table at `location` from being taken for a managed one. Gives what undoes that, if it was needed. */
  async markExternal(location: string): Promise<(() => Promise<void>) | undefined> {
    const mark = join(location, EXTERNAL_MARK);
    if (!this.warehouse.isTableFolder(location) || (await this.fetch(head(mark)))) return undefined;
    const store = this.context.stores(mark);
    await store.folders?.make(location);
    await commitPut(mark, NO_BYTES, this.context);
    return () => store.delete(mark);
  }

  async drop(name: TableName, deletesFolder: boolean): Promise<void> {
    const folder = await this.fetch(this.warehouse.locationOf(name));
    if (await this.fetch(isManagedDelta(folder)))
      return deletesFolder
        ? this.committer.dropFolder(folder)
        : commitPut(join(folder, EXTERNAL_MARK), NO_BYTES, this.context);
    await commitDelete(this.warehouse.definitionPath(name), this.context);
    if (deletesFolder) await afterCommit(folder, this.context, () => this.committer.dropFolder(folder));
  }

  private async writeDefinition(path: string, definition: Definition, replaces: boolean): Promise<boolean> {
    const bytes = encodeDefinition(definition);
    await this.context.stores(path).folders?.make(dirname(path));
    if (!replaces) return commitPutIfAbsent(path, bytes, this.context);
    await commitPut(path, bytes, this.context);
    return true;
  }

  private fetch<T>(fetch: Fetch<T>): Promise<T> {
    return runFetch(fetch, this.context.stores);
  }
}
