/**
 * The requests that tsql makes of one session of a cluster: running text, running or describing a DataFrame, and creating a
 * view. Their order is the concern of backend.ts. With `emit`, a query's rows are handed over as they arrive.
 */

import { valueAt } from '../../columnar/value-at.js';
import type { Chunk } from '../../columnar/vector.js';
import { internalError, type Span, textOf } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type { BoundParameters, DataFrameRelation, ObjectName, Relation } from '../../parser/ast.js';
import { wholeText } from '../../parser/parse.js';
import type { Statement } from '../../parser/statements.js';
import type { ColumnSchema, ResolvedStep } from '../../planner/analyzer/dataframes/summaries.js';
import { textTable } from '../../session/commands/text-table.js';
import type { DataFrameRegistry } from '../../session/dataframes/registry.js';
import type { SettingEntries } from '../../session/session.js';
import type { Request } from '../../session/statement-context.js';
import type { EmitPart } from '../../session/stream.js';
import type { Table } from '../../session/table.js';
import { sqlRelation } from '../protocol/sql-relation.js';
import { decodeSchema } from '../protocol/types.js';
import type { Address } from './address.js';
import { Connection } from './connection.js';
import { encodeCreateView, encodeWrite } from './encoder/commands.js';
import { type Execution, executePlan } from './operation.js';
import { PlanBuilder } from './plans.js';
import { decodeResponses } from './results.js';
import { scriptWithParameters } from './script-parameters.js';
import { RemoteSettings } from './settings.js';
import { checkOptionsIn, explainLocalSyntax, isQueryText, sparkSqlLayoutOf } from './statement-text.js';

/** `onAnalyzed` is called once Spark has looked up a query's names. */
type SparkRequest = Pick<Request, 'signal' | 'warn' | 'onProgress'> & Readonly<{ onAnalyzed?: () => void }>;

export class SparkSession {
  readonly settings: RemoteSettings;
  readonly plans: PlanBuilder;
  private readonly connection: Connection;

  constructor(address: Address, config: SettingEntries, frames: DataFrameRegistry) {
    this.connection = new Connection(address);
    this.settings = new RemoteSettings(this.connection, config);
    this.plans = new PlanBuilder(this.connection, frames);
  }

  async runText(text: Span, parameters: BoundParameters, request: SparkRequest, emit?: EmitPart): Promise<Table> {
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

  /** For the statements that a DataFrame makes, once it has been analyzed. */
  async runStatement(statement: Statement, request: SparkRequest, emit?: EmitPart): Promise<Table> {
    const { signal } = request;
    if (statement.kind === 'Query')
      return this.run(
        { plan: { root: await this.plans.build(statement.query, signal) }, isQuery: true },
        request,
        emit,
      );
    if (statement.kind === 'Save' || statement.kind === 'Insert') {
      const writeOperation = { ...encodeWrite(statement), input: await this.plans.build(statement.query, signal) };
      return this.run({ plan: { command: { writeOperation } }, isQuery: false }, request);
    }
    if (statement.kind !== 'Explain' || statement.statement.kind !== 'Query')
      throw internalError(`A ${statement.kind} statement has no text to send to Spark.`);
    const plan = { root: await this.plans.build(statement.statement.query, signal) };
    const explainMode = statement.extended ? 'EXPLAIN_MODE_EXTENDED' : 'EXPLAIN_MODE_SIMPLE';
    const { explain } = await this.connection.call('AnalyzePlan', { explain: { plan, explainMode } }, signal);
    return textTable(['plan'], [[explain?.explainString ?? '']]);
  }

  async createView(name: ObjectName, query: Relation, replaces: boolean, request: SparkRequest): Promise<void> {
    const command = encodeCreateView(name, await this.plans.build(query, request.signal), replaces);
    await this.run({ plan: { command }, isQuery: false }, request);
  }

  async columnsOf(frame: DataFrameRelation, signal: AbortSignal, resolution?: ResolvedStep): Promise<ColumnSchema[]> {
    const plan = { root: await this.plans.encode(frame, signal, resolution) };
    const text = frame.kind === 'Sql' ? frame.text : undefined;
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

  private async run(execution: Omit<Execution, 'signal'>, request: SparkRequest, emit?: EmitPart): Promise<Table> {
    const responses = executePlan(this.connection, { ...execution, signal: request.signal });
    const chunks: Chunk[] = [];
    let fields: readonly Field[] = [];
    for await (const part of decodeResponses(responses, request.onProgress)) {
      fields = part.fields;
      if (execution.isQuery) request.onAnalyzed?.();
      if (!emit) chunks.push(...part.chunks);
      else if (part.chunks.length > 0) await emit(part);
    }
    return { fields, chunks };
  }
}
