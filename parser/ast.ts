/** The unresolved plan: what the text says, with no name looked up and no type known. */
import type { Span } from '../core/errors.js';
import type { DataType, Field } from '../core/types.js';
import type { Value } from '../core/values.js';

type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span?: Span } & Fields>;

export type FrameBound =
  | Readonly<{ kind: 'unbounded' | 'offset'; side: 'preceding' | 'following'; offset?: Expression }>
  | Readonly<{ kind: 'current' }>;
export type Frame = Readonly<{ unit: 'rows' | 'range'; start: FrameBound; end: FrameBound }>;
export type SortItem = Readonly<{ expression: Expression; descending: boolean; nullsFirst: boolean }>;
export type WindowSpec = Node<
  'WindowSpec',
  { partitionBy: readonly Expression[]; orderBy: readonly SortItem[]; frame?: Frame }
>;
export type Window = WindowSpec | Node<'WindowName', { name: string }>;

/** Operators are calls too, named by their symbol. */
export type Call = Node<
  'Call',
  {
    name: string;
    args: readonly Expression[];
    distinct?: boolean;
    filter?: Expression;
    ignoreNulls?: boolean;
    over?: Window;
  }
>;
export type Star = Node<'Star', { qualifier: readonly string[] }>;
export type ComputedName = Node<'ComputedName', { text: Expression }>;

export type Expression =
  | Node<'Literal', { type: DataType; value: Value }>
  /** Such as `DATE '2024-01-31'`, whose value may depend on the session's time zone. */
  | Node<'TypedLiteral', { type: DataType; text: string }>
  /** Named, or numbered from 0 in order of appearance. */
  | Node<'Parameter', { key: string | number }>
  | Node<'Name', { parts: readonly string[] }>
  | ComputedName
  | Star
  | Call
  | Node<'Cast', { input: Expression; type: DataType; isTry: boolean }>
  | Node<'Field', { input: Expression; name: string }>
  | Node<'Subscript', { input: Expression; index: Expression }>;

/** A table's name, written out or given by `IDENTIFIER()`. */
export type ObjectName = Node<'Name', { parts: readonly string[] }> | ComputedName;

export type SelectItem = Readonly<{ expression: Expression; alias?: string }>;
export type Hint = Readonly<{ name: string; targets: readonly (readonly string[])[] }>;
export type NamedWindow = Readonly<{ name: string; window: Window }>;
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

export type Select = Node<
  'Select',
  {
    hints: readonly Hint[];
    distinct: boolean;
    items: readonly SelectItem[];
    from?: Relation;
    where?: Expression;
    groupBy?: readonly Expression[];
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
  }
>;
export type Cte = Readonly<{ name: string; columns?: readonly string[]; query: Relation; span?: Span }>;

export type Relation =
  | Node<'Table', { name: ObjectName }>
  | Node<'TableFunction', { name: string; args: readonly Expression[] }>
  | Node<'Values', { rows: readonly (readonly Expression[])[] }>
  | Node<'Alias', { input: Relation; name: string; columns?: readonly string[] }>
  | Join
  | Select
  | Node<'Union', { inputs: readonly Relation[]; distinct: boolean }>
  | Node<'Sort', { input: Relation; items: readonly SortItem[]; windows: readonly NamedWindow[] }>
  | Node<'Limit', { input: Relation; limit?: Expression; offset?: Expression }>
  | Node<'With', { ctes: readonly Cte[]; input: Relation }>;

export type Options = readonly (readonly [key: string, value: string])[];
export type DataSource = Readonly<{ format: string; options: Options; span?: Span }>;

export type CreateTable = Node<
  'CreateTable',
  {
    name: ObjectName;
    ifExists: 'fail' | 'replace' | 'skip';
    columns?: readonly Field[];
    source?: DataSource;
    query?: Relation;
  }
>;
export type CreateView = Node<
  'CreateView',
  {
    name: ObjectName;
    replace: boolean;
    body:
      | Readonly<{ kind: 'query'; query: Relation; columns?: readonly string[] }>
      | Readonly<{ kind: 'files'; source: DataSource; columns?: readonly Field[] }>;
  }
>;
export type Insert = Node<
  'Insert',
  { name: ObjectName; overwrite: boolean; columns?: readonly string[]; query: Relation }
>;
export type InsertDirectory = Node<'InsertDirectory', { path?: string; source: DataSource; query: Relation }>;
export type CacheTable = Node<'CacheTable', { name: ObjectName; query?: Relation }>;
export type Drop = Node<'Drop', { object: 'table' | 'view'; name: ObjectName; ifExists: boolean }>;

export type Statement =
  | Node<'Query', { query: Relation }>
  | Node<'Explain', { statement: Statement; extended: boolean }>
  | CreateTable
  | CreateView
  | Insert
  | InsertDirectory
  | Drop
  | CacheTable
  /** With no name, clears the whole cache. */
  | Node<'UncacheTable', { name?: ObjectName; ifExists: boolean }>
  | Node<'Set', { key?: string; value?: string }>
  | Node<'Reset', { key?: string }>
  | Node<'Block', { body: readonly Statement[] }>
  | Node<'For', { variable?: string; query: Relation; body: readonly Statement[] }>;
