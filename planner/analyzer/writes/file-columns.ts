/** Matches the columns that an INSERT brings to those of a table in a format other than Delta. */

import { sqlError } from '../../../core/errors.js';
import { checkDistinctNames, quoteName, sameName } from '../../../core/names.js';
import type { Expression } from '../../../parser/ast.js';
import type { ColumnDefinition, Insert } from '../../../parser/statements.js';
import type { Query } from '../../plan.js';
import type { Context } from '../context.js';
import { arityMismatch, assignColumns, type InsertSource } from './insert-columns.js';

/** The constants of the PARTITION clause, which must be those of the first partition columns. */
export function leadingConstants(
  { name }: Insert,
  { fixed }: InsertSource,
  partitionBy: readonly string[],
): Expression[] {
  return partitionBy.slice(0, fixed.size).map((key) => {
    const found = [...fixed].find(([column]) => sameName(column.name, key));
    if (found) return found[1];
    throw sqlError(
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      `The table is partitioned by (${partitionBy.join(', ')}), so ${quoteName(key)} needs a value if a later column has one.`,
      name.span,
    );
  });
}

/** The source's rows as the table's columns. */
export function matchFileColumns(
  statement: Insert,
  source: InsertSource,
  fields: readonly ColumnDefinition[],
  context: Context,
): Query {
  const { rows, expected } = source;
  const [isByName, { span }] = [statement.columns === 'by name', statement.name];
  if (isByName ? rows.output.length > expected.length : rows.output.length !== expected.length) {
    if (source.fixed.size === 0) throw arityMismatch(expected.length, rows.output.length, statement);
    throw sqlError(
      'INSERT_PARTITION_COLUMN_ARITY_MISMATCH',
      `Beside its PARTITION clause, INSERT needs ${expected.length} columns, and the query has ${rows.output.length}.`,
      span,
    );
  }
  if (isByName) checkDistinctNames(rows.output);
  const extra = rows.output.find((given) => isByName && !expected.some(({ name }) => sameName(name, given.name)));
  if (extra)
    throw sqlError(
      'INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS',
      `The table has no column ${quoteName(extra.name)}.`,
      span,
    );
  const values = rows.output.map((value, index) => ({ name: (isByName ? value : expected[index]).name, value }));
  return assignColumns(
    source,
    values,
    fields,
    { statement: 'file insert', isByName, isListed: statement.columns !== undefined, span },
    context,
  );
}
