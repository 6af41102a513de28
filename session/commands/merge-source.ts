/** MERGE reads its source in several queries, which must all see the same rows. So the source is run once, and stored. */

import type { Field } from '../../core/types.js';
import { closeStageOutput } from '../../executor/exchange/stage-output.js';
import { isVolatile } from '../../expressions/expression.js';
import type { Expression, Relation } from '../../parser/ast.js';
import { call, nameOf, selectAll, selectOf } from '../../parser/ast.js';
import type { Merge } from '../../parser/statements.js';
import type { Query } from '../../planner/plan.js';
import { expressionsOf, nodesOf } from '../../planner/plan.js';
import { fieldsOf, type StatementContext } from '../statement-context.js';
import { ChangingTable, FILE_COLUMN, ROW_COLUMN } from './changing-table.js';
import type { DeltaTarget } from './write-guard.js';

/** `on` is the condition that joins `rows` with the target. */
export type MergeSource = Readonly<{
  rows: Relation;
  fields: readonly Field[];
  qualifier: readonly string[];
  on: Expression;
}>;

const MATCHED_FILE = '\0matched file';
const MATCHED_ROW = '\0matched row';

async function qualifierOf(source: Relation, context: StatementContext): Promise<readonly string[]> {
  if (source.kind === 'Alias') return [source.name];
  return source.kind === 'Table' ? (await context.targetOf(source.name)).qualifier : ['source'];
}

async function withStoredRows<T>(
  query: Query,
  qualifier: readonly string[],
  context: StatementContext,
  use: (rows: Relation) => Promise<T>,
): Promise<T> {
  const { chunks, stageOutput } = await context.execute(query, 'store');
  try {
    return await use(context.tables.bind({ kind: 'rows', fields: fieldsOf(query), chunks }, qualifier));
  } finally {
    await closeStageOutput(stageOutput);
  }
}

/**
 * If ON calls a JavaScript function, each query could find other matches, and rows would be lost or doubled. So the
 * matches are stored with the source's rows, and ON becomes a test of those.
 */
async function withFixedMatches<T>(
  source: MergeSource,
  { base, qualifier }: DeltaTarget,
  context: StatementContext,
  use: (source: MergeSource) => Promise<T>,
): Promise<T> {
  const target = new ChangingTable(base, base.metadata, qualifier, context).rowsIn();
  const items = [
    { expression: { kind: 'Star', qualifier: source.qualifier } as const },
    { expression: nameOf(FILE_COLUMN), alias: MATCHED_FILE },
    { expression: nameOf(ROW_COLUMN), alias: MATCHED_ROW },
  ];
  const matches = await context.analyze(
    selectOf(items, { kind: 'Join', left: source.rows, right: target, type: 'left', on: source.on }),
  );
  if (!nodesOf(matches.plan).flatMap(expressionsOf).some(isVolatile)) return use(source);
  const equal = (left: string, right: string): Expression => call('=', [nameOf(left), nameOf(right)]);
  const on = call('and', [equal(FILE_COLUMN, MATCHED_FILE), equal(ROW_COLUMN, MATCHED_ROW)], source.on.span);
  return withStoredRows(matches, source.qualifier, context, (rows) => use({ ...source, rows, on }));
}

export async function withMergeSource<T>(
  { source, on }: Merge,
  target: DeltaTarget,
  context: StatementContext,
  use: (source: MergeSource) => Promise<T>,
): Promise<T> {
  const query = await context.analyze(selectAll(source));
  const qualifier = await qualifierOf(source, context);
  return withStoredRows(query, qualifier, context, (rows) =>
    withFixedMatches({ rows, fields: fieldsOf(query), qualifier, on }, target, context, use),
  );
}
