/**
 * Correlated subqueries. An outer column that a subquery uses becomes a parameter: an attribute of the subquery's own,
 * with the outer expression that gives its value. planner/subqueries/ later turns the parameters into joins.
 */

import type { Span } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import type { AggregateCall, Attribute, Expr } from '../../../expressions/expression.js';
import { columnUses, idsOf, keyOf, operandsOf, replaceParts, substitute } from '../../../expressions/expression.js';
import { isLosslessWidening } from '../../../functions/coercion.js';
import type { Named, Plan } from '../../plan.js';
import {
  attributesOf,
  definitionsOf,
  expressionsOf,
  mapChildren,
  mapExpressions,
  named,
  nodesOf,
  planUsesAny,
  usesAny,
} from '../../plan.js';
import type { NameSource, OuterScope, ScopeColumn } from '../context.js';
import { checkNotNested } from '../expressions/conditions.js';

/** The parameter that stands for an outer expression. It is added if the subquery has none for it yet. */
export function parameterFor(expr: Expr, { parameters }: Pick<OuterScope, 'parameters'>): Attribute {
  const known = parameters.find((parameter) => keyOf(parameter.expr) === keyOf(expr));
  return (known ?? parameters[parameters.push(named(expr.kind === 'Column' ? expr.name : 'outer', expr)) - 1])
    .attribute;
}

/** `uses` collects the names of the outer columns, which Spark lists in the name of the subquery's column. */
export function outerScope(names: NameSource, columns: readonly ScopeColumn[], uses: string[] = []): OuterScope {
  const parameters: Named[] = [];
  const seen = new Set<Span | undefined>();
  const match: NameSource = (parts, span) => {
    const found = names(parts, span);
    if (!found) return undefined;
    if (seen.size < seen.add(span).size) uses.push(parts[found.usedParts - 1]);
    const text = (name: string): string => `outer(${[...(found.column?.qualifier ?? []), name].join('.')})`;
    return { ...found, expr: parameterFor(found.expr, { parameters }), isOuter: true, text };
  };
  return { match, columns, parameters };
}

/** An aggregate of nothing but outer columns belongs to the outer query, and is one value here. */
export function liftOuterAggregate(aggregate: AggregateCall, outer: OuterScope | undefined): Expr {
  const columns = columnUses([aggregate]);
  const definitions = definitionsOf(outer?.parameters ?? []);
  if (!outer || !columns.some(({ id }) => definitions.has(id))) return aggregate;
  if (columns.every(({ id }) => definitions.has(id))) {
    const lifted = substitute(aggregate, definitions);
    // A parameter may itself stand for an aggregate of the outer query.
    checkNotNested(operandsOf(lifted));
    return parameterFor(lifted, outer);
  }
  throw sqlError(
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES',
    "An aggregate cannot mix a subquery's columns with those of the query around it.",
  );
}

/** Spark's limits on where a subquery may use outer columns. */
function checkCorrelation(plan: Plan, ids: ReadonlySet<number>, span: Span | undefined): void {
  for (const node of nodesOf(plan)) {
    if (['Aggregate', 'Window', 'Sort'].includes(node.kind) && usesAny(expressionsOf(node), ids))
      throw sqlError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE',
        'An outer column cannot stand in GROUP BY, ORDER BY or a window.',
        span,
      );
    if (node.kind !== 'Join') continue;
    const padded = [
      ...(node.type === 'right' || node.type === 'full' ? [node.left] : []),
      ...(node.type === 'left' || node.type === 'full' ? [node.right] : []),
    ];
    if (padded.some((side) => planUsesAny(side, ids)))
      throw sqlError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
        'An outer column cannot stand on the optional side of an outer join.',
        span,
      );
  }
}

/** A cast that cannot fail becomes part of the parameter, so that `cast(outer) = inner` is a plain equality. */
function withCastsMovedOut(plan: Plan, outer: OuterScope): Plan {
  const definitions = definitionsOf(outer.parameters);
  const moved = mapExpressions(plan, (expr) =>
    replaceParts(expr, (part) =>
      part.kind === 'Cast' &&
      part.input.kind === 'Column' &&
      definitions.has(part.input.id) &&
      isLosslessWidening(part.input.type, part.type)
        ? parameterFor(substitute(part, definitions), outer)
        : undefined,
    ),
  );
  return mapChildren(moved, (child) => withCastsMovedOut(child, outer));
}

/** A subquery's plan, and the parameters that it really uses. */
export function closeOver(analyzed: Plan, outer: OuterScope, span: Span | undefined): [Plan, Named[]] {
  if (outer.parameters.length === 0) return [analyzed, []];
  checkCorrelation(analyzed, idsOf(attributesOf(outer.parameters)), span);
  const plan = withCastsMovedOut(analyzed, outer);
  return [plan, outer.parameters.filter(({ attribute }) => planUsesAny(plan, idsOf([attribute])))];
}
