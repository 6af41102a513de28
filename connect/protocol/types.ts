import { notImplemented } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import {
  arrayOf,
  type DataType,
  decimalType,
  type Field,
  INTERVAL_UNITS,
  intervalType,
  mapOf,
  NOT_NULL,
  type Nullability,
  type SimpleKind,
  STRING,
} from '../../core/types.js';
import type { WireType } from './protocol.js';

export type SparkColumn = Field & Readonly<{ nulls: Nullability }>;

const SIMPLE_KINDS =
  'void binary boolean tinyint smallint int bigint float double string date timestamp timestamp_ntz interval'.split(
    ' ',
  );
const FIRST_DAY_TIME_UNIT = INTERVAL_UNITS.indexOf('day');

function typeOfWire(wire: WireType, column: string): DataType {
  const inner = (type: WireType): DataType => typeOfWire(type, column);
  const { kind = 'unknown', decimal, year_month, day_time, array, map, struct, custom } = wire;
  if (SIMPLE_KINDS.includes(kind)) return { kind: kind as SimpleKind };
  if (kind === 'char' || kind === 'varchar') return STRING;
  if (decimal) return decimalType(decimal.precision ?? 10, decimal.scale ?? 0);
  if (year_month) return intervalType(INTERVAL_UNITS[year_month.start ?? 0], INTERVAL_UNITS[year_month.end ?? 1]);
  if (day_time) {
    const [start, end] = [day_time.start ?? 0, day_time.end ?? 3].map((at) => INTERVAL_UNITS[FIRST_DAY_TIME_UNIT + at]);
    return intervalType(start, end);
  }
  if (array) return arrayOf(inner(array.element));
  if (map) return mapOf(inner(map.key), inner(map.value));
  if (struct)
    return { kind: 'struct', fields: struct.fields.map(({ name = '', type }) => ({ name, type: inner(type) })) };
  if (custom?.stored) return inner(custom.stored);
  throw notImplemented(`the ${kind.toUpperCase()} type of the column ${quoteName(column)}: cast it in the SQL text`);
}

function nullsOfWire({ array, map, struct }: WireType, isNullable = false): Nullability {
  if (array) return { isNullable, parts: [nullsOfWire(array.element, array.hasNulls)] };
  if (map) {
    const entry = { ...NOT_NULL, parts: [nullsOfWire(map.key), nullsOfWire(map.value, map.hasNulls)] };
    return { isNullable, parts: [entry] };
  }
  return { isNullable, parts: struct?.fields.map((field) => nullsOfWire(field.type, field.isNullable)) };
}

/** Spark's own schema, which says more than Arrow's: the units of an interval, and the names of fields that share one. */
export function columnsOfWire({ struct }: WireType): SparkColumn[] {
  return (struct?.fields ?? []).map(({ name = '', type, isNullable }) => ({
    name,
    type: typeOfWire(type, name),
    nulls: nullsOfWire(type, isNullable),
  }));
}
