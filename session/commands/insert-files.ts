/** INSERT into a table or folder in a format other than Delta. */

import { sqlError } from '../../core/errors.js';
import { checkDistinctNames, nameIndex, quoteName, sameName } from '../../core/names.js';
import type { Value } from '../../core/values.js';
import type { Expression } from '../../parser/ast.js';
import type { Insert } from '../../parser/statements.js';
import type { InsertSource } from '../../planner/analyzer/writes/insert-columns.js';
import { arityMismatch, assignColumns } from '../../planner/analyzer/writes/insert-columns.js';
import type { Query } from '../../planner/plan.js';
import type { FileFormatName } from '../../storage/formats/format.js';
import { head } from '../../storage/io/fetch.js';
import type { FileSource } from '../../storage/sources.js';
import { openFiles } from '../../storage/sources.js';
import type { StatementContext } from '../statement-context.js';
import { analyzeInsertSource, isDynamicOverwrite } from './insert-source.js';
import type { FileTarget } from './write-files.js';
import { writeFiles } from './write-files.js';
import type { WritableTarget } from './write-guard.js';

/** Columns and partitions that are not declared are inferred from the files that are there. */
async function fileTargetOf(
  source: FileSource,
  context: StatementContext,
): Promise<FileTarget & Readonly<{ partitionBy: readonly string[] }>> {
  const { fields, partitionBy, path } = source;
  if (fields && (partitionBy || !(await context.fetch(head(path)))))
    return { ...source, format: source.format as FileFormatName, fields, partitionBy: partitionBy ?? [] };
  const {
    format,
    fields: found,
    partitionColumns = [],
  } = await context.fetch(openFiles(source, { settings: context.settings, warn() {} }));
  const declared = nameIndex(fields ?? []);
  return {
    ...source,
    format,
    fields: found.map((field) => declared(field.name)[0] ?? field),
    partitionBy: partitionColumns.map((position) => found[position].name),
  };
}

/** The constants of the PARTITION clause, which must be those of the first partition columns. */
function leadingConstants({ name }: Insert, { fixed }: InsertSource, partitionBy: readonly string[]): Expression[] {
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

function tableRows(statement: Insert, source: InsertSource, { fields }: FileTarget, context: StatementContext): Query {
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
    context.analyzer,
  );
}

export async function insertIntoFiles(
  statement: Insert,
  writable: WritableTarget,
  context: StatementContext,
): Promise<void> {
  const { overwrite, replaceWhere, name } = statement;
  if (replaceWhere || writable.source.options.has('replacewhere'))
    throw sqlError('UNSUPPORTED_FEATURE.TABLE_OPERATION', 'Only a Delta table has REPLACE WHERE.', name.span);
  const target = { ...(await fileTargetOf(writable.source, context)), hasFolderTypes: true, table: writable };
  const source = await analyzeInsertSource(statement, target.fields, target.partitionBy, context);
  const rows = tableRows(statement, source, target, context);
  const constants = leadingConstants(statement, source, target.partitionBy);
  if (!overwrite) return writeFiles(target, { kind: 'append' }, rows, context);
  const fixed: Value[] = [];
  for (const constant of constants) fixed.push((await context.evaluate(constant)).constant);
  if ([...source.fixed].some(([{ isPadded }, value]) => !isPadded && fixed[constants.indexOf(value)] === ''))
    throw sqlError(
      'INVALID_PARTITION_VALUE',
      'An empty string would overwrite the partition of NULL. Write NULL if you mean that.',
      name.span,
    );
  const isDynamic = isDynamicOverwrite(target.options, context) && fixed.length < target.partitionBy.length;
  await writeFiles(target, { kind: 'overwrite', fixed, isDynamic }, rows, context);
}
