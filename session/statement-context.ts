import { type Allocator, Arena, newUsage, scratch } from '../columnar/memory.js';
import { isInMemory, type StoredChunk } from '../columnar/stored-chunk.js';
import { valueAt } from '../columnar/value-at.js';
import type { Chunk } from '../columnar/vector.js';
import { checkNotAborted } from '../core/abort.js';
import type { CharField } from '../core/declared-types.js';
import { locate, sqlError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import { timeZone } from '../core/time-zone.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import type { Field } from '../core/types.js';
import { concatenate, wholeSlice } from '../executor/exchange/slices.js';
import { closeStageOutput, removeSpillFiles } from '../executor/exchange/stage-output.js';
import type { Emit } from '../executor/operators/result-sink.js';
import { type ExecutionResult, execute } from '../executor/scheduling/scheduler.js';
import { isTimeSliceOver, yieldToEventLoop } from '../executor/scheduling/time-slice.js';
import type { Literal } from '../expressions/expression.js';
import { literal } from '../expressions/expression.js';
import type { DataFrameRelation, Expression, ObjectName, Relation } from '../parser/ast.js';
import { columnAt, selectOf } from '../parser/ast.js';
import type { Statement } from '../parser/statements.js';
import { analyzeQuery, contextOf, type Environment } from '../planner/analyzer/analyzer.js';
import type { Bindings } from '../planner/analyzer/catalog.js';
import type { Context } from '../planner/analyzer/context.js';
import { ExpressionResolver } from '../planner/analyzer/expressions/expressions.js';
import { prefetchTables } from '../planner/analyzer/prefetch.js';
import { optimize } from '../planner/optimizer/optimizer.js';
import { type Destination, planStages, planStreamedStages } from '../planner/physical/stage-planner.js';
import type { Stage } from '../planner/physical/stages.js';
import type { Query } from '../planner/plan.js';
import { ScanPlanner } from '../planner/scans.js';
import { Estimator } from '../planner/statistics/estimates.js';
import { type Fetch, runFetch } from '../storage/io/fetch.js';
import type { Resolution } from './call-order.js';
import type { Target } from './catalog.js';
import { SessionCatalog } from './catalog.js';
import { checkQueryNotRefused } from './commands/refusals.js';
import type { Caller } from './file-opener.js';
import type { Session, Variables } from './session.js';
import { StatementTables } from './statement-tables.js';
import type { Table } from './table.js';
import { CachedTable } from './table-cache.js';

/** One call of `query`, which in a script is many statements. */
export interface Request extends Caller {
  readonly session: Session;
  readonly parameters: ReadonlyMap<string | number, Literal>;
  /** Innermost first, with the session's last. */
  readonly variables: readonly Variables[];
  /** Present if later calls may be waiting for this one. */
  readonly resolution?: Resolution;
  readonly onProgress?: (fraction: number) => void;
}

export function fieldsOf({ output }: Query): CharField[] {
  return output.map(({ name, type, charLengths }) => ({ name, type, ...(charLengths && { charLengths }) }));
}

/** Takes one statement's queries through the planner and the executor. */
export class StatementContext {
  readonly session: Session;
  readonly settings: Settings;
  readonly catalog: SessionCatalog;
  readonly tables: StatementTables;
  readonly bindings: Bindings;
  readonly estimator: Estimator;
  private readonly environment: Environment;

  constructor(readonly request: Request) {
    const { session, parameters, variables, warn } = request;
    this.session = session;
    this.settings = session.config.settings;
    this.catalog = new SessionCatalog(session);
    this.tables = new StatementTables(session, this.catalog, request, (relation) => cacheDataFrame(relation, request));
    this.bindings = {
      parameters,
      variables,
      mode: this.settings.ansi ? 'ansi' : 'legacy',
      database: session.database,
      timestampType: timestampTypeOf(this.settings),
    };
    this.estimator = new Estimator(
      new ScanPlanner({ settings: this.settings, warn, footers: session.runtime.footers }),
    );
    this.environment = {
      ...this.bindings,
      // A later call may set a variable while this one waits for its tables.
      variables: variables.map((scope) => ({ ...scope, values: scope.values.map((variable) => ({ ...variable })) })),
      catalog: this.tables,
      notesOf: (relation) => session.dataFrames.notesOf(relation),
      settings: this.settings,

      zone: timeZone(this.settings.timeZone),
      now: Date.now() * 1000,
      warn,
    };
  }

  /** For resolving expressions. Their subqueries' tables have to be fetched first, by `prefetch`. */
  get analyzer(): Context {
    return contextOf(this.environment);
  }

  /** Runs reads from the runtime's stores, until the statement is cancelled. */
  fetch<T>(fetch: Fetch<T>): Promise<T> {
    const { signal, resolution } = this.request;
    return runFetch(fetch, this.session.runtime.stores, signal, resolution?.noteWait);
  }

  /** Fetches the metadata of the tables in any part of a statement, so that the analyzer finds it without waiting. */
  prefetch(root: object, bindings?: Partial<Environment>): Fetch<void> {
    return prefetchTables(root, { ...this.environment, ...bindings }, this.tables);
  }

  nameOf(name: ObjectName): readonly string[] {
    return new ExpressionResolver(this.analyzer).partsOf(name);
  }

  *fetchTarget(name: ObjectName): Fetch<Target> {
    try {
      return yield* this.catalog.require(this.nameOf(name));
    } catch (error) {
      throw locate(error, name.span);
    }
  }

  targetOf(name: ObjectName): Promise<Target> {
    return this.fetch(this.fetchTarget(name));
  }

  *fetchQuery(relation: Relation, bindings?: Partial<Environment>): Fetch<Query> {
    checkQueryNotRefused(relation, this.settings);
    yield* this.prefetch(relation, bindings);
    return analyzeQuery(relation, { ...this.environment, ...bindings });
  }

  analyze(relation: Relation, bindings?: Partial<Environment>): Promise<Query> {
    return this.fetch(this.fetchQuery(relation, bindings));
  }

  /** A query's rows as values with their types. */
  async literals(relation: Relation): Promise<Readonly<{ fields: readonly Field[]; rows: Literal[][] }>> {
    const { fields, chunks } = await this.collect(relation);
    const rows = chunks.flatMap(({ rowCount, vectors }) =>
      Array.from({ length: rowCount }, (_, row) =>
        fields.map(({ type }, column) => literal(type, valueAt(type, vectors[column], row))),
      ),
    );
    return { fields, rows };
  }

  async evaluate(expression: Expression): Promise<Literal> {
    const { rows } = await this.literals(selectOf([{ expression, alias: 'value' }]));
    if (rows.length !== 1)
      throw sqlError('UNSUPPORTED_GENERATOR.OUTSIDE_SELECT', 'One value is needed here, not rows.', expression.span);
    return rows[0][0];
  }

  /** Also fetches what the scans of the optimized plan need, so that it can be explained or cut into stages. */
  async optimize(query: Query, firedRules?: Set<string>): Promise<Query> {
    const { estimator, environment, settings } = this;
    const optimized = settings.optimize
      ? await this.fetch(optimize(query, environment.zone, estimator, firedRules))
      : query;
    await this.fetch(estimator.scans.fetch(optimized.plan));
    return optimized;
  }

  /** The caller must close the result's `stageOutput`. */
  async execute(query: Query, to: Destination = 'result'): Promise<ExecutionResult> {
    return this.run(planStages(await this.optimize(query), this.estimator, to));
  }

  /** Puts a query's rows in the cache, unless something that they come from changes meanwhile. */
  keep(key: string, relation: Relation, changes?: Partial<Environment>): Promise<void> {
    return this.session.runtime.cache.fill(key, async () => {
      const rows = await this.analyze(relation, changes);
      const { chunks, stageOutput } = await this.execute(rows);
      try {
        const arena = new Arena(stageOutput.lease, newUsage('CACHE TABLE'));
        const kept = await this.copyChunks(rows, chunks, arena, isInMemory);
        await removeSpillFiles(stageOutput);
        return new CachedTable(fieldsOf(rows), kept, this.tables.reads, this.tables.listings, stageOutput.lease);
      } catch (error) {
        await closeStageOutput(stageOutput);
        throw error;
      }
    });
  }

  /** Hands over a query's rows as they come, and gives its columns with no rows. */
  async stream(relation: Relation, emit: (part: Table) => Promise<void>): Promise<Table> {
    const query = await this.analyze(relation);
    const fields = fieldsOf(query);
    const { stageOutput } = await this.run(planStreamedStages(await this.optimize(query), this.estimator), (chunk) =>
      emit({ fields, chunks: [chunk] }),
    );
    await closeStageOutput(stageOutput);
    return { fields, chunks: [] };
  }

  run(stages: readonly Stage[], emit?: Emit): Promise<ExecutionResult> {
    const { signal, warn, onProgress, resolution } = this.request;
    resolution?.end();
    const { pool, budget, spillRoot, stores } = this.session.runtime;
    return execute(stages, {
      settings: this.settings,
      pool,
      budget,
      spillRoot,
      stores,
      signal,
      warn,
      onProgress,
      emit,
    });
  }

  async collect(relation: Relation): Promise<Table> {
    const query = await this.analyze(relation);
    const { chunks, stageOutput } = await this.execute(query);
    try {
      return { fields: fieldsOf(query), chunks: await this.copyChunks(query, chunks, scratch) };
    } finally {
      await closeStageOutput(stageOutput);
    }
  }

  /** Copies chunks, from pages or from disk, to an allocator's memory. Those that `mayStay` are left where they are. */
  private async copyChunks(
    { output }: Query,
    chunks: readonly StoredChunk[],
    allocator: Allocator,
    mayStay?: (chunk: StoredChunk) => chunk is Chunk,
  ): Promise<Chunk[]> {
    const types = output.map(({ type }) => type);
    const copies: Chunk[] = [];
    for (const chunk of chunks) {
      copies.push(mayStay?.(chunk) ? chunk : concatenate(types, [wholeSlice(chunk)], allocator));
      if (copies.length < chunks.length && isTimeSliceOver()) await yieldToEventLoop();
      checkNotAborted(this.request.signal);
    }
    return copies;
  }
}

/** Runs a statement inside another. */
export type Runner = (statement: Statement, request: Request) => Promise<Table>;

/** Does the work of one statement, which sees the catalog as it is now. */
export async function inContext<T>(request: Request, work: (context: StatementContext) => Promise<T>): Promise<T> {
  checkNotAborted(request.signal);
  const context = new StatementContext(request);
  try {
    return await work(context);
  } finally {
    context.tables.close();
  }
}

/** Computes a DataFrame's rows for the cache. Its hidden columns are kept too, since a later step may name them. */
async function cacheDataFrame(relation: DataFrameRelation, request: Request): Promise<void> {
  const { dataFrames } = request.session;
  const items = dataFrames
    .requireSummary(relation)
    .analyzed.columns.map((_, position) => ({ expression: columnAt(position) }));
  // A cached DataFrame may be made from another, and so on. This starts each on an empty stack.
  await Promise.resolve();
  await inContext(request, (context) =>
    context.keep(dataFrames.cacheKey(relation.planId), selectOf(items, relation), {
      uncached: new Set([relation.planId]),
    }),
  );
}
