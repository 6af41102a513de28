/** INSERT, INSERT OVERWRITE DIRECTORY and TRUNCATE. */

import { notImplemented, withSpan } from '../../core/errors.js';
import type { ObjectName } from '../../parser/ast.js';
import { FALSE_EXPRESSION, selectAll } from '../../parser/ast.js';
import type { Insert, InsertDirectory } from '../../parser/statements.js';
import { NO_OPTIONS, withOptions } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import { isAppliedAlready } from './idempotence.js';
import { insertIntoDelta, type Writing } from './insert-delta.js';
import { insertIntoFiles } from './insert-files.js';
import { fileSourceOf } from './sources.js';
import { writeFiles } from './write-files.js';
import { deltaTarget, writableTarget } from './write-guard.js';
import { unchanged, writeDelta } from './writing.js';

export function insert(
  statement: Insert,
  context: StatementContext,
  writing: Writing = { writer: 'sql' },
): Promise<void> {
  const target = writableTarget(statement.name, 'INSERT', context, statement.options);
  return target.source.format === 'delta'
    ? insertIntoDelta(statement, target, writing, context)
    : insertIntoFiles(statement, target, context);
}

export async function truncate(name: ObjectName, context: StatementContext): Promise<void> {
  const target = writableTarget(name, 'TRUNCATE', context);
  const { source } = target;
  if (source.format !== 'delta') {
    const query = { ...selectAll({ kind: 'Table', name }), where: FALSE_EXPRESSION };
    const options = withOptions(source.options, { partitionOverwriteMode: 'static' });
    return insertIntoFiles(
      { kind: 'Insert', name, overwrite: true, query },
      { ...target, source: { ...source, options } },
      context,
    );
  }
  const { base } = deltaTarget(name, 'TRUNCATE', context);
  if (isAppliedAlready(base, NO_OPTIONS, context)) return;
  await writeDelta(
    { ...unchanged(base), removed: [...base.files.values()], kind: 'replace', operation: 'TRUNCATE' },
    [],
    context,
  );
}

export async function insertDirectory(
  { path, source: written, query }: InsertDirectory,
  context: StatementContext,
): Promise<void> {
  const source = withSpan(written.span, () => fileSourceOf(written, path));
  const { format } = source;
  if (format === 'delta')
    throw notImplemented(
      'INSERT OVERWRITE DIRECTORY for Delta: use CREATE OR REPLACE TABLE delta.`path`',
      written.span,
    );
  const rows = await context.analyze(query);
  await writeFiles({ ...source, format, fields: fieldsOf(rows) }, { kind: 'overwrite' }, rows, context);
}
