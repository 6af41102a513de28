/**
 * The resolved logical plan, and the functions that build and traverse it. Nodes are immutable plain data. A column is
 * referred to by its attribute id, never by name or position, so a rewrite may reorder columns freely.
 */

import { chunkOfRows } from '../columnar/chunk-builder.js';
import type { StoredChunk } from '../columnar/stored-chunk.js';
import type { Declaration } from '../core/declared-types.js';
import type { Exact } from '../core/exact.js';
import type { DataType } from '../core/types.js';
import { INT, type Nullability } from '../core/types.js';
import type { Value } from '../core/values.js';
import type { Subquery, WindowSpec } from '../expressions/expression.js';
import {
  type AggregateCall,
  type Attribute,
  charLengthsOf,
  columnUses,
  conjunction,
  type Expr,
  isDeterministic,
  isVolatile,
  mapSame,
  mapSortKeys,
  patch,
  type SortKey,
  type WindowCall,
} from '../expressions/expression.js';
import type { JoinType } from '../parser/ast.js';
import type { FileTable } from '../storage/formats/format.js';

type Node<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;

/** An expression and the column that holds its value. */
export type Named<E extends Expr = Expr> = Readonly<{ attribute: Attribute; expr: E }>;

export type JoinHint = 'broadcast' | 'partitioned';

/**
 * `columns` has the index in the table of each output column. `pushed` has conditions by which the scan may skip files
 * and row groups. The Filter above it still tests every row.
 */
export type Scan = Node<
  'Scan',
  { name: string; table: FileTable; output: readonly Attribute[]; columns: readonly number[]; pushed: readonly Expr[] }
>;
/** Rows in memory: VALUES, a cached table, or the one empty row of a SELECT without FROM. */
export type Rows = Node<
  'Rows',
  {
    name: string;
    chunks: readonly StoredChunk[];
    output: readonly Attribute[];
    columns: readonly number[];
    nulls?: readonly Nullability[];
  }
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
/**
 * Beyond SQL's own types: a `mark` join gives each left row with a column that says whether it has a match, and a
 * `single` join is a left join in which a second match is an error.
 */
export type Join = Node<
  'Join',
  {
    left: Plan;
    right: Plan;
    type: JoinType | 'mark' | 'single';
    condition: Expr;
    mark?: Attribute;
    /** Only before decorrelation: the parameters of a lateral right side, each with its value over the left side. */
    lateral?: readonly Named[];
    leftHint?: JoinHint;
    rightHint?: JoinHint;
  }
>;
/** Repeats each row for each element of an array or map, with the element or its fields in `columns`. */
export type Generate = Node<
  'Generate',
  {
    input: Plan;
    collection: Expr;
    position?: Attribute;
    columns: readonly Attribute[];
    spreadsFields: boolean;
    isOuter: boolean;
  }
>;
/** Computes `source` once for all the `Shared` nodes of this id in `input`. */
export type Share = Node<'Share', { id: number; source: Plan; input: Plan }>;
export type Shared = Node<'Shared', { id: number; output: readonly Attribute[] }>;
/**
 * A recursive CTE: the rows of `anchor`, then those that `step` makes from the previous iteration's, until there are
 * none or `keep` in all. Both have the output's columns. The step reads the previous rows through `Shared` nodes of
 * this id, as the columns `previous`.
 */
export type Recursion = Node<
  'Recursion',
  {
    id: number;
    anchor: Plan;
    step: Plan;
    output: readonly Attribute[];
    previous: readonly Attribute[];
  } & RecursionLimits
>;
export type RecursionLimits = Readonly<{ maxLevel: number; maxRows: number; keep: number }>;
/** With `keep` it is a top-N: only that many of the first rows are needed. */
export type Sort = Node<'Sort', { input: Plan; keys: readonly SortKey[]; keep?: number }>;
export type Limit = Node<'Limit', { input: Plan; offset: number; count: number }>;
/** Every input has the output's columns under the same ids, so that filters and pruning pass through unchanged. */
export type Union = Node<'Union', { inputs: readonly Plan[]; output: readonly Attribute[] }>;

export type Plan =
  | Scan
  | Rows
  | Range
  | Filter
  | Project
  | Aggregate
  | Window
  | Join
  | Sort
  | Limit
  | Union
  | Generate
  | Share
  | Shared
  | Recursion;

/** A plan and its result's columns, in order. The same attribute may occur more than once. */
export type Query = Readonly<{ plan: Plan; output: readonly Attribute[] }>;

let lastId = 0;

export function newId(): number {
  return ++lastId;
}

export function newAttribute(name: string, type: DataType, charLengths?: Declaration): Attribute {
  return { kind: 'Column', id: newId(), name, type, ...(charLengths && { charLengths }) };
}

/** Gives `expr` a new attribute. An alias of a CHAR or VARCHAR column keeps its declared length. */
export function named<E extends Expr>(name: string, expr: E): Named<E> {
  return { attribute: newAttribute(name, expr.type, charLengthsOf(expr)), expr };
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

export function withExtraColumns(input: Plan, items: readonly Named[]): Plan {
  return items.length === 0 ? input : project(input, [...outputOf(input).map(passThrough), ...items]);
}

export function join(left: Plan, right: Plan, type: Join['type'], conjuncts: readonly Expr[]): Join {
  return { kind: 'Join', left, right, type, condition: conjunction(conjuncts) };
}

export function rowsOf(name: string, output: readonly Attribute[], rows: readonly (readonly Value[])[]): Rows {
  const types = output.map(({ type }) => type);
  return { kind: 'Rows', name, chunks: [chunkOfRows(types, rows)], output, columns: [...output.keys()] };
}

/** Whether a join gives only its left side's rows, each at most once. */
export function isFiltering({ type }: Pick<Join, 'type'>): boolean {
  return type === 'semi' || type === 'anti' || type === 'mark';
}

/** Cached, or each join in a long chain would gather the columns of all those below it again. */
const joinOutputs = new WeakMap<Join, readonly Attribute[]>();

export function outputOf(plan: Plan): readonly Attribute[] {
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
    case 'Union':
    case 'Shared':
    case 'Recursion':
      return plan.output;
    case 'Filter':
    case 'Sort':
    case 'Limit':
    case 'Share':
      return outputOf(plan.input);
    case 'Project':
      return attributesOf(plan.items);
    case 'Aggregate':
      return attributesOf([...plan.keys, ...plan.aggregates]);
    case 'Window':
      return [...outputOf(plan.input), ...attributesOf(plan.calls)];
    case 'Generate':
      return [...outputOf(plan.input), ...(plan.position ? [plan.position] : []), ...plan.columns];
    case 'Join': {
      const output =
        joinOutputs.get(plan) ??
        outputOf(plan.left).concat(plan.mark ?? (isFiltering(plan) ? [] : outputOf(plan.right)));
      joinOutputs.set(plan, output);
      return output;
    }
  }
}

/** The only function that knows where a node's children are. Returns the same node if no child changed. */
export function mapChildren(plan: Plan, visit: (child: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
    case 'Shared':
      return plan;
    case 'Share':
      return patch(plan, { source: visit(plan.source), input: visit(plan.input) });
    case 'Recursion':
      return patch(plan, { anchor: visit(plan.anchor), step: visit(plan.step) });
    case 'Generate':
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

/**
 * The only function that knows where a node's expressions are. `visit` must map an aggregate or window call to another.
 */
export function mapExpressions(plan: Plan, visit: (expr: Expr) => Expr): Plan {
  const each = <E extends Expr>(items: readonly Named<E>[]): readonly Named<E>[] =>
    mapSame(items, (item) => patch(item, { expr: visit(item.expr) as E }));
  switch (plan.kind) {
    case 'Scan':
    case 'Rows':
    case 'Range':
    case 'Limit':
    case 'Union':
    case 'Share':
    case 'Shared':
    case 'Recursion':
      return plan;
    case 'Filter':
      return patch(plan, { condition: visit(plan.condition) });
    case 'Join':
      return patch(plan, { condition: visit(plan.condition), lateral: plan.lateral && each(plan.lateral) });
    case 'Generate':
      return patch(plan, { collection: visit(plan.collection) });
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

/**
 * The body of a `Subquery` expression. `plan` refers to outer values as `parameters`, which correspond to the
 * expression's arguments from `valueCount` on.
 */
export type SubqueryBody = Query & Readonly<{ parameters: readonly Attribute[] }>;

export function isSubquery(expr: Expr): expr is Subquery {
  return expr.kind === 'Subquery';
}

export function bodyOf(subquery: Subquery): SubqueryBody {
  return subquery.body as SubqueryBody;
}

/** Every node, from the top down, without those inside subqueries. */
export function nodesOf(plan: Plan): Plan[] {
  const nodes = [plan];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

export function usesAny(exprs: readonly Expr[], ids: ReadonlySet<number>): boolean {
  return columnUses(exprs).some(({ id }) => ids.has(id));
}

export function planUsesAny(plan: Plan, ids: ReadonlySet<number>): boolean {
  return ids.size > 0 && nodesOf(plan).some((node) => usesAny(expressionsOf(node), ids));
}

/** Whether a plan may give different rows each time it runs, so that two copies of it could disagree. */
export function hasVolatileCall(plan: Plan): boolean {
  return nodesOf(plan).some((node) => expressionsOf(node).some(isVolatile));
}

/** Whether every expression of a plan `isDeterministic`. */
export function isRepeatable(plan: Plan): boolean {
  return nodesOf(plan).every((node) => expressionsOf(node).every(isDeterministic));
}

/** Numbers the rows of each partition from 1. */
export function withRowNumber(input: Plan, window: WindowSpec): [Plan, Attribute] {
  const frame = { start: { kind: 'unbounded' }, end: { kind: 'rows', offset: 0 } } as const;
  const number = named<WindowCall>('row_number', {
    kind: 'Window',
    name: 'row_number',
    args: [],
    type: INT,
    mode: 'ansi',
    window,
    frame,
    ignoreNulls: false,
  });
  return [{ kind: 'Window', input, calls: [number] }, number.attribute];
}
