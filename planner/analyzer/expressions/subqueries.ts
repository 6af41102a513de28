/**
 * Resolves a scalar, EXISTS or IN subquery. Its plan stays inside the expression until planner/subqueries/ makes a
 * join of it.
 */

import type { Span } from '../../../core/errors.js';
import { sqlError, textOf } from '../../../core/errors.js';
import { checkNotRefused } from '../../../core/settings.js';
import { BOOLEAN } from '../../../core/types.js';
import type { Expr, Subquery } from '../../../expressions/expression.js';
import { castTo } from '../../../expressions/expression.js';
import { sameShape, widerType } from '../../../functions/coercion.js';
import { listTypes } from '../../../functions/signatures.js';
import type * as Ast from '../../../parser/ast.js';
import type { Query, SubqueryBody } from '../../plan.js';
import { attributesOf, hasVolatileCall, named, newId, nodesOf, project } from '../../plan.js';
import type { Context, NameSource } from '../context.js';
import { queryOf } from '../context.js';
import { closeOver, outerScope } from '../scopes/outer-scope.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';
import { checkOrderable, textsOf } from '../scopes/scope.js';

/** The values of IN and the query's columns, cast to the types in which they are compared. */
function alignForIn(values: readonly Expr[], query: Query, context: Context, span: Span | undefined): [Expr[], Query] {
  const { plan, output } = query;
  if (values.length !== output.length)
    throw sqlError(
      'DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH',
      `IN has ${values.length} values on its left, and ${output.length} columns on its right.`,
      span,
    );
  const types = values.map(({ type }, index) => {
    const common = sameShape(type, output[index].type) ? type : widerType(type, output[index].type, context.mode);
    if (!common)
      throw sqlError(
        'DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH',
        `IN cannot compare ${listTypes([type, output[index].type])}.`,
        span,
      );
    return common;
  });
  const items = output.map((column, index) =>
    named(column.name, checkOrderable(castTo(column, types[index], context.mode, span), span)),
  );
  return [
    values.map((value, index) => castTo(value, types[index], context.mode, span)),
    { plan: project(plan, items), output: attributesOf(items) },
  ];
}

export function resolveSubquery(
  { test, query, values: valueNodes, span }: Ast.SubqueryNode,
  resolver: ClauseResolver,
): ExprWithText {
  const { context, scope } = resolver;
  if (scope.variables?.length)
    throw sqlError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION',
      'A subquery cannot stand in a lambda.',
      span,
    );
  const written = valueNodes.map((node) => resolver.resolveWithText(node));
  const uses: string[] = [];
  const outer = outerScope(scope.subqueryNames ?? (scope.names as NameSource), scope.columns, uses);
  const analyzed = queryOf(context.analyze(query, { ...context, outer, hints: undefined }));
  if (test === 'scalar' && analyzed.output.length !== 1)
    throw sqlError(
      'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
      `A subquery that is used as a value must have one column, not ${analyzed.output.length}.`,
      span,
    );
  const [values, aligned] =
    test === 'in'
      ? alignForIn(
          written.map(({ expr }) => expr),
          analyzed,
          context,
          span,
        )
      : [[], analyzed];
  const [plan, parameters] = closeOver(aligned.plan, outer, span);
  checkNotRefused(context.settings, `${test} subquery`);
  if (parameters.length > 0 && nodesOf(plan).some((node) => node.kind === 'Aggregate'))
    checkNotRefused(context.settings, 'correlated subquery');
  const body: SubqueryBody = { plan, output: aligned.output, parameters: attributesOf(parameters) };
  const sql = textOf(span).replace(/^\s+|\s+$/g, '');
  // A volatile subquery that is written twice has two values. One that reads the row must still match a key of GROUP BY.
  const place = values.length + parameters.length === 0 && hasVolatileCall(plan) ? ` at ${span?.start}` : '';
  const expr: Subquery = {
    kind: 'Subquery',
    test,
    args: [...values, ...parameters.map((parameter) => parameter.expr)],
    valueCount: values.length,
    body,
    // Subqueries with equal text are equal, unless it holds a `?`, which stands for another value each time.
    key: sql === '' || sql.includes('?') ? String(newId()) : sql + place,
    type: test === 'scalar' ? aligned.output[0].type : BOOLEAN,
    span,
  };
  const text = (): string => {
    if (test !== 'in') return `${test === 'scalar' ? 'scalarsubquery' : test}(${uses.join(', ')})`;
    const texts = textsOf(written);
    const fields = texts.map(
      (each, index) => `'${written[index].expr.kind === 'Column' ? each : `_${index}`}', ${each}`,
    );
    return `(${texts.length === 1 ? texts[0] : `named_struct(${fields.join(', ')})`} IN (listquery(${uses.join(', ')})))`;
  };
  return { expr, text };
}
