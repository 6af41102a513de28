/**
 * Converts a result's SQL values to the JavaScript values that `rows()` gives. Without `exact` they are the convenient
 * types, and a BIGINT or timestamp beyond their range is an error.
 */

import { decimalToDouble } from '../../core/decimal.js';
import { sqlError } from '../../core/errors.js';
import { divideFloor, type Exact } from '../../core/exact.js';
import { quoteName } from '../../core/names.js';
import { UTC } from '../../core/time-zone.js';
import type { DataType } from '../../core/types.js';
import { asBuffer } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { mapCells } from '../../output/cells.js';
import type { Table } from '../../session/table.js';
import { formatDate, formatLocalTimestamp } from '../../text/datetimes.js';
import { formatDecimal } from '../../text/numbers.js';
import { valueFormatter } from '../../text/value-text.js';

type Convert = (value: Value) => unknown;

const MAX_DATE_MILLISECONDS = 8.64e15;

function outOfRangeError(what: string): Error {
  return sqlError('NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION', `${what}. Use rows({ exact: true }).`);
}

/** Makes objects with these keys. `__proto__` is defined and not assigned, so that it is a key like any other. */
function objectMaker(names: readonly string[], advice: string): (values: readonly unknown[]) => object {
  const duplicate = names.find((name, index) => names.indexOf(name) < index);
  if (duplicate !== undefined)
    throw sqlError(
      'COLUMN_ALREADY_EXISTS',
      `An object cannot hold the two columns named ${quoteName(duplicate)}. ${advice}`,
    );
  if (names.includes('__proto__'))
    return (values) => Object.fromEntries(names.map((name, index) => [name, values[index]]));
  return (values) => {
    const object: Record<string, unknown> = {};
    for (let index = 0; index < names.length; index++) object[names[index]] = values[index];
    return object;
  };
}

function toDate(micros: Exact): Date {
  const milliseconds = Number(divideFloor(micros, 1000));
  if (Math.abs(milliseconds) > MAX_DATE_MILLISECONDS)
    throw outOfRangeError('A timestamp is outside the range of a Date');
  return new Date(milliseconds);
}

function toSafeNumber(value: Value): Value {
  if (typeof value === 'bigint') throw outOfRangeError(`The BIGINT ${value} is too large for a number`);
  return value;
}

/** Makes the converter for the values of a type that are not NULL. */
export function cellConverter(type: DataType, exact: boolean): Convert {
  const part = (inner: DataType): Convert => {
    const convert = cellConverter(inner, exact);
    return (value) => (value === null ? null : convert(value));
  };
  switch (type.kind) {
    case 'bigint':
      return exact ? (value) => BigInt(value as Exact) : toSafeNumber;
    case 'decimal':
      return (value) => (exact ? formatDecimal : decimalToDouble)(value as Exact, type.scale);
    case 'date':
      return (value) => formatDate(value as number);
    case 'timestamp_ntz':
      return (value) => formatLocalTimestamp(value as Exact, 'T');
    case 'timestamp':
      return (value) => (exact ? `${formatLocalTimestamp(value as Exact, 'T', 6)}Z` : toDate(value as Exact));
    case 'year_month':
    case 'day_time':
    case 'interval':
      return valueFormatter(type, UTC, 'cast');
    case 'binary':
      return (value) => asBuffer(value as Uint8Array);
    case 'array': {
      const element = part(type.element);
      return (value) => (value as Value[]).map(element);
    }
    case 'struct': {
      const fields = type.fields.map((field) => part(field.type));
      const make = objectMaker(
        type.fields.map((field) => field.name),
        'Rename one of the fields.',
      );
      return (value) => make((value as Value[]).map((each, index) => fields[index](each)));
    }
    case 'map': {
      const [key, item] = [part(type.key), part(type.value)];
      return (value) => {
        const entries = (value as Value[][]).map((entry): [unknown, unknown] => [key(entry[0]), item(entry[1])]);
        return exact ? new Map(entries) : type.key.kind === 'string' ? Object.fromEntries(entries) : entries;
      };
    }
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'float':
    case 'double':
    case 'string':
      return (value) => value;
  }
}

export function toRows(table: Table, exact: boolean, arrays: boolean): unknown[] {
  const make = arrays
    ? (cells: unknown[]) => cells
    : objectMaker(
        table.fields.map((field) => field.name),
        'Rename one, or use rows({ arrays: true }).',
      );
  return Array.from(
    mapCells(table, (type) => cellConverter(type, exact), null),
    (cells) => make(cells),
  );
}
