/**
 * Building blocks for a declaration's `resolve`, which checks the types of a call's arguments and picks the types that
 * they are cast to. `takes` makes one from a type or a rule for each parameter. The `expect` functions check one
 * argument, and throw Spark's DATATYPE_MISMATCH errors.
 */

import { asDecimalType } from '../core/decimal.js';
import { sqlError } from '../core/errors.js';
import {
  arrayOf,
  BINARY,
  type DataType,
  decimalType,
  INT,
  isFloating,
  isIntegral,
  isOrderable,
  isUnitInterval,
  MAX_PRECISION,
  mapOf,
  STRING,
  sameType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  typeSql,
  VOID,
} from '../core/types.js';
import type { Value } from '../core/values.js';
import { canCastImplicitly, numericType, widestType } from './coercion.js';
import type { Argument, CallSite, Implementation, ParameterList, Resolver, ScalarFunction } from './declaration.js';
import { scalarFunction } from './declaration.js';

export function typeMismatch(site: CallSite, reason: string, message: string): Error {
  return sqlError(`DATATYPE_MISMATCH.${reason}`, `Cannot resolve "${site.name}": ${message}.`);
}

export function wrongArgument(site: CallSite, index: number, expected: string): Error {
  return typeMismatch(
    site,
    'UNEXPECTED_INPUT_TYPE',
    `argument ${index + 1} must be ${expected}, and is ${typeSql(site.args[index].type)}`,
  );
}

export function listTypes(types: readonly DataType[]): string {
  return types.map(typeSql).join(' and ');
}

/** Checks that an argument can be cast to `type`, and returns `type`. */
export function expect(site: CallSite, index: number, type: DataType): DataType {
  if (!canCastImplicitly(site.args[index].type, type, site.mode)) throw wrongArgument(site, index, typeSql(type));
  return type;
}

export function expectNumber(site: CallSite, index: number): DataType {
  const type = numericType(site.args[index].type);
  if (!type) throw wrongArgument(site, index, 'a number');
  return type;
}

/** The DECIMAL type that a numeric argument is cast to. Those for FLOAT and DOUBLE are Spark's choices. */
export function expectDecimal(site: CallSite, index: number): DataType {
  const { type } = site.args[index];
  if (isFloating(type)) return type.kind === 'float' ? decimalType(14, 7) : decimalType(30, 15);
  return asDecimalType(type) ?? expect(site, index, decimalType(MAX_PRECISION, 18));
}

export function expectOrderable(site: CallSite, type: DataType): DataType {
  if (!isOrderable(type)) throw typeMismatch(site, 'INVALID_ORDERING_TYPE', `values of ${typeSql(type)} have no order`);
  return type;
}

export function expectCommonType(site: CallSite, types: readonly DataType[], reason = 'DATA_DIFF_TYPES'): DataType {
  const common = widestType(types, site.mode);
  if (!common) throw typeMismatch(site, reason, `${listTypes(types)} have no type in common`);
  return common;
}

export function typesOf(site: CallSite): DataType[] {
  return site.args.map((arg) => arg.type);
}

/** The type that an argument is cast to, or a rule that picks that type. */
export type ParameterType = DataType | TypeRule;
/** Gives the type that the argument at `index` is cast to, or throws if it has a wrong type. */
export type TypeRule = (site: CallSite, index: number) => DataType;
/** The result's type, or a rule that derives it from the types that the arguments are cast to. */
export type Returns = DataType | ((args: readonly DataType[], site: CallSite) => DataType);

/** A resolver that types each argument by itself. The last entry applies to any further arguments too. */
export function takes(parameters: readonly ParameterType[], returns: Returns): Resolver {
  return (site) => {
    const args = site.args.map((_, index) => {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      return typeof parameter === 'function' ? parameter(site, index) : expect(site, index, parameter);
    });
    return { args, returns: typeof returns === 'function' ? returns(args, site) : returns };
  };
}

export const ANY_TYPE: ParameterType = (site, index) => site.args[index].type;
export const ORDERABLE: ParameterType = (site, index) => expectOrderable(site, site.args[index].type);
export const LIKE_FIRST: Returns = ([first]) => first;

/** Accepts the types that pass `test`, with no implicit cast. An untyped NULL becomes `ofNull`, if that is given. */
export function only(expected: string, test: (type: DataType) => boolean, ofNull?: DataType): TypeRule {
  return (site, index) => {
    const { type } = site.args[index];
    if (type.kind === 'void' && ofNull) return ofNull;
    if (!test(type)) throw wrongArgument(site, index, expected);
    return type;
  };
}

/** Accepts only these types, with no implicit cast. An untyped NULL becomes the first. */
export function exactly(...types: DataType[]): TypeRule {
  return only(types.map(typeSql).join(' or '), (type) => types.some((each) => sameType(each, type)), types[0]);
}

/** The argument's own type if it is listed, and otherwise the first that it can be cast to. */
export function oneOf(...types: DataType[]): TypeRule {
  return (site, index) => {
    const { type } = site.args[index];
    const found =
      types.find((each) => sameType(each, type)) ?? types.find((each) => canCastImplicitly(type, each, site.mode));
    if (!found) throw wrongArgument(site, index, types.map(typeSql).join(' or '));
    return found;
  };
}

export const ANY_ARRAY = only('an ARRAY', (type) => type.kind === 'array', arrayOf(VOID));
export const ANY_MAP = only('a MAP', (type) => type.kind === 'map', mapOf(VOID, VOID));
export const ANY_INTEGRAL = only('an integer', isIntegral, INT);
export const ANY_TIMESTAMP = oneOf(TIMESTAMP, TIMESTAMP_NTZ);
export const TEXT_OR_BYTES = oneOf(STRING, BINARY);

export function numberOrInterval(site: CallSite, index: number): DataType {
  return isUnitInterval(site.args[index].type) ? site.args[index].type : expectNumber(site, index);
}

export function elementOf(type: DataType): DataType {
  return type.kind === 'array' ? type.element : VOID;
}

/** A literal, for a declaration's `defaults`. */
export function constant(type: DataType, value: Value): Required<Argument> {
  return { type, constant: value };
}

/** One type for each parameter, so that the compiler refuses a list of names that is too short or too long. */
type TypesOf<Names extends ParameterList> = { readonly [Position in keyof Names]: ParameterType };

type Plain<Names extends ParameterList> = Omit<ScalarFunction, 'kind' | 'parameters' | 'resolve' | 'implement'> &
  Readonly<{ parameters: Names; takes: TypesOf<NoInfer<Names>>; returns: Returns }> &
  (Readonly<{ body: Implementation }> | Pick<ScalarFunction, 'implement'>);

/** A scalar function whose arguments can be typed one by one. A `body` serves where it is the same for every call. */
export function plainFunction<const Names extends ParameterList>(declaration: Plain<Names>): ScalarFunction {
  const { takes: types, returns, ...rest }: Plain<ParameterList> = declaration;
  return scalarFunction({
    resolve: takes(types, returns),
    ...rest,
    implement: 'body' in rest ? () => rest.body : rest.implement,
  });
}

/** Accepts arguments of any types, and casts none. */
export function takesAnything(returns: DataType): Resolver {
  return (site) => ({ args: typesOf(site), returns });
}

/** All the arguments and the result share one type. */
export const takesCommonType: Resolver = (site) => {
  const common = expectCommonType(site, typesOf(site));
  return { args: site.args.map(() => common), returns: common };
};
