/**
 * Gets a DataFrame's plan ready for the analyzer, which cannot wait. From the leaves up, each relation that has not been
 * seen before gets what only a query can give (the values of a pivot, the rows of SHOW or DESCRIBE), and then a summary
 * of its columns. All of it is settled once, and kept in the session's registry.
 */

import { valueAt } from '../../columnar/value-at.js';
import { internalError, invalidArgument } from '../../core/errors.js';
import { INT } from '../../core/types.js';
import {
  type DataFrameRelation,
  type DataFrameRelationOf,
  type Expression,
  nameOf,
  type SelectItem,
} from '../../parser/ast.js';
import {
  type DataFrameLeaf,
  inputsOf,
  isLeaf,
  newPlanId,
  ownPartsOf,
  relationsBottomUp,
} from '../../parser/dataframe-plans.js';
import { sourceOf } from '../../planner/analyzer/dataframes/relations.js';
import { type Summary, schemaOf, summarize } from '../../planner/analyzer/dataframes/summaries.js';
import { type Fetch, fetchAll, runFetch } from '../../storage/io/fetch.js';
import { checkQueryNotRefused } from '../commands/refusals.js';
import { runStatement } from '../commands/run.js';
import { inContext, type Request, StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { type AnalysisDelegate, summarizeWithDelegate } from './delegate.js';
import type { Notes } from './registry.js';
import { waitFor } from './wait.js';

const MAX_PIVOT_VALUES = 10_000;
const INFERRED_FORMATS = ['csv', 'json'];

async function collectRows(plan: DataFrameRelation, request: Request, delegate?: AnalysisDelegate): Promise<Table> {
  await runFetch(prepareDataFrame(plan, request, delegate), request.session.runtime.stores, request.signal);
  return delegate ? delegate.rowsOf(plan, request) : inContext(request, (context) => context.collect(plan));
}

/** Below zero, so that it is not among those that a client has chosen. */
function ownPlanId(): number {
  return -newPlanId();
}

/** A column's distinct values in order. */
async function findPivotValues(
  input: DataFrameRelation,
  column: Expression,
  request: Request,
  delegate?: AnalysisDelegate,
): Promise<SelectItem[]> {
  const values = {
    kind: 'Project',
    planId: ownPlanId(),
    input,
    items: [{ expression: column, alias: 'value' }],
  } as const;
  const distinct = { kind: 'Deduplicate', planId: ownPlanId(), input: values } as const;
  const order = { expression: nameOf('value'), descending: false, nullsFirst: true };
  const sorted = { kind: 'OrderBy', planId: ownPlanId(), input: distinct, items: [order] } as const;
  const count = { kind: 'Literal', type: INT, value: MAX_PIVOT_VALUES + 1 } as const;
  const { fields, chunks } = await collectRows(
    { kind: 'Take', planId: ownPlanId(), input: sorted, count },
    request,
    delegate,
  );
  const [{ type }] = fields;
  const found = chunks.flatMap(({ rowCount, vectors }) =>
    Array.from({ length: rowCount }, (_, row) => valueAt(type, vectors[0], row)),
  );
  if (found.length > MAX_PIVOT_VALUES)
    throw invalidArgument(`The column to pivot on has more than ${MAX_PIVOT_VALUES} values.`);
  return found.map((value) => ({ expression: { kind: 'Literal', type, value } }));
}

function runReport(
  leaf: DataFrameRelationOf<'Sql'>,
  { report }: Notes,
  request: Request,
  delegate?: AnalysisDelegate,
): Promise<Table> {
  if (delegate) return delegate.rowsOf(leaf, request);
  if (!report?.statement) throw internalError('A report was not parsed when its DataFrame was made.');
  return runStatement(report.statement, { ...request, parameters: leaf.parameters });
}

/** Runs the query that a relation's columns depend on, if there is one. Of two calls that race, the first to end counts. */
function* runPreliminaryQuery(
  relation: DataFrameRelation,
  notes: Notes,
  request: Request,
  delegate?: AnalysisDelegate,
): Fetch<void> {
  if (relation.kind === 'Sql' && notes.report && !notes.source) {
    const { fields, chunks } = yield* waitFor('This statement has to run before it has columns', () =>
      runReport(relation, notes, request, delegate),
    );
    notes.source ??= { relation: { kind: 'LocalRows', fields, chunks } };
  }
  if (relation.kind === 'Aggregate' && relation.pivot && !relation.pivot.values && !notes.pivotValues) {
    const { input, pivot } = relation;
    const values = yield* waitFor('The columns of a pivot without values depend on the data', () =>
      findPivotValues(input, pivot.column, request, delegate),
    );
    notes.pivotValues ??= values;
  }
}

/** Fetches the tables of a relation itself, and not those of its inputs. */
function prefetchOwnTables(relation: DataFrameRelation, context: StatementContext): Fetch<void> {
  const notes = context.session.dataFrames.notesOf(relation);
  if (!isLeaf(relation)) return context.prefetch(ownPartsOf(relation));
  if (notes.report) return context.prefetch([]);
  const source = sourceOf(relation, notes);
  return context.prefetch(source.relation, source.bindings);
}

function summarizeLocally(
  relation: DataFrameRelation,
  notes: Notes,
  inputs: readonly Summary[],
  context: StatementContext,
): Summary {
  const { temporaryReads } = context.tables;
  const earlierReads = temporaryReads.length;
  checkQueryNotRefused(isLeaf(relation) ? sourceOf(relation, notes).relation : ownPartsOf(relation), context.settings);
  const summary = summarize(relation, inputs, context.analyzer);
  const { source } = notes;
  if (source?.bindings?.views) {
    // Holding on to views that it does not read would keep every view that there ever was alive.
    const used = new Set(temporaryReads.slice(earlierReads).map(([name]) => name.toLowerCase()));
    const views = new Map([...source.bindings.views].filter(([name]) => used.has(name)));
    notes.source = { ...source, bindings: { ...source.bindings, views } };
  }
  return summary;
}

/** Files are listed anew for each action, but a schema that was inferred from them stays. */
function settleInferredSchema(leaf: DataFrameLeaf, notes: Notes, summary: Summary): void {
  const { relation } = leaf.kind === 'Files' ? sourceOf(leaf, notes) : {};
  if (relation?.kind !== 'Files' || relation.fields || !INFERRED_FORMATS.includes(relation.format.toLowerCase()))
    return;
  const fields = schemaOf(summary).map(({ name, type }) => ({ name, type }));
  notes.source = { relation: { ...relation, fields, isInferred: true } };
}

export function* prepareDataFrame(
  plan: DataFrameRelation,
  request: Request,
  delegate?: AnalysisDelegate,
): Fetch<Summary> {
  const { dataFrames } = request.session;
  const unseen = relationsBottomUp(plan, (relation) => dataFrames.notesOf(relation).summary !== undefined);
  if (unseen.length === 0) return dataFrames.requireSummary(plan);
  const context = new StatementContext(request);
  try {
    if (!delegate) yield* fetchAll(unseen.map((relation) => prefetchOwnTables(relation, context)));
    for (const relation of unseen) {
      const notes = dataFrames.notesOf(relation);
      yield* runPreliminaryQuery(relation, notes, request, delegate);
      if (notes.summary) continue;
      const inputs = inputsOf(relation).map((input) => dataFrames.requireSummary(input));
      const summary = delegate
        ? yield* summarizeWithDelegate(relation, inputs, context.analyzer, delegate, request)
        : summarizeLocally(relation, notes, inputs, context);
      notes.summary ??= summary;
      if (isLeaf(relation)) settleInferredSchema(relation, notes, notes.summary);
    }
    return dataFrames.requireSummary(plan);
  } finally {
    context.tables.close();
  }
}
