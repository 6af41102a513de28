/** Finds what a table's name stands for in a session: a temporary view, a table or view of the warehouse, or a path. */

import { basename } from 'node:path';
import { sqlError } from '../core/errors.js';
import { quoteName, sameName, suggestNames } from '../core/names.js';
import { checkNotRefused, type Settings, settingsOfView } from '../core/settings.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import type { UserFunction } from '../core/user-function.js';
import { ANY_FORMAT } from '../parser/ast.js';
import { parseDeclaredSchema, parseQuery } from '../parser/parse.js';
import type { ColumnDefinition } from '../parser/statements.js';
import type { Bindings, ViewEntry } from '../planner/analyzer/catalog.js';
import { newId } from '../planner/plan.js';
import type { StoredColumn, StoredTable, StoredView } from '../storage/catalog/definitions.js';
import type { TableName } from '../storage/catalog/warehouse.js';
import { findFormat, lookUpFormat } from '../storage/formats/registry.js';
import { type Fetch, realPath } from '../storage/io/fetch.js';
import { resolvePath } from '../storage/io/paths.js';
import type { FileSource } from '../storage/sources.js';
import { optionsOf } from '../text/options.js';
import type { Session } from './session.js';
import type { MapSnapshot } from './snapshot-map.js';
import { viewKey } from './table-cache.js';
import type { TempView } from './temp-view.js';

export const CATALOG_NAME = 'spark_catalog';
export const GLOBAL_DATABASE = 'global_temp';

/** What a name stands for. `key` identifies it in the cache and among a statement's reads. */
export type Target = Readonly<{
  key: string;
  kind: 'temporary view' | 'view' | 'table' | 'path';
  qualifier: readonly string[];
  definition: TempView;
  /** For what is in the warehouse. */
  name?: TableName;
  stored?: StoredView | StoredTable;
}>;

/** One key for a folder, whichever links it is reached through. */
export function pathKey(path: string): Fetch<string> {
  return realPath(path);
}

export function withoutCatalog(name: readonly string[], length: number): readonly string[] {
  return name.length > length && sameName(name[0], CATALOG_NAME) ? name.slice(1) : name;
}

export function tableNameOf(name: readonly string[], currentDatabase: string): TableName {
  const parts = withoutCatalog(name, 1);
  if (parts.length > 2 || parts.length < Math.min(2, name.length))
    throw sqlError(
      'REQUIRES_SINGLE_PART_NAMESPACE',
      `${quoteName(name)} is not a table's name: write table or database.table.`,
    );
  const [table, database = currentDatabase] = parts.map((part) => part.toLowerCase()).reverse();
  return { database, table };
}

export function columnsOf({ columns }: StoredView | StoredTable): (ColumnDefinition & Pick<StoredColumn, 'source'>)[] {
  return columns.map((column) => ({ ...column, ...parseDeclaredSchema(column.type) }));
}

function storedViewEntry(view: StoredView, settings: Settings): ViewEntry {
  return {
    kind: 'view',
    query: parseQuery(view.sql),
    fields: columnsOf(view).map((column) => ({ ...column, source: column.source ?? column.name })),
    bindings: {
      parameters: new Map(),
      variables: [],
      mode: view.ansi ? 'ansi' : 'legacy',
      timestampType: timestampTypeOf({ timestampType: view.timestampType ?? 'TIMESTAMP_LTZ' }),
      database: view.database,
      isStored: true,
    },
    settings: settingsOfView(view.settings ?? [], settings),
  };
}

function* filesTarget(kind: Target['kind'], qualifier: readonly string[], source: FileSource): Fetch<Target> {
  return { key: yield* pathKey(source.path), kind, qualifier, definition: { kind: 'source', source } };
}

const identities = new WeakMap<object, number>();

/** A number that stands for an object in a key. */
export function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, newId());
  return identities.get(object) as number;
}

/** One statement's view of the names. The analyzer sees the temporary views and functions of the statement's start. */
export class SessionCatalog {
  private readonly database: string;
  private readonly settings: Settings;
  private readonly views: MapSnapshot<TempView>;
  private readonly globalViews: MapSnapshot<TempView>;
  private readonly functions: MapSnapshot<UserFunction>;

  constructor(private readonly session: Session) {
    this.database = session.database;
    this.settings = session.config.settings;
    this.views = session.views.snapshot();
    this.globalViews = session.runtime.globalViews.snapshot();
    this.functions = session.functions.snapshot();
  }

  /**
   * A temporary view comes before a table, and a table before a path such as ``parquet.`orders` ``. A command that looks
   * for its own target gives no `bindings`, and sees the temporary views as they are now.
   */
  *find(name: readonly string[], bindings?: Bindings): Fetch<Target | undefined> {
    const { warehouse, stores } = this.session.runtime;
    if (name[0] === ANY_FORMAT)
      return yield* filesTarget('path', [basename(name[1]).replace(/\..*/s, '')], {
        format: 'detect',
        path: resolvePath(name[1], stores),
        options: new Map(),
      });
    const own = name[name.length - 1].toLowerCase();
    const current = this.temporaryViewsFor(name)?.get(own);
    const view = bindings ? this.findBoundView(name, bindings) : current;
    if (view)
      return {
        key:
          view === current ? this.keyOfTemporaryView(name) : this.session.privateKey(`former view ${identityOf(view)}`),
        kind: 'temporary view',
        qualifier: name,
        definition: view,
      };
    const table = tableNameOf(name, bindings?.database ?? this.database);
    const format = name.length === 2 ? findFormat(name[0]) : undefined;
    return format && !(yield* warehouse.find(table))
      ? yield* filesTarget('path', name, { format, path: resolvePath(name[1], stores), options: new Map() })
      : yield* this.findStored(table);
  }

  /** The temporary views among which a name would be. */
  temporaryViewsFor(name: readonly string[]): Map<string, TempView> | undefined {
    if (name.length === 1) return this.session.views;
    return name.length === 2 && sameName(name[0], GLOBAL_DATABASE) ? this.session.runtime.globalViews : undefined;
  }

  keyOfTemporaryView(name: readonly string[]): string {
    return name.length === 1 ? this.session.privateKey(viewKey(name)) : viewKey(name);
  }

  *findStored(name: TableName): Fetch<Target | undefined> {
    const { warehouse } = this.session.runtime;
    checkNotRefused(this.settings, 'catalog');
    const stored = yield* warehouse.find(name);
    const qualifier = [CATALOG_NAME, name.database, name.table];
    if (!stored) return undefined;
    const path = yield* warehouse.locationOf(name);
    if (stored === 'delta')
      return { ...(yield* filesTarget('table', qualifier, { format: 'delta', path, options: new Map() })), name };
    if (stored.kind === 'view')
      return {
        key: viewKey(qualifier),
        kind: 'view',
        qualifier,
        definition: storedViewEntry(stored, this.settings),
        name,
        stored,
      };
    if (stored.columns.some(({ maxLength, type }) => maxLength !== undefined || /char\(/i.test(type)))
      checkNotRefused(this.settings, 'CHAR column');
    const format = lookUpFormat(stored.format);
    const source = {
      format,
      path: stored.location ?? path,
      options: optionsOf(stored.options),
      fields: format === 'delta' ? undefined : columnsOf(stored),
      partitionBy: stored.partitionBy,
    };
    // The key is the name and not the folder, since two tables may read one folder with different options.
    return { ...(yield* filesTarget('table', qualifier, source)), key: viewKey(qualifier), name, stored };
  }

  *require(name: readonly string[], scope?: Bindings): Fetch<Target> {
    const target = yield* this.find(name, scope);
    if (target) return target;
    const { views, database } = this.session;
    const { warehouse } = this.session.runtime;
    const known = [...views.keys(), ...(yield* warehouse.tableNames(database))].map((each) => [each]);
    throw sqlError(
      'TABLE_OR_VIEW_NOT_FOUND',
      `There is no table or view ${quoteName(name)}.${suggestNames(name[name.length - 1], known, 3)}`,
    );
  }

  findFunction(name: string): UserFunction | undefined {
    return this.functions.get(name.toLowerCase());
  }

  close(): void {
    for (const snapshot of [this.views, this.globalViews, this.functions]) snapshot.release();
  }

  private findBoundView(name: readonly string[], { isStored, views }: Bindings): TempView | undefined {
    if (isStored || !this.temporaryViewsFor(name)) return undefined;
    const visible = name.length === 1 ? (views ?? this.views) : this.globalViews;
    return visible.get(name[name.length - 1].toLowerCase()) as TempView | undefined;
  }
}
