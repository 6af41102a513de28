/** Writes values as SQL literals. Text is escaped, so that it stays text whatever it holds. */

import { digitCount } from '../../core/decimal.js';
import type { Exact } from '../../core/exact.js';
import { UTC } from '../../core/time-zone.js';
import { portableTypeSql } from '../../core/timestamp-type.js';
import { type DataType, isIntegral, isNested, type NestedType } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { formatDecimal } from '../../text/numbers.js';
import { hexOf, NUMBER_SUFFIXES, valueFormatter } from '../../text/value-text.js';

const ESCAPES = new Map(Object.entries({ '\\': '\\\\', "'": "\\'", '\n': '\\n', '\r': '\\r', '\t': '\\t' }));

/** `${` is broken up, or Spark would take it for a variable. */
export function stringSql(text: string): string {
  const escaped = text.replace(
    /[\\'\p{Cc}]/gu,
    (each) => ESCAPES.get(each) ?? `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `'${escaped.replace(/\$\{/g, '$\\{')}'`;
}

export function castSql(input: string, type: DataType): string {
  return `CAST(${input} AS ${portableTypeSql(type)})`;
}

function signed(text: string): string {
  return text.startsWith('-') ? `(${text})` : text;
}

function nestedSql(type: NestedType, parts: readonly Value[]): string {
  if (type.kind === 'struct')
    return `named_struct(${type.fields.map((field, index) => `${stringSql(field.name)}, ${valueSql(field.type, parts[index])}`).join(', ')})`;
  if (parts.length === 0) return castSql(`${type.kind}()`, type);
  const items =
    type.kind === 'array'
      ? parts.map((part) => valueSql(type.element, part))
      : (parts as Value[][]).flatMap(([key, item]) => [valueSql(type.key, key), valueSql(type.value, item)]);
  return `${type.kind}(${items.join(', ')})`;
}

/** SQL that gives this value with this type, in any time zone. */
export function valueSql(type: DataType, value: Value): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : castSql('NULL', type);
  if (isNested(type)) return nestedSql(type, value as Value[]);
  if (type.kind === 'string') return stringSql(value as string);
  if (type.kind === 'binary') return `X'${hexOf(value as Uint8Array)}'`;
  const text = valueFormatter(type, UTC, 'cast')(value);
  if (isIntegral(type)) return signed(text + NUMBER_SUFFIXES[type.kind]);
  switch (type.kind) {
    case 'float':
    case 'double':
      return Number.isFinite(value) ? signed(text + NUMBER_SUFFIXES[type.kind]) : castSql(`'${text}'`, type);
    case 'decimal': {
      const digits = formatDecimal(value as Exact, type.scale);
      return type.precision === Math.max(digitCount(value as Exact), type.scale)
        ? signed(`${digits}BD`)
        : castSql(`${digits}BD`, type);
    }
    case 'date':
    case 'timestamp_ntz':
      return `${type.kind.toUpperCase()} '${text}'`;
    case 'timestamp':
      return `TIMESTAMP '${text}Z'`;
    case 'interval':
      return castSql(`'${text}'`, type);
    case 'void':
    case 'boolean':
    case 'year_month':
    case 'day_time':
      return text;
  }
}
