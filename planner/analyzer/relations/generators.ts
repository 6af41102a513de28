/** Functions that give rows, such as `explode`: in a SELECT list, after LATERAL VIEW, or as a table in FROM. */

import type { Span } from '../../../core/errors.js';
import { notImplemented, sqlError, withSpan } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import { childTypes, INT } from '../../../core/types.js';
import type { Attribute, Expr } from '../../../expressions/expression.js';
import type { RowFunction } from '../../../functions/declaration.js';
import { findFunction } from '../../../functions/registry.js';
import { UNIMPLEMENTED_FUNCTIONS } from '../../../functions/unimplemented.js';
import type * as Ast from '../../../parser/ast.js';
import { ONE_ROW } from '../../../parser/ast.js';
import type { Generate } from '../../plan.js';
import { newAttribute } from '../../plan.js';
import type { Analyzed, Context } from '../context.js';
import { scopeColumn } from '../context.js';
import { resolveArguments } from '../expressions/arguments.js';
import { expandGenerator } from '../expressions/calls.js';
import { hasAggregate, hasWindow } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { withPlainName } from '../expressions/function-calls.js';
import type { ClauseResolver } from '../scopes/scope.js';
import { analyzeRange } from './inline-tables.js';

/** A Generate node that has yet to be given its input. */
export type RowGenerator = Omit<Generate, 'input'>;

export function generatorOf(node: Ast.Expression, resolver: ClauseResolver): RowFunction | undefined {
  const declaration = node.kind === 'Call' ? findFunction(withPlainName(node, resolver).name) : undefined;
  return declaration?.kind === 'generator' ? declaration : undefined;
}

export function generatedColumns({ position, columns }: RowGenerator): Attribute[] {
  return [...(position ? [position] : []), ...columns];
}

export function resolveGenerator(
  node: Ast.Call,
  declaration: RowFunction,
  resolver: ClauseResolver,
  aliases?: readonly string[],
): RowGenerator {
  const args = withSpan(node.span, () => resolveArguments(node, declaration, resolver)).map(({ expr }) => expr);
  const {
    collection,
    columns,
    spreadsFields,
    hasPosition,
    isOuter = false,
  } = expandGenerator(declaration, args, resolver.context, node.span);
  const [element] = childTypes(collection.type);
  const types = [...(hasPosition ? [INT] : []), ...(spreadsFields ? childTypes(element) : [element])];
  const names = aliases ?? [...(hasPosition ? ['pos'] : []), ...columns];
  if (names.length !== types.length)
    throw sqlError(
      'UDTF_ALIAS_NUMBER_MISMATCH',
      `${declaration.name} gives ${types.length} columns, and ${names.length} are named.`,
      node.span,
    );
  const attributes = types.map((type, index) => newAttribute(names[index], type));
  return {
    kind: 'Generate',
    collection: collection as Expr,
    position: hasPosition ? attributes.shift() : undefined,
    columns: attributes,
    spreadsFields,
    isOuter,
  };
}

function attachGenerator(
  input: Analyzed,
  generator: RowGenerator,
  qualifier: readonly string[],
  span: Span | undefined,
): Analyzed {
  if (hasAggregate(generator.collection) || hasWindow(generator.collection))
    throw sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'An aggregate or window function cannot stand in FROM.', span);
  return {
    plan: { ...generator, input: input.plan },
    columns: [...input.columns, ...generatedColumns(generator).map((attribute) => scopeColumn(attribute, qualifier))],
  };
}

export function analyzeLateralView(
  { input, call: node, isOuter, name, columns }: Ast.LateralView,
  context: Context,
): Analyzed {
  const analyzed = context.analyze(input, context);
  const resolver = new ExpressionResolver(context, { columns: analyzed.columns });
  const declaration = generatorOf(node, resolver);
  if (!declaration) {
    resolver.resolve(node);
    throw sqlError(
      'UNSUPPORTED_GENERATOR.NOT_GENERATOR',
      `${node.name} gives no rows, so it cannot follow LATERAL VIEW.`,
      node.span,
    );
  }
  const generator = resolveGenerator(node, declaration, resolver, columns);
  return attachGenerator(analyzed, { ...generator, isOuter: isOuter || generator.isOuter }, [name], node.span);
}

export function analyzeTableFunction(written: Ast.Call, context: Context): Analyzed {
  const resolver = new ExpressionResolver(context);
  const parts = written.nameFrom ? resolver.partsOf(written.nameFrom) : [written.name];
  const name = parts.join('.').toLowerCase();
  if (name === 'range') return analyzeRange(written, context);
  const declaration = parts.length === 1 && name !== 'window' ? generatorOf(written, resolver) : undefined;
  if (declaration)
    return attachGenerator(
      context.analyze(ONE_ROW, context),
      resolveGenerator(written, declaration, resolver),
      [],
      written.span,
    );
  if (UNIMPLEMENTED_FUNCTIONS.has(name) || findFunction(name))
    throw notImplemented(`the table function ${name}`, written.span);
  throw sqlError('UNRESOLVABLE_TABLE_VALUED_FUNCTION', `There is no table function ${quoteName(parts)}.`, written.span);
}
