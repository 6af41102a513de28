/** The resolved plan: plain data in which columns are referred to by id. */
import type { Exact } from '../core/exact.js';
import type { DataType } from '../core/types.js';
import type { Chunk } from '../core/vector.js';
import {
  type AggregateCall,
  type Attribute,
  conjunction,
  type Expr,
  mapSame,
  mapSortKeys,
  patch,
  type SortKey,
  type WindowCall,
} from '../expressions/expression.js';
import type { JoinType } from '../parser/ast.js';
import type { FileTable } from '../storage/format.js';

type Node<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;

/** An expression and the column that holds its value. */
export type Named<E extends Expr = Expr> = Readonly<{ attribute: Attribute; expr: E }>;

export type JoinHint = 'broadcast' | 'partitioned';
export type JoinStrategy = Readonly<{ method: JoinHint; build: 'left' | 'right' }>;

/** `columns` has the table's field for each output column. `pushed` may skip data; the Filter above still tests every row. */
export type Scan = Node<
  'Scan',
  { name: string; table: FileTable; output: readonly Attribute[]; columns: readonly number[]; pushed: readonly Expr[] }
>;
/** Rows in memory: VALUES, a cached table, or the one empty row of a SELECT without FROM. */
export type Rows = Node<
  'Rows',
  { name: string; chunks: readonly Chunk[]; output: readonly Attribute[]; columns: readonly number[] }
>;
export type Range = Node<'Range', { start: Exact; step: Exact; count: number; output: readonly Attribute[] }>;
export type Filter = Node<'Filter', { input: Plan; condition: Expr }>;
export type Project = Node<'Project', { input: Plan; items: readonly Named[] }>;
export type Aggregate = Node<
  'Aggregate',
  { input: Plan; keys: readonly Named[]; aggregates: readonly Named<AggregateCall>[] }
>;
/** Adds a column for each call. All the calls have the same partitioning and order. */
export type Window = Node<'Window', { input: Plan; calls: readonly Named<WindowCall>[] }>;
export type Join = Node<
  'Join',
  { left: Plan; right: Plan; type: JoinType; condition: Expr; leftHint?: JoinHint; rightHint?: JoinHint }
>;
/** With `keep`, only that many of the first rows are needed. */
export type Sort = Node<'Sort', { input: Plan; keys: readonly SortKey[]; keep?: number }>;
export type Limit = Node<'Limit', { input: Plan; offset: number; count: number }>;
/** Every input has the output's columns under the same ids, so that filters and pruning pass through unchanged. */
export type Union = Node<'Union', { inputs: readonly Plan[]; output: readonly Attribute[] }>;

export type Plan = Scan | Rows | Range | Filter | Project | Aggregate | Window | Join | Sort | Limit | Union;

/** A plan and its result's columns, in which one attribute may stand twice. */
export type Query = Readonly<{ plan: Plan; output: readonly Attribute[] }>;

let lastAttributeId = 0;

export function newAttribute(name: string, type: DataType): Attribute {
  return { kind: 'Column', id: ++lastAttributeId, name, type };
}

export function named<E extends Expr>(name: string, expr: E): Named<E> {
  return { attribute: newAttribute(name, expr.type), expr };
}

export function passThrough(attribute: Attribute): Named {
  return { attribute, expr: attribute };
}

export function attributesOf(items: readonly Named[]): Attribute[] {
  return items.map((item) => item.attribute);
}

export function definitionsOf(items: readonly Named[]): Map<number, Expr> {
  return new Map(items.map((item) => [item.attribute.id, item.expr]));
}

export function project(input: Plan, items: readonly Named[]): Plan {
  return { kind: 'Project', input, items: [...new Map(items.map((item) => [item.attribute.id, item])).values()] };
}

export function filter(input: Plan, conjuncts: readonly Expr[]): Plan {
  return conjuncts.length === 0 ? input : { kind: 'Filter', input, condition: conjunction(conjuncts) };
}

export function outputOf(plan: Plan): readonly Attribute[] {
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
    case 'Union':
      return plan.output;
    case 'Filter':
    case 'Sort':
    case 'Limit':
      return outputOf(plan.input);
    case 'Project':
      return attributesOf(plan.items);
    case 'Aggregate':
      return attributesOf([...plan.keys, ...plan.aggregates]);
    case 'Window':
      return [...outputOf(plan.input), ...attributesOf(plan.calls)];
    case 'Join':
      return plan.type === 'semi' || plan.type === 'anti'
        ? outputOf(plan.left)
        : [...outputOf(plan.left), ...outputOf(plan.right)];
  }
}

/** Alone knows where children live. Returns the same node if no child changed. */
export function mapChildren(plan: Plan, visit: (child: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
      return plan;
    case 'Filter':
    case 'Project':
    case 'Aggregate':
    case 'Window':
    case 'Sort':
    case 'Limit':
      return patch(plan, { input: visit(plan.input) });
    case 'Join':
      return patch(plan, { left: visit(plan.left), right: visit(plan.right) });
    case 'Union':
      return patch(plan, { inputs: mapSame(plan.inputs, visit) });
  }
}

export function childrenOf(plan: Plan): Plan[] {
  const children: Plan[] = [];
  mapChildren(plan, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** Alone knows where a node's own expressions live. `visit` must leave an aggregate or window call one. */
export function mapExpressions(plan: Plan, visit: (expr: Expr) => Expr): Plan {
  const each = <E extends Expr>(items: readonly Named<E>[]): readonly Named<E>[] =>
    mapSame(items, (item) => patch(item, { expr: visit(item.expr) as E }));
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
    case 'Limit':
    case 'Union':
      return plan;
    case 'Filter':
    case 'Join':
      return patch(plan, { condition: visit(plan.condition) });
    case 'Project':
      return patch(plan, { items: each(plan.items) });
    case 'Aggregate':
      return patch(plan, { keys: each(plan.keys), aggregates: each(plan.aggregates) });
    case 'Window':
      return patch(plan, { calls: each(plan.calls) });
    case 'Sort':
      return patch(plan, { keys: mapSortKeys(plan.keys, visit) });
  }
}

export function expressionsOf(plan: Plan): Expr[] {
  const exprs: Expr[] = [];
  mapExpressions(plan, (expr) => {
    exprs.push(expr);
    return expr;
  });
  return exprs;
}
