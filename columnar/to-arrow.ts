/** Converts results to an Arrow table, without copying where the layouts agree. It loads `apache-arrow` on first use. */

import type * as Arrow from 'apache-arrow';
import { sqlError } from '../core/errors.js';
import { fitsBits, MAX_NARROW, multiply } from '../core/exact.js';
import { childTypes, type DataType, type Field, isNested } from '../core/types.js';
import type { Chunk, Vector } from './vector.js';
import { exactAt, isNullAt, NO_INTS } from './vector.js';

type ArrowModule = typeof Arrow;

function arrowType(arrow: ArrowModule, type: DataType): Arrow.DataType {
  const field = (name: string, inner: DataType, nullable = true): Arrow.Field =>
    new arrow.Field(name, arrowType(arrow, inner), nullable);
  switch (type.kind) {
    case 'void':
      return new arrow.Null();
    case 'boolean':
      return new arrow.Bool();
    case 'tinyint':
      return new arrow.Int8();
    case 'smallint':
      return new arrow.Int16();
    case 'int':
      return new arrow.Int32();
    case 'bigint':
      return new arrow.Int64();
    case 'float':
      return new arrow.Float32();
    case 'double':
      return new arrow.Float64();
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'string':
      return new arrow.Utf8();
    case 'binary':
      return new arrow.Binary();
    case 'date':
      return new arrow.DateDay();
    case 'timestamp':
      return new arrow.TimestampMicrosecond('UTC');
    case 'timestamp_ntz':
      return new arrow.TimestampMicrosecond();
    case 'year_month':
      return new arrow.IntervalYearMonth();
    case 'day_time':
      return new arrow.DurationMicrosecond();
    case 'interval':
      return new arrow.IntervalMonthDayNano();
    case 'array':
      return new arrow.List(field('element', type.element));
    case 'struct':
      return new arrow.Struct(type.fields.map((each) => field(each.name, each.type)));
    case 'map':
      return new arrow.Map_(
        new arrow.Field(
          'entries',
          new arrow.Struct<{ key: Arrow.DataType; value: Arrow.DataType }>([
            field('key', type.key, false),
            field('value', type.value),
          ]),
          false,
        ),
      );
  }
}

/** Two's-complement integers of `words` 32-bit words each. */
function integerWords({ length, doubles, wide }: Vector, words: 2 | 4): Int32Array<ArrayBuffer> {
  const integers = new Int32Array(words * length);
  for (let row = 0; row < length; row++) {
    const value = doubles[row];
    if (wide && Math.abs(value) > MAX_NARROW) integers.set(wide.subarray(4 * row, 4 * row + words), words * row);
    else {
      integers[words * row] = value;
      integers[words * row + 1] = Math.floor(value / 2 ** 32);
      if (words === 4) integers[4 * row + 2] = integers[4 * row + 3] = value < 0 ? -1 : 0;
    }
  }
  return integers;
}

/** Months, days and then nanoseconds in two words. */
function calendarIntervalWords({ length, validity, children: [months, days, micros] }: Vector): Int32Array {
  const words = new Int32Array(4 * length);
  const halves = new BigInt64Array(words.buffer);
  for (let row = 0; row < length; row++) {
    if (isNullAt(validity, row)) continue;
    const nanos = multiply(exactAt(micros, row), 1000);
    if (!fitsBits(nanos, 64)) throw sqlError('ARITHMETIC_OVERFLOW', "An interval is too long for Arrow's nanoseconds.");
    words.set([months.ints[row], days.ints[row]], 4 * row);
    halves[2 * row + 1] = BigInt(nanos);
  }
  return words;
}

/** The vector's own array, wherever Arrow stores the type as tsql does. */
function arrowValues(type: DataType, vector: Vector): ArrayBufferView {
  const { length, ints, doubles } = vector;
  switch (type.kind) {
    case 'boolean': {
      const bits = new Uint8Array((length + 7) >> 3);
      for (let row = 0; row < length; row++) bits[row >> 3] |= Number(ints[row] !== 0) << (row & 7);
      return bits;
    }
    case 'tinyint':
      return new Int8Array(ints);
    case 'smallint':
      return new Int16Array(ints);
    case 'float':
      return new Float32Array(doubles);
    case 'double':
      return doubles;
    case 'decimal':
      return new Uint32Array(integerWords(vector, 4).buffer);
    case 'interval':
      return calendarIntervalWords(vector);
    case 'string':
    case 'binary':
      return vector.bytes;
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return new BigInt64Array(integerWords(vector, 2).buffer);
    case 'int':
    case 'date':
    case 'year_month':
      return ints;
    // Arrow reads no values for these.
    case 'void':
    case 'array':
    case 'map':
    case 'struct':
      return NO_INTS;
  }
}

function arrowData(arrow: ArrowModule, type: DataType, target: Arrow.DataType, vector: Vector): Arrow.Data {
  const children = (isNested(type) ? childTypes(type) : []).map((child, index) =>
    arrowData(arrow, child, target.children[index].type, vector.children[index]),
  );
  const { length, validity, offsets } = vector;
  // One set of members serves every type, which Arrow's overloads cannot express.
  const props = {
    type: target,
    length,
    nullBitmap: validity,
    valueOffsets: offsets,
    data: arrowValues(type, vector),
    child: children[0],
    children,
  };
  return arrow.makeData(props as unknown as Parameters<typeof arrow.makeData>[0]);
}

export async function toArrowTable({
  fields,
  chunks,
}: Readonly<{ fields: readonly Field[]; chunks: readonly Chunk[] }>): Promise<Arrow.Table> {
  const arrow = await import('apache-arrow');
  const rowType = arrowType(arrow, { kind: 'struct', fields }) as Arrow.Struct;
  const schema = new arrow.Schema(rowType.children);
  const batches = chunks.map(({ rowCount, vectors }) => {
    const children = vectors.map((vector, column) =>
      arrowData(arrow, fields[column].type, rowType.children[column].type, vector),
    );
    const data = arrow.makeData({ type: rowType, length: rowCount, nullCount: 0, children });
    // RecordBatch rebuilds its schema by column name, which mixes up columns that share one, so the schema is put back.
    return Object.assign(new arrow.RecordBatch(schema, data), { schema });
  });
  return new arrow.Table(schema, batches);
}
