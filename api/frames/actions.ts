import type { Table as ArrowTable } from 'apache-arrow';
import { toArrowTable } from '../../columnar/to-arrow.js';
import { invalidArgument } from '../../core/errors.js';
import { formatTable } from '../../output/formats.js';
import { showText } from '../../output/show.js';
import { type Cached, call, type Relation, selectOf } from '../../parser/ast.js';
import { querySql } from '../../parser/printer/queries.js';
import type { IfExists } from '../../parser/statements.js';
import { newId } from '../../planner/plan.js';
import type { Job, QueryOptions } from '../../session/backend.js';
import type { Request } from '../../session/statement-context.js';
import { resuming } from '../../session/suspension.js';
import type { Table } from '../../session/table.js';
import type { Warn } from '../../storage/formats/format.js';
import { checkArgumentCount, refuseExtraArguments } from '../arguments.js';
import { type Client, QUERY_OPTIONS, warningOnce } from '../client.js';
import { publicSchema, type StructType } from '../data/schema-types.js';
import { checkedOptions } from '../options.js';
import { type Result, ROW_OPTIONS, type RowOptions } from '../results/result.js';
import { toRows } from '../results/rows.js';
import { literalNode } from './column.js';
import { type Frame, type FrameColumn, fromClause, type Recipe, resultOf, shownColumns } from './frame.js';
import { objectNameOf } from './sources.js';
import { limited } from './steps.js';
import { DataFrameWriter } from './writer.js';

export type AnyRow = Record<string, unknown>;

export interface ShowOptions extends QueryOptions {
  /** How many rows. By default 20. */
  readonly n?: number;
  /** The most characters of a cell: by default 20, and with `false` all. */
  readonly truncate?: boolean | number;
  readonly vertical?: boolean;
}

const SHOWN_BY_DEFAULT = 20;

/** The half of a DataFrame that makes it run. Nothing is read before one of these is called. */
export class FrameActions<Row> {
  /** @internal */
  protected readonly client: Client;
  /** What the columns of `col` and of lineages know this DataFrame by. @internal */
  protected readonly identity = {};
  #recipe: Recipe | undefined;
  #frame: Frame | undefined;
  #cache: Pick<Cached, 'key' | 'switch'> | undefined;

  /** @internal */
  constructor(client: Client, recipe: Recipe) {
    this.client = client;
    this.#recipe = recipe;
  }

  /** @internal */
  frame(request: Request): Frame {
    if (!this.#frame) {
      const made = (this.#recipe as Recipe)(request);
      const stamped = (column: FrameColumn): FrameColumn =>
        column.isHidden
          ? column
          : {
              ...column,
              lineage: { frame: this.identity, name: column.name, qualifier: column.qualifier, before: column.lineage },
            };
      [this.#frame, this.#recipe] = [{ ...made, columns: made.columns.map(stamped) }, undefined];
    }
    return this.#cache
      ? { ...this.#frame, relation: { kind: 'Cached', input: this.#frame.relation, ...this.#cache } }
      : this.#frame;
  }

  get schema(): StructType {
    return schemaOfFrame(this.client.backend.now((request) => this.frame(request)));
  }

  get columns(): string[] {
    return [...this.schema.names];
  }

  /** Finds the columns without holding the event loop, so that `schema` and `columns` have them at hand. */
  async analyze(options?: QueryOptions): Promise<this> {
    await this.#resolved(checkedOptions(options, QUERY_OPTIONS));
    return this;
  }

  async printSchema(): Promise<void> {
    console.log(
      schemaOfFrame(
        this.client.backend.ifAtOnce((request) => this.frame(request)) ?? (await this.#resolved()),
      ).treeString(),
    );
  }

  /** The whole result, with its schema, warnings and formats. */
  result(options?: QueryOptions): Promise<Result<Row>> {
    return this.client.run(this.#job(), options);
  }

  /** PySpark's `collect`. */
  rows(options: RowOptions & QueryOptions & { arrays: true }): Promise<unknown[][]>;
  rows(options?: RowOptions & QueryOptions & { arrays?: false }): Promise<Row[]>;
  async rows(options: RowOptions & QueryOptions = {}): Promise<unknown[]> {
    return this.#rows(this.#job(), options);
  }

  collect(options?: QueryOptions): Promise<Row[]> {
    return this.rows(options);
  }

  async take(count: number, options: Pick<RowOptions, 'exact'> & QueryOptions = {}): Promise<Row[]> {
    return (await this.#rows(this.#firstRows(count), options)) as Row[];
  }

  /** The first row, or null if there is none. */
  async first(options?: Pick<RowOptions, 'exact'> & QueryOptions): Promise<Row | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  async count(options?: QueryOptions): Promise<number> {
    checkedOptions(options, [...ROW_OPTIONS, ...QUERY_OPTIONS]);
    const counted = this.#job((frame) =>
      selectOf([{ expression: call('count', [literalNode(1)]) }], fromClause(frame, frame.relation)),
    );
    return (toRows(await this.#table(counted, options), false, true) as number[][])[0][0];
  }

  async toArrow(options?: QueryOptions): Promise<ArrowTable> {
    return toArrowTable(await this.#table(this.#job(), checkedOptions(options, QUERY_OPTIONS)));
  }

  stream(options?: QueryOptions): AsyncGenerator<Result<Row>> {
    return this.client.stream(this.#job(), options);
  }

  /** Prints the first rows as Spark does. */
  show(n?: number, truncate?: boolean | number, vertical?: boolean): Promise<void>;
  show(options: ShowOptions): Promise<void>;
  async show(first?: number | ShowOptions, cut?: boolean | number, isVertical?: boolean): Promise<void> {
    if (typeof first === 'object') checkArgumentCount('show with options', [first, cut, isVertical], 1);
    const options = typeof first === 'object' ? first : { n: first, truncate: cut, vertical: isVertical };
    checkedOptions(options, ['n', 'truncate', 'vertical', ...QUERY_OPTIONS]);
    const { n: rowLimit = SHOWN_BY_DEFAULT, truncate = true, vertical = false } = options;
    const width = truncate === true ? SHOWN_BY_DEFAULT : Number(truncate);
    if (![rowLimit, width].every((count) => Number.isInteger(count) && count >= 0))
      throw invalidArgument('show takes whole numbers from 0 up.');
    const table = await this.#table(this.#firstRows(Math.min(rowLimit + 1, 2 ** 31 - 1)), options);
    console.log(showText(table, this.client.backend.zone, { rowLimit, truncate: width, vertical }));
  }

  /** Prints the plan, as EXPLAIN gives it. Any of PySpark's modes but `simple` gives the extended one. */
  async explain(extended: boolean | string = false): Promise<void> {
    const job: Job = {
      statement: (request) => ({
        kind: 'Explain',
        statement: this.#job().statement(request),
        extended: Boolean(extended) && extended !== 'simple',
        analyze: false,
      }),
    };
    console.log(formatTable(await this.#table(job), 'table', this.client.backend.zone).join('\n'));
  }

  /** One statement of Spark SQL that gives the same rows. It names views as they are named now. */
  toSql(): string {
    return this.client.backend.now((request) => querySql(resultOf(this.frame(request))));
  }

  /** The view is there when this returns, unless the DataFrame's columns depend on its data. */
  createOrReplaceTempView(name: string): Promise<void> {
    return this.#define(name, 'replace');
  }

  createTempView(name: string): Promise<void> {
    return this.#define(name, 'fail');
  }

  /** Keeps the rows in memory from the next action on, for this DataFrame and those that are made from it later. */
  cache(): this {
    this.#cache ??= { key: `frame ${newId()}`, switch: { isOn: true } };
    this.#cache.switch.isOn = true;
    return this;
  }

  unpersist(): this {
    if (this.#cache) {
      this.#cache.switch.isOn = false;
      this.client.backend.uncache(this.#cache.key);
    }
    return this;
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(async (make, options) => {
      await this.#table({ statement: (request) => make(resultOf(this.frame(request))) }, options);
    });
  }

  #job(make: (frame: Frame, request: Request) => Relation = resultOf): Job {
    return { statement: (request) => ({ kind: 'Query', query: make(this.frame(request), request) }) };
  }

  #firstRows(count: number): Job {
    return this.#job((frame, request) => resultOf(limited(frame, 'limit', literalNode(count), request)));
  }

  async #rows(job: Job, options: RowOptions & QueryOptions): Promise<unknown[]> {
    const { exact = false, arrays = false } = checkedOptions(options, [...ROW_OPTIONS, ...QUERY_OPTIONS]);
    return toRows(await this.#table(job, options), exact, arrays);
  }

  #table(job: Job, options?: QueryOptions): Promise<Table> {
    return this.client.backend.execute(job, this.#warnOnce(), options);
  }

  #resolved(options?: QueryOptions): Promise<Frame> {
    return this.client.backend.perform((request) => resuming(() => this.frame(request)), this.#warnOnce(), options);
  }

  async #define(name: string, ifExists: IfExists): Promise<void> {
    await this.client.backend.defineView(
      objectNameOf(name),
      (request) => resultOf(this.frame(request)),
      ifExists,
      this.#warnOnce(),
    );
  }

  #warnOnce(): Warn {
    return warningOnce((message) => this.client.onWarning(message));
  }
}

// PySpark's arguments of `cache` and `unpersist` change no result. `frame` recurses, and a check would cost it stack.
refuseExtraArguments(FrameActions.prototype, { rows: 1, take: 2, explain: 1 }, ['cache', 'unpersist', 'frame']);

function schemaOfFrame(frame: Frame): StructType {
  const columns = shownColumns(frame);
  return publicSchema(
    columns.map(({ name, type }) => ({ name, type })),
    columns.map(({ nulls }) => nulls),
  );
}
