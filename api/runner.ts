import { checkNotAborted } from '../core/abort.js';
import { invalidArgument, locate, type Span, sqlError, TsqlError, toTsqlError } from '../core/errors.js';
import { type TimeZone, timeZone } from '../core/time-zone.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import type { Field } from '../core/types.js';
import type { UserFunction } from '../core/user-function.js';
import { type LocalRows, nameOf, type ObjectName, type Relation } from '../parser/ast.js';
import { parseStatement } from '../parser/parse.js';
import type { IfExists, Statement } from '../parser/statements.js';
import type { Names } from '../session/cluster-access.js';
import { checkStatementNotRefused } from '../session/commands/refusals.js';
import { runStatement } from '../session/commands/run.js';
import { bindParameters, type Parameters, stringsOf } from '../session/parameters.js';
import { Session } from '../session/session.js';
import type { SettingTexts } from '../session/sql-text.js';
import { inContext, type Request } from '../session/statement-context.js';
import { pulled } from '../session/stream.js';
import { NEEDS_WAITING, resuming } from '../session/suspension.js';
import type { Table } from '../session/table.js';
import type { Warn } from '../storage/formats/format.js';
import { localPath } from '../storage/io/paths.js';
import { confined } from '../storage/io/sandbox.js';
import { defineView } from './frames/sources.js';
import type { ResolvedOptions } from './options.js';
import { createResult, type Result } from './results/result.js';

export interface Progress {
  /** Roughly how much of the current statement is done, from 0 to 1. */
  readonly fraction: number;
}

export interface QueryOptions {
  /** Aborting it fails the query with `OPERATION_CANCELED`. A write that has not committed leaves nothing. */
  readonly signal?: AbortSignal;
  /** Called from time to time during long work. */
  readonly onProgress?: (progress: Progress) => void;
}

/** @internal */
export const QUERY_OPTIONS = ['signal', 'onProgress'];

/** No option of a query changes its rows, and callers pass objects with more in them, so an unknown one is no error. */
function strayOptionWarnings(options: QueryOptions = {}): Set<string> {
  const stray = Object.keys(options).filter((name) => !QUERY_OPTIONS.includes(name));
  return new Set(stray.map((name) => `A query has no option ${name}, so it was ignored.`));
}

/** A statement that is yet to be made, since making it may fail or take long. `span` is its text, if it has one. */
export type Job = Readonly<{ statement: (request: Request) => Statement; parameters?: Parameters; span?: Span }>;

export function jobOfText(span: Span, parameters?: Parameters): Job {
  return {
    span,
    parameters,
    statement: (request) =>
      parseStatement(span, stringsOf(request.parameters), timestampTypeOf(request.session.config.settings)),
  };
}

/** Runs jobs in one session, side by side, until it is closed. */
export class JobRunner {
  readonly session: Session;
  private readonly running = new Map<AbortController, Promise<unknown>>();
  private isClosed = false;

  constructor(
    readonly options: ResolvedOptions,
    callerWorks = false,
  ) {
    this.session = new Session(options, callerWorks);
  }

  get config(): SettingTexts {
    return this.session.config;
  }

  get zone(): TimeZone {
    return timeZone(this.session.config.settings.timeZone);
  }

  get names(): Names {
    return this.session;
  }

  /** A path as the machine that runs the jobs will need it, whenever that is. */
  pathOf(text: string): string {
    return localPath(text);
  }

  register(name: string, rows: LocalRows): void {
    this.now((request) => defineView(nameOf(name), rows, 'replace', request));
  }

  registerFunction(user: UserFunction): void {
    this.session.functions.set(user.name.toLowerCase(), user);
  }

  /** A job that begins after this call sees the view, unless its columns depend on data. */
  async defineView(
    name: ObjectName,
    make: (request: Request) => Relation,
    ifExists: IfExists,
    warn: Warn,
  ): Promise<void> {
    const query = this.ifAtOnce(make) ?? (await this.perform((request) => resuming(() => make(request)), warn));
    this.now((request) => defineView(name, query, ifExists, request));
  }

  uncache(key: string): void {
    this.session.cache.remove(key);
  }

  async run<Row>(job: Job, options?: QueryOptions): Promise<Result<Row>> {
    const warnings = strayOptionWarnings(options);
    const table = await this.table(job, (message) => warnings.add(message), options);
    return createResult(table, this.zone, [...warnings]);
  }

  table(job: Job, warn: Warn, options?: QueryOptions): Promise<Table> {
    return this.perform((request) => this.execute(job, request), warn, options, job);
  }

  /** A statement's rows in parts, of which there is at least one. Each is computed when it is asked for. */
  parts(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table> {
    const controller = new AbortController();
    return pulled(async (emit) => {
      let hasGiven = false;
      const work = (request: Request): Promise<Table> =>
        this.execute(job, request, async (part) => {
          hasGiven = true;
          await emit(part);
          checkNotAborted(request.signal);
        });
      const rest = await this.perform(work, warn, options, job, controller);
      if (!hasGiven) await emit(rest);
    }, controller);
  }

  /** Each result has the warnings that arose since the one before. */
  async *stream<Row>(job: Job, options?: QueryOptions): AsyncGenerator<Result<Row>> {
    const warnings = strayOptionWarnings(options);
    let [fields, reported]: [readonly Field[], number] = [[], 0];
    const resultOf = (part: Table): Result<Row> => {
      const fresh = [...warnings].slice(reported);
      [fields, reported] = [part.fields, warnings.size];
      return createResult(part, this.zone, fresh);
    };
    for await (const part of this.parts(job, (message) => warnings.add(message), options)) yield resultOf(part);
    if (reported < warnings.size) yield resultOf({ fields, chunks: [] });
  }

  /** Does work that may wait, and that `close` cancels. */
  async perform<T>(
    work: (request: Request) => Promise<T>,
    warn: Warn,
    { signal, onProgress }: QueryOptions = {},
    { parameters, span }: Omit<Job, 'statement'> = {},
    controller = new AbortController(),
  ): Promise<T> {
    if (signal !== undefined && typeof signal?.addEventListener !== 'function')
      throw invalidArgument('signal must be an AbortSignal.');
    const abort = (): void => controller.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      const pending = this.now(
        (request) =>
          work({
            ...request,
            parameters: bindParameters(parameters),
            signal: controller.signal,
            awaited: new Map(),
            onProgress: onProgress && ((fraction) => onProgress({ fraction })),
          }),
        warn,
      );
      this.running.set(controller, pending);
      return await pending;
    } catch (error) {
      throw locate(toTsqlError(error), span);
    } finally {
      this.running.delete(controller);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Does work that cannot wait. */
  now<T>(work: (request: Request) => T, warn = this.options.onWarning): T {
    const { session } = this;
    if (this.isClosed) throw sqlError('INVALID_HANDLE.SESSION_CLOSED', 'The engine has been closed.');
    for (const message of session.startWarnings.splice(0)) warn(message);
    try {
      return confined(this.options.confinement, () =>
        work({ session, parameters: new Map(), variables: [session.variables], signal: NEVER_ABORTED, warn }),
      );
    } catch (error) {
      throw toTsqlError(error);
    }
  }

  /** As `now`, but undefined if the work would have to wait. */
  ifAtOnce<T>(work: (request: Request) => T): T | undefined {
    try {
      return this.now(work);
    } catch (error) {
      if (error instanceof TsqlError && error.condition === NEEDS_WAITING) return undefined;
      throw error;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const controller of this.running.keys()) controller.abort();
    await Promise.allSettled(this.running.values());
    this.session.cache.clear();
    await this.session.pool.close();
  }

  /** With `emit`, a query hands over its rows as they come, and gives only its columns. */
  protected execute(job: Job, request: Request, emit?: (part: Table) => Promise<void>): Promise<Table> {
    return resuming(() => {
      checkNotAborted(request.signal);
      const statement = job.statement(request);
      if (!emit || statement.kind !== 'Query') return runStatement(statement, request);
      checkStatementNotRefused(statement, this.session.config.settings);
      return inContext(request, (context) => context.stream(statement.query, emit));
    });
  }
}

const NEVER_ABORTED = new AbortController().signal;

/** Passes on each message the first time. */
export function warningOnce(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (said.size < said.add(message).size) warn(message);
  };
}
