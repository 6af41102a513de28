import { valueAt } from '../../columnar/value-at.js';
import type { Chunk } from '../../columnar/vector.js';
import { internalError, type Span, textOf } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type { ObjectName, Pinned, Relation } from '../../parser/ast.js';
import { wholeText } from '../../parser/parse.js';
import type { Statement } from '../../parser/statements.js';
import type { Names } from '../../session/cluster-access.js';
import { textTable } from '../../session/commands/text-table.js';
import type { SettingEntries } from '../../session/session.js';
import type { Request } from '../../session/statement-context.js';
import type { Table } from '../../session/table.js';
import { sqlRelation } from '../protocol/sql-relation.js';
import { decodeSchema, type SparkColumn } from '../protocol/types.js';
import type { Address } from './address.js';
import { Connection } from './connection.js';
import { type Execution, executePlan } from './operation.js';
import { nameText, PlanMaker } from './plans.js';
import { decodeResponses } from './results.js';
import { scriptWithParameters } from './script-parameters.js';
import { RemoteSettings } from './settings.js';
import { checkOptionsIn, explainLocalSyntax, isQueryText, sparkSqlLayoutOf } from './statement-text.js';

export type SparkRequest = Pick<Request, 'signal' | 'warn' | 'onProgress'> & Readonly<{ onResolved?: () => void }>;
type Emit = (part: Table) => Promise<void>;

/** Runs text and DataFrames in one session of a cluster. With `emit`, a query's rows are handed over as they come. */
export class SparkSession {
  readonly settings: RemoteSettings;
  readonly plans: PlanMaker;
  private readonly connection: Connection;

  constructor(address: Address, config: SettingEntries) {
    this.connection = new Connection(address);
    this.settings = new RemoteSettings(this.connection, config);
    this.plans = new PlanMaker(this.connection, this.settings);
  }

  async runText(text: Span, parameters: Pinned['parameters'], request: SparkRequest, emit?: Emit): Promise<Table> {
    const isQuery = isQueryText(text);
    if (!isQuery) checkOptionsIn(text);
    const script = scriptWithParameters(text, parameters);
    const plan = { root: script ?? sqlRelation(textOf(text), parameters) };
    try {
      const table = await this.run(
        { plan, isQuery, statement: script ? undefined : text },
        request,
        isQuery ? emit : undefined,
      );
      return isQuery ? table : { ...table, sparkSqlLayout: sparkSqlLayoutOf(text, table.fields) };
    } catch (error) {
      throw explainLocalSyntax(error, text);
    }
  }

  /** For the statements that a DataFrame makes. */
  async runStatement(statement: Statement, names: Names, request: SparkRequest, emit?: Emit): Promise<Table> {
    const { signal } = request;
    if (statement.kind === 'Query') {
      const relation = await this.plans.relation(statement.query, names, signal);
      return this.run({ plan: { root: relation }, isQuery: true }, request, emit);
    }
    if (statement.kind === 'Save' || statement.kind === 'Insert')
      return this.run({ plan: await this.plans.write(statement, names, signal), isQuery: false }, request);
    if (statement.kind !== 'Explain' || statement.statement.kind !== 'Query')
      throw internalError(`A ${statement.kind} statement has no text to send to Spark.`);
    const plan = { root: await this.plans.relation(statement.statement.query, names, signal) };
    const explainMode = statement.extended ? 'EXPLAIN_MODE_EXTENDED' : 'EXPLAIN_MODE_SIMPLE';
    const { explain } = await this.connection.call('AnalyzePlan', { explain: { plan, explainMode } }, signal);
    return textTable(['plan'], [[explain?.explainString ?? '']]);
  }

  async createView(
    name: ObjectName,
    query: Relation,
    replaces: boolean,
    names: Names,
    request: SparkRequest,
  ): Promise<void> {
    const view = {
      input: await this.plans.relation(query, names, request.signal),
      name: nameText(name),
      replace: replaces,
    };
    await this.run({ plan: { command: { createDataframeView: view } }, isQuery: false }, request);
  }

  async columnsOf(query: Relation, names: Names, signal: AbortSignal): Promise<SparkColumn[]> {
    const plan = { root: await this.plans.relation(query, names, signal) };
    const text = query.kind === 'Pinned' ? query.span : undefined;
    try {
      const { schema } = await this.connection.call('AnalyzePlan', { schema: { plan } }, signal, text);
      return decodeSchema(schema?.schema);
    } catch (error) {
      throw text ? explainLocalSyntax(error, text) : error;
    }
  }

  async currentDatabase(request: SparkRequest): Promise<string> {
    const sql = "SELECT concat_ws('.', nullif(current_catalog(), 'spark_catalog'), current_database())";
    const { fields, chunks } = await this.runText(wholeText(sql), new Map(), request);
    return valueAt(fields[0].type, chunks[0].vectors[0], 0) as string;
  }

  async close(): Promise<void> {
    await this.plans.unpersist();
    await this.connection.close();
  }

  private async run(execution: Omit<Execution, 'signal'>, request: SparkRequest, emit?: Emit): Promise<Table> {
    const responses = executePlan(this.connection, { ...execution, signal: request.signal });
    const chunks: Chunk[] = [];
    let fields: readonly Field[] = [];
    for await (const part of decodeResponses(responses, request.onProgress)) {
      fields = part.fields;
      if (execution.isQuery) request.onResolved?.();
      if (!emit) chunks.push(...part.chunks);
      else if (part.chunks.length > 0) await emit(part);
    }
    return { fields, chunks };
  }
}
