/**
 * Resolves a window's frame. A ROWS bound becomes a number of rows, and a RANGE bound an expression over the sort key.
 */

import { type Span, sqlError } from '../../../core/errors.js';
import type { DataType } from '../../../core/types.js';
import { isDatetime, isNumeric, isUnitInterval, typeSql } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import {
  castTo,
  type Expr,
  type Frame,
  type FrameBound,
  isConstant,
  type SortKey,
  type WindowSpec,
} from '../../../expressions/expression.js';
import { canCast } from '../../../functions/cast/rules.js';
import { widestOfKind } from '../../../functions/coercion.js';
import type * as Ast from '../../../parser/ast.js';
import type { Context } from '../context.js';
import { resolveCall } from './calls.js';

type OffsetBound = Exclude<Ast.FrameBound, { kind: 'current' }>;

/** With an ORDER BY, a frame runs by default up to the last peer of the current row; without one it is the whole partition. */
export function defaultFrame({ orderBy }: Ast.WindowSpec): Ast.WindowFrame {
  const start = { kind: 'unbounded', side: 'preceding' } as const;
  return orderBy.length > 0
    ? { unit: 'range', start, end: { kind: 'current' } }
    : { unit: 'rows', start, end: { kind: 'unbounded', side: 'following' } };
}

function frameError(reason: string, message: string, span: Span | undefined): Error {
  return sqlError(`DATATYPE_MISMATCH.${reason}`, message, span);
}

function requireRangeKey({ orderBy }: WindowSpec, offset: DataType, span: Span | undefined): SortKey {
  if (orderBy.length > 1)
    throw frameError('RANGE_FRAME_MULTI_ORDER', 'A RANGE frame with an offset needs exactly one sort key.', span);
  const { type } = orderBy[0].expr;
  const fits = isDatetime(type)
    ? isUnitInterval(offset) || offset.kind === (type.kind === 'date' ? 'int' : 'interval')
    : canCast(offset, type, 'ansi');
  if (!fits || !(isNumeric(type) || isDatetime(type) || isUnitInterval(type)))
    throw frameError(
      'RANGE_FRAME_INVALID_TYPE',
      `A RANGE frame along ${typeSql(type)} cannot be measured in ${typeSql(offset)}.`,
      span,
    );
  return orderBy[0];
}

/** The frame, and the window with its sort key widened to the type of the frame's bounds. */
export function resolveFrame(
  spec: Ast.WindowSpec,
  window: WindowSpec,
  resolve: (expression: Ast.Expression) => Expr,
  context: Context,
): { frame: Frame; window: WindowSpec } {
  const { unit, start, end } = spec.frame ?? defaultFrame(spec);
  const { span } = spec;
  const isWhole = start.kind === 'unbounded' && end.kind === 'unbounded';
  if (unit === 'range' && !isWhole && window.orderBy.length === 0)
    throw frameError('RANGE_FRAME_WITHOUT_ORDER', 'A RANGE frame needs an ORDER BY.', span);
  if (
    (start.kind === 'unbounded' && start.side === 'following') ||
    (end.kind === 'unbounded' && end.side === 'preceding')
  ) {
    throw frameError('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'The frame starts after it ends.', span);
  }
  const offsets: number[] = [];
  const offsetBound = ({ side, offset }: OffsetBound): FrameBound => {
    const amount = resolve(offset as Ast.Expression);
    const value = isConstant(amount) ? evaluateConstant(amount, context.zone) : null;
    if (value === null)
      throw sqlError(
        'DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE',
        "A frame's offset must be a constant.",
        offset?.span,
      );
    const signed = (side === 'preceding' ? -1 : 1) * Number(value);
    if (amount.type.kind !== 'decimal' && amount.type.kind !== 'interval') offsets.push(signed);
    if (unit === 'rows') {
      if (amount.type.kind !== 'int')
        throw frameError('SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE', 'A ROWS frame counts in INT.', offset?.span);
      return { kind: 'rows', offset: signed };
    }
    const { expr, descending } = requireRangeKey(window, amount.type, span);
    const step = isDatetime(expr.type) ? amount : castTo(amount, expr.type, context.mode, offset?.span);
    return {
      kind: 'value',
      value: resolveCall((side === 'preceding') === descending ? '+' : '-', [expr, step], context, span),
    };
  };
  const bound = (written: Ast.FrameBound): FrameBound => {
    if (written.kind === 'current') return unit === 'rows' ? { kind: 'rows', offset: 0 } : { kind: 'peers' };
    return written.kind === 'unbounded' ? { kind: 'unbounded' } : offsetBound(written);
  };
  const frame = { start: bound(start), end: bound(end) };
  if (offsets.length === 2 && offsets[0] > offsets[1])
    throw frameError('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'The frame starts after it ends.', span);
  const types = [frame.start, frame.end].flatMap((each) => (each.kind === 'value' ? [each.value.type] : []));
  if (types.length === 0) return { frame, window };
  const type = widestOfKind(types, context.mode) ?? types[0];
  const widened = (each: FrameBound): FrameBound =>
    each.kind === 'value' ? { ...each, value: castTo(each.value, type, context.mode) } : each;
  const [key] = window.orderBy;
  return {
    frame: { start: widened(frame.start), end: widened(frame.end) },
    window: { ...window, orderBy: [{ ...key, expr: castTo(key.expr, type, context.mode) }] },
  };
}
