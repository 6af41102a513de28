/**
 * Type coercion: Spark's rules for the casts that it adds without being asked.
 *
 * Three rules find a common type, from the most lenient to the strictest. `widerType` lets a string meet other types,
 * `widerOfKind` does not, and `tightestType` also refuses to widen a decimal. Each gives undefined if there is no such
 * type, and has a `widest` form for a list where one is needed.
 */

import { asDecimalType, digitCount } from '../core/decimal.js';
import type { Exact } from '../core/exact.js';
import { spanningType } from '../core/intervals.js';
import { sameName } from '../core/names.js';
import {
  arrayOf,
  BIGINT,
  childTypes,
  type DataType,
  type DatetimeType,
  type DecimalType,
  DOUBLE,
  decimalType,
  type Field,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
  isUnitInterval,
  MAX_PRECISION,
  mapOf,
  type NumericType,
  STRING,
  sameType,
  VOID,
} from '../core/types.js';
import type { Argument, Mode } from './declaration.js';

/** The types that widen into each other by rank alone. A number is never ranked against a date. */
type RankedType = Exclude<NumericType, DecimalType> | DatetimeType;

const WIDENING_RANKS: Readonly<Record<RankedType['kind'], number>> = {
  tinyint: 0,
  smallint: 1,
  int: 2,
  bigint: 3,
  float: 4,
  double: 5,
  date: 6,
  timestamp_ntz: 7,
  timestamp: 8,
};

/** If 38 digits cannot hold both types, fraction digits are dropped before whole digits. */
function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const wholeDigits = Math.max(left.precision - left.scale, right.precision - right.scale);
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_PRECISION - wholeDigits);
  return decimalType(wholeDigits + scale, scale);
}

function higherRanked(left: RankedType, right: RankedType): RankedType {
  return WIDENING_RANKS[left.kind] > WIDENING_RANKS[right.kind] ? left : right;
}

function widerNumber(left: NumericType, right: NumericType, mode: Mode): DataType {
  if (left.kind === 'decimal' || right.kind === 'decimal') {
    const [first, second] = [asDecimalType(left), asDecimalType(right)];
    return first && second ? widerDecimal(first, second) : DOUBLE;
  }
  const wider = higherRanked(left, right);
  return wider.kind === 'float' && mode !== 'legacy' ? DOUBLE : wider;
}

/** The type in which a string and a value of another type meet. */
function commonTypeWithString(other: DataType, mode: Mode): DataType | undefined {
  const isLegacy = mode === 'legacy';
  if (isNumeric(other)) return isLegacy ? STRING : isIntegral(other) ? BIGINT : DOUBLE;
  switch (other.kind) {
    case 'void':
    case 'string':
      return STRING;
    case 'boolean':
    case 'binary':
      return isLegacy ? undefined : other;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return isLegacy ? STRING : other;
    case 'year_month':
    case 'day_time':
      return isLegacy ? STRING : undefined;
    case 'interval':
    case 'array':
    case 'map':
    case 'struct':
      return undefined;
  }
}

type Widening = (left: DataType, right: DataType) => DataType | undefined;

function widerNested(left: DataType, right: DataType, widen: Widening): DataType | undefined {
  if (left.kind === 'array' && right.kind === 'array') {
    const element = widen(left.element, right.element);
    return element && arrayOf(element);
  }
  if (left.kind === 'map' && right.kind === 'map') {
    const [key, value] = [widen(left.key, right.key), widen(left.value, right.value)];
    return key && value && !mayGiveNull(left.key, key) && !mayGiveNull(right.key, key) ? mapOf(key, value) : undefined;
  }
  if (left.kind !== 'struct' || right.kind !== 'struct' || left.fields.length !== right.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [index, { name, type }] of left.fields.entries()) {
    const wider = sameName(name, right.fields[index].name) && widen(type, right.fields[index].type);
    if (!wider) return undefined;
    fields.push({ name, type: wider });
  }
  return { kind: 'struct', fields };
}

/** As `widerType`, but a string has a common type only with a string or NULL. */
export function widerOfKind(left: DataType, right: DataType, mode: Mode): DataType | undefined {
  if (sameType(left, right) || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isNumeric(left) && isNumeric(right)) return widerNumber(left, right, mode);
  if (isDatetime(left) && isDatetime(right)) return higherRanked(left, right);
  if (isUnitInterval(left) && isUnitInterval(right))
    return left.kind === right.kind ? spanningType([left.start, left.end, right.start, right.end]) : undefined;
  return widerNested(left, right, (first, second) => widerOfKind(first, second, mode));
}

/**
 * As `widerOfKind`, but a decimal has a common type with another number only if one of the two already holds the other.
 */
export function tightestType(left: DataType, right: DataType, mode: Mode): DataType | undefined {
  if (isNested(left) && isNested(right))
    return widerNested(left, right, (first, second) => tightestType(first, second, mode));
  const wider = widerOfKind(left, right, mode);
  if (sameType(left, right) || (left.kind !== 'decimal' && right.kind !== 'decimal')) return wider;
  return wider?.kind === 'decimal' && left.kind !== right.kind && (sameType(wider, left) || sameType(wider, right))
    ? wider
    : undefined;
}

export function widestOfKind(types: readonly DataType[], mode: Mode): DataType | undefined {
  return types.reduce<DataType | undefined>((wide, type) => wide && widerOfKind(wide, type, mode), VOID);
}

/** Whether two types differ in nothing but the names of fields. */
export function sameShape(left: DataType, right: DataType): boolean {
  if (!isNested(left) || left.kind !== right.kind) return sameType(left, right);
  const [first, second] = [childTypes(left), childTypes(right)];
  return first.length === second.length && first.every((type, index) => sameShape(type, second[index]));
}

/** The common type of two values, as for the branches of a CASE. */
export function widerType(left: DataType, right: DataType, mode: Mode): DataType | undefined {
  if (isNested(left) && isNested(right))
    return widerNested(left, right, (first, second) => widerType(first, second, mode));
  const wider = widerOfKind(left, right, mode);
  if (wider || (left.kind !== 'string' && right.kind !== 'string')) return wider;
  return commonTypeWithString(left.kind === 'string' ? right : left, mode);
}

function holdsStrings(type: DataType): boolean {
  return type.kind === 'array' ? holdsStrings(type.element) : type.kind === 'string';
}

export function widestType(types: readonly DataType[], mode: Mode): DataType | undefined {
  // Without ANSI, one string makes everything a string, even types that have nothing else in common.
  const first = mode === 'legacy' ? (types.find(holdsStrings) ?? types[0]) : types[0];
  return types.reduce<DataType | undefined>((wide, type) => wide && widerType(wide, type, mode), first);
}

/**
 * An operand's type, except that an integer literal beside a decimal is a decimal of just its own digits, as in Spark.
 */
export function operandType({ type, constant }: Argument, other: DataType): DataType {
  const isIntegerLiteral = isIntegral(type) && constant !== undefined && constant !== null;
  return isIntegerLiteral && other.kind === 'decimal' ? decimalType(digitCount(constant as Exact), 0) : type;
}

/** The type in which two values are compared. */
export function comparisonType(left: Argument, right: Argument, mode: Mode): DataType | undefined {
  const types = [operandType(left, right.type), operandType(right, left.type)];
  if (types.every(isNested)) return sameShape(types[0], types[1]) ? types[0] : tightestType(types[0], types[1], mode);
  const [other, ...more] = types.filter((type) => type.kind !== 'string');
  if (mode === 'legacy' && other && more.length === 0 && other.kind !== 'void') {
    if (isNested(other) || isInterval(other)) return undefined;
    return other.kind === 'decimal' && other.scale > 0 ? DOUBLE : other;
  }
  return widerType(types[0], types[1], mode);
}

/** Spark's ANSI store assignment: whether a value may be cast implicitly when it is stored in a column. */
export function keepsMeaning(from: DataType, to: DataType): boolean {
  if (sameType(from, to) || from.kind === 'void') return true;
  if (from.kind === 'array' && to.kind === 'array') return keepsMeaning(from.element, to.element);
  if (from.kind === 'map' && to.kind === 'map')
    return keepsMeaning(from.key, to.key) && keepsMeaning(from.value, to.value);
  if (from.kind === 'struct' && to.kind === 'struct') {
    return (
      from.fields.length === to.fields.length &&
      from.fields.every((field, index) => keepsMeaning(field.type, to.fields[index].type))
    );
  }
  return (
    (isNumeric(from) && isNumeric(to)) ||
    (isDatetime(from) && isDatetime(to)) ||
    (to.kind === 'string' && !isNested(from))
  );
}

/** Whether a function that expects `to` accepts an argument of type `from`. */
export function canCastImplicitly(from: DataType, to: DataType, mode: Mode): boolean {
  if (to.kind === 'void') return from.kind === 'void';
  if (from.kind === 'string' && !isNested(to) && to.kind !== 'interval')
    return mode !== 'legacy' || (to.kind !== 'boolean' && !isUnitInterval(to));
  if (mode === 'legacy' && from.kind === 'array' && to.kind === 'array')
    return canCastImplicitly(from.element, to.element, mode);
  return keepsMeaning(from, to) && !(mode === 'legacy' && from.kind === 'interval' && to.kind === 'string');
}

/** The type in which a function of any number computes: strings and NULL are read as DOUBLE. */
export function numericType(type: DataType): DataType | undefined {
  if (isNumeric(type)) return type;
  return type.kind === 'string' || type.kind === 'void' ? DOUBLE : undefined;
}

/** Whether a cast between numbers keeps every value, and so can never fail. */
export function isLosslessWidening(from: DataType, to: DataType): boolean {
  if (isFloating(to))
    return to.kind === 'double'
      ? ['tinyint', 'smallint', 'int', 'float'].includes(from.kind)
      : ['tinyint', 'smallint'].includes(from.kind);
  if (isIntegral(from) && isIntegral(to)) return higherRanked(from, to) === to;
  const source = asDecimalType(from);
  return (
    source !== undefined &&
    to.kind === 'decimal' &&
    to.scale >= source.scale &&
    to.precision - to.scale >= source.precision - source.scale
  );
}

/**
 * Whether Spark assumes that the cast, without ANSI mode, can turn a value into NULL. A map's keys may not be cast so.
 */
export function mayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to) || to.kind === 'string') return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (to.kind === 'decimal') return from.kind !== 'boolean' && !isLosslessWidening(from, to);
  if (from.kind === 'date' || to.kind === 'date') return from.kind !== 'timestamp' && to.kind !== 'timestamp';
  if (from.kind === 'timestamp') return isIntegral(to) && to.kind !== 'bigint';
  return (
    (isFloating(from) && to.kind === 'timestamp') || ((isFloating(from) || from.kind === 'decimal') && isIntegral(to))
  );
}
