import { sqlError } from '../core/errors.js';
import { type DataType, isOrderable, typeSql } from '../core/types.js';
import { canCastImplicitly, numericType, widestType } from './coercion.js';
import type { CallSite, Resolver } from './declaration.js';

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

/** Fixed types. The last parameter's type serves any further arguments. */
export function takes(parameters: readonly DataType[], returns: DataType): Resolver {
  return (site) => ({
    args: site.args.map((_, index) => expect(site, index, parameters[Math.min(index, parameters.length - 1)])),
    returns,
  });
}

/** Arguments of any types, as they are. */
export function takesAnything(returns: DataType): Resolver {
  return (site) => ({ args: typesOf(site), returns });
}

/** All the arguments and the result share one type. */
export const takesCommonType: Resolver = (site) => {
  const common = expectCommonType(site, typesOf(site));
  return { args: site.args.map(() => common), returns: common };
};
