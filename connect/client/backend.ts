/**
 * The `Backend` that runs a session's statements on a Spark cluster. SQL text goes as it is, and a DataFrame as Spark
 * Connect's relations.
 *
 * It gives the cluster the behaviour that programs rely on locally: calls take effect in the order in which they were made,
 * a DataFrame never reads another view than it was made on (names.ts), and its schema is at hand without waiting
 * (delegate.ts). A local backend, which runs no query, tracks the calls under way and analyzes the DataFrames.
 */

import { unlessAborted } from '../../core/abort.js';
import type { Span, TsqlError, Warn } from '../../core/errors.js';
import { type Settings, SUBSTITUTION_SETTING } from '../../core/settings.js';
import { type TimeZone, timeZone } from '../../core/time-zone.js';
import type { UserFunction } from '../../core/user-function.js';
import {
  type DataFrameRelation,
  type DataFrameRelationOf,
  type LocalRows,
  nameOf,
  type ObjectName,
} from '../../parser/ast.js';
import type { IfExists } from '../../parser/statements.js';
import { type ColumnSchema, schemaOf } from '../../planner/analyzer/dataframes/summaries.js';
import type { Backend, Job } from '../../session/backend.js';
import { notLazy } from '../../session/dataframes/bind-names.js';
import { dataFrameIn, LocalBackend } from '../../session/local-backend.js';
import { stringsOf } from '../../session/parameters.js';
import type { QueryOptions } from '../../session/query-options.js';
import type { Session, SettingEntries } from '../../session/session.js';
import type { SettingTexts } from '../../session/sql-text.js';
import type { Request } from '../../session/statement-context.js';
import { type EmitPart, streamParts } from '../../session/stream.js';
import type { Table } from '../../session/table.js';
import type { Address } from './address.js';
import { SparkDelegate } from './delegate.js';
import { userFunctionError } from './errors.js';
import { NameTracker, tableNamesIn } from './names.js';
import { type LockRequest, ReadersWriterLock } from './readers-writer-lock.js';
import { TIME_ZONE_SETTING } from './settings.js';
import { SparkSession } from './spark-session.js';
import { isQueryText, isReportText, namesInText, statementIn, viewChangesIn, wordsIn } from './statement-text.js';

type Work<T> = (request: Request) => Promise<T>;
type Call = Readonly<{ warn: Warn; options?: QueryOptions; job?: Job; controller?: AbortController }>;

/** The first words of statements that hold other statements. */
const SCRIPT_STARTS = ['BEGIN', 'EXECUTE', 'CALL'];

export class ConnectBackend implements Backend {
  private readonly spark: SparkSession;
  private readonly delegate: SparkDelegate;
  private readonly local: LocalBackend;
  private readonly names = new NameTracker();
  /**
   * Locally a view exists once `register` returns, and a query has looked up its names once `query` returns. On a cluster
   * both take time. So a change of views holds this lock as a writer, and a statement as a reader until Spark has analyzed it.
   */
  private readonly lock = new ReadersWriterLock();
  /** Registered data that has not reached the server, by view. The next statement tries again, and reports a failure. */
  private readonly unsent = new Map<string, Work<void>>();
  private closing: Promise<void> | undefined;

  constructor(
    address: Address,
    config: SettingEntries,
    private readonly session: Session,
    private readonly onWarning: Warn,
  ) {
    this.spark = new SparkSession(address, config, session.dataFrames);
    this.delegate = new SparkDelegate(this.spark, session.config);
    this.local = new LocalBackend(session, onWarning, this.delegate);
  }

  get settings(): Settings {
    this.delegate.mirrorSettings();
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

  hasView(name: string): boolean {
    return this.names.current.views.has(name.toLowerCase());
  }

  pathOf(text: string): string {
    return text;
  }

  checkOpen(): void {
    this.local.checkOpen();
  }

  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table> {
    return this.runJob(job, { warn, options });
  }

  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table> {
    return streamParts((emit, controller) => this.runJob(job, { warn, options, controller }, emit));
  }

  bindNames(leaf: DataFrameRelationOf<'ReadTable' | 'Sql'>): void {
    const notes = this.session.dataFrames.notesOf(leaf);
    if (leaf.kind === 'ReadTable') this.names.bind(leaf, leaf.name.length === 1 ? [leaf.name[0].toLowerCase()] : []);
    else if (isReportText(leaf.text)) notes.report = {};
    else if (!isQueryText(leaf.text)) throw notLazy();
    else {
      // Spark gets the text itself. What tsql can parse of it serves `toSql`, and says which names it uses.
      const statement = statementIn(leaf.text, stringsOf(leaf.parameters));
      const query = statement?.kind === 'Query' ? statement.query : undefined;
      notes.source = query && { relation: query };
      this.names.bind(leaf, (query && tableNamesIn(query)) ?? namesInText(leaf.text));
    }
  }

  analyze(plan: DataFrameRelation, warn: Warn, options?: QueryOptions): Promise<readonly ColumnSchema[]> {
    const change = this.names.findChange(plan);
    return this.runPrepared(this.lock.requestRead(), { warn, options }, async (request) => {
      if (change && !this.session.dataFrames.notesOf(plan).summary) throw change;
      const summary = await this.local.prepare(plan, request);
      // Spark would describe the new view, so the columns that were found before the change stand.
      return change ? (this.delegate.schemas.get(plan) ?? schemaOf(summary)) : this.delegate.columnsOf(plan, request);
    });
  }

  schemaNow(plan: DataFrameRelation): readonly ColumnSchema[] {
    this.delegate.mirrorSettings();
    const columns = this.local.schemaNow(plan);
    return this.delegate.schemas.get(plan) ?? columns;
  }

  toSql(plan: DataFrameRelation): string {
    this.delegate.mirrorSettings();
    return this.local.toSql(plan);
  }

  cache(plan: DataFrameRelation): void {
    this.local.cache(plan);
  }

  uncache(plan: DataFrameRelation): void {
    this.local.uncache(plan);
    this.changeInBackground(() => this.spark.plans.unpersist(plan.planId));
  }

  register(name: string, rows: LocalRows): void {
    const key = name.toLowerCase();
    const send: Work<void> = (request) => this.spark.createView(nameOf(name), rows, true, request);
    this.changeInBackground(async (request) => {
      this.unsent.set(key, send);
      await this.synchronizeSettings(request);
      await send(request);
      this.unsent.delete(key);
    });
    this.names.changeView(key);
  }

  registerFunction({ name }: UserFunction): never {
    throw userFunctionError(name);
  }

  async defineView(name: ObjectName, plan: DataFrameRelation, ifExists: IfExists, warn: Warn): Promise<void> {
    // Before the view changes, since a DataFrame may replace the very view that it reads.
    const change = this.names.findChange(plan);
    const undo = this.names.changeView(name.kind === 'Name' ? name.parts.join('.').toLowerCase() : '');
    try {
      await this.runPrepared(this.lock.requestWrite(), { warn }, async (request) => {
        if (change) throw change;
        await this.local.prepare(plan, request);
        await this.spark.createView(name, plan, ifExists === 'replace', request);
      });
    } catch (error) {
      undo();
      throw error;
    }
  }

  close(): Promise<void> {
    this.closing ??= this.local.close().then(() => this.spark.close());
    return this.closing;
  }

  private runJob(job: Job, call: Call, emit?: EmitPart): Promise<Table> {
    const plan = 'statement' in job ? dataFrameIn(job.statement) : undefined;
    const change = plan && this.names.findChange(plan);
    const lock = this.lock.requestRead();
    return this.runPrepared(lock, { ...call, job }, async (request) => {
      const releasing = { ...request, onAnalyzed: lock.release };
      if ('statement' in job) {
        if (change) throw change;
        if (plan) await this.local.prepare(plan, request);
        return this.spark.runStatement(job.statement, releasing, emit);
      }
      let hasSucceeded = false;
      try {
        const table = await this.spark.runText(job.text, request.parameters, releasing, emit);
        hasSucceeded = true;
        return table;
      } finally {
        await this.trackEffects(job.text, hasSucceeded, request);
      }
    });
  }

  /** Runs `work` once the lock is granted, as a call that `close` cancels. */
  private async runLocked<T>(lock: LockRequest, { warn, options, job, controller }: Call, work: Work<T>): Promise<T> {
    const whenGranted: Work<T> = (request) => unlessAborted(lock.granted, request.signal).then(() => work(request));
    try {
      return await this.local.perform(whenGranted, warn, options, job, controller);
    } finally {
      lock.release();
    }
  }

  /** The same, after the server has been given the settings and the registered data that it lacks. */
  private runPrepared<T>(lock: LockRequest, call: Call, work: Work<T>): Promise<T> {
    return this.runLocked(lock, call, async (request) => {
      await this.synchronizeSettings(request);
      await this.resendRegisteredData(request);
      this.delegate.mirrorSettings();
      return work(request);
    });
  }

  /** For a synchronous member of the API, which has nobody to report a failure to. */
  private changeInBackground(work: Work<void>): void {
    this.runLocked(this.lock.requestWrite(), { warn: this.onWarning }, work).catch(() => {});
  }

  private synchronizeSettings({ warn, signal }: Request): Promise<void> {
    return unlessAborted(this.spark.settings.synchronize(warn, signal), signal);
  }

  private async resendRegisteredData(request: Request): Promise<void> {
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

  /** Records which settings and names a statement has changed. A script that failed may have changed some too. */
  private async trackEffects(text: Span, hasSucceeded: boolean, request: Request): Promise<void> {
    const [words, { settings }] = [wordsIn(text), this.spark];
    const [isScript, isSetting] = [SCRIPT_STARTS.includes(words[0]), words[0] === 'SET' || words[0] === 'RESET'];
    if (!hasSucceeded && !isScript) return;
    for (const { name, isCreated } of viewChangesIn(text))
      if (isCreated || this.hasView(name)) this.names.changeView(name);
    const statement = isSetting ? statementIn(text) : undefined;
    if (statement?.kind === 'Set' && statement.key === SUBSTITUTION_SETTING && statement.value !== undefined)
      settings.markSubstitution(statement.value);
    if (statement?.kind === 'Reset') settings.markReset(statement.key);
    if (isScript || isSetting) settings.markStale();
    const mayChangeDatabase = isScript
      ? words.includes('USE')
      : words[0] === 'USE' || (words[0] === 'SET' && words[1] === 'CATALOG');
    if (mayChangeDatabase) this.names.changeDatabase(await this.spark.currentDatabase(request).catch(() => undefined));
    // The statement has run, so a failure here must not look like its own. The next statement tries again.
    await this.synchronizeSettings(request).catch(() => {});
  }
}
