/**
 * PySpark's schema types, such as `IntegerType()`. Each may be called with `new` or without. The objects that users
 * hold are opaque: a WeakMap leads from each to the engine's own type.
 */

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

/** A type, and which of its parts may be NULL. */
export type Declared = Readonly<{ type: Type; nulls: Nullability }>;

/** A SQL type, as a function such as `IntegerType()` makes it. */
export interface DataType {
  /** The type's name in SQL, such as `array<int>`. */
  simpleString(): string;
}

/** A field of a struct, or a column of a schema. */
export interface StructField {
  /** The field's name. */
  readonly name: string;
  /** The field's type. */
  readonly dataType: DataType;
  /** Whether the field may be NULL. */
  readonly nullable: boolean;
}

/** A STRUCT type, or the schema of a DataFrame. */
export interface StructType extends DataType {
  /** The fields, in order. */
  readonly fields: readonly StructField[];
  /** The fields' names, in order. */
  readonly names: readonly string[];
  /** A new type with one more field at the end, which is nullable by default. */
  add(name: string, dataType: TypeLike, nullable?: boolean): StructType;
  /** The schema as the tree that `printSchema` prints. */
  treeString(): string;
}

/** A type, or its name in SQL. */
export type TypeLike = DataType | string;
/** A `StructType`, or text such as `'id INT, name STRING'`. */
export type SchemaLike = StructType | string;

/** A function that may be called with `new` or without. */
type Maker<Args extends unknown[], Made> = { (...args: Args): Made; new (...args: Args): Made };

const declarations = new WeakMap<object, Declared>();

function maker<Args extends unknown[], Made>(make: (...args: Args) => Made): Maker<Args, Made> {
  // Called with `new`, a function gives the object that it returns.
  function made(...args: Args): Made {
    return make(...args);
  }
  return made as Maker<Args, Made>;
}

/** The engine's type for one that a user gave. `timestampType` is what the word TIMESTAMP means if that is text. */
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

/** The object that users see for one of the engine's types. */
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

/** Makes a field of a struct, which is nullable by default. */
export const StructField = maker((name: string, dataType: TypeLike, nullable: boolean = true): StructField => {
  if (typeof name !== 'string') throw invalidArgument("A field's name must be a string.");
  const { type, nulls } = typeOfDeclared(dataType);
  return { name, dataType: publicType(type, nulls), nullable };
});

/** Makes a STRUCT type or a schema from its fields. */
export const StructType = maker((fields: readonly StructField[] = []): StructType => {
  if (!Array.isArray(fields)) throw invalidArgument('StructType takes an array of StructFields.');
  const declared = fields.map(({ name, dataType, nullable }) => ({ name, ...withNulls(dataType, nullable) }));
  return publicSchema(
    declared.map(({ name, type }) => ({ name, type })),
    declared.map(({ nulls }) => nulls),
  );
});

/** Makes an ARRAY type. By default its elements may be NULL. */
export const ArrayType = maker((elementType: TypeLike, containsNull: boolean = true) => {
  const { type, nulls } = withNulls(elementType, containsNull);
  return publicType(arrayOf(type), { isNullable: true, parts: [nulls] });
});

/** Makes a MAP type. By default its values may be NULL. */
export const MapType = maker((keyType: TypeLike, valueType: TypeLike, valueContainsNull: boolean = true) => {
  const { type, nulls } = withNulls(valueType, valueContainsNull);
  return publicType(mapOf(typeOfDeclared(keyType).type, type), {
    isNullable: true,
    parts: [{ isNullable: false, parts: [NOT_NULL, nulls] }],
  });
});

/** Makes a DECIMAL type of `precision` digits, `scale` of them after the point. The default is DECIMAL(10, 0). */
export const DecimalType = maker((precision: number = 10, scale: number = 0) =>
  publicType(parseSchema(`decimal(${Number(precision)}, ${Number(scale)})`)),
);

/** Refuses arguments. In PySpark they would give a collation or an interval's units, so they must not be ignored. */
const simple = (type: Type): Maker<[], DataType> =>
  maker((...args) => {
    checkArgumentCount(`The type ${typeName(type)}`, args, 0);
    return publicType(type);
  });
/** Makes the type BOOLEAN. */
export const BooleanType = simple(BOOLEAN);
/** Makes the type TINYINT, an 8-bit integer. */
export const ByteType = simple(TINYINT);
/** Makes the type SMALLINT, a 16-bit integer. */
export const ShortType = simple(SMALLINT);
/** Makes the type INT, a 32-bit integer. */
export const IntegerType = simple(INT);
/** Makes the type BIGINT, a 64-bit integer. */
export const LongType = simple(BIGINT);
/** Makes the type FLOAT, a 32-bit floating-point number. */
export const FloatType = simple(FLOAT);
/** Makes the type DOUBLE, a 64-bit floating-point number. */
export const DoubleType = simple(DOUBLE);
/** Makes the type STRING. */
export const StringType = simple(STRING);
/** Makes the type BINARY, a string of bytes. */
export const BinaryType = simple(BINARY);
/** Makes the type DATE. */
export const DateType = simple(DATE);
/** Makes the type TIMESTAMP, an instant that is shown in the session's time zone. */
export const TimestampType = simple(TIMESTAMP);
/** Makes the type TIMESTAMP_NTZ, a date and time with no time zone. */
export const TimestampNTZType = simple(TIMESTAMP_NTZ);
/** Makes the type INTERVAL DAY TO SECOND. */
export const DayTimeIntervalType = simple(DAY_TO_SECOND);
/** Makes the type INTERVAL YEAR TO MONTH. */
export const YearMonthIntervalType = simple(YEAR_TO_MONTH);
/** Makes the type VOID, whose only value is NULL. */
export const NullType = simple(VOID);
