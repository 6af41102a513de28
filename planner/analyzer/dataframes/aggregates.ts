/** The steps that group rows: `groupBy`, `rollup`, `cube`, `pivot`, `dropDuplicates` and `describe`. */

import { internalError, sqlError } from '../../../core/errors.js';
import { checkNotRefused } from '../../../core/settings.js';
import { DOUBLE, isNumeric, STRING } from '../../../core/types.js';
import { findFunction } from '../../../functions/registry.js';
import {
  call,
  columnAt,
  type DataFrameRelationOf,
  type Expression,
  type SelectItem,
  selectOf,
} from '../../../parser/ast.js';
import type { Analyzed, Context, ScopeColumn } from '../context.js';
import { pivotRows } from '../relations/pivot.js';
import { selectFrom } from '../relations/select.js';
import { columnsOfStar } from '../scopes/stars.js';
import {
  asKey,
  type Clause,
  intLiteral,
  itemAt,
  type PivotClause,
  positionsNamed,
  type SelectClause,
  selectClause,
  visiblePositions,
} from './clauses.js';

type Aggregate = DataFrameRelationOf<'Aggregate'>;

const MAX_CUBE_KEYS = 16;
const STATISTICS = ['count', 'mean', 'stddev', 'min', 'max'];

function groupingSets(type: Aggregate['groupType'], keys: readonly Expression[]): Expression[][] | undefined {
  if (type === 'groupBy') return undefined;
  if (type === 'rollup')
    return Array.from({ length: keys.length + 1 }, (_, dropped) => keys.slice(0, keys.length - dropped));
  if (keys.length > MAX_CUBE_KEYS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `cube takes at most ${MAX_CUBE_KEYS} columns.`);
  // The bits of `absent` say which keys a set lacks.
  return Array.from({ length: 2 ** keys.length }, (_, absent) =>
    keys.filter((_key, index) => !((absent >> (keys.length - 1 - index)) & 1)),
  );
}

/** GROUP BY takes no star, so each is written out. */
function keysOf({ keys }: Aggregate, columns: readonly ScopeColumn[]): SelectItem[] {
  return keys.flatMap((key) => {
    const { expression } = key;
    const starred = expression.kind === 'Star' && !expression.except ? columnsOfStar(expression, columns) : [];
    if (starred.length > 0) return starred.map((column) => itemAt(columns.indexOf(column)));
    return { ...key, expression: asKey(expression) };
  });
}

function aggregatesOf(
  { aggregates, ofNumericColumns }: Aggregate,
  columns: readonly ScopeColumn[],
): readonly SelectItem[] {
  if (ofNumericColumns === undefined) return aggregates;
  return visiblePositions(columns)
    .filter((position) => isNumeric(columns[position].attribute.type))
    .map((position) => ({ expression: call(ofNumericColumns, [columnAt(position)]) }));
}

function isAggregateCall({ expression }: SelectItem): boolean {
  return expression.kind === 'Call' && findFunction(expression.name)?.kind === 'aggregate' && !expression.over;
}

/** Gives one row, even if no item is an aggregate. */
function oneGroupClause(items: readonly SelectItem[]): SelectClause {
  if (items.some(isAggregateCall)) return selectClause(items);
  return { ...selectClause([...items, { expression: call('count', [intLiteral(1)]) }]), hidesLast: true };
}

export function aggregateClause(relation: Aggregate, columns: readonly ScopeColumn[], context: Context): Clause {
  if (relation.keys.length > 0) checkNotRefused(context.settings, 'groupBy');
  const [keys, aggregates] = [keysOf(relation, columns), aggregatesOf(relation, columns)];
  const { pivot, groupType } = relation;
  if (pivot) {
    const values = pivot.values ?? context.notesOf(relation).pivotValues;
    if (!values) throw internalError('The values of a pivot were not found ahead of analysis.');
    if (values.length === 0) return selectClause(keys, { distinct: true });
    return { kind: 'Pivot', keys, column: pivot.column, aggregates, values };
  }
  if (keys.length === 0) return oneGroupClause(aggregates);
  const nodes = keys.map(({ expression }) => expression);
  return selectClause([...keys, ...aggregates], { groupBy: { keys: nodes, sets: groupingSets(groupType, nodes) } });
}

/** Computes the keys and the column to pivot on beside the input's columns, which the aggregates read. */
export function analyzePivotClause(pivot: PivotClause, input: Analyzed, context: Context): Analyzed {
  const items = [...[...input.columns.keys()].map(itemAt), ...pivot.keys, { expression: pivot.column }];
  const { plan, columns } = selectFrom(input, selectOf(items), undefined, context);
  const [groups, key] = [columns.slice(input.columns.length, -1), columns[columns.length - 1].attribute];
  return pivotRows({ plan, columns: input.columns }, key, pivot, context, groups);
}

/** Keeps the first row of each group. */
export function deduplicateClause(
  { columns: names }: DataFrameRelationOf<'Deduplicate'>,
  columns: readonly ScopeColumn[],
): SelectClause {
  const positions = visiblePositions(columns);
  if (!names) return selectClause(positions.map(itemAt), { distinct: true });
  const keys = new Set(positionsNamed(names, columns));
  const items = positions.map((position) =>
    keys.has(position)
      ? itemAt(position)
      : { expression: call('first', [columnAt(position)]), alias: columns[position].name },
  );
  return selectClause(items, { groupBy: { keys: keys.size > 0 ? [...keys].map(columnAt) : [asKey(intLiteral(1))] } });
}

/** One aggregation computes every cell as text, and `stack` arranges the cells in a row for each statistic. */
export function describeClause(
  { columns: names }: DataFrameRelationOf<'StatDescribe'>,
  columns: readonly ScopeColumn[],
): SelectClause {
  const isText = (position: number): boolean => columns[position].attribute.type.kind === 'string';
  const positions = positionsNamed(names, columns).filter(
    (position) => isText(position) || isNumeric(columns[position].attribute.type),
  );
  const cell = (statistic: string, position: number): Expression => {
    const needsNumber = isText(position) && (statistic === 'mean' || statistic === 'stddev');
    const input = columnAt(position);
    const value: Expression = needsNumber ? { kind: 'Cast', input, type: DOUBLE, isTry: true } : input;
    return { kind: 'Cast', input: call(statistic, [value]), type: STRING, isTry: false };
  };
  const cells = STATISTICS.flatMap((statistic): Expression[] => [
    { kind: 'Literal', type: STRING, value: statistic },
    ...positions.map((position) => cell(statistic, position)),
  ]);
  const item = {
    expression: call('stack', [intLiteral(STATISTICS.length), ...cells]),
    aliases: ['summary', ...positions.map((position) => columns[position].name)],
  };
  return positions.length > 0 ? selectClause([item]) : oneGroupClause([item]);
}
