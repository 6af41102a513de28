/**
 * Resolved expressions, and the traversals and tests that the planner shares. An expression is immutable plain data in
 * which every node has a type and every column an id. Operators are calls, such as `=` and `and`.
 */

import type { Direction } from '../columnar/row-order.js';
import type { CharField } from '../core/declared-types.js';
import type { Span } from '../core/errors.js';
import { treeMeasurer } from '../core/limits.js';
import { BOOLEAN, type DataType, sameType, typeName } from '../core/types.js';
import type { UserFunction } from '../core/user-function.js';
import type { Value } from '../core/values.js';
import type { Argument, Mode } from '../functions/declaration.js';

/** A column of some plan node. Its id is unique within the query, so no rewrite has to keep track of positions. */
export type Attribute = Readonly<{ kind: 'Column'; id: number }> & CharField;
export type Literal = Readonly<{ kind: 'Literal'; type: DataType; constant: Value }>;

type Applied = Readonly<{ name: string; args: readonly Expr[]; type: DataType; mode: Mode; span?: Span }>;
/**
 * A scalar function call. One that is volatile, like `rand()`, has an `instance`: the id of the call as the query wrote
 * it. If a rewrite copies the call, all the copies give the same value within a row. `policy` is the value of the
 * setting, if any, that the function's behaviour depends on.
 */
export type Call = Readonly<{ kind: 'Call'; instance?: number; user?: UserFunction; policy?: string }> & Applied;

/** A lambda's parameter. Its id is its depth among the parameters in scope, so equal lambdas are equal data. */
export type Variable = Readonly<{ kind: 'Variable'; id: number; name: string; type: DataType }>;
/** A lambda that `runsOnce` for each row shares the values of volatile calls with the expression around it. */
export type LambdaExpr = Readonly<{
  kind: 'Lambda';
  parameters: readonly Variable[];
  body: Expr;
  type: DataType;
  runsOnce?: boolean;
}>;

/**
 * The first `valueCount` of `args` are the values that IN looks for, and the rest are the outer values that the
 * subquery is correlated with. `body` is its plan, which is opaque at this layer. Equal bodies have equal `key`s.
 */
export type Subquery = Readonly<{
  kind: 'Subquery';
  test: 'scalar' | 'exists' | 'in';
  args: readonly Expr[];
  valueCount: number;
  body: object;
  key: string;
  type: DataType;
  span?: Span;
}>;
export type Cast = Readonly<{ kind: 'Cast'; input: Expr; type: DataType; mode: Mode; span?: Span }>;
export type AggregateCall = Readonly<{ kind: 'Aggregate'; distinct: boolean; filter?: Expr }> & Applied;
export type WindowCall = Readonly<{ kind: 'Window'; window: WindowSpec; frame: Frame; ignoreNulls: boolean }> & Applied;

export type SortKey = Direction & Readonly<{ expr: Expr }>;
export type WindowSpec = Readonly<{ partitionBy: readonly Expr[]; orderBy: readonly SortKey[] }>;

/** One end of a window frame: UNBOUNDED, a RANGE's CURRENT ROW (`peers`), a ROWS offset, or a value of the sort key. */
export type FrameBound =
  | Readonly<{ kind: 'unbounded' | 'peers' }>
  | Readonly<{ kind: 'rows'; offset: number }>
  | Readonly<{ kind: 'value'; value: Expr }>;
export type Frame = Readonly<{ start: FrameBound; end: FrameBound }>;

/** Aggregates, window calls and subqueries appear inside other expressions only until they are moved to plan nodes. */
export type Expr = Attribute | Literal | Call | Cast | Variable | LambdaExpr | AggregateCall | WindowCall | Subquery;

export function literal(type: DataType, constant: Value): Literal {
  return { kind: 'Literal', type, constant };
}

export const TRUE = literal(BOOLEAN, true);

export function castTo(input: Expr, type: DataType, mode: Mode, span?: Span): Expr {
  if (sameType(input.type, type)) return input;
  if (input.kind === 'Lambda') return { ...input, body: castTo(input.body, type, mode, span), type };
  return input.kind === 'Literal' && input.constant === null
    ? literal(type, null)
    : { kind: 'Cast', input, type, mode, span };
}

export function charLengthsOf(expr: Expr): CharField['charLengths'] {
  return expr.kind === 'Column' ? expr.charLengths : undefined;
}

export function argumentsOf(exprs: readonly Expr[]): Argument[] {
  return exprs.map((expr) => (expr.kind === 'Literal' ? expr : { type: expr.type }));
}

/** `items` itself if `visit` changes none of them. */
export function mapSame<T>(items: readonly T[], visit: (item: T) => T): readonly T[] {
  const mapped = items.map((item) => visit(item));
  return mapped.every((item, index) => item === items[index]) ? items : mapped;
}

/** `node` itself if no field changes, so that `===` tells whether a rewrite did anything. */
export function patch<T extends object>(node: T, changes: Partial<T>): T {
  return (Object.keys(changes) as (keyof T)[]).every((key) => node[key] === changes[key])
    ? node
    : { ...node, ...changes };
}

export function mapSortKeys(keys: readonly SortKey[], visit: (expr: Expr) => Expr): readonly SortKey[] {
  return mapSame(keys, (key) => patch(key, { expr: visit(key.expr) }));
}

/** Rebuilds a node with each child visited. Every traversal is built on it, so only it lists a node's children. */
export function mapOperands(expr: Expr, visit: (child: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'Column':
    case 'Literal':
    case 'Variable':
      return expr;
    case 'Cast':
      return patch(expr, { input: visit(expr.input) });
    case 'Lambda':
      return patch(expr, { body: visit(expr.body) });
    case 'Call':
    case 'Subquery':
      return patch(expr, { args: mapSame(expr.args, visit) });
    case 'Aggregate':
      return patch(expr, { args: mapSame(expr.args, visit), filter: expr.filter && visit(expr.filter) });
    case 'Window': {
      const { window, frame } = expr;
      const bound = (end: FrameBound): FrameBound =>
        end.kind === 'value' ? patch(end, { value: visit(end.value) }) : end;
      return patch(expr, {
        args: mapSame(expr.args, visit),
        window: patch(window, {
          partitionBy: mapSame(window.partitionBy, visit),
          orderBy: mapSortKeys(window.orderBy, visit),
        }),
        frame: patch(frame, { start: bound(frame.start), end: bound(frame.end) }),
      });
    }
  }
}

export function operandsOf(expr: Expr): readonly Expr[] {
  if (expr.kind === 'Call') return expr.args;
  const operands: Expr[] = [];
  mapOperands(expr, (child) => {
    operands.push(child);
    return child;
  });
  return operands;
}

export const extentOf = treeMeasurer<Expr>(operandsOf);

export function rewriteUp(expr: Expr, rewrite: (node: Expr) => Expr): Expr {
  return rewrite(mapOperands(expr, (child) => rewriteUp(child, rewrite)));
}

/** Replaces the outermost subexpressions for which `replace` returns something. */
export function replaceParts(expr: Expr, replace: (node: Expr) => Expr | undefined): Expr {
  return replace(expr) ?? mapOperands(expr, (child) => replaceParts(child, replace));
}

export function substitute(expr: Expr, replacements: ReadonlyMap<number, Expr>): Expr {
  return replaceParts(expr, (node) => (node.kind === 'Column' ? replacements.get(node.id) : undefined));
}

export function findPart(expr: Expr, test: (node: Expr) => boolean): Expr | undefined {
  if (test(expr)) return expr;
  for (const child of operandsOf(expr)) {
    const found = findPart(child, test);
    if (found) return found;
  }
  return undefined;
}

/** The outermost subexpressions that pass `test`. */
export function findParts<E extends Expr>(exprs: readonly Expr[], test: (node: Expr) => node is E): E[] {
  const found: E[] = [];
  const search = (expr: Expr): void => {
    if (test(expr)) found.push(expr);
    else operandsOf(expr).forEach(search);
  };
  exprs.forEach(search);
  return found;
}

export function hasPart(expr: Expr, kind: Expr['kind']): boolean {
  return findPart(expr, (part) => part.kind === kind) !== undefined;
}

export function isInstance(expr: Expr): expr is Call & Readonly<{ instance: number }> {
  return expr.kind === 'Call' && expr.instance !== undefined;
}

/**
 * Whether it may give another value each time: it calls `rand` or its like, or a user's function that is not declared
 * deterministic.
 */
export function isVolatile(expr: Expr): boolean {
  return findPart(expr, isInstance) !== undefined;
}

export function isRandomCall(expr: Expr): expr is Call & Readonly<{ instance: number }> {
  return isInstance(expr) && !expr.user;
}

/**
 * Whether it is free of `rand` and its like, which some clauses refuse and whose values depend on the rows before. A
 * user's function passes, since it may stand anywhere. Before copying an expression or reusing its value, ask
 * `isVolatile`.
 */
export function isDeterministic(expr: Expr): boolean {
  return !findPart(expr, isRandomCall);
}

/** The instances that an expression computes once for a row. Those inside a lambda are computed for each call of it. */
export function instancesIn(expr: Expr): number[] {
  if (expr.kind === 'Lambda' && !expr.runsOnce) return [];
  return [...(isInstance(expr) ? [expr.instance] : []), ...operandsOf(expr).flatMap(instancesIn)];
}

/** The instances of volatile calls that appear in more than one of the expressions. */
export function sharedInstances(exprs: readonly Expr[]): Set<number> {
  const seen = new Set<number>();
  const uses = exprs.filter(isVolatile).flatMap((expr) => [...new Set(instancesIn(expr))]);
  return new Set(uses.filter((instance) => seen.size === seen.add(instance).size));
}

/** Every use of a column, repeats included. */
export function columnUses(exprs: readonly Expr[]): Attribute[] {
  return findParts(exprs, (expr) => expr.kind === 'Column');
}

export function idsOf(attributes: readonly Attribute[]): Set<number> {
  return new Set(attributes.map((attribute) => attribute.id));
}

const positionsBySchema = new WeakMap<readonly Attribute[], ReadonlyMap<number, number>>();

/** The first position of each column id. It is cached, since every expression over the same columns asks. */
export function positionsById(schema: readonly Attribute[]): ReadonlyMap<number, number> {
  const positions =
    positionsBySchema.get(schema) ?? new Map(schema.map(({ id }, position) => [id, position] as const).reverse());
  positionsBySchema.set(schema, positions);
  return positions;
}

export function usesOnly(expr: Expr, ids: ReadonlySet<number>): boolean {
  return columnUses([expr]).every((column) => ids.has(column.id));
}

/** Whether its value depends on no row and no outer lambda. `bound` has the parameters of the lambdas entered so far. */
function isClosed(expr: Expr, bound: readonly Variable[]): boolean {
  if (expr.kind === 'Variable') return bound.some(({ id }) => id === expr.id);
  if (expr.kind === 'Lambda') return isClosed(expr.body, [...bound, ...expr.parameters]);
  const needsNoRow = expr.kind === 'Literal' || expr.kind === 'Cast' || (expr.kind === 'Call' && !isRandomCall(expr));
  return needsNoRow && operandsOf(expr).every((operand) => isClosed(operand, bound));
}

/** Whether it uses the parameter of a lambda around it. */
export function usesOuterVariable(expr: Expr, bound: readonly Variable[] = []): boolean {
  if (expr.kind === 'Variable') return !bound.some(({ id }) => id === expr.id);
  const inner = expr.kind === 'Lambda' ? [...bound, ...expr.parameters] : bound;
  return operandsOf(expr).some((operand) => usesOuterVariable(operand, inner));
}

/** Whether it is allowed where a constant is required. A user's function is, and is then called once. */
export function isConstant(expr: Expr): boolean {
  return isClosed(expr, []);
}

const keys = new WeakMap<Expr, string>();

function valueKey(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(valueKey)}]`;
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}

function shapeKey(expr: Expr): string {
  switch (expr.kind) {
    case 'Column':
      return `#${expr.id}`;
    case 'Literal':
      return `${typeName(expr.type)} ${valueKey(expr.constant)}`;
    case 'Cast':
      return `${expr.mode} ${typeName(expr.type)}`;
    case 'Call':
      return `${expr.mode} ${expr.name} ${expr.instance ?? ''} ${expr.user?.id ?? ''}`;
    case 'Variable':
      return `$${expr.id}`;
    case 'Lambda':
      return `${expr.parameters.map(keyOf)} ->`;
    case 'Subquery':
      return `${expr.test} ${expr.key}`;
    case 'Aggregate':
      return `${expr.mode} ${expr.name} ${expr.distinct} ${expr.args.length}`;
    case 'Window': {
      const { window, frame } = expr;
      const directions = window.orderBy.map((key) => [key.descending, key.nullsFirst]);
      const bounds = [frame.start, frame.end].map((end) => (end.kind === 'rows' ? end.offset : end.kind));
      return `${expr.mode} ${expr.name} ${expr.ignoreNulls} ${expr.args.length} ${window.partitionBy.length} ${directions} ${bounds}`;
    }
  }
}

/** A canonical form: equal for expressions that compute the same thing in the same way, wherever they were written. */
export function keyOf(expr: Expr): string {
  let key = keys.get(expr);
  if (key === undefined) {
    const operands = operandsOf(expr).map(keyOf);
    const commutes =
      expr.kind === 'Call' && (expr.name === 'numeric +' || expr.name === 'numeric *' || expr.name === '=');
    key = `${shapeKey(expr)}(${commutes ? operands.sort() : operands})`;
    keys.set(expr, key);
  }
  return key;
}

export function isCall(expr: Expr, name: string): expr is Call {
  return expr.kind === 'Call' && expr.name === name;
}

/** Whether the terms of an AND or OR may be computed apart. Those of `rand() BETWEEN 0.2 AND 0.4` must see one value. */
export function hasSeparableTerms({ args }: Call): boolean {
  return sharedInstances(args).size === 0;
}

export function conjunctsOf(condition: Expr | undefined): Expr[] {
  if (!condition || (condition.kind === 'Literal' && condition.constant === true)) return [];
  return isCall(condition, 'and') && hasSeparableTerms(condition) ? condition.args.flatMap(conjunctsOf) : [condition];
}

/** A comparison or connective over arguments that already have matching types. */
export function predicate(name: string, ...args: Expr[]): Expr {
  return { kind: 'Call', name, args, type: BOOLEAN, mode: 'ansi' };
}

/** The second argument where the first is true, and otherwise the third or NULL. */
export function choose(condition: Expr, value: Expr, ...otherwise: Expr[]): Expr {
  return { kind: 'Call', name: 'when', args: [condition, value, ...otherwise], type: value.type, mode: 'ansi' };
}

export function conjunction(conjuncts: readonly Expr[]): Expr {
  return conjuncts.length > 1
    ? { kind: 'Call', name: 'and', args: conjuncts, type: BOOLEAN, mode: 'ansi' }
    : (conjuncts[0] ?? TRUE);
}

export function partition<T>(items: readonly T[], test: (item: T) => boolean): [T[], T[]] {
  return [items.filter(test), items.filter((item) => !test(item))];
}
