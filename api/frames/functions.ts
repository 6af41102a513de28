/**
 * The `functions` object of the DataFrame API. Most members are made from the function registry and typed by the
 * generated `sql-functions.ts`. Those written here exist only in PySpark, or take other arguments there than in SQL.
 */

import { randomInt } from 'node:crypto';
import { invalidArgument } from '../../core/errors.js';
import { BARE_TIMESTAMP, portableTypeSql } from '../../core/timestamp-type.js';
import { functionNames } from '../../functions/registry.js';
import { call } from '../../parser/ast.js';
import { refuseExtraArguments } from '../arguments.js';
import { type TypeLike, typeOfDeclared } from '../data/schema-types.js';
import { type FunctionOptions, type ScalarBody, userFunctionOf } from '../data/user-functions.js';
import { checkedText, textEntries } from '../options.js';
import { type Argument, type ColumnFunction, callNode, columnFunctionOf, sqlFunction } from './calls.js';
import {
  Column,
  type ColumnOrConstant,
  type ColumnOrName,
  columnNamed,
  columnOf,
  literalNode,
  operandOf,
  partsOfColumn,
} from './column.js';
import type { DataFrame } from './data-frame.js';
import { itemOfText } from './sql-columns.js';
import type { SqlFunctions } from './sql-functions.js';

/** Options of the JSON or CSV format, by name. */
type TextOptions = Readonly<Record<string, string | number | boolean>>;
/** Columns or their names, one by one or in arrays. */
type Columns = (ColumnOrName | readonly ColumnOrName[])[];

const sqlCall = (name: string, ...args: unknown[]): Column => columnOf(callNode(name, args));
const distinctCall = (name: string, args: readonly unknown[]): Column =>
  columnOf({ ...callNode(name, args), distinct: true });
const asColumn = (column: ColumnOrName): Column => new Column(partsOfColumn(column));

function optionsMap(options: TextOptions | undefined): Column | undefined {
  return options && columnOf(call('map', textEntries(options, 'The options').flat().map(literalNode)));
}

function parserCall(name: string) {
  return (column: ColumnOrName, schema: TypeLike | Column, options?: TextOptions): Column =>
    sqlCall(
      name,
      column,
      schema instanceof Column ? schema : portableTypeSql(typeOfDeclared(schema, BARE_TIMESTAMP).type),
      optionsMap(options),
    );
}

function callWithOptions(name: string) {
  return (column: ColumnOrName, options?: TextOptions): Column => sqlCall(name, column, optionsMap(options));
}

/** PySpark has the characters to trim last, and SQL has them first. */
function trimCall(name: string) {
  return (column: ColumnOrName, characters?: ColumnOrName): Column =>
    characters === undefined ? sqlCall(name, column) : sqlCall(name, characters, column);
}

/**
 * As in Spark, a missing seed is drawn when the column is made, so that every action on a DataFrame sees the same
 * numbers.
 */
function seededCall(name: string) {
  return (seed: number = randomInt(2 ** 47)): Column => sqlCall(name, seed);
}

const OWN_FUNCTIONS = {
  /** The column of this name. `'*'` is all of them. */
  col: (name: string): Column => columnNamed(name),
  /** The same as `col`. */
  column: (name: string): Column => columnNamed(name),
  /** A constant. A whole number is an INT or BIGINT, and any other a DOUBLE. */
  lit: (value: ColumnOrConstant): Column => columnOf(operandOf(value)),
  /** An expression written in SQL, such as `'price * 2 AS doubled'`. */
  expr: (sql: string): Column => new Column(itemOfText(checkedText(sql, 'An expression'))),
  /** Starts a CASE that gives `value` where `condition` is true. The Column's `when` and `otherwise` continue it. */
  when: (condition: Column, value: ColumnOrConstant): Column =>
    columnOf(call('when', [partsOfColumn(condition).expression, operandOf(value)])),
  /** An ascending sort key, with NULLs first. */
  asc: (column: ColumnOrName): Column => asColumn(column).asc(),
  /** An ascending sort key, with NULLs first. */
  asc_nulls_first: (column: ColumnOrName): Column => asColumn(column).asc_nulls_first(),
  /** An ascending sort key, with NULLs last. */
  asc_nulls_last: (column: ColumnOrName): Column => asColumn(column).asc_nulls_last(),
  /** A descending sort key, with NULLs last. */
  desc: (column: ColumnOrName): Column => asColumn(column).desc(),
  /** A descending sort key, with NULLs first. */
  desc_nulls_first: (column: ColumnOrName): Column => asColumn(column).desc_nulls_first(),
  /** A descending sort key, with NULLs last. */
  desc_nulls_last: (column: ColumnOrName): Column => asColumn(column).desc_nulls_last(),
  /** Asks for a DataFrame to be the broadcast side of its next join. */
  broadcast: <Row>(frame: DataFrame<Row>): DataFrame<Row> => frame.hint('broadcast'),
  /**
   * Makes `body`, a synchronous JavaScript function of one row's values, callable on columns. It gets NULLs too, and
   * its result is a STRING unless `returnType` says otherwise.
   */
  udf: (body: ScalarBody, returnType?: TypeLike, options?: FunctionOptions): ColumnFunction =>
    columnFunctionOf(userFunctionOf(body?.name || 'udf', body, returnType, options)),
  /** Calls the built-in or registered function `name`. A string among `args` is the name of a column. */
  call_function: (name: string, ...args: Argument[]): Column =>
    columnOf({ ...callNode('', args), name: checkedText(name, "A function's name") }),
  /** The number of distinct combinations of `columns` that have no NULL. */
  count_distinct: (...columns: Columns): Column => distinctCall('count', columns.flat()),
  /** The same as `count_distinct`. */
  countDistinct: (...columns: Columns): Column => distinctCall('count', columns.flat()),
  /** The sum of the distinct values that are not NULL. */
  sum_distinct: (column: ColumnOrName): Column => distinctCall('sum', [column]),
  /** The distinct strings or bytes that are not NULL, joined by `delimiter`. */
  listagg_distinct: (column: ColumnOrName, delimiter?: Column | string): Column =>
    distinctCall('listagg', [column, delimiter]),
  /** A map of alternating keys and values. */
  create_map: (...keysAndValues: Columns): Column => sqlCall('map', keysAndValues.flat()),
  /** A number or interval with the opposite sign. */
  negate: (column: ColumnOrName): Column => sqlCall('negative', column),
  /** An integer with every bit flipped. */
  bitwise_not: (column: ColumnOrName): Column => sqlCall('~', column),
  /**
   * The value in row number `offset` of the window frame, counted from 1. With `ignoreNulls`, NULLs are not counted.
   */
  nth_value: (column: ColumnOrName, offset: number, ignoreNulls = false): Column => {
    if (ignoreNulls && ignoreNulls !== true) throw invalidArgument('ignoreNulls must be true or false.');
    return columnOf({ ...callNode('nth_value', [column, offset]), ...(ignoreNulls && { ignoreNulls }) });
  },
  /** A string without spaces, or without `characters`, at either end. */
  trim: trimCall('trim'),
  /** A string without spaces, or without `characters`, at its start. */
  ltrim: trimCall('ltrim'),
  /** A string without spaces, or without `characters`, at its end. */
  rtrim: trimCall('rtrim'),
  /** A random number from 0 up to 1. `seed` makes it repeatable from one run of the program to the next. */
  rand: seededCall('rand'),
  /**
   * A random number from the standard normal distribution. `seed` makes it repeatable from one run of the program to
   * the next.
   */
  randn: seededCall('randn'),
  /** JSON text read as a struct, array or map of the type `schema`, with the JSON reader's `options`. */
  from_json: parserCall('from_json'),
  /** A line of CSV read as a struct of the type `schema`, with the CSV reader's `options`. */
  from_csv: parserCall('from_csv'),
  /** A struct, array or map as JSON text, with the JSON writer's `options`. */
  to_json: callWithOptions('to_json'),
  /** A struct as a line of CSV, with the CSV writer's `options`. */
  to_csv: callWithOptions('to_csv'),
  /** The type inferred for constant JSON text, as SQL. A string is the text itself. */
  schema_of_json: callWithOptions('schema_of_json'),
  /** The type inferred for a constant line of CSV, as SQL. A string is the line itself. */
  schema_of_csv: callWithOptions('schema_of_csv'),
};

refuseExtraArguments(OWN_FUNCTIONS, { nth_value: 3, rand: 1, randn: 1 }, [
  'call_function',
  'count_distinct',
  'countDistinct',
  'create_map',
]);

/** The functions that make Columns, with the names that they have in `pyspark.sql.functions`. */
export const functions: Readonly<Omit<SqlFunctions, keyof typeof OWN_FUNCTIONS> & typeof OWN_FUNCTIONS> = Object.freeze(
  {
    ...(Object.fromEntries(
      functionNames()
        .filter((name) => /^\w+$/.test(name))
        .map((name) => [name, sqlFunction(name)]),
    ) as unknown as SqlFunctions),
    ...OWN_FUNCTIONS,
  },
);
