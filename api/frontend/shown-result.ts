import { chunkOfRows } from '../../columnar/chunk-builder.js';
import { invalidArgument } from '../../core/errors.js';
import type { Excerpt } from '../../output/terminal-grid.js';
import type { Relation } from '../../parser/ast.js';
import { parseStatement, wholeText } from '../../parser/parse.js';
import { inSessionDialect, type SettingTexts } from '../../session/sql-text.js';

/** A result that the shell has shown: what it kept of the rows, and the statement that gave them. */
export type ShownResult = Readonly<{ excerpt: Excerpt; sql: string }>;

/** The rows that were shown, if they were all kept, and otherwise the query that gave them. */
export function relationOfShown({ excerpt, sql }: ShownResult, config: SettingTexts): Relation {
  const { fields, first, isWhole } = excerpt;
  const types = fields.map(({ type }) => type);
  if (isWhole) return { kind: 'LocalRows', fields, chunks: [chunkOfRows(types, first)] };
  const statement = parseStatement(inSessionDialect(wholeText(sql), config));
  if (statement.kind !== 'Query')
    throw invalidArgument('That result is too large to have been kept, and its statement is not safe to run again.');
  return statement.query;
}
