/**
 * Converts JavaScript values to SQL values, and infers their types where no schema is given. Throughout, `place`
 * describes the column or field at hand, for error messages.
 */

import { inspect, types } from 'node:util';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { daysOfMicros, MICROS_PER_DAY } from '../../core/calendar.js';
import { invalidArgument, sqlError } from '../../core/errors.js';
import { type Exact, fitsBits, floorModulo, multiply, toExact } from '../../core/exact.js';
import { quoteName } from '../../core/names.js';
import type { TimeZone } from '../../core/time-zone.js';
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  INTEGRAL_BITS,
  isNested,
  MAX_PRECISION,
  mapOf,
  type NestedType,
  NOT_NULL,
  NULLABLE,
  type Nullability,
  STRING,
  type StructType,
  TIMESTAMP,
  typeSql,
  VOID,
} from '../../core/types.js';
import { identityOf, type Value } from '../../core/values.js';
import { fromString } from '../../functions/cast/from-string.js';
import type { LocalRows } from '../../parser/ast.js';
import type { Declared } from './schema-types.js';

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.prototype.toString.call(value) === '[object Object]';
}

function describeValue(value: unknown): string {
  return inspect(value, { depth: 0, maxStringLength: 40, maxArrayLength: 4, breakLength: Number.POSITIVE_INFINITY });
}

/** Reads a property, but not one that all objects inherit, so that a missing column named `constructor` is NULL. */
function ownValue(object: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(object, name) || !(name in Object.prototype) ? object[name] : undefined;
}

function mismatch(place: string, first: unknown, other: unknown): Error {
  return sqlError(
    'CANNOT_MERGE_TYPE',
    `${place} holds both ${describeValue(first)} and ${describeValue(other)}. Give its values one type.`,
  );
}

function kindOf(value: unknown): string {
  if (typeof value === 'bigint') return 'number';
  if (typeof value !== 'object') return typeof value;
  return Array.isArray(value)
    ? 'array'
    : types.isDate(value)
      ? 'date'
      : types.isUint8Array(value)
        ? 'bytes'
        : types.isMap(value)
          ? 'map'
          : isPlainObject(value)
            ? 'struct'
            : 'other';
}

/** Infers the columns of some objects, in the order in which their keys first appear. */
export function fieldsOfObjects(objects: readonly Record<string, unknown>[], prefix = ''): Field[] {
  const names = new Set<string>();
  for (const object of objects) for (const name of Object.keys(object)) names.add(name);
  return [...names].map((name) => ({
    name,
    type: typeOfValues(
      objects.map((object) => ownValue(object, name)),
      prefix + quoteName(name),
    ),
  }));
}

/** Infers the one type of a column's values. As in PySpark, whole numbers are BIGINT. */
export function typeOfValues(all: readonly unknown[], place: string): DataType {
  const values = all.filter((value) => value !== null && value !== undefined);
  if (values.length === 0) return VOID;
  const kind = kindOf(values[0]);
  const odd = values.findIndex((value) => kindOf(value) !== kind);
  if (odd >= 0) throw mismatch(place, values[0], values[odd]);
  switch (kind) {
    case 'number':
      if (values.some((value) => typeof value === 'number' && !Number.isSafeInteger(value))) return DOUBLE;
      return values.every((value) => fitsBits(value as Exact, 64)) ? BIGINT : decimalType(MAX_PRECISION, 0);
    case 'string':
      return STRING;
    case 'boolean':
      return BOOLEAN;
    case 'date':
      return TIMESTAMP;
    case 'bytes':
      return BINARY;
    case 'array':
      return arrayOf(typeOfValues(values.flat(), place));
    case 'map': {
      const maps = values as Map<unknown, unknown>[];
      return mapOf(
        typeOfValues(
          maps.flatMap((map) => [...map.keys()]),
          place,
        ),
        typeOfValues(
          maps.flatMap((map) => [...map.values()]),
          place,
        ),
      );
    }
    case 'struct':
      return { kind: 'struct', fields: fieldsOfObjects(values as Record<string, unknown>[], `${place}.`) };
    default:
      throw sqlError(
        'CANNOT_ACCEPT_OBJECT_IN_TYPE',
        `${place} holds ${describeValue(values[0])}, which has no SQL type.`,
      );
  }
}

/** Gives undefined for a value that does not fit. */
type Conversion = (value: unknown) => Value | undefined;

function exactOf(value: unknown): Exact | undefined {
  return typeof value === 'bigint' ? toExact(value) : Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
}

function timeOf(value: unknown): Exact | undefined {
  return types.isDate(value) && !Number.isNaN(value.getTime()) ? multiply(value.getTime(), 1000) : undefined;
}

function nestedConversion(type: NestedType, nulls: Nullability, zone: TimeZone, place: string): Conversion {
  const part = (inner: DataType, index: number, name = place, within = nulls): ((value: unknown) => Value) =>
    valueConverter(inner, zone, name, within.parts?.[index]);
  if (type.kind === 'array') {
    const element = part(type.element, 0);
    return (value) => (Array.isArray(value) ? Array.from(value, element) : undefined);
  }
  if (type.kind === 'map') {
    const [key, item] = [
      valueConverter(type.key, zone, `A key of ${place}`, NOT_NULL),
      part(type.value, 1, place, nulls.parts?.[0] ?? NULLABLE),
    ];
    return (value) => {
      const given =
        types.isMap(value) || Array.isArray(value)
          ? [...value]
          : isPlainObject(value)
            ? Object.entries(value)
            : undefined;
      const entries = given?.every(Array.isArray) ? given.map((entry) => [key(entry[0]), item(entry[1])]) : undefined;
      return new Set(entries?.map((entry) => identityOf(entry[0]))).size === entries?.length ? entries : undefined;
    };
  }
  const fields = type.fields.map((field, index) =>
    part(field.type, index, `${place && `${place}.`}${quoteName(field.name)}`),
  );
  return (value) => {
    if (Array.isArray(value))
      return value.length === fields.length ? fields.map((convert, index) => convert(value[index])) : undefined;
    return isPlainObject(value)
      ? fields.map((convert, index) => convert(ownValue(value, type.fields[index].name)))
      : undefined;
  };
}

function conversion(type: Exclude<DataType, NestedType>, zone: TimeZone): Conversion {
  /** Text is read as a cast reads it, and any other value by `convert`. */
  const textOr = (convert: Conversion): Conversion => {
    const cast = fromString({ from: STRING, to: type, mode: 'try', zone }) as (text: string) => Value;
    return (value) => (typeof value === 'string' ? (cast(value) ?? undefined) : convert(value));
  };
  const textOrDate = (convert: (instant: Exact) => Value): Conversion =>
    textOr((value) => {
      const instant = timeOf(value);
      return instant === undefined ? undefined : convert(instant);
    });
  switch (type.kind) {
    case 'void':
      return () => undefined;
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : undefined);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return (value) => {
        const exact = exactOf(value);
        return exact !== undefined && fitsBits(exact, INTEGRAL_BITS[type.kind]) ? exact : undefined;
      };
    case 'float':
      return (value) => (kindOf(value) === 'number' ? Math.fround(Number(value)) : undefined);
    case 'double':
      return (value) => (kindOf(value) === 'number' ? Number(value) : undefined);
    case 'decimal': {
      const ofText = textOr(() => undefined);
      return (value) => ofText(kindOf(value) === 'number' ? String(value) : value);
    }
    case 'string':
      return (value) =>
        typeof value === 'string'
          ? value.toWellFormed()
          : ['number', 'bigint', 'boolean'].includes(typeof value)
            ? String(value)
            : undefined;
    case 'binary':
      return (value) => (types.isUint8Array(value) ? new Uint8Array(value) : undefined);
    case 'date':
      // `new Date('2024-01-31')` is midnight in UTC, and means that day everywhere.
      return textOrDate((instant) =>
        daysOfMicros(floorModulo(instant, MICROS_PER_DAY) === 0 ? instant : zone.toLocal(instant)),
      );
    case 'timestamp':
      return textOrDate((instant) => instant);
    case 'timestamp_ntz':
      return textOrDate((instant) => zone.toLocal(instant));
    case 'year_month':
    case 'day_time':
    case 'interval':
      return textOr(() => undefined);
  }
}

/**
 * Makes a converter that accepts what `rows()` gives for the type, with or without `exact`, and throws for a value that
 * does not fit.
 */
export function valueConverter(
  type: DataType,
  zone: TimeZone,
  place: string,
  nulls = NULLABLE,
): (value: unknown) => Value {
  const convert = isNested(type) ? nestedConversion(type, nulls, zone, place) : conversion(type, zone);
  return (value) => {
    const converted = value === null || value === undefined ? (nulls.isNullable ? null : undefined) : convert(value);
    if (converted !== undefined) return converted;
    throw sqlError(
      'CANNOT_ACCEPT_OBJECT_IN_TYPE',
      `${place || 'A row'} is ${nulls.isNullable ? '' : 'a required '}${typeSql(type)}, and cannot hold ${describeValue(value)}.`,
    );
  };
}

/** Converts rows, which are objects or arrays, to columns. `declared` is their schema, or only the columns' names. */
export function rowsOfObjects(
  rows: readonly unknown[],
  declared: Declared | readonly string[] | undefined,
  zone: TimeZone,
): LocalRows {
  const odd = rows.findIndex((row) => !Array.isArray(row) && !isPlainObject(row));
  if (odd >= 0) throw invalidArgument(`Row ${odd} is ${describeValue(rows[odd])}, and not an object or an array.`);
  const fieldsOfArrays = (
    arrays: readonly unknown[][],
    names: readonly string[] = arrays[0].map((_, index) => `_${index + 1}`),
  ): Field[] =>
    names.map((name, index) => ({
      name,
      type: typeOfValues(
        arrays.map((row) => row[index]),
        quoteName(name),
      ),
    }));
  const infer = (names?: readonly string[]): Field[] => {
    if (rows.length === 0) throw sqlError('UNABLE_TO_INFER_SCHEMA', 'With no rows, the schema has to be given.');
    if (rows.every(Array.isArray)) return fieldsOfArrays(rows as unknown[][], names);
    const found = fieldsOfObjects(rows.filter(isPlainObject));
    if (names && names.length !== found.length)
      throw invalidArgument(`The rows have ${found.length} columns, and ${names.length} are named.`);
    return found;
  };
  const { type, nulls }: Declared =
    declared && 'type' in declared ? declared : { type: { kind: 'struct', fields: infer(declared) }, nulls: NULLABLE };
  const { fields } = type as StructType;
  if (fields.length === 0) throw sqlError('UNABLE_TO_INFER_SCHEMA', 'The rows have no columns.');
  const convert = valueConverter(type, zone, '', nulls);
  const builders = fields.map((field) => new VectorBuilder(field.type));
  for (const row of rows)
    for (const [index, value] of (convert(row) as Value[]).entries()) builders[index].appendValue(value);
  return {
    kind: 'LocalRows',
    fields: Array.isArray(declared) ? fields.map((field, index) => ({ ...field, name: declared[index] })) : fields,
    chunks: [{ rowCount: rows.length, vectors: builders.map((builder) => builder.view()) }],
    nulls: nulls.parts,
  };
}
