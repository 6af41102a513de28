/** GROUP BY: resolves the keys, and rewrites the expressions above it to read the columns of an Aggregate node. */

import { type Span, sqlError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import { containsMap } from '../../../core/types.js';
import { describe } from '../../../expressions/describe.js';
import {
  type AggregateCall,
  type Attribute,
  charLengthsOf,
  columnUses,
  type Expr,
  isConstant,
  isVolatile,
  keyOf,
  partition,
  replaceParts,
  TRUE,
} from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { attributesOf, type Named, named, newAttribute, type Plan } from '../../plan.js';
import type { Context } from '../context.js';
import { resolveCall } from '../expressions/calls.js';
import { groupingError, hasAggregate, hasWindow, isGroupingCall } from '../expressions/conditions.js';
import { reuseVolatileCalls } from '../expressions/volatile-calls.js';
import type { OutputItem } from '../scopes/names.js';
import type { ClauseResolver } from '../scopes/scope.js';
import { GroupingSets } from './grouping-sets.js';

/** The item that `GROUP BY 2` or `ORDER BY 2` means, or undefined if `node` is not a position. */
export function itemAtPosition(
  node: Ast.Expression,
  items: readonly OutputItem[],
  clause: 'GROUP' | 'ORDER',
  { settings }: Context,
): OutputItem | undefined {
  if (!(clause === 'GROUP' ? settings.groupByOrdinal : settings.orderByOrdinal)) return undefined;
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

/** Whether a clause is the one word ALL, with no column of that name. A variable does not count. */
export function isKeywordAll(nodes: readonly Ast.Expression[], resolver: ClauseResolver): boolean {
  const [node] = nodes;
  return (
    nodes.length === 1 &&
    node.kind === 'Name' &&
    node.parts.length === 1 &&
    sameName(node.parts[0], 'all') &&
    !resolver.scope.names?.(node.parts, node.span)
  );
}

export type Grouping = Readonly<{ keys: readonly Expr[]; sets?: readonly (readonly Expr[])[] }>;

/** GROUP BY ALL: every item without an aggregate. */
function inferKeys(items: readonly OutputItem[], span: Span | undefined): Expr[] {
  const [aggregated, keys] = partition(
    items.map((item) => item.expr),
    hasAggregate,
  );
  const outsideAggregates = aggregated.map((expr) =>
    replaceParts(expr, (part) => (part.kind === 'Aggregate' ? TRUE : undefined)),
  );
  if (keys.length === 0 && columnUses(outsideAggregates).length > 0)
    throw sqlError(
      'UNRESOLVED_ALL_IN_GROUP_BY',
      'GROUP BY ALL cannot tell the keys from this SELECT list. List them.',
      span,
    );
  return keys.filter((key) => !hasWindow(key));
}

export function checkGroupingKey(key: Expr, span: Span | undefined, isPositional = false): Expr {
  if (hasAggregate(key))
    throw sqlError(
      isPositional ? 'GROUP_BY_POS_AGGREGATE' : 'GROUP_BY_AGGREGATE',
      'An aggregate cannot stand in GROUP BY.',
      span,
    );
  if (hasWindow(key))
    throw sqlError('UNSUPPORTED_EXPR_FOR_OPERATOR', 'A window function cannot stand in GROUP BY.', span);
  return key;
}

export function resolveGrouping(
  { keys, sets }: Ast.GroupBy,
  select: Ast.Select,
  items: readonly OutputItem[],
  resolver: ClauseResolver,
): Grouping {
  if (!sets && isKeywordAll(keys, resolver)) return { keys: inferKeys(items, keys[0].span) };
  const resolve = (node: Ast.Expression): Expr => {
    const positional = itemAtPosition(node, items, 'GROUP', resolver.context);
    if (positional && select.items.some(({ expression }) => expression.kind === 'Star'))
      throw sqlError('STAR_GROUP_BY_POS', 'GROUP BY cannot use positions when the SELECT list has a *.', node.span);
    return checkGroupingKey(positional?.expr ?? resolver.resolve(node), node.span, positional !== undefined);
  };
  const resolved = new Map<Ast.Expression, Expr>();
  for (const node of new Set([...keys, ...(sets?.flat() ?? [])])) {
    const key = resolve(node);
    resolved.set(
      node,
      isVolatile(key) ? reuseVolatileCalls([...items.map(({ expr }) => expr), ...resolved.values()])(key) : key,
    );
  }
  const exprsOf = (nodes: readonly Ast.Expression[]): Expr[] => nodes.map((node) => resolved.get(node) as Expr);
  return { keys: exprsOf(keys), sets: sets?.map(exprsOf) };
}

/** Collects the keys and aggregates of one GROUP BY, and rewrites the expressions above it to use their columns. */
export class Aggregation {
  private readonly keys = new Map<string, Named>();
  private readonly aggregates = new Map<string, Named<AggregateCall>>();
  private readonly sets: GroupingSets | undefined;

  /** `laterColumns` are made after the aggregation, by generators. */
  constructor(
    { keys, sets }: Grouping,
    private readonly context: Context,
    private readonly laterColumns: readonly Attribute[] = [],
  ) {
    const distinct = new Map(keys.map((key) => [keyOf(key), key]));
    this.sets = sets && new GroupingSets([...distinct.values()], sets);
    for (const [id, key] of distinct) {
      const attribute = newAttribute(describe(key, context.zone), key.type, charLengthsOf(key));
      this.keys.set(id, { attribute, expr: this.sets?.masked(key) ?? withMapsInOrder(key, context) });
    }
  }

  /** `onUngrouped` makes the error for a column that is neither grouped nor aggregated. */
  rewrite(expr: Expr, onUngrouped: (column: Attribute) => Error): Expr {
    return replaceParts(expr, (part) => {
      if (isConstant(part) && !isVolatile(part) && !(this.sets && part === expr)) return part;
      const key = this.keys.get(keyOf(part));
      if (key) return key.attribute;
      if (part.kind === 'Column') {
        if (
          [...this.laterColumns, ...attributesOf(this.context.outer?.parameters ?? [])].some(({ id }) => id === part.id)
        )
          return part;
        throw onUngrouped(part);
      }
      if (part.kind !== 'Aggregate') return undefined;
      if (isGroupingCall(part)) {
        if (!this.sets) throw groupingError(part.span);
        return this.sets.answer(part);
      }
      const aggregate = this.aggregates.get(keyOf(part)) ?? named(describe(part, this.context.zone), part);
      this.aggregates.set(keyOf(part), aggregate);
      return aggregate.attribute;
    });
  }

  missingAggregation({ name }: Attribute, span: Span | undefined): Error {
    const condition = this.keys.size === 0 ? 'MISSING_GROUP_BY' : 'MISSING_AGGREGATION';
    return sqlError(condition, `${quoteName(name)} must be in GROUP BY, or inside an aggregate such as max.`, span);
  }

  /** The Aggregate node. To be called after every `rewrite`. */
  over(input: Plan): Plan {
    const keys = [...this.keys.values(), ...(this.sets?.ownKeys ?? [])];
    return {
      kind: 'Aggregate',
      input: this.sets?.over(input) ?? input,
      keys,
      aggregates: [...this.aggregates.values()],
    };
  }
}

/** Maps with the same entries are one key, whatever their order. */
function withMapsInOrder(key: Expr, context: Context): Expr {
  return containsMap(key.type) ? resolveCall('sorted maps', [key], context) : key;
}

export function checkNoMaps(columns: readonly Attribute[], span: Span | undefined): void {
  if (columns.some((column) => containsMap(column.type)))
    throw sqlError(
      'UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE',
      'Rows that hold maps cannot be compared for DISTINCT, INTERSECT or EXCEPT.',
      span,
    );
}

/** Each distinct row of `columns`, under the same ids. */
export function distinctRows(input: Plan, columns: readonly Attribute[], span: Span | undefined): Plan {
  checkNoMaps(columns, span);
  const keys = new Map(columns.map((attribute) => [attribute.id, { attribute, expr: attribute }]));
  return { kind: 'Aggregate', input, keys: [...keys.values()], aggregates: [] };
}
