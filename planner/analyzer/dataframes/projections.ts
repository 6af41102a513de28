/** The SELECT lists of the steps that add, rename or drop columns. */

import { sqlError } from '../../../core/errors.js';
import { checkDistinctNames, nameIndex, sameName } from '../../../core/names.js';
import { columnAt, type DataFrameRelationOf, type Expression } from '../../../parser/ast.js';
import { type ScopeColumn, visibleColumns } from '../context.js';
import { fromColumns } from '../scopes/names.js';
import { itemAt, type SelectClause, selectClause, visiblePositions } from './clauses.js';

/** Each item takes the place of the columns that have its name, or else comes last. */
export function withColumnsClause(
  { items }: DataFrameRelationOf<'WithColumns'>,
  columns: readonly ScopeColumn[],
): SelectClause {
  const added = items.map((item) => ({ name: item.alias, item }));
  checkDistinctNames(added);
  const addedNamed = nameIndex(added);
  const list = visiblePositions(columns).map(
    (position) => addedNamed(columns[position].name)[0]?.item ?? itemAt(position),
  );
  const placed = new Set(list);
  return selectClause([...list, ...items.filter((item) => !placed.has(item))]);
}

/** The renames apply one after the other. As in Spark, a renamed column is a new one, which `col()` of the input does not mean. */
export function renamesClause(
  { renames }: DataFrameRelationOf<'WithColumnsRenamed'>,
  columns: readonly ScopeColumn[],
): SelectClause {
  return selectClause(
    visiblePositions(columns).map((position) => {
      let alias: string | undefined;
      for (const [from, to] of renames) if (sameName(alias ?? columns[position].name, from)) alias = to;
      return { expression: columnAt(position), alias };
    }),
  );
}

export function toDfClause({ names }: DataFrameRelationOf<'ToDF'>, columns: readonly ScopeColumn[]): SelectClause {
  const positions = visiblePositions(columns);
  if (names.length !== positions.length)
    throw sqlError(
      'ASSIGNMENT_ARITY_MISMATCH',
      `toDF names ${names.length} columns, and there are ${positions.length}.`,
    );
  return selectClause(positions.map((position, index) => ({ expression: columnAt(position), alias: names[index] })));
}

/** What is not there, or is not a whole column, is passed over. */
export function dropClause(
  { columns: targets, names }: DataFrameRelationOf<'Drop'>,
  columns: readonly ScopeColumn[],
): SelectClause {
  const [named, source] = [nameIndex(visibleColumns(columns)), fromColumns(columns)];
  const meantBy = (target: Expression): ScopeColumn[] => {
    if (target.kind !== 'Name') return [];
    const { column, usedParts } = source(target.parts, target.span, target.planId) ?? {};
    if (!column || usedParts !== target.parts.length) return [];
    return named(column.name).filter(({ attribute }) => attribute.id === column.attribute.id);
  };
  const unwanted = new Set([...names.flatMap(named), ...targets.flatMap(meantBy)]);
  return selectClause(
    visiblePositions(columns)
      .filter((position) => !unwanted.has(columns[position]))
      .map(itemAt),
  );
}
