/** Resolves which of the target's columns the clauses of a MERGE write. */

import { sqlError } from '../../../core/errors.js';
import { findDuplicateName, quoteName, sameName } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import type { Assignment } from '../../../parser/statements.js';
import { withoutQualifier } from '../scopes/table-columns.js';

/** The INSERT clause of a MERGE lists whole columns, each of them once. */
export function checkInsertedColumns(
  assignments: readonly Assignment[],
  qualifier: readonly string[],
  columns: readonly Field[],
): void {
  const paths = assignments.map((each) => withoutQualifier(each, qualifier, columns));
  const nested = paths.find((path) => path.length > 1 && columns.some(({ name }) => sameName(name, path[0])));
  if (nested)
    throw sqlError(
      'DELTA_UNSUPPORTED_NESTED_FIELD_IN_OPERATION',
      `INSERT takes whole columns, and ${quoteName(nested)} is a field.`,
      assignments[0].span,
    );
  const duplicate = findDuplicateName(paths.map((path) => path.join('.')));
  if (duplicate !== undefined)
    throw sqlError(
      'DELTA_DUPLICATE_COLUMNS_ON_INSERT',
      `INSERT lists ${quoteName(duplicate)} twice.`,
      assignments[0].span,
    );
}

/** The columns that `UPDATE SET *` and `INSERT *` assign: all, or with schema evolution only those that the source has. */
export function columnsAssignedByStar(
  target: readonly Field[],
  source: readonly Field[],
  evolves: boolean,
): readonly Field[] {
  return evolves ? target.filter((column) => source.some(({ name }) => sameName(name, column.name))) : target;
}
