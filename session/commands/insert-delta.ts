/** INSERT into a Delta table: an append, or an overwrite of all rows, of some partitions, or of those that meet a condition. */

import { sqlError } from '../../core/errors.js';
import type { Expression } from '../../parser/ast.js';
import { call, nameOf, TRUE_EXPRESSION } from '../../parser/ast.js';
import { inDialect, parseExpression, wholeText } from '../../parser/parse.js';
import type { Insert } from '../../parser/statements.js';
import { matchDeltaColumns, type Writer } from '../../planner/analyzer/writes/delta-columns.js';
import { survivingPartitionKeys } from '../../planner/analyzer/writes/partition-columns.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { checkNotAppendOnly } from '../../storage/delta/transaction.js';
import { flagOption } from '../../text/options.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { ChangingTable } from './changing-table.js';
import { skipIfApplied } from './idempotence.js';
import { analyzeInsertSource, isDynamicOverwrite } from './insert-source.js';
import { columnsOfQuery } from './table-clauses.js';
import { deltaMetadata, writeDelta } from './write-delta.js';
import type { WritableTarget } from './write-guard.js';

/** `partitionBy` is a DataFrame's, which takes the place of the table's under `overwriteSchema`. */
export type Writing = Readonly<{ writer: Writer; partitionBy?: readonly string[] }>;

export async function insertIntoDelta(
  statement: Insert,
  { source: declared, qualifier }: WritableTarget,
  base: Snapshot,
  { writer, partitionBy: asked = [] }: Writing,
  context: StatementContext,
): Promise<void> {
  const { overwrite, name } = statement;
  const { path: location, options } = declared;
  if (skipIfApplied(base, options, context)) return;
  const partitionBy = base.metadata.partitionColumns ?? [];
  const source = await analyzeInsertSource(statement, base.columns, partitionBy, context);
  const optionText = overwrite ? options.get('replacewhere') : undefined;
  const replaceWhere: Expression[] = [
    statement.replaceWhere ?? [],
    optionText === undefined ? [] : parseExpression(inDialect(wholeText(optionText), context.settings)),
  ].flat();
  const asksDynamic = overwrite && isDynamicOverwrite(options, context) && partitionBy.length > 0;
  if (asksDynamic && replaceWhere.length > 0 && options.has('partitionoverwritemode'))
    throw sqlError(
      'DELTA_REPLACE_WHERE_WITH_DYNAMIC_PARTITION_OVERWRITE',
      "The options replaceWhere and partitionOverwriteMode 'dynamic' each say what is replaced. Give only one.",
    );
  const isDynamic = asksDynamic && replaceWhere.length === 0;
  const inPartition = [...source.fixed].map(([column, value]) => call('<=>', [nameOf(column.name), value]));
  const conditions = [...replaceWhere, ...(overwrite && !isDynamic ? inPartition : [])];
  if (overwrite || conditions.length > 0) checkNotAppendOnly(base);
  const parameters = {
    mode: overwrite || conditions.length > 0 ? 'Overwrite' : 'Append',
    partitionBy: JSON.stringify(partitionBy),
  };
  const common = { location, base, operation: 'WRITE', parameters, options };
  const everything = [...base.files.values()];

  if (overwrite && conditions.length === 0 && flagOption(options, 'overwriteSchema', false)) {
    if (isDynamic)
      throw sqlError(
        'DELTA_OVERWRITE_SCHEMA_WITH_DYNAMIC_PARTITION_OVERWRITE',
        'A dynamic overwrite keeps some partitions, so it cannot go with overwriteSchema.',
      );
    const { configuration = {}, description } = base.metadata;
    const kept = survivingPartitionKeys(source.rows.output, partitionBy);
    const metadata = deltaMetadata(
      columnsOfQuery(source.rows),
      asked.length > 0 ? asked : kept,
      configuration,
      description,
      base,
    );
    await writeDelta({ ...common, metadata, removed: everything, kind: 'replace' }, [source.rows], context);
    return;
  }
  const evolves = flagOption(options, 'mergeSchema', context.settings.mergeDeltaSchemas);
  const { rows, metadata } = matchDeltaColumns(statement, source, base, { writer, evolves }, context.analyzer);
  if (conditions.length === 0) {
    const kind = overwrite || context.tables.reads.has(await context.fetch(pathKey(location))) ? 'replace' : 'append';
    await writeDelta({ ...common, metadata, removed: overwrite ? everything : [], isDynamic, kind }, [rows], context);
    return;
  }
  const test = call('and', [TRUE_EXPRESSION, ...conditions], name.span);
  const table = new ChangingTable(base, metadata, qualifier, context);
  const { touched, keptRows } = await table.findRowsToDelete(test);
  const message = 'A new row does not meet the condition of what it replaces, so nothing was written.';
  await writeDelta(
    { ...common, metadata, removed: touched, kind: keptRows.length > 0 ? 'rewrite' : 'replace' },
    [...keptRows, { ...rows, requirement: { test, qualifier, condition: 'DELTA_REPLACE_WHERE_MISMATCH', message } }],
    context,
  );
}
