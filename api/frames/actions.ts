import type { Table as ArrowTable } from 'apache-arrow';
import { toArrowTable } from '../../columnar/to-arrow.js';
import type { Warn } from '../../core/errors.js';
import { invalidArgument } from '../../core/errors.js';
import { formatTable } from '../../output/formats.js';
import { showText } from '../../output/show.js';
import { call, type DataFrameRelation, nameOf } from '../../parser/ast.js';
import { newPlanId } from '../../parser/dataframe-plans.js';
import type { IfExists, Statement } from '../../parser/statements.js';
import type { ColumnSchema } from '../../planner/analyzer/dataframes/summaries.js';
import type { Job } from '../../session/backend.js';
import { unlessWaiting } from '../../session/dataframes/wait.js';
import type { QueryOptions } from '../../session/query-options.js';
import type { Table } from '../../session/table.js';
import { checkArgumentCount, refuseExtraArguments } from '../arguments.js';
import { type Client, QUERY_OPTIONS, warningOnce } from '../client.js';
import { publicSchema, type StructType } from '../data/schema-types.js';
import { type Deferred, valueOrUndefined } from '../deferred.js';
import { checkedOptions } from '../options.js';
import { type Result, ROW_OPTIONS, type RowOptions } from '../results/result.js';
import { toRows } from '../results/rows.js';
import { literalNode } from './column.js';
import { tableNameParts } from './leaves.js';
import { DataFrameWriter } from './writer.js';

/** A row whose columns the compiler does not know. */
export type AnyRow = Record<string, unknown>;

/** How `show` lays out its rows. */
export interface ShowOptions extends QueryOptions {
  /** How many rows. By default 20. */
  readonly n?: number;
  /** The most characters of a cell: by default 20, and with `false` all. */
  readonly truncate?: boolean | number;
  /** Whether each row is a block with a line for each column. */
  readonly vertical?: boolean;
}

const SHOWN_BY_DEFAULT = 20;

/** The half of a DataFrame that makes it run. Nothing is read before one of these is called. */
export class DataFrameActions<Row> {
  /** @internal */
  protected readonly client: Client;
  /** The unresolved plan. A step with a bad argument has none, and fails when it is asked for. @internal */
  readonly plan: Deferred<DataFrameRelation>;

  /** @internal */
  constructor(client: Client, plan: Deferred<DataFrameRelation>) {
    this.client = client;
    this.plan = plan;
  }

  /** The columns' names and types. If they depend on the data, `await df.analyze()` has to come first. */
  get schema(): StructType {
    return structOf(this.client.backend.schemaNow(this.plan()));
  }

  /** The columns' names, in order. */
  get columns(): string[] {
    return this.client.backend.schemaNow(this.plan()).map(({ name }) => name);
  }

  /** Finds the columns without holding the event loop, so that `schema` and `columns` have them at hand. */
  async analyze(options?: QueryOptions): Promise<this> {
    const checked = checkedOptions(options, QUERY_OPTIONS);
    await this.client.backend.analyze(this.plan(), this.#warnOnce(), checked);
    return this;
  }

  /** Prints the schema as a tree, as Spark does. */
  async printSchema(): Promise<void> {
    const [{ backend }, plan] = [this.client, this.plan()];
    const columns = unlessWaiting(() => backend.schemaNow(plan)) ?? (await backend.analyze(plan, this.#warnOnce()));
    console.log(structOf(columns).treeString());
  }

  /** The whole result, with its schema, warnings and formats. */
  result(options?: QueryOptions): Promise<Result<Row>> {
    return this.client.run(() => jobOf(this.plan()), options);
  }

  /** All the rows, as arrays. */
  rows(options: RowOptions & QueryOptions & { arrays: true }): Promise<unknown[][]>;
  /** All the rows, as objects. It is PySpark's `collect`, with options. */
  rows(options?: RowOptions & QueryOptions & { arrays?: false }): Promise<Row[]>;
  async rows(options: RowOptions & QueryOptions = {}): Promise<unknown[]> {
    return this.#rows(this.plan(), options);
  }

  /** All the rows, as objects. */
  collect(options?: QueryOptions): Promise<Row[]> {
    return this.rows(options);
  }

  /** The first `count` rows. */
  async take(count: number, options: Pick<RowOptions, 'exact'> & QueryOptions = {}): Promise<Row[]> {
    return (await this.#rows(this.#firstRows(count), options)) as Row[];
  }

  /** The first row, or null if there is none. */
  async first(options?: Pick<RowOptions, 'exact'> & QueryOptions): Promise<Row | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  /** How many rows there are. */
  async count(options?: QueryOptions): Promise<number> {
    checkedOptions(options, [...ROW_OPTIONS, ...QUERY_OPTIONS]);
    const items = [{ expression: call('count', [literalNode(1)]) }];
    const counted = jobOf({ kind: 'Project', planId: newPlanId(), input: this.plan(), items });
    return (toRows(await this.#execute(counted, options), false, true) as number[][])[0][0];
  }

  /** All the rows, as a table of the package `apache-arrow`. */
  async toArrow(options?: QueryOptions): Promise<ArrowTable> {
    return toArrowTable(await this.#execute(jobOf(this.plan()), checkedOptions(options, QUERY_OPTIONS)));
  }

  /** The rows in batches, which are computed as they are asked for. Leaving the loop stops the work. */
  stream(options?: QueryOptions): AsyncGenerator<Result<Row>> {
    return this.client.stream(() => jobOf(this.plan()), options);
  }

  /** Prints the first `n` rows as Spark does, with at most `truncate` characters of a cell. */
  show(n?: number, truncate?: boolean | number, vertical?: boolean): Promise<void>;
  /** Prints the first rows as Spark does. */
  show(options: ShowOptions): Promise<void>;
  async show(first?: number | ShowOptions, cut?: boolean | number, isVertical?: boolean): Promise<void> {
    if (typeof first === 'object') checkArgumentCount('show with options', [first, cut, isVertical], 1);
    const options = typeof first === 'object' ? first : { n: first, truncate: cut, vertical: isVertical };
    checkedOptions(options, ['n', 'truncate', 'vertical', ...QUERY_OPTIONS]);
    const { n: rowLimit = SHOWN_BY_DEFAULT, truncate = true, vertical = false } = options;
    const width = truncate === true ? SHOWN_BY_DEFAULT : Number(truncate);
    if (![rowLimit, width].every((count) => Number.isInteger(count) && count >= 0))
      throw invalidArgument('show takes whole numbers from 0 up.');
    // One row more shows whether there are any that it leaves out.
    const table = await this.#execute(jobOf(this.#firstRows(Math.min(rowLimit + 1, 2 ** 31 - 1))), options);
    console.log(showText(table, this.client.backend.zone, { rowLimit, truncate: width, vertical }));
  }

  /** Prints the plan, as EXPLAIN gives it. Any of PySpark's modes but `simple` gives the extended one. */
  async explain(extended: boolean | string = false): Promise<void> {
    const statement: Statement = {
      kind: 'Explain',
      statement: { kind: 'Query', query: this.plan() },
      extended: Boolean(extended) && extended !== 'simple',
      analyze: false,
    };
    console.log(formatTable(await this.#execute({ statement }), 'table', this.client.backend.zone).join('\n'));
  }

  /** One statement of Spark SQL that gives the same rows. Views are in it by name. */
  toSql(): string {
    return this.client.backend.toSql(this.plan());
  }

  /** Makes this a temporary view. The view is there when this returns, unless the DataFrame's columns depend on its data. */
  createOrReplaceTempView(name: string): Promise<void> {
    return this.#defineView(name, 'replace');
  }

  /** As `createOrReplaceTempView`, but fails if there is a temporary view of that name. */
  createTempView(name: string): Promise<void> {
    return this.#defineView(name, 'fail');
  }

  /** Keeps the rows in memory from the next action on, for this DataFrame and those that are made from it. */
  cache(): this {
    this.#withPlan((plan) => this.client.backend.cache(plan));
    return this;
  }

  /** Frees the rows that `cache` has kept, and keeps them no more. */
  unpersist(): this {
    this.#withPlan((plan) => this.client.backend.uncache(plan));
    return this;
  }

  /** Saves the rows to files or to a table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(async (make, options) => {
      await this.#execute({ statement: make(this.plan()) }, options);
    });
  }

  /** For what is no action, and so reports no mistake in the steps. */
  #withPlan(use: (plan: DataFrameRelation) => void): void {
    const plan = valueOrUndefined(this.plan);
    if (plan) use(plan);
  }

  #firstRows(count: number): DataFrameRelation {
    return { kind: 'Take', planId: newPlanId(), input: this.plan(), count: literalNode(count) };
  }

  async #rows(plan: DataFrameRelation, options: RowOptions & QueryOptions): Promise<unknown[]> {
    const { exact = false, arrays = false } = checkedOptions(options, [...ROW_OPTIONS, ...QUERY_OPTIONS]);
    return toRows(await this.#execute(jobOf(plan), options), exact, arrays);
  }

  #execute(job: Job, options?: QueryOptions): Promise<Table> {
    return this.client.backend.execute(job, this.#warnOnce(), options);
  }

  async #defineView(name: string, ifExists: IfExists): Promise<void> {
    await this.client.backend.defineView(nameOf(...tableNameParts(name)), this.plan(), ifExists, this.#warnOnce());
  }

  #warnOnce(): Warn {
    return warningOnce((message) => this.client.onWarning(message));
  }
}

// PySpark's arguments of `cache` and `unpersist` change no result.
refuseExtraArguments(DataFrameActions.prototype, { rows: 1, take: 2, explain: 1 }, ['cache', 'unpersist']);

function jobOf(query: DataFrameRelation): Job {
  return { statement: { kind: 'Query', query } };
}

function structOf(columns: readonly ColumnSchema[]): StructType {
  return publicSchema(
    columns.map(({ name, type }) => ({ name, type })),
    columns.map(({ nulls }) => nulls),
  );
}
