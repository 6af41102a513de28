/**
 * The tables and views as one statement sees them. Each is opened once, so a self-join sees one version.
 *
 * Tables are fetched ahead of the analyzer, and what came of each, be it an error, is kept. Only when the analyzer looks
 * a table up does it count as read, and are its warnings given and its error thrown. A table that was not fetched ahead
 * is read on the spot, which only a store with blocking reads allows.
 */

import type { Warn } from '../core/errors.js';
import { sqlError } from '../core/errors.js';
import { quoteName } from '../core/names.js';
import { checkNotRefused, type Settings } from '../core/settings.js';
import { resolveBareTimestamps, timestampTypeOf } from '../core/timestamp-type.js';
import type { UserFunction } from '../core/user-function.js';
import type * as Ast from '../parser/ast.js';
import { ANY_FORMAT, type Relation } from '../parser/ast.js';
import type { Bindings, Catalog, CatalogEntry } from '../planner/analyzer/catalog.js';
import type { TableFetcher, TableReference } from '../planner/analyzer/prefetch.js';
import { lookUpFormat } from '../storage/formats/registry.js';
import { type Fetch, fetchAll, head, request, runFetchBlocking } from '../storage/io/fetch.js';
import { type Outcome, record, replay } from '../storage/io/outcomes.js';
import { checkSource, checkSourceOptions, type FileSource } from '../storage/sources.js';
import { type Options, optionsOf } from '../text/options.js';
import { identityOf, pathKey, type SessionCatalog, type Target } from './catalog.js';
import type { Caller } from './file-opener.js';
import type { Session } from './session.js';
import type { CachedTable, Listing } from './table-cache.js';

/** An entry, with what using it adds to the statement's `reads` and `listings`. */
type Opened = Readonly<{ entry: CatalogEntry; reads: readonly string[]; listings: readonly Listing[] }>;

/** What a reference leads to. Those with the same `id` share one entry. */
type Located = Readonly<{ id: string; target?: Target; open(warn: Warn): Fetch<Opened> }>;

type Named = ReturnType<Catalog['lookUp']>;

function successOf<T>(outcome: Outcome<T> | undefined): T | undefined {
  return outcome && 'value' in outcome ? outcome.value : undefined;
}

export class StatementTables implements Catalog, TableFetcher {
  /** The keys of everything that the statement has looked up. */
  readonly reads = new Set<string>();
  readonly listings: Listing[] = [];
  /** The names of the temporary views among them. */
  readonly temporaryReads: (readonly string[])[] = [];
  /** By `keyOf` a reference. */
  private readonly located = new Map<string, Outcome<Located>>();
  /** By `Located.id`, as is `used`. */
  private readonly opened = new Map<string, Outcome<Opened>>();
  private readonly used = new Map<string, CatalogEntry>();
  private readonly bound = new Map<string, Named>();
  /** The rows of cached DataFrames, by their keys in the cache. */
  private readonly cachedFrames = new Map<string, Opened>();
  private readonly held: CachedTable[] = [];
  private readonly settings: Settings;

  /** `keep` computes the rows of a DataFrame and puts them in the cache. */
  constructor(
    private readonly session: Session,
    private readonly catalog: SessionCatalog,
    private readonly caller: Caller,
    private readonly keep: (relation: Ast.DataFrameRelation) => Promise<void>,
  ) {
    this.settings = session.config.settings;
  }

  isBound(name: readonly string[]): boolean {
    return this.bound.has(name[0]);
  }

  keyOf(reference: TableReference): string {
    if (reference.kind === 'Files')
      return JSON.stringify([reference.format, reference.path, reference.options, reference.fields]);
    const { database, isStored, views } = reference.bindings;
    return JSON.stringify([reference.name, reference.options, database, Boolean(isStored), views && identityOf(views)]);
  }

  *fetch(references: readonly TableReference[]): Fetch<(CatalogEntry | undefined)[]> {
    const outcomes = yield* fetchAll(references.map((reference) => record(() => this.locate(reference))));
    const unopened = new Map<string, Located>();
    for (const [index, outcome] of outcomes.entries()) {
      this.located.set(this.keyOf(references[index]), outcome);
      const located = successOf(outcome);
      if (located && !successOf(this.opened.get(located.id))) unopened.set(located.id, located);
    }
    const opened = yield* fetchAll([...unopened.values()].map(({ open }) => record(open)));
    for (const [index, id] of [...unopened.keys()].entries()) this.opened.set(id, opened[index]);
    return outcomes.map(successOf).map((located) => located && successOf(this.opened.get(located.id))?.entry);
  }

  /** A relation for rows that have no name, such as some of a table's files. */
  bind(entry: CatalogEntry, qualifier: readonly string[]): Relation {
    const name = `rows of ${qualifier.at(-1)} ${this.bound.size}`;
    this.bound.set(name, { entry, qualifier });
    return { kind: 'Table', name: { kind: 'Name', parts: [name] } };
  }

  lookUp(name: readonly string[], bindings: Bindings, options: Ast.Options): Named {
    return this.bound.get(name[0]) ?? this.use({ kind: 'Named', name, bindings, options });
  }

  openFiles(node: Ast.Files): CatalogEntry {
    return this.use(node).entry;
  }

  *fillCache(relation: Ast.DataFrameRelation): Fetch<boolean> {
    const key = this.session.dataFrames.cacheKey(relation.planId);
    if (!this.cachedFrames.has(key) && !this.session.runtime.cache.get(key))
      yield* request(({ mayWait }) => (mayWait ? this.keep(relation) : undefined));
    const opened = this.cachedFrames.get(key) ?? this.openCached(key);
    if (opened) this.cachedFrames.set(key, opened);
    return opened !== undefined;
  }

  findCached({ planId }: Ast.DataFrameRelation): CatalogEntry | undefined {
    const opened = this.cachedFrames.get(this.session.dataFrames.cacheKey(planId));
    return opened && this.noteRead(opened);
  }

  findFunction(name: string): UserFunction | undefined {
    return this.catalog.findFunction(name);
  }

  /** Releases the cached tables and the snapshots that the statement holds. To be called when it has ended. */
  close(): void {
    this.catalog.close();
    for (const table of this.held.splice(0)) table.release();
  }

  private use(reference: TableReference): Named {
    const key = this.keyOf(reference);
    const { warn } = this.caller;
    if (!this.located.has(key)) runFetchBlocking(this.fetch([reference]), this.session.runtime.stores);
    const { id, target } = replay(this.located.get(key) as Outcome<Located>, warn);
    if (target?.kind === 'temporary view') this.temporaryReads.push(target.qualifier);
    const entry = this.used.get(id) ?? this.noteRead(replay(this.opened.get(id) as Outcome<Opened>, warn));
    this.used.set(id, entry);
    return { entry, qualifier: target?.qualifier ?? [] };
  }

  private noteRead({ entry, reads, listings }: Opened): CatalogEntry {
    for (const read of reads) this.reads.add(read);
    this.listings.push(...listings);
    return entry;
  }

  private *locate(reference: TableReference): Fetch<Located> {
    if (reference.kind === 'Files')
      return { id: this.keyOf(reference), open: (warn) => this.openPath(reference, warn) };
    const { name, bindings, options } = reference;
    const target = yield* this.catalog.require(name, bindings);
    const id = JSON.stringify([target.kind === 'path' && name[0].toLowerCase(), target.key, options]);
    return { id, target, open: (warn) => this.openTarget(target, optionsOf(options), warn) };
  }

  private openCached(key: string): Opened | undefined {
    const cached = this.session.runtime.cache.get(key);
    if (!cached) return undefined;
    cached.hold();
    this.held.push(cached);
    const { fields, chunks, reads, listings } = cached;
    return { entry: { kind: 'rows', fields, chunks }, reads: [...reads], listings };
  }

  private *openTarget({ key, kind, definition, qualifier }: Target, options: Options, warn: Warn): Fetch<Opened> {
    if (kind === 'path') checkNotRefused(this.settings, 'path as table');
    if (options.size > 0) checkNotRefused(this.settings, 'table options');
    const withKey = (opened: Opened): Opened => ({ ...opened, reads: [key, ...opened.reads] });
    const cached = kind === 'path' || options.size > 0 ? undefined : this.openCached(key);
    if (cached) return withKey(cached);
    if (definition.kind === 'view' && options.size > 0)
      throw sqlError(
        'UNSUPPORTED_FEATURE.TIME_TRAVEL',
        `${quoteName(qualifier)} is a view of a query, and has neither versions nor options.`,
      );
    if (definition.kind === 'view') return { entry: definition, reads: [key], listings: [] };
    const source = { ...definition.source, options: new Map([...definition.source.options, ...options]) };
    if (options.size > 0) checkSourceOptions(source, 'read', warn);
    return withKey(yield* this.openSource(source, warn));
  }

  private *openPath({ format, path, options, fields }: Ast.Files, warn: Warn): Fetch<Opened> {
    const timestampType = timestampTypeOf(this.settings);
    const source = {
      format: format === ANY_FORMAT ? 'detect' : lookUpFormat(format),
      path,
      options: optionsOf(options),
      fields: fields?.map((field) => ({ ...field, type: resolveBareTimestamps(field.type, timestampType) })),
    } as const;
    checkSource(source, warn);
    return yield* this.openSource(source, warn);
  }

  private *openSource(source: FileSource, warn: Warn): Fetch<Opened> {
    const { path, options } = source;
    const table = yield* this.session.runtime.opener.open(source, this.settings, { signal: this.caller.signal, warn });
    // A pattern names no one folder, so each of its files counts as a read.
    const paths = (yield* head(path)) ? [path] : table.files.map((file) => file.path);
    return {
      entry: { kind: 'files', table },
      reads: yield* fetchAll(paths.map(pathKey)),
      listings: [{ path, options, files: table.files, version: table.version }],
    };
  }
}
