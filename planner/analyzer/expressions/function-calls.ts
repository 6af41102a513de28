/** Resolves a call as it was written, with DISTINCT, FILTER, WITHIN GROUP, IGNORE NULLS and OVER. */

import { locate, type Span, sqlError, withSpan } from '../../../core/errors.js';
import { STRING } from '../../../core/types.js';
import { requireUserFunction, type UserFunction } from '../../../core/user-function.js';
import { callText } from '../../../expressions/describe.js';
import { type Expr, isDeterministic, literal, usesOuterVariable } from '../../../expressions/expression.js';
import type { FunctionDeclaration } from '../../../functions/declaration.js';
import { lookUpFunction, unknownFunction } from '../../../functions/registry.js';
import type * as Ast from '../../../parser/ast.js';
import { newId } from '../../plan.js';
import type { Context } from '../context.js';
import { liftOuterAggregate } from '../scopes/outer-scope.js';
import type { ClauseResolver, ExprWithText, Scope } from '../scopes/scope.js';
import { textsOf } from '../scopes/scope.js';
import { expandStarArgument, resolveArguments } from './arguments.js';
import type { CallWrapper } from './calls.js';
import { defaultArguments, resolveCall } from './calls.js';
import { isCastFunction, literalWithText } from './column-names.js';
import { checkNotNested, hasAggregate, hasWindow } from './conditions.js';
import { resolveWindow } from './window-calls.js';

function isAggregate(declaration: FunctionDeclaration): boolean {
  return (
    declaration.kind === 'aggregate' ||
    declaration.kind === 'grouping' ||
    (declaration.kind === 'rewritten' && declaration.isAggregate === true)
  );
}

/**
 * The call with a computed or quoted name worked out. Built-in functions have no qualifier, and internal ones, whose
 * names hold a space, cannot be called.
 */
export function withPlainName(node: Ast.Call, resolver: ClauseResolver): Ast.Call {
  if (!node.nameFrom) return node;
  const parts = resolver.partsOf(node.nameFrom);
  if (parts.length > 1 || parts[0].includes(' ')) throw locate(unknownFunction(parts), node.span);
  return { ...node, name: parts[0], nameFrom: undefined };
}

function checkClauses(
  { name, distinct, filter, over, ignoreNulls, withinGroup }: Ast.Call,
  declaration: FunctionDeclaration,
): void {
  const unsupported = (syntax: string): Error =>
    sqlError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `${name} does not take ${syntax}.`);
  const clauses =
    declaration.kind === 'rewritten'
      ? declaration.clauses
      : declaration.kind === 'window' && declaration.canIgnoreNulls
        ? ['IGNORE NULLS']
        : [];
  if (withinGroup && !clauses?.includes('WITHIN GROUP')) throw unsupported('WITHIN GROUP');
  if (!isAggregate(declaration) && (distinct || filter)) throw unsupported(distinct ? 'DISTINCT' : 'FILTER');
  if (ignoreNulls && !clauses?.includes('IGNORE NULLS')) throw unsupported('IGNORE NULLS');
  if (!over) return;
  if (declaration.kind === 'grouping' || (!isAggregate(declaration) && declaration.kind !== 'window'))
    throw sqlError(
      'UNSUPPORTED_EXPR_FOR_WINDOW',
      `${name} is not an aggregate or window function, so it takes no OVER.`,
    );
  if (distinct) throw sqlError('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'A window function cannot take DISTINCT.');
  if (filter) throw sqlError('UNSUPPORTED_EXPR_FOR_WINDOW', 'A window function cannot take a FILTER.');
}

function checkFilter(filter: Expr): void {
  const problem = (reason: string, rule: string): Error =>
    sqlError(`INVALID_AGGREGATE_FILTER.${reason}`, `A FILTER ${rule}.`);
  if (!isDeterministic(filter)) throw problem('NON_DETERMINISTIC', 'must be deterministic');
  if (filter.type.kind !== 'boolean') throw problem('NOT_BOOLEAN', 'must be a BOOLEAN');
  if (hasAggregate(filter)) throw problem('CONTAINS_AGGREGATE', 'cannot hold an aggregate');
  if (hasWindow(filter)) throw problem('CONTAINS_WINDOW_FUNCTION', 'cannot hold a window function');
}

/** An aggregate or window call is computed before the expression around it, and so before any lambda there. */
function checkOutsideLambdas<E extends Expr>(call: E): E {
  if (usesOuterVariable(call))
    throw sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', "An aggregate or window function cannot use a lambda's parameter.");
  return call;
}

function aggregateWrapper(distinct: boolean, filter: Expr | undefined, context: Context): CallWrapper {
  return (declaration, call) => {
    if (declaration.kind === 'window')
      throw sqlError('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `${call.name} needs an OVER clause.`);
    checkNotNested(call.args);
    if (!call.args.every(isDeterministic))
      throw sqlError(
        'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION',
        "An aggregate's arguments must be deterministic. Compute them in a subquery.",
      );
    return liftOuterAggregate(checkOutsideLambdas({ kind: 'Aggregate', ...call, distinct, filter }), context.outer);
  };
}

/** Syntax such as `CASE f() WHEN … WHEN …` uses one written call several times, and each use must see the same value. */
function instanceAt(span: Span | undefined, { instances }: Scope): number {
  const instance = (span && instances?.get(span)) ?? newId();
  if (span) instances?.set(span, instance);
  return instance;
}

function resolveUserCall(
  user: UserFunction,
  { args: nodes, distinct, filter, over, withinGroup, ignoreNulls, span }: Ast.Call,
  resolver: ClauseResolver,
): ExprWithText {
  if (distinct || filter || over || withinGroup || ignoreNulls)
    throw sqlError(
      'INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX',
      `${user.name} is a function of one row, and takes only arguments.`,
      span,
    );
  const args = nodes.flatMap((node): ExprWithText | ExprWithText[] =>
    node.kind === 'Star' ? expandStarArgument(node, resolver) : resolver.resolveWithText(node),
  );
  return {
    expr: {
      kind: 'Call',
      name: 'user function',
      user,
      instance: user.isDeterministic ? undefined : instanceAt(span, resolver.scope),
      args: args.map(({ expr }) => expr),
      type: user.returns,
      mode: 'ansi',
      span,
    },
    text: () => `${user.name}(${textsOf(args).join(', ')})`,
  };
}

export function resolveCallNode(written: Ast.Call, resolver: ClauseResolver): ExprWithText {
  const node = withPlainName(written, resolver);
  const user = node.user
    ? requireUserFunction(node.user)
    : !resolver.context.isStored && resolver.context.catalog.findFunction(node.name);
  if (user) return resolveUserCall(user, node, resolver);
  const { span, over, distinct = false, ignoreNulls } = node;
  const { context, scope } = resolver;
  return withSpan(span, () => {
    const name = node.name.toLowerCase();
    const declaration = lookUpFunction(name);
    const inner =
      isAggregate(declaration) && !over && scope.aggregateNames
        ? resolver.within({ names: scope.aggregateNames })
        : resolver;
    const args = resolveArguments(node, declaration, inner);
    const filter = node.filter && inner.resolveWithText(node.filter);
    const order = node.withinGroup?.map((item) => ({ ...item, key: inner.resolveWithText(item.expression) }));
    checkClauses(node, declaration);
    if (filter) checkFilter(filter.expr);
    const window = over && resolveWindow(node, over, resolver);
    const { unnamedField } = declaration;
    const exprs = args.flatMap((arg, index) =>
      unnamedField ? [literal(STRING, arg.name ?? unnamedField(index)), arg.expr] : [arg.expr],
    );
    const expr = resolveCall(name, exprs, context, span, {
      wrap: window
        ? (...parts) => checkOutsideLambdas(window.wrap(...parts))
        : aggregateWrapper(distinct, filter?.expr, context),
      clauses: {
        distinct,
        ignoreNulls: scope.ignoresNullsIn?.includes(name) || ignoreNulls,
        withinGroup: order?.map((item) => ({ ...item, term: item.key.expr })),
        over: window?.over,
      },
    });
    const text = (): string => {
      const all = [
        ...args,
        ...defaultArguments(declaration, args.length).map((each) => literalWithText(each, context)),
      ];
      const texts = textsOf(all);
      if (isCastFunction(name)) return texts[0];
      const withinGroup = order?.map((item) => ({ ...item, text: item.key.text() }));
      const types = all.map((arg) => arg.expr.type);
      const own = callText(name, texts, { types, returns: expr.type, distinct, ignoreNulls, withinGroup });
      return [own, filter && `FILTER (WHERE ${filter.text()})`, window?.text(declaration, texts)]
        .filter(Boolean)
        .join(' ');
    };
    return { expr, text };
  });
}
