/**
 * Unresolved expressions as Spark Connect's messages. What the methods of a Column build goes node by node, and what the
 * user wrote in SQL goes as text, for Spark to parse.
 */

import { sqlError, textOf } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import { portableTypeSql } from '../../../core/timestamp-type.js';
import { isNumeric } from '../../../core/types.js';
import type * as Ast from '../../../parser/ast.js';
import { nameOf } from '../../../parser/ast.js';
import { chainToTree, isConnective, longChainOf, type OperatorChain } from '../../../parser/operator-chains.js';
import { QueryPrinter } from '../../../parser/printer/queries.js';
import { asKey } from '../../../planner/analyzer/dataframes/clauses.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { encodeLiteral } from '../../protocol/literals.js';
import { userFunctionError } from '../errors.js';
import { balancedTree } from './balanced-tree.js';
import { type BoundName, FrameColumnBinder } from './frame-columns.js';

/** Leaves room for a hundred steps within the nesting that Spark's server accepts. */
const MAX_NESTED_OPERATORS = 400;
const OPERANDS = 'tsql_operands';

type NameNode = Extract<Ast.Expression, { kind: 'Name' }>;

function callMessage(
  functionName: string,
  args: readonly Connect.Expression[],
  isDistinct = false,
): Connect.Expression {
  // Without `isInternal`, Spark would prefer its internal functions, such as `product`, to the user's.
  return { unresolvedFunction: { functionName, arguments: args, isDistinct, isInternal: false } };
}

function textMessage({ span }: Ast.Expression): Connect.Expression {
  return { expressionString: { expression: textOf(span) } };
}

/** Whether the node's span is its SQL. Only what the parser made has a span, and there are two exceptions among those. */
function isUsersText(node: Ast.Expression): boolean {
  if (node.kind !== 'Call') return node.span !== undefined;
  const hasAddedWindow = node.over !== undefined && node.over.span === undefined;
  // In `CASE x WHEN 1`, the comparison has the span of `1`. It is met alone when `Column.when` adds to such a CASE.
  const isImplied = node.name === '=' && node.span === node.args[1]?.span;
  return node.span !== undefined && !hasAddedWindow && !isImplied;
}

function attributeMessage({ parts, planId }: BoundName): Connect.Expression {
  return { unresolvedAttribute: { unparsedIdentifier: quoteName(parts), planId } };
}

/** Encodes the expressions of one step. */
export class ExpressionEncoder {
  private lambdaParameters: readonly string[] = [];

  constructor(private readonly binder = new FrameColumnBinder([], undefined)) {}

  expression(node: Ast.Expression): Connect.Expression {
    if (isUsersText(node)) return textMessage(node);
    switch (node.kind) {
      case 'Literal':
        return { literal: encodeLiteral(node.type, node.value) };
      case 'Name':
        return this.name(node);
      case 'ColumnAt':
        return attributeMessage(this.binder.bindPosition(node.position));
      case 'Star':
        return this.star(node)[0];
      case 'Call':
        return node.over?.kind === 'WindowSpec' ? this.window(node, node.over) : this.call(node);
      case 'Lambda':
        return this.lambda(node);
      case 'NamedArgument':
        return { namedArgumentExpression: { key: node.name, value: this.expression(node.value) } };
      case 'Aliased':
        return this.item({ expression: node.input, alias: node.name });
      case 'Cast': {
        // As text, so that a bare TIMESTAMP follows the cluster's `spark.sql.timestampType`.
        const cast = { expr: this.expression(node.input), typeStr: portableTypeSql(node.type) };
        return { cast: node.isTry ? { ...cast, evalMode: 'EVAL_MODE_TRY' } : cast };
      }
      case 'Field': {
        const extraction = { literal: { string: node.name } };
        return { unresolvedExtractValue: { child: this.expression(node.input), extraction } };
      }
      case 'Subscript':
        return {
          unresolvedExtractValue: { child: this.expression(node.input), extraction: this.expression(node.index) },
        };
      // Only the parser makes these.
      case 'TypedLiteral':
      case 'Interval':
      case 'Parameter':
      case 'ComputedName':
      case 'Subquery':
      case 'LikeList':
        return textMessage(node);
    }
  }

  /** A star in a list may become several expressions. */
  list(nodes: readonly Ast.Expression[]): Connect.Expression[] {
    return nodes.flatMap((node, index) => {
      if (isUsersText(node)) return textMessage(node);
      if (node.kind === 'Star') return this.star(node);
      return node.kind === 'Name' ? this.name(node, index) : this.expression(node);
    });
  }

  items(items: readonly Ast.SelectItem[]): Connect.Expression[] {
    return items.flatMap((item) =>
      (item.alias ?? item.aliases) === undefined ? this.list([item.expression]) : this.item(item),
    );
  }

  /** Spark takes no star among the keys of a grouping, so it is written out. */
  groupingKeys(keys: readonly Ast.SelectItem[]): Connect.Expression[] {
    return keys.flatMap((key) => {
      const columns = key.expression.kind === 'Star' ? this.binder.expandStar(key.expression) : [];
      return columns.length > 0
        ? columns.map(attributeMessage)
        : this.item({ ...key, expression: asKey(key.expression) });
    });
  }

  private item({ expression, alias, aliases }: Ast.SelectItem): Connect.Expression {
    const [expr, name] = [this.expression(expression), aliases ?? (alias === undefined ? undefined : [alias])];
    return name ? { alias: { expr, name } } : expr;
  }

  sortOrder({ expression, descending, nullsFirst }: Ast.SortItem): Connect.Expression_SortOrder {
    return {
      child: this.expression(expression),
      direction: descending ? 'SORT_DIRECTION_DESCENDING' : 'SORT_DIRECTION_ASCENDING',
      nullOrdering: nullsFirst ? 'SORT_NULLS_FIRST' : 'SORT_NULLS_LAST',
    };
  }

  private name(node: NameNode, position?: number): Connect.Expression {
    const { parts, planId } = node;
    if (planId !== undefined) return attributeMessage(this.binder.bindName(node, planId, position));
    return this.lambdaParameters.some((parameter) => sameName(parameter, parts[0]))
      ? { unresolvedNamedLambdaVariable: { nameParts: parts } }
      : attributeMessage({ parts, planId });
  }

  private star(node: Ast.Star): Connect.Expression[] {
    const { qualifier, planId } = node;
    if (planId === undefined)
      return [{ unresolvedStar: qualifier.length > 0 ? { unparsedTarget: `${quoteName(qualifier)}.*` } : {} }];
    const bound = this.binder.bindStar(node, planId);
    return Array.isArray(bound) ? bound.map(attributeMessage) : [{ unresolvedStar: { planId: bound } }];
  }

  private lambda({ parameters, body }: Ast.LambdaNode): Connect.Expression {
    const outer = this.lambdaParameters;
    this.lambdaParameters = [...outer, ...parameters];
    const message = { function: this.expression(body), arguments: parameters.map((name) => ({ nameParts: [name] })) };
    this.lambdaParameters = outer;
    return { lambdaFunction: message };
  }

  private call(node: Ast.Call): Connect.Expression {
    const { name, user, args, distinct, ignoreNulls } = node;
    if (user) throw userFunctionError(user.name);
    const computed = this.binder.bindAggregate(node);
    if (computed) return attributeMessage(computed);
    const chain = longChainOf(node);
    if (chain) return this.chain(chain);
    if (isConnective(node) && args.length > 2) return this.connective(name, args);
    const encoded = this.list(args);
    if (ignoreNulls !== undefined) encoded.push({ literal: { boolean: ignoreNulls } });
    // In an aggregation, Spark takes an UnresolvedFunction of this name for the `reduce` of a Scala Dataset.
    if (name === 'reduce') return { callFunction: { functionName: name, arguments: encoded } };
    return callMessage(name, encoded, distinct);
  }

  /** A long row of operators, such as `a + b + …`. It does not recurse, since there may be thousands. */
  private chain(chain: OperatorChain): Connect.Expression {
    const { first, links } = chain;
    if (isConnective(links[0])) return this.connective(links[0].name, [first, ...links.map(({ args }) => args[1])]);
    if (links.length > MAX_NESTED_OPERATORS) return this.chainAsText(chain);
    return links.reduce(
      (left, { name, args }) => callMessage(name, [left, this.expression(args[1])]),
      this.expression(first),
    );
  }

  /**
   * Arithmetic cannot be regrouped, since its rounding and overflows depend on the order, but SQL text has no nesting.
   * Operands that text cannot hold, such as a DataFrame's column, reach it as the fields of a lambda's parameter.
   */
  private chainAsText(chain: OperatorChain): Connect.Expression {
    const fields: Connect.Expression[] = [];
    const tree = chainToTree(chain, (operand) => {
      const isPlainName = operand.kind === 'Name' && operand.planId === undefined && this.lambdaParameters.length === 0;
      if (isPlainName || (operand.kind === 'Literal' && isNumeric(operand.type))) return operand;
      const name = `f${fields.length}`;
      fields.push({ literal: { string: name } }, this.expression(operand));
      return nameOf(OPERANDS, name);
    });
    const sql = new QueryPrinter().expression(tree);
    if (fields.length === 0) return { expressionString: { expression: sql } };
    const operands = callMessage('array', [callMessage('named_struct', fields)]);
    const results = callMessage('transform', [operands, { expressionString: { expression: `${OPERANDS} -> ${sql}` } }]);
    return { unresolvedExtractValue: { child: results, extraction: { literal: { integer: 0 } } } };
  }

  /** Spark's AND and OR take two operands each. */
  private connective(name: string, operands: readonly Ast.Expression[]): Connect.Expression {
    return balancedTree(this.list(operands), (left, right) => callMessage(name, [left, right]));
  }

  private window(node: Ast.Call, { partitionBy, orderBy, frame }: Ast.WindowSpec): Connect.Expression {
    return {
      window: {
        windowFunction: this.expression({ ...node, over: undefined }),
        partitionSpec: this.list(partitionBy),
        orderSpec: orderBy.map((item) => this.sortOrder(item)),
        frameSpec: frame && {
          frameType: frame.unit === 'rows' ? 'FRAME_TYPE_ROW' : 'FRAME_TYPE_RANGE',
          lower: this.frameBound(frame.start, 'preceding'),
          upper: this.frameBound(frame.end, 'following'),
        },
      },
    };
  }

  /** The message for an unbounded end has no side: Spark takes it to be `outward`. */
  private frameBound(bound: Ast.FrameBound, outward: string): Connect.Expression_Window_WindowFrame_FrameBoundary {
    if (bound.kind === 'current') return { currentRow: true };
    if (bound.offset) {
      const offset = this.expression(bound.offset);
      return { value: bound.side === 'preceding' ? callMessage('negative', [offset]) : offset };
    }
    if (bound.side === outward) return { unbounded: true };
    throw sqlError('DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'The frame starts after it ends.');
  }
}
