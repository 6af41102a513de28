/** What an INSERT needs from the session in every format: its analyzed query, and the mode of an overwrite. */

import type { ColumnDefinition, Insert } from '../../parser/statements.js';
import {
  type InsertSource,
  resolveInsertSource,
  resolveInsertTarget,
} from '../../planner/analyzer/writes/insert-columns.js';
import { invalidOption, type Options } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';

export async function analyzeInsertSource(
  statement: Insert,
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  context: StatementContext,
): Promise<InsertSource> {
  const target = resolveInsertTarget(statement, columns, partitionBy, context.analyzer);
  return resolveInsertSource(statement, target, await context.analyze(target.query));
}

/** Whether an overwrite spares the partitions that get no rows. The option comes before the setting. */
export function isDynamicOverwrite(options: Options, { settings }: StatementContext): boolean {
  const mode = options.get('partitionoverwritemode') ?? settings.partitionOverwriteMode;
  if (!/^(?:static|dynamic)$/i.test(mode)) throw invalidOption('partitionOverwriteMode', mode, 'static or dynamic');
  return mode.toUpperCase() === 'DYNAMIC';
}
