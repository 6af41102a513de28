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

type TextOptions = Readonly<Record<string, string | number | boolean>>;
type Columns = (ColumnOrName | readonly ColumnOrName[])[];

const sqlCall = (name: string, ...args: unknown[]): Column => columnOf(callNode(name, args));
const distinctCall = (name: string, args: readonly unknown[]): Column =>
  columnOf({ ...callNode(name, args), distinct: true });
const asColumn = (column: ColumnOrName): Column => new Column(partsOfColumn(column));

function optionsMap(options: TextOptions | undefined): Column | undefined {
  return options && columnOf(call('map', textEntries(options, 'The options').flat().map(literalNode)));
}

function parsing(name: string) {
  return (column: ColumnOrName, schema: TypeLike | Column, options?: TextOptions): Column =>
    sqlCall(
      name,
      column,
      schema instanceof Column ? schema : portableTypeSql(typeOfDeclared(schema, BARE_TIMESTAMP).type),
      optionsMap(options),
    );
}

function takingOptions(name: string) {
  return (column: ColumnOrName, options?: TextOptions): Column => sqlCall(name, column, optionsMap(options));
}

/** SQL has the characters first. */
function trimming(name: string) {
  return (column: ColumnOrName, characters?: ColumnOrName): Column =>
    characters === undefined ? sqlCall(name, column) : sqlCall(name, characters, column);
}

/** As in Spark the seed is drawn now, so that every action on a DataFrame sees the same numbers. */
function seeded(name: string) {
  return (seed: number = randomInt(2 ** 47)): Column => sqlCall(name, seed);
}

const OWN_FUNCTIONS = {
  /** The column of this name. `'*'` is all of them. */
  col: (name: string): Column => columnNamed(name),
  column: (name: string): Column => columnNamed(name),
  /** A constant. A whole number is an INT or BIGINT, and any other a DOUBLE. */
  lit: (value: ColumnOrConstant): Column => columnOf(operandOf(value)),
  /** An expression in SQL. */
  expr: (sql: string): Column => new Column(itemOfText(checkedText(sql, 'An expression'))),
  when: (condition: Column, value: ColumnOrConstant): Column =>
    columnOf(call('when', [partsOfColumn(condition).expression, operandOf(value)])),
  asc: (column: ColumnOrName): Column => asColumn(column).asc(),
  asc_nulls_first: (column: ColumnOrName): Column => asColumn(column).asc_nulls_first(),
  asc_nulls_last: (column: ColumnOrName): Column => asColumn(column).asc_nulls_last(),
  desc: (column: ColumnOrName): Column => asColumn(column).desc(),
  desc_nulls_first: (column: ColumnOrName): Column => asColumn(column).desc_nulls_first(),
  desc_nulls_last: (column: ColumnOrName): Column => asColumn(column).desc_nulls_last(),
  /** Asks for a DataFrame to be the broadcast side of its next join. */
  broadcast: <Row>(frame: DataFrame<Row>): DataFrame<Row> => frame.hint('broadcast'),
  /** A JavaScript function of one row. It gets NULLs too, and its result is a STRING unless `returnType` says otherwise. */
  udf: (body: ScalarBody, returnType?: TypeLike, options?: FunctionOptions): ColumnFunction =>
    columnFunctionOf(userFunctionOf(body?.name || 'udf', body, returnType, options)),
  /** Calls a built-in or registered function. */
  call_function: (name: string, ...args: Argument[]): Column =>
    columnOf({ ...callNode('', args), name: checkedText(name, "A function's name") }),
  count_distinct: (...columns: Columns): Column => distinctCall('count', columns.flat()),
  countDistinct: (...columns: Columns): Column => distinctCall('count', columns.flat()),
  sum_distinct: (column: ColumnOrName): Column => distinctCall('sum', [column]),
  listagg_distinct: (column: ColumnOrName, delimiter?: Column | string): Column =>
    distinctCall('listagg', [column, delimiter]),
  create_map: (...keysAndValues: Columns): Column => sqlCall('map', keysAndValues.flat()),
  negate: (column: ColumnOrName): Column => sqlCall('negative', column),
  bitwise_not: (column: ColumnOrName): Column => sqlCall('~', column),
  nth_value: (column: ColumnOrName, offset: number, ignoreNulls = false): Column => {
    if (ignoreNulls && ignoreNulls !== true) throw invalidArgument('ignoreNulls must be true or false.');
    return columnOf({ ...callNode('nth_value', [column, offset]), ...(ignoreNulls && { ignoreNulls }) });
  },
  trim: trimming('trim'),
  ltrim: trimming('ltrim'),
  rtrim: trimming('rtrim'),
  rand: seeded('rand'),
  randn: seeded('randn'),
  from_json: parsing('from_json'),
  from_csv: parsing('from_csv'),
  to_json: takingOptions('to_json'),
  to_csv: takingOptions('to_csv'),
  schema_of_json: takingOptions('schema_of_json'),
  schema_of_csv: takingOptions('schema_of_csv'),
};

refuseExtraArguments(OWN_FUNCTIONS, { nth_value: 3, rand: 1, randn: 1 }, [
  'call_function',
  'count_distinct',
  'countDistinct',
  'create_map',
]);

/** What `pyspark.sql.functions` holds. */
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
