/**
 * SQL types, as plain data tagged by `kind`, with their categories and their names.
 *
 * Whatever depends on the kind is a `ByKind` table or a switch with no `default`, here and in every other folder, so that
 * the compiler lists the places that a new type must fill.
 */

import { quoteName } from './names.js';

/** The kinds of type that have no parameters. `interval` is Spark's calendar interval: `[months, days, microseconds]`. */
export type SimpleKind =
  | 'tinyint'
  | 'smallint'
  | 'int'
  | 'bigint'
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
/** An ANSI interval, such as DAY TO SECOND. Its value counts months (`year_month`) or microseconds (`day_time`). */
export type UnitIntervalType = Readonly<{ kind: 'year_month' | 'day_time'; start: IntervalUnit; end: IntervalUnit }>;

export type DecimalType = Readonly<{ kind: 'decimal'; precision: number; scale: number }>;
export type ArrayType = Readonly<{ kind: 'array'; element: DataType }>;
export type MapType = Readonly<{ kind: 'map'; key: DataType; value: DataType }>;
export type StructType = Readonly<{ kind: 'struct'; fields: readonly Field[] }>;
/** One member for each kind, so that a test of the kind narrows the type in both of its branches. */
type SimpleType = { [Kind in SimpleKind]: Readonly<{ kind: Kind }> }[SimpleKind];
export type DataType = SimpleType | DecimalType | UnitIntervalType | ArrayType | MapType | StructType;
export type Field = Readonly<{ name: string; type: DataType }>;

export type TypeKind = DataType['kind'];
/** A table with an entry for every kind of type. */
export type ByKind<Entry> = Readonly<Record<TypeKind, Entry>>;

/** Types of one category follow the same rules nearly everywhere. A type that is like no other gets its own. */
const TRAITS = {
  void: { category: 'void', isOrderable: true },
  boolean: { category: 'boolean', isOrderable: true },
  tinyint: { category: 'integral', isOrderable: true },
  smallint: { category: 'integral', isOrderable: true },
  int: { category: 'integral', isOrderable: true },
  bigint: { category: 'integral', isOrderable: true },
  float: { category: 'floating', isOrderable: true },
  double: { category: 'floating', isOrderable: true },
  decimal: { category: 'decimal', isOrderable: true },
  string: { category: 'string', isOrderable: true },
  binary: { category: 'binary', isOrderable: true },
  date: { category: 'date', isOrderable: true },
  timestamp: { category: 'timestamp', isOrderable: true },
  timestamp_ntz: { category: 'timestamp', isOrderable: true },
  year_month: { category: 'unit interval', isOrderable: true },
  day_time: { category: 'unit interval', isOrderable: true },
  interval: { category: 'calendar interval', isOrderable: false },
  array: { category: 'nested', isOrderable: true },
  map: { category: 'nested', isOrderable: false },
  struct: { category: 'nested', isOrderable: true },
} as const satisfies ByKind<Readonly<{ category: string; isOrderable: boolean }>>;

type Category = (typeof TRAITS)[TypeKind]['category'];
type KindIn<C extends Category> = { [K in TypeKind]: (typeof TRAITS)[K]['category'] extends C ? K : never }[TypeKind];
/** Derived from the table, so that what a predicate below tells the compiler is always what it tests. */
type TypeIn<C extends Category> = Extract<DataType, { kind: KindIn<C> }>;

export type IntegralKind = KindIn<'integral'>;
export type NumericType = TypeIn<'integral' | 'floating' | 'decimal'>;
export type DatetimeType = TypeIn<'date' | 'timestamp'>;
export type NestedType = TypeIn<'nested'>;

export const TYPE_KINDS = Object.keys(TRAITS) as readonly TypeKind[];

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

export function isUnitInterval(type: DataType): type is TypeIn<'unit interval'> {
  return TRAITS[type.kind].category === 'unit interval';
}

export function isInterval(type: DataType): type is TypeIn<'unit interval' | 'calendar interval'> {
  return isUnitInterval(type) || TRAITS[type.kind].category === 'calendar interval';
}

export function isIntegral(type: DataType): type is TypeIn<'integral'> {
  return TRAITS[type.kind].category === 'integral';
}

export function isFloating(type: DataType): type is TypeIn<'floating'> {
  return TRAITS[type.kind].category === 'floating';
}

export function isNumeric(type: DataType): type is NumericType {
  const { category } = TRAITS[type.kind];
  return category === 'integral' || category === 'floating' || category === 'decimal';
}

export function isTimestamp(type: DataType): type is TypeIn<'timestamp'> {
  return TRAITS[type.kind].category === 'timestamp';
}

export function isDatetime(type: DataType): type is DatetimeType {
  const { category } = TRAITS[type.kind];
  return category === 'date' || category === 'timestamp';
}

export function isNested(type: DataType): type is NestedType {
  return TRAITS[type.kind].category === 'nested';
}

/** The types of a vector's children. A map is stored as a list of key and value structs, as in Arrow. */
export function childTypes(type: DataType): DataType[] {
  switch (type.kind) {
    case 'array':
      return [type.element];
    case 'struct':
      return type.fields.map((field) => field.type);
    case 'map':
      return [structOf({ key: type.key, value: type.value })];
    case 'interval':
      return [INT, INT, BIGINT];
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'float':
    case 'double':
    case 'decimal':
    case 'string':
    case 'binary':
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
      return [];
  }
}

/** The kind of a type, and those of all the types within it. */
export function kindsIn(type: DataType): TypeKind[] {
  return [type.kind, ...childTypes(type).flatMap(kindsIn)];
}

export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || childTypes(type).some((child) => containsType(child, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, (part) => !TRAITS[part.kind].isOrderable);
}

export function containsMap(type: DataType): boolean {
  return containsType(type, (part) => part.kind === 'map');
}

/** Which strings within a type were declared as CHAR or VARCHAR. */
type Lengths = Readonly<{ maxLength?: number; isPadded?: boolean; parts?: readonly Lengths[] }>;

function formatType(
  type: DataType,
  keyword: (word: string, type?: DataType) => string,
  field: (name: string) => string,
  comma: string,
  { maxLength, isPadded, parts }: Lengths = {},
): string {
  if (maxLength !== undefined) return `${keyword(isPadded ? 'char' : 'varchar')}(${maxLength})`;
  const inner = (child: DataType, index = 0): string => formatType(child, keyword, field, comma, parts?.[index]);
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
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'float':
    case 'double':
    case 'string':
    case 'binary':
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'interval':
      return name;
  }
}

/** Spark's `simpleString`, such as `array<int>`. */
export function typeName(type: DataType): string {
  return declaredTypeName({ type });
}

/** With CHAR and VARCHAR, such as `array<varchar(2)>`. */
export function declaredTypeName(declared: Lengths & Readonly<{ type: DataType }>): string {
  return formatType(
    declared.type,
    (word) => word,
    (name) => `${name}:`,
    ',',
    declared,
  );
}

/** The type as SQL writes it, such as `ARRAY<INT>`. */
export function typeSql(type: DataType): string {
  return formatType(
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
  return formatType(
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
