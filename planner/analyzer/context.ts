import type { Span } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { TimeZone } from '../../core/time-zone.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import type { Hint, Relation } from '../../parser/ast.js';
import type { Warn } from '../../storage/formats/format.js';
import type { AnalysisBudget } from '../analysis-budget.js';
import type { JoinHint, Named, Plan, Query } from '../plan.js';
import type { Bindings, Catalog } from './catalog.js';

/** The CTEs that can be seen, innermost first. `use` gives columns of their own each time, as a self-join needs. */
export type CteScope = Readonly<{ name: string; use: (context: Context) => Analyzed; outer: CteScope | undefined }>;

/** What the first parts of a name mean. Any parts that are left over are fields of it. `text` is its name inside a column's name. */
export type Match = Readonly<{
  expr: Expr;
  usedParts: number;
  qualifier?: readonly string[];
  text?: (name: string) => string;
}>;
export type NameSource = (parts: readonly string[], span: Span | undefined) => Match | undefined;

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
  readonly outer?: OuterScope;
  /** The join hints of the SELECT whose FROM clause is being analyzed. `matched` collects the targets found. */
  readonly hints?: Readonly<{ list: readonly Hint[]; matched: Set<readonly string[]> }>;
  /** Analyzes a nested relation. Passed down so that the constructs' files need not import each other. */
  readonly analyze: (relation: Relation, context: Context) => Analyzed;
}

/** A column as a query can name it. A hidden one, such as the right key of a USING join, needs its qualifier. */
export type ScopeColumn = Readonly<{
  attribute: Attribute;
  name: string;
  qualifier: readonly string[];
  isHidden?: boolean;
}>;

/** `hint` waits for the nearest join above. */
export type Analyzed = Readonly<{ plan: Plan; columns: readonly ScopeColumn[]; hint?: JoinHint }>;

export function visibleColumns(columns: readonly ScopeColumn[]): ScopeColumn[] {
  return columns.filter((column) => !column.isHidden);
}

export function scopeColumn(attribute: Attribute, qualifier: readonly string[] = []): ScopeColumn {
  return { attribute, name: attribute.name, qualifier };
}

export function queryOf({ plan, columns }: Analyzed): Query {
  return { plan, output: visibleColumns(columns).map(({ attribute, name }) => ({ ...attribute, name })) };
}
