/**
 * The unresolved plan: what SQL text or a DataFrame says, with no name looked up and no type known. It is plain data,
 * which survives `structuredClone`. What cannot be, such as a JavaScript function, is referred to by a number.
 */

import type { Chunk } from '../columnar/vector.js';
import type { Span } from '../core/errors.js';
import type { CalendarInterval } from '../core/intervals.js';
import type { DataType, IntervalUnit } from '../core/types.js';
import { BOOLEAN, type Field, type Nullability, VOID } from '../core/types.js';
import type { UserFunctionReference } from '../core/user-function.js';
import type { Value } from '../core/values.js';

export type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span?: Span } & Fields>;

export type FrameBound =
  | Readonly<{ kind: 'unbounded' | 'offset'; side: 'preceding' | 'following'; offset?: Expression }>
  | Readonly<{ kind: 'current' }>;
export type WindowFrame = Readonly<{ unit: 'rows' | 'range'; start: FrameBound; end: FrameBound }>;
export type SortItem = Readonly<{ expression: Expression; descending: boolean; nullsFirst: boolean }>;
export type WindowSpec = Node<
  'WindowSpec',
  { partitionBy: readonly Expression[]; orderBy: readonly SortItem[]; frame?: WindowFrame }
>;
export type Window = WindowSpec | Node<'WindowName', { name: string }>;

/** Operators are calls too, named by their symbol. */
export type Call = Node<
  'Call',
  {
    name: string;
    /** Stands in for `name` where that is qualified, quoted or computed. */
    nameFrom?: ObjectName;
    args: readonly Expression[];
    distinct?: boolean;
    withinGroup?: readonly SortItem[];
    filter?: Expression;
    ignoreNulls?: boolean;
    over?: Window;
    /** Stands in for `name`, for a function that was never registered. */
    user?: UserFunctionReference;
  }
>;
/** With `planId`, it stands for the columns of that DataFrame. */
export type Star = Node<
  'Star',
  { qualifier: readonly string[]; except?: readonly (readonly string[])[]; planId?: number }
>;
/** `IDENTIFIER(text)`. */
export type ComputedName = Node<'ComputedName', { text: Expression }>;
export type LambdaNode = Node<'Lambda', { parameters: readonly string[]; body: Expression }>;
/** `values` are what IN looks for. */
export type SubqueryNode = Node<
  'Subquery',
  { test: 'scalar' | 'exists' | 'in'; query: Relation; values: readonly Expression[] }
>;
export type IntervalNode = Node<'Interval', { interval: CalendarInterval; units: readonly IntervalUnit[] }>;
/** LIKE ANY or LIKE ALL. */
export type LikeList = Node<
  'LikeList',
  { subject: Expression; patterns: readonly Expression[]; needsAll: boolean; isNegated: boolean; ignoresCase: boolean }
>;

export type Expression =
  | Node<'Literal', { type: DataType; value: Value }>
  /** Such as `DATE '2024-01-31'`, whose value may depend on the session's time zone. */
  | Node<'TypedLiteral', { type: DataType; text: string }>
  | IntervalNode
  /** Named, or numbered from 0 in order of appearance. */
  | Node<'Parameter', { key: string | number }>
  /** `otherwise` stands in if nothing has the name. `planId` is that of the DataFrame whose column is meant. */
  | Node<'Name', { parts: readonly string[]; otherwise?: Expression; planId?: number }>
  /** An input column by its position. Only the analyzer makes these, where a name could be ambiguous. */
  | Node<'ColumnAt', { position: number }>
  | ComputedName
  | Star
  | Call
  | LambdaNode
  | SubqueryNode
  | LikeList
  | Node<'NamedArgument', { name: string; value: Expression }>
  /** A field of a struct or of a row of VALUES. */
  | Node<'Aliased', { input: Expression; name: string }>
  | Node<'Cast', { input: Expression; type: DataType; isTry: boolean; isAssignment?: boolean }>
  | Node<'Field', { input: Expression; name: string }>
  | Node<'Subscript', { input: Expression; index: Expression }>;

/** A table's name, written out or given by `IDENTIFIER()`. */
export type ObjectName = Node<'Name', { parts: readonly string[] }> | ComputedName;

/** `aliases` name the columns of a generator. */
export type SelectItem = Readonly<{ expression: Expression; alias?: string; aliases?: readonly string[] }>;
/** `targets` are the tables that it names. Without any, it applies to the whole FROM clause. */
export type Hint = Readonly<{ name: string; targets: readonly (readonly string[])[] }>;
export type NamedWindow = Readonly<{ name: string; window: Window }>;
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** With ROLLUP, CUBE or GROUPING SETS, `sets` lists the keys of each set. */
export type GroupBy = Readonly<{ keys: readonly Expression[]; sets?: readonly (readonly Expression[])[] }>;

export type Select = Node<
  'Select',
  {
    hints: readonly Hint[];
    distinct: boolean;
    items: readonly SelectItem[];
    from?: Relation;
    where?: Expression;
    groupBy?: GroupBy;
    having?: Expression;
    windows: readonly NamedWindow[];
  }
>;
export type Join = Node<
  'Join',
  {
    left: Relation;
    right: Relation;
    type: JoinType;
    on?: Expression;
    using?: readonly string[] | 'natural';
    isLateral?: boolean;
  }
>;
export type SetOperation = Node<
  'SetOperation',
  { operator: 'UNION' | 'INTERSECT' | 'EXCEPT'; inputs: readonly Relation[]; distinct: boolean }
>;
/** DISTRIBUTE BY changes nothing on one machine, so its keys are only checked. */
export type SortNode = Node<
  'Sort',
  { input: Relation; items: readonly SortItem[]; distributeBy: readonly Expression[]; windows: readonly NamedWindow[] }
>;
export type LateralView = Node<
  'LateralView',
  { input: Relation; call: Call; isOuter: boolean; name: string; columns?: readonly string[] }
>;
export type Pivot = Node<
  'Pivot',
  { input: Relation; aggregates: readonly SelectItem[]; columns: readonly Expression[]; values: readonly SelectItem[] }
>;
export type Unpivot = Node<
  'Unpivot',
  {
    input: Relation;
    includesNulls: boolean;
    valueColumns: readonly string[];
    nameColumn: string;
    groups: readonly Readonly<{ columns: readonly Expression[]; alias?: string }>[];
  }
>;
export type Cte = Readonly<{
  name: string;
  columns?: readonly string[];
  query: Relation;
  maxLevel?: number;
  span?: Span;
}>;
export type With = Node<'With', { ctes: readonly Cte[]; isRecursive: boolean; input: Relation }>;

export type Options = readonly (readonly [key: string, value: string])[];

/** `FROM 'path'` is parsed as a table with this first part, in place of a format such as ``csv.`path` ``. */
export const ANY_FORMAT = 'any format';

export type TableNode = Node<
  'Table',
  { name: ObjectName; options?: Options; version?: Expression; timestamp?: Expression }
>;

/** Rows in memory, from a DataFrame or `register`. */
export type LocalRows = Node<
  'LocalRows',
  { fields: readonly Field[]; chunks: readonly Chunk[]; nulls?: readonly Nullability[] }
>;
/** Files as a DataFrameReader names them. With `isInferred`, the `fields` were found by reading, and not declared. */
export type Files = Node<
  'Files',
  { format: string; path: string; options: Options; fields?: readonly Field[]; isInferred?: boolean }
>;

export type LiteralNode = Extract<Expression, { kind: 'Literal' }>;
/** The values of a statement's parameters, by name or by position. */
export type BoundParameters = ReadonlyMap<
  string | number,
  Readonly<{ kind: 'Literal'; type: DataType; constant: Value }>
>;

/**
 * A relation that a DataFrame is made of. Each is the Spark Connect message of the same name, unless its comment names
 * another. `planId` identifies the DataFrame: a column taken from it has the same number.
 */
type DataFrameNode<Kind extends string, Fields> = Node<Kind, { planId: number } & Fields>;
type UnaryNode<Kind extends string, Fields> = DataFrameNode<Kind, { input: DataFrameRelation } & Fields>;
type BinaryNode<Kind extends string, Fields> = DataFrameNode<
  Kind,
  { left: DataFrameRelation; right: DataFrameRelation } & Fields
>;

export type DataFrameRelation =
  /** Connect's LocalRelation. */
  | (LocalRows & Readonly<{ planId: number }>)
  /** Connect's Read of a data source. */
  | (Files & Readonly<{ planId: number }>)
  /** Connect's Read of a named table or view. */
  | DataFrameNode<'ReadTable', { name: readonly string[] }>
  /** A query, or a statement that only reports, such as SHOW TABLES. */
  | DataFrameNode<'Sql', { text: Span; parameters: BoundParameters }>
  | DataFrameNode<'Range', { start: LiteralNode; end: LiteralNode; step: LiteralNode }>
  | UnaryNode<'Project', { items: readonly SelectItem[] }>
  | UnaryNode<'WithColumns', { items: readonly Readonly<{ expression: Expression; alias: string }>[] }>
  | UnaryNode<'WithColumnsRenamed', { renames: readonly (readonly [from: string, to: string])[] }>
  | UnaryNode<'ToDF', { names: readonly string[] }>
  /** Each of `names` is a whole name, dots and all. */
  | UnaryNode<'Drop', { columns: readonly Expression[]; names: readonly string[] }>
  | UnaryNode<'Filter', { condition: Expression }>
  /** Connect's Sort. */
  | UnaryNode<'OrderBy', { items: readonly SortItem[] }>
  /** Connect's Limit. */
  | UnaryNode<'Take', { count: LiteralNode }>
  | UnaryNode<'Offset', { count: LiteralNode }>
  /** Without `columns`, all of them are keys. */
  | UnaryNode<'Deduplicate', { columns?: readonly string[] }>
  /**
   * One value goes into those of `columns`, or of all columns, whose type it suits. With `isPerColumn` there is a
   * value for each of `columns`, which is cast to that column's type.
   */
  | UnaryNode<'NAFill', { columns?: readonly string[]; values: readonly LiteralNode[]; isPerColumn: boolean }>
  /** Without `minNonNulls`, a row needs a value in each of `columns`, or in every column. */
  | UnaryNode<'NADrop', { columns?: readonly string[]; minNonNulls?: number }>
  | UnaryNode<'StatDescribe', { columns?: readonly string[] }>
  | UnaryNode<'Hint', { name: string }>
  | UnaryNode<'SubqueryAlias', { alias: string }>
  | UnaryNode<
      'Aggregate',
      {
        groupType: 'groupBy' | 'rollup' | 'cube';
        keys: readonly SelectItem[];
        aggregates: readonly SelectItem[];
        /** Without `values`, a query finds them ahead of analysis. */
        pivot?: Readonly<{ column: Expression; values?: readonly SelectItem[] }>;
        /** A function to apply to every numeric column, in place of `aggregates`. Connect leaves this to its client. */
        ofNumericColumns?: string;
      }
    >
  /** Connect's Join. */
  | BinaryNode<'DataFrameJoin', { type: JoinType; on?: Expression; using?: readonly string[] }>
  /** Connect's SetOperation. */
  | BinaryNode<
      'DataFrameSetOperation',
      { operator: SetOperation['operator']; distinct: boolean; byName?: boolean; allowsMissingColumns?: boolean }
    >;

/** The DataFrame relation of one kind. */
export type DataFrameRelationOf<Kind extends DataFrameRelation['kind']> = Extract<DataFrameRelation, { kind: Kind }>;

export type Relation =
  | LocalRows
  | Files
  | DataFrameRelation
  | TableNode
  | Node<'TableFunction', { call: Call }>
  | Node<'Values', { rows: readonly (readonly Expression[])[] }>
  | Node<'Alias', { input: Relation; name: string; columns?: readonly string[] }>
  | Node<'Sample', { input: Relation; fraction: number; seed?: Expression }>
  | Node<'Limit', { input: Relation; limit?: Expression; offset?: Expression }>
  | Join
  | LateralView
  | Pivot
  | Unpivot
  | Select
  | SetOperation
  | SortNode
  | With;

export function call(name: string, args: readonly Expression[], span?: Span): Call {
  return { kind: 'Call', name, args, span };
}

export function selectOf(items: readonly SelectItem[], from?: Relation): Select {
  return { kind: 'Select', hints: [], distinct: false, items, from, windows: [] };
}

export function selectAll(from: Relation): Select {
  return selectOf([{ expression: { kind: 'Star', qualifier: [] } }], from);
}

/** The items of `(a, b)`, or else the expression alone. */
export function itemsOfRow(row: Expression): readonly Expression[] {
  return row.kind === 'Call' && row.name.toLowerCase() === 'struct' ? row.args : [row];
}

/** What a SELECT without FROM reads. */
export const ONE_ROW: Relation = { kind: 'Values', rows: [[]] };

export const NULL_EXPRESSION: Expression = { kind: 'Literal', type: VOID, value: null };

export const TRUE_EXPRESSION: Expression = { kind: 'Literal', type: BOOLEAN, value: true };
export const FALSE_EXPRESSION: Expression = { kind: 'Literal', type: BOOLEAN, value: false };

export function nameOf(...parts: readonly string[]): ObjectName {
  return { kind: 'Name', parts };
}

export function columnAt(position: number): Expression {
  return { kind: 'ColumnAt', position };
}
