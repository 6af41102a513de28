import { notImplemented, TsqlError } from '../../core/errors.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import { type DataFrameLeaf, isLeaf } from '../../parser/dataframe-plans.js';
import type { Catalog } from '../../planner/analyzer/catalog.js';
import type { Context } from '../../planner/analyzer/context.js';
import {
  type ColumnSchema,
  outlineLeaf,
  outlineStep,
  type ResolvedStep,
  type Summary,
  schemaOf,
  summarize,
  summaryWithSchema,
} from '../../planner/analyzer/dataframes/summaries.js';
import type { Fetch } from '../../storage/io/fetch.js';
import type { Caller } from '../file-opener.js';
import type { Table } from '../table.js';
import { waitFor } from './wait.js';

/** Another engine, which has the tables and runs the queries. It is asked about whatever the analyzer cannot resolve. */
export interface AnalysisDelegate {
  /** Whether the analyzer follows all of that engine's settings, so that its own answers hold there. */
  readonly isLikeLocal: boolean;
  /** `resolution` says what the names in the plan's last step mean, since that step has no summary yet. */
  columnsOf(plan: DataFrameRelation, caller: Caller, resolution?: ResolvedStep): Promise<readonly ColumnSchema[]>;
  rowsOf(plan: DataFrameRelation, caller: Caller): Promise<Table>;
}

function notHere(): never {
  throw notImplemented("another engine's tables in this analyzer");
}

const NO_TABLES: Catalog = {
  lookUp: notHere,
  openFiles: notHere,
  findCached: () => undefined,
  findFunction: () => undefined,
};

/** The qualifiers inside SQL text are known only to the delegate, and `drop` passes over a name that it does not find. */
function mayDropMore(relation: DataFrameRelation, inputs: readonly Summary[], summary: Summary): boolean {
  if (relation.kind !== 'Drop' || !relation.columns.some((each) => each.kind === 'Name' && each.parts.length > 1))
    return false;
  return schemaOf(inputs[0]).length - schemaOf(summary).length < relation.columns.length + relation.names.length;
}

/** Undefined for tables, files, SQL text, functions that tsql lacks, and mistakes. */
function summarizeAlone(
  relation: DataFrameRelation,
  inputs: readonly Summary[],
  context: Context,
  { isLikeLocal }: AnalysisDelegate,
): Summary | undefined {
  const isRows = relation.kind === 'LocalRows' || context.notesOf(relation).source?.relation.kind === 'LocalRows';
  if (!isRows && (!isLikeLocal || relation.kind === 'Sql')) return undefined;
  try {
    const summary = summarize(relation, inputs, { ...context, catalog: NO_TABLES });
    return mayDropMore(relation, inputs, summary) ? undefined : summary;
  } catch (error) {
    if (error instanceof TsqlError) return undefined;
    throw error;
  }
}

/** The names are resolved here in any case, and only the columns' names and types come from the delegate. */
export function* summarizeWithDelegate(
  relation: DataFrameRelation,
  inputs: readonly Summary[],
  context: Context,
  delegate: AnalysisDelegate,
  caller: Caller,
): Fetch<Summary> {
  const summary = summarizeAlone(relation, inputs, context, delegate);
  if (summary) return summary;
  const outline = isLeaf(relation) ? undefined : outlineStep(relation, inputs, context);
  const schema = yield* waitFor('Only Spark knows these columns', () =>
    delegate.columnsOf(relation, caller, outline?.resolution),
  );
  return summaryWithSchema(relation, outline ?? outlineLeaf(relation as DataFrameLeaf, schema), schema);
}
