import { invalidArgument } from '../../core/errors.js';
import { type DataType, DOUBLE, INT, isFloating, isNumeric } from '../../core/types.js';
import { call, type Expression, FALSE_EXPRESSION, NULL_EXPRESSION, nameOf, TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Request } from '../../session/statement-context.js';
import { checkedObject } from '../options.js';
import { literalNode } from './column.js';
import { type Frame, type FrameColumn, type Item, itemOf, shownColumns } from './frame.js';
import { columnsNamed, keptWhere, projected } from './steps.js';

export type FillValue = number | bigint | string | boolean;

function suits(type: DataType, value: FillValue): boolean {
  return typeof value === 'string' || typeof value === 'boolean' ? type.kind === typeof value : isNumeric(type);
}

/** NaN counts as missing too. */
function presentValue({ slot, type }: FrameColumn): Expression {
  return isFloating(type)
    ? call('nanvl', [nameOf(slot), { kind: 'Cast', input: NULL_EXPRESSION, type, isTry: false }])
    : nameOf(slot);
}

/** One value goes into those of the columns whose type it suits. A value that is given for a column is cast to its type. */
export function filled(
  input: Frame,
  value: FillValue | Readonly<Record<string, FillValue>>,
  subset: readonly string[] | undefined,
  request: Request,
): Frame {
  if (value === null || value === undefined)
    throw invalidArgument('fill needs a value, or an object with one for each column.');
  const values = new Map(
    typeof value === 'object'
      ? Object.entries(checkedObject(value, 'The values to fill with')).flatMap(([name, each]) =>
          columnsNamed(input, [name]).map((column) => [column, each] as const),
        )
      : columnsNamed(input, subset).flatMap((column) => (suits(column.type, value) ? [[column, value] as const] : [])),
  );
  const items = shownColumns(input).map((column): Item => {
    if (!values.has(column)) return itemOf(column);
    // Spark takes one number for all columns as a DOUBLE.
    const given: Expression =
      typeof value === 'number' ? { kind: 'Literal', type: DOUBLE, value } : literalNode(values.get(column));
    const filler: Expression = { kind: 'Cast', input: given, type: column.type, isTry: false };
    return { expression: call('coalesce', [presentValue(column), filler]), alias: column.name };
  });
  return projected(input, items, request);
}

export interface DropOptions {
  /** Whether a row goes if `any` value is missing, which is the default, or only if `all` are. */
  readonly how?: 'any' | 'all';
  /** The fewest values that a row must have. It overrules `how`. */
  readonly thresh?: number;
  readonly subset?: readonly string[];
}

export function withoutMissing(input: Frame, { how = 'any', thresh, subset }: DropOptions, request: Request): Frame {
  if (how !== 'any' && how !== 'all') throw invalidArgument(`how must be 'any' or 'all', not ${how}.`);
  const tests = columnsNamed(input, subset).map((column) => call('isnotnull', [presentValue(column)]));
  const counts = tests.map((test): Expression => ({ kind: 'Cast', input: test, type: INT, isTry: false }));
  const condition =
    thresh === undefined
      ? call(how === 'any' ? 'and' : 'or', [how === 'any' ? TRUE_EXPRESSION : FALSE_EXPRESSION, ...tests])
      : call('>=', [counts.reduce((sum, count) => call('+', [sum, count]), literalNode(0)), literalNode(thresh)]);
  return keptWhere(input, tests.length === 0 && thresh === undefined ? literalNode(how === 'any') : condition, request);
}
