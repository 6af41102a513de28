/**
 * Turns a call of a member of `functions` into a call in the unresolved plan. It follows PySpark in which strings are
 * names of columns and which are constants.
 */

import { referTo, type UserFunction } from '../../core/user-function.js';
import { isRepeated } from '../../functions/parameters.js';
import { findFunction } from '../../functions/registry.js';
import type { Call as AstCall } from '../../parser/ast.js';
import { call, type Expression, nameOf } from '../../parser/ast.js';
import { Column, type ColumnOrConstant, type Constant, columnOf, operandOf, partsOfColumn } from './column.js';

/**
 * An argument of a function: a Column or a constant. As in PySpark, a string is the name of a column, except for
 * parameters such as a format or a delimiter. `lit` makes any string a constant.
 */
export type Argument = Column | Constant;
/** An argument of a function that takes any number of them, or several in an array. */
export type ArgumentOrArray = Argument | readonly Argument[];
/** A SQL lambda, such as `(x) => x.plus(1)`. It is called once, with a Column for each parameter that it declares. */
export type ColumnLambda = (...parameters: Column[]) => ColumnOrConstant;
/** A user-defined function, which is called like a member of `functions`. */
export type ColumnFunction = (...args: Argument[]) => Column;

/** The positions at which PySpark takes a string for a constant. Everywhere else it is a column's name. */
const CONSTANT_POSITIONS: readonly (readonly [readonly number[], string])[] = [
  [[0], 'raise_error date_trunc concat_ws locate format_string schema_of_json schema_of_csv'],
  [
    [1],
    `decode assert_true next_day trunc to_date try_to_date to_timestamp unix_timestamp date_format from_unixtime from_utc_timestamp
    to_utc_timestamp session_window instr substring_index regexp_extract split encode element_at array_contains array_position array_remove
    array_append array_prepend map_contains_key get_json_object from_json from_csv listagg string_agg`,
  ],
  [[2], 'lpad rpad array_insert lag lead'],
  [[1, 2], 'translate regexp_replace array_join'],
  [[1, 2, 3], 'window'],
];
const CONSTANTS = new Map(
  CONSTANT_POSITIONS.flatMap(([positions, names]) => names.split(/\s+/).map((name) => [name, positions] as const)),
);

/** @internal */
export function takesConstantAt(name: string, position: number): boolean {
  return name === 'json_tuple' ? position > 0 : (CONSTANTS.get(name)?.includes(position) ?? false);
}

let lambdaCount = 0;

function lambdaNode(body: ColumnLambda): Expression {
  // Numbered, so that they hide neither a column nor the parameters of an outer lambda.
  const parameters = Array.from({ length: Math.max(1, body.length) }, () => `lambda_${++lambdaCount}`);
  return { kind: 'Lambda', parameters, body: operandOf(body(...parameters.map((name) => columnOf(nameOf(name))))) };
}

function argumentNode(name: string, value: unknown, position: number): Expression {
  if (typeof value === 'function') return lambdaNode(value as ColumnLambda);
  if (typeof value === 'string' && !takesConstantAt(name, position)) return partsOfColumn(value).expression;
  const alias = value instanceof Column && name === 'struct' ? value.parts.alias : undefined;
  const node = operandOf(value as ColumnOrConstant);
  return alias === undefined ? node : { kind: 'Aliased', input: node, name: alias };
}

/** @internal */
export function callNode(name: string, args: readonly unknown[]): AstCall {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
  // As in PySpark, a function of any number of arguments takes them in an array too.
  const isListed = given.length > 0 && Array.isArray(given.at(-1)) && findFunction(name)?.parameters.some(isRepeated);
  const all = isListed ? [...given.slice(0, -1), ...(given.at(-1) as unknown[])] : given;
  return call(
    name,
    all.map((arg, position) => argumentNode(name, arg, position)),
  );
}

/** @internal */
export function sqlFunction(name: string): (...args: unknown[]) => Column {
  return (...args) => columnOf(callNode(name, args));
}

/** @internal */
export function columnFunctionOf(user: UserFunction): ColumnFunction {
  const reference = referTo(user);
  return (...args) => columnOf({ ...callNode('', args), name: user.name, user: reference });
}
