/** `union`, `unionByName`, `intersect` and the like. The result's columns keep the qualifiers and origins of the left side's. */

import { notImplemented, sqlError } from '../../../core/errors.js';
import { checkDistinctNames, nameIndex, quoteName, sameName } from '../../../core/names.js';
import { childTypes, containsType, type DataType } from '../../../core/types.js';
import {
  type DataFrameRelation,
  type DataFrameRelationOf,
  NULL_EXPRESSION,
  type SelectItem,
  selectOf,
} from '../../../parser/ast.js';
import { type Analyzed, type Context, queryOf, type ScopeColumn, visibleColumns } from '../context.js';
import { selectFrom } from '../relations/select.js';
import { combineBranches } from '../relations/set-operations.js';
import { itemAt, type SetOperationClause, visiblePositions } from './clauses.js';
import { inheritOrigins, withOrigin } from './origins.js';

type SetOperation = DataFrameRelationOf<'DataFrameSetOperation'>;
type Sides = readonly (readonly ScopeColumn[])[];

/** The names of the struct fields at every depth of a type, as one text. */
function fieldNames(type: DataType): string {
  return `(${type.kind === 'struct' ? type.fields.map(({ name }) => quoteName(name)) : ''}${childTypes(type).map(fieldNames)})`;
}

/** Structs are united by the positions of their fields, which would be wrong for fields that differ in name or order. */
function checkSameFields({ name, attribute: { type } }: ScopeColumn, other: ScopeColumn): void {
  if (
    containsType(type, ({ kind }) => kind === 'struct') &&
    !sameName(fieldNames(type), fieldNames(other.attribute.type))
  )
    throw notImplemented(`unionByName where the structs in ${quoteName(name)} differ in their fields`);
}

/** The left side's columns come first, and then those that only the right side has. */
function matchColumnsByName(sides: Sides, allowsMissing: boolean): SetOperationClause['lists'] {
  const visible = sides.map((columns) =>
    visiblePositions(columns).map((position) => ({ ...columns[position], position })),
  );
  for (const columns of visible) checkDistinctNames(columns);
  const named = visible.map((columns) => nameIndex(columns));
  const all = [...visible[0], ...visible[1].filter(({ name }) => named[0](name).length === 0)];
  return visible.map((columns, side) => {
    const items = all.map(({ name, attribute: { type } }): SelectItem => {
      const [[own], [other]] = [named[side](name), named[1 - side](name)];
      if (own && other) checkSameFields(own, other);
      if (own) return itemAt(own.position);
      if (allowsMissing)
        return { expression: { kind: 'Cast', input: NULL_EXPRESSION, type, isTry: false }, alias: name };
      throw sqlError(
        'NUM_COLUMNS_MISMATCH',
        `Only one side of unionByName has ${quoteName(name)}. Allow missing columns, or select the same ones.`,
      );
    });
    const isInLine =
      all.length === columns.length && all.every(({ name }, index) => sameName(name, columns[index].name));
    return isInLine ? undefined : items;
  });
}

export function setOperationClause(
  { operator, distinct, byName, allowsMissingColumns = false }: SetOperation,
  sides: Sides,
): SetOperationClause {
  return {
    kind: 'SetOperation',
    operator,
    distinct,
    lists: byName ? matchColumnsByName(sides, allowsMissingColumns) : [],
  };
}

function applyList(side: Analyzed, list: readonly SelectItem[] | undefined, context: Context): Analyzed {
  return list ? selectFrom(side, selectOf(list), undefined, context) : side;
}

function combine(
  branches: readonly Analyzed[],
  operation: Pick<SetOperation, 'operator' | 'distinct'>,
  context: Context,
): Analyzed {
  const { plan, columns } = combineBranches(branches.map(queryOf), operation, context);
  return { plan, columns: inheritOrigins(columns, visibleColumns(branches[0].columns)) };
}

export function analyzeSetOperationClause(
  clause: SetOperationClause,
  sides: readonly Analyzed[],
  context: Context,
): Analyzed {
  return combine(
    sides.map((side, index) => applyList(side, clause.lists[index], context)),
    clause,
    context,
  );
}

export function isUnionAll(relation: DataFrameRelation): relation is SetOperation {
  return relation.kind === 'DataFrameSetOperation' && relation.operator === 'UNION' && !relation.distinct;
}

/** `a.union(b).union(c)…` is as deep as it is long. It becomes one Union of many branches, in a loop. */
export function analyzeUnionChain(top: SetOperation, context: Context): Analyzed {
  const links = [top];
  let first = top.left;
  for (; isUnionAll(first) && !context.notesOf(first).isCached; first = first.left) links.push(first);
  let branches = [context.analyze(first, context)];
  for (const link of links.reverse()) {
    const right = context.analyze(link.right, context);
    const { lists } = setOperationClause(link, [visibleColumns(branches[0].columns), right.columns]);
    if (lists[0])
      branches = [applyList(branches.length > 1 ? combine(branches, link, context) : branches[0], lists[0], context)];
    branches.push(applyList(right, lists[1], context));
    // The result takes its origins from the first branch, so that branch passes through each link.
    if (link !== top) branches[0] = { ...branches[0], columns: withOrigin(branches[0].columns, link.planId) };
  }
  return combine(branches, top, context);
}
