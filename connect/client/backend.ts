import { unlessAborted } from '../../core/abort.js';
import { type Span, TsqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { SUBSTITUTION_SETTING } from '../../core/settings.js';
import { type TimeZone, timeZone } from '../../core/time-zone.js';
import type { UserFunction } from '../../core/user-function.js';
import { type LocalRows, nameOf, type ObjectName, type Relation } from '../../parser/ast.js';
import type { IfExists } from '../../parser/statements.js';
import type { Backend, Job, QueryOptions } from '../../session/backend.js';
import type { ClusterAccess, Names } from '../../session/cluster-access.js';
import { LocalBackend } from '../../session/local-backend.js';
import type { Session, SettingEntries } from '../../session/session.js';
import type { SettingTexts } from '../../session/sql-text.js';
import type { Request } from '../../session/statement-context.js';
import { type EmitPart, streamParts } from '../../session/stream.js';
import { required, resuming } from '../../session/suspension.js';
import type { Table } from '../../session/table.js';
import { DEFAULT_DATABASE } from '../../storage/catalog/warehouse.js';
import type { Warn } from '../../storage/formats/format.js';
import type { Address } from './address.js';
import { FramePrinter, userFunctionError } from './frame-printer.js';
import { type LockRequest, ReadersWriterLock } from './readers-writer-lock.js';
import { TIME_ZONE_SETTING } from './settings.js';
import { SparkSession } from './spark-session.js';
import { statementIn, viewChangesIn, wordsIn } from './statement-text.js';

type Work<T> = (request: Request) => Promise<T>;

/** These hold other statements. */
const SCRIPT_STARTS = ['BEGIN', 'EXECUTE', 'CALL'];

/** Runs jobs on a Spark cluster. The local session serves only to analyze the steps of DataFrames. */
export class ConnectBackend implements Backend {
  private readonly local: LocalBackend;
  private readonly spark: SparkSession;
  /**
   * Locally a view exists once `register` returns, and a query has looked up its names once `query` returns. On a cluster
   * both take time. So a change of views holds this lock as a writer, and a statement as a reader until Spark has analyzed it.
   */
  private readonly lock = new ReadersWriterLock();
  private currentNames: Names = { database: DEFAULT_DATABASE, views: new Map() };
  /** Registered data that has failed to reach the server. The next statement tries again, and reports what goes wrong. */
  private readonly unsent = new Map<string, Work<void>>();
  private mirrored: Readonly<{ settings?: object; isLikeLocal: boolean }> = { isLikeLocal: true };
  private closing: Promise<void> | undefined;

  constructor(
    address: Address,
    config: SettingEntries,
    private readonly session: Session,
    private readonly onWarning: Warn,
  ) {
    this.local = new LocalBackend(session, onWarning);
    this.spark = new SparkSession(address, config);
  }

  get settings(): Settings {
    return this.local.settings;
  }

  get config(): SettingTexts {
    const { current, substitution } = this.spark.settings;
    return {
      get: (key) => (key === SUBSTITUTION_SETTING ? substitution : current.get(key)),
      has: (key) => current.has(key),
    };
  }

  get zone(): TimeZone {
    return timeZone(this.config.get(TIME_ZONE_SETTING) as string);
  }

  get names(): Names {
    return this.currentNames;
  }

  pathOf(text: string): string {
    return text;
  }

  register(name: string, rows: LocalRows): void {
    const key = name.toLowerCase();
    const send: Work<void> = (request) => this.spark.createView(nameOf(name), rows, true, this.names, request);
    void this.underLock(this.lock.requestWrite(), this.onWarning, async (request) => {
      this.unsent.set(key, send);
      await this.synchronize(request);
      await send(request);
      this.unsent.delete(key);
    }).catch(() => {});
    this.setView(key, {});
  }

  registerFunction({ name }: UserFunction): never {
    throw userFunctionError(name);
  }

  async defineView(
    name: ObjectName,
    make: (request: Request) => Relation,
    ifExists: IfExists,
    warn: Warn,
  ): Promise<void> {
    const [{ names }, view] = [this, {}];
    const key = name.kind === 'Name' ? name.parts.join('.').toLowerCase() : '';
    const made = this.underLock(this.lock.requestWrite(), warn, async (request) => {
      await this.prepare(request);
      await this.spark.createView(name, await resuming(() => make(request)), ifExists === 'replace', names, request);
    });
    this.setView(key, view);
    try {
      await made;
    } catch (error) {
      if (this.names.views.get(key) === view) this.setView(key, names.views.get(key));
      throw error;
    }
  }

  uncache(key: string): void {
    void this.underLock(this.lock.requestWrite(), this.onWarning, () => this.spark.plans.unpersist(key)).catch(
      () => {},
    );
  }

  perform<T>(
    work: Work<T>,
    warn: Warn,
    ...rest: [options?: QueryOptions, job?: Omit<Job, 'statement'>, controller?: AbortController]
  ): Promise<T> {
    const lock = this.lock.requestRead();
    const prepared: Work<T> = async (request) => {
      await this.prepare(request);
      return work({ ...request, cluster: this.access(request.cluster?.names, lock.release) });
    };
    return this.underLock(lock, warn, prepared, ...rest);
  }

  now<T>(work: (request: Request) => T): T {
    return this.local.now((request) => work({ ...request, cluster: this.access() }));
  }

  ifAtOnce<T>(work: (request: Request) => T): T | undefined {
    return this.local.ifAtOnce((request) => work({ ...request, cluster: this.access() }));
  }

  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table> {
    return this.perform((request) => this.runJob(job, request), warn, options, job);
  }

  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table> {
    return streamParts((emit, controller) =>
      this.perform((request) => this.runJob(job, request, emit), warn, options, job, controller),
    );
  }

  close(): Promise<void> {
    this.closing ??= this.local.close().then(() => this.spark.close());
    return this.closing;
  }

  private async runJob(job: Job, request: Request, emit?: EmitPart): Promise<Table> {
    const { names, onResolved } = request.cluster as ClusterAccess;
    const last = { ...request, onResolved };
    if (!job.span) return this.spark.runStatement(await resuming(() => job.statement(request)), names, last, emit);
    let hasSucceeded = false;
    try {
      const table = await this.spark.runText(job.span, request.parameters, last, emit);
      hasSucceeded = true;
      return table;
    } finally {
      await this.follow(job.span, hasSucceeded, request);
    }
  }

  private async underLock<T>(
    lock: LockRequest,
    warn: Warn,
    work: Work<T>,
    ...rest: [options?: QueryOptions, job?: Omit<Job, 'statement'>, controller?: AbortController]
  ): Promise<T> {
    try {
      return await this.local.perform(
        (request) => {
          const cluster = this.access();
          return unlessAborted(lock.granted, request.signal).then(() => work({ ...request, cluster }));
        },
        warn,
        ...rest,
      );
    } finally {
      lock.release();
    }
  }

  private synchronize({ warn, signal }: Request): Promise<void> {
    return unlessAborted(this.spark.settings.synchronize(warn, signal), signal);
  }

  private async prepare(request: Request): Promise<void> {
    await this.synchronize(request);
    for (const [key, send] of this.unsent) {
      try {
        await send(request);
        this.unsent.delete(key);
      } catch (error) {
        // Data that Spark itself refuses must not fail every later statement.
        if (!/^(?:CONNECTION_FAILURE|OPERATION_CANCELED)/.test((error as TsqlError).condition)) this.unsent.delete(key);
        throw error;
      }
    }
  }

  /** Takes note of the settings and names that a statement has changed. A script that failed may have changed some too. */
  private async follow(text: Span, hasSucceeded: boolean, request: Request): Promise<void> {
    const words = wordsIn(text);
    const isScript = SCRIPT_STARTS.includes(words[0]);
    if (!hasSucceeded && !isScript) return;
    for (const { name, isCreated } of viewChangesIn(text))
      if (isCreated || this.names.views.has(name)) this.setView(name, {});
    const statement = words[0] === 'SET' || words[0] === 'RESET' ? statementIn(text) : undefined;
    if (statement?.kind === 'Set' && statement.key === SUBSTITUTION_SETTING && statement.value !== undefined)
      this.spark.settings.markSubstitution(statement.value);
    if (statement?.kind === 'Reset') this.spark.settings.markReset(statement.key);
    if (isScript || words[0] === 'SET' || words[0] === 'RESET') this.spark.settings.markStale();
    const mayUse = isScript
      ? words.includes('USE')
      : words[0] === 'USE' || (words[0] === 'SET' && words[1] === 'CATALOG');
    if (mayUse) {
      const database = await this.spark.currentDatabase(request).catch(() => `unknown since ${performance.now()}`);
      this.currentNames = { ...this.names, database };
    }
    // The statement has run, so a failure here must not look like its own. The next statement tries again.
    await this.synchronize(request).catch(() => {});
  }

  private setView(key: string, view: object | undefined): void {
    const views = new Map(this.names.views);
    if (view) views.set(key, view);
    else views.delete(key);
    this.currentNames = { ...this.names, views };
  }

  /** Gives the local analyzer the session's settings, and says whether it follows them all. */
  private mirrorSettings(): boolean {
    const [{ current }, { config }] = [this.spark.settings, this.session];
    if (this.mirrored.settings !== current) {
      let isLikeLocal = true;
      config.reset();
      for (const [key, value] of current) {
        try {
          // Those of sources say how to write, which no step does.
          if (!key.startsWith('spark.sql.sources.')) config.set(key, value);
        } catch (error) {
          if (!(error instanceof TsqlError)) throw error;
          isLikeLocal = false;
        }
      }
      this.mirrored = { settings: current, isLikeLocal: isLikeLocal && config.settings.refused.length === 0 };
    }
    return this.mirrored.isLikeLocal;
  }

  private access(names = this.names, onResolved?: () => void): ClusterAccess {
    const { spark } = this;
    return {
      names,
      onResolved,
      isLikeLocal: this.mirrorSettings(),
      columnsOf: (relation, { awaited, signal }) =>
        required(
          awaited,
          new FramePrinter(names, 'attachment_').query(relation),
          'Only Spark knows these columns',
          () => spark.columnsOf(relation, names, signal),
        ),
      rowsOf: (query, caller) => spark.runStatement({ kind: 'Query', query }, names, caller),
      rowsOfText: (text, parameters, caller) => spark.runText(text, parameters, caller),
    };
  }
}
