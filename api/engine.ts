import { invalidArgument, toTsqlError } from '../core/errors.js';
import { quoteName } from '../core/names.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import { ANY_FORMAT, type DataFrameRelation, type Files, type LocalRows } from '../parser/ast.js';
import { newPlanId } from '../parser/dataframe-plans.js';
import type { Backend, Job } from '../session/backend.js';
import type { Parameters } from '../session/parameters.js';
import type { QueryOptions } from '../session/query-options.js';
import { programText, type SettingTexts } from '../session/sql-text.js';
import { refuseExtraArguments } from './arguments.js';
import { Client } from './client.js';
import { type LocalData, localRowsOf } from './data/local-rows.js';
import type { SchemaLike, TypeLike } from './data/schema-types.js';
import { type FunctionOptions, type ScalarBody, userFunctionOf } from './data/user-functions.js';
import { type Deferred, deferErrors } from './deferred.js';
import type { AnyRow } from './frames/actions.js';
import { type ColumnFunction, columnFunctionOf } from './frames/calls.js';
import { DataFrame } from './frames/data-frame.js';
import { rangePlan, sqlPlan, tableNameParts, tablePlan } from './frames/leaves.js';
import { DataFrameReader } from './frames/reader.js';
import { checkedText, type EngineOptions } from './options.js';
import type { Result } from './results/result.js';

/** One Spark SQL session: it runs statements, and makes DataFrames. */
export interface Engine {
  /** Runs one statement, or one `BEGIN … END` script. Every failure is a `TsqlError`. */
  query<Row = Record<string, unknown>>(
    sql: string,
    parameters?: Parameters,
    options?: QueryOptions,
  ): Promise<Result<Row>>;
  /** As `query`, in batches that are computed as they are asked for. Leaving the loop stops the work. */
  stream<Row = Record<string, unknown>>(
    sql: string,
    parameters?: Parameters,
    options?: QueryOptions,
  ): AsyncGenerator<Result<Row>>;
  /** Makes data a temporary view, in place of any other of that name. */
  register(name: string, data: LocalData, schema?: SchemaLike): void;
  /** Functions written in JavaScript. */
  readonly udf: {
    /** Lets SQL call a function by name, and gives it for DataFrames. Its result is a STRING unless `returnType` says otherwise. */
    register(name: string, body: ScalarBody, returnType?: TypeLike, options?: FunctionOptions): ColumnFunction;
  };
  /** Makes a DataFrame of files. */
  readonly read: DataFrameReader;
  /** A table or view as a DataFrame. */
  table<Row = AnyRow>(name: string): DataFrame<Row>;
  /** A query as a DataFrame. A statement that changes something belongs in `query`. */
  sql<Row = AnyRow>(text: string, parameters?: Parameters): DataFrame<Row>;
  /** A column `id` from 0 up to `end`, or from `start` up to `end`. */
  range(startOrEnd: number | bigint, end?: number | bigint, step?: number | bigint): DataFrame<{ id: number }>;
  /** `schema` may be only the columns' names. */
  createDataFrame(data: LocalData, schema?: SchemaLike | readonly string[]): DataFrame;
  /** Cancels running queries, and frees the engine's threads and cached tables, or its session on a cluster. */
  close(): Promise<void>;
}

/** The parser makes calls of these, so a user's function of the same name would change what an operator means. */
const SYNTAX_FUNCTIONS = 'and or not in between when like ilike rlike div isnull isnotnull struct concat'.split(' ');

/** A mistake in the text fails the job, and not the call that makes it. */
function jobOfSql(sql: string, parameters: Parameters | undefined, config: SettingTexts): Deferred<Job> {
  return deferErrors(() => {
    if (typeof sql !== 'string') throw invalidArgument('The SQL must be a string.');
    return { text: programText(sql, config), parameters };
  });
}

function whileOpen<T>(backend: Backend, work: () => T): T {
  backend.checkOpen();
  try {
    return work();
  } catch (error) {
    throw toTsqlError(error);
  }
}

/** Makes an engine. That is cheap: threads start and memory is taken only when a query needs them. */
export function createEngine(options: EngineOptions = {}): Engine {
  const client = new Client(options);
  const rowsOf = (data: LocalData, schema?: SchemaLike | readonly string[]): LocalRows =>
    whileOpen(client.backend, () =>
      localRowsOf(data, schema, client.backend.zone, timestampTypeOf(client.backend.settings)),
    );
  const frameOf = <Row>(plan: DataFrameRelation): DataFrame<Row> => new DataFrame(client, () => plan);
  const engine: Engine = {
    query: (sql, parameters, queryOptions) =>
      client.run(jobOfSql(sql, parameters, client.backend.config), queryOptions),
    stream: (sql, parameters, queryOptions) =>
      client.stream(jobOfSql(sql, parameters, client.backend.config), queryOptions),
    register: (name, data, schema) => client.backend.register(checkedText(name, "A view's name"), rowsOf(data, schema)),
    udf: {
      register(name, body, returnType, functionOptions) {
        const user = userFunctionOf(checkedText(name, "A function's name"), body, returnType, functionOptions);
        if (!/^[a-z_]\w*$/i.test(name) || SYNTAX_FUNCTIONS.includes(name.toLowerCase()))
          throw invalidArgument(`A function cannot be named ${quoteName(name)}.`);
        client.backend.registerFunction(user);
        return columnFunctionOf(user);
      },
    },
    get read() {
      const filesOf = (node: Files): DataFrame =>
        frameOf({ ...node, planId: newPlanId(), path: client.backend.pathOf(node.path) });
      return new DataFrameReader(filesOf, {
        format: client.backend.settings.defaultFormat ?? ANY_FORMAT,
        options: [],
      });
    },
    table: (name) => frameOf(tablePlan(tableNameParts(name), client.backend)),
    sql: (text, parameters) =>
      whileOpen(client.backend, () =>
        frameOf(sqlPlan(programText(checkedText(text, 'The SQL'), client.backend.config), client.backend, parameters)),
      ),
    range: (...bounds) => frameOf(rangePlan(bounds)),
    createDataFrame: (data, schema) => frameOf({ ...rowsOf(data, schema), planId: newPlanId() }),
    close: () => client.close(),
  };
  // Further arguments of these, such as PySpark's number of partitions, change no result.
  return refuseExtraArguments(engine, {}, ['close', 'sql', 'range', 'createDataFrame']);
}
