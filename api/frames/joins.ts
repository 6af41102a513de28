import { notImplemented, sqlError } from '../../core/errors.js';
import { checkDistinctNames, quoteName, sameName, suggestNames } from '../../core/names.js';
import { checkNotRefused, type Settings } from '../../core/settings.js';
import { childTypes, containsType, type DataType, sameType } from '../../core/types.js';
import {
  call,
  type Expression,
  type JoinType,
  NULL_EXPRESSION,
  nameOf,
  type Relation,
  type SelectItem,
  type SetOperation,
  selectOf,
} from '../../parser/ast.js';
import type { Request } from '../../session/statement-context.js';
import {
  columnsOfRelation,
  type Frame,
  type FrameColumn,
  type Item,
  itemOf,
  type NameNode,
  selectionFrame,
  shownColumns,
  slotsFor,
  stubOf,
  withContext,
} from './frame.js';
import { matchesOf, overSlots } from './names.js';
import { projected, withoutHidden } from './steps.js';

/** The steps that have two inputs. */

const JOIN_TYPES = new Map<string, JoinType>([
  ...(['inner', 'cross'] as const).map((name) => [name, 'inner'] as const),
  ...['outer', 'full', 'fullouter'].map((name) => [name, 'full'] as const),
  ...(['left', 'right'] as const).flatMap((side) => [side, `${side}outer`].map((name) => [name, side] as const)),
  ...(['semi', 'anti'] as const).flatMap((kind) => [kind, `left${kind}`].map((name) => [name, kind] as const)),
]);
const SIDE_NAMES = ['l', 'r'];

export function joinTypeOf(how: string): JoinType {
  const type = JOIN_TYPES.get(String(how).toLowerCase().replaceAll('_', ''));
  if (!type)
    throw sqlError(
      'UNSUPPORTED_JOIN_TYPE',
      `There is no join type '${how}'. Use inner, cross, left, right, full, semi or anti.`,
    );
  return type;
}

/** As in Spark, `df.col('k').eq(df.col('k'))` in a join of `df` with itself compares one side with the other. */
function conditionOverSlots(node: Expression, left: Frame, right: Frame, settings: Settings): Expression {
  const both = { columns: [...left.columns, ...right.columns] };
  if (node.kind !== 'Call') return overSlots(node, both);
  if (node.name === 'and')
    return { ...node, args: node.args.map((term) => conditionOverSlots(term, left, right, settings)) };
  const [first, second] = node.args;
  const isOnBoth = (name: NameNode): boolean =>
    [left, right].every((side) => matchesOf(name, side).length > 0) && matchesOf(name, both).length > 1;
  const isSelfEquality =
    (node.name === '=' || node.name === '<=>') &&
    first.kind === 'Name' &&
    second.kind === 'Name' &&
    first.frame &&
    first.frame === second.frame &&
    sameName(quoteName(first.parts), quoteName(second.parts)) &&
    isOnBoth(first);
  if (isSelfEquality) checkNotRefused(settings, 'self-join equality');
  return isSelfEquality ? { ...node, args: [overSlots(first, left), overSlots(second, right)] } : overSlots(node, both);
}

function keyNamed(side: Frame, name: string, which: string): FrameColumn {
  const found = shownColumns(side).find((column) => sameName(column.name, name));
  if (found) return found;
  const suggestion = suggestNames(
    name,
    shownColumns(side).map((column) => [column.name]),
  );
  throw sqlError(
    'UNRESOLVED_USING_COLUMN_FOR_JOIN',
    `The ${which} side of the join has no column ${quoteName(name)}.${suggestion}`,
  );
}

/** `on` is a condition, or the names of keys, each of which then shows once, first. */
export function joined(
  first: Frame,
  second: Frame,
  on: Expression | readonly string[] | undefined,
  type: JoinType,
  request: Request,
): Frame {
  const slots = slotsFor([...first.columns, ...second.columns]);
  const [left, right] = [first, second].map((side, index): Frame => {
    const start = index * first.columns.length;
    return {
      ...side,
      columns: side.columns.map((column, at) => ({ ...column, twin: undefined, slot: slots[start + at] })),
    };
  });
  const pairs = Array.isArray(on)
    ? on.map((name) => [keyNamed(left, name, 'left'), keyNamed(right, name, 'right')])
    : [];
  const slotsOf = (pair: readonly FrameColumn[]): Expression[] => pair.map(({ slot }) => nameOf(slot));
  const terms = Array.isArray(on)
    ? pairs.map((pair) => call('=', slotsOf(pair)))
    : on
      ? [conditionOverSlots(on as Expression, left, right, request.session.config.settings)]
      : [];
  const keys = pairs.map(
    (pair): Item =>
      type === 'full'
        ? { expression: call('coalesce', slotsOf(pair)), alias: pair[0].name }
        : itemOf(pair[type === 'right' ? 1 : 0]),
  );
  const others = [...left.columns, ...(type === 'semi' || type === 'anti' ? [] : right.columns)]
    .filter((column) => !keys.some(({ source }) => source === column))
    .map((column) => ({ ...itemOf(column), isHidden: column.isHidden || pairs.flat().includes(column) }));
  const hints = [left, right].flatMap(({ hint }, index) =>
    hint ? [{ name: hint, targets: [[SIDE_NAMES[index]]] }] : [],
  );
  const make = (relations: readonly Relation[], items: readonly SelectItem[]): Relation => {
    const [leftRows, rightRows] = [left, right].map(({ columns }, index): Relation => {
      const isRenamed = columns.some(({ slot }, at) => slot !== [first, second][index].columns[at].slot);
      return {
        kind: 'Alias',
        input: relations[index],
        name: SIDE_NAMES[index],
        columns: isRenamed ? columns.map(({ slot }) => slot) : undefined,
      };
    });
    return {
      ...selectOf(items, {
        kind: 'Join',
        left: leftRows,
        right: rightRows,
        type,
        on: terms.length > 1 ? call('and', terms) : terms[0],
      }),
      hints,
    };
  };
  return selectionFrame([first, second], [...keys, ...others], make, request);
}

export function combined(
  first: Frame,
  second: Frame,
  operator: SetOperation['operator'],
  distinct: boolean,
  request: Request,
): Frame {
  const [left, right] = [withoutHidden(first, request), withoutHidden(second, request)];
  const node = (inputs: readonly Relation[]): Relation => ({ kind: 'SetOperation', operator, inputs, distinct });
  const found = withContext(request, (context) => columnsOfRelation(node([stubOf(left), stubOf(right)]), context));
  // A long chain of unions is one flat node, so that nothing recurses through it.
  const { relation } = left;
  const continues =
    operator === 'UNION' &&
    relation.kind === 'SetOperation' &&
    relation.operator === operator &&
    relation.distinct === distinct;
  const isSameType = found.every(({ type }, index) => sameType(type, left.columns[index].type));
  return {
    relation: node([...(continues && isSameType ? relation.inputs : [relation]), right.relation]),
    columns: left.columns.map((column, index) => ({
      ...column,
      twin: undefined,
      definition: undefined,
      type: found[index].type,
      nulls: found[index].nulls,
    })),
  };
}

export function unitedByName(first: Frame, second: Frame, allowsMissing: boolean, request: Request): Frame {
  const sides = [first, second].map(shownColumns);
  for (const side of sides) checkDistinctNames(side);
  const find = (side: readonly FrameColumn[], { name }: FrameColumn): FrameColumn | undefined =>
    side.find((column) => sameName(column.name, name));
  const all = [...sides[0], ...sides[1].filter((column) => !find(sides[0], column))];
  const [left, right] = sides.map((side, index) => {
    const items = all.map((column): Item => {
      const own = find(side, column);
      if (!own && !allowsMissing)
        throw sqlError(
          'NUM_COLUMNS_MISMATCH',
          `Only one side of unionByName has ${quoteName(column.name)}. Allow missing columns, or select the same ones.`,
        );
      const other = find(sides[1 - index], column);
      if (
        own &&
        other &&
        containsType(own.type, ({ kind }) => kind === 'struct') &&
        !sameName(fieldNames(own.type), fieldNames(other.type))
      )
        throw notImplemented(`unionByName where the structs in ${quoteName(column.name)} differ in their fields`);
      return own
        ? itemOf(own)
        : { expression: { kind: 'Cast', input: NULL_EXPRESSION, type: column.type, isTry: false }, alias: column.name };
    });
    const frame = [first, second][index];
    return items.length === side.length && items.every(({ source }, at) => source === side[at])
      ? frame
      : projected(frame, items, request);
  });
  return combined(left, right, 'UNION', false, request);
}

function fieldNames(type: DataType): string {
  return `(${type.kind === 'struct' ? type.fields.map(({ name }) => quoteName(name)) : ''}${childTypes(type).map(fieldNames)})`;
}
