/** INSERT into a table or folder in a format other than Delta. */

import { sqlError } from '../../core/errors.js';
import type { Value } from '../../core/values.js';
import type { Insert } from '../../parser/statements.js';
import { leadingConstants, matchFileColumns } from '../../planner/analyzer/writes/file-columns.js';
import { preferDeclared } from '../../planner/analyzer/writes/table-schema.js';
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
  return {
    ...source,
    format,
    fields: preferDeclared(found, fields ?? []),
    partitionBy: partitionColumns.map((position) => found[position].name),
  };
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
  const rows = matchFileColumns(statement, source, target.fields, context.analyzer);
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
