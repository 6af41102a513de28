/** What may stand in WHERE, HAVING and ON, with Spark's error for each thing that may not. */

import { type Span, sqlError } from '../../../core/errors.js';
import { typeSql } from '../../../core/types.js';
import { type Expr, findPart, isDeterministic } from '../../../expressions/expression.js';
import { findFunction } from '../../../functions/registry.js';

export function hasAggregate(expr: Expr): boolean {
  return findPart(expr, (part) => part.kind === 'Aggregate') !== undefined;
}

export function hasWindow(expr: Expr): boolean {
  return findPart(expr, (part) => part.kind === 'Window') !== undefined;
}

/** Throws if an aggregate's `args` hold another aggregate or a window call. */
export function checkNotNested(args: readonly Expr[]): void {
  if (args.some((arg) => hasAggregate(arg) || hasWindow(arg)))
    throw sqlError(
      'NESTED_AGGREGATE_FUNCTION',
      'An aggregate or window function cannot stand inside an aggregate. Move it to a subquery.',
    );
}

export function checkCondition(condition: Expr, clause: 'WHERE' | 'HAVING' | 'ON', span: Span | undefined): Expr {
  if (condition.type.kind !== 'boolean') {
    const name = clause === 'ON' ? 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE' : 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN';
    throw sqlError(name, `${clause} needs a BOOLEAN, and this is ${typeSql(condition.type)}.`, span);
  }
  if (hasWindow(condition)) {
    throw sqlError(
      'UNSUPPORTED_EXPR_FOR_OPERATOR',
      `A window function cannot stand in ${clause}. Compute it in a subquery.`,
      span,
    );
  }
  if (clause === 'ON' && !isDeterministic(condition))
    throw sqlError('INVALID_NON_DETERMINISTIC_EXPRESSIONS', "A join's condition must be deterministic.", span);
  if (clause !== 'HAVING' && findPart(condition, isGroupingCall)) throw groupingError(span);
  if (clause !== 'HAVING' && hasAggregate(condition)) {
    throw sqlError(
      clause === 'ON' ? 'UNSUPPORTED_EXPR_FOR_OPERATOR' : 'INVALID_WHERE_CONDITION',
      `An aggregate cannot stand in ${clause}. Use HAVING.`,
      span,
    );
  }
  return condition;
}

export function isGroupingCall(expr: Expr): boolean {
  return expr.kind === 'Aggregate' && findFunction(expr.name)?.kind === 'grouping';
}

export function groupingError(span: Span | undefined): Error {
  return sqlError(
    'UNSUPPORTED_GROUPING_EXPRESSION',
    'grouping and grouping_id need ROLLUP, CUBE or GROUPING SETS.',
    span,
  );
}
