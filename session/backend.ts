/**
 * Where the statements of one session run. The API talks only to this interface, which has a local form
 * (local-backend.ts) and a Spark Connect form (connect/client/backend.ts).
 */

import type { Span, Warn } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import type { UserFunction } from '../core/user-function.js';
import type { DataFrameRelation, DataFrameRelationOf, LocalRows, ObjectName } from '../parser/ast.js';
import type { IfExists, Statement } from '../parser/statements.js';
import type { ColumnSchema } from '../planner/analyzer/dataframes/summaries.js';
import type { Parameters } from './parameters.js';
import type { QueryOptions } from './query-options.js';
import type { SettingTexts } from './sql-text.js';
import type { Table } from './table.js';

/** What to run: SQL text, or a statement that a DataFrame or the shell has built. */
export type Job = Readonly<{ text: Span; parameters?: Parameters }> | Readonly<{ statement: Statement }>;

/**
 * Plain data goes in, and schemas and rows come out. Calls run side by side, and each sees the views of the calls that
 * were made before it. Every failure is a `TsqlError`.
 */
export interface Backend {
  /** The session's settings as text. */
  readonly config: SettingTexts;
  /** The same, parsed, as far as tsql follows them. */
  readonly settings: Settings;
  readonly zone: TimeZone;
  /** Whether there is a temporary view of this name. */
  hasView(name: string): boolean;
  /** A path as the machine that runs the statements will need it, whenever that is. */
  pathOf(text: string): string;
  checkOpen(): void;
  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table>;
  /** A statement's rows in parts, of which there is at least one. Each is computed when it is asked for. */
  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table>;
  /** Fixes what the names in a new DataFrame mean, so that it outlives its views. Refuses SQL that would change something. */
  bindNames(leaf: DataFrameRelationOf<'ReadTable' | 'Sql'>): void;
  /** Settles a DataFrame's columns, running any query that they depend on. */
  analyze(plan: DataFrameRelation, warn: Warn, options?: QueryOptions): Promise<readonly ColumnSchema[]>;
  /** The same for API members that cannot return a promise. Fails with `NOT_ANALYZED` if it would have to wait. */
  schemaNow(plan: DataFrameRelation): readonly ColumnSchema[];
  /** One statement that gives a DataFrame's rows. Fails as `schemaNow` does. */
  toSql(plan: DataFrameRelation): string;
  /** Keeps a DataFrame's rows from the next time that they are computed. */
  cache(plan: DataFrameRelation): void;
  uncache(plan: DataFrameRelation): void;
  /** Makes rows a temporary view, in place of any other of that name. */
  register(name: string, rows: LocalRows): void;
  registerFunction(user: UserFunction): void;
  /** A statement that begins after this call sees the view, unless its columns depend on data. */
  defineView(name: ObjectName, plan: DataFrameRelation, ifExists: IfExists, warn: Warn): Promise<void>;
  /** Cancels the calls that are under way, and frees what the session holds. */
  close(): Promise<void>;
}
