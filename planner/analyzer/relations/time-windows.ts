/** `window(…)` and `session_window(…)` in GROUP BY, which add a column of that name to the input. */

import { ASCENDING } from '../../../columnar/row-order.js';
import { textOf } from '../../../core/errors.js';
import { sameName } from '../../../core/names.js';
import { INT, STRING } from '../../../core/types.js';
import type { Attribute, Expr, FrameBound, WindowSpec } from '../../../expressions/expression.js';
import { choose, literal, predicate } from '../../../expressions/expression.js';
import type { RowFunction } from '../../../functions/declaration.js';
import type * as Ast from '../../../parser/ast.js';
import type { Plan } from '../../plan.js';
import { filter, named, withExtraColumns } from '../../plan.js';
import type { Analyzed, Context } from '../context.js';
import { scopeColumn } from '../context.js';
import { resolveCall } from '../expressions/calls.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { checkGroupingKey } from './aggregation.js';
import { generatorOf, resolveGenerator } from './generators.js';
import { WindowExtraction } from './windows.js';

const UNBOUNDED = { kind: 'unbounded' } as const;

/**
 * Adds the column `session_window`. In time order, a row starts a new session if it begins after all earlier rows have
 * ended, and a running count of those starts numbers the sessions.
 */
function withSessions(input: Plan, own: Expr, partitionBy: readonly Expr[], context: Context): [Plan, Attribute] {
  const make = (name: string, ...args: Expr[]): Expr => resolveCall(name, args, context);
  const over = (name: string, arg: Expr, window: WindowSpec, end: FrameBound): Expr =>
    resolveCall(name, [arg], context, undefined, {
      wrap: (_, call) => ({ kind: 'Window', ...call, window, frame: { start: UNBOUNDED, end }, ignoreNulls: false }),
    });
  const [start, end] = ['start', 'end'].map((field) => make('part of', own, literal(STRING, field)));
  const inOrder = { partitionBy, orderBy: [{ expr: start, ...ASCENDING }] };
  const isFirst = choose(
    predicate('<=', start, over('max', end, inOrder, { kind: 'rows', offset: -1 })),
    literal(INT, 0),
    literal(INT, 1),
  );
  const session = { partitionBy: [...partitionBy, over('sum', isFirst, inOrder, { kind: 'peers' })], orderBy: [] };
  const whole = make(
    'named_struct',
    literal(STRING, 'start'),
    over('min', start, session, UNBOUNDED),
    literal(STRING, 'end'),
    over('max', end, session, UNBOUNDED),
  );
  const windows = new WindowExtraction(context);
  const column = named('session_window', windows.rewrite(whole));
  return [withExtraColumns(windows.over(filter(input, [predicate('<', start, end)])), [column]), column.attribute];
}

/** Adds the window's column to the input, and makes the keys and items that repeat the call read that column. */
export function withTimeWindow(from: Analyzed, select: Ast.Select, context: Context): [Analyzed, Ast.Select] {
  const keys = select.groupBy?.keys ?? [];
  const node = keys.find((key): key is Ast.Call => key.kind === 'Call' && /^(?:session_)?window$/i.test(key.name));
  if (!node) return [from, select];
  const name = node.name.toLowerCase();
  const resolver = new ExpressionResolver(context, { columns: from.columns });
  for (const key of name === 'window' ? node.args : keys) checkGroupingKey(resolver.resolve(key), key.span);
  let plan: Plan;
  let attribute: Attribute;
  if (name === 'window') {
    const generator = resolveGenerator(node, generatorOf(node, resolver) as RowFunction, resolver);
    [plan, attribute] = [{ ...generator, input: from.plan }, generator.columns[0]];
  } else {
    const others = keys.filter((key) => key !== node).map((key) => resolver.resolve(key));
    [plan, attribute] = withSessions(from.plan, resolver.resolve(node), others, context);
  }
  const sqlOf = (expression: Ast.Expression): string => textOf(expression.span).replace(/\s+/g, '').toLowerCase();
  // A DataFrame has no text, and its list holds the key itself.
  const isRepeated = (expression: Ast.Expression): boolean =>
    expression === node || (node.span !== undefined && sqlOf(expression) === sqlOf(node));
  const replaced = (expression: Ast.Expression): Ast.Expression =>
    isRepeated(expression) ? { kind: 'Name', parts: [name], span: expression.span } : expression;
  return [
    {
      ...from,
      plan,
      columns: [
        ...from.columns.map((column) => (sameName(column.name, name) ? { ...column, isHidden: true } : column)),
        scopeColumn(attribute),
      ],
    },
    {
      ...select,
      items: select.items.map((item) => ({ ...item, expression: replaced(item.expression) })),
      groupBy: { keys: keys.map(replaced), sets: select.groupBy?.sets?.map((set) => set.map(replaced)) },
    },
  ];
}
