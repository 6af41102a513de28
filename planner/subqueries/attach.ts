/**
 * Joins one subquery to the outer rows. A scalar subquery becomes a single join. EXISTS and IN become a semi or anti
 * join where they are a whole filter condition, and a mark join elsewhere.
 */

import { BOOLEAN } from '../../core/types.js';
import type { Attribute, Expr, Subquery } from '../../expressions/expression.js';
import {
  conjunction,
  conjunctsOf,
  findParts,
  idsOf,
  isVolatile,
  predicate,
  TRUE,
} from '../../expressions/expression.js';
import type { Join, Named, Plan, Shared, SubqueryBody } from '../plan.js';
import {
  attributesOf,
  bodyOf,
  expressionsOf,
  filter,
  isSubquery,
  join,
  named,
  newAttribute,
  newId,
  nodesOf,
  outputOf,
  passThrough,
  withExtraColumns,
} from '../plan.js';
import type { JoinInput } from './correlation.js';
import { Decorrelator } from './correlation.js';

/**
 * Calls `build` with a decorrelator, the outer rows and the parameters' values. If the decorrelator needs the distinct
 * values, the outer rows are read twice, and so are put in a Share. `build` must call `rows` after decorrelating.
 */
function decorrelate(
  outer: Plan,
  parameters: readonly Named[],
  build: (decorrelator: Decorrelator, rows: () => Plan, values: readonly Expr[]) => Plan,
): Plan {
  const computed = parameters.map(({ attribute, expr }) =>
    expr.kind === 'Column' ? passThrough(expr) : named(attribute.name, expr),
  );
  const source = withExtraColumns(
    outer,
    computed.filter(({ attribute, expr }) => attribute !== expr),
  );
  const values = attributesOf(computed);
  const shared: Shared = { kind: 'Shared', id: newId(), output: outputOf(source) };
  let isShared = false;
  const decorrelator = new Decorrelator(attributesOf(parameters), () => {
    isShared = true;
    const keys = values.map((value) => named(value.name, value));
    return { plan: { kind: 'Aggregate', input: shared, keys, aggregates: [] }, domain: attributesOf(keys) };
  });
  const input = build(decorrelator, () => (isShared ? shared : source), values);
  return isShared ? { kind: 'Share', id: shared.id, source, input } : input;
}

/** The same plan under new ids, so that one subquery can be joined twice. */
function renumberColumns<T>(data: T, ids: Map<number, number>, isKept: (attribute: Attribute) => boolean): T {
  if (Array.isArray(data)) return data.map((each) => renumberColumns(each, ids, isKept)) as T;
  if (typeof data !== 'object' || data === null || Object.getPrototypeOf(data) !== Object.prototype) return data;
  const node = data as unknown as Attribute;
  if (node.kind === 'Column') {
    if (!isKept(node) && !ids.has(node.id)) ids.set(node.id, newId());
    return { ...node, id: ids.get(node.id) ?? node.id } as T;
  }
  const isOpaque = (key: string): boolean => ['table', 'chunks', 'constant', 'span', 'type'].includes(key);
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, isOpaque(key) ? value : renumberColumns(value, ids, isKept)]),
  ) as T;
}

function freshBody(subquery: Subquery): SubqueryBody {
  const body = bodyOf(subquery);
  const sharedIds = idsOf(sharedColumnsIn(body.plan));
  return renumberColumns(body, new Map(), ({ id }) => sharedIds.has(id));
}

function sharedColumnsIn(plan: Plan): Attribute[] {
  return nodesOf(plan).flatMap((node) => [
    ...(node.kind === 'Shared' ? node.output : []),
    ...findParts(expressionsOf(node), isSubquery).flatMap((inner) => sharedColumnsIn(bodyOf(inner).plan)),
  ]);
}

function markJoin(left: Plan, right: Plan, conditions: readonly Expr[]): [Plan, Attribute] {
  const mark = newAttribute('exists', BOOLEAN);
  return [{ ...join(left, right, 'mark', conditions), mark }, mark];
}

/**
 * `x NOT IN (…)` as three mark joins. It is true if no row equals x, no row is NULL, and x is not NULL or there are no
 * rows.
 */
function notInOneColumn(left: Plan, { plan, conditions }: JoinInput, value: Expr, column: Attribute): [Plan, Expr] {
  const shared: Shared = { kind: 'Shared', id: newId(), output: outputOf(plan) };
  const [first, hasEqual] = markJoin(left, shared, [...conditions, predicate('=', value, column)]);
  const [second, hasNull] = markJoin(first, shared, [...conditions, predicate('isnull', column)]);
  const [input, hasAny] = markJoin(second, shared, conditions);
  const isUnknown = predicate('or', hasNull, predicate('and', predicate('isnull', value), hasAny));
  return [
    { kind: 'Share', id: shared.id, source: plan, input },
    predicate('not', predicate('or', hasEqual, isUnknown)),
  ];
}

/**
 * Returns the outer plan joined with the subquery, and an expression over it for the subquery's value. `isNegated` says
 * that the subquery is under NOT, which the value then includes. `isCondition` says that it is a whole conjunct of a
 * filter, so the join may drop the rows that fail it.
 */
export function attachSubquery(
  outer: Plan,
  subquery: Subquery,
  use: Readonly<{ isNegated: boolean; isCondition: boolean }>,
): [Plan, Expr] {
  // The left side of IN may be evaluated more than once, so a volatile one is computed into a column first.
  const volatile = new Map(subquery.args.filter(isVolatile).map((arg) => [arg, named('value', arg)]));
  const args = subquery.args.map((arg) => volatile.get(arg)?.attribute ?? arg);
  const { plan, output, parameters } = freshBody(subquery);
  const { test, valueCount } = subquery;
  const bound = parameters.map((attribute, index) => ({ attribute, expr: args[valueCount + index] }));
  let result: Expr = output[0];
  const joined = decorrelate(withExtraColumns(outer, [...volatile.values()]), bound, (decorrelator, rows, values) => {
    const extension = test === 'scalar' && values.length > 0 && decorrelator.extend(rows, values, plan);
    if (extension) return extension;
    const paired = decorrelator.toJoinInput(plan, values);
    if (test === 'scalar') return join(rows(), paired.plan, 'single', paired.conditions);
    let attached: Plan;
    if (use.isNegated && valueCount === 1) {
      [attached, result] = notInOneColumn(rows(), paired, args[0], output[0]);
      return attached;
    }
    const equalities = args.slice(0, valueCount).map((value, index) => predicate('=', value, output[index]));
    const matches = use.isNegated
      ? equalities.map((equal) => predicate('or', equal, predicate('isnull', equal)))
      : equalities;
    const conditions = [...paired.conditions, ...matches];
    result = TRUE;
    if (use.isCondition) return join(rows(), paired.plan, use.isNegated ? 'anti' : 'semi', conditions);
    [attached, result] = markJoin(rows(), paired.plan, conditions);
    if (use.isNegated) result = predicate('not', result);
    return attached;
  });
  return [joined, result];
}

export function attachLateral({ lateral = [], ...plan }: Join): Plan {
  return decorrelate(plan.left, lateral, (decorrelator, rows, values) => {
    const conjuncts = conjunctsOf(plan.condition);
    const isInner = plan.type === 'inner';
    const extension =
      lateral.length > 0 &&
      (isInner || conjuncts.length === 0) &&
      decorrelator.extend(rows, values, plan.right, isInner);
    if (extension) return filter(extension, conjuncts);
    const paired = decorrelator.toJoinInput(plan.right, values);
    return { ...plan, left: rows(), right: paired.plan, condition: conjunction([...paired.conditions, ...conjuncts]) };
  });
}
