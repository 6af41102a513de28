import { notImplemented, type Span, sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { isOrderable, typeSql } from '../../core/types.js';
import { describe } from '../../expressions/describe.js';
import {
  type AggregateCall,
  type Attribute,
  type Expr,
  isConstant,
  keyOf,
  replaceParts,
} from '../../expressions/expression.js';
import type * as Ast from '../../parser/ast.js';
import { type Named, named, type Plan } from '../plan.js';
import { hasAggregate, hasWindow } from './conditions.js';
import type { Context } from './context.js';
import type { ExpressionResolver } from './expressions.js';
import type { OutputItem } from './names.js';

/** The item that `GROUP BY 2` or `ORDER BY 2` means, or undefined if `node` is not a position. */
export function itemAtPosition(
  node: Ast.Expression,
  items: readonly OutputItem[],
  clause: 'GROUP' | 'ORDER',
): OutputItem | undefined {
  if (node.kind !== 'Literal' || node.type.kind !== 'int') return undefined;
  const item = items[Number(node.value) - 1];
  if (!item)
    throw sqlError(
      `${clause}_BY_POS_OUT_OF_RANGE`,
      `There is no column ${node.value}: the SELECT list has ${items.length}.`,
      node.span,
    );
  return item;
}

/** Whether a clause is the one word ALL, with no column of that name. */
export function isKeywordAll(nodes: readonly Ast.Expression[], resolver: ExpressionResolver): boolean {
  const [node] = nodes;
  return (
    nodes.length === 1 &&
    node.kind === 'Name' &&
    node.parts.length === 1 &&
    sameName(node.parts[0], 'all') &&
    !resolver.match(node.parts, node.span)
  );
}

export function resolveGroupKeys(
  nodes: readonly Ast.Expression[],
  items: readonly OutputItem[],
  resolver: ExpressionResolver,
): Expr[] {
  if (isKeywordAll(nodes, resolver))
    return items.map((item) => item.expr).filter((expr) => !hasAggregate(expr) && !hasWindow(expr));
  return nodes.map((node) => {
    const positional = itemAtPosition(node, items, 'GROUP');
    const key = positional?.expr ?? resolver.resolve(node);
    if (hasAggregate(key))
      throw sqlError(
        positional ? 'GROUP_BY_POS_AGGREGATE' : 'GROUP_BY_AGGREGATE',
        'An aggregate cannot stand in GROUP BY.',
        node.span,
      );
    if (hasWindow(key))
      throw sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'A window function cannot stand in GROUP BY.', node.span);
    return key;
  });
}

/** Collects the keys and aggregates of one GROUP BY, and rewrites the expressions above it to use their columns. */
export class Aggregation {
  private readonly keys = new Map<string, Named>();
  private readonly aggregates = new Map<string, Named<AggregateCall>>();

  constructor(
    keys: readonly Expr[],
    private readonly context: Context,
  ) {
    for (const key of keys) {
      if (!isOrderable(key.type)) throw notImplemented(`grouping by ${typeSql(key.type)}`);
      this.keys.set(keyOf(key), named(describe(key, context.zone), key));
    }
  }

  /** `onUngrouped` makes the error for a column that is neither grouped nor aggregated. */
  rewrite(expr: Expr, onUngrouped: (column: Attribute) => Error): Expr {
    return replaceParts(expr, (part) => {
      if (isConstant(part)) return part;
      const key = this.keys.get(keyOf(part));
      if (key) return key.attribute;
      if (part.kind === 'Column') throw onUngrouped(part);
      if (part.kind !== 'Aggregate') return undefined;
      const aggregate = this.aggregates.get(keyOf(part)) ?? named(describe(part, this.context.zone), part);
      this.aggregates.set(keyOf(part), aggregate);
      return aggregate.attribute;
    });
  }

  missingAggregation({ name }: Attribute, span: Span | undefined): Error {
    const condition = this.keys.size === 0 ? 'MISSING_GROUP_BY' : 'MISSING_AGGREGATION';
    return sqlError(condition, `${quoteName(name)} must be in GROUP BY, or inside an aggregate such as max.`, span);
  }

  /** To be called after every `rewrite`. */
  over(input: Plan): Plan {
    return { kind: 'Aggregate', input, keys: [...this.keys.values()], aggregates: [...this.aggregates.values()] };
  }
}

/** Each distinct row of `columns`, under the same ids. */
export function distinctRows(input: Plan, columns: readonly Attribute[], span: Span | undefined): Plan {
  if (!columns.every((column) => isOrderable(column.type))) {
    throw sqlError(
      'UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE',
      'Rows that hold maps cannot be compared for DISTINCT.',
      span,
    );
  }
  const keys = new Map(columns.map((attribute) => [attribute.id, { attribute, expr: attribute }]));
  return { kind: 'Aggregate', input, keys: [...keys.values()], aggregates: [] };
}
