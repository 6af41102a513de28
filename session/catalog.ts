import { basename } from 'node:path';
import { sqlError } from '../core/errors.js';
import { quoteName, sameName, suggestNames } from '../core/names.js';
import { checkNotRefused, type Settings, settingsOfView } from '../core/settings.js';
import { settleTimestamps, timestampTypeOf } from '../core/timestamp-type.js';
import type { UserFunction } from '../core/user-function.js';
import type * as Ast from '../parser/ast.js';
import type { Relation } from '../parser/ast.js';
import { ANY_FORMAT } from '../parser/ast.js';
import { parseDeclaredSchema, parseQuery } from '../parser/parse.js';
import type { ColumnDefinition } from '../parser/statements.js';
import type { Bindings, Catalog, CatalogEntry, ViewEntry } from '../planner/analyzer/catalog.js';
import { newId } from '../planner/plan.js';
import type { StoredColumn, StoredTable, StoredView } from '../storage/catalog/definitions.js';
import type { TableName } from '../storage/catalog/warehouse.js';
import { findFormat, lookUpFormat } from '../storage/formats/registry.js';
import { runFetchBlocking } from '../storage/io/fetch.js';
import { files } from '../storage/io/file-system.js';
import { localPath } from '../storage/io/paths.js';
import type { FileSource } from '../storage/sources.js';
import { checkSource, checkSourceOptions } from '../storage/sources.js';
import type { Options } from '../text/options.js';
import { optionsOf } from '../text/options.js';
import type { Caller } from './file-opener.js';
import type { Session } from './session.js';
import { awaited } from './suspension.js';
import { type CachedTable, type Listing, viewKey } from './table-cache.js';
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
export function pathKey(path: string): string {
  return files.realPath(path);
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

function filesTarget(kind: Target['kind'], qualifier: readonly string[], source: FileSource): Target {
  return { key: pathKey(source.path), kind, qualifier, definition: { kind: 'source', source } };
}

const viewIdentities = new WeakMap<TempView, number>();

function identityOfView(view: TempView): number {
  if (!viewIdentities.has(view)) viewIdentities.set(view, newId());
  return viewIdentities.get(view) as number;
}

/** The tables and views as one statement sees them. Each is opened once, so a self-join sees one version. */
export class StatementCatalog implements Catalog {
  /** The keys of everything that the statement has looked up. */
  readonly reads = new Set<string>();
  readonly listings: Listing[] = [];
  /** The names of the temporary views among them. */
  readonly temporaryReads: (readonly string[])[] = [];
  private readonly entries = new Map<string, CatalogEntry>();
  private readonly bound = new Map<string, ReturnType<Catalog['lookUp']>>();
  private readonly held: CachedTable[] = [];

  /** `keep` computes the rows of a DataFrame and puts them in the cache. */
  constructor(
    private readonly session: Session,
    private readonly caller: Caller,
    private readonly keep: (node: Ast.Cached) => Promise<void>,
  ) {}

  /** A temporary view comes before a table, and a table before a path such as ``parquet.`orders` ``. */
  find(
    name: readonly string[],
    { database, isStored, views }: Pick<Bindings, 'database' | 'isStored' | 'views'> = this.session,
  ): Target | undefined {
    if (name[0] === ANY_FORMAT)
      return filesTarget('path', [basename(name[1]).replace(/\..*/s, '')], {
        format: 'detect',
        path: localPath(name[1]),
        options: new Map(),
      });
    const own = name[name.length - 1].toLowerCase();
    const current = this.temporaryViewsFor(name)?.get(own);
    const view = isStored ? undefined : views && name.length === 1 ? (views.get(own) as TempView | undefined) : current;
    if (view)
      return {
        key:
          view === current
            ? this.keyOfTemporaryView(name)
            : this.session.privateKey(`former view ${identityOfView(view)}`),
        kind: 'temporary view',
        qualifier: name,
        definition: view,
      };
    const [table, format] = [tableNameOf(name, database), name.length === 2 ? findFormat(name[0]) : undefined];
    return format && !runFetchBlocking(this.session.runtime.warehouse.find(table), this.session.runtime.stores)
      ? filesTarget('path', name, { format, path: localPath(name[1]), options: new Map() })
      : this.findStored(table);
  }

  /** The temporary views among which a name would be. */
  temporaryViewsFor(name: readonly string[]): Map<string, TempView> | undefined {
    if (name.length === 1) return this.session.views;
    return name.length === 2 && sameName(name[0], GLOBAL_DATABASE) ? this.session.runtime.globalViews : undefined;
  }

  keyOfTemporaryView(name: readonly string[]): string {
    return name.length === 1 ? this.session.privateKey(viewKey(name)) : viewKey(name);
  }

  findStored(name: TableName): Target | undefined {
    const { config } = this.session;
    const { warehouse } = this.session.runtime;
    checkNotRefused(config.settings, 'catalog');
    const stored = runFetchBlocking(warehouse.find(name), this.session.runtime.stores);
    const qualifier = [CATALOG_NAME, name.database, name.table];
    if (!stored) return undefined;
    const path = runFetchBlocking(warehouse.locationOf(name), this.session.runtime.stores);
    if (stored === 'delta')
      return { ...filesTarget('table', qualifier, { format: 'delta', path, options: new Map() }), name };
    if (stored.kind === 'view')
      return {
        key: viewKey(qualifier),
        kind: 'view',
        qualifier,
        definition: storedViewEntry(stored, config.settings),
        name,
        stored,
      };
    if (stored.columns.some(({ maxLength, type }) => maxLength !== undefined || /char\(/i.test(type)))
      checkNotRefused(config.settings, 'CHAR column');
    const format = lookUpFormat(stored.format);
    const source = {
      format,
      path: stored.location ?? path,
      options: optionsOf(stored.options),
      fields: format === 'delta' ? undefined : columnsOf(stored),
      partitionBy: stored.partitionBy,
    };
    // Two tables may read one folder in different ways.
    return { ...filesTarget('table', qualifier, source), key: viewKey(qualifier), name, stored };
  }

  require(name: readonly string[], scope?: Bindings): Target {
    const target = this.find(name, scope);
    if (target) return target;
    const { views, database } = this.session;
    const { warehouse } = this.session.runtime;
    const known = [
      ...views.keys(),
      ...runFetchBlocking(warehouse.tableNames(database), this.session.runtime.stores),
    ].map((each) => [each]);
    throw sqlError(
      'TABLE_OR_VIEW_NOT_FOUND',
      `There is no table or view ${quoteName(name)}.${suggestNames(name[name.length - 1], known, 3)}`,
    );
  }

  /** A relation for rows that have no name, such as some of a table's files. */
  bind(entry: CatalogEntry, qualifier: readonly string[]): Relation {
    const name = `rows of ${qualifier.at(-1)} ${this.bound.size}`;
    this.bound.set(name, { entry, qualifier });
    return { kind: 'Table', name: { kind: 'Name', parts: [name] } };
  }

  lookUp(name: readonly string[], bindings: Bindings, options: Ast.Options): ReturnType<Catalog['lookUp']> {
    const bound = this.bound.get(name[0]);
    if (bound) return bound;
    const target = this.require(name, bindings);
    if (target.kind === 'temporary view') this.temporaryReads.push(name);
    const id = JSON.stringify([target.kind === 'path' && name[0].toLowerCase(), target.key, options]);
    const entry = this.entries.get(id) ?? this.open(target, optionsOf(options));
    this.entries.set(id, entry);
    return { entry, qualifier: target.qualifier };
  }

  openFiles({ format, path, options, fields }: Ast.Files): CatalogEntry {
    const timestampType = timestampTypeOf(this.session.config.settings);
    const source = {
      format: format === ANY_FORMAT ? 'detect' : lookUpFormat(format),
      path,
      options: optionsOf(options),
      fields: fields?.map((field) => ({ ...field, type: settleTimestamps(field.type, timestampType) })),
    } as const;
    const id = JSON.stringify([format, path, options, source.fields]);
    if (!this.entries.has(id)) checkSource(source, this.caller.warn);
    const entry = this.entries.get(id) ?? this.openSource(source);
    this.entries.set(id, entry);
    return entry;
  }

  findCached(node: Ast.Cached): CatalogEntry | undefined {
    if (!node.switch.isOn) return undefined;
    if (this.caller.awaited && !this.session.runtime.cache.get(node.key))
      awaited(this.caller.awaited, node.key, () => this.keep(node));
    return this.fromCache(node.key);
  }

  findFunction(name: string): UserFunction | undefined {
    return this.session.functions.get(name.toLowerCase());
  }

  /** To be called when the statement has ended. */
  close(): void {
    for (const table of this.held.splice(0)) table.release();
  }

  private fromCache(key: string): CatalogEntry | undefined {
    const cached = this.session.runtime.cache.get(key);
    if (!cached) return undefined;
    cached.hold();
    this.held.push(cached);
    for (const read of cached.reads) this.reads.add(read);
    this.listings.push(...cached.listings);
    return { kind: 'rows', fields: cached.fields, chunks: cached.chunks };
  }

  private open({ key, kind, definition, qualifier }: Target, options: Options): CatalogEntry {
    const { settings } = this.session.config;
    if (kind === 'path') checkNotRefused(settings, 'path as table');
    if (options.size > 0) checkNotRefused(settings, 'table options');
    this.reads.add(key);
    const cached = kind === 'path' || options.size > 0 ? undefined : this.fromCache(key);
    if (cached) return cached;
    if (definition.kind === 'view' && options.size > 0)
      throw sqlError(
        'UNSUPPORTED_FEATURE.TIME_TRAVEL',
        `${quoteName(qualifier)} is a view of a query, and has neither versions nor options.`,
      );
    if (definition.kind === 'view') return definition;
    const source = { ...definition.source, options: new Map([...definition.source.options, ...options]) };
    if (options.size > 0) checkSourceOptions(source, 'read', this.caller.warn);
    return this.openSource(source);
  }

  private openSource(source: FileSource): CatalogEntry {
    const table = this.session.runtime.opener.open(source, this.session.config.settings, this.caller);
    this.listings.push({ path: source.path, options: source.options, files: table.files, version: table.version });
    // A pattern names no one folder.
    for (const path of files.status(source.path) ? [source.path] : table.files.map((file) => file.path))
      this.reads.add(pathKey(path));
    return { kind: 'files', table };
  }
}
