/**
 * A DataFrame's plan as one Spark Connect relation. The plan is a graph, in which a DataFrame may be read twice, and the
 * message is a tree, so it is encoded once for each occurrence. The first has its plan id, and the others get new ones.
 *
 * Inputs are encoded before the steps that read them, but a step's columns may need something of a relation far below.
 * Such a plan is encoded a second time, with those demands known. The ids are the same both times.
 */

import { internalError } from '../../../core/errors.js';
import { MAX_RELATIONS, tooComplex } from '../../../core/limits.js';
import { type Field, sameType } from '../../../core/types.js';
import type { DataFrameRelation, DataFrameRelationOf, LiteralNode } from '../../../parser/ast.js';
import { type DataFrameLeaf, type DataFrameStep, inputsOf, isLeaf } from '../../../parser/dataframe-plans.js';
import type { ScopeColumn } from '../../../planner/analyzer/context.js';
import type { ResolvedStep } from '../../../planner/analyzer/dataframes/summaries.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { balancedTree } from './balanced-tree.js';
import { ExpressionEncoder } from './expressions.js';
import { ColumnDemands, FrameColumnBinder, type Occurrence } from './frame-columns.js';
import { withPivotAliases } from './pivot-aliases.js';
import { withUniqueQualifiers } from './qualified-columns.js';
import { encodeSetOperation, encodeStep } from './steps.js';

/** What a session knows of a relation. `columns` and `scope` are absent for the one whose columns Spark is being asked for. */
type RelationFacts = Readonly<{
  columns?: readonly Field[];
  scope?: readonly ScopeColumn[];
  resolution?: ResolvedStep;
  isCached?: boolean;
}>;

/** What the encoder needs from its session. */
export interface EncodingContext {
  encodeLeaf(leaf: DataFrameLeaf): Promise<Connect.Relation>;
  factsOf(relation: DataFrameRelation): RelationFacts;
  pivotValuesOf(step: DataFrameRelationOf<'Aggregate'>): Promise<readonly LiteralNode[]>;
  /** Asks Spark. */
  columnNamesOf(relation: Connect.Relation): Promise<readonly string[]>;
}

/** A chain of unions with more operands than this is balanced, if it can be. */
const MAX_CHAINED_UNIONS = 32;

/** `unionOperands` are those of the chain of unions that ends in this relation. */
type Encoded = Occurrence & Readonly<{ columns?: readonly Field[]; unionOperands?: readonly Connect.Relation[] }>;

class PlanEncoder {
  private readonly usedIds = new Set<number>();
  private readonly demands = new ColumnDemands();
  /** The aliases that were left out, since no column had named them by then. */
  private readonly skippedIds: (bigint | undefined)[] = [];
  private readonly leaves = new Map<DataFrameLeaf, Connect.Relation>();

  constructor(private readonly context: EncodingContext) {}

  async encodeRoot(plan: DataFrameRelation): Promise<Connect.Relation> {
    const { message } = await this.encode(plan);
    const { namedIds, qualifiedIds } = this.demands;
    if (qualifiedIds.size === 0 && !this.skippedIds.some((id) => namedIds.has(id))) return message;
    this.usedIds.clear();
    return (await this.encode(plan)).message;
  }

  private async encode(relation: DataFrameRelation): Promise<Encoded> {
    // Unwinds the stack, since a plan may be thousands of relations deep.
    await Promise.resolve();
    const inputs: Encoded[] = [];
    for (const input of inputsOf(relation)) inputs.push(await this.encode(input));
    const { columns, scope, resolution, isCached } = this.context.factsOf(relation);
    const unionOperands = this.unionOperandsOf(relation, inputs);
    let body: Connect.Relation;
    if (isLeaf(relation)) body = await this.encodeLeaf(relation);
    else if (relation.kind === 'DataFrameSetOperation' && unionOperands && unionOperands.length > MAX_CHAINED_UNIONS)
      body = balancedTree(unionOperands, (left, right) => encodeSetOperation(relation, left, right));
    else body = await this.encodeStep(relation, inputs, { columns, resolution });
    const planId = this.takeId(relation);
    if (scope && this.demands.qualifiedIds.has(planId)) body = withUniqueQualifiers(body, scope);
    const message = { ...body, common: { planId } };
    const encoded = { relation, inputs, columns, scope, resolution, unionOperands, message };
    if (isCached) this.demands.addForCached(encoded);
    return encoded;
  }

  private async encodeLeaf(leaf: DataFrameLeaf): Promise<Connect.Relation> {
    const body = this.leaves.get(leaf) ?? (await this.context.encodeLeaf(leaf));
    this.leaves.set(leaf, body);
    return body;
  }

  private async encodeStep(
    step: DataFrameStep,
    inputs: readonly Encoded[],
    { columns, resolution }: RelationFacts,
  ): Promise<Connect.Relation> {
    if (!resolution) throw internalError('A DataFrame was sent to Spark ahead of its analysis.');
    const expressions = new ExpressionEncoder(new FrameColumnBinder(inputs, resolution, this.demands));
    const pivotValues = step.kind === 'Aggregate' && step.pivot ? await this.context.pivotValuesOf(step) : undefined;
    const messages = inputs.map(({ message }) => (step.kind === 'SubqueryAlias' ? this.skipAlias(message) : message));
    return encodeStep(step, messages, expressions, { resolution, columns, pivotValues });
  }

  /** An alias directly under another has no effect unless a column names it, and would count toward the limit on nesting. */
  private skipAlias(message: Connect.Relation): Connect.Relation {
    const [input, planId] = [message.subqueryAlias?.input, message.common?.planId];
    if (!input || this.demands.namedIds.has(planId)) return message;
    this.skippedIds.push(planId);
    return input;
  }

  /** No DataFrame has a negative id. */
  private takeId({ planId }: DataFrameRelation): bigint {
    const id = this.usedIds.has(planId) ? -this.usedIds.size : planId;
    if (this.usedIds.add(id).size > MAX_RELATIONS)
      throw tooComplex('With each use of a DataFrame written out, the plan has more than # relations.', MAX_RELATIONS);
    return BigInt(id);
  }

  /**
   * Unions may be regrouped only where that converts no value and moves no column, so both inputs must have the same types,
   * and for a union by name the same names. A cached union must keep its shape, for Spark to recognize it.
   */
  private unionOperandsOf(step: DataFrameRelation, [left, right]: readonly Encoded[]): Connect.Relation[] | undefined {
    if (step.kind !== 'DataFrameSetOperation' || step.operator !== 'UNION' || step.distinct) return undefined;
    const [first, second] = [left.columns, right.columns];
    const isAlike = ({ name, type }: Field, index: number): boolean =>
      second !== undefined && sameType(type, second[index].type) && (!step.byName || name === second[index].name);
    if (!first || first.length !== second?.length || !first.every(isAlike)) return undefined;
    const isSameKind = step.left.kind === step.kind && Boolean(step.left.byName) === Boolean(step.byName);
    const earlier = isSameKind && !this.context.factsOf(step.left).isCached ? left.unionOperands : undefined;
    return [...(earlier ?? [left.message]), right.message];
  }
}

export async function encodePlan(plan: DataFrameRelation, context: EncodingContext): Promise<Connect.Relation> {
  const message = await new PlanEncoder(context).encodeRoot(plan);
  // Only the root can be a step whose columns are unknown.
  const values = plan.kind === 'Aggregate' && !context.factsOf(plan).columns ? plan.pivot?.values : undefined;
  const aliases = values?.map(({ alias }) => alias);
  if (!aliases?.some((alias) => alias !== undefined)) return message;
  return withPivotAliases(message, aliases, (relation) => context.columnNamesOf(relation));
}
