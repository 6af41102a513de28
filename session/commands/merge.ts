/**
 * MERGE, as joins of the source with the table. A first join finds the files that hold a matched row, and checks that no
 * row matches twice. Three queries then write the inserted rows, and the matched and the unmatched rows of those files.
 */

import { countRows } from '../../columnar/chunk-builder.js';
import type { Condition } from '../../core/conditions.js';
import { sqlError, TsqlError, textOf } from '../../core/errors.js';
import type * as Ast from '../../parser/ast.js';
import type { Expression, Relation } from '../../parser/ast.js';
import { call, FALSE_EXPRESSION, nameOf, selectAll, TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Merge, MergeClause } from '../../parser/statements.js';
import { checkInsertedColumns, columnsAssignedByStar } from '../../planner/analyzer/writes/merge-columns.js';
import { metadataAfterMerge } from '../../planner/analyzer/writes/merge-evolution.js';
import type { Query } from '../../planner/plan.js';
import { isRepeatable } from '../../planner/plan.js';
import type { AddFile } from '../../storage/delta/actions.js';
import { NO_OPTIONS } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { ChangingTable, COUNT_ALL, countsTable, ROW_COLUMN, type RowChange, totalOf } from './changing-table.js';
import { skipIfApplied } from './idempotence.js';
import { type MergeSource, withMergeSource } from './merge-source.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { type DeltaTarget, deltaTarget } from './write-guard.js';

const COUNTS = ['num_affected_rows', 'num_updated_rows', 'num_deleted_rows', 'num_inserted_rows'];

const MERGE_CONDITIONS = new Map<string, Condition>([
  ['UNRESOLVED_COLUMN', 'DELTA_MERGE_UNRESOLVED_EXPRESSION'],
  ['INVALID_NON_DETERMINISTIC_EXPRESSIONS', 'DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED'],
]);

/** The rows that change are found in one query and written by another, and must be the same in both. */
async function checkDeterministic(
  from: Relation,
  clauses: readonly MergeClause[],
  context: StatementContext,
): Promise<void> {
  for (const { condition } of clauses)
    if (condition && !isRepeatable((await context.analyze({ ...selectAll(from), where: condition })).plan))
      throw sqlError(
        'DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED',
        'The condition of a WHEN clause must be deterministic.',
        condition.span,
      );
}

/** How many rows the clauses update, and how many they delete. */
function changeCounts(clauses: readonly MergeClause[]): Expression[] {
  return [false, true].map((deletes) => {
    const cases = clauses.flatMap(({ condition = TRUE_EXPRESSION, action }) => [
      condition,
      (action === 'delete') === deletes ? TRUE_EXPRESSION : FALSE_EXPRESSION,
    ]);
    return call('count_if', [cases.length === 0 ? FALSE_EXPRESSION : call('when', [...cases, FALSE_EXPRESSION])]);
  });
}

/** In a MERGE, Delta reports two of the analyzer's errors under conditions of its own. */
function asMergeError(error: unknown): unknown {
  if (!(error instanceof TsqlError)) return error;
  const own = MERGE_CONDITIONS.get(error.condition.split('.')[0]);
  if (!own) return error;
  const { condition, message } = sqlError(own, error.message.replace(/^\[.*?\] | SQLSTATE: \w+$/g, ''));
  return new TsqlError(condition, message, { position: error.position });
}

export async function merge(statement: Merge, context: StatementContext): Promise<Table> {
  const { name, alias } = statement.table;
  const { base, qualifier: own } = await context.fetch(deltaTarget(name, 'MERGE', context));
  if (skipIfApplied(base, NO_OPTIONS, context)) return countsTable(COUNTS);
  const target = { base, qualifier: alias === undefined ? own : [alias] };
  return withMergeSource(statement, target, context, (source) => mergeRows(statement, target, source, context)).catch(
    (error) => {
      throw asMergeError(error);
    },
  );
}

async function mergeRows(
  { source: written, on, clauses, evolvesSchema }: Merge,
  target: DeltaTarget,
  source: MergeSource,
  context: StatementContext,
): Promise<Table> {
  const { base, qualifier } = target;
  const evolves = evolvesSchema || context.settings.mergeDeltaSchemas;
  const metadata = evolves ? metadataAfterMerge(target, clauses, source.fields) : base.metadata;
  const table = new ChangingTable(base, metadata, qualifier, context);
  const [matched, sourceOnly, targetOnly] = (['matched', 'source only', 'target only'] as const).map((kind) =>
    clauses.filter(({ when }) => when === kind),
  );
  const joined = (left: Relation, type: Ast.JoinType, right: Relation): Relation => ({
    kind: 'Join',
    left,
    right,
    type,
    on: source.on,
  });
  // An unconditional DELETE does the same however many source rows match.
  const onlyDeletes = matched.length === 1 && matched[0].action === 'delete' && !matched[0].condition;
  const matchesOf = (files?: readonly AddFile[]): Relation =>
    joined(table.rowsIn(files), onlyDeletes || matched.length === 0 ? 'semi' : 'inner', source.rows);

  const everyColumn = columnsAssignedByStar(table.columns, source.fields, evolves).map((column) => ({
    column: [column.name],
    value: { ...nameOf(...source.qualifier.slice(-1), column.name), span: written.span },
  }));
  const changesOf = (own: readonly MergeClause[]): RowChange[] =>
    own.map(({ when, condition, action }) => {
      if (action !== '*') return { condition, assignments: action === 'delete' ? undefined : action };
      return {
        condition,
        assignments: everyColumn.map((each) => ({ ...each, keepsMissing: evolves && when === 'matched' })),
      };
    });
  // The inserted rows, and then the matched and the unmatched rows of the files that are rewritten.
  const inputsOf = (matching: readonly AddFile[], rewritten: readonly AddFile[]): [Relation, MergeClause[]][] => [
    [joined(source.rows, 'anti', table.rowsIn(matching)), sourceOnly],
    [matchesOf(rewritten), matched],
    [joined(table.rowsIn(rewritten), 'anti', source.rows), targetOnly],
  ];
  const rowsAfter = ([from, own]: [Relation, MergeClause[]]): Query =>
    table.rewrite(from, changesOf(own), { areNew: own === sourceOnly, evolves });

  await context.fetch(context.prefetch([on, clauses]));
  // Analyzing the clauses over no files reports their errors before any row of the table is read.
  for (const { action } of sourceOnly)
    if (typeof action !== 'string') checkInsertedColumns(action, qualifier, table.columns);
  for (const input of inputsOf([], [])) {
    await checkDeterministic(...input, context);
    rowsAfter(input);
  }

  const repeatedMatches = call('-', [COUNT_ALL, { ...call('count', [nameOf(ROW_COLUMN)]), distinct: true }]);
  const matches = await table.aggregateByFile(matchesOf(), undefined, [...changeCounts(matched), repeatedMatches]);
  if (totalOf(matches, 2) > 0)
    throw sqlError(
      'DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE',
      'Several rows of the source match one row of the table, so nothing was written. Make the source unique on what ON compares.',
      on.span,
    );
  const leftovers = await table.aggregateByFile(
    joined(table.rowsIn(targetOnly.length > 0 ? undefined : []), 'anti', source.rows),
    undefined,
    changeCounts(targetOnly),
  );
  const removed = table.files.filter((file) =>
    [matches.get(file), leftovers.get(file)].some((counts) => counts && counts[0] + counts[1] > 0),
  );

  const parameters = { predicate: JSON.stringify([textOf(on.span)]) };
  const [added] = await writeDelta(
    {
      ...emptyWrite(base),
      metadata,
      removed,
      kind: removed.length > 0 ? 'rewrite' : 'replace',
      operation: 'MERGE',
      parameters,
    },
    inputsOf([...matches.keys()], removed).map(rowsAfter),
    context,
  );
  const [updated, deleted] = [0, 1].map((index) => totalOf(matches, index) + totalOf(leftovers, index));
  const inserted = countRows(added);
  return countsTable(COUNTS, [updated + deleted + inserted, updated, deleted, inserted]);
}
