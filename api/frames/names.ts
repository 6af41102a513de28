import { sqlError } from '../../core/errors.js';
import { nameIndex, quoteName, sameName } from '../../core/names.js';
import { type Expression, nameOf, type SelectItem, type SortItem } from '../../parser/ast.js';
import { chainToTree, longChainOf } from '../../parser/operator-chains.js';
import { QueryPrinter } from '../../parser/printer/queries.js';
import { endsWithParts } from '../../planner/analyzer/scopes/names.js';
import { type Frame, type FrameColumn, type Item, itemOf, type Lineage, type NameNode, shownColumns } from './frame.js';

/** Turns the names in a DataFrame's expressions into slots. */

type Found = Readonly<{ column: FrameColumn; usedParts: number; depth: number }>;
type Columns = Pick<Frame, 'columns'>;

/** How many of the parts name the column. The longest qualifier wins. */
function partsUsed(parts: readonly string[], { name, qualifier }: Pick<Lineage, 'name' | 'qualifier'>): number {
  return parts.findLastIndex((part, at) => sameName(part, name) && endsWithParts(qualifier, parts.slice(0, at))) + 1;
}

/** A column's name in a DataFrame that it has passed through, and how many steps ago that was. */
function stepIn(frame: object, { lineage }: FrameColumn): [Lineage | undefined, number] {
  let [step, depth] = [lineage, 0];
  for (; step && step.frame !== frame; depth++) step = step.before;
  return [step, depth];
}

function matchOf({ parts, frame }: NameNode, column: FrameColumn): Found {
  if (!frame) return { column, usedParts: partsUsed(parts, column), depth: 0 };
  const [step, depth] = stepIn(frame, column);
  return { column, usedParts: step ? partsUsed(parts, step) : 0, depth };
}

type Index = (name: string) => readonly Readonly<{ column: FrameColumn }>[];
const indexes = new WeakMap<readonly FrameColumn[], Map<object | undefined, Index>>();

/** The columns that some part of a name could mean, found without a search through all of them. */
function candidatesFor({ parts, frame }: NameNode, columns: readonly FrameColumn[]): FrameColumn[] {
  const byFrame = indexes.get(columns) ?? new Map<object | undefined, Index>();
  const nameIn = (column: FrameColumn): string => (frame ? (stepIn(frame, column)[0]?.name ?? '') : column.name);
  const index = byFrame.get(frame) ?? nameIndex(columns.map((column) => ({ name: nameIn(column), column })));
  indexes.set(columns, byFrame.set(frame, index));
  return [...new Set(parts.flatMap((part) => index(part).map(({ column }) => column)))];
}

/** The best matches. Of a DataFrame that stands on both sides of a join, the side that is nearest to it is meant. */
export function matchesOf(name: NameNode, { columns }: Columns, seesHidden = false): Found[] {
  const all = candidatesFor(name, columns)
    .map((column) => matchOf(name, column))
    .filter(
      ({ column, usedParts }) =>
        usedParts > 0 && (!column.isHidden || seesHidden || name.frame !== undefined || usedParts > 1),
    );
  const rank = ({ column, usedParts, depth }: Found): number[] => [-usedParts, depth, Number(column.isHidden === true)];
  const order = (left: Found, right: Found): number =>
    rank(left)
      .map((value, index) => value - rank(right)[index])
      .find(Boolean) ?? 0;
  all.sort(order);
  return all.filter((found) => order(found, all[0]) === 0);
}

function soleMatch(name: NameNode, frame: Columns, seesHidden: boolean): Found | undefined {
  const [found, ...others] = matchesOf(name, frame, seesHidden);
  if (others.some(({ column }) => column.twin === undefined || column.twin !== found.column.twin))
    throw name.frame
      ? sqlError(
          'AMBIGUOUS_COLUMN_REFERENCE',
          `${quoteName(name.parts)} is on both sides of a join of a DataFrame with itself. Give each side an alias, and name it as col('alias.name').`,
        )
      : sqlError(
          'AMBIGUOUS_REFERENCE',
          `${quoteName(name.parts)} could be any of ${[found, ...others].map(({ column }) => quoteName([...column.qualifier, column.name])).join(', ')}.`,
          name.span,
        );
  if (!found && name.frame)
    throw sqlError(
      'CANNOT_RESOLVE_DATAFRAME_COLUMN',
      `${quoteName(name.parts)} of that DataFrame is not among the columns here.`,
    );
  return found;
}

export function mapExpression(
  node: Expression,
  visit: (child: Expression) => Expression,
  visitArguments = (args: readonly Expression[]): Expression[] => args.map(visit),
): Expression {
  const sorted = (items: readonly SortItem[]): SortItem[] =>
    items.map((item) => ({ ...item, expression: visit(item.expression) }));
  switch (node.kind) {
    case 'Aliased':
    case 'Cast':
    case 'Field':
      return { ...node, input: visit(node.input) };
    case 'Subscript':
      return { ...node, input: visit(node.input), index: visit(node.index) };
    case 'NamedArgument':
      return { ...node, value: visit(node.value) };
    case 'Lambda':
      return { ...node, body: visit(node.body) };
    case 'Subquery':
      return { ...node, values: node.values.map(visit) };
    case 'LikeList':
      return { ...node, subject: visit(node.subject), patterns: node.patterns.map(visit) };
    case 'Call': {
      const chain = longChainOf(node);
      if (chain) return chainToTree(chain, visit);
      const { args, filter: condition, withinGroup, over } = node;
      return {
        ...node,
        args: visitArguments(args),
        filter: condition && visit(condition),
        withinGroup: withinGroup && sorted(withinGroup),
        over:
          over?.kind === 'WindowSpec'
            ? { ...over, partitionBy: over.partitionBy.map(visit), orderBy: sorted(over.orderBy) }
            : over,
      };
    }
    default:
      return node;
  }
}

export function namesInExpression(node: Expression): NameNode[] {
  const found = node.kind === 'Name' ? [node] : [];
  mapExpression(node, (child) => {
    found.push(...namesInExpression(child));
    return child;
  });
  return found;
}

/** The columns that a star stands for, unless it is the analyzer's to expand, as that of a struct is. */
function starColumns(node: Expression, frame: Columns): FrameColumn[] | undefined {
  if (node.kind !== 'Star' || node.except) return undefined;
  const { frame: owner } = node;
  if (owner) return frame.columns.filter((column) => stepIn(owner, column)[0]);
  const chosen =
    node.qualifier.length === 0
      ? shownColumns(frame)
      : frame.columns.filter(({ qualifier }) => endsWithParts(qualifier, node.qualifier));
  return chosen.length > 0 ? chosen : undefined;
}

/** A name that fits no column is left for the analyzer, which may know it as a variable, and otherwise reports it. */
export function overSlots(
  node: Expression,
  frame: Columns,
  seesHidden = false,
  parameters: readonly string[] = [],
): Expression {
  if (node.kind === 'Name') {
    const found =
      !node.frame && parameters.some((each) => sameName(each, node.parts[0]))
        ? undefined
        : soleMatch(node, frame, seesHidden);
    if (!found) return node;
    const [written, { slot }] = [node.parts[found.usedParts - 1], found.column];
    return {
      kind: 'Name',
      parts: [sameName(written, slot) ? written : slot, ...node.parts.slice(found.usedParts)],
      span: node.span,
    };
  }
  const inner = node.kind === 'Lambda' ? [...parameters, ...node.parameters] : parameters;
  const visit = (child: Expression): Expression => overSlots(child, frame, seesHidden, inner);
  const countsRows = node.kind === 'Call' && sameName(node.name, 'count') && !node.distinct;
  return mapExpression(node, visit, (args) =>
    args.flatMap(
      (arg): Expression | Expression[] =>
        (countsRows ? undefined : starColumns(arg, frame))?.map(({ slot }) => nameOf(slot)) ?? visit(arg),
    ),
  );
}

export function itemsOverSlots(items: readonly SelectItem[], frame: Columns, seesHidden = false): Item[] {
  return items.flatMap((item): Item | Item[] => {
    const { expression, alias } = item;
    const found =
      expression.kind === 'Name' && alias === undefined ? soleMatch(expression, frame, seesHidden) : undefined;
    const source =
      expression.kind === 'Name' && found?.usedParts === expression.parts.length ? found.column : undefined;
    return (
      starColumns(expression, frame)?.map(itemOf) ?? {
        ...item,
        expression: overSlots(expression, frame, seesHidden),
        source,
      }
    );
  });
}

/** The parts of a name as `col` takes it: dots divide it, except between backticks. */
export function partsOfName(text: string): string[] {
  const part = /(?:`((?:[^`]|``)*)`|([^.`]+))(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    parts.push(match[1]?.replaceAll('``', '`') ?? match[2]);
    if (match[3] === '') return parts;
  }
  throw sqlError(
    'INVALID_ATTRIBUTE_NAME_SYNTAX',
    `'${text}' is not a column's name. Put backticks around a name that holds a dot.`,
  );
}

/** An expression's SQL, unless it calls a JavaScript function, which has none. */
export function definitionOfNode(node: Expression): string | undefined {
  try {
    return new QueryPrinter().expression(node);
  } catch {
    return undefined;
  }
}
