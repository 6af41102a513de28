/** DECLARE, SET VARIABLE and DROP VARIABLE, for the session's variables and those of a script. */

import type { Span } from '../../core/errors.js';
import { sqlError } from '../../core/errors.js';
import { findDuplicateName, quoteName, sameName } from '../../core/names.js';
import type { DataType } from '../../core/types.js';
import { INT } from '../../core/types.js';
import { evaluateConstant } from '../../expressions/evaluator.js';
import type { Literal } from '../../expressions/expression.js';
import { castTo, hasPart, literal } from '../../expressions/expression.js';
import { checkCast } from '../../functions/cast/rules.js';
import type { ObjectName, Relation } from '../../parser/ast.js';
import { NULL_EXPRESSION } from '../../parser/ast.js';
import type { DeclareVariables, SetVariables, Statement } from '../../parser/statements.js';
import { withDefaults } from '../../planner/analyzer/expressions/column-defaults.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { endsWithParts } from '../../planner/analyzer/scopes/names.js';
import type { SqlVariable, Variables } from '../session.js';
import type { StatementContext } from '../statement-context.js';

/** A variable takes whatever can be cast to its type, and fails as in ANSI mode. */
function castForVariable(value: Literal, type: DataType, context: StatementContext): Literal {
  checkCast(value.type, type, 'ansi');
  return literal(type, evaluateConstant(castTo(value, type, 'ansi'), context.analyzer.zone));
}

/** The last part of a name that is to be declared in `scope`. */
function ownPart(parts: readonly string[], scope: Variables, span: Span | undefined, isLocal: boolean): string {
  if (isLocal && parts.length > 1)
    throw sqlError(
      'INVALID_VARIABLE_DECLARATION.QUALIFIED_LOCAL_VARIABLE',
      "A script's variable has a name of one part.",
      span,
    );
  if (!endsWithParts(scope.qualifier, parts.slice(0, -1)))
    throw sqlError(
      'UNRESOLVED_VARIABLE',
      `${quoteName(parts)} is not the name of a variable: the only qualifier is system.session.`,
      span,
    );
  return parts[parts.length - 1].toLowerCase();
}

function remove({ values }: Variables, name: string): boolean {
  const position = values.findIndex((variable) => variable.name === name);
  if (position >= 0) values.splice(position, 1);
  return position >= 0;
}

export async function declareVariables(
  { names, replace, type, initial = NULL_EXPRESSION, span }: DeclareVariables,
  context: StatementContext,
): Promise<void> {
  const [scope, ...outer] = context.request.variables;
  const isLocal = outer.length > 0;
  if (isLocal && replace)
    throw sqlError(
      'INVALID_VARIABLE_DECLARATION.REPLACE_LOCAL_VARIABLE',
      "A script's variable cannot be replaced.",
      span,
    );
  const declared = names.map((name) => ownPart(context.nameOf(name), scope, name.span, isLocal));
  const duplicate = findDuplicateName(declared);
  if (duplicate !== undefined)
    throw sqlError('DUPLICATE_VARIABLE_NAME_INSIDE_DECLARE', `DECLARE names ${quoteName(duplicate)} twice.`, span);
  await context.fetch(context.prefetch(initial));
  if (hasPart(new ExpressionResolver(context.analyzer).resolve(initial), 'Subquery'))
    throw sqlError(
      'INVALID_DEFAULT_VALUE.SUBQUERY_EXPRESSION',
      'A DEFAULT cannot hold a subquery. Use SET VARIABLE after DECLARE.',
      initial.span,
    );
  const given = await context.evaluate(initial);
  const value = castForVariable(given, type ?? given.type, context);
  const taken = declared.find((name) => scope.values.some((variable) => variable.name === name));
  if (taken !== undefined && !replace)
    throw sqlError('VARIABLE_ALREADY_EXISTS', `The variable ${quoteName(taken)} exists already.`, span);
  for (const name of declared) {
    remove(scope, name);
    scope.values.push({ name, value, initial });
  }
}

export function dropVariable(
  { name, ifExists }: Extract<Statement, { kind: 'DropVariable' }>,
  context: StatementContext,
): void {
  if (context.request.variables.length > 1)
    throw sqlError(
      'UNSUPPORTED_FEATURE.SQL_SCRIPTING_DROP_TEMPORARY_VARIABLE',
      'A script cannot drop a variable.',
      name.span,
    );
  const { variables } = context.session;
  const parts = context.nameOf(name);
  if (!remove(variables, ownPart(parts, variables, name.span, false)) && !ifExists)
    throw sqlError('VARIABLE_NOT_FOUND', `There is no variable ${quoteName(parts)}.`, name.span);
}

export function findVariables(names: readonly ObjectName[], context: StatementContext): SqlVariable[] {
  const found = names.map((name) => {
    const parts = context.nameOf(name);
    const scopes = context.request.variables.filter(
      ({ qualifier, isReadOnly }) => !isReadOnly && endsWithParts(qualifier, parts.slice(0, -1)),
    );
    const variable = scopes
      .flatMap(({ values }) => values)
      .find((each) => sameName(each.name, parts[parts.length - 1]));
    if (!variable) throw sqlError('UNRESOLVED_VARIABLE', `There is no variable ${quoteName(parts)}.`, name.span);
    return variable;
  });
  const repeated = found.find((variable, index) => found.indexOf(variable) < index);
  if (repeated)
    throw sqlError('DUPLICATE_ASSIGNMENTS', `The variable ${quoteName(repeated.name)} is set twice.`, names[0].span);
  return found;
}

/** With no row, the variables become NULL. */
export async function assign(
  variables: readonly SqlVariable[],
  query: Relation,
  context: StatementContext,
): Promise<void> {
  const { fields, rows } = await context.literals({
    kind: 'Limit',
    input: query,
    limit: { kind: 'Literal', type: INT, value: 2 },
  });
  if (fields.length !== variables.length)
    throw sqlError(
      'ASSIGNMENT_ARITY_MISMATCH',
      `There are ${variables.length} variables, and ${fields.length} values.`,
    );
  if (rows.length > 1)
    throw sqlError('ROW_SUBQUERY_TOO_MANY_ROWS', 'The query for the variables gave more than one row.');
  const values = variables.map(({ value }, index) =>
    castForVariable(rows[0]?.[index] ?? literal(fields[index].type, null), value.type, context),
  );
  for (const [index, variable] of variables.entries()) variable.value = values[index];
}

export function setVariables({ names, query }: SetVariables, context: StatementContext): Promise<void> {
  const variables = findVariables(names, context);
  return assign(
    variables,
    withDefaults(
      query,
      variables.map((variable) => variable.initial),
    ),
    context,
  );
}
