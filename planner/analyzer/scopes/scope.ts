/** What an expression can see from the clause that it stands in, and the interface of the resolver that walks it. */

import type { Span } from '../../../core/errors.js';
import { sqlError, TsqlError } from '../../../core/errors.js';
import { isOrderable, typeSql } from '../../../core/types.js';
import type { Expr, Variable } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import type { Context, Match, NameSource, ScopeColumn } from '../context.js';
import type { OutputItem } from './names.js';

/** A resolved expression, with the text that Spark would name its column by. The text is made only if it is needed. */
export type ExprWithText = Readonly<{
  expr: Expr;
  text: () => string;
  /** The input column, if the expression is nothing more. */
  column?: ScopeColumn;
}>;

/** What the expressions of one clause can see. */
export interface Scope {
  /** The input's columns, which `*` stands for. */
  readonly columns: readonly ScopeColumn[];
  /** Where names are looked up. The default is the input's columns. */
  readonly names?: NameSource;
  /** In place of `names`, inside the arguments of an aggregate. */
  readonly aggregateNames?: NameSource;
  /** In place of `names`, for the outer columns of a subquery. */
  readonly subqueryNames?: NameSource;
  readonly windows?: readonly Ast.NamedWindow[];
  /** Further names to offer when one is misspelt. */
  readonly items?: readonly OutputItem[];
  /** The parameters of the lambdas around the expression, outermost first. */
  readonly variables?: readonly Variable[];
  /** The aggregates that count as written with IGNORE NULLS. */
  readonly ignoresNullsIn?: readonly string[];
  /** The instance of each volatile call of a user's function, by where it is written. */
  readonly instances?: Map<Span, number>;
  /** The input column that holds a call's value already, if there is one. */
  readonly computed?: (call: Ast.Call) => ScopeColumn | undefined;
  /** A node that is not resolved but replaced by this value. A long chain of operators passes its running value so. */
  readonly standIn?: ExprWithText & Readonly<{ node: Ast.Expression }>;
}

/** What the files for each kind of expression ask of the resolver that calls them. */
export interface ClauseResolver {
  readonly context: Context;
  readonly scope: Scope;
  resolve(node: Ast.Expression): Expr;
  resolveWithText(node: Ast.Expression): ExprWithText;
  match(parts: readonly string[], span: Span | undefined, planId?: number): Match | undefined;
  partsOf(name: Ast.ObjectName): readonly string[];
  /** A resolver for an inner part of the clause. */
  within(changes: Partial<Scope>): ClauseResolver;
}

export function textsOf(parts: readonly ExprWithText[]): string[] {
  return parts.map((part) => part.text());
}

export function checkOrderable(expr: Expr, span: Span | undefined): Expr {
  if (!isOrderable(expr.type))
    throw sqlError('DATATYPE_MISMATCH.INVALID_ORDERING_TYPE', `Values of ${typeSql(expr.type)} have no order.`, span);
  return expr;
}

const WRONG_COLUMN = /^(?:AMBIGUOUS_REFERENCE|FIELD_NOT_FOUND|INVALID_EXTRACT_)/;

/**
 * Resolves with the first resolver. If a name is ambiguous there, or its column lacks the field asked for, the second
 * is tried.
 */
export function resolveInTurn(node: Ast.Expression, [first, second]: readonly ClauseResolver[]): Expr {
  try {
    return first.resolve(node);
  } catch (error) {
    if (!(error instanceof TsqlError && WRONG_COLUMN.test(error.condition))) throw error;
    try {
      return second.resolve(node);
    } catch (later) {
      throw later instanceof TsqlError && later.condition.startsWith('UNRESOLVED_COLUMN') ? error : later;
    }
  }
}
