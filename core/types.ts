export type IntegralKind = 'tinyint' | 'smallint' | 'int' | 'bigint';
export type SimpleKind =
  IntegralKind | 'void' | 'boolean' | 'float' | 'double' | 'string' | 'binary' | 'date' | 'timestamp' | 'timestamp_ntz';

export type DecimalType = Readonly<{ kind: 'decimal'; precision: number; scale: number }>;
export type ArrayType = Readonly<{ kind: 'array'; element: DataType }>;
export type MapType = Readonly<{ kind: 'map'; key: DataType; value: DataType }>;
export type StructType = Readonly<{ kind: 'struct'; fields: readonly Field[] }>;
export type DataType = Readonly<{ kind: SimpleKind }> | DecimalType | ArrayType | MapType | StructType;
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

export const MAX_PRECISION = 38;
export const INTEGRAL_BITS: Readonly<Record<IntegralKind, number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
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
  if (type.kind !== 'map') return [];
  return [
    {
      kind: 'struct',
      fields: [
        { name: 'key', type: type.key },
        { name: 'value', type: type.value },
      ],
    },
  ];
}

export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || childTypes(type).some((child) => containsType(child, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, (part) => part.kind === 'map');
}

function spell(
  type: DataType,
  keyword: (word: string) => string,
  field: (name: string) => string,
  comma: string,
): string {
  const inner = (child: DataType): string => spell(child, keyword, field, comma);
  const name = keyword(type.kind);
  switch (type.kind) {
    case 'decimal':
      return `${name}(${type.precision},${type.scale})`;
    case 'array':
      return `${name}<${inner(type.element)}>`;
    case 'map':
      return `${name}<${inner(type.key)}${comma}${inner(type.value)}>`;
    case 'struct':
      return `${name}<${type.fields.map((each) => field(each.name) + inner(each.type)).join(comma)}>`;
    default:
      return name;
  }
}

/** Spark's `simpleString`, such as `array<int>`. */
export function typeName(type: DataType): string {
  return spell(
    type,
    (word) => word,
    (name) => `${name}:`,
    ',',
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

export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && typeName(left) === typeName(right));
}
