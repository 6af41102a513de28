/** Resolves the OVER clause of a call. relations/windows.ts later moves the call into a node of the plan. */

import { sqlError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import { containsMap, isNumeric, sameType, typeSql } from '../../../core/types.js';
import { directionText } from '../../../expressions/describe.js';
import type { Clauses, FunctionDeclaration, WindowFunction } from '../../../functions/declaration.js';
import type * as Ast from '../../../parser/ast.js';
import type { ClauseResolver } from '../scopes/scope.js';
import { checkOrderable, textsOf } from '../scopes/scope.js';
import type { CallWrapper } from './calls.js';
import { defaultFrame, resolveFrame } from './window-frames.js';

/** What OVER adds to a call. */
type ResolvedWindow = Readonly<{
  wrap: CallWrapper;
  over: Clauses['over'];
  text: (declaration: FunctionDeclaration, args: readonly string[]) => string;
}>;

function requireWindowSpec(
  window: Ast.Window,
  windows: readonly Ast.NamedWindow[],
  seen: readonly Ast.Window[] = [],
): Ast.WindowSpec {
  if (window.kind === 'WindowSpec') return window;
  const found = windows.find(({ name }) => sameName(name, window.name));
  if (!found || seen.includes(window))
    throw sqlError('MISSING_WINDOW_SPECIFICATION', `No WINDOW clause defines ${quoteName(window.name)}.`, window.span);
  return requireWindowSpec(found.window, windows, [...seen, window]);
}

function checkWindowFunction(declaration: WindowFunction, { orderBy, frame }: Ast.WindowSpec): void {
  const { name, frameText, canIgnoreNulls } = declaration;
  if (orderBy.length === 0 && !name.includes(' '))
    throw sqlError('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `${name} needs an ORDER BY in its window.`);
  const isRunning =
    frame?.start.kind === 'unbounded' &&
    frame.end.kind === 'current' &&
    frameText?.([]).startsWith(frame.unit.toUpperCase());
  if (frame && frameText && (canIgnoreNulls || !isRunning))
    throw sqlError('WINDOW_FUNCTION_AND_FRAME_MISMATCH', `${name} takes no window frame.`);
}

export function resolveWindow(
  { ignoreNulls = false }: Ast.Call,
  over: Ast.Window,
  resolver: ClauseResolver,
): ResolvedWindow {
  const spec = requireWindowSpec(over, resolver.scope.windows ?? []);
  const partitionBy = spec.partitionBy.map((key) => resolver.resolveWithText(key));
  const orderBy = spec.orderBy.map((item) => ({ ...item, key: resolver.resolveWithText(item.expression) }));
  const unordered = partitionBy.find(({ expr }) => containsMap(expr.type));
  if (unordered)
    throw sqlError(
      'EXPRESSION_TYPE_IS_NOT_ORDERABLE',
      `A window cannot be partitioned by ${typeSql(unordered.expr.type)}.`,
      spec.span,
    );
  const keys = {
    partitionBy: partitionBy.map(({ expr }) => expr),
    orderBy: orderBy.map(({ key, expression, descending, nullsFirst }) => ({
      expr: checkOrderable(key.expr, expression.span),
      descending,
      nullsFirst,
    })),
  };
  const { frame, window } = resolveFrame(spec, keys, (offset) => resolver.resolve(offset), resolver.context);
  const { unit, start, end } = spec.frame ?? defaultFrame(spec);
  const boundText = (bound: Ast.FrameBound): string => {
    if (bound.kind === 'current') return 'CURRENT ROW';
    if (!bound.offset) return `UNBOUNDED ${bound.side.toUpperCase()}`;
    const offset = resolver.resolveWithText(bound.offset);
    // Spark negates what precedes, and the sign shows wherever a cast is then put around it.
    const isCast =
      unit === 'range' &&
      bound.side === 'preceding' &&
      isNumeric(keys.orderBy[0].expr.type) &&
      !sameType(offset.expr.type, keys.orderBy[0].expr.type);
    return isCast ? `(- ${offset.text()}) FOLLOWING` : `${offset.text()} ${bound.side.toUpperCase()}`;
  };
  return {
    over: { isOrdered: orderBy.length > 0, isWholePartition: start.kind === 'unbounded' && end.kind === 'unbounded' },
    wrap(declaration, call) {
      if (declaration.kind === 'window') checkWindowFunction(declaration, spec);
      return { kind: 'Window', ...call, window, frame, ignoreNulls };
    },
    text(declaration, args) {
      const clauses = [
        partitionBy.length > 0 && `PARTITION BY ${textsOf(partitionBy).join(', ')}`,
        orderBy.length > 0 &&
          `ORDER BY ${orderBy.map((item) => `${item.key.text()} ${directionText(item)}`).join(', ')}`,
        declaration.kind === 'window' && declaration.frameText
          ? declaration.frameText(args)
          : `${unit.toUpperCase()} BETWEEN ${boundText(start)} AND ${boundText(end)}`,
      ];
      return `OVER (${clauses.filter(Boolean).join(' ')})`;
    },
  };
}
