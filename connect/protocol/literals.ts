import type { Exact } from '../../core/exact.js';
import { type DataType, isNested, isUnitInterval } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { formatDecimal } from '../../text/numbers.js';
import type * as Connect from './generated/messages.js';
import { encodeType } from './types.js';

/** The value without its full type, which Spark wants only on the outermost literal. */
function encodeValue(type: DataType, value: Value): Connect.Expression_Literal {
  if (value === null) return { null: encodeType(type) };
  const parts = value as readonly Value[];
  switch (type.kind) {
    case 'void':
      return { null: encodeType(type) };
    case 'boolean':
      return { boolean: value as boolean };
    case 'tinyint':
      return { byte: value as number };
    case 'smallint':
      return { short: value as number };
    case 'int':
      return { integer: value as number };
    case 'bigint':
      return { long: BigInt(value as Exact) };
    case 'float':
      return { float: value as number };
    case 'double':
      return { double: value as number };
    case 'decimal': {
      const { precision, scale } = type;
      return { decimal: { value: formatDecimal(value as Exact, scale), precision, scale } };
    }
    case 'string':
      return { string: value as string };
    case 'binary':
      return { binary: value as Uint8Array };
    case 'date':
      return { date: value as number };
    case 'timestamp':
      return { timestamp: BigInt(value as Exact) };
    case 'timestamp_ntz':
      return { timestampNtz: BigInt(value as Exact) };
    case 'interval': {
      const [months, days, microseconds] = value as readonly [number, number, Exact];
      return { calendarInterval: { months, days, microseconds: BigInt(microseconds) } };
    }
    case 'year_month':
      return { yearMonthInterval: value as number };
    case 'day_time':
      return { dayTimeInterval: BigInt(value as Exact) };
    case 'array':
      return { array: { elements: parts.map((element) => encodeValue(type.element, element)) } };
    case 'map': {
      const entries = parts as readonly (readonly Value[])[];
      const keys = entries.map(([key]) => encodeValue(type.key, key));
      return { map: { keys, values: entries.map(([, item]) => encodeValue(type.value, item)) } };
    }
    case 'struct':
      return { struct: { elements: type.fields.map((field, index) => encodeValue(field.type, parts[index])) } };
  }
}

/** A value with its exact type. The type is spelt out where the value alone would not give it. */
export function encodeLiteral(type: DataType, value: Value): Connect.Expression_Literal {
  const literal = encodeValue(type, value);
  return value !== null && (isNested(type) || isUnitInterval(type))
    ? { ...literal, dataType: encodeType(type) }
    : literal;
}
