/**
 * Finds the schema of a DataFrame one relation at a time. A summary is an analyzed relation with no rows in place of its
 * plan, and the next step is analyzed over that. So a chain of steps takes linear time, however often its schema is asked
 * for on the way, and its tables are opened once.
 */

import { checkColumnCount } from '../../../core/limits.js';
import { nameIndex } from '../../../core/names.js';
import { BOOLEAN, type Field, NULLABLE, type Nullability } from '../../../core/types.js';
import type * as Ast from '../../../parser/ast.js';
import { type DataFrameLeaf, type DataFrameStep, isLeaf } from '../../../parser/dataframe-plans.js';
import { nullabilityOf } from '../../nullability.js';
import { newAttribute } from '../../plan.js';
import {
  type Analyzed,
  type Context,
  type Reference,
  type ScopeColumn,
  scopeColumn,
  visibleColumns,
} from '../context.js';
import { type Clause, selectClause } from './clauses.js';
import { computedAggregates } from './computed-aggregates.js';
import { withOrigin } from './origins.js';
import { analyzeLeaf, attachRows } from './relations.js';
import { analyzeClause, clauseOf } from './steps.js';

export type ColumnSchema = Field & Readonly<{ nulls: Nullability }>;

/** How a step was resolved, which is all that its SQL depends on. */
export type ResolvedStep = Readonly<{
  clause: Clause;
  /** The columns of each input. */
  inputs: readonly (readonly ScopeColumn[])[];
  references: ReadonlyMap<Ast.Expression, Reference>;
  /** The columns that the step uses, and that a projection below it has dropped. */
  restored: readonly ScopeColumn[];
}>;

export type Summary = Readonly<{
  analyzed: Analyzed;
  /** For each column. */
  nulls: readonly Nullability[];
  /** A leaf has none. */
  resolution?: ResolvedStep;
  /** The plan ids of the steps that have to carry the restored columns along. */
  restoresThrough?: readonly number[];
}>;

/** A relation whose names are resolved, and whose types may be unknown. */
export type Outline = Omit<Summary, 'nulls'>;

export function schemaOf({ analyzed, nulls }: Summary): ColumnSchema[] {
  return analyzed.columns.flatMap(({ name, attribute: { type }, isHidden }, position) =>
    isHidden ? [] : { name, type, nulls: nulls[position] },
  );
}

function summaryOf({ planId }: Ast.DataFrameRelation, outline: Outline, nulls: readonly Nullability[]): Summary {
  const { analyzed } = outline;
  checkColumnCount(analyzed.columns.length, 'The query');
  const output = analyzed.columns.map(({ attribute }) => attribute);
  const plan = { kind: 'Rows', name: 'rows', chunks: [], output, columns: [...output.keys()], nulls } as const;
  return { ...outline, analyzed: { ...analyzed, plan, columns: withOrigin(analyzed.columns, planId) }, nulls };
}

/** The plan ids below a step, down to the deepest of some projections. */
function planIdsDownTo(step: Ast.DataFrameRelation, projections: Iterable<number>): number[] {
  const pending = new Set(projections);
  const planIds: number[] = [];
  for (let relation = step; pending.size > 0 && 'input' in relation; relation = relation.input) {
    planIds.push(relation.input.planId);
    pending.delete(relation.input.planId);
  }
  return planIds;
}

function resolveStep(
  step: DataFrameStep,
  summaries: readonly Summary[],
  outer: Context,
  simplify = (clause: Clause) => clause,
): Outline {
  const references = new Map<Ast.Expression, Reference>();
  const context = { ...outer, references };
  // The right side gets new attributes, since it may share some with the left.
  const inputs = summaries.map(({ analyzed, nulls }, side) => {
    if (side === 0) return analyzed;
    const fields = analyzed.columns.map(({ attribute }) => attribute);
    return attachRows(analyzed, { kind: 'rows', fields, chunks: [], nulls }, context);
  });
  const clause = clauseOf(step, inputs, context);
  const { restored, ...analyzed } = analyzeClause(step, simplify(clause), inputs, context);
  return {
    analyzed,
    resolution: {
      clause,
      inputs: inputs.map(({ columns }) => columns),
      references,
      restored: [...(restored?.keys() ?? [])],
    },
    restoresThrough: restored && planIdsDownTo(step, restored.values()),
  };
}

/** `inputs` are the summaries of the relation's inputs. */
export function summarize(relation: Ast.DataFrameRelation, inputs: readonly Summary[], context: Context): Summary {
  const outline = isLeaf(relation)
    ? { analyzed: analyzeLeaf(relation, context) }
    : resolveStep(relation, inputs, context);
  const { plan, columns } = outline.analyzed;
  // The aggregate `first` counts as nullable, but here it only picks one of the input's rows.
  const nulls =
    relation.kind === 'Deduplicate'
      ? schemaOf(inputs[0]).map((column) => column.nulls)
      : nullabilityOf({ plan, output: columns.map(({ attribute }) => attribute) });
  return summaryOf(relation, outline, nulls);
}

/** A list in which only the columns that are passed on look like themselves. A cast hides a generator, which needs types. */
function untypedList(items: readonly Ast.SelectItem[]): Ast.SelectItem[] {
  return items.map(({ expression, alias }) => ({
    expression:
      expression.kind === 'Call' ? { kind: 'Cast', input: expression, type: BOOLEAN, isTry: false } : expression,
    alias,
  }));
}

/** A clause with the same names in it, which can be analyzed without their functions. */
function untypedClause(clause: Clause): Clause {
  if (clause.kind === 'Select') return { ...clause, ...selectClause(untypedList(clause.select.items)) };
  if (clause.kind === 'Pivot')
    return selectClause(untypedList([...clause.keys, { expression: clause.column, alias: '' }, ...clause.aggregates]));
  return clause.kind === 'Limit' ? { kind: 'Limit' } : clause;
}

/** Resolves only the names of a step that tsql cannot analyze, and a Spark cluster can. */
export function outlineStep(step: DataFrameStep, inputs: readonly Summary[], context: Context): Outline {
  // A set operation has no expressions of the user's, and needs the types of its own.
  const namesOnly = step.kind !== 'DataFrameSetOperation';
  const lenient = { ...context, namesOnly, settings: { ...context.settings, refused: [] } };
  const { analyzed, resolution } = resolveStep(step, inputs, lenient, untypedClause);
  const clause = resolution?.clause;
  if (step.kind !== 'Aggregate') return { analyzed, resolution };
  const aggregates =
    clause?.kind === 'Select'
      ? computedAggregates(clause.select.items, clause.select.groupBy?.keys.length ?? 0, inputs[0].analyzed.columns)
      : undefined;
  return { analyzed: { ...analyzed, aggregates, dropped: undefined }, resolution };
}

export function outlineLeaf(leaf: DataFrameLeaf, schema: readonly ColumnSchema[]): Outline {
  const qualifier = leaf.kind === 'ReadTable' ? leaf.name : [];
  const output = schema.map(({ name, type }) => newAttribute(name, type));
  const plan = { kind: 'Rows', name: 'rows', chunks: [], output, columns: [...output.keys()] } as const;
  return { analyzed: { plan, columns: output.map((attribute) => scopeColumn(attribute, qualifier)) } };
}

/** Gives an outline the columns that Spark has found. They are matched by position, or after a generator or a pivot by name. */
export function summaryWithSchema(
  relation: Ast.DataFrameRelation,
  outline: Outline,
  schema: readonly ColumnSchema[],
): Summary {
  const { analyzed, resolution } = outline;
  const visible = visibleColumns(analyzed.columns);
  const isAligned = visible.length === schema.length && resolution?.clause.kind !== 'Pivot';
  const named = nameIndex(visible);
  const typed = schema.map(({ name, type, nulls }, position) => {
    const known = isAligned ? visible[position] : named(name).length === 1 ? named(name)[0] : undefined;
    const column = known
      ? { ...known, name, attribute: { ...known.attribute, type } }
      : scopeColumn(newAttribute(name, type));
    return { column, nulls };
  });
  const hidden = (column: ScopeColumn): (typeof typed)[number] => ({ column, nulls: NULLABLE });
  let next = 0;
  const all = isAligned
    ? analyzed.columns.map((column) => (column.isHidden ? hidden(column) : typed[next++]))
    : [...typed, ...analyzed.columns.filter(({ isHidden }) => isHidden).map(hidden)];
  const columns = all.map(({ column }) => column);
  const result = { ...analyzed, columns, aggregates: isAligned ? analyzed.aggregates : undefined };
  return summaryOf(
    relation,
    { analyzed: result, resolution },
    all.map(({ nulls }) => nulls),
  );
}
