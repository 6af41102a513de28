/**
 * Makes `df.col(name)` mean on a cluster what it means locally.
 *
 * Spark Connect finds such a column by searching the plan for the DataFrame's plan id. That is stricter than classic
 * Spark, which tsql follows: it gives up if the DataFrame occurs twice, and some relations, such as a union, end the search.
 * So each occurrence of a DataFrame is sent with an id of its own. The analyzer has recorded which relations a column came
 * through, and this module follows that path down to the occurrence that is meant, or to such a barrier on the way.
 * If two columns have the name there, the barrier is asked to qualify them: see qualified-columns.ts.
 */

import { internalError } from '../../../core/errors.js';
import { findDuplicateName, sameName } from '../../../core/names.js';
import type * as Ast from '../../../parser/ast.js';
import type { Origin, ScopeColumn } from '../../../planner/analyzer/context.js';
import type { ResolvedStep } from '../../../planner/analyzer/dataframes/summaries.js';
import { fromColumns } from '../../../planner/analyzer/scopes/names.js';
import { columnsOfStar } from '../../../planner/analyzer/scopes/stars.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { uniqueQualifiers } from './qualified-columns.js';

type NameNode = Extract<Ast.Expression, { kind: 'Name' }>;

/** One place in a plan where a relation occurs, encoded. */
export type Occurrence = Readonly<{
  relation: Ast.DataFrameRelation;
  /** How the analyzer resolved it. A leaf has none. */
  resolution?: ResolvedStep;
  /** Its visible columns, unless Spark is being asked for them. */
  scope?: readonly ScopeColumn[];
  message: Connect.Relation;
  inputs: readonly Occurrence[];
}>;

/** A column's name, and the id of the relation in which Spark is to look it up. */
export type BoundName = Readonly<{ parts: readonly string[]; planId: bigint | undefined }>;

/** What the columns that have been bound need of the relations below them, by the ids that those are sent with. */
export class ColumnDemands {
  /** The relations in which Spark is to look up a column or a star. */
  readonly namedIds = new Set<bigint | undefined>();
  /** The barriers that have to give their columns unique qualifiers. */
  readonly qualifiedIds = new Set<bigint | undefined>();

  /** Spark finds a cached plan by its shape, so that must not depend on which of its columns later steps name. */
  addForCached(cached: Occurrence): void {
    const pending = isBarrier(cached) ? [] : [...cached.inputs];
    for (const each of pending) {
      if (!isBarrier(each)) pending.push(...each.inputs);
      else if (findDuplicateName(each.scope?.map(({ name }) => name) ?? []) !== undefined)
        this.qualifiedIds.add(each.message.common?.planId);
    }
  }
}

/** Where the trace of a column ends, and the column as it is there. */
type TraceEnd = Readonly<{ occurrence: Occurrence; origin: Origin }>;

function countNamed({ scope = [] }: Occurrence, wanted: string): number {
  return scope.filter(({ name }) => sameName(name, wanted)).length;
}

/** Which of a step's inputs a column is from. The analyzer gives the two sides of a join different attributes. */
function sideOf({ attribute }: ScopeColumn, resolution: ResolvedStep | undefined): number {
  return Number(resolution?.inputs[1]?.some((column) => column.attribute.id === attribute.id) ?? false);
}

/** Whether Spark cannot follow a column through this relation. The column has the same name above it as below. */
function isBarrier({ relation }: Occurrence): boolean {
  if (relation.kind === 'Aggregate') return relation.groupType !== 'groupBy' || relation.pivot !== undefined;
  return relation.kind === 'DataFrameSetOperation' && relation.operator === 'UNION';
}

/** Follows a column from `start` down to the first relation that is a goal or a barrier. */
function traceColumn(
  column: ScopeColumn,
  start: Occurrence,
  isGoal: (at: Occurrence, there: ScopeColumn) => boolean,
): TraceEnd | undefined {
  let occurrence: Occurrence | undefined = start;
  // A filter or a sort may use a column that was dropped further down.
  while (occurrence && occurrence.relation.planId !== column.origin?.planId) occurrence = occurrence.inputs[0];
  for (let { origin } = column; origin && occurrence; origin = origin.column.origin) {
    if (isGoal(occurrence, origin.column) || isBarrier(occurrence)) return { occurrence, origin };
    const isJoin: boolean = occurrence.relation.kind === 'DataFrameJoin';
    occurrence = occurrence.inputs[isJoin ? sideOf(origin.column, occurrence.resolution) : 0];
  }
  return undefined;
}

/** Binds the columns in the expressions of one step. What the analyzer has not resolved keeps its plan id. */
export class FrameColumnBinder {
  constructor(
    private readonly inputs: readonly Occurrence[],
    private readonly resolution: ResolvedStep | undefined,
    private readonly demands = new ColumnDemands(),
  ) {}

  /** `position` is the name's among the operands of its call. */
  bindName(node: NameNode, planId: number, position?: number): BoundName {
    const { column, fieldCount = 0 } = this.columnOf(node, position) ?? {};
    const found = column && this.trace(column, planId);
    if (!found) return { parts: node.parts, planId: this.demandId(BigInt(planId)) };
    const { relation, message } = found.occurrence;
    if (relation.planId === planId) return { parts: node.parts, planId: this.demandId(message.common?.planId) };
    // A qualifier that the column has in its DataFrame may be gone at a barrier.
    return this.bindAt(found, node.parts.slice(-1 - fieldCount));
  }

  /** The id for `df.col('*')`, or else its columns one by one, if only some of them are left or they pass a barrier. */
  bindStar(node: Ast.Star, planId: number): bigint | undefined | BoundName[] {
    const reference = this.resolution?.references.get(node);
    if (reference?.kind !== 'Columns') return this.demandId(BigInt(planId));
    const found = reference.columns.map((column) => this.trace(column, planId)?.occurrence);
    const [first] = found;
    if (
      first?.relation.planId === planId &&
      first.scope?.length === found.length &&
      found.every((each) => each === first)
    )
      return this.demandId(first.message.common?.planId);
    return reference.columns.map((column) => this.bindColumn(column));
  }

  /** The input columns that a star stands for. There are none for the star of a struct. */
  expandStar(node: Ast.Star): BoundName[] {
    return columnsOfStar(node, this.resolution?.inputs[0] ?? []).map((column) => this.bindColumn(column));
  }

  /** The column that holds a call's value, if a filter or a sort repeats an aggregate of the step before. */
  bindAggregate(node: Ast.Call): BoundName | undefined {
    const reference = this.resolution?.references.get(node);
    return reference?.kind === 'Column' ? this.bindColumn(reference.column) : undefined;
  }

  bindPosition(position: number): BoundName {
    if (!this.resolution) throw internalError('A column is named by its position in a step that was not analyzed.');
    return this.bindColumn(this.resolution.inputs[0][position]);
  }

  /** The protocol has no positions, so a column is named in the nearest relation where it alone has its name. */
  private bindColumn(column: ScopeColumn): BoundName {
    const found = traceColumn(
      column,
      this.inputs[sideOf(column, this.resolution)],
      (at, there) => !there.isHidden && countNamed(at, column.name) === 1,
    );
    return found ? this.bindAt(found, [column.name]) : { parts: [column.name], planId: undefined };
  }

  /** `parts` are the column's bare name and its fields. */
  private bindAt({ occurrence, origin }: TraceEnd, parts: readonly string[]): BoundName {
    const { scope = [], message } = occurrence;
    const planId = this.demandId(message.common?.planId);
    if (countNamed(occurrence, parts[0]) < 2) return { parts, planId };
    this.demands.qualifiedIds.add(planId);
    return { parts: [...uniqueQualifiers(scope)[origin.position], ...parts], planId };
  }

  private demandId(planId: bigint | undefined): bigint | undefined {
    this.demands.namedIds.add(planId);
    return planId;
  }

  private columnOf(
    node: NameNode,
    position?: number,
  ): Readonly<{ column?: ScopeColumn; fieldCount: number }> | undefined {
    const reference = this.resolution?.references.get(node);
    if (reference?.kind === 'Column') return { column: reference.column, fieldCount: reference.fields.length };
    // The analyzer records no reference for a column to drop, or for `df.col('k').eq(df.col('k'))` in a self-join, whose
    // operands it looks up on one side each.
    const columns = this.resolution?.inputs[this.inputs.length === 2 ? (position ?? 0) : 0];
    const match = columns && fromColumns(columns)(node.parts, node.span, node.planId);
    return match && { column: match.column, fieldCount: node.parts.length - match.usedParts };
  }

  private trace(column: ScopeColumn, planId: number): TraceEnd | undefined {
    return traceColumn(
      column,
      this.inputs[sideOf(column, this.resolution)],
      ({ relation }) => relation.planId === planId,
    );
  }
}
