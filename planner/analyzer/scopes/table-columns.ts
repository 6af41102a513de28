/** Finds the columns that a statement names as its targets: in INSERT's list, on the left of SET, or after DESCRIBE. */

import type { Span } from '../../../core/errors.js';
import { nameIndex, sameName } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import type { Assignment } from '../../../parser/statements.js';
import { endsWithParts, unresolvedColumn } from './names.js';

/** Looks up `name` among a table's columns. If it is not there, the error shows the name as it was `written`. */
export function tableColumnFinder<Column extends Field>(
  columns: readonly Column[],
  qualifier: readonly string[] = [],
): (name: string, written: readonly string[], span: Span | undefined) => Column {
  const named = nameIndex(columns);
  return (name, written, span) => {
    const [column] = named(name);
    if (column) return column;
    throw unresolvedColumn(
      written,
      columns.map((each) => ({ name: each.name, qualifier })),
      span,
    );
  };
}

/** The column and fields that an assignment names, without any table name in front: `t.s.x` gives `s.x`. */
export function withoutQualifier(
  { column: parts }: Assignment,
  qualifier: readonly string[],
  columns: readonly Field[],
): readonly string[] {
  for (let at = Math.min(parts.length - 1, qualifier.length); at > 0; at--)
    if (endsWithParts(qualifier, parts.slice(0, at)) && columns.some(({ name }) => sameName(name, parts[at])))
      return parts.slice(at);
  return parts;
}
