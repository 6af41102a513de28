/** Spark's JSON form of a type, which Delta logs and Parquet footers hold. */

import { notImplemented } from '../core/errors.js';
import { checkTypeDepth } from '../core/limits.js';
import type { DataType, SimpleKind } from '../core/types.js';
import { decimalType, INTERVAL_UNITS, intervalType, typeName } from '../core/types.js';

export type JsonField = { name: string; type: JsonType; nullable: boolean; metadata?: Record<string, unknown> };
export type JsonType =
  | string
  | { type: 'struct'; fields: JsonField[] }
  | { type: 'array'; elementType: JsonType; containsNull: boolean }
  | { type: 'map'; keyType: JsonType; valueType: JsonType; valueContainsNull: boolean };

const JSON_NAMES: Readonly<Record<SimpleKind, string>> = {
  void: 'void',
  interval: 'interval',
  boolean: 'boolean',
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  float: 'float',
  double: 'double',
  string: 'string',
  binary: 'binary',
  date: 'date',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestamp_ntz',
};
const KINDS = new Map(Object.entries(JSON_NAMES).map(([kind, name]) => [name, kind as SimpleKind]));

export function typeFromJson(json: JsonType, depth = 0): DataType {
  // The outermost struct is a row, and no level of a column's type.
  checkTypeDepth(depth - 1);
  if (typeof json === 'string') {
    const [kind, decimal] = [KINDS.get(json), /^decimal\((\d+),\s*(\d+)\)$/.exec(json)];
    if (decimal) return decimalType(Number(decimal[1]), Number(decimal[2]));
    const units = /^interval (\w+)(?: to (\w+))?$/
      .exec(json)
      ?.slice(1)
      .map((word) => INTERVAL_UNITS.find((unit) => unit === word));
    if (units?.[0]) return intervalType(units[0], units[1]);
    if (!kind) throw notImplemented(`columns of type ${json}`);
    return { kind };
  }
  if (json.type === 'array') return { kind: 'array', element: typeFromJson(json.elementType, depth + 1) };
  if (json.type === 'map')
    return { kind: 'map', key: typeFromJson(json.keyType, depth + 1), value: typeFromJson(json.valueType, depth + 1) };
  return {
    kind: 'struct',
    fields: json.fields.map(({ name, type }) => ({ name, type: typeFromJson(type, depth + 1) })),
  };
}

export function typeToJson(type: DataType): JsonType {
  switch (type.kind) {
    case 'decimal':
    case 'year_month':
    case 'day_time':
      return typeName(type);
    case 'array':
      return { type: 'array', elementType: typeToJson(type.element), containsNull: true };
    case 'map':
      return { type: 'map', keyType: typeToJson(type.key), valueType: typeToJson(type.value), valueContainsNull: true };
    case 'struct':
      return {
        type: 'struct',
        fields: type.fields.map((field) => ({
          name: field.name,
          type: typeToJson(field.type),
          nullable: true,
          metadata: {},
        })),
      };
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
      return JSON_NAMES[type.kind];
  }
}
