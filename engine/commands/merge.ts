import { countRows } from '../../core/chunk-builder.js';
import { sqlError, textOf } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import { closeSpace } from '../../executor/spill/space.js';
import type * as Ast from '../../parser/ast.js';
import type { Expression, Relation } from '../../parser/ast.js';
import { call, FALSE_EXPRESSION, NULL_EXPRESSION, nameOf, selectAll, TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Assignment, Merge, MergeClause } from '../../parser/statements.js';
import type { TargetColumn } from '../../planner/analyzer/assignment.js';
import type { Query } from '../../planner/plan.js';
import type { AddFile } from '../../storage/delta/actions.js';
import { fieldsOf, type StatementContext, type Table } from '../statement-context.js';
import { ChangingTable, COUNT_ALL, countsTable, firstCase, ROW_COLUMN, totalOf } from './changing-table.js';
import { type DeltaTarget, deltaTarget } from './write-guard.js';
import { evolved, unchanged, writeDelta } from './writing.js';

type Source = Readonly<{ rows: Relation; fields: readonly Field[]; qualifier: readonly string[] }>;

function qualifierOf(source: Relation, context: StatementContext): readonly string[] {
  if (source.kind === 'Alias') return [source.name];
  return source.kind === 'Table' ? context.targetOf(source.name).qualifier : ['source'];
}

/** The source's columns that the clauses would put into the table. */
function assignedFields(clauses: readonly MergeClause[], fields: readonly Field[]): Field[] {
  return fields.filter(({ name }) =>
    clauses.some(
      ({ action }) =>
        action === '*' || (action !== 'delete' && action.some(({ column }) => sameName(column.at(-1) ?? '', name))),
    ),
  );
}

/** Which of the clauses applies to a row, as `verdict` gives for it. */
function byClause(
  clauses: readonly MergeClause[],
  verdict: (clause: MergeClause) => boolean,
  otherwise: boolean,
): Expression {
  const literalOf = (value: boolean): Expression => (value ? TRUE_EXPRESSION : FALSE_EXPRESSION);
  return firstCase(
    clauses.map((clause) => [clause.condition, literalOf(verdict(clause))]),
    literalOf(otherwise),
  );
}

/** How many rows the clauses update, and how many they delete. */
function changeCounts(clauses: readonly MergeClause[]): Expression[] {
  return [false, true].map((deletes) =>
    call('count_if', [byClause(clauses, ({ action }) => (action === 'delete') === deletes, false)]),
  );
}

/** The source is computed once, since several queries read it and it may give other rows each time. */
export async function merge(statement: Merge, context: StatementContext): Promise<Table> {
  const target = deltaTarget(statement.table.name, 'MERGE', context);
  const query = context.analyze(selectAll(statement.source));
  const { chunks, space } = await context.execute(query, 'store');
  try {
    const [fields, qualifier] = [fieldsOf(query), qualifierOf(statement.source, context)];
    const rows = context.catalog.bind({ kind: 'rows', fields, chunks }, qualifier);
    return await mergeRows(statement, target, { rows, fields, qualifier }, context);
  } finally {
    await closeSpace(space);
  }
}

async function mergeRows(
  { table: { alias }, source: written, on, clauses, evolvesSchema }: Merge,
  { base, qualifier }: DeltaTarget,
  source: Source,
  context: StatementContext,
): Promise<Table> {
  const evolves = evolvesSchema || context.settings.mergeDeltaSchemas;
  const metadata = evolves ? evolved(base, assignedFields(clauses, source.fields)) : base.metadata;
  const table = new ChangingTable(base, metadata, alias === undefined ? qualifier : [alias], context);
  const [matched, sourceOnly, targetOnly] = (['matched', 'source only', 'target only'] as const).map((kind) =>
    clauses.filter(({ when }) => when === kind),
  );
  const joined = (left: Relation, type: Ast.JoinType, right: Relation): Relation => ({
    kind: 'Join',
    left,
    right,
    type,
    on,
  });
  // An unconditional DELETE does the same however many source rows match.
  const onlyDeletes = matched.length === 1 && matched[0].action === 'delete' && !matched[0].condition;
  const matchesOf = (files?: readonly AddFile[]): Relation =>
    joined(table.rowsIn(files), onlyDeletes || matched.length === 0 ? 'semi' : 'inner', source.rows);

  const repeats = call('-', [COUNT_ALL, { ...call('count', [nameOf(ROW_COLUMN)]), distinct: true }]);
  const matches = await table.byFile(matchesOf(), undefined, [...changeCounts(matched), repeats]);
  if (totalOf(matches, 2) > 0)
    throw sqlError(
      'DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE',
      'Several rows of the source match one row of the table, so nothing was written. Make the source unique on what ON compares.',
      on.span,
    );
  const leftovers = await table.byFile(
    joined(table.rowsIn(targetOnly.length > 0 ? undefined : []), 'anti', source.rows),
    undefined,
    changeCounts(targetOnly),
  );
  const removed = table.files.filter((file) =>
    [matches.get(file), leftovers.get(file)].some((counts) => counts && counts[0] + counts[1] > 0),
  );

  const everyColumn = table.columns
    .filter((column) => !evolves || source.fields.some((field) => sameName(field.name, column.name)))
    .map(
      (column): Assignment => ({
        column: [column.name],
        value: { ...nameOf(...source.qualifier.slice(-1), column.name), span: written.span },
      }),
    );
  const rowsAfter = (from: Relation, own: readonly MergeClause[], isNew: boolean): Query => {
    const present = (column: TargetColumn): Expression => (isNew ? column.initial : table.own(column));
    const cases = own.flatMap(({ condition, action }) =>
      action === 'delete'
        ? []
        : [{ condition, valueFor: table.assigning(action === '*' ? everyColumn : action, present) }],
    );
    return table.select(
      from,
      byClause(own, ({ action }) => action !== 'delete', !isNew),
      (column) =>
        firstCase(
          cases.map(({ condition, valueFor }) => [condition, valueFor(column)]),
          isNew ? NULL_EXPRESSION : table.own(column),
        ),
    );
  };
  const queries = [
    rowsAfter(joined(source.rows, 'anti', table.rowsIn([...matches.keys()])), sourceOnly, true),
    rowsAfter(matchesOf(removed), matched, false),
    rowsAfter(joined(table.rowsIn(removed), 'anti', source.rows), targetOnly, false),
  ];
  const parameters = { predicate: JSON.stringify([textOf(on.span)]) };
  const [added] = await writeDelta(
    {
      ...unchanged(base),
      metadata,
      removed,
      kind: removed.length > 0 ? 'rewrite' : 'replace',
      operation: 'MERGE',
      parameters,
    },
    queries,
    context,
  );
  const [updated, deleted] = [0, 1].map((index) => totalOf(matches, index) + totalOf(leftovers, index));
  const inserted = countRows(added);
  return countsTable({
    num_affected_rows: updated + deleted + inserted,
    num_updated_rows: updated,
    num_deleted_rows: deleted,
    num_inserted_rows: inserted,
  });
}
