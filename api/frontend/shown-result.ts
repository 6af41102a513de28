import { chunkOfRows } from '../../columnar/chunk-builder.js';
import { invalidArgument } from '../../core/errors.js';
import type { Excerpt } from '../../output/terminal-grid.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import { newPlanId } from '../../parser/dataframe-plans.js';
import { parseStatement, wholeText } from '../../parser/parse.js';
import type { Backend } from '../../session/backend.js';
import { inSessionDialect } from '../../session/sql-text.js';
import { sqlPlan } from '../frames/leaves.js';

/** A result that the shell has shown: what it kept of the rows, and the statement that gave them. */
export type ShownResult = Readonly<{ excerpt: Excerpt; sql: string }>;

/** The rows that were shown, if they were all kept, and otherwise the query that gave them. */
export function planOfShown({ excerpt, sql }: ShownResult, backend: Backend): DataFrameRelation {
  const { fields, first, isWhole } = excerpt;
  const types = fields.map(({ type }) => type);
  if (isWhole) return { kind: 'LocalRows', planId: newPlanId(), fields, chunks: [chunkOfRows(types, first)] };
  const text = inSessionDialect(wholeText(sql), backend.config);
  if (parseStatement(text).kind !== 'Query')
    throw invalidArgument('That result is too large to have been kept, and its statement is not safe to run again.');
  return sqlPlan(text, backend);
}
