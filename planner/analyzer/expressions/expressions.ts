/**
 * Resolves an expression from its leaves up: names become attributes, and calls get their functions, casts and types.
 * Each node also yields the text that Spark would name its column by.
 */

import type { Span } from '../../../core/errors.js';
import { sqlError, textOf } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import { resolveBareTimestamps } from '../../../core/timestamp-type.js';
import { isNested, STRING, typeSql } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import type { Expr } from '../../../expressions/expression.js';
import { isConstant, literal } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { call } from '../../../parser/ast.js';
import { parseQualifiedName } from '../../../parser/identifier-clause.js';
import { longChainOf } from '../../../parser/operator-chains.js';
import type { Context, Match, NameSource } from '../context.js';
import { visibleColumns } from '../context.js';
import { fromColumns, fromVariables, notFromDataFrame, unresolvedColumn } from '../scopes/names.js';
import type { ClauseResolver, ExprWithText, Scope } from '../scopes/scope.js';
import { explicitCast } from './calls.js';
import { columnWithText, literalWithText, partOf } from './column-names.js';
import { datetimeLiteral, intervalLiteral } from './datetime-literals.js';
import { warnIfNamesColumn } from './double-quotes.js';
import { resolveCallNode } from './function-calls.js';
import { resolveLikeList } from './like-lists.js';
import { resolveNamesOnly } from './names-only.js';
import { resolveChain } from './operator-chains.js';
import { resolveSubquery } from './subqueries.js';

/** Functions that may be called without parentheses. */
const BARE_FUNCTIONS = new Map([
  ...['current_date', 'current_timestamp', 'current_time', 'current_user'].map((name) => [name, name] as const),
  ...['user', 'session_user'].map((name) => [name, 'current_user'] as const),
  ['grouping__id', 'grouping_id'],
]);

/** Gives the expressions of one clause their columns, functions and types. */
export class ExpressionResolver implements ClauseResolver {
  readonly scope: Scope;
  private readonly names: NameSource;

  constructor(
    readonly context: Context,
    scope: Scope = { columns: [] },
  ) {
    this.names = scope.names ?? fromColumns(scope.columns);
    this.scope = { ...scope, names: this.names, instances: scope.instances ?? new Map() };
  }

  within(changes: Partial<Scope>): ExpressionResolver {
    return new ExpressionResolver(this.context, { ...this.scope, ...changes });
  }

  resolve(node: Ast.Expression): Expr {
    return this.resolveWithText(node).expr;
  }

  resolveWithText(node: Ast.Expression): ExprWithText {
    const { standIn } = this.scope;
    if (node === standIn?.node) return standIn;
    const { budget } = this.context;
    budget.enterExpression();
    try {
      return this.resolveNode(node);
    } finally {
      budget.leaveExpression();
    }
  }

  private resolveNode(node: Ast.Expression): ExprWithText {
    const { context, scope } = this;
    const computed = node.kind === 'Call' && scope.computed?.(node);
    if (computed) {
      context.references?.set(node, { kind: 'Column', column: computed, fields: [] });
      return columnWithText(computed);
    }
    const untyped = context.namesOnly && resolveNamesOnly(node, this);
    if (untyped) return untyped;
    switch (node.kind) {
      case 'Literal':
        warnIfNamesColumn(node, this.scope, context);
        return literalWithText(literal(node.type, node.value), context);
      case 'TypedLiteral':
        return literalWithText(datetimeLiteral(node, context), context);
      case 'Interval':
        return literalWithText(intervalLiteral(node, context), context);
      case 'Parameter': {
        const value = context.parameters.get(node.key);
        if (!value)
          throw sqlError(
            'UNBOUND_SQL_PARAMETER',
            `No value was given for the parameter ${textOf(node.span)}.`,
            node.span,
          );
        return literalWithText(value, context);
      }
      case 'Name':
        return node.otherwise && !this.match(node.parts, node.span)
          ? this.resolveWithText(node.otherwise)
          : this.name(node, node.parts, node.planId);
      case 'ColumnAt':
        return columnWithText(scope.columns[node.position]);
      case 'ComputedName':
        return this.name(node, this.partsOf(node));
      case 'Star':
        throw sqlError('INVALID_USAGE_OF_STAR_OR_REGEX', 'A * cannot stand here.', node.span);
      case 'Lambda':
        throw sqlError(
          'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
          'A lambda cannot stand here.',
          node.span,
        );
      case 'NamedArgument':
        throw sqlError('NAMED_PARAMETERS_NOT_SUPPORTED', 'This function takes no arguments by name.', node.span);
      case 'Aliased': {
        const { expr, text } = this.resolveWithText(node.input);
        return { expr, text: () => `${text()} AS ${node.name}` };
      }
      case 'Cast': {
        const { expr, text } = this.resolveWithText(node.input);
        const type = resolveBareTimestamps(node.type, context.timestampType);
        return {
          expr: explicitCast(
            expr,
            type,
            context,
            node.span,
            node.isTry ? 'try' : node.isAssignment ? 'ansi' : context.mode,
          ),
          text: isNested(type) ? text : () => `${node.isTry ? 'TRY_' : ''}CAST(${text()} AS ${typeSql(type)})`,
        };
      }
      case 'Field':
        return partOf(
          this.resolveWithText(node.input),
          literalWithText(literal(STRING, node.name), context),
          context,
          node.span,
        );
      case 'Subscript':
        return partOf(this.resolveWithText(node.input), this.resolveWithText(node.index), context, node.span);
      case 'Subquery':
        return resolveSubquery(node, this);
      case 'LikeList':
        return resolveLikeList(node, this);
      case 'Call': {
        const chain = longChainOf(node);
        return chain ? resolveChain(chain, this) : resolveCallNode(node, this);
      }
    }
  }

  partsOf(name: Ast.ObjectName): readonly string[] {
    if (name.kind === 'Name') return name.parts;
    const text = this.resolve(name.text);
    const problem = (reason: string, what: string): Error =>
      sqlError(`NOT_A_CONSTANT_STRING.${reason}`, `The argument of IDENTIFIER ${what}.`, name.span);
    if (!isConstant(text)) throw problem('NOT_CONSTANT', 'must be a constant');
    if (text.type.kind !== 'string') throw problem('WRONG_TYPE', 'must be a string');
    const value = evaluateConstant(text, this.context.zone);
    if (value === null) throw problem('NULL', 'is NULL');
    return parseQualifiedName(value as string, name.span);
  }

  match(parts: readonly string[], span: Span | undefined, planId?: number): Match | undefined {
    if (planId !== undefined) return this.names(parts, span, planId);
    const variable = this.scope.variables?.findLast(({ name }) => sameName(name, parts[0]));
    if (variable) return { expr: variable, usedParts: 1, text: () => 'namedlambdavariable()' };
    return (
      this.names(parts, span) ?? this.context.outer?.match(parts, span) ?? fromVariables(this.context)(parts, span)
    );
  }

  private name(node: Ast.Expression, parts: readonly string[], planId?: number): ExprWithText {
    const { context, scope } = this;
    const { span } = node;
    const found = this.match(parts, span, planId);
    if (found) {
      const { expr, usedParts, column, isOuter } = found;
      const [name, fields] = [parts[usedParts - 1], parts.slice(usedParts)];
      if (column) context.references?.set(node, { kind: 'Column', column, fields, isOuter });
      const whole = { expr, text: () => found.text?.(name) ?? name, column: isOuter ? undefined : column };
      return fields.reduce<ExprWithText>(
        (outer, part) => partOf(outer, literalWithText(literal(STRING, part), context), context, span),
        whole,
      );
    }
    if (planId !== undefined) throw notFromDataFrame(quoteName(parts));
    const bare = parts.length === 1 && BARE_FUNCTIONS.get(parts[0].toLowerCase());
    if (bare) return this.resolveWithText(call(bare, [], span));
    throw unresolvedColumn(
      parts,
      [...visibleColumns(scope.columns), ...(scope.items ?? []).filter((item) => item.isAliased)],
      span,
    );
  }
}
