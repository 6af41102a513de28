import { invalidArgument, sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { isNumeric } from '../../core/types.js';
import { call, type Expression, nameOf, type SelectItem } from '../../parser/ast.js';
import { parseExpression, parseSelectItem } from '../../parser/parse.js';
import { programText, type SettingTexts } from '../../session/sql-text.js';
import type { Request } from '../../session/statement-context.js';
import { checkArgumentCount, refuseExtraArguments } from '../arguments.js';
import { checkedObject, checkedOptions, checkedText } from '../options.js';
import { type AnyRow, FrameActions } from './actions.js';
import { callNode } from './calls.js';
import {
  Column,
  type ColumnOrConstant,
  type ColumnOrName,
  columnNamed,
  columnOf,
  literalNode,
  operandOf,
  partsOfColumn,
  sortItemOf,
} from './column.js';
import { type Frame, shownColumns } from './frame.js';
import { aggregated, described, type Grouping, withoutDuplicates } from './grouping.js';
import { combined, joined, joinTypeOf, unitedByName } from './joins.js';
import { type DropOptions, type FillValue, filled, withoutMissing } from './missing-values.js';
import { withTextsParsed } from './sql-columns.js';
import { aliased, dropped, filtered, limited, selected, sorted, withColumnsSet, withNames } from './steps.js';

/** Columns may be given one by one, or in an array. */
type Columns = (ColumnOrName | readonly ColumnOrName[])[];
type Names = (string | readonly string[])[];
/** Columns, or an object such as `{ price: 'max' }`. */
type Aggregates = (Column | readonly Column[])[] | [Readonly<Record<string, string>>];
/** @internal */
type Step = (input: Frame, request: Request) => Frame;

function itemsOfColumns(columns: Columns, config: SettingTexts): SelectItem[] {
  return columns.flat().map((column) => {
    const { direction, ...item } = partsOfColumn(column);
    if (direction) throw invalidArgument('asc and desc belong only in orderBy.');
    return withTextsParsed(item, config);
  });
}

function textsOfNames(names: Names): string[] {
  return names.flat().map((name) => checkedText(name, "A column's name"));
}

export interface MissingValues<Row> {
  fill(value: FillValue | Readonly<Record<string, FillValue>>, subset?: string | readonly string[]): DataFrame<Row>;
  drop(options?: DropOptions | 'any' | 'all'): DataFrame<Row>;
}

/** A lazy table. Its methods have PySpark's names, and a mistake in one shows at the first action. */
export class DataFrame<Row = AnyRow> extends FrameActions<Row> {
  /** PySpark's `df['name']`: this DataFrame's column, even after a join with another of the same name. */
  col(name: string): Column {
    return columnNamed(name, this.identity);
  }

  select<Selected = AnyRow>(...columns: Columns): DataFrame<Selected> {
    const items = itemsOfColumns(columns, this.client.backend.config);
    return this.#then((input, request) => selected(input, items, request));
  }

  selectExpr<Selected = AnyRow>(...expressions: Names): DataFrame<Selected> {
    const items = textsOfNames(expressions).map((text) =>
      parseSelectItem(programText(text, this.client.backend.config)),
    );
    return this.#then((input, request) => selected(input, items, request));
  }

  withColumn(name: string, column: Column): DataFrame {
    return this.#withColumns([[checkedText(name, "A column's name"), column]]);
  }

  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.#withColumns(Object.entries(checkedObject(columns, 'The columns')));
  }

  withColumnRenamed(existing: string, name: string): DataFrame {
    textsOfNames([existing, name]);
    return this.#then((input, request) =>
      withNames(input, (column) => (sameName(column.name, existing) ? name : undefined), request),
    );
  }

  toDF(...names: Names): DataFrame {
    const all = textsOfNames(names);
    return this.#then((input, request) => {
      const count = shownColumns(input).length;
      if (all.length !== count)
        throw sqlError('ASSIGNMENT_ARITY_MISMATCH', `toDF names ${all.length} columns, and there are ${count}.`);
      return withNames(input, (_, index) => all[index], request);
    });
  }

  drop(...columns: Columns): DataFrame {
    const targets = columns
      .flat()
      .map((column) =>
        typeof column === 'string'
          ? column
          : withTextsParsed(partsOfColumn(column), this.client.backend.config).expression,
      );
    return this.#then((input, request) => dropped(input, targets, request));
  }

  /** Takes a Column, or SQL text. */
  filter(condition: Column | string): DataFrame<Row> {
    const node =
      typeof condition === 'string'
        ? parseExpression(programText(condition, this.client.backend.config))
        : itemsOfColumns([condition], this.client.backend.config)[0].expression;
    return this.#then((input, request) => filtered(input, node, request));
  }

  where(condition: Column | string): DataFrame<Row> {
    return this.filter(condition);
  }

  alias(name: string): DataFrame<Row> {
    checkedText(name, 'An alias');
    return this.#then((input, request) => aliased(input, name, request));
  }

  /** Such as `broadcast`, for this DataFrame's next join. */
  hint(name: string): DataFrame<Row> {
    const hint = checkedText(name, 'A hint').toUpperCase();
    return this.#then((input) => ({ ...input, hint }));
  }

  /** `on` is a condition, the name of a key, or several of either. */
  join(
    other: DataFrame<unknown>,
    on?: ColumnOrName | readonly string[] | readonly Column[] | null,
    how = 'inner',
  ): DataFrame {
    const [type, terms] = [joinTypeOf(how), [on ?? []].flat()];
    const nodes = (): Expression[] =>
      itemsOfColumns(terms, this.client.backend.config).map(({ expression }) => expression);
    const names = terms.every((term) => typeof term === 'string') ? (terms as string[]) : undefined;
    const keys = names ?? (terms.length === 1 ? nodes()[0] : call('and', nodes()));
    return this.#with(other, (left, right, request) => joined(left, right, keys, type, request));
  }

  crossJoin(other: DataFrame<unknown>): DataFrame {
    return this.join(other);
  }

  groupBy(...columns: Columns): GroupedData {
    return this.#grouped({ kind: 'groupBy', keys: itemsOfColumns(columns, this.client.backend.config) });
  }

  rollup(...columns: Columns): GroupedData {
    return this.#grouped({ kind: 'rollup', keys: itemsOfColumns(columns, this.client.backend.config) });
  }

  cube(...columns: Columns): GroupedData {
    return this.#grouped({ kind: 'cube', keys: itemsOfColumns(columns, this.client.backend.config) });
  }

  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  orderBy(...columns: Columns): DataFrame<Row> {
    const keys = columns.flat().map((column) => withTextsParsed(sortItemOf(column), this.client.backend.config));
    if (keys.length === 0) throw invalidArgument('orderBy needs a column.');
    return this.#then((input, request) => sorted(input, keys, request));
  }

  sort(...columns: Columns): DataFrame<Row> {
    return this.orderBy(...columns);
  }

  limit(count: number): DataFrame<Row> {
    return this.#then((input, request) => limited(input, 'limit', literalNode(count), request));
  }

  offset(count: number): DataFrame<Row> {
    return this.#then((input, request) => limited(input, 'offset', literalNode(count), request));
  }

  distinct(): DataFrame<Row> {
    return this.dropDuplicates();
  }

  /** Keeps the first of the rows that agree in these columns, or in all. */
  dropDuplicates(...subset: Names): DataFrame<Row> {
    const names = subset.length > 0 ? textsOfNames(subset) : undefined;
    return this.#then((input, request) => withoutDuplicates(input, names, request));
  }

  /** By position, and with duplicates kept. */
  union(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, (left, right, request) => combined(left, right, 'UNION', false, request));
  }

  unionByName(
    other: DataFrame<unknown>,
    allowMissingColumns: boolean | Readonly<{ allowMissingColumns?: boolean }> = false,
  ): DataFrame<Row> {
    const allowsMissing =
      typeof allowMissingColumns === 'object'
        ? Boolean(checkedOptions(allowMissingColumns, ['allowMissingColumns']).allowMissingColumns)
        : allowMissingColumns;
    return this.#with(other, (left, right, request) => unitedByName(left, right, allowsMissing, request));
  }

  intersect(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, (left, right, request) => combined(left, right, 'INTERSECT', true, request));
  }

  subtract(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, (left, right, request) => combined(left, right, 'EXCEPT', true, request));
  }

  exceptAll(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, (left, right, request) => combined(left, right, 'EXCEPT', false, request));
  }

  get na(): MissingValues<Row> {
    const methods: MissingValues<Row> = {
      fill: (value, subset) =>
        this.#then((input, request) =>
          filled(input, value, subset === undefined ? undefined : textsOfNames([subset]), request),
        ),
      drop: (given) => {
        const options = typeof given === 'string' ? { how: given } : checkedOptions(given, ['how', 'thresh', 'subset']);
        const subset =
          options.subset === undefined || options.subset === null ? undefined : textsOfNames([options.subset]);
        return this.#then((input, request) => withoutMissing(input, { ...options, subset }, request));
      },
    };
    return refuseExtraArguments(methods, {});
  }

  /** The count, mean, standard deviation, least and greatest value of these columns, or of all numbers and strings. */
  describe(...columns: Names): DataFrame<Record<string, string | null>> {
    const names = columns.length > 0 ? textsOfNames(columns) : undefined;
    return this.#then((input, request) => described(input, names, request));
  }

  #then<Next>(step: Step): DataFrame<Next> {
    return new DataFrame(this.client, (request) => step(this.frame(request), request));
  }

  #with<Next>(
    other: DataFrame<unknown>,
    step: (left: Frame, right: Frame, request: Request) => Frame,
  ): DataFrame<Next> {
    if (!(other instanceof DataFrame) || other.client !== this.client)
      throw invalidArgument('The other side must be a DataFrame of the same engine.');
    return this.#then((input, request) => step(input, other.frame(request), request));
  }

  #withColumns(entries: readonly (readonly [string, Column])[]): DataFrame {
    const items = entries.map(([alias, column]) => {
      if (!(column instanceof Column))
        throw invalidArgument(`${quoteName(alias)} needs a Column. Use col() for a column, and lit() for a constant.`);
      return withTextsParsed({ expression: operandOf(column), alias }, this.client.backend.config);
    });
    return this.#then((input, request) => withColumnsSet(input, items, request));
  }

  #grouped(grouping: Grouping): GroupedData {
    return new GroupedData(grouping, (step) => this.#then(step), this.client.backend.config);
  }
}

// A hint's parameters, such as a number of partitions, change no result.
refuseExtraArguments(DataFrame.prototype, { join: 3, unionByName: 2 }, [
  ...(['select', 'selectExpr', 'toDF', 'drop', 'groupBy', 'rollup', 'cube', 'agg'] as const),
  ...(['orderBy', 'sort', 'dropDuplicates', 'describe', 'hint'] as const),
]);

export class GroupedData {
  readonly #grouping: Grouping;
  readonly #then: (step: Step) => DataFrame;
  readonly #config: SettingTexts;

  /** @internal */
  constructor(grouping: Grouping, then: (step: Step) => DataFrame, config: SettingTexts) {
    this.#grouping = grouping;
    this.#then = then;
    this.#config = config;
  }

  agg(...aggregates: Aggregates): DataFrame {
    const [first] = aggregates;
    const isMapping =
      typeof first === 'object' && first !== null && !Array.isArray(first) && !(first instanceof Column);
    if (isMapping) checkArgumentCount('agg with an object', aggregates, 1);
    const items = itemsOfColumns(
      isMapping
        ? Object.entries(first).map(([column, name]) => columnOf(callNode(name === 'mean' ? 'avg' : name, [column])))
        : (aggregates as Columns),
      this.#config,
    );
    if (items.length === 0) throw invalidArgument('agg needs an aggregate.');
    return this.#then((input, request) => aggregated(input, this.#grouping, items, request));
  }

  count(): DataFrame {
    return this.agg(columnOf(callNode('count', [1])).alias('count'));
  }

  /** These take the names of columns, or else every column of numbers. */
  sum(...columns: Names): DataFrame {
    return this.#ofEach('sum', columns);
  }
  avg(...columns: Names): DataFrame {
    return this.#ofEach('avg', columns);
  }
  mean(...columns: Names): DataFrame {
    return this.#ofEach('avg', columns);
  }
  min(...columns: Names): DataFrame {
    return this.#ofEach('min', columns);
  }
  max(...columns: Names): DataFrame {
    return this.#ofEach('max', columns);
  }

  /** Without `values`, a first query finds them. */
  pivot(column: ColumnOrName, values?: readonly ColumnOrConstant[]): GroupedData {
    if (this.#grouping.kind !== 'groupBy' || this.#grouping.pivot)
      throw invalidArgument('pivot must follow groupBy, once.');
    const items = values?.map((value) =>
      value instanceof Column ? withTextsParsed(value.parts, this.#config) : { expression: literalNode(value) },
    );
    return new GroupedData(
      {
        ...this.#grouping,
        pivot: { column: withTextsParsed(partsOfColumn(column), this.#config).expression, values: items },
      },
      this.#then,
      this.#config,
    );
  }

  #ofEach(name: string, columns: Names): DataFrame {
    const given = itemsOfColumns(textsOfNames(columns), this.#config).map(({ expression }) => expression);
    return this.#then((input, request) => {
      const nodes =
        given.length > 0
          ? given
          : shownColumns(input).flatMap((column) => (isNumeric(column.type) ? [nameOf(column.name)] : []));
      return aggregated(
        input,
        this.#grouping,
        nodes.map((node) => ({ expression: call(name, [node]) })),
        request,
      );
    });
  }
}

refuseExtraArguments(GroupedData.prototype, {}, ['agg', 'sum', 'avg', 'mean', 'min', 'max']);
