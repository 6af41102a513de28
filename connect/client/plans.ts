/**
 * Turns DataFrames into Spark's plans. The encoder/ folder makes the messages. This module gives it what the session has
 * settled about each relation, and first sees to it that the server has the rows and the caches that a plan needs.
 */

import { valueAt } from '../../columnar/value-at.js';
import { internalError, textOf } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { DataFrameRelation, LiteralNode, Relation, SelectItem } from '../../parser/ast.js';
import { type DataFrameLeaf, isDataFrameRelation, relationsBottomUp } from '../../parser/dataframe-plans.js';
import { visibleColumns } from '../../planner/analyzer/context.js';
import { type ResolvedStep, schemaOf } from '../../planner/analyzer/dataframes/summaries.js';
import type { DataFrameRegistry } from '../../session/dataframes/registry.js';
import type * as Connect from '../protocol/generated/messages.js';
import { sqlRelation } from '../protocol/sql-relation.js';
import { decodeSchema } from '../protocol/types.js';
import type { Connection } from './connection.js';
import { ExpressionEncoder } from './encoder/expressions.js';
import { LocalRowsEncoder } from './encoder/local-rows.js';
import { encodePlan } from './encoder/plan.js';
import { encodeFiles, encodeRange } from './encoder/sources.js';
import { executePlan } from './operation.js';
import { decodeResponses } from './results.js';

export class PlanBuilder {
  private readonly localRows: LocalRowsEncoder;
  /** What the server has been told to cache, by plan id. */
  private readonly persisted = new Map<number, Connect.Relation>();
  private readonly computedValues = new WeakMap<readonly SelectItem[], LiteralNode[]>();

  constructor(
    private readonly connection: Connection,
    private readonly frames: DataFrameRegistry,
  ) {
    this.localRows = new LocalRowsEncoder(connection);
  }

  /** The relation to run, for an analyzed DataFrame or for rows. */
  async build(query: Relation, signal: AbortSignal): Promise<Connect.Relation> {
    if (!isDataFrameRelation(query)) {
      if (query.kind !== 'LocalRows') throw internalError(`A ${query.kind} has no text to send to Spark.`);
      return this.localRows.encode(query, signal);
    }
    for (const each of relationsBottomUp(query))
      if (this.frames.notesOf(each).isCached && !this.persisted.has(each.planId)) await this.persist(each, signal);
    return this.encode(query, signal);
  }

  /** The plan's inputs must have been analyzed. If the plan itself has not, `resolution` says what its names mean. */
  encode(plan: DataFrameRelation, signal: AbortSignal, resolution?: ResolvedStep): Promise<Connect.Relation> {
    return encodePlan(plan, {
      encodeLeaf: (leaf) => this.encodeLeaf(leaf, signal),
      factsOf: (relation) => {
        const { summary, isCached } = this.frames.notesOf(relation);
        return {
          isCached,
          columns: summary && schemaOf(summary),
          scope: summary && visibleColumns(summary.analyzed.columns),
          resolution: summary ? summary.resolution : resolution,
        };
      },
      pivotValuesOf: (step) =>
        this.literalsOf(step.pivot?.values ?? this.frames.notesOf(step).pivotValues ?? [], signal),
      columnNamesOf: async (root) => {
        const { schema } = await this.connection.call('AnalyzePlan', { schema: { plan: { root } } }, signal);
        return decodeSchema(schema?.schema).map(({ name }) => name);
      },
    });
  }

  /** Without an id, it frees all. The cluster's cache outlives a session. */
  async unpersist(planId?: number): Promise<void> {
    const chosen = [...this.persisted].filter(([each]) => planId === undefined || each === planId);
    await Promise.all(
      chosen.map(([each, relation]) => {
        this.persisted.delete(each);
        return this.connection.callBestEffort('AnalyzePlan', { unpersist: { relation } });
      }),
    );
  }

  private async persist(plan: DataFrameRelation, signal: AbortSignal): Promise<void> {
    const relation = await this.encode(plan, signal);
    await this.connection.call('AnalyzePlan', { persist: { relation } }, signal);
    this.persisted.set(plan.planId, relation);
  }

  private async encodeLeaf(leaf: DataFrameLeaf, signal: AbortSignal): Promise<Connect.Relation> {
    // The rows that SHOW or DESCRIBE gave, and a schema that was inferred from files, stay as they first were.
    const settled = this.frames.notesOf(leaf).source?.relation;
    switch (leaf.kind) {
      case 'LocalRows':
        return this.localRows.encode(leaf, signal);
      case 'Files':
        return encodeFiles(settled?.kind === 'Files' ? settled : leaf);
      case 'ReadTable':
        return { read: { namedTable: { unparsedIdentifier: quoteName(leaf.name) } } };
      case 'Sql':
        return settled?.kind === 'LocalRows'
          ? this.localRows.encode(settled, signal)
          : sqlRelation(textOf(leaf.text), leaf.parameters);
      case 'Range':
        return encodeRange(leaf);
    }
  }

  /** A pivot's message takes only literals, so Spark computes any other values first. */
  private async literalsOf(items: readonly SelectItem[], signal: AbortSignal): Promise<readonly LiteralNode[]> {
    const nodes = items.map(({ expression }) => expression);
    if (nodes.every((node) => node.kind === 'Literal')) return nodes;
    let literals = this.computedValues.get(items);
    if (literals) return literals;
    const root = { project: { expressions: new ExpressionEncoder().list(nodes) } };
    literals = [];
    for await (const { fields, chunks } of decodeResponses(
      executePlan(this.connection, { plan: { root }, isQuery: true, signal }),
    ))
      for (const { vectors } of chunks)
        literals = fields.map(({ type }, index) => ({
          kind: 'Literal',
          type,
          value: valueAt(type, vectors[index], 0),
        }));
    this.computedValues.set(items, literals);
    return literals;
  }
}
