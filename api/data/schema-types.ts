/** PySpark's schema types. Each may be called with `new` or without. */

import { invalidArgument } from '../../core/errors.js';
import type { StructType as Struct, DataType as Type } from '../../core/types.js';
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  type Field,
  FLOAT,
  INT,
  mapOf,
  NOT_NULL,
  NULLABLE,
  type Nullability,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  typeName,
  VOID,
  YEAR_TO_MONTH,
} from '../../core/types.js';
import { escapeControls } from '../../output/terminal-text.js';
import { parseSchema } from '../../parser/parse.js';
import { typeToJson } from '../../text/type-json.js';
import { checkArgumentCount } from '../arguments.js';

/** A type with what it says about NULLs. */
export type Declared = Readonly<{ type: Type; nulls: Nullability }>;

export interface DataType {
  /** Such as `array<int>`. */
  simpleString(): string;
}

export interface StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
}

export interface StructType extends DataType {
  readonly fields: readonly StructField[];
  readonly names: readonly string[];
  /** A new type with one more field. */
  add(name: string, dataType: TypeLike, nullable?: boolean): StructType;
  /** What `printSchema` prints. */
  treeString(): string;
}

/** A type, or its name in SQL. */
export type TypeLike = DataType | string;
/** A `StructType`, or text such as `'id INT, name STRING'`. */
export type SchemaLike = StructType | string;

type Maker<Args extends unknown[], Made> = { (...args: Args): Made; new (...args: Args): Made };

const declarations = new WeakMap<object, Declared>();

function maker<Args extends unknown[], Made>(make: (...args: Args) => Made): Maker<Args, Made> {
  // Called with `new`, a function gives the object that it returns.
  function made(...args: Args): Made {
    return make(...args);
  }
  return made as Maker<Args, Made>;
}

/** `timestampType` is what the word TIMESTAMP means, if the type is given as text. */
export function typeOfDeclared(given: TypeLike, timestampType?: Type): Declared {
  const declared =
    typeof given === 'string' ? { type: parseSchema(given, timestampType), nulls: NULLABLE } : declarations.get(given);
  if (!declared)
    throw invalidArgument("A type must be text such as 'int', or what a function such as IntegerType() gives.");
  return declared;
}

export function declaredSchema(given: SchemaLike, timestampType?: Type): Declared & Readonly<{ type: Struct }> {
  const { type, nulls } = typeOfDeclared(given, timestampType);
  if (type.kind !== 'struct')
    throw invalidArgument("A schema must be a StructType, or text such as 'id INT, name STRING'.");
  return { type, nulls };
}

/** `printSchema` names a type as Spark's JSON form of it does, which for a nested type leaves out the parts. */
function treeName(type: Type): string {
  const json = typeToJson(type);
  return typeof json === 'string' ? json : json.type;
}

function treeLines(type: Type, { parts }: Nullability, prefix: string): string[] {
  const branch = (label: string, inner: Type, nulls = NULLABLE, note?: string): string[] => [
    `${prefix}-- ${escapeControls(label)}: ${treeName(inner)}${note ? ` (${note} = ${nulls.isNullable})` : ''}`,
    ...treeLines(inner, nulls, `${prefix}    |`),
  ];
  if (type.kind === 'array') return branch('element', type.element, parts?.[0], 'containsNull');
  if (type.kind === 'map')
    return [...branch('key', type.key), ...branch('value', type.value, parts?.[0].parts?.[1], 'valueContainsNull')];
  return type.kind === 'struct'
    ? type.fields.flatMap((field, index) => branch(field.name, field.type, parts?.[index], 'nullable'))
    : [];
}

export function publicType(type: Type, nulls = NULLABLE): DataType {
  if (type.kind === 'struct') return publicSchema(type.fields, nulls.parts);
  const made = { simpleString: () => typeName(type) };
  declarations.set(made, { type, nulls });
  return made;
}

export function publicSchema(columns: readonly Field[], parts?: readonly Nullability[]): StructType {
  const [type, nulls] = [{ kind: 'struct', fields: columns } as const, { isNullable: true, parts }];
  const fields = columns.map(({ name, type: own }, index) => ({
    name,
    dataType: publicType(own, parts?.[index]),
    nullable: parts?.[index].isNullable ?? true,
  }));
  const made: StructType = {
    fields,
    names: columns.map(({ name }) => name),
    add: (...field) => StructType([...fields, StructField(...field)]),
    simpleString: () => typeName(type),
    treeString: () => `${['root', ...treeLines(type, nulls, ' |')].join('\n')}\n`,
  };
  declarations.set(made, { type, nulls });
  return made;
}

function withNulls(given: TypeLike, isNullable: boolean): Declared {
  const { type, nulls } = typeOfDeclared(given);
  return { type, nulls: { ...nulls, isNullable } };
}

export const StructField = maker((name: string, dataType: TypeLike, nullable: boolean = true): StructField => {
  if (typeof name !== 'string') throw invalidArgument("A field's name must be a string.");
  const { type, nulls } = typeOfDeclared(dataType);
  return { name, dataType: publicType(type, nulls), nullable };
});

export const StructType = maker((fields: readonly StructField[] = []): StructType => {
  if (!Array.isArray(fields)) throw invalidArgument('StructType takes an array of StructFields.');
  const declared = fields.map(({ name, dataType, nullable }) => ({ name, ...withNulls(dataType, nullable) }));
  return publicSchema(
    declared.map(({ name, type }) => ({ name, type })),
    declared.map(({ nulls }) => nulls),
  );
});

export const ArrayType = maker((elementType: TypeLike, containsNull: boolean = true) => {
  const { type, nulls } = withNulls(elementType, containsNull);
  return publicType(arrayOf(type), { isNullable: true, parts: [nulls] });
});

export const MapType = maker((keyType: TypeLike, valueType: TypeLike, valueContainsNull: boolean = true) => {
  const { type, nulls } = withNulls(valueType, valueContainsNull);
  return publicType(mapOf(typeOfDeclared(keyType).type, type), {
    isNullable: true,
    parts: [{ isNullable: false, parts: [NOT_NULL, nulls] }],
  });
});

export const DecimalType = maker((precision: number = 10, scale: number = 0) =>
  publicType(parseSchema(`decimal(${Number(precision)}, ${Number(scale)})`)),
);

/** In PySpark an argument would give a collation or an interval's units. */
const simple = (type: Type): Maker<[], DataType> =>
  maker((...args) => {
    checkArgumentCount(`The type ${typeName(type)}`, args, 0);
    return publicType(type);
  });
export const BooleanType = simple(BOOLEAN);
export const ByteType = simple(TINYINT);
export const ShortType = simple(SMALLINT);
export const IntegerType = simple(INT);
export const LongType = simple(BIGINT);
export const FloatType = simple(FLOAT);
export const DoubleType = simple(DOUBLE);
export const StringType = simple(STRING);
export const BinaryType = simple(BINARY);
export const DateType = simple(DATE);
export const TimestampType = simple(TIMESTAMP);
export const TimestampNTZType = simple(TIMESTAMP_NTZ);
export const DayTimeIntervalType = simple(DAY_TO_SECOND);
export const YearMonthIntervalType = simple(YEAR_TO_MONTH);
export const NullType = simple(VOID);
