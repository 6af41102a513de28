/** Reconciles the columns that a statement declares with those that a table, or its files, already has. */

import { type Span, sqlError } from '../../../core/errors.js';
import { checkDistinctNames, nameIndex, quoteName } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import type { ColumnDefinition } from '../../../parser/statements.js';

/** The columns that were `inferred` from files, each replaced by its declaration if it has one. */
export function preferDeclared(inferred: readonly Field[], declared: readonly ColumnDefinition[]): ColumnDefinition[] {
  const declaredNamed = nameIndex(declared);
  return inferred.map((field) => declaredNamed(field.name)[0] ?? field);
}

/** The declared columns, and then the `inferred` ones that are not among them. */
export function appendUndeclared(
  declared: readonly ColumnDefinition[],
  inferred: readonly Field[],
): ColumnDefinition[] {
  const declaredNamed = nameIndex(declared);
  return [...declared, ...inferred.filter(({ name }) => declaredNamed(name).length === 0)];
}

/** The columns that ALTER TABLE adds to a Delta table must differ in name from the table's, and from each other. */
export function checkAddedColumns(added: readonly Field[], existing: readonly Field[], span: Span | undefined): void {
  const existingNamed = nameIndex(existing);
  const present = added.find(({ name }) => existingNamed(name).length > 0);
  if (present)
    throw sqlError('FIELD_ALREADY_EXISTS', `The table has a column ${quoteName(present.name)} already.`, span);
  checkDistinctNames(added);
}
