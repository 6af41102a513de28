/** Values of any type as text: as a cast to STRING or a result shows them, and as SQL literals. */

import type { Exact } from '../core/exact.js';
import type { CalendarInterval } from '../core/intervals.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import {
  isNested,
  isNumeric,
  isUnitInterval,
  type NestedType,
  type NumericType,
  STRING,
  typeSql,
} from '../core/types.js';
import { asBuffer, decodeUtf8 } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import { formatDate, formatLocalTimestamp } from './datetimes.js';
import { formatCalendarInterval, formatInterval, formatIntervalAsHive } from './interval-formatter.js';
import { formatDecimal, formatDecimalAsJava, formatDouble, formatFloat } from './numbers.js';

/**
 * How Spark writes values as text: in a cast to STRING, in `show()`, and in the `spark-sql` command. A `legacy cast`,
 * which is one without ANSI mode, differs only in that it writes tiny decimals with an exponent.
 */
export type TextStyle = 'cast' | 'legacy cast' | 'show' | 'spark-sql';

export type ValueFormatter = (value: Value) => string;

export function hexOf(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex').toUpperCase();
}

function innerFormatter(type: DataType, zone: TimeZone, style: TextStyle): ValueFormatter {
  const format = valueFormatter(type, zone, style);
  const quote = style === 'spark-sql' && type.kind === 'string' ? '"' : '';
  return (value) => (value === null ? (style === 'show' ? 'NULL' : 'null') : quote + format(value) + quote);
}

/** For values that are not NULL. */
export function valueFormatter(type: DataType, zone: TimeZone, style: TextStyle): ValueFormatter {
  const isHive = style === 'spark-sql';
  const comma = isHive ? ',' : ', ';
  switch (type.kind) {
    case 'float':
      return (value) => formatFloat(value as number);
    case 'double':
      return (value) => formatDouble(value as number);
    case 'decimal':
      return (value) => (style === 'legacy cast' ? formatDecimalAsJava : formatDecimal)(value as Exact, type.scale);
    case 'date':
      return (value) => formatDate(value as number);
    case 'timestamp':
      return (value) => formatLocalTimestamp(zone.toLocal(value as Exact));
    case 'timestamp_ntz':
      return (value) => formatLocalTimestamp(value as Exact);
    case 'year_month':
    case 'day_time':
      return (value) => (isHive ? formatIntervalAsHive : formatInterval)(type, value as Exact);
    case 'interval':
      return (value) => formatCalendarInterval(value as CalendarInterval);
    case 'binary':
      if (style === 'show') return (value) => `[${hexOf(value as Uint8Array).replace(/..(?!$)/g, '$& ')}]`;
      return (value) => decodeUtf8(value as Uint8Array, 0, (value as Uint8Array).length);
    case 'array': {
      const element = innerFormatter(type.element, zone, style);
      return (value) => `[${(value as Value[]).map(element).join(comma)}]`;
    }
    case 'map': {
      const key = innerFormatter(type.key, zone, style);
      const item = innerFormatter(type.value, zone, style);
      return (value) => {
        const entries = (value as Value[][]).map((entry) => key(entry[0]) + (isHive ? ':' : ' -> ') + item(entry[1]));
        return `{${(isHive ? entries.sort() : entries).join(comma)}}`;
      };
    }
    case 'struct': {
      const fields = type.fields.map((field) => innerFormatter(field.type, zone, style));
      const labels = type.fields.map((field) => (isHive ? `"${field.name}":` : ''));
      return (value) => `{${(value as Value[]).map((part, index) => labels[index] + fields[index](part)).join(comma)}}`;
    }
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'string':
      return String;
  }
}

/** A value that is not NULL as a SQL literal, for messages and plans. Numbers have no suffix for their type. */
export function literalText(type: DataType, value: Value, zone: TimeZone): string {
  const text = (): string => valueFormatter(type, zone, 'cast')(value);
  if (isNumeric(type) || isUnitInterval(type) || isNested(type)) return text();
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return text();
    case 'binary':
      return `X'${hexOf(value as Uint8Array)}'`;
    case 'string':
      return `'${text().replace(/[\\']/g, '\\$&')}'`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'interval':
      return `${type.kind.toUpperCase()} '${text()}'`;
  }
}

/** What follows a number's digits to give a literal its type. */
export const NUMBER_SUFFIXES: Readonly<Record<NumericType['kind'], string>> = {
  tinyint: 'Y',
  smallint: 'S',
  int: '',
  bigint: 'L',
  float: 'F',
  double: 'D',
  decimal: 'BD',
};

/** SQL that gives the value with its type, as Spark writes it in names and messages. */
export function literalSql(type: DataType, value: Value, zone: TimeZone): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${typeSql(type)})`;
  if (isNested(type)) return nestedLiteralSql(type, value as readonly Value[], zone);
  const text = literalText(type, value, zone);
  if (!isNumeric(type)) return text;
  const needsCast = type.kind === 'float' || (type.kind === 'double' && !Number.isFinite(value));
  return needsCast ? `CAST('${text}' AS ${typeSql(type)})` : text + NUMBER_SUFFIXES[type.kind];
}

function nestedLiteralSql(type: NestedType, parts: readonly Value[], zone: TimeZone): string {
  const sql = (partType: DataType, part: Value): string => literalSql(partType, part, zone);
  switch (type.kind) {
    case 'array':
      return `ARRAY(${parts.map((part) => sql(type.element, part)).join(', ')})`;
    case 'struct':
      return `NAMED_STRUCT(${type.fields.map((field, index) => `${sql(STRING, field.name)}, ${sql(field.type, parts[index])}`).join(', ')})`;
    case 'map':
      return `MAP(${(parts as Value[][]).map(([key, item]) => `${sql(type.key, key)}, ${sql(type.value, item)}`).join(', ')})`;
  }
}
