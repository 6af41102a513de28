import { invalidArgument } from '../../core/errors.js';
import { call } from '../../parser/ast.js';
import type { SettingTexts } from '../../session/sql-text.js';
import { checkArgumentCount, refuseExtraArguments } from '../arguments.js';
import { callNode } from './calls.js';
import { Column, type ColumnOrConstant, type ColumnOrName, columnOf, literalNode, partsOfColumn } from './column.js';
import { withTextsParsed } from './sql-columns.js';
import { type Columns, checkNames, itemsOfColumns, type Names, type StepMembers } from './step-arguments.js';

/** Columns, or an object such as `{ price: 'max' }`. */
export type Aggregates = (Column | readonly Column[])[] | [Readonly<Record<string, string>>];

/** @internal */
export type Grouping = Pick<StepMembers<'Aggregate'>, 'groupType' | 'keys' | 'pivot'>;

/** Rows in groups, which wait for their aggregates. `Result` is the DataFrame that those give. */
export class GroupedData<Result> {
  readonly #grouping: Grouping;
  readonly #aggregate: (step: StepMembers<'Aggregate'>) => Result;
  readonly #config: SettingTexts;

  /** @internal */
  constructor(grouping: Grouping, aggregate: (step: StepMembers<'Aggregate'>) => Result, config: SettingTexts) {
    this.#grouping = grouping;
    this.#aggregate = aggregate;
    this.#config = config;
  }

  /** A row for each group, with its keys and then these aggregates. An object maps columns to the names of functions. */
  agg(...aggregates: Aggregates): Result {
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
    return this.#aggregate({ kind: 'Aggregate', ...this.#grouping, aggregates: items });
  }

  /** The number of rows in each group, as the column `count`. */
  count(): Result {
    return this.agg(columnOf(callNode('count', [1])).alias('count'));
  }

  /** The sum of each of these columns, or else of every column of numbers. */
  sum(...columns: Names): Result {
    return this.#ofEach('sum', columns);
  }

  /** The mean of each of these columns, or else of every column of numbers. */
  avg(...columns: Names): Result {
    return this.#ofEach('avg', columns);
  }

  /** The same as `avg`. */
  mean(...columns: Names): Result {
    return this.#ofEach('avg', columns);
  }

  /** The least value of each of these columns, or else of every column of numbers. */
  min(...columns: Names): Result {
    return this.#ofEach('min', columns);
  }

  /** The greatest value of each of these columns, or else of every column of numbers. */
  max(...columns: Names): Result {
    return this.#ofEach('max', columns);
  }

  /** Computes the aggregates apart for each value of `column`, side by side. Without `values`, a first query finds them. */
  pivot(column: ColumnOrName, values?: readonly ColumnOrConstant[]): GroupedData<Result> {
    if (this.#grouping.groupType !== 'groupBy' || this.#grouping.pivot)
      throw invalidArgument('pivot must follow groupBy, once.');
    const items = values?.map((value) =>
      value instanceof Column ? withTextsParsed(value.parts, this.#config) : { expression: literalNode(value) },
    );
    const pivot = { column: withTextsParsed(partsOfColumn(column), this.#config).expression, values: items };
    return new GroupedData({ ...this.#grouping, pivot }, this.#aggregate, this.#config);
  }

  #ofEach(name: string, columns: Names): Result {
    const aggregates = itemsOfColumns(checkNames(columns), this.#config).map(({ expression }) => ({
      expression: call(name, [expression]),
    }));
    return this.#aggregate({
      kind: 'Aggregate',
      ...this.#grouping,
      aggregates,
      ofNumericColumns: aggregates.length > 0 ? undefined : name,
    });
  }
}

refuseExtraArguments(GroupedData.prototype, {}, ['agg', 'sum', 'avg', 'mean', 'min', 'max']);
