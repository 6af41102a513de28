/**
 * Converts Arrow data to vectors, without copying where the layouts agree. It reads the objects' members and imports
 * only types, so `apache-arrow` is not loaded, and tables from any copy of that package work.
 */

import type * as Arrow from 'apache-arrow';
import { notImplemented, sqlError } from '../core/errors.js';
import { divideFloor, type Exact, toExact } from '../core/exact.js';
import { quoteName } from '../core/names.js';
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  childTypes,
  DATE,
  DAY_TO_SECOND,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  INT,
  MAX_PRECISION,
  mapOf,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
  YEAR_TO_MONTH,
} from '../core/types.js';
import type { Value } from '../core/values.js';
import { type Chunk, isNullAt, layoutOf, makeVector, type Vector } from './vector.js';
import { VectorBuilder, vectorOf } from './vector-builder.js';

/** The numbers of Arrow's `Type`. */
const ARROW = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  BinaryView: 23,
  Utf8View: 24,
} as const;
const SIGNED = new Map([
  [8, TINYINT],
  [16, SMALLINT],
  [32, INT],
  [64, BIGINT],
]);
/** By Arrow's `TimeUnit`. Nanoseconds are cut to microseconds. */
const NANOS_PER_UNIT = [1_000_000_000n, 1_000_000n, 1000n, 1n];
const MILLIS_PER_DAY = 86_400_000;
const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

/** An Arrow type with the members of all its subclasses. Its `typeId` says which of them are really there. */
type ArrowType = Arrow.DataType &
  Readonly<{
    bitWidth: number;
    isSigned: boolean;
    precision: number;
    scale: number;
    unit: number;
    timezone?: string | null;
    dictionary: ArrowType;
    byteWidth: number;
    listSize: number;
  }>;

export function fieldsOfArrow(fields: readonly Arrow.Field[]): Field[] {
  return fields.map(({ name, type }) => ({ name, type: typeOfArrow(type as ArrowType, name) }));
}

function typeOfArrow(type: ArrowType, name: string): DataType {
  const children = (): Field[] => fieldsOfArrow(type.children);
  switch (type.typeId as number) {
    case ARROW.Dictionary:
      return typeOfArrow(type.dictionary, name);
    case ARROW.Null:
      return VOID;
    case ARROW.Bool:
      return BOOLEAN;
    case ARROW.Int:
      return SIGNED.get(type.isSigned ? type.bitWidth : 2 * type.bitWidth) ?? decimalType(20, 0);
    case ARROW.Float:
      return type.precision === 2 ? DOUBLE : FLOAT;
    case ARROW.Utf8:
    case ARROW.LargeUtf8:
    case ARROW.Utf8View:
      return STRING;
    case ARROW.Binary:
    case ARROW.LargeBinary:
    case ARROW.FixedSizeBinary:
    case ARROW.BinaryView:
      return BINARY;
    case ARROW.Decimal:
      if (type.precision <= MAX_PRECISION && type.scale >= 0 && type.scale <= type.precision)
        return decimalType(type.precision, type.scale);
      break;
    case ARROW.Date:
      return DATE;
    case ARROW.Timestamp:
      return type.timezone ? TIMESTAMP : TIMESTAMP_NTZ;
    case ARROW.Duration:
      return DAY_TO_SECOND;
    case ARROW.Interval:
      if (type.unit !== 1) return type.unit === 0 ? YEAR_TO_MONTH : CALENDAR_INTERVAL;
      break;
    case ARROW.List:
    case ARROW.LargeList:
    case ARROW.FixedSizeList:
      return arrayOf(children()[0].type);
    case ARROW.Struct:
      return { kind: 'struct', fields: children() };
    case ARROW.Map: {
      const [key, value] = childTypes(children()[0].type);
      return mapOf(key, value);
    }
  }
  throw sqlError('UNSUPPORTED_ARROWTYPE', `${quoteName(name)} has the Arrow type ${type}, which SQL lacks.`);
}

function bitAt(bits: Uint8Array, index: number): number {
  return (bits[index >> 3] >> (index & 7)) & 1;
}

function validityOf({ nullCount, nullBitmap, offset, length }: Arrow.Data): Uint8Array | null {
  if (nullCount === 0) return null;
  if (nullBitmap?.length > 0 && offset % 8 === 0) return nullBitmap.subarray(offset >> 3);
  const validity = new Uint8Array((length + 7) >> 3);
  for (let row = 0; row < length && nullBitmap?.length > 0; row++)
    validity[row >> 3] |= bitAt(nullBitmap, offset + row) << (row & 7);
  return validity;
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength >> 2);
}

/** Reads integers of `width` 32-bit words each. Times in another unit are converted to microseconds. */
function exactVector(
  type: DataType,
  { values, length }: Arrow.Data,
  width: number,
  nanosPerUnit = 1000n,
  isSigned = true,
): Vector {
  const [words, builder] = [wordsOf(values), new VectorBuilder(type)];
  builder.extend(length);
  for (let row = 0, at = 0; row < length; row++, at += width) {
    const high = width === 1 ? words[at] >> 31 : words[at + 1];
    let fits = nanosPerUnit === 1000n && (isSigned || high >= 0);
    for (let word = 2; word < width; word++) fits &&= words[at + word] === high >> 31;
    if (fits) builder.setInt64(row, words[at], high);
    else {
      let value = 0n;
      for (let word = width - 1; word >= 0; word--) value = (value << 32n) | BigInt(words[at + word] >>> 0);
      builder.setExact(
        row,
        divideFloor(toExact((isSigned ? BigInt.asIntN(32 * width, value) : value) * nanosPerUnit), 1000),
      );
    }
  }
  return builder.view();
}

function fromHalfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Number.POSITIVE_INFINITY
      : exponent === 0
        ? fraction * 2 ** -14
        : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
}

/** `width` is the size of each value of a fixed-size type, for which Arrow stores no offsets. */
function offsetsOf({ valueOffsets, length }: Arrow.Data, width: number | undefined): Int32Array {
  if (width !== undefined) return Int32Array.from({ length: length + 1 }, (_, row) => row * width);
  if (length === 0) return new Int32Array(1);
  if (valueOffsets.BYTES_PER_ELEMENT === 4) return valueOffsets;
  if (valueOffsets[length] >= 2 ** 31) throw notImplemented('an Arrow batch with more than 2 GB in one column');
  return Int32Array.from(valueOffsets.subarray(0, length + 1), Number);
}

/** For Utf8View and BinaryView: each 16-byte view holds a short value inline, or else a buffer number and an offset. */
function copyViews(type: DataType, data: Arrow.Data, validity: Uint8Array | null): Vector {
  const [words, builder] = [wordsOf(data.values), new VectorBuilder(type)];
  for (let row = 0; row < data.length; row++) {
    const size = isNullAt(validity, row) ? 0 : words[4 * row];
    const [bytes, start] =
      size <= MAX_INLINE_BYTES
        ? [data.values, VIEW_BYTES * row + 4]
        : [data.variadicBuffers[words[4 * row + 2]], words[4 * row + 3]];
    builder.appendBytes(bytes, start, start + size);
  }
  return builder.view();
}

function decodeDictionary(
  type: DataType,
  { dictionary, values, length }: Arrow.Data,
  validity: Uint8Array | null,
): Vector {
  const [entries, builder] = [new VectorBuilder(type), new VectorBuilder(type)];
  for (const part of dictionary?.data ?? []) entries.appendRange(vectorOfArrow(type, part), 0, part.length);
  const indices = Int32Array.from({ length }, (_, row) =>
    isNullAt(validity, row) ? entries.length : Number(values[row]),
  );
  builder.appendRows(entries.finishWithNull().withNull, indices, 0, length);
  return builder.view();
}

function calendarIntervals({ values, length }: Arrow.Data): Vector[] {
  const words = wordsOf(values);
  const part = (type: DataType, read: (at: number) => Value): Vector =>
    vectorOf(
      type,
      Array.from({ length }, (_, row) => read(4 * row)),
    );
  const micros = (at: number): Exact => toExact(((BigInt(words[at + 3]) << 32n) | BigInt(words[at + 2] >>> 0)) / 1000n);
  return [part(INT, (at) => words[at]), part(INT, (at) => words[at + 1]), part(BIGINT, micros)];
}

function valuesOf(type: DataType, data: Arrow.Data, validity: Uint8Array | null): Partial<Vector> {
  const { length, values, offset, children } = data;
  const stored = data.type as ArrowType;
  const typeId = stored.typeId as number;
  const inner = (): Vector[] => childTypes(type).map((child, index) => vectorOfArrow(child, children[index]));
  const ints = (): Int32Array => (values.BYTES_PER_ELEMENT === 4 ? wordsOf(values) : new Int32Array(values));
  switch (type.kind) {
    case 'void':
      return { ints: new Int32Array(length) };
    case 'boolean':
      return { ints: Int32Array.from({ length }, (_, row) => bitAt(values, offset + row)) };
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'year_month':
      return { ints: ints() };
    case 'date':
      if (stored.unit !== 1) return { ints: ints() };
      return {
        ints: Int32Array.from(exactVector(BIGINT, data, 2).doubles, (millis) => Math.floor(millis / MILLIS_PER_DAY)),
      };
    case 'float':
    case 'double':
      return {
        doubles:
          stored.precision === 2
            ? values
            : stored.precision === 1
              ? new Float64Array(values)
              : Float64Array.from(values, fromHalfFloat),
      };
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return exactVector(type, data, 2, NANOS_PER_UNIT[stored.unit]);
    case 'bigint':
    case 'decimal':
      if (typeId === ARROW.Decimal) return exactVector(type, data, stored.bitWidth / 32);
      return stored.bitWidth === 64
        ? exactVector(type, data, 2, undefined, stored.isSigned)
        : { doubles: new Float64Array(values) };
    case 'string':
    case 'binary':
      if (typeId === ARROW.BinaryView || typeId === ARROW.Utf8View) return copyViews(type, data, validity);
      return { offsets: offsetsOf(data, stored.byteWidth), bytes: values };
    case 'array':
    case 'map':
      return { offsets: offsetsOf(data, stored.listSize), children: inner() };
    case 'struct':
      return { children: inner() };
    case 'interval':
      return { children: calendarIntervals(data) };
  }
}

/** The vector shares Arrow's memory if the type has the same layout in both. */
export function vectorOfArrow(type: DataType, data: Arrow.Data): Vector {
  const validity = validityOf(data);
  if ((data.typeId as number) === ARROW.Dictionary) return decodeDictionary(type, data, validity);
  return makeVector(layoutOf(type), data.length, { ...valuesOf(type, data, validity), validity });
}

export function chunkOfArrow(fields: readonly Field[], { numRows, data }: Arrow.RecordBatch): Chunk {
  return { rowCount: numRows, vectors: fields.map(({ type }, index) => vectorOfArrow(type, data.children[index])) };
}
