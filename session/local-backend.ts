import { checkNotAborted } from '../core/abort.js';
import { locate, TsqlError, toTsqlError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import { type TimeZone, timeZone } from '../core/time-zone.js';
import type { UserFunction } from '../core/user-function.js';
import { type LocalRows, nameOf, type ObjectName, type Relation } from '../parser/ast.js';
import type { IfExists } from '../parser/statements.js';
import type { Warn } from '../storage/formats/format.js';
import { resolvePath } from '../storage/io/paths.js';
import { runInSandbox } from '../storage/io/sandbox.js';
import { ActiveCalls } from './active-calls.js';
import type { Backend, Job, QueryOptions } from './backend.js';
import { CallOrder } from './call-order.js';
import type { Names } from './cluster-access.js';
import { checkStatementNotRefused } from './commands/refusals.js';
import { runStatement } from './commands/run.js';
import { createTemporaryView } from './commands/views.js';
import { bindParameters } from './parameters.js';
import type { Session } from './session.js';
import type { SettingTexts } from './sql-text.js';
import { inContext, type Request, StatementContext } from './statement-context.js';
import { type EmitPart, streamParts } from './stream.js';
import { NEEDS_WAITING, resuming } from './suspension.js';
import type { Table } from './table.js';

const NEVER_ABORTED = new AbortController().signal;

/** Runs a session's statements in this process, on its runtime. */
export class LocalBackend implements Backend {
  private readonly calls = new ActiveCalls();
  private readonly order: CallOrder;

  /** `onWarning` gets the warnings of synchronous calls. */
  constructor(
    readonly session: Session,
    private readonly onWarning: Warn,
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

  get names(): Names {
    return this.session;
  }

  pathOf(text: string): string {
    return resolvePath(text, this.session.runtime.stores);
  }

  register(name: string, rows: LocalRows): void {
    this.order.changeAtOnce(() => this.createTemporaryView(nameOf(name), rows, 'replace'));
  }

  registerFunction(user: UserFunction): void {
    this.order.changeAtOnce(() => this.session.functions.set(user.name.toLowerCase(), user));
  }

  async defineView(
    name: ObjectName,
    make: (request: Request) => Relation,
    ifExists: IfExists,
    warn: Warn,
  ): Promise<void> {
    const query = this.ifAtOnce(make) ?? (await this.perform((request) => resuming(() => make(request)), warn));
    this.order.changeAtOnce(() => this.createTemporaryView(name, query, ifExists));
  }

  uncache(key: string): void {
    this.session.runtime.cache.remove(key);
  }

  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table> {
    return this.perform((request) => runJob(job, request, this.order), warn, options, job);
  }

  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table> {
    return streamParts((emit, controller) =>
      this.perform((request) => runJob(job, request, this.order, emit), warn, options, job, controller),
    );
  }

  async perform<T>(
    work: (request: Request) => Promise<T>,
    warn: Warn,
    { signal, onProgress }: QueryOptions = {},
    { parameters, span }: Omit<Job, 'statement'> = {},
    controller?: AbortController,
  ): Promise<T> {
    const start = (own: AbortSignal, bound: Request['parameters']): Promise<T> =>
      this.now(
        (request) =>
          work({
            ...request,
            parameters: bound,
            signal: own,
            awaited: new Map(),
            onProgress: onProgress && ((fraction) => onProgress({ fraction })),
          }),
        warn,
      );
    try {
      const inOrder = (own: AbortSignal): Promise<T> => {
        const bound = bindParameters(parameters);
        return this.order.start(() => start(own, bound), own);
      };
      return await this.calls.run(inOrder, signal, controller);
    } catch (error) {
      throw locate(toTsqlError(error), span);
    }
  }

  now<T>(work: (request: Request) => T, warn = this.onWarning): T {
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

  ifAtOnce<T>(work: (request: Request) => T): T | undefined {
    try {
      return this.now(work);
    } catch (error) {
      if (error instanceof TsqlError && error.condition === NEEDS_WAITING) return undefined;
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.calls.close();
    this.session.close();
  }

  private createTemporaryView(name: ObjectName, query: Relation, ifExists: IfExists): void {
    const body = { kind: 'query', query, sql: '', isPinned: true } as const;
    this.now((request) => {
      const context = new StatementContext(request);
      try {
        context.fetchBlocking(
          createTemporaryView({ kind: 'CreateView', name, scope: 'temporary', ifExists, body }, context),
        );
      } finally {
        context.tables.close();
      }
    });
  }
}

/** With `emit`, a query hands over its rows as they come, and gives only its columns. */
function runJob(job: Job, request: Request, order: CallOrder, emit?: EmitPart): Promise<Table> {
  return resuming(() => {
    checkNotAborted(request.signal);
    const statement = job.statement(request);
    return order.resolve(statement, request.signal, (resolution) => {
      const own = { ...request, resolution };
      if (!emit || statement.kind !== 'Query') return runStatement(statement, own);
      checkStatementNotRefused(statement, request.session.config.settings);
      return inContext(own, (context) => context.stream(statement.query, emit));
    });
  });
}
