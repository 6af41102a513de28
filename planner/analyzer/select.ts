import { type Span, sqlError } from '../../core/errors.js';
import {
  type Attribute,
  type Expr,
  isConstant,
  keyOf,
  mapSortKeys,
  replaceParts,
  type SortKey,
} from '../../expressions/expression.js';
import type * as Ast from '../../parser/ast.js';
import { attributesOf, filter, type Named, named, type Plan, passThrough, project } from '../plan.js';
import { Aggregation, distinctRows, resolveGroupKeys } from './aggregation.js';
import { columnName } from './column-names.js';
import { checkCondition, hasAggregate } from './conditions.js';
import type { Analyzed, Context, ScopeColumn } from './context.js';
import { ExpressionResolver } from './expressions.js';
import { analyzeHinted } from './hints.js';
import { fromColumns, fromItems, type NameSource, type OutputItem, unresolvedColumn } from './names.js';
import { resolveSortKeys } from './ordering.js';
import { WindowExtraction } from './windows.js';

const ONE_ROW: Ast.Relation = { kind: 'Values', rows: [[]] };

export type OrderClause = Readonly<{ items: readonly Ast.SortItem[]; windows: readonly Ast.NamedWindow[] }>;

/** `spans` says where each item was written. */
type Clauses = Readonly<{
  items: readonly OutputItem[];
  spans: readonly (Span | undefined)[];
  groupKeys?: readonly Expr[];
  having?: Expr;
  sortKeys: readonly SortKey[];
}>;

/** Every clause is resolved against the input, with an alias standing for its expression. */
function resolveClauses(
  select: Ast.Select,
  order: OrderClause | undefined,
  columns: readonly ScopeColumn[],
  context: Context,
): Clauses {
  const windows = [...select.windows, ...(order?.windows ?? [])];
  const items: OutputItem[] = [];
  const spans: (Span | undefined)[] = [];
  const aliased: OutputItem[] = [];
  const [inputs, outputs] = [fromColumns(columns), fromItems(items)];
  const resolver = (...sources: NameSource[]): ExpressionResolver =>
    new ExpressionResolver(context, {
      columns,
      windows,
      sources,
      aggregateSources: [inputs, fromItems(aliased)],
      items: aliased,
    });

  const listResolver = resolver(inputs, fromItems(aliased));
  for (const { expression, alias } of select.items) {
    if (expression.kind === 'Star' && alias === undefined) items.push(...listResolver.expandStar(expression));
    else {
      const expr = listResolver.resolve(expression);
      const qualifier =
        alias === undefined && expression.kind === 'Name' && expr.kind === 'Column'
          ? inputs(expression.parts, expression.span)?.qualifier
          : undefined;
      items.push({
        expr,
        name: alias ?? columnName(expression, listResolver),
        qualifier: qualifier ?? [],
        isAliased: alias !== undefined,
      });
      if (alias !== undefined) aliased.push(items[items.length - 1]);
    }
    while (spans.length < items.length) spans.push(expression.span);
  }

  const groupKeys = select.groupBy && resolveGroupKeys(select.groupBy, items, resolver(inputs, outputs));
  // In HAVING, a grouped column comes before an alias of the same name.
  const grouped = fromColumns(
    columns.filter(({ attribute }) => groupKeys?.some((key) => key.kind === 'Column' && key.id === attribute.id)),
  );
  const having =
    select.having &&
    checkCondition(resolver(grouped, outputs, inputs).resolve(select.having), 'HAVING', select.having.span);
  return {
    items,
    spans,
    groupKeys,
    having,
    sortKeys: order ? resolveSortKeys(order.items, items, resolver(outputs, inputs)) : [],
  };
}

/** Builds GROUP BY and HAVING, if the query has them, and rewrites the later clauses to read from there. */
function aggregate(
  input: Plan,
  clauses: Clauses,
  select: Ast.Select,
  sortSpan: Span | undefined,
  context: Context,
): [Plan, Clauses] {
  const { items, spans, groupKeys, having, sortKeys } = clauses;
  if (!groupKeys && !having && !items.some((item) => hasAggregate(item.expr))) {
    if (sortKeys.some((key) => hasAggregate(key.expr)))
      throw sqlError(
        'UNSUPPORTED_EXPR_FOR_OPERATOR',
        'ORDER BY has an aggregate, and the query has no groups.',
        sortSpan,
      );
    return [input, clauses];
  }
  const aggregation = new Aggregation(groupKeys ?? [], context);
  const notInOutput = (span: Span | undefined) => (column: Attribute) => unresolvedColumn([column.name], items, span);
  const rewritten = {
    ...clauses,
    items: items.map((item, index) => ({
      ...item,
      expr: aggregation.rewrite(item.expr, (column) => aggregation.missingAggregation(column, spans[index])),
    })),
    sortKeys: mapSortKeys(sortKeys, (expr) => aggregation.rewrite(expr, notInOutput(sortSpan))),
  };
  const conditions = having ? [aggregation.rewrite(having, notInOutput(select.having?.span))] : [];
  return [filter(aggregation.over(input), conditions), rewritten];
}

/** The order of evaluation: FROM, WHERE, GROUP BY, HAVING, windows, the list, DISTINCT, ORDER BY. */
export function analyzeSelect(select: Ast.Select, order: OrderClause | undefined, context: Context): Analyzed {
  const from = analyzeHinted(select.from ?? ONE_ROW, select.hints, context);
  const where =
    select.where &&
    new ExpressionResolver(context, { columns: from.columns, windows: select.windows }).resolve(select.where);
  const filtered = filter(from.plan, where ? [checkCondition(where, 'WHERE', select.where?.span)] : []);
  const sortSpan = order?.items[0].expression.span;
  const [grouped, { items, sortKeys }] = aggregate(
    filtered,
    resolveClauses(select, order, from.columns, context),
    select,
    sortSpan,
    context,
  );

  const windows = new WindowExtraction(context);
  const outputs = items.map(({ expr, name, isAliased }) =>
    expr.kind === 'Column' && !isAliased ? passThrough(expr) : named(name, windows.rewrite(expr)),
  );
  const outputByKey = new Map(items.map((item, index) => [keyOf(item.expr), outputs[index].attribute]));
  // A sort key uses the list's columns where it can. What else it needs is carried beside them, unseen.
  const carried: Named[] = [];
  const keys = mapSortKeys(sortKeys, (key) =>
    replaceParts(key, (part) => {
      if (isConstant(part)) return part;
      const output = outputByKey.get(keyOf(part));
      if (output) return output;
      if (part.kind === 'Window')
        throw sqlError(
          'UNSUPPORTED_EXPR_FOR_OPERATOR',
          'To sort by a window function, put it in the SELECT list.',
          sortSpan,
        );
      if (part.kind !== 'Column') return undefined;
      if (select.distinct) throw unresolvedColumn([part.name], items, sortSpan);
      carried.push(passThrough(part));
      return part;
    }),
  );

  let plan = project(windows.over(grouped), [...outputs, ...carried]);
  if (select.distinct) plan = distinctRows(plan, attributesOf(outputs), select.span);
  if (keys.length > 0) plan = { kind: 'Sort', input: plan, keys };
  return {
    plan,
    columns: items.map(({ name, qualifier }, index) => ({ attribute: outputs[index].attribute, name, qualifier })),
    hint: from.hint,
  };
}
