/** INSERT, INSERT OVERWRITE DIRECTORY and TRUNCATE. */

import { notImplemented, withSpan } from '../../core/errors.js';
import type { ObjectName } from '../../parser/ast.js';
import { FALSE_EXPRESSION, selectAll } from '../../parser/ast.js';
import type { Insert, InsertDirectory } from '../../parser/statements.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { checkSourceOptions } from '../../storage/sources.js';
import { NO_OPTIONS, withOptions } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import { skipIfApplied } from './idempotence.js';
import { insertIntoDelta, type Writing } from './insert-delta.js';
import { insertIntoFiles } from './insert-files.js';
import { locksOf, withLocks } from './locking.js';
import { fileSourceOf } from './sources.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { writeFiles } from './write-files.js';
import { deltaTarget, latestSnapshot, type WritableTarget, writableTarget } from './write-guard.js';

/** `base` is the version of a Delta table that the write begins from. */
function* insertTarget(
  { name, options }: Insert,
  context: StatementContext,
): Fetch<Readonly<{ target: WritableTarget; base?: Snapshot }>> {
  const target = yield* writableTarget(name, 'INSERT', context, options);
  if (target.source.format !== 'delta') return { target };
  checkSourceOptions(target.source, 'write', context.request.warn);
  return { target, base: yield* latestSnapshot(target, context) };
}

export async function insert(
  statement: Insert,
  context: StatementContext,
  writing: Writing = { writer: 'sql' },
): Promise<void> {
  const { target, base } = await context.fetch(insertTarget(statement, context));
  return base
    ? insertIntoDelta(statement, target, base, writing, context)
    : insertIntoFiles(statement, target, context);
}

async function truncateDelta(name: ObjectName, context: StatementContext): Promise<void> {
  const { base } = await context.fetch(deltaTarget(name, 'TRUNCATE', context));
  if (skipIfApplied(base, NO_OPTIONS, context)) return;
  await writeDelta(
    { ...emptyWrite(base), removed: [...base.files.values()], kind: 'replace', operation: 'TRUNCATE' },
    [],
    context,
  );
}

/** A table of files is overwritten with none of its own rows. */
export async function truncate(name: ObjectName, context: StatementContext): Promise<void> {
  const target = await context.fetch(writableTarget(name, 'TRUNCATE', context));
  const { source } = target;
  if (source.format === 'delta')
    return withLocks(locksOf(target, context), context, () => truncateDelta(name, context));
  const query = { ...selectAll({ kind: 'Table', name }), where: FALSE_EXPRESSION };
  const options = withOptions(source.options, { partitionOverwriteMode: 'static' });
  return insertIntoFiles(
    { kind: 'Insert', name, overwrite: true, query },
    { ...target, source: { ...source, options } },
    context,
  );
}

export async function insertDirectory(
  { path, source: written, query }: InsertDirectory,
  context: StatementContext,
): Promise<void> {
  const source = withSpan(written.span, () => fileSourceOf(written, context, path));
  const { format } = source;
  if (format === 'delta')
    throw notImplemented(
      'INSERT OVERWRITE DIRECTORY for Delta: use CREATE OR REPLACE TABLE delta.`path`',
      written.span,
    );
  const rows = await context.analyze(query);
  await writeFiles({ ...source, format, fields: fieldsOf(rows) }, { kind: 'overwrite' }, rows, context);
}
