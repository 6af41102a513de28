import { notImplemented, TsqlError } from '../../core/errors.js';
import type { DataType, Nullability } from '../../core/types.js';
import { type Expression, nameOf, type Relation, type SelectItem, selectOf } from '../../parser/ast.js';
import { UNNAMED_SUBQUERY } from '../../parser/grammar/relation.js';
import type { Catalog } from '../../planner/analyzer/catalog.js';
import { type Context, queryOf, visibleColumns } from '../../planner/analyzer/context.js';
import { nullabilityOf } from '../../planner/nullability.js';
import { checkQueryNotRefused } from '../../session/commands/refusals.js';
import { type Request, StatementContext } from '../../session/statement-context.js';

/**
 * A DataFrame, once its columns are known. Its relation is an ordinary query in which no two columns share a name:
 * each has a `slot`, which is its name unless that is taken. Names, qualifiers and `df.col()` are resolved to slots
 * here, so the analyzer and the SQL printer need to know nothing of DataFrames.
 */

/** The DataFrames that a column has passed through, the latest first, with its name in each. */
export type Lineage = Readonly<{ frame: object; name: string; qualifier: readonly string[]; before?: Lineage }>;

export type FrameColumn = Readonly<{
  name: string;
  slot: string;
  type: DataType;
  nulls: Nullability;
  qualifier: readonly string[];
  lineage?: Lineage;
  /** The same for the copies of one column, as `select('a', 'a')` makes them. */
  twin?: object;
  /** Such as the right key of a join on a name. It is in no result. */
  isHidden?: boolean;
  /** For an aggregate: its SQL, by which a later filter or sort may name it. */
  definition?: string;
}>;

export type Frame = Readonly<{
  relation: Relation;
  columns: readonly FrameColumn[];
  /** A join hint, which waits for the next join. */
  hint?: string;
  /** The same rows with one more column at the end, which an earlier step has dropped. */
  widened?: (name: NameNode, request: Request) => Frame | undefined;
}>;

export type NameNode = Extract<Expression, { kind: 'Name' }>;
export type Recipe = (request: Request) => Frame;

/** An item of a SELECT list over slots. `source` is the column that it merely passes on. */
export type Item = SelectItem & Pick<FrameColumn, 'isHidden' | 'definition'> & Readonly<{ source?: FrameColumn }>;

const SLOT_MARK = /__slot\d+/g;

export function unmarked(name: string): string {
  return name.replace(SLOT_MARK, '');
}

export function markedSlot(name: string, number: number): string {
  return `${name}__slot${number}`;
}

export function slotsFor(columns: readonly Pick<FrameColumn, 'name' | 'isHidden'>[]): string[] {
  const taken = new Set<string>();
  return columns.map(({ name, isHidden }, index) =>
    isHidden || taken.size === taken.add(name.toLowerCase()).size ? markedSlot(name, index) : name,
  );
}

export function shownColumns({ columns }: Pick<Frame, 'columns'>): FrameColumn[] {
  return columns.filter((column) => !column.isHidden);
}

export function itemOf(source: FrameColumn): Item {
  return { expression: nameOf(source.slot), source };
}

export function withContext<T>(request: Request, work: (context: StatementContext) => T): T {
  const context = new StatementContext(request);
  try {
    return work(context);
  } finally {
    context.tables.close();
  }
}

function analyzedColumns(relation: Relation, analyzer: Context): FrameColumn[] {
  const analyzed = analyzer.analyze(relation, analyzer);
  const nulls = nullabilityOf(queryOf(analyzed));
  return visibleColumns(analyzed.columns).map(({ name, attribute: { type }, qualifier }, index) => ({
    name,
    slot: name,
    type,
    nulls: nulls[index],
    qualifier,
  }));
}

function onlyOnCluster(): never {
  throw notImplemented("a cluster's tables in its own analyzer");
}

const NO_TABLES: Catalog = {
  lookUp: onlyOnCluster,
  openFiles: onlyOnCluster,
  findCached: () => undefined,
  findFunction: () => undefined,
};

/**
 * The columns that a relation gives, under the names that the analyzer has for them. On a cluster, Spark is asked about
 * whatever that cannot analyze: tables, files, functions that tsql lacks, and mistakes.
 */
export function columnsOfRelation(relation: Relation, { analyzer, request }: StatementContext): FrameColumn[] {
  const { cluster } = request;
  if (!cluster) {
    checkQueryNotRefused(relation, analyzer.settings);
    return analyzedColumns(relation, analyzer);
  }
  const isUsersText = relation.kind === 'Pinned' && relation.span !== undefined;
  try {
    if (relation.kind === 'LocalRows' || (cluster.isLikeLocal && !isUsersText))
      return analyzedColumns(relation, { ...analyzer, catalog: NO_TABLES });
  } catch (error) {
    if (!(error instanceof TsqlError)) throw error;
  }
  const table = relation.kind === 'Pinned' && relation.input.kind === 'Table' ? relation.input.name : undefined;
  const qualifier = table?.kind === 'Name' ? table.parts : [];
  return cluster.columnsOf(relation, request).map((column) => ({ ...column, slot: column.name, qualifier }));
}

/** The relation with these names for its columns. */
export function underSlots(
  relation: Relation,
  columns: readonly FrameColumn[],
  slots = slotsFor(columns),
  name = 't',
): Frame {
  const isSame = columns.every(({ slot }, index) => slot === slots[index]);
  return {
    relation: isSame ? relation : { kind: 'Alias', input: relation, name, columns: slots },
    columns: columns.map((column, index) => ({ ...column, slot: slots[index] })),
  };
}

export function leafFrame(relation: Relation, request: Request): Frame {
  return underSlots(
    relation,
    withContext(request, (context) => columnsOfRelation(relation, context)),
  );
}

/** The frame's columns with no rows. Each step is analyzed over this, so a chain of steps takes linear time. */
export function stubOf({ columns }: Frame): Relation {
  return {
    kind: 'LocalRows',
    fields: columns.map(({ slot, type }) => ({ name: slot, type })),
    chunks: [],
    nulls: columns.map(({ nulls }) => nulls),
  };
}

/** The frame as a FROM clause. Its qualifier, if it has just one, is there for the subqueries of SQL text. */
export function fromClause({ columns }: Frame, input: Relation): Relation {
  const names = new Set(columns.flatMap(({ qualifier }) => qualifier.slice(-1)));
  return { kind: 'Alias', input, name: names.size === 1 ? [...names][0] : UNNAMED_SUBQUERY };
}

/** A SELECT. `make` gets the relations of `inputs`, or their stubs, and the list. */
export function selectionFrame(
  inputs: readonly Frame[],
  items: readonly Item[],
  make: (relations: readonly Relation[], items: readonly SelectItem[]) => Relation,
  request: Request,
): Frame {
  const found = withContext(request, (context) => columnsOfRelation(make(inputs.map(stubOf), items), context));
  // A generator or the star of a struct may give any number of columns.
  const isOneEach =
    found.length === items.length && items.every(({ expression, aliases }) => expression.kind !== 'Star' && !aliases);
  const columns = found.map((column, index): FrameColumn => {
    const { source, isHidden, definition } =
      (isOneEach
        ? items[index]
        : items.find(({ source: own, alias }) => alias === undefined && own?.slot === column.name)) ?? {};
    return {
      ...column,
      name: unmarked(column.name),
      qualifier: source?.qualifier ?? [],
      lineage: source?.lineage,
      twin: source?.twin ?? source,
      isHidden,
      definition,
    };
  });
  const relations = inputs.map(({ relation }) => relation);
  if (!isOneEach) return underSlots(make(relations, items), columns);
  const slots = slotsFor(columns);
  const named = items.map(({ expression }, index) => ({
    expression,
    alias: expression.kind === 'Name' && expression.parts.join('.') === slots[index] ? undefined : slots[index],
  }));
  return {
    relation: make(relations, named),
    columns: columns.map((column, index) => ({ ...column, slot: slots[index] })),
  };
}

/** The query for what a user sees: no hidden columns, and the true names. */
export function resultOf({ relation, columns }: Frame): Relation {
  const isPlain = columns.every(({ name, slot }) => name === slot);
  if (isPlain && relation.kind === 'Select' && relation.items.every(({ expression }) => expression.kind !== 'Star'))
    return relation;
  const items = shownColumns({ columns }).map(({ name, slot }) => ({
    expression: nameOf(slot),
    alias: name === slot ? undefined : name,
  }));
  return selectOf(items, { kind: 'Alias', input: relation, name: UNNAMED_SUBQUERY });
}
