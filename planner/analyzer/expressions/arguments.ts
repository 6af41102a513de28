/** Resolves a call's arguments: puts named ones in order, expands stars, and types the parameters of lambdas. */

import { sqlError } from '../../../core/errors.js';
import { findDuplicateName, quoteName } from '../../../core/names.js';
import type { DataType } from '../../../core/types.js';
import { INT, VOID } from '../../../core/types.js';
import type { Variable } from '../../../expressions/expression.js';
import { argumentsOf, literal } from '../../../expressions/expression.js';
import type { FunctionDeclaration, Lambdas } from '../../../functions/declaration.js';
import { namedParametersOf } from '../../../functions/parameters.js';
import { checkArity } from '../../../functions/registry.js';
import type * as Ast from '../../../parser/ast.js';
import { endsWithParts } from '../scopes/names.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';
import { expandStar } from '../scopes/stars.js';
import { literalWithText, ownName } from './column-names.js';

/** Arguments in the order of the function's parameters, with `name => value` and defaults put in their places. */
function orderArguments({ args, span }: Ast.Call, declaration: FunctionDeclaration): readonly Ast.Expression[] {
  const { name: functionName, defaults = [] } = declaration;
  const parameters = namedParametersOf(declaration);
  const firstNamed = args.findIndex((arg) => arg.kind === 'NamedArgument');
  if (firstNamed < 0 || !parameters) return args;
  const placed: (Ast.Expression | undefined)[] = args.slice(0, firstNamed);
  for (const arg of args.slice(firstNamed)) {
    if (arg.kind !== 'NamedArgument')
      throw sqlError(
        'UNEXPECTED_POSITIONAL_ARGUMENT',
        'An argument without a name cannot follow one with a name.',
        arg.span,
      );
    const position = parameters.indexOf(arg.name);
    if (position < 0)
      throw sqlError(
        'UNRECOGNIZED_PARAMETER_NAME',
        `${functionName} has no parameter ${quoteName(arg.name)}. It has ${parameters.join(', ')}.`,
        arg.span,
      );
    if (placed[position]) {
      const reason = position < firstNamed ? 'BOTH_POSITIONAL_AND_NAMED' : 'DOUBLE_NAMED_ARGUMENT_REFERENCE';
      throw sqlError(
        `DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${reason}`,
        `${quoteName(arg.name)} is given twice.`,
        arg.span,
      );
    }
    placed[position] = arg.value;
  }
  return parameters.map((name, position) => {
    const fallback = defaults[position - parameters.length + defaults.length];
    const arg = placed[position] ?? (fallback && { kind: 'Literal', type: fallback.type, value: fallback.constant });
    if (!arg)
      throw sqlError('REQUIRED_PARAMETER_NOT_FOUND', `${functionName} needs the argument ${quoteName(name)}.`, span);
    return arg;
  });
}

/** Anything but a lambda, where one is expected, is the body of a lambda that ignores its parameters. */
function resolveLambda(
  node: Ast.Expression,
  parameterTypes: (count: number) => readonly DataType[],
  resolver: ClauseResolver,
): ExprWithText {
  const names = node.kind === 'Lambda' ? node.parameters : [];
  const types = parameterTypes(names.length);
  if (node.kind === 'Lambda' && names.length !== types.length)
    throw sqlError(
      'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
      `The lambda needs ${types.length} parameters, and has ${names.length}.`,
      node.span,
    );
  if (findDuplicateName(names) !== undefined)
    throw sqlError(
      'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
      'The lambda has two parameters of one name.',
      node.span,
    );
  const outer = resolver.scope.variables ?? [];
  const parameters = types.map(
    (type, index): Variable => ({ kind: 'Variable', id: outer.length + index, name: names[index] ?? '', type }),
  );
  const body = resolver
    .within({ variables: [...outer, ...parameters] })
    .resolveWithText(node.kind === 'Lambda' ? node.body : node);
  return {
    expr: { kind: 'Lambda', parameters, body: body.expr, type: body.expr.type },
    text: () => `lambdafunction(${[body.text(), ...parameters.map(() => 'namedlambdavariable()')].join(', ')})`,
  };
}

function resolveWithLambdas(
  nodes: readonly Ast.Expression[],
  name: string,
  { positions, parameters }: Lambdas,
  resolver: ClauseResolver,
): ExprWithText[] {
  const { context } = resolver;
  const args = nodes.map((node, index) =>
    positions.includes(index) ? literalWithText(literal(VOID, null), context) : resolver.resolveWithText(node),
  );
  for (const position of positions.filter((each) => each < nodes.length)) {
    const site = { name, args: argumentsOf(args.map(({ expr }) => expr)), mode: context.mode };
    args[position] = resolveLambda(nodes[position], (count) => parameters(site, position, count), resolver);
  }
  return args;
}

function expandsStars(name: string): boolean {
  return (/^\w+$/.test(name) && !['when', 'and', 'or', 'not', 'between', 'div'].includes(name)) || name === 'in';
}

/** The arguments that a star stands for. */
export function expandStarArgument(star: Ast.Star, resolver: ClauseResolver): (ExprWithText & { name: string })[] {
  return expandStar(star, resolver).map(({ expr, name }) => ({ expr, name, text: () => name }));
}

/** A call's arguments, each with the name that it would have as a field of a struct. */
export function resolveArguments(
  node: Ast.Call,
  declaration: FunctionDeclaration,
  resolver: ClauseResolver,
): (ExprWithText & { name?: string })[] {
  const nodes = orderArguments(node, declaration);
  const [first] = nodes;
  if (declaration.name === 'count' && nodes.length === 1 && first.kind === 'Star' && !node.distinct && !first.except) {
    if (first.qualifier.length === 0) return [literalWithText(literal(INT, 1), resolver.context)];
    if (resolver.scope.columns.some(({ qualifier }) => endsWithParts(qualifier, first.qualifier)))
      throw sqlError(
        'INVALID_USAGE_OF_STAR_OR_REGEX',
        'count(table.*) is ambiguous. Write count(*), or list the columns.',
        first.span,
      );
  }
  if (declaration.kind === 'scalar' && declaration.lambdas) {
    checkArity(declaration, nodes.length);
    return resolveWithLambdas(nodes, declaration.name, declaration.lambdas, resolver);
  }
  return nodes.flatMap((arg) => {
    if (arg.kind === 'Star' && expandsStars(declaration.name)) return expandStarArgument(arg, resolver);
    return [
      { ...resolver.resolveWithText(arg), name: declaration.unnamedField ? fieldName(arg, resolver) : undefined },
    ];
  });
}

function fieldName(node: Ast.Expression, resolver: ClauseResolver): string | undefined {
  if (node.kind === 'Field') return node.name;
  if (node.kind === 'Subscript' && node.index.kind === 'Literal' && typeof node.index.value === 'string')
    return node.index.value;
  return ownName(node, resolver);
}
