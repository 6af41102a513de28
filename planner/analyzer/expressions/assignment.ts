/** Converts a value to the type of the column that it goes into, by Spark's rules for store assignment. */

import type { Condition } from '../../../core/conditions.js';
import type { Span } from '../../../core/errors.js';
import { sqlError, withSpan } from '../../../core/errors.js';
import { checkDistinctNames, quoteName, sameName } from '../../../core/names.js';
import type { DataType, Field, StructType } from '../../../core/types.js';
import {
  childTypes,
  isIntegral,
  isNested,
  isNumeric,
  isUnitInterval,
  STRING,
  sameType,
  typeSql,
} from '../../../core/types.js';
import type { Expr } from '../../../expressions/expression.js';
import { castTo, literal } from '../../../expressions/expression.js';
import { checkCast } from '../../../functions/cast/rules.js';
import { isLosslessWidening, keepsMeaning } from '../../../functions/coercion.js';
import type { Context } from '../context.js';
import { resolveCall } from './calls.js';

export interface AssignmentRules {
  /** A table of files takes only casts that keep a value's meaning, and Delta any. Each has its own error conditions. */
  readonly statement: 'file insert' | 'delta insert' | 'delta update';
  /** Whether the fields of structs are matched by name, and not by position. */
  readonly isByName: boolean;
  /**
   * Whether the statement lists its columns. Spark then reports a missing field with the condition of matching by
   * name.
   */
  readonly isListed?: boolean;
  /** Whether a field that the value lacks becomes NULL. */
  readonly fillsMissing?: boolean;
  readonly span?: Span;
}

type Mismatch = 'extra' | 'missing';

function mismatchCondition({ statement, isByName, isListed }: AssignmentRules, mismatch: Mismatch): Condition {
  if (statement === 'delta update') return 'DELTA_UPDATE_SCHEMA_MISMATCH_EXPRESSION';
  if (statement === 'delta insert')
    return mismatch === 'extra' ? 'DELTA_METADATA_MISMATCH' : 'DELTA_INSERT_COLUMN_ARITY_MISMATCH';
  const reason =
    mismatch === 'extra' ? 'EXTRA_STRUCT_FIELDS' : isByName || isListed ? 'CANNOT_FIND_DATA' : 'STRUCT_MISSING_FIELDS';
  return `INCOMPATIBLE_DATA_FOR_TABLE.${reason}`;
}

/** Each field of the column's struct that the value has, with the value's type for it. */
function pairFields(
  from: StructType,
  to: StructType,
  path: readonly string[],
  rules: AssignmentRules,
): [DataType, Field][] {
  const counterpart = (field: Field, index: number, { fields }: StructType): Field | undefined =>
    rules.isByName ? fields.find(({ name }) => sameName(name, field.name)) : fields[index];
  if (rules.isByName) checkDistinctNames(from.fields);
  const missing = to.fields.find((field, index) => !rules.fillsMissing && !counterpart(field, index, from));
  const extra = from.fields.find((field, index) => !counterpart(field, index, to));
  if (missing || extra)
    throw sqlError(
      mismatchCondition(rules, missing ? 'missing' : 'extra'),
      `${quoteName(path)} is ${typeSql(to)}, and the value ${missing ? 'lacks the' : 'has the extra'} field ${quoteName(((missing ?? extra) as Field).name)}.`,
    );
  return to.fields.flatMap((field, index): [DataType, Field][] => {
    const given = counterpart(field, index, from);
    return given ? [[given.type, field]] : [];
  });
}

/** The casts that the policy STRICT allows. Spark counts any step up among the numbers, even to FLOAT. */
function isUpCast(from: DataType, to: DataType): boolean {
  const numbers = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
  if (sameType(from, to) || from.kind === 'void') return true;
  if (isNested(from) || isNested(to)) return false;
  if (from.kind === 'decimal' && isIntegral(to))
    return from.scale === 0 && from.precision < { tinyint: 3, smallint: 5, int: 10, bigint: 20 }[to.kind];
  if (isNumeric(from) && isNumeric(to))
    return from.kind === 'decimal' || to.kind === 'decimal'
      ? to.kind === 'decimal' && isLosslessWidening(from, to)
      : numbers.indexOf(from.kind) < numbers.indexOf(to.kind);
  if (to.kind === 'string') return true;
  if (isUnitInterval(from)) return from.kind === to.kind;
  const pair = `${from.kind} ${to.kind}`;
  return /^(?:date|timestamp|timestamp_ntz) timestamp(?:_ntz)?$|^bigint timestamp$|^timestamp bigint$/.test(pair);
}

function checkCastable(
  from: DataType,
  to: DataType,
  path: readonly string[],
  rules: AssignmentRules,
  { settings }: Context,
): void {
  const policy = settings.storeAssignmentPolicy;
  const isFile = rules.statement === 'file insert';
  const isAllowed =
    policy === 'STRICT'
      ? isUpCast(from, to)
      : policy === 'LEGACY' || !isFile || keepsMeaning(from, to) || (isUnitInterval(to) && to.kind === from.kind);
  if (!isAllowed)
    throw sqlError(
      isFile ? 'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST' : 'CANNOT_UP_CAST_DATATYPE',
      `The column ${quoteName(path)} is ${typeSql(to)}, and cannot take ${typeSql(from)} without a cast.`,
    );
  checkCast(from, to, policy === 'LEGACY' ? 'legacy' : 'ansi');
}

/** Whether there is a struct anywhere in a type. The key-value pairs of a map do not count as structs. */
function holdsStruct(type: DataType): boolean {
  if (type.kind === 'map') return holdsStruct(type.key) || holdsStruct(type.value);
  return type.kind === 'array' ? holdsStruct(type.element) : type.kind === 'struct';
}

function checkAssignable(
  from: DataType,
  to: DataType,
  path: readonly string[],
  rules: AssignmentRules,
  context: Context,
): void {
  // Delta casts an array or map without structs as a whole, and its error says so.
  if (rules.statement !== 'file insert' && context.settings.storeAssignmentPolicy === 'ANSI' && !holdsStruct(to))
    checkCast(from, to, 'ansi');
  else if (from.kind === 'struct' && to.kind === 'struct')
    for (const [given, { name, type }] of pairFields(from, to, path, rules))
      checkAssignable(given, type, [...path, name], rules, context);
  else if (from.kind === 'array' && to.kind === 'array')
    checkAssignable(from.element, to.element, path, rules, context);
  else if (from.kind === 'map' && to.kind === 'map') {
    checkAssignable(from.key, to.key, path, rules, context);
    checkAssignable(from.value, to.value, path, rules, context);
  } else checkCastable(from, to, path, rules, context);
}

function canOverflow(from: DataType, to: DataType): boolean {
  if (isNested(to)) {
    const given = childTypes(from);
    return from.kind === to.kind && childTypes(to).some((type, index) => canOverflow(given[index], type));
  }
  return (isIntegral(to) || to.kind === 'decimal') && !isUpCast(from, to);
}

/** A value that does not fit is an error, with or without ANSI mode, unless the policy is LEGACY. */
export function assignTo(value: Expr, { name, type }: Field, rules: AssignmentRules, context: Context): Expr {
  if (sameType(value.type, type)) return value;
  const { span } = rules;
  withSpan(span, () => checkAssignable(value.type, type, [name], rules, context));
  const arranged =
    rules.isByName && holdsStruct(value.type)
      ? resolveCall('fields by name', [value, literal(type, null)], context, span)
      : value;
  if (context.settings.storeAssignmentPolicy === 'LEGACY') return castTo(arranged, type, 'legacy', span);
  if (!canOverflow(arranged.type, type)) return castTo(arranged, type, 'ansi', span);
  const condition =
    rules.statement === 'delta update' ? 'DELTA_CAST_OVERFLOW_IN_TABLE_WRITE' : 'CAST_OVERFLOW_IN_TABLE_INSERT';
  return resolveCall(
    'narrow for column',
    [arranged, literal(type, null), literal(STRING, condition), literal(STRING, name)],
    context,
    span,
  );
}
