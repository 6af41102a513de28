/** Spark's rules for the casts that it adds on its own. */
import { asDecimalType, digitCount } from '../core/decimal.js';
import type { Exact } from '../core/exact.js';
import { sameName } from '../core/names.js';
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  type Field,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  MAX_PRECISION,
  STRING,
  sameType,
} from '../core/types.js';
import type { Argument, Mode } from './declaration.js';

const WIDENING_ORDER = [
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'date',
  'timestamp_ntz',
  'timestamp',
];

/** Where 38 digits cannot hold both, decimals are given up before whole digits. */
function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const wholeDigits = Math.max(left.precision - left.scale, right.precision - right.scale);
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_PRECISION - wholeDigits);
  return decimalType(wholeDigits + scale, scale);
}

function laterInOrder(left: DataType, right: DataType): DataType {
  return WIDENING_ORDER.indexOf(left.kind) > WIDENING_ORDER.indexOf(right.kind) ? left : right;
}

function widerNumber(left: DataType, right: DataType, mode: Mode): DataType {
  if (left.kind === 'decimal' || right.kind === 'decimal') {
    const [first, second] = [asDecimalType(left), asDecimalType(right)];
    return first && second ? widerDecimal(first, second) : DOUBLE;
  }
  const wider = laterInOrder(left, right);
  return wider.kind === 'float' && mode !== 'legacy' ? DOUBLE : wider;
}

function withString(other: DataType, mode: Mode): DataType | undefined {
  if (isNested(other)) return undefined;
  if (mode === 'legacy') return other.kind === 'boolean' || other.kind === 'binary' ? undefined : STRING;
  return isIntegral(other) ? BIGINT : isNumeric(other) ? DOUBLE : other;
}

function widerNested(left: DataType, right: DataType, mode: Mode): DataType | undefined {
  if (left.kind === 'array' && right.kind === 'array') {
    const element = widerType(left.element, right.element, mode);
    return element && { kind: 'array', element };
  }
  if (left.kind === 'map' && right.kind === 'map') {
    const [key, value] = [widerType(left.key, right.key, mode), widerType(left.value, right.value, mode)];
    return key && value && { kind: 'map', key, value };
  }
  if (left.kind !== 'struct' || right.kind !== 'struct' || left.fields.length !== right.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [index, { name, type }] of left.fields.entries()) {
    const wider = sameName(name, right.fields[index].name) && widerType(type, right.fields[index].type, mode);
    if (!wider) return undefined;
    fields.push({ name, type: wider });
  }
  return { kind: 'struct', fields };
}

/** The type in which values of both types can stand together, as in the branches of a CASE. */
export function widerType(left: DataType, right: DataType, mode: Mode): DataType | undefined {
  if (sameType(left, right) || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isNumeric(left) && isNumeric(right)) return widerNumber(left, right, mode);
  if (isDatetime(left) && isDatetime(right)) return laterInOrder(left, right);
  if (left.kind === 'string' || right.kind === 'string') return withString(left.kind === 'string' ? right : left, mode);
  return widerNested(left, right, mode);
}

export function widestType(types: readonly DataType[], mode: Mode): DataType | undefined {
  // Without ANSI, one string makes everything a string, even types that have nothing else in common.
  const first = mode === 'legacy' ? (types.find((type) => type.kind === 'string') ?? types[0]) : types[0];
  return types.reduce<DataType | undefined>((wide, type) => wide && widerType(wide, type, mode), first);
}

/** Beside a decimal, an integer literal counts with only the digits that it has. */
export function operandType({ type, constant }: Argument, other: DataType): DataType {
  const isIntegerLiteral = isIntegral(type) && constant !== undefined && constant !== null;
  return isIntegerLiteral && other.kind === 'decimal' ? decimalType(digitCount(constant as Exact), 0) : type;
}

/** The type in which two values are compared. */
export function comparisonType(left: Argument, right: Argument, mode: Mode): DataType | undefined {
  const types = [operandType(left, right.type), operandType(right, left.type)];
  const [other, ...more] = types.filter((type) => type.kind !== 'string');
  if (mode === 'legacy' && other && more.length === 0 && other.kind !== 'void' && !isNested(other)) {
    return other.kind === 'decimal' ? DOUBLE : other;
  }
  return widerType(types[0], types[1], mode);
}

/** Whether a cast keeps a value's meaning. */
function keepsMeaning(from: DataType, to: DataType): boolean {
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

/** Whether a function that expects `to` takes an argument of type `from`. */
export function canCastImplicitly(from: DataType, to: DataType, mode: Mode): boolean {
  if (from.kind === 'string' && !isNested(to)) return mode !== 'legacy' || to.kind !== 'boolean';
  return keepsMeaning(from, to);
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
  if (isIntegral(from) && isIntegral(to)) return laterInOrder(from, to) === to;
  const source = asDecimalType(from);
  return (
    source !== undefined &&
    to.kind === 'decimal' &&
    to.scale >= source.scale &&
    to.precision - to.scale >= source.precision - source.scale
  );
}
