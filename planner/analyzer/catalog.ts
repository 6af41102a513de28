/** What the analyzer is told of the session: its tables, views and variables. */

import type { StoredChunk } from '../../columnar/stored-chunk.js';
import type { CharField } from '../../core/declared-types.js';
import type { Settings } from '../../core/settings.js';
import type { DataType, Field, Nullability } from '../../core/types.js';
import type { UserFunction } from '../../core/user-function.js';
import type { Literal } from '../../expressions/expression.js';
import type { Mode } from '../../functions/declaration.js';
import type * as Ast from '../../parser/ast.js';
import type { Relation } from '../../parser/ast.js';
import type { FileTable } from '../../storage/formats/format.js';

/**
 * The variables of the session, of a block, or of one iteration of a FOR loop. Any suffix of `qualifier` may qualify
 * one.
 */
export type VariableScope = Readonly<{
  qualifier: readonly string[];
  values: readonly Readonly<{ name: string; value: Literal }>[];
}>;

/** What a statement's text may refer to besides tables. */
export interface Bindings {
  readonly parameters: ReadonlyMap<string | number, Literal>;
  /** Innermost first. */
  readonly variables: readonly VariableScope[];
  /** Whether errors and casts follow ANSI mode. */
  readonly mode: Mode;
  /** What the word TIMESTAMP means. */
  readonly timestampType: DataType;
  /** The current database. */
  readonly database: string;
  /** Set inside a stored view, which sees no temporary ones. */
  readonly isStored?: boolean;
  /** Inside a DataFrame: the temporary views as they were when it was made. */
  readonly views?: ReadonlyMap<string, object>;
}

/** A column of a view, which is the column `source` of its query. */
export type ViewField = Field & Readonly<{ source: string; comment?: string }>;
export type ViewEntry = Readonly<{
  kind: 'view';
  query: Relation;
  fields: readonly ViewField[];
  bindings: Bindings;
  /** These take the place of the session's. */
  settings: Partial<Settings>;
}>;

export type CatalogEntry =
  | Readonly<{ kind: 'files'; table: FileTable }>
  | Readonly<{
      kind: 'rows';
      fields: readonly CharField[];
      chunks: readonly StoredChunk[];
      nulls?: readonly Nullability[];
    }>
  | ViewEntry;

export interface Catalog {
  /** The table or view with its full name. Throws if there is none. */
  lookUp(
    name: readonly string[],
    bindings: Bindings,
    options: Ast.Options,
  ): Readonly<{ entry: CatalogEntry; qualifier: readonly string[] }>;
  openFiles(node: Ast.Files): CatalogEntry;
  /** The rows of a DataFrame that is marked as cached, or undefined if they have to be computed in place. */
  findCached(relation: Ast.DataFrameRelation): CatalogEntry | undefined;
  findFunction(name: string): UserFunction | undefined;
}
