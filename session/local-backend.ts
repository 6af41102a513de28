import { checkNotAborted, unlessAborted } from '../core/abort.js';
import type { Warn } from '../core/errors.js';
import { locate, toTsqlError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import { type TimeZone, timeZone } from '../core/time-zone.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import type { UserFunction } from '../core/user-function.js';
import {
  type DataFrameRelation,
  type DataFrameRelationOf,
  type LocalRows,
  nameOf,
  type ObjectName,
  type Relation,
} from '../parser/ast.js';
import { isDataFrameRelation } from '../parser/dataframe-plans.js';
import { parseStatement } from '../parser/parse.js';
import type { IfExists, Statement } from '../parser/statements.js';
import { type ColumnSchema, type Summary, schemaOf } from '../planner/analyzer/dataframes/summaries.js';
import { dataFrameSql } from '../planner/dataframe-sql/printer.js';
import { type Fetch, Fetcher, runFetch, runFetchBlocking } from '../storage/io/fetch.js';
import { resolvePath } from '../storage/io/paths.js';
import { runInSandbox } from '../storage/io/sandbox.js';
import { ActiveCalls } from './active-calls.js';
import type { Backend, Job } from './backend.js';
import { CallOrder } from './call-order.js';
import { checkStatementNotRefused } from './commands/refusals.js';
import { runStatement } from './commands/run.js';
import { createTemporaryView } from './commands/views.js';
import { bindNames } from './dataframes/bind-names.js';
import type { AnalysisDelegate } from './dataframes/delegate.js';
import { prepareDataFrame } from './dataframes/prepare.js';
import { unlessWaiting } from './dataframes/wait.js';
import { bindParameters, stringsOf } from './parameters.js';
import type { QueryOptions } from './query-options.js';
import type { Session } from './session.js';
import type { SettingTexts } from './sql-text.js';
import { inContext, type Request, StatementContext } from './statement-context.js';
import { type EmitPart, streamParts } from './stream.js';
import type { Table } from './table.js';

const NEVER_ABORTED = new AbortController().signal;

/** Runs a session's statements in this process, on its runtime. */
export class LocalBackend implements Backend {
  private readonly calls = new ActiveCalls();
  private readonly order: CallOrder;

  /** `onWarning` gets the warnings of synchronous calls. A `delegate` helps to analyze DataFrames that will run elsewhere. */
  constructor(
    readonly session: Session,
    private readonly onWarning: Warn,
    private readonly delegate?: AnalysisDelegate,
  ) {
    this.order = new CallOrder(session);
  }

  get config(): SettingTexts {
    return this.session.config;
  }

  get settings(): Settings {
    return this.session.config.settings;
  }

  get zone(): TimeZone {
    return timeZone(this.settings.timeZone);
  }

  hasView(name: string): boolean {
    return this.session.views.has(name.toLowerCase());
  }

  pathOf(text: string): string {
    return resolvePath(text, this.session.runtime.stores);
  }

  checkOpen(): void {
    this.calls.checkOpen();
  }

  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table> {
    return this.perform((request) => runJob(job, request, this.order), warn, options, job);
  }

  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table> {
    return streamParts((emit, controller) =>
      this.perform((request) => runJob(job, request, this.order, emit), warn, options, job, controller),
    );
  }

  bindNames(leaf: DataFrameRelationOf<'ReadTable' | 'Sql'>): void {
    bindNames(leaf, this.session);
  }

  async analyze(plan: DataFrameRelation, warn: Warn, options?: QueryOptions): Promise<ColumnSchema[]> {
    return schemaOf(await this.perform((request) => this.prepare(plan, request), warn, options));
  }

  schemaNow(plan: DataFrameRelation): ColumnSchema[] {
    return schemaOf(this.prepareNow(plan));
  }

  toSql(plan: DataFrameRelation): string {
    this.prepareNow(plan);
    return this.now(() => dataFrameSql(plan, this.session.dataFrames));
  }

  cache(plan: DataFrameRelation): void {
    this.session.dataFrames.notesOf(plan).isCached = true;
  }

  uncache(plan: DataFrameRelation): void {
    this.session.dataFrames.uncache(plan);
  }

  register(name: string, rows: LocalRows): void {
    this.defineViewNow(nameOf(name), rows, 'replace');
  }

  registerFunction(user: UserFunction): void {
    this.order.changeAtOnce(() => this.session.functions.set(user.name.toLowerCase(), user));
  }

  async defineView(name: ObjectName, plan: DataFrameRelation, ifExists: IfExists, warn: Warn): Promise<void> {
    if (unlessWaiting(() => this.defineViewNow(name, plan, ifExists))) return;
    const { stores } = this.session.runtime;
    await this.perform((request) => runFetch(defineView(name, plan, ifExists, request), stores, request.signal), warn);
  }

  async close(): Promise<void> {
    await this.calls.close();
    this.session.close();
  }

  /** Settles a DataFrame's columns, within a call that `perform` has started. */
  prepare(plan: DataFrameRelation, request: Request): Promise<Summary> {
    return runFetch(prepareDataFrame(plan, request, this.delegate), this.session.runtime.stores, request.signal);
  }

  /** Runs a call that may wait, and that `close` cancels. */
  async perform<T>(
    work: (request: Request) => Promise<T>,
    warn: Warn,
    { signal, onProgress }: QueryOptions = {},
    job?: Job,
    controller?: AbortController,
  ): Promise<T> {
    const { text, parameters } = job && 'text' in job ? job : {};
    const start = (own: AbortSignal, bound: Request['parameters']): Promise<T> =>
      this.now(
        (request) =>
          work({
            ...request,
            parameters: bound,
            signal: own,
            onProgress: onProgress && ((fraction) => onProgress({ fraction })),
          }),
        warn,
      );
    const startInOrder = (own: AbortSignal): Promise<T> => {
      const bound = bindParameters(parameters);
      return this.order.start(() => start(own, bound), own);
    };
    try {
      return await this.calls.run(startInOrder, signal, controller);
    } catch (error) {
      throw locate(toTsqlError(error), text);
    }
  }

  /** Runs a call synchronously, for API members that cannot return a promise. */
  private now<T>(work: (request: Request) => T, warn = this.onWarning): T {
    const { session } = this;
    this.calls.checkOpen();
    for (const message of session.startWarnings.splice(0)) warn(message);
    try {
      return runInSandbox(session.runtime.sandbox, () =>
        work({ session, parameters: new Map(), variables: [session.variables], signal: NEVER_ABORTED, warn }),
      );
    } catch (error) {
      throw toTsqlError(error);
    }
  }

  private fetchNow<T>(fetch: (request: Request) => Fetch<T>): T {
    return this.now((request) => runFetchBlocking(fetch(request), this.session.runtime.stores));
  }

  private defineViewNow(name: ObjectName, query: Relation, ifExists: IfExists): true {
    this.order.changeAtOnce(() => this.fetchNow((request) => defineView(name, query, ifExists, request)));
    return true;
  }

  private prepareNow(plan: DataFrameRelation): Summary {
    return this.fetchNow((request) => prepareDataFrame(plan, request, this.delegate));
  }
}

function* defineView(name: ObjectName, query: Relation, ifExists: IfExists, request: Request): Fetch<void> {
  if (isDataFrameRelation(query)) yield* prepareDataFrame(query, request);
  const body = { kind: 'query', query, sql: '', isBound: true } as const;
  const context = new StatementContext(request);
  try {
    yield* createTemporaryView({ kind: 'CreateView', name, scope: 'temporary', ifExists, body }, context);
  } finally {
    context.tables.close();
  }
}

/** The DataFrame that a statement reads, if it was made from one. */
export function dataFrameIn(statement: Statement): DataFrameRelation | undefined {
  if (statement.kind === 'Explain') return dataFrameIn(statement.statement);
  if (statement.kind !== 'Query' && statement.kind !== 'Save' && statement.kind !== 'Insert') return undefined;
  return isDataFrameRelation(statement.query) ? statement.query : undefined;
}

/** With `emit`, a query hands over its rows as they come, and gives only its columns. */
function runJob(job: Job, request: Request, order: CallOrder, emit?: EmitPart): Promise<Table> {
  const { session, signal, parameters } = request;
  checkNotAborted(signal);
  const { settings } = session.config;
  const statement =
    'text' in job ? parseStatement(job.text, stringsOf(parameters), timestampTypeOf(settings)) : job.statement;
  return order.resolve(statement, signal, async (resolution) => {
    const own = { ...request, resolution };
    const plan = dataFrameIn(statement);
    const prepared = plan && new Fetcher(session.runtime.stores, true, signal).run(prepareDataFrame(plan, own));
    // Unless there is something to wait for, the statement looks up its names before any later call can change them.
    if (prepared instanceof Promise) await unlessAborted(prepared, signal);
    if (!emit || statement.kind !== 'Query') return runStatement(statement, own);
    checkStatementNotRefused(statement, settings);
    return inContext(own, (context) => context.stream(statement.query, emit));
  });
}
