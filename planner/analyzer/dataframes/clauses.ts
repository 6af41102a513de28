/**
 * Each step of a DataFrame comes down to one clause of SQL over its inputs: `withColumn` is a SELECT list, `na.drop` a
 * WHERE. The analyzer resolves that clause with the code that serves SQL, and `toSql` prints the same clause.
 */

import { notImplemented } from '../../../core/errors.js';
import { INT } from '../../../core/types.js';
import type * as Ast from '../../../parser/ast.js';
import { columnAt, selectOf } from '../../../parser/ast.js';
import type { ScopeColumn } from '../context.js';
import type { JoinClause } from '../relations/joins.js';
import type { LimitClause } from '../relations/ordering.js';
import { requireColumnsNamed } from '../scopes/names.js';

/** With `hidesLast`, the last item is there only to make the query an aggregation. */
export type SelectClause = Readonly<{ kind: 'Select'; select: Ast.Select; hidesLast?: boolean }>;

export type PivotClause = Readonly<{
  kind: 'Pivot';
  keys: readonly Ast.SelectItem[];
  column: Ast.Expression;
  aggregates: readonly Ast.SelectItem[];
  values: readonly Ast.SelectItem[];
}>;

/** `lists` has the SELECT list that lines up each side's columns by name, where they are not in line already. */
export type SetOperationClause = Readonly<{
  kind: 'SetOperation';
  operator: Ast.SetOperation['operator'];
  distinct: boolean;
  lists: readonly (readonly Ast.SelectItem[] | undefined)[];
}>;

export type Clause =
  | SelectClause
  | PivotClause
  | SetOperationClause
  | Readonly<{ kind: 'Where'; condition: Ast.Expression }>
  | Readonly<{ kind: 'OrderBy'; items: readonly Ast.SortItem[] }>
  | (Readonly<{ kind: 'Limit' }> & LimitClause)
  | (Readonly<{ kind: 'Join' }> & JoinClause)
  | Readonly<{ kind: 'Alias'; name: string }>
  | Readonly<{ kind: 'Hint'; name: string }>;

export function selectClause(items: readonly Ast.SelectItem[], more?: Partial<Ast.Select>): SelectClause {
  if (items.length === 0) throw notImplemented('a DataFrame without columns');
  return { kind: 'Select', select: { ...selectOf(items), ...more } };
}

export function visiblePositions(columns: readonly ScopeColumn[]): number[] {
  return columns.flatMap(({ isHidden }, position) => (isHidden ? [] : position));
}

/** The positions of the columns that have these whole names, or without `names` of all. */
export function positionsNamed(names: readonly string[] | undefined, columns: readonly ScopeColumn[]): number[] {
  return names ? names.flatMap(requireColumnsNamed(columns)) : visiblePositions(columns);
}

/** The item that passes on an input column. */
export function itemAt(position: number): Ast.SelectItem {
  return { expression: columnAt(position) };
}

export function intLiteral(value: number): Ast.Expression {
  return { kind: 'Literal', type: INT, value };
}

/** Keeps a number among the keys of a grouping or a sort from being taken for a column's position. */
export function asKey(node: Ast.Expression): Ast.Expression {
  return node.kind === 'Literal' && node.type.kind === 'int'
    ? { kind: 'Cast', input: node, type: INT, isTry: false }
    : node;
}
