/** SQL types to Spark Connect's `DataType` and back. Both switches are exhaustive, so a new type on either side must be added. */

import { notImplemented } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import {
  arrayOf,
  type DataType,
  decimalType,
  INTERVAL_UNITS,
  intervalType,
  mapOf,
  NOT_NULL,
  type Nullability,
} from '../../core/types.js';
import type { ColumnSchema } from '../../planner/analyzer/dataframes/summaries.js';
import type * as Connect from './generated/messages.js';

/** Spark numbers the units of each kind of interval from 0. */
const DAY = INTERVAL_UNITS.indexOf('day');

/** A type does not say whether its parts may be NULL, so all of them may. */
export function encodeType(type: DataType): Connect.DataType {
  switch (type.kind) {
    case 'void':
      return { null: {} };
    case 'boolean':
      return { boolean: {} };
    case 'tinyint':
      return { byte: {} };
    case 'smallint':
      return { short: {} };
    case 'int':
      return { integer: {} };
    case 'bigint':
      return { long: {} };
    case 'float':
      return { float: {} };
    case 'double':
      return { double: {} };
    case 'decimal':
      return { decimal: { precision: type.precision, scale: type.scale } };
    case 'string':
      return { string: {} };
    case 'binary':
      return { binary: {} };
    case 'date':
      return { date: {} };
    case 'timestamp':
      return { timestamp: {} };
    case 'timestamp_ntz':
      return { timestampNtz: {} };
    case 'interval':
      return { calendarInterval: {} };
    case 'year_month':
    case 'day_time': {
      const [startField, endField] = [type.start, type.end].map((unit) => INTERVAL_UNITS.indexOf(unit));
      return type.kind === 'year_month'
        ? { yearMonthInterval: { startField, endField } }
        : { dayTimeInterval: { startField: startField - DAY, endField: endField - DAY } };
    }
    case 'array':
      return { array: { elementType: encodeType(type.element), containsNull: true } };
    case 'map':
      return { map: { keyType: encodeType(type.key), valueType: encodeType(type.value), valueContainsNull: true } };
    case 'struct': {
      const fields = type.fields.map(({ name, type: own }) => ({ name, dataType: encodeType(own), nullable: true }));
      return { struct: { fields } };
    }
  }
}

/** `column` is for the error about a type that tsql lacks. */
function decodeType(message: Connect.DataType | undefined, column: string): DataType {
  const decode = (part: Connect.DataType | undefined): DataType => decodeType(part, column);
  const { kind, decimal, yearMonthInterval, dayTimeInterval, array, map, struct, udt } = message ?? {};
  switch (kind) {
    case 'boolean':
    case 'float':
    case 'double':
    case 'string':
    case 'binary':
    case 'date':
    case 'timestamp':
      return { kind };
    case 'null':
      return { kind: 'void' };
    case 'byte':
      return { kind: 'tinyint' };
    case 'short':
      return { kind: 'smallint' };
    case 'integer':
      return { kind: 'int' };
    case 'long':
      return { kind: 'bigint' };
    case 'char':
    case 'varChar':
      return { kind: 'string' };
    case 'timestampNtz':
      return { kind: 'timestamp_ntz' };
    case 'calendarInterval':
      return { kind: 'interval' };
    case 'decimal':
      return decimalType(decimal?.precision ?? 10, decimal?.scale ?? 0);
    case 'yearMonthInterval': {
      const { startField = 0, endField = 1 } = yearMonthInterval ?? {};
      return intervalType(INTERVAL_UNITS[startField], INTERVAL_UNITS[endField]);
    }
    case 'dayTimeInterval': {
      const { startField = 0, endField = 3 } = dayTimeInterval ?? {};
      return intervalType(INTERVAL_UNITS[DAY + startField], INTERVAL_UNITS[DAY + endField]);
    }
    case 'array':
      return arrayOf(decode(array?.elementType));
    case 'map':
      return mapOf(decode(map?.keyType), decode(map?.valueType));
    case 'struct':
      return {
        kind,
        fields: (struct?.fields ?? []).map(({ name = '', dataType }) => ({ name, type: decode(dataType) })),
      };
    case 'udt':
      return decode(udt?.sqlType);
    case 'variant':
    case 'geometry':
    case 'geography':
    case 'time':
    case 'unparsed':
    // A type that is newer than our schema.
    case undefined:
      throw notImplemented(
        `the ${(kind ?? 'unknown').toUpperCase()} type of the column ${quoteName(column)}: cast it in the SQL text`,
      );
  }
}

function decodeNullability({ array, map, struct }: Connect.DataType = {}, isNullable = false): Nullability {
  if (array) return { isNullable, parts: [decodeNullability(array.elementType, array.containsNull)] };
  if (map) {
    const parts = [decodeNullability(map.keyType), decodeNullability(map.valueType, map.valueContainsNull)];
    return { isNullable, parts: [{ ...NOT_NULL, parts }] };
  }
  const fields = struct && (struct.fields ?? []);
  return { isNullable, parts: fields?.map((field) => decodeNullability(field.dataType, field.nullable)) };
}

/** Spark's own schema says more than that of its Arrow batches: the units of an interval, and field names that repeat. */
export function decodeSchema({ struct }: Connect.DataType = {}): ColumnSchema[] {
  return (struct?.fields ?? []).map(({ name = '', dataType, nullable }) => ({
    name,
    type: decodeType(dataType, name),
    nulls: decodeNullability(dataType, nullable),
  }));
}
