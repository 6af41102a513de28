/** The unresolved forms of commands and scripts. Queries and expressions are in `ast.ts`. */

import type { DeclaredField } from '../core/declared-types.js';
import type { Span } from '../core/errors.js';
import type { DataType } from '../core/types.js';
import type { Expression, Node, ObjectName, Options, Relation, SelectItem } from './ast.js';

export type DataSource = Readonly<{ format: string; options: Options; span?: Span }>;
/** What to do if the object exists already. */
export type IfExists = 'fail' | 'replace' | 'skip';

/** `defaultSql` is the text of the DEFAULT expression. */
export type ColumnDefinition = DeclaredField & Readonly<{ defaultSql?: string }>;

export type TableClauses = Readonly<{
  options?: Options;
  location?: string;
  comment?: string;
  properties?: Options;
  partitionBy?: readonly (string | ColumnDefinition)[];
}>;
export type CreateTable = Node<
  'CreateTable',
  {
    name: ObjectName;
    ifExists: IfExists;
    columns?: readonly ColumnDefinition[];
    format?: string;
    query?: Relation;
  } & TableClauses
>;

export type ViewScope = 'temporary' | 'global' | 'stored';
export type ViewColumn = Readonly<{ name: string; comment?: string }>;
export type ViewQuery = Readonly<{
  kind: 'query';
  query: Relation;
  sql: string;
  columns?: readonly ViewColumn[];
  isBound?: boolean;
}> &
  TableClauses;
export type CreateView = Node<
  'CreateView',
  {
    name: ObjectName;
    scope: ViewScope;
    ifExists: IfExists;
    body: ViewQuery | Readonly<{ kind: 'files'; source: DataSource; columns?: readonly DeclaredField[] }>;
  }
>;

export type Insert = Node<
  'Insert',
  {
    name: ObjectName;
    overwrite: boolean;
    columns?: readonly string[] | 'by name';
    query: Relation;
    options?: Options;
    partition?: readonly PartitionValue[];
    replaceWhere?: Expression;
  }
>;
/** An entry of a PARTITION clause. Without a `value` the partition is dynamic: the query supplies it. */
export type PartitionValue = Readonly<{ name: string; value?: Expression }>;

/** The table that a statement changes. */
export type TargetTable = Readonly<{ name: ObjectName; alias?: string }>;
export type Assignment = Readonly<{ column: readonly string[]; value: Expression; span?: Span }>;

/** UPDATE, or DELETE if there are no `assignments`. */
export type Update = Node<'Update', { table: TargetTable; assignments?: readonly Assignment[]; where?: Expression }>;

/** The action `*` takes every column from the source. */
export type MergeClause = Readonly<{
  when: 'matched' | 'source only' | 'target only';
  condition?: Expression;
  action: 'delete' | '*' | readonly Assignment[];
}>;
export type Merge = Node<
  'Merge',
  { table: TargetTable; source: Relation; on: Expression; clauses: readonly MergeClause[]; evolvesSchema: boolean }
>;

export type AlterTable = Node<
  'AlterTable',
  { name: ObjectName; columns?: readonly ColumnDefinition[]; properties?: Options }
>;
/** `sql` is the text of `test`. */
export type AddConstraint = Node<
  'AddConstraint',
  { name: ObjectName; constraint: string; test: Expression; sql: string }
>;
export type DropConstraint = Node<'DropConstraint', { name: ObjectName; constraint: string; ifExists: boolean }>;
export type Optimize = Node<'Optimize', { name: ObjectName; where?: Expression }>;
export type Vacuum = Node<'Vacuum', { name: ObjectName; hours?: number; isDryRun: boolean }>;
export type History = Node<'History', { name: ObjectName; limit?: number }>;

export type InsertDirectory = Node<'InsertDirectory', { path?: string; source: DataSource; query: Relation }>;
export type SaveMode = 'error' | 'ignore' | 'append' | 'overwrite';
/** A DataFrame write, to a named table or to a path. It has no SQL syntax. */
export type Save = Node<
  'Save',
  {
    target: ObjectName | string;
    format?: string;
    mode: SaveMode;
    options: Options;
    partitionBy: readonly string[];
    query: Relation;
  }
>;
export type CacheTable = Node<'CacheTable', { name: ObjectName; query?: Relation }>;
export type Drop = Node<'Drop', { object: 'table' | 'view'; name: ObjectName; ifExists: boolean }>;

export type Show = Node<
  'Show',
  {
    what: 'databases' | 'catalogs' | 'tables' | 'views' | 'functions' | 'user functions' | 'current database';
    database?: ObjectName;
    pattern?: string;
  }
>;
export type ShowTable = Node<
  'ShowTable',
  { what: 'columns' | 'properties' | 'definition'; name: ObjectName; database?: ObjectName }
>;
export type Describe = Node<
  'Describe',
  { what: 'table' | 'database' | 'function'; name: ObjectName; column?: readonly string[]; extended: boolean }
>;

export type DeclareVariables = Node<
  'DeclareVariables',
  { names: readonly ObjectName[]; replace: boolean; type?: DataType; initial?: Expression }
>;
/** `query` gives at most one row, with a column for each name. */
export type SetVariables = Node<'SetVariables', { names: readonly ObjectName[]; query: Relation }>;
export type ExecuteImmediate = Node<
  'ExecuteImmediate',
  { sql: Expression; into?: readonly ObjectName[]; using: readonly SelectItem[] }
>;

/** `conditions` are names of conditions, SQLEXCEPTION or NOT FOUND. */
export type Handler = Node<'Handler', { conditions: readonly string[]; sqlStates: readonly string[]; body: Statement }>;
export type Body = readonly Statement[];
export type Block = Node<'Block', { label?: string; body: Body }>;
export type Branch = Node<
  'Branch',
  { cases: readonly Readonly<{ condition: Expression; body: Body }>[]; otherwise: Body }
>;
/** WHILE has `before`, REPEAT has `until`, and LOOP has neither. */
export type Loop = Node<'Loop', { label?: string; before?: Expression; until?: Expression; body: Body }>;
export type For = Node<'For', { label?: string; variable?: string; query: Relation; body: Body }>;
export type Jump = Node<'Jump', { verb: 'LEAVE' | 'ITERATE'; label: string }>;

export type Statement =
  | Node<'Query', { query: Relation }>
  | Node<'Explain', { statement: Statement; extended: boolean; analyze: boolean }>
  | CreateTable
  | CreateView
  | Node<'AlterView', { name: ObjectName; body: ViewQuery }>
  | Insert
  | InsertDirectory
  | Save
  | Update
  | Merge
  | AlterTable
  | AddConstraint
  | DropConstraint
  | Optimize
  | Vacuum
  | History
  | Node<'Inserts', { inserts: readonly Statement[] }>
  | Drop
  | Node<'Truncate' | 'Refresh', { name: ObjectName }>
  | CacheTable
  /** With no name, clears the whole cache. */
  | Node<'UncacheTable', { name?: ObjectName; ifExists: boolean }>
  | Node<'CreateDatabase', { name: ObjectName; ifExists: IfExists; comment?: string }>
  | Node<'DropDatabase', { name: ObjectName; ifExists: boolean; cascade: boolean }>
  | Node<'Use', { name: ObjectName; isCatalog?: boolean }>
  | Show
  | ShowTable
  | Describe
  | Node<'DescribeQuery', { query: Relation }>
  | Node<'Set', { key?: string; value?: string }>
  | Node<'SetTimeZone', { zone: Expression }>
  | Node<'Reset', { key?: string }>
  | DeclareVariables
  | SetVariables
  | Node<'DropVariable', { name: ObjectName; ifExists: boolean }>
  | ExecuteImmediate
  | Node<'DeclareCondition', { name: string; sqlState: string }>
  | Handler
  | Block
  | Branch
  | Loop
  | For
  | Jump;
