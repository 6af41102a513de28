/** ALTER TABLE … ADD CONSTRAINT and DROP CONSTRAINT. Delta keeps a CHECK among the table's properties. */

import { sqlError, withSpan } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { findPart, isVolatile } from '../../expressions/expression.js';
import type { Expression } from '../../parser/ast.js';
import { call, TRUE_EXPRESSION } from '../../parser/ast.js';
import type { AddConstraint, DropConstraint } from '../../parser/statements.js';
import { scopeColumn } from '../../planner/analyzer/context.js';
import { hasAggregate, hasWindow } from '../../planner/analyzer/expressions/conditions.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { newAttribute } from '../../planner/plan.js';
import { CHECK_PREFIX } from '../../storage/delta/constraints.js';
import type { Properties } from '../../storage/delta/properties.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import type { StatementContext } from '../statement-context.js';
import { ChangingTable, COUNT_ALL, totalOf } from './changing-table.js';
import { locksOf, withLocks } from './locking.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { deltaTarget } from './write-guard.js';

/** Every writer will run the test, so it may use only the row, and nothing of this session. */
function checkPortable(test: Expression, { columns }: Snapshot, { analyzer }: StatementContext): void {
  const scope = columns.map(({ name, type }) => scopeColumn(newAttribute(name, type)));
  const resolved = new ExpressionResolver(
    { ...analyzer, variables: [], parameters: new Map() },
    { columns: scope },
  ).resolve(test);
  if (resolved.type.kind !== 'boolean')
    throw sqlError('DELTA_NON_BOOLEAN_CHECK_CONSTRAINT', 'A CHECK must be a BOOLEAN.');
  if (findPart(resolved, (part) => part.kind === 'Call' && part.user !== undefined))
    throw sqlError('DELTA_UDF_IN_CHECK_CONSTRAINT', 'A CHECK cannot call a JavaScript function.');
  if (isVolatile(resolved))
    throw sqlError('DELTA_NON_DETERMINISTIC_EXPRESSION_IN_CHECK_CONSTRAINT', 'A CHECK must be deterministic.');
  if (hasAggregate(resolved) || hasWindow(resolved) || findPart(resolved, ({ kind }) => kind === 'Subquery'))
    throw sqlError(
      'DELTA_UNSUPPORTED_EXPRESSION_CHECK_CONSTRAINT',
      'A CHECK sees one row, and cannot hold an aggregate, a window or a subquery.',
    );
}

export async function addConstraint(
  { name, constraint, test, sql }: AddConstraint,
  context: StatementContext,
): Promise<void> {
  const { base, qualifier } = await context.fetch(deltaTarget(name, 'ALTER TABLE', context));
  const properties = base.metadata.configuration ?? {};
  const key = CHECK_PREFIX + constraint.toLowerCase();
  if (key in properties)
    throw sqlError(
      'DELTA_CONSTRAINT_ALREADY_EXISTS',
      `The table has a constraint ${quoteName(constraint)} already: ${properties[key]}.`,
    );
  await context.fetch(context.prefetch(test));
  withSpan(test.span, () => checkPortable(test, base, context));
  const table = new ChangingTable(base, base.metadata, qualifier, context);
  const breaking = totalOf(
    await table.aggregateByFile(table.rowsIn(), call('not', [call('<=>', [test, TRUE_EXPRESSION])]), [COUNT_ALL]),
    0,
  );
  if (breaking > 0)
    throw sqlError(
      'DELTA_NEW_CHECK_CONSTRAINT_VIOLATION',
      `${breaking} of the table's rows would break the constraint.`,
      test.span,
    );
  const metadata = { ...base.metadata, configuration: { ...properties, [key]: sql } };
  // The kind `replace` makes it conflict with rows that were added since the check.
  await writeDelta(
    {
      ...emptyWrite(base),
      metadata,
      kind: 'replace',
      operation: 'ADD CONSTRAINT',
      parameters: { name: constraint, expr: sql },
    },
    [],
    context,
  );
}

export async function dropConstraint(statement: DropConstraint, context: StatementContext): Promise<void> {
  const locks = locksOf(await context.targetOf(statement.name), context);
  await withLocks(locks, context, () => removeConstraint(statement, context));
}

async function removeConstraint(
  { name, constraint, ifExists }: DropConstraint,
  context: StatementContext,
): Promise<void> {
  const { base } = await context.fetch(deltaTarget(name, 'ALTER TABLE', context));
  const { [CHECK_PREFIX + constraint.toLowerCase()]: sql, ...configuration }: Properties =
    base.metadata.configuration ?? {};
  if (sql === undefined && !ifExists)
    throw sqlError('DELTA_CONSTRAINT_DOES_NOT_EXIST', `The table has no constraint ${quoteName(constraint)}.`);
  const metadata = { ...base.metadata, configuration };
  await writeDelta(
    {
      ...emptyWrite(base),
      metadata,
      kind: 'append',
      operation: 'DROP CONSTRAINT',
      parameters: { name: constraint, expr: sql },
    },
    [],
    context,
  );
}
