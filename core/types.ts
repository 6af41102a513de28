import { quoteName } from './names.js';

export type IntegralKind = 'tinyint' | 'smallint' | 'int' | 'bigint';
/** `interval` is the calendar interval of Spark 3.1, whose value is `[months, days, microseconds]`. */
export type SimpleKind =
  | IntegralKind
  | 'void'
  | 'boolean'
  | 'float'
  | 'double'
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'interval';

export const INTERVAL_UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];
/** A number of months, or of microseconds. */
export type UnitIntervalType = Readonly<{ kind: 'year_month' | 'day_time'; start: IntervalUnit; end: IntervalUnit }>;

export type DecimalType = Readonly<{ kind: 'decimal'; precision: number; scale: number }>;
export type ArrayType = Readonly<{ kind: 'array'; element: DataType }>;
export type MapType = Readonly<{ kind: 'map'; key: DataType; value: DataType }>;
export type StructType = Readonly<{ kind: 'struct'; fields: readonly Field[] }>;
export type DataType =
  Readonly<{ kind: SimpleKind }> | DecimalType | UnitIntervalType | ArrayType | MapType | StructType;
export type Field = Readonly<{ name: string; type: DataType }>;

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const TINYINT: DataType = { kind: 'tinyint' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INT: DataType = { kind: 'int' };
export const BIGINT: DataType = { kind: 'bigint' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };

export const CALENDAR_INTERVAL: DataType = { kind: 'interval' };
export const YEAR_TO_MONTH = intervalType('year', 'month');
export const DAY_TO_SECOND = intervalType('day', 'second');

export const MAX_PRECISION = 38;
export const INTEGRAL_BITS: Readonly<Record<IntegralKind, number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function intervalType(start: IntervalUnit, end = start): UnitIntervalType {
  return { kind: start === 'year' || start === 'month' ? 'year_month' : 'day_time', start, end };
}

export function arrayOf(element: DataType): ArrayType {
  return { kind: 'array', element };
}

export function mapOf(key: DataType, value: DataType): MapType {
  return { kind: 'map', key, value };
}

export function structOf(fields: Readonly<Record<string, DataType>>): StructType {
  return { kind: 'struct', fields: Object.entries(fields).map(([name, type]) => ({ name, type })) };
}

export function isUnitInterval(type: DataType): type is UnitIntervalType {
  return type.kind === 'year_month' || type.kind === 'day_time';
}

export function isInterval(type: DataType): boolean {
  return type.kind === 'interval' || isUnitInterval(type);
}

export function isIntegral(type: DataType): type is Readonly<{ kind: IntegralKind }> {
  return type.kind in INTEGRAL_BITS;
}

export function isFloating(type: DataType): boolean {
  return type.kind === 'float' || type.kind === 'double';
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === 'decimal';
}

export function isTimestamp(type: DataType): boolean {
  return type.kind === 'timestamp' || type.kind === 'timestamp_ntz';
}

export function isDatetime(type: DataType): boolean {
  return type.kind === 'date' || isTimestamp(type);
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
}

/** The types of a vector's children. A map is stored as a list of key and value structs, as in Arrow. */
export function childTypes(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  if (type.kind === 'interval') return [INT, INT, BIGINT];
  return type.kind === 'map' ? [structOf({ key: type.key, value: type.value })] : [];
}

/** The kind of a type, and those of all the types within it. */
export function kindsIn(type: DataType): DataType['kind'][] {
  return [type.kind, ...childTypes(type).flatMap(kindsIn)];
}

export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || childTypes(type).some((child) => containsType(child, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, (part) => part.kind === 'map' || part.kind === 'interval');
}

export function containsMap(type: DataType): boolean {
  return containsType(type, (part) => part.kind === 'map');
}

/** Which strings of a type are spelt as CHAR or VARCHAR. */
type Lengths = Readonly<{ maxLength?: number; isPadded?: boolean; parts?: readonly Lengths[] }>;

function spell(
  type: DataType,
  keyword: (word: string, type?: DataType) => string,
  field: (name: string) => string,
  comma: string,
  { maxLength, isPadded, parts }: Lengths = {},
): string {
  if (maxLength !== undefined) return `${keyword(isPadded ? 'char' : 'varchar')}(${maxLength})`;
  const inner = (child: DataType, index = 0): string => spell(child, keyword, field, comma, parts?.[index]);
  const name = keyword(type.kind, type);
  switch (type.kind) {
    case 'decimal':
      return `${name}(${type.precision},${type.scale})`;
    case 'year_month':
    case 'day_time':
      return keyword(`interval ${type.start}${type.start === type.end ? '' : ` to ${type.end}`}`);
    case 'array':
      return `${name}<${inner(type.element)}>`;
    case 'map':
      return `${name}<${inner(type.key)}${comma}${inner(type.value, 1)}>`;
    case 'struct':
      return `${name}<${type.fields.map((each, index) => field(each.name) + inner(each.type, index)).join(comma)}>`;
    default:
      return name;
  }
}

/** Spark's `simpleString`, such as `array<int>`. */
export function typeName(type: DataType): string {
  return declaredTypeName({ type });
}

/** With CHAR and VARCHAR, such as `array<varchar(2)>`. */
export function declaredTypeName(declared: Lengths & Readonly<{ type: DataType }>): string {
  return spell(
    declared.type,
    (word) => word,
    (name) => `${name}:`,
    ',',
    declared,
  );
}

/** The type as SQL spells it, such as `ARRAY<INT>`. */
export function typeSql(type: DataType): string {
  return spell(
    type,
    (word) => word.toUpperCase(),
    (name) => `${name}: `,
    ', ',
  );
}

/** SQL that reads back as the type, whatever its fields are called. */
export function typeDefinition(type: DataType): string {
  return declaredTypeDefinition({ type });
}

export function declaredTypeDefinition(
  declared: Lengths & Readonly<{ type: DataType }>,
  timestampWord: (type: DataType) => string = () => 'TIMESTAMP',
): string {
  return spell(
    declared.type,
    (word, type) => (type?.kind === 'timestamp' ? timestampWord(type) : word.toUpperCase()),
    (name) => `${/^[a-z_]\w*$/i.test(name) ? name : quoteName(name)}: `,
    ', ',
    declared,
  );
}

export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && typeName(left) === typeName(right));
}

/** Whether a value may be NULL, and the same for its `childTypes`. Where `parts` is absent, any part may be. */
export type Nullability = Readonly<{ isNullable: boolean; parts?: readonly Nullability[] }>;
export const NULLABLE: Nullability = { isNullable: true };
export const NOT_NULL: Nullability = { isNullable: false };
