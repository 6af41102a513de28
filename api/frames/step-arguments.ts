/** Checks the arguments of a DataFrame's methods, and turns them into the members of relations. */

import { invalidArgument, sqlError } from '../../core/errors.js';
import { DOUBLE } from '../../core/types.js';
import type { DataFrameRelationOf, JoinType, SelectItem } from '../../parser/ast.js';
import type { DataFrameStep } from '../../parser/dataframe-plans.js';
import type { SettingTexts } from '../../session/sql-text.js';
import { checkedObject, checkedText } from '../options.js';
import { type ColumnOrName, literalNode, partsOfColumn } from './column.js';
import { withTextsParsed } from './sql-columns.js';

/** Columns may be given one by one, or in an array. */
export type Columns = (ColumnOrName | readonly ColumnOrName[])[];
/** Names may be given one by one, or in an array. */
export type Names = (string | readonly string[])[];

/** What `na.fill` puts in place of a missing value. */
export type FillValue = number | bigint | string | boolean;

/** Which rows `na.drop` leaves out. */
export interface DropOptions {
  /** Whether a row goes if `any` value is missing, which is the default, or only if `all` are. */
  readonly how?: 'any' | 'all';
  /** The fewest values that a row must have. It overrules `how`. */
  readonly thresh?: number;
  /** The columns to look at. By default all. */
  readonly subset?: readonly string[];
}

/** A relation without its plan id and its inputs. @internal */
export type StepMembers<Kind extends DataFrameStep['kind'] = DataFrameStep['kind']> = {
  [Each in Kind]: Omit<DataFrameRelationOf<Each>, 'planId' | 'input' | 'left' | 'right'>;
}[Kind];

const JOIN_TYPES = new Map<string, JoinType>([
  ...(['inner', 'cross'] as const).map((name) => [name, 'inner'] as const),
  ...['outer', 'full', 'fullouter'].map((name) => [name, 'full'] as const),
  ...(['left', 'right'] as const).flatMap((side) => [side, `${side}outer`].map((name) => [name, side] as const)),
  ...(['semi', 'anti'] as const).flatMap((kind) => [kind, `left${kind}`].map((name) => [name, kind] as const)),
]);

/** @internal */
export function parseJoinType(how: string): JoinType {
  const type = JOIN_TYPES.get(String(how).toLowerCase().replaceAll('_', ''));
  if (type) return type;
  throw sqlError(
    'UNSUPPORTED_JOIN_TYPE',
    `There is no join type '${how}'. Use inner, cross, left, right, full, semi or anti.`,
  );
}

/** @internal */
export function itemsOfColumns(columns: Columns, config: SettingTexts): SelectItem[] {
  return columns.flat().map((column) => {
    const { direction, ...item } = partsOfColumn(column);
    if (direction) throw invalidArgument('asc and desc belong only in orderBy.');
    return withTextsParsed(item, config);
  });
}

/** @internal */
export function checkNames(names: Names): string[] {
  return names.flat().map((name) => checkedText(name, "A column's name"));
}

/** @internal */
export function fillStep(
  value: FillValue | Readonly<Record<string, FillValue>>,
  subset: string | readonly string[] | undefined,
): StepMembers<'NAFill'> {
  const columns = subset === undefined ? undefined : checkNames([subset]);
  if (value === null || value === undefined)
    throw invalidArgument('fill needs a value, or an object with one for each column.');
  if (typeof value === 'object') {
    const values = checkedObject(value, 'The values to fill with');
    return {
      kind: 'NAFill',
      columns: Object.keys(values),
      values: Object.values(values).map(literalNode),
      isPerColumn: true,
    };
  }
  // Spark takes one number for all columns as a DOUBLE.
  const filler = typeof value === 'number' ? ({ kind: 'Literal', type: DOUBLE, value } as const) : literalNode(value);
  return { kind: 'NAFill', columns, values: [filler], isPerColumn: false };
}

/** @internal */
export function dropRowsStep({ how = 'any', thresh, subset }: DropOptions): StepMembers<'NADrop'> {
  if (how !== 'any' && how !== 'all') throw invalidArgument(`how must be 'any' or 'all', not ${how}.`);
  if (thresh === undefined || thresh === null)
    return { kind: 'NADrop', columns: subset, minNonNulls: how === 'all' ? 1 : undefined };
  const minNonNulls = Math.ceil(Number(thresh));
  if (Number.isNaN(minNonNulls)) throw invalidArgument(`thresh must be a number, not ${thresh}.`);
  return { kind: 'NADrop', columns: subset, minNonNulls };
}
