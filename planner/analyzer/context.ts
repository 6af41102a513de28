/** What the analyzer passes down to a relation (`Context`), and what it gets back (`Analyzed`). */

import type { Span, Warn } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { TimeZone } from '../../core/time-zone.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import type { DataFrameRelation, Expression, Hint, Relation, SelectItem } from '../../parser/ast.js';
import type { AnalysisBudget } from '../analysis-budget.js';
import type { JoinHint, Named, Plan, Query } from '../plan.js';
import type { Bindings, Catalog } from './catalog.js';

/** The CTEs that can be seen, innermost first. Each `use` gives new attributes, as a self-join needs. */
export type CteScope = Readonly<{ name: string; use: (context: Context) => Analyzed; outer: CteScope | undefined }>;

/** What the first `usedParts` parts of a name mean. Any further parts are fields of that. */
export type Match = Readonly<{
  expr: Expr;
  usedParts: number;
  /** The column that was found, if it is one. With `isOuter` it belongs to the query around a subquery. */
  column?: ScopeColumn;
  isOuter?: boolean;
  /** How it shows inside the name of an unaliased column, if not as the name itself. */
  text?: (name: string) => string;
}>;
/** Looks up a name. With `planId`, only a column that comes from that DataFrame will do. */
export type NameSource = (parts: readonly string[], span: Span | undefined, planId?: number) => Match | undefined;

/** What a name, a star or a repeated aggregate was resolved to. */
export type Reference =
  | Readonly<{ kind: 'Column'; column: ScopeColumn; fields: readonly string[]; isOuter?: boolean }>
  | Readonly<{ kind: 'Columns'; columns: readonly ScopeColumn[] }>;

/** What a session knows of one relation of a DataFrame, beside the plan. */
export interface DataFrameNotes {
  /** What a leaf reads, and what the names in that meant when the DataFrame was made. */
  readonly source?: Readonly<{ relation: Relation; bindings?: Partial<Bindings> }>;
  /** The values that a query has found for a pivot that lists none. */
  readonly pivotValues?: readonly SelectItem[];
  /** What the relation's first analysis found. See dataframes/summaries.ts. */
  readonly summary?: Readonly<{ analyzed: Analyzed; restoresThrough?: readonly number[] }>;
  readonly isCached?: boolean;
}

/** The query around a subquery. What the subquery uses of it is collected as parameters. */
export interface OuterScope {
  readonly match: NameSource;
  readonly columns: readonly ScopeColumn[];
  readonly parameters: Named[];
}

export interface Context extends Bindings {
  readonly catalog: Catalog;
  readonly settings: Settings;
  /** How many views are around what is being analyzed. */
  readonly viewDepth?: number;
  readonly budget: AnalysisBudget;
  readonly zone: TimeZone;
  /** When the query began, in microseconds. */
  readonly now: number;
  readonly warn: Warn;
  readonly ctes?: CteScope;
  /** Inside a subquery: the query around it. */
  readonly outer?: OuterScope;
  /** The join hints of the SELECT whose FROM clause is being analyzed. `matched` collects the targets found. */
  readonly hints?: Readonly<{ list: readonly Hint[]; matched: Set<readonly string[]> }>;
  readonly notesOf: (relation: DataFrameRelation) => DataFrameNotes;
  /** The plan ids of DataFrames whose cached rows must not be used. */
  readonly uncached?: ReadonlySet<number>;
  /** If present, it collects what each name and star is resolved to. */
  readonly references?: Map<Expression, Reference>;
  /** Resolves names, and leaves functions and types to a Spark cluster. See expressions/names-only.ts. */
  readonly namesOnly?: boolean;
  /** Analyzes a nested relation. Passed down so that the constructs' files need not import each other. */
  readonly analyze: (relation: Relation, context: Context) => Analyzed;
}

/** A column as a query can name it. A hidden one, such as the right key of a USING join, needs its qualifier. */
export type ScopeColumn = Readonly<{
  attribute: Attribute;
  name: string;
  qualifier: readonly string[];
  isHidden?: boolean;
  origin?: Origin;
}>;

/**
 * The latest DataFrame that a column has passed through unchanged, with the column as it was there. That earlier
 * column has an origin too, so the list holds every DataFrame whose `col()` may mean this column.
 */
export type Origin = Readonly<{ planId: number; position: number; column: ScopeColumn }>;

/** The input columns of the projections below, nearest first. `planId` is that of the projection. */
export type DroppedColumns = Readonly<{ planId: number; columns: readonly ScopeColumn[]; earlier?: DroppedColumns }>;

/** The position of the column that holds each aggregate, by its key over the `input` of the aggregation. */
export type ComputedAggregates = Readonly<{ input: readonly ScopeColumn[]; positions: ReadonlyMap<string, number> }>;

/** A resolved relation: its plan, and what the clauses above it can refer to. */
export type Analyzed = Readonly<{
  plan: Plan;
  columns: readonly ScopeColumn[];
  /** For the nearest join above. */
  hint?: JoinHint;
  /** The name that a DataFrame gave that hint, which tsql may not know. */
  hintName?: string;
  /** What the filter or sort of a DataFrame may use beyond `columns`. */
  dropped?: DroppedColumns;
  /** The aggregates that such a filter or sort may write again. */
  aggregates?: ComputedAggregates;
}>;

export function visibleColumns(columns: readonly ScopeColumn[]): ScopeColumn[] {
  return columns.filter((column) => !column.isHidden);
}

export function scopeColumn(attribute: Attribute, qualifier: readonly string[] = []): ScopeColumn {
  return { attribute, name: attribute.name, qualifier };
}

export function queryOf({ plan, columns }: Analyzed): Query {
  return { plan, output: visibleColumns(columns).map(({ attribute, name }) => ({ ...attribute, name })) };
}
