/** EXECUTE IMMEDIATE, which runs a statement that is given as a string. */

import type { Span } from '../../core/errors.js';
import { sqlError } from '../../core/errors.js';
import { limitExceeded, MAX_SCRIPT_DEPTH } from '../../core/limits.js';
import { quoteName } from '../../core/names.js';
import { typeSql } from '../../core/types.js';
import type { Literal } from '../../expressions/expression.js';
import { hasPart } from '../../expressions/expression.js';
import { inDialect, markersIn, parseStatement, wholeText } from '../../parser/parse.js';
import type { ExecuteImmediate } from '../../parser/statements.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { stringsOf } from '../parameters.js';
import type { Runner, StatementContext } from '../statement-context.js';
import { inContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { NO_RESULT } from './text-table.js';
import { assign, findVariables } from './variables.js';

/** How deeply a request is nested in EXECUTE IMMEDIATE. The key is its map of parameters, which each level makes anew. */
const depths = new WeakMap<object, number>();

async function parametersOf(
  { using }: ExecuteImmediate,
  context: StatementContext,
): Promise<Map<string | number, Literal>> {
  const parameters = new Map<string | number, Literal>();
  await context.fetch(context.prefetch(using));
  for (const [position, { expression, alias }] of using.entries()) {
    if (hasPart(new ExpressionResolver(context.analyzer).resolve(expression), 'Subquery'))
      throw sqlError(
        'UNSUPPORTED_EXPR_FOR_PARAMETER',
        'A parameter cannot hold a subquery. Put its value in a variable first.',
        expression.span,
      );
    const name = alias ?? (expression.kind === 'Name' ? expression.parts[expression.parts.length - 1] : undefined);
    if (alias !== undefined && parameters.has(alias))
      throw sqlError(
        'EXEC_IMMEDIATE_DUPLICATE_ARGUMENT_ALIASES',
        `USING names ${quoteName(alias)} twice.`,
        expression.span,
      );
    const value = await context.evaluate(expression);
    parameters.set(position, value);
    if (name !== undefined) parameters.set(name, value);
  }
  return parameters;
}

function checkMarkers(text: Span, { using, span }: ExecuteImmediate): void {
  const { hasNamed, hasPositional } = markersIn(text);
  if (hasNamed && hasPositional)
    throw sqlError(
      'INVALID_QUERY_MIXED_QUERY_PARAMETERS',
      'A statement takes either :name or ? markers, not both.',
      span,
    );
  if (hasNamed && using.some(({ expression, alias }) => alias === undefined && expression.kind !== 'Name'))
    throw sqlError('ALL_PARAMETERS_MUST_BE_NAMED', 'With :name markers, each value of USING needs a name.', span);
}

/** The statement sees the session's variables, and not those of a script around it. */
export async function executeImmediate(
  statement: ExecuteImmediate,
  context: StatementContext,
  run: Runner,
): Promise<Table> {
  const { sql, into, span } = statement;
  const { type, constant } = await context.evaluate(sql);
  if (type.kind !== 'string')
    throw sqlError(
      'INVALID_EXPR_TYPE_FOR_QUERY_EXECUTE_IMMEDIATE',
      `The statement must be a STRING, not ${typeSql(type)}.`,
      sql.span,
    );
  if (constant === null) throw sqlError('NULL_QUERY_STRING_EXECUTE_IMMEDIATE', 'The statement is NULL.', sql.span);
  const text = inDialect(wholeText(constant as string), context.settings);
  const parameters = await parametersOf(statement, context);
  const inner = parseStatement(text, stringsOf(parameters), context.bindings.timestampType);
  if (inner.kind === 'Block')
    throw sqlError('SQL_SCRIPT_IN_EXECUTE_IMMEDIATE', 'EXECUTE IMMEDIATE cannot run a script.', span);
  checkMarkers(text, statement);
  const depth = (depths.get(context.request.parameters) ?? 0) + 1;
  if (depth > MAX_SCRIPT_DEPTH)
    throw limitExceeded('SCRIPT_DEPTH', 'EXECUTE IMMEDIATE is nested more than # deep.', MAX_SCRIPT_DEPTH);
  depths.set(parameters, depth);
  const request = { ...context.request, parameters, variables: [context.session.variables] };
  if (!into) return run(inner, request);
  if (inner.kind !== 'Query') throw sqlError('INVALID_STATEMENT_FOR_EXECUTE_INTO', 'INTO needs a query.', span);
  await inContext(request, (innerContext) => assign(findVariables(into, context), inner.query, innerContext));
  return NO_RESULT;
}
