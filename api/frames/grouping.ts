import { invalidArgument, sqlError } from '../../core/errors.js';
import { checkNotRefused } from '../../core/settings.js';
import { DOUBLE, isNumeric, STRING } from '../../core/types.js';
import { findFunction } from '../../functions/registry.js';
import { valuesOfRows } from '../../output/cells.js';
import {
  call,
  type Expression,
  type GroupBy,
  nameOf,
  type Relation,
  type SelectItem,
  selectAll,
  selectOf,
} from '../../parser/ast.js';
import { UNNAMED_SUBQUERY } from '../../parser/grammar/relation.js';
import { inContext, type Request } from '../../session/statement-context.js';
import { required } from '../../session/suspension.js';
import { literalNode } from './column.js';
import {
  columnsOfRelation,
  type Frame,
  type FrameColumn,
  fromClause,
  type Item,
  itemOf,
  leafFrame,
  markedSlot,
  resultOf,
  selectionFrame,
  shownColumns,
  slotsFor,
  stubOf,
  underSlots,
  unmarked,
  withContext,
} from './frame.js';
import { definitionOfNode, itemsOverSlots, namesInExpression, overSlots } from './names.js';
import { asKey, columnsNamed, limited, projected, sorted, withoutHidden } from './steps.js';

const MAX_CUBE_KEYS = 16;
const MAX_PIVOT_VALUES = 10_000;

export type Grouping = Readonly<{
  kind: 'groupBy' | 'rollup' | 'cube';
  keys: readonly SelectItem[];
  pivot?: Readonly<{ column: Expression; values?: readonly SelectItem[] }>;
}>;

function groupingSets(kind: Grouping['kind'], keys: readonly Expression[]): Expression[][] | undefined {
  if (kind === 'rollup')
    return Array.from({ length: keys.length + 1 }, (_, dropped) => keys.slice(0, keys.length - dropped));
  if (kind !== 'cube') return undefined;
  if (keys.length > MAX_CUBE_KEYS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `cube takes at most ${MAX_CUBE_KEYS} columns.`);
  return Array.from({ length: 2 ** keys.length }, (_, absent) =>
    keys.filter((_key, index) => !((absent >> (keys.length - 1 - index)) & 1)),
  );
}

function groupedFrame(input: Frame, items: readonly Item[], groupBy: GroupBy | undefined, request: Request): Frame {
  return selectionFrame(
    [input],
    items,
    ([relation], list) => ({ ...selectOf(list, fromClause(input, relation)), groupBy }),
    request,
  );
}

/** A column's distinct values in order, which takes a query. */
function valuesOfPivot(input: Frame, column: Expression, pivot: object, request: Request): SelectItem[] {
  const distinct = projected(input, [{ expression: column, alias: 'value' }], request, true);
  const ordered = sorted(distinct, [{ expression: nameOf('value'), descending: false, nullsFirst: true }], request);
  const query = resultOf(limited(ordered, 'limit', literalNode(MAX_PIVOT_VALUES + 1), request));
  const table = required(
    request.awaited,
    pivot,
    'The columns of a pivot without values depend on the data',
    () => request.cluster?.rowsOf(query, request) ?? inContext(request, (context) => context.collect(query)),
  );
  const rows = valuesOfRows(table, 0, Number.POSITIVE_INFINITY);
  if (rows.length > MAX_PIVOT_VALUES)
    throw invalidArgument(`The column to pivot on has more than ${MAX_PIVOT_VALUES} values.`);
  return rows.map(([value]) => ({ expression: { kind: 'Literal', type: table.fields[0].type, value } }));
}

/** PIVOT groups by every column that it does not use, so it gets copies of the keys and nothing that is not used. */
function pivoted(
  input: Frame,
  keys: readonly Item[],
  aggregates: readonly Item[],
  pivot: NonNullable<Grouping['pivot']>,
  request: Request,
): Frame {
  const column = overSlots(pivot.column, input);
  const values = pivot.values ?? valuesOfPivot(input, column, pivot, request);
  const groups = keys.length > 0 ? projected(input, keys, request).columns : [];
  if (values.length === 0) return projected(input, keys, request, true);
  const used = new Set(
    aggregates.flatMap(({ expression }) => namesInExpression(expression)).map(({ parts }) => parts[0].toLowerCase()),
  );
  const pivotSlot = markedSlot('pivot', 0);
  const narrow = [
    ...keys.map(({ expression }, index) => ({
      expression,
      alias: markedSlot(groups[index].name, input.columns.length + index),
    })),
    { expression: column, alias: pivotSlot },
    ...input.columns.filter(({ slot }) => used.has(slot.toLowerCase())).map(itemOf),
  ];
  const over = (relation: Relation): Relation =>
    selectAll({
      kind: 'Pivot',
      input: { kind: 'Alias', input: selectOf(narrow, fromClause(input, relation)), name: UNNAMED_SUBQUERY },
      aggregates,
      columns: [nameOf(pivotSlot)],
      values,
    });
  const found = withContext(request, (context) => columnsOfRelation(over(stubOf(input)), context));
  return underSlots(
    over(input.relation),
    found.map((each, index) => ({
      ...each,
      name: unmarked(each.name),
      qualifier: [],
      lineage: groups[index]?.lineage,
    })),
  );
}

export function aggregated(
  input: Frame,
  { kind, keys: written, pivot }: Grouping,
  functions: readonly SelectItem[],
  request: Request,
): Frame {
  if (written.length > 0) checkNotRefused(request.session.config.settings, 'groupBy');
  const keys = itemsOverSlots(written, input).map((key) => ({ ...key, expression: asKey(key.expression) }));
  const aggregates = functions.flatMap((each) =>
    itemsOverSlots([each], input).map((item) => ({ ...item, definition: definitionOfNode(each.expression) })),
  );
  if (pivot) return pivoted(input, keys, aggregates, pivot, request);
  const nodes = keys.map(({ expression }) => expression);
  // Without keys there is one row, even if no item is an aggregate.
  const groupBy = nodes.length > 0 ? { keys: nodes, sets: groupingSets(kind, nodes) } : undefined;
  const hiddenCount = { expression: call('count', [literalNode(1)]), isHidden: true };
  const isPlainly =
    groupBy ||
    aggregates.some(
      ({ expression }) =>
        expression.kind === 'Call' && findFunction(expression.name)?.kind === 'aggregate' && !expression.over,
    );
  return groupedFrame(input, [...keys, ...aggregates, ...(isPlainly ? [] : [hiddenCount])], groupBy, request);
}

/** The first row of each group. */
export function withoutDuplicates(input: Frame, subset: readonly string[] | undefined, request: Request): Frame {
  if (!subset) return withoutHidden(input, request, true);
  const keys = columnsNamed(input, subset);
  const items = shownColumns(input).map((column) =>
    keys.includes(column)
      ? itemOf(column)
      : { expression: call('first', [nameOf(column.slot)]), alias: column.name, source: column },
  );
  const result = groupedFrame(
    input,
    items,
    { keys: keys.length > 0 ? keys.map(({ slot }) => nameOf(slot)) : [asKey(literalNode(1))] },
    request,
  );
  return {
    ...result,
    columns: result.columns.map((column, index) => ({ ...column, nulls: shownColumns(input)[index].nulls })),
  };
}

const STATISTICS = ['count', 'mean', 'stddev', 'min', 'max'];

export function described(input: Frame, names: readonly string[] | undefined, request: Request): Frame {
  const columns = columnsNamed(input, names).filter(({ type }) => isNumeric(type) || type.kind === 'string');
  const cell = (statistic: string, { slot, type }: FrameColumn): Expression => {
    const needsNumber = type.kind === 'string' && (statistic === 'mean' || statistic === 'stddev');
    const value: Expression = needsNumber
      ? { kind: 'Cast', input: nameOf(slot), type: DOUBLE, isTry: true }
      : nameOf(slot);
    return { kind: 'Cast', input: call(statistic, [value]), type: STRING, isTry: false };
  };
  const cells = STATISTICS.flatMap((statistic) => [
    literalNode(statistic),
    ...columns.map((column) => cell(statistic, column)),
  ]);
  const item = {
    expression: call('stack', [literalNode(STATISTICS.length), ...cells]),
    aliases: slotsFor([{ name: 'summary' }, ...columns]),
  };
  if (columns.length === 0) return leafFrame(selectOf([item]), request);
  return groupedFrame(input, [item], undefined, request);
}
