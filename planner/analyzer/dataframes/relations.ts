/**
 * Resolves the plan of a DataFrame, from its leaves up, as the rest of the analyzer does for SQL. A DataFrame that stands
 * twice in a plan is analyzed twice, so the two sides of a self-join have attributes of their own.
 */

import { internalError } from '../../../core/errors.js';
import { nameIndex } from '../../../core/names.js';
import { call, type DataFrameRelation, nameOf } from '../../../parser/ast.js';
import { type DataFrameLeaf, inputsOf, isLeaf } from '../../../parser/dataframe-plans.js';
import type { CatalogEntry } from '../catalog.js';
import { type Analyzed, type Context, type DataFrameNotes, type ScopeColumn, visibleColumns } from '../context.js';
import { analyzeEntry } from '../relations/catalog-entries.js';
import { unresolvedColumn } from '../scopes/names.js';
import { withOrigin } from './origins.js';
import { analyzeUnionChain, isUnionAll } from './set-operations.js';
import { analyzeClause, clauseOf } from './steps.js';

export type LeafSource = NonNullable<DataFrameNotes['source']>;

/** What a leaf reads, as a relation that SQL could have made. */
export function sourceOf(leaf: DataFrameLeaf, { source }: DataFrameNotes): LeafSource {
  if (source) return source;
  switch (leaf.kind) {
    case 'LocalRows':
    case 'Files': {
      const { planId: _, ...relation } = leaf;
      return { relation };
    }
    case 'ReadTable':
      return { relation: { kind: 'Table', name: nameOf(...leaf.name) } };
    case 'Range':
      return { relation: { kind: 'TableFunction', call: call('range', [leaf.start, leaf.end, leaf.step]) } };
    case 'Sql':
      throw internalError("A DataFrame's SQL was not parsed ahead of analysis.");
  }
}

export function contextOfSource({ bindings }: LeafSource, context: Context): Context {
  return { ...context, ...bindings, ctes: undefined, hints: undefined };
}

/** A DataFrame keeps the columns that its first analysis found, even if its table has gained others since. */
function selectSettledColumns(
  columns: readonly ScopeColumn[],
  settled: readonly ScopeColumn[],
): readonly ScopeColumn[] {
  if (columns.length === settled.length && columns.every(({ name }, position) => name === settled[position].name))
    return columns;
  const named = nameIndex(columns);
  const taken = new Set<ScopeColumn>();
  return settled.map(({ name }) => {
    const found = named(name).find((column) => !taken.has(column));
    if (!found) throw unresolvedColumn([name], columns, undefined);
    taken.add(found);
    return { ...found, name };
  });
}

export function analyzeLeaf(leaf: DataFrameLeaf, context: Context): Analyzed {
  const notes = context.notesOf(leaf);
  const source = sourceOf(leaf, notes);
  const { plan, columns: all, hint } = context.analyze(source.relation, contextOfSource(source, context));
  const columns = visibleColumns(all);
  return {
    plan,
    columns: notes.summary ? selectSettledColumns(columns, notes.summary.analyzed.columns) : columns,
    hint,
  };
}

/** The columns of `summary` over other rows, with new attributes. `rows` has a field for each column. */
export function attachRows(summary: Analyzed, rows: CatalogEntry, context: Context): Analyzed {
  const { plan, columns } = analyzeEntry(rows, 'cached', [], context);
  // Columns that were one attribute, as after `select('a', 'a')`, stay one.
  const replacements = new Map(summary.columns.map(({ attribute }, position) => [attribute.id, columns[position]]));
  const replaced = (column: ScopeColumn): ScopeColumn => ({
    ...column,
    attribute: (replacements.get(column.attribute.id) as ScopeColumn).attribute,
  });
  return { ...summary, plan, columns: summary.columns.map(replaced) };
}

/** Cached rows have only their own columns, so the steps through which a dropped column is restored have to run again. */
export function contextOfInputs(step: DataFrameRelation, context: Context): Context {
  const planIds = context.notesOf(step).summary?.restoresThrough ?? [];
  return planIds.length === 0 ? context : { ...context, uncached: new Set([...(context.uncached ?? []), ...planIds]) };
}

export function readsCache(relation: DataFrameRelation, context: Context): boolean {
  return context.notesOf(relation).isCached === true && !context.uncached?.has(relation.planId);
}

function analyzeUncached(relation: DataFrameRelation, context: Context): Analyzed {
  if (isLeaf(relation)) return analyzeLeaf(relation, context);
  if (isUnionAll(relation)) return analyzeUnionChain(relation, context);
  const inputs: Analyzed[] = [];
  for (const input of inputsOf(relation)) inputs.push(context.analyze(input, contextOfInputs(relation, context)));
  return analyzeClause(relation, clauseOf(relation, inputs, context), inputs, context);
}

export function analyzeDataFrame(relation: DataFrameRelation, context: Context): Analyzed {
  const { summary } = context.notesOf(relation);
  const rows = readsCache(relation, context) && context.catalog.findCached(relation);
  if (rows && summary) return attachRows(summary.analyzed, rows, context);
  const analyzed = analyzeUncached(relation, context);
  return { ...analyzed, columns: withOrigin(analyzed.columns, relation.planId) };
}
