import { invalidArgument } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { call, type SelectItem } from '../../parser/ast.js';
import { newPlanId } from '../../parser/dataframe-plans.js';
import { parseExpression, parseSelectItem } from '../../parser/parse.js';
import { programText, type SettingTexts } from '../../session/sql-text.js';
import { refuseExtraArguments } from '../arguments.js';
import { deferErrors, valueOrUndefined } from '../deferred.js';
import { checkedObject, checkedOptions, checkedText } from '../options.js';
import { type AnyRow, DataFrameActions } from './actions.js';
import { Column, type ColumnOrName, columnNamed, literalNode, operandOf, partsOfColumn, sortItemOf } from './column.js';
import { type Aggregates, type Grouping, GroupedData as Groups } from './grouped-data.js';
import { withTextsParsed } from './sql-columns.js';
import {
  type Columns,
  checkNames,
  type DropOptions,
  dropRowsStep,
  type FillValue,
  fillStep,
  itemsOfColumns,
  type Names,
  parseJoinType,
  type StepMembers,
} from './step-arguments.js';

/** @internal */
type BinaryStep = StepMembers<'DataFrameJoin' | 'DataFrameSetOperation'>;
/** @internal */
type UnaryStep = Exclude<StepMembers, BinaryStep>;

/** What `groupBy`, `rollup` and `cube` give: rows in groups, which wait for their aggregates. */
export interface GroupedData extends Groups<DataFrame> {}

/** What `df.na` has. A missing value is NULL or NaN. */
export interface MissingValues<Row> {
  /** Fills those columns, of `subset` or of all, whose type suits `value`. An object gives a value for each column by name. */
  fill(value: FillValue | Readonly<Record<string, FillValue>>, subset?: string | readonly string[]): DataFrame<Row>;
  /** Leaves out the rows with missing values. */
  drop(options?: DropOptions | 'any' | 'all'): DataFrame<Row>;
}

/** A lazy table. Its methods have PySpark's names and only build a plan, so a mistake in one shows at the first action. */
export class DataFrame<Row = AnyRow> extends DataFrameActions<Row> {
  /** PySpark's `df['name']`: this DataFrame's column, even after a join with another of the same name. */
  col(name: string): Column {
    return columnNamed(name, valueOrUndefined(this.plan)?.planId);
  }

  /** Just these columns. `'*'` is all that there are. */
  select<Selected = AnyRow>(...columns: Columns): DataFrame<Selected> {
    return this.#then({ kind: 'Project', items: this.#items(columns) });
  }

  /** As `select`, with each column in SQL, such as `'price * 2 AS twice'`. */
  selectExpr<Selected = AnyRow>(...expressions: Names): DataFrame<Selected> {
    const items = checkNames(expressions).map((text) => parseSelectItem(programText(text, this.#config)));
    return this.#then({ kind: 'Project', items });
  }

  /** Adds a column at the end, or in place of one that has its name. */
  withColumn(name: string, column: Column): DataFrame {
    return this.#withColumns([[checkedText(name, "A column's name"), column]]);
  }

  /** As `withColumn`, for several columns by name. */
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.#withColumns(Object.entries(checkedObject(columns, 'The columns')));
  }

  /** Gives the column `existing` another name, if there is such a column. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    checkNames([existing, name]);
    return this.#then({ kind: 'WithColumnsRenamed', renames: [[existing, name]] });
  }

  /** Gives every column a new name, in order. */
  toDF(...names: Names): DataFrame {
    return this.#then({ kind: 'ToDF', names: checkNames(names) });
  }

  /** Leaves out these columns, if they are there. A string is a whole name, dots and all. */
  drop(...columns: Columns): DataFrame {
    const all = columns.flat();
    return this.#then({
      kind: 'Drop',
      columns: all.flatMap((column) =>
        typeof column === 'string' ? [] : withTextsParsed(partsOfColumn(column), this.#config).expression,
      ),
      names: all.filter((column) => typeof column === 'string'),
    });
  }

  /** Keeps the rows for which a Column, or SQL text, is true. */
  filter(condition: Column | string): DataFrame<Row> {
    const node =
      typeof condition === 'string'
        ? parseExpression(programText(condition, this.#config))
        : this.#items([condition])[0].expression;
    return this.#then({ kind: 'Filter', condition: node });
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame<Row> {
    return this.filter(condition);
  }

  /** Lets the columns be named as `name.column`, which tells apart the sides of a join. */
  alias(name: string): DataFrame<Row> {
    return this.#then({ kind: 'SubqueryAlias', alias: checkedText(name, 'An alias') });
  }

  /** A hint, such as `broadcast`, for this DataFrame's next join. */
  hint(name: string): DataFrame<Row> {
    return this.#then({ kind: 'Hint', name: checkedText(name, 'A hint').toUpperCase() });
  }

  /**
   * Joins with `other`. `on` is a condition, the name of a key that then shows once, or several of either.
   * `how` is `inner`, `cross`, `left`, `right`, `full`, `semi` or `anti`, in any of Spark's spellings.
   */
  join(
    other: DataFrame<unknown>,
    on?: ColumnOrName | readonly string[] | readonly Column[] | null,
    how = 'inner',
  ): DataFrame {
    const [type, terms] = [parseJoinType(how), [on ?? []].flat()];
    if (terms.every((term) => typeof term === 'string'))
      return this.#with(other, { kind: 'DataFrameJoin', type, using: terms.length > 0 ? terms : undefined });
    const nodes = this.#items(terms).map(({ expression }) => expression);
    return this.#with(other, { kind: 'DataFrameJoin', type, on: nodes.length === 1 ? nodes[0] : call('and', nodes) });
  }

  /** Pairs every row with every row of `other`. */
  crossJoin(other: DataFrame<unknown>): DataFrame {
    return this.join(other);
  }

  /** Groups the rows that agree in these columns. */
  groupBy(...columns: Columns): GroupedData {
    return this.#grouped('groupBy', columns);
  }

  /** As `groupBy`, with subtotals: it also groups by ever fewer of the first columns, down to none. */
  rollup(...columns: Columns): GroupedData {
    return this.#grouped('rollup', columns);
  }

  /** As `groupBy`, by every subset of these columns. */
  cube(...columns: Columns): GroupedData {
    return this.#grouped('cube', columns);
  }

  /** One row of aggregates over all the rows. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** Sorts by these columns, ascending unless `desc` says otherwise. */
  orderBy(...columns: Columns): DataFrame<Row> {
    const items = columns.flat().map((column) => withTextsParsed(sortItemOf(column), this.#config));
    if (items.length === 0) throw invalidArgument('orderBy needs a column.');
    return this.#then({ kind: 'OrderBy', items });
  }

  /** The same as `orderBy`. */
  sort(...columns: Columns): DataFrame<Row> {
    return this.orderBy(...columns);
  }

  /** Keeps the first `count` rows. */
  limit(count: number): DataFrame<Row> {
    return this.#thenChecking(() => ({ kind: 'Take', count: literalNode(count) }));
  }

  /** Skips the first `count` rows. */
  offset(count: number): DataFrame<Row> {
    return this.#thenChecking(() => ({ kind: 'Offset', count: literalNode(count) }));
  }

  /** Keeps one of each set of equal rows. */
  distinct(): DataFrame<Row> {
    return this.dropDuplicates();
  }

  /** Keeps the first of the rows that agree in these columns, or in all. */
  dropDuplicates(...subset: Names): DataFrame<Row> {
    return this.#then({ kind: 'Deduplicate', columns: subset.length > 0 ? checkNames(subset) : undefined });
  }

  /** The rows of both, with duplicates kept. Columns are matched by position. */
  union(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, { kind: 'DataFrameSetOperation', operator: 'UNION', distinct: false });
  }

  /** As `union`, matching columns by name. With `allowMissingColumns`, a column that one side lacks is NULL there. */
  unionByName(
    other: DataFrame<unknown>,
    allowMissingColumns: boolean | Readonly<{ allowMissingColumns?: boolean }> = false,
  ): DataFrame<Row> {
    const allowsMissingColumns = Boolean(
      typeof allowMissingColumns === 'object'
        ? checkedOptions(allowMissingColumns, ['allowMissingColumns']).allowMissingColumns
        : allowMissingColumns,
    );
    return this.#with(other, {
      kind: 'DataFrameSetOperation',
      operator: 'UNION',
      distinct: false,
      byName: true,
      allowsMissingColumns,
    });
  }

  /** The distinct rows that `other` has too. */
  intersect(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, { kind: 'DataFrameSetOperation', operator: 'INTERSECT', distinct: true });
  }

  /** The distinct rows that `other` lacks. */
  subtract(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, { kind: 'DataFrameSetOperation', operator: 'EXCEPT', distinct: true });
  }

  /** Takes away one equal row for each row of `other`. */
  exceptAll(other: DataFrame<unknown>): DataFrame<Row> {
    return this.#with(other, { kind: 'DataFrameSetOperation', operator: 'EXCEPT', distinct: false });
  }

  /** Fills in missing values, or drops the rows that have them. */
  get na(): MissingValues<Row> {
    const methods: MissingValues<Row> = {
      fill: (value, subset) => this.#thenChecking(() => fillStep(value, subset)),
      drop: (given) => {
        const options = typeof given === 'string' ? { how: given } : checkedOptions(given, ['how', 'thresh', 'subset']);
        const subset =
          options.subset === undefined || options.subset === null ? undefined : checkNames([options.subset]);
        return this.#thenChecking(() => dropRowsStep({ ...options, subset }));
      },
    };
    return refuseExtraArguments(methods, {});
  }

  /** The count, mean, standard deviation, least and greatest value of these columns, or of all numbers and strings. */
  describe(...columns: Names): DataFrame<Record<string, string | null>> {
    return this.#then({ kind: 'StatDescribe', columns: columns.length > 0 ? checkNames(columns) : undefined });
  }

  get #config(): SettingTexts {
    return this.client.backend.config;
  }

  #items(columns: Columns): SelectItem[] {
    return itemsOfColumns(columns, this.#config);
  }

  #then<Next>(step: UnaryStep): DataFrame<Next> {
    return this.#thenChecking(() => step);
  }

  /** An error that `makeStep` throws is reported by the first action. */
  #thenChecking<Next>(makeStep: () => UnaryStep): DataFrame<Next> {
    return new DataFrame(
      this.client,
      deferErrors(() => ({ input: this.plan(), ...makeStep(), planId: newPlanId() })),
    );
  }

  #with<Next>(other: DataFrame<unknown>, step: BinaryStep): DataFrame<Next> {
    if (!(other instanceof DataFrame) || other.client !== this.client)
      throw invalidArgument('The other side must be a DataFrame of the same engine.');
    return new DataFrame(
      this.client,
      deferErrors(() => ({ ...step, left: this.plan(), right: other.plan(), planId: newPlanId() })),
    );
  }

  #withColumns(entries: readonly (readonly [string, Column])[]): DataFrame {
    const items = entries.map(([alias, column]) => {
      if (!(column instanceof Column))
        throw invalidArgument(`${quoteName(alias)} needs a Column. Use col() for a column, and lit() for a constant.`);
      return withTextsParsed({ expression: operandOf(column), alias }, this.#config);
    });
    return this.#then({ kind: 'WithColumns', items });
  }

  #grouped(groupType: Grouping['groupType'], columns: Columns): GroupedData {
    return new Groups<DataFrame>({ groupType, keys: this.#items(columns) }, (step) => this.#then(step), this.#config);
  }
}

// A hint's parameters, such as a number of partitions, change no result.
refuseExtraArguments(DataFrame.prototype, { join: 3, unionByName: 2 }, [
  ...(['select', 'selectExpr', 'toDF', 'drop', 'groupBy', 'rollup', 'cube', 'agg'] as const),
  ...(['orderBy', 'sort', 'dropDuplicates', 'describe', 'hint'] as const),
]);
