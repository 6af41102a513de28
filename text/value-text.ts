import type { Exact } from '../core/exact.js';
import type { CalendarInterval } from '../core/intervals.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import { isDatetime, STRING, typeSql } from '../core/types.js';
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
    default:
      return String;
  }
}

/** A value that is not NULL as a SQL literal, for messages and plans. */
export function literalText(type: DataType, value: Value, zone: TimeZone): string {
  if (type.kind === 'binary') return `X'${hexOf(value as Uint8Array)}'`;
  const text = valueFormatter(type, zone, 'cast')(value);
  if (type.kind === 'string') return `'${text.replace(/[\\']/g, '\\$&')}'`;
  return isDatetime(type) || type.kind === 'interval' ? `${type.kind.toUpperCase()} '${text}'` : text;
}

const NUMBER_SUFFIXES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'Y',
  smallint: 'S',
  bigint: 'L',
  double: 'D',
  decimal: 'BD',
};

/** SQL that gives the value with its type. */
export function literalSql(type: DataType, value: Value, zone: TimeZone): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${typeSql(type)})`;
  const parts = value as readonly Value[];
  if (type.kind === 'array') return `ARRAY(${parts.map((part) => literalSql(type.element, part, zone)).join(', ')})`;
  if (type.kind === 'struct')
    return `NAMED_STRUCT(${type.fields.map((field, index) => `${literalText(STRING, field.name, zone)}, ${literalSql(field.type, parts[index], zone)}`).join(', ')})`;
  if (type.kind === 'map')
    return `MAP(${(parts as Value[][]).map(([key, item]) => `${literalSql(type.key, key, zone)}, ${literalSql(type.value, item, zone)}`).join(', ')})`;
  const text = literalText(type, value, zone);
  const needsCast = type.kind === 'float' || (type.kind === 'double' && !Number.isFinite(value));
  return needsCast ? `CAST('${text}' AS ${typeSql(type)})` : text + (NUMBER_SUFFIXES[type.kind] ?? '');
}
