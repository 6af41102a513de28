import { notImplemented } from '../../core/errors.js';
import { checkDistinctNames, quoteName, sameName } from '../../core/names.js';
import { INT } from '../../core/types.js';
import {
  type Expression,
  nameOf,
  type Relation,
  type Select,
  type SelectItem,
  type SortItem,
  selectAll,
  selectOf,
} from '../../parser/ast.js';
import { unresolvedColumn } from '../../planner/analyzer/scopes/names.js';
import type { Request } from '../../session/statement-context.js';
import {
  columnsOfRelation,
  type Frame,
  type FrameColumn,
  fromClause,
  type Item,
  itemOf,
  type NameNode,
  selectionFrame,
  shownColumns,
  stubOf,
  withContext,
} from './frame.js';
import { definitionOfNode, itemsOverSlots, mapExpression, matchesOf, namesInExpression, overSlots } from './names.js';

/** The steps that have one input. */

function widenedFor(input: Frame, name: NameNode, request: Request): Frame | undefined {
  if (matchesOf(name, input, true).length > 0) return input;
  const wider = input.widened?.(name, request);
  return wider && { ...wider, columns: [...input.columns, ...wider.columns.slice(input.columns.length)] };
}

export function projected(input: Frame, items: readonly Item[], request: Request, isDistinct = false): Frame {
  const make = ([relation]: readonly Relation[], list: readonly SelectItem[]): Relation => ({
    ...selectOf(list, fromClause(input, relation)),
    distinct: isDistinct,
  });
  const widened: Frame['widened'] = (name, later) => {
    const wider = widenedFor(input, name, later);
    const added = wider && matchesOf(name, wider, true).map(({ column }) => ({ ...itemOf(column), isHidden: true }));
    const result = wider && added && projected(wider, [...items, ...added], later);
    // After a generator the new columns are found only by their place.
    return (
      result && {
        ...result,
        columns: result.columns.map((column, index, all) =>
          index < all.length - added.length ? column : { ...column, isHidden: true },
        ),
      }
    );
  };
  if (items.length === 0) throw notImplemented('a DataFrame without columns');
  return {
    ...selectionFrame([input], items, make, request),
    hint: input.hint,
    widened: isDistinct ? undefined : widened,
  };
}

export function selected(input: Frame, items: readonly SelectItem[], request: Request): Frame {
  return projected(input, itemsOverSlots(items, input), request);
}

export function withoutHidden(input: Frame, request: Request, isDistinct = false): Frame {
  const shown = shownColumns(input);
  return shown.length === input.columns.length && !isDistinct
    ? input
    : projected(input, shown.map(itemOf), request, isDistinct);
}

/** A step that keeps every column as it is. */
function passing(input: Frame, make: (rows: Select) => Relation, request: Request): Frame {
  const over = (relation: Relation): Relation => make(selectAll(fromClause(input, relation)));
  withContext(request, (context) => columnsOfRelation(over(stubOf(input)), context));
  return {
    ...input,
    relation: over(input.relation),
    widened(name, later) {
      const wider = widenedFor(input, name, later);
      return wider && passing(wider, make, later);
    },
  };
}

/** As in Spark, a filter or a sort may use an aggregate that was computed, or a column that was dropped on the way. */
function reaching(input: Frame, nodes: readonly Expression[], request: Request): [Frame, Expression[]] {
  const defined = new Map(
    input.columns.flatMap((column) => (column.definition ? [[column.definition, column] as const] : [])),
  );
  const shorten = (node: Expression): Expression => {
    const column = node.kind === 'Call' && defined.size > 0 ? defined.get(definitionOfNode(node) ?? '') : undefined;
    return column ? nameOf(column.slot) : mapExpression(node, shorten);
  };
  const shortened = nodes.map(shorten);
  const wide = shortened
    .flatMap(namesInExpression)
    .reduce((frame, name) => widenedFor(frame, name, request) ?? frame, input);
  return [wide, shortened.map((node) => overSlots(node, wide, true))];
}

export function filtered(input: Frame, condition: Expression, request: Request): Frame {
  const [wide, [where]] = reaching(input, [condition], request);
  return keptWhere(wide, where, request);
}

/** For a condition that is over slots already. */
export function keptWhere(input: Frame, where: Expression, request: Request): Frame {
  return passing(input, (rows) => ({ ...rows, where }), request);
}

/** Keeps a number from being taken for a column's position. */
export function asKey(node: Expression): Expression {
  return node.kind === 'Literal' && node.type.kind === 'int'
    ? { kind: 'Cast', input: node, type: INT, isTry: false }
    : node;
}

export function sorted(input: Frame, keys: readonly SortItem[], request: Request): Frame {
  const [wide, nodes] = reaching(
    input,
    keys.map(({ expression }) => expression),
    request,
  );
  const items = keys.map((key, index) => ({ ...key, expression: asKey(nodes[index]) }));
  return passing(wide, (rows) => ({ kind: 'Sort', input: rows, items, distributeBy: [], windows: [] }), request);
}

export function limited(input: Frame, clause: 'limit' | 'offset', count: Expression, request: Request): Frame {
  return passing(input, (rows) => ({ kind: 'Limit', input: rows, [clause]: count }), request);
}

/** Each takes the place of the columns that have its name, or else comes last. */
export function withColumnsSet(
  input: Frame,
  items: readonly Required<Pick<SelectItem, 'expression' | 'alias'>>[],
  request: Request,
): Frame {
  checkDistinctNames(items.map(({ alias }) => ({ name: alias })));
  const [shown, added] = [shownColumns(input), itemsOverSlots(items, input)];
  const replacing = (name: string): Item | undefined => added.find(({ alias }) => sameName(alias as string, name));
  const others = added.filter(({ alias }) => !shown.some(({ name }) => sameName(name, alias as string)));
  return projected(input, [...shown.map((column) => replacing(column.name) ?? itemOf(column)), ...others], request);
}

/** A column that gets another name is a new one, as in Spark. */
export function withNames(
  input: Frame,
  nameOfColumn: (column: FrameColumn, index: number) => string | undefined,
  request: Request,
): Frame {
  const items = shownColumns(input).map((column, index) => {
    const alias = nameOfColumn(column, index);
    return alias === undefined ? itemOf(column) : { expression: nameOf(column.slot), alias };
  });
  return projected(input, items, request);
}

/** Text is a whole name, dots and all. What is not there is passed over. */
export function dropped(input: Frame, targets: readonly (string | Expression)[], request: Request): Frame {
  const unwanted = targets.flatMap((target) => {
    if (typeof target === 'string') return input.columns.filter(({ name }) => sameName(name, target));
    const matches =
      target.kind === 'Name'
        ? matchesOf(target, input).filter(({ usedParts }) => usedParts === target.parts.length)
        : [];
    // This reports a name that is ambiguous.
    if (matches.length > 1) overSlots(target, input);
    return matches.map(({ column }) => column);
  });
  return projected(
    input,
    shownColumns(input)
      .filter((column) => !unwanted.includes(column))
      .map(itemOf),
    request,
  );
}

export function aliased(input: Frame, name: string, request: Request): Frame {
  const { relation, columns, hint } = withoutHidden(input, request);
  return { relation, hint, columns: columns.map((column) => ({ ...column, qualifier: [name] })) };
}

/** The columns that have these whole names, or all. */
export function columnsNamed(input: Frame, names: readonly string[] | undefined): FrameColumn[] {
  const shown = shownColumns(input);
  return (
    names?.flatMap((wanted) => {
      const found = shown.filter(({ name }) => sameName(name, wanted) || quoteName(name) === wanted);
      if (found.length === 0) throw unresolvedColumn([wanted], shown, undefined);
      return found;
    }) ?? shown
  );
}
