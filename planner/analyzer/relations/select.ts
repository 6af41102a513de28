/**
 * Resolves a SELECT. Its clauses are first resolved as whole expressions over the input. Their aggregates, generators
 * and window calls are then moved into plan nodes of their own, in the order in which SQL evaluates them.
 */

import type { Span } from '../../../core/errors.js';
import type { Attribute, Expr, SortKey } from '../../../expressions/expression.js';
import {
  findParts,
  idsOf,
  isConstant,
  isRandomCall,
  isVolatile,
  keyOf,
  mapSortKeys,
  replaceParts,
} from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { call, ONE_ROW } from '../../../parser/ast.js';
import type { Named, Plan } from '../../plan.js';
import { attributesOf, filter, named, passThrough, project, withExtraColumns } from '../../plan.js';
import type { Analyzed, Context, NameSource, ScopeColumn } from '../context.js';
import { checkCondition, hasAggregate } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { reuseVolatileCalls, withSharedItems } from '../expressions/volatile-calls.js';
import type { OutputItem } from '../scopes/names.js';
import { firstOf, fromColumns, fromItems, unresolvedColumn } from '../scopes/names.js';
import { resolveInTurn } from '../scopes/scope.js';
import type { Grouping } from './aggregation.js';
import { Aggregation, distinctRows, resolveGrouping } from './aggregation.js';
import type { RowGenerator } from './generators.js';
import { generatedColumns } from './generators.js';
import { analyzeHinted } from './hints.js';
import { checkNoAggregates, resolveSortKeys, windowInSortKey } from './ordering.js';
import type { SelectList } from './select-list.js';
import { resolveSelectList } from './select-list.js';
import { withTimeWindow } from './time-windows.js';
import { WindowExtraction } from './windows.js';

type Clauses = SelectList & Readonly<{ grouping?: Grouping; having?: Expr; sortKeys: readonly SortKey[] }>;

/** Every clause is resolved against the input, with an alias standing for its expression. */
function resolveClauses(
  select: Ast.Select,
  order: Ast.SortNode | undefined,
  columns: readonly ScopeColumn[],
  context: Context,
): Clauses {
  const windows = [...select.windows, ...(order?.windows ?? [])];
  const list = resolveSelectList(select.items, { columns, windows }, context);
  const { items } = list;
  const [inputs, outputs] = [fromColumns(columns), fromItems(items)];
  const resolver = (...sources: NameSource[]): ExpressionResolver =>
    new ExpressionResolver(context, {
      columns,
      windows,
      names: firstOf(...sources),
      aggregateNames: firstOf(inputs, outputs),
      items,
    });
  const grouping =
    select.groupBy &&
    resolveGrouping(
      select.groupBy,
      select,
      items,
      context.settings.groupByAliases ? resolver(inputs, outputs) : resolver(inputs),
    );
  // In HAVING, a grouped column comes before an alias of the same name.
  const keyIds = idsOf(grouping?.keys.filter((key) => key.kind === 'Column') ?? []);
  const grouped = fromColumns(columns.filter(({ attribute }) => keyIds.has(attribute.id)));
  const having =
    select.having &&
    checkCondition(
      resolveInTurn(select.having, [resolver(grouped, outputs, inputs), resolver(outputs, inputs)]),
      'HAVING',
      select.having.span,
    );
  for (const key of order?.distributeBy ?? []) resolver(outputs, inputs).resolve(key);
  return {
    ...list,
    grouping,
    having,
    sortKeys: order ? resolveSortKeys(order.items, items, [resolver(outputs, inputs), resolver(inputs, outputs)]) : [],
  };
}

/** A volatile call that repeats a key, or that HAVING or ORDER BY repeats from the list, means the value computed there. */
function withCallsReused(clauses: Clauses): Clauses {
  const keys = clauses.grouping?.keys ?? [];
  const fromKeys = reuseVolatileCalls(keys);
  const items = clauses.items.map((item) => ({ ...item, expr: fromKeys(item.expr) }));
  const exprs = items.map(({ expr }) => expr);
  const fromList = reuseVolatileCalls([...keys, ...exprs, ...findParts(exprs, (part) => part.kind === 'Aggregate')]);
  return {
    ...clauses,
    items,
    generators: clauses.generators.map((each) => ({ ...each, collection: fromKeys(each.collection) })),
    having: clauses.having && fromList(clauses.having),
    sortKeys: mapSortKeys(clauses.sortKeys, fromList),
  };
}

/** Builds GROUP BY and HAVING, if the query has them, and rewrites the later clauses to read from there. */
function buildAggregation(
  input: Plan,
  clauses: Clauses,
  select: Ast.Select,
  sortSpan: Span | undefined,
  context: Context,
): [Plan, Clauses] {
  const { items, spans, generators, grouping, having, sortKeys } = clauses;
  if (
    !grouping &&
    !having &&
    ![...items.map((item) => item.expr), ...generators.map((each) => each.collection)].some(hasAggregate)
  ) {
    checkNoAggregates(sortKeys, sortSpan);
    return [input, clauses];
  }
  const aggregation = new Aggregation(grouping ?? { keys: [] }, context, generators.flatMap(generatedColumns));
  const inList = (expr: Expr, span: Span | undefined): Expr =>
    aggregation.rewrite(expr, (column) => aggregation.missingAggregation(column, span));
  const afterList = (expr: Expr, span: Span | undefined): Expr =>
    aggregation.rewrite(expr, (column) => unresolvedColumn([column.name], items, span));
  const rewritten = {
    ...clauses,
    items: items.map((item, index) => ({ ...item, expr: inList(item.expr, spans[index]) })),
    generators: generators.map((generator) => ({
      ...generator,
      collection: inList(generator.collection, select.span),
    })),
    sortKeys: mapSortKeys(sortKeys, (expr) => afterList(expr, sortSpan)),
  };
  if (!having) return [aggregation.over(input), rewritten];
  const condition = afterList(having, select.having?.span);
  const { plan, read } = withSharedItems(
    aggregation.over(input),
    rewritten.items.map(({ expr }) => expr),
    condition,
  );
  return [
    filter(plan, [read(condition)]),
    {
      ...rewritten,
      items: rewritten.items.map((item) => ({ ...item, expr: read(item.expr) })),
      sortKeys: mapSortKeys(rewritten.sortKeys, read),
    },
  ];
}

/** A call such as `rand()` that several items use through its alias must give them all one value, so it gets a column. */
function withSharedInstances(input: Plan, items: readonly OutputItem[]): [Plan, readonly OutputItem[]] {
  const uses = items.flatMap((item) => [...new Set(findParts([item.expr], isRandomCall))]);
  const seen = new Set<number>();
  const shared = new Map(
    uses.filter((use) => seen.size === seen.add(use.instance).size).map((use) => [keyOf(use), named(use.name, use)]),
  );
  const replaced = (expr: Expr): Expr =>
    replaceParts(expr, (part) => (isRandomCall(part) ? shared.get(keyOf(part))?.attribute : undefined));
  return [withExtraColumns(input, [...shared.values()]), items.map((item) => ({ ...item, expr: replaced(item.expr) }))];
}

function withGenerators(input: Plan, generators: readonly RowGenerator[], context: Context): Plan {
  return generators.reduce<Plan>((plan, generator) => {
    const windows = new WindowExtraction(context);
    const collection = windows.rewrite(generator.collection);
    return { ...generator, collection, input: windows.over(plan) };
  }, input);
}

/** A SELECT, with the ORDER BY that follows it. */
export function analyzeSelect(written: Ast.Select, order: Ast.SortNode | undefined, context: Context): Analyzed {
  if (context.settings.havingAsWhere && written.having && !written.groupBy) {
    const { where, having } = written;
    return analyzeSelect(
      { ...written, where: where ? call('and', [where, having], having.span) : having, having: undefined },
      order,
      context,
    );
  }
  return selectFrom(analyzeHinted(written.from ?? ONE_ROW, written.hints, context), written, order, context);
}

/** The clauses after FROM, in their order of evaluation: WHERE, GROUP BY, HAVING, generators, windows, the list, DISTINCT, ORDER BY. */
export function selectFrom(
  source: Analyzed,
  written: Ast.Select,
  order: Ast.SortNode | undefined,
  context: Context,
): Analyzed {
  const where =
    written.where &&
    new ExpressionResolver(context, { columns: source.columns, windows: written.windows }).resolve(written.where);
  const filtered = filter(source.plan, where ? [checkCondition(where, 'WHERE', written.where?.span)] : []);
  const [from, select] = withTimeWindow({ ...source, plan: filtered }, written, context);
  const sortSpan = order?.items[0]?.expression.span;
  const [grouped, { items, generators, sortKeys }] = buildAggregation(
    from.plan,
    withCallsReused(resolveClauses(select, order, from.columns, context)),
    select,
    sortSpan,
    context,
  );

  const windows = new WindowExtraction(context);
  const [input, computed] = withSharedInstances(withGenerators(grouped, generators, context), items);
  const isOwnColumn = (expr: Expr): expr is Attribute =>
    expr.kind === 'Column' && !context.outer?.parameters.some(({ attribute }) => attribute.id === expr.id);
  const outputs = computed.map(({ expr, name, isAliased }) =>
    isOwnColumn(expr) && !isAliased ? passThrough(expr) : named(name, windows.rewrite(expr)),
  );
  const outputByKey = new Map(items.map((item, index) => [keyOf(item.expr), outputs[index].attribute]));
  // A sort key uses the list's columns where it can. Any other input column that it needs is projected too, but is not in the result.
  const carried: Named[] = [];
  const keys = mapSortKeys(sortKeys, (key) =>
    replaceParts(key, (part) => {
      if (isConstant(part) && !isVolatile(part)) return part;
      const output = outputByKey.get(keyOf(part));
      if (output) return output;
      if (part.kind === 'Window') throw windowInSortKey(sortSpan);
      if (!isOwnColumn(part)) return undefined;
      if (select.distinct) throw unresolvedColumn([part.name], items, sortSpan);
      carried.push(passThrough(part));
      return part;
    }),
  );

  let plan = project(windows.over(input), [...outputs, ...carried]);
  if (select.distinct) plan = distinctRows(plan, attributesOf(outputs), select.span);
  if (keys.length > 0) plan = { kind: 'Sort', input: plan, keys };
  return {
    plan,
    columns: items.map(({ name, column }, index) => ({
      attribute: outputs[index].attribute,
      name,
      qualifier: column?.qualifier ?? [],
      origin: column?.origin,
    })),
    hint: from.hint,
  };
}
