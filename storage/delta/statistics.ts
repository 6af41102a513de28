/** The JSON statistics that a Delta log keeps of each file. */

import { daysFromCivil, daysOfMicros, MICROS_PER_MINUTE, microsOfDays } from '../../core/calendar.js';
import type { Exact } from '../../core/exact.js';
import { add, divideFloor, multiply } from '../../core/exact.js';
import { UTC } from '../../core/time-zone.js';
import type { DataType, Field } from '../../core/types.js';
import { type ByKind, type DecimalType, isNested, isTimestamp, STRING } from '../../core/types.js';
import { asBuffer, decodeUtf8, encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { converter } from '../../functions/cast/cast.js';
import { formatDate, formatLocalTimestamp } from '../../text/datetimes.js';
import type { Json } from '../../text/json/syntax.js';
import { JsonNumber, JsonObject, readJson } from '../../text/json/syntax.js';
import { formatDecimal } from '../../text/numbers.js';
import type { Bounds } from '../formats/bounds.js';
import type { StoredField } from '../formats/format.js';
import type { WrittenFile } from '../io/commit/pending-write.js';

const PREFIX_CHARACTERS = 32;
const HIGHEST_CHARACTER = '\u{10ffff}';
/** Decoding replaces bytes that are not UTF-8 by this, so the text from there on may not sort as the true bytes do. */
const REPLACEMENT = '\ufffd';
/** Before 1973 some time zones had offsets that were not whole minutes. */
const FIRST_ROUND_OFFSET = microsOfDays(daysFromCivil(1973, 1, 1));
/** Some writers pass decimals through doubles, which keep this many digits. */
const TRUSTED_DIGITS = 15;
const [FIRST_DAY, LAST_DAY] = [daysFromCivil(1, 1, 1), daysFromCivil(9999, 12, 31)];

/** How the JSON states the minimum and maximum of each kind of column. */
const BOUND_FORMS: ByKind<'none' | 'number' | 'decimal' | 'string' | 'date' | 'timestamp'> = {
  void: 'none',
  boolean: 'none',
  tinyint: 'number',
  smallint: 'number',
  int: 'number',
  bigint: 'number',
  float: 'number',
  double: 'number',
  decimal: 'decimal',
  string: 'string',
  binary: 'none',
  date: 'date',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestamp',
  year_month: 'none',
  day_time: 'none',
  interval: 'none',
  array: 'none',
  map: 'none',
  struct: 'none',
};

/** Whether Delta keeps a minimum and a maximum for columns of the type. */
export function hasBounds(type: DataType): boolean {
  return BOUND_FORMS[type.kind] !== 'none';
}

export function memberOf(json: Json | undefined, name: string): Json | undefined {
  return json instanceof JsonObject ? json.members.find(([key]) => key === name)?.[1] : undefined;
}

/** The part of a decoded string that is certain to be what its bytes said. */
function reliablePrefix(text: string): string {
  return text.split(REPLACEMENT, 1)[0];
}

/** A bound as the JSON states it. */
export function parseBound(json: Json | undefined, type: DataType): Value | undefined {
  const text = json instanceof JsonNumber ? json.text : json;
  if (typeof text !== 'string' || !hasBounds(type)) return undefined;
  if (type.kind === 'string') return text;
  return converter({ from: STRING, to: type, mode: 'try', zone: UTC })(text as never) ?? undefined;
}

/** Widens a bound by the most that any writer may have rounded or truncated it. */
function readBound(json: Json | undefined, type: DataType, isMax: boolean): Value | undefined {
  const value = parseBound(json, type);
  if (value === undefined || Number.isNaN(value)) return undefined;
  // A string may have been cut short, so its maximum is put above every text that begins with it.
  if (typeof value === 'string')
    return Uint8Array.from([...encodeUtf8(reliablePrefix(value)), ...(isMax ? [0xff] : [])]);
  if (type.kind === 'decimal' && type.precision > TRUSTED_DIGITS) return undefined;
  if (!isTimestamp(type)) return value;
  // A time may have been cut to milliseconds, and its zone's offset to minutes.
  const margin = (value as Exact) < FIRST_ROUND_OFFSET ? MICROS_PER_MINUTE : 999;
  return add(value as Exact, isMax ? margin : -margin);
}

export function readFileBounds(text: string): (field: StoredField) => Bounds | undefined {
  const json = readJson(text, {})?.value;
  const count = (found: Json | undefined): number | undefined =>
    found instanceof JsonNumber ? Number(found.text) : undefined;
  return ({ name, type, hasStaleStatistics }) => {
    const of = (kind: string): Json | undefined => memberOf(memberOf(json, kind), name);
    if (hasStaleStatistics) return undefined;
    return {
      rowCount: count(memberOf(json, 'numRecords')),
      // For an array or a map, some writers count the NULLs and empty lists within it.
      nullCount: isNested(type) ? undefined : count(of('nullCount')),
      min: readBound(of('minValues'), type, false),
      max: readBound(of('maxValues'), type, true),
    };
  };
}

/** Shortens a string bound: a minimum must not grow, and a maximum must not shrink. Undefined if that cannot be done. */
function stringBound(bytes: Uint8Array, isMax: boolean): string | undefined {
  const decoded = decodeUtf8(bytes, 0, Math.min(bytes.length, 4 * PREFIX_CHARACTERS));
  const prefix = [...reliablePrefix(decoded)].slice(0, PREFIX_CHARACTERS).join('');
  if (!isMax) return prefix;
  return [prefix, prefix + HIGHEST_CHARACTER].find((text) => asBuffer(bytes).compare(encodeUtf8(text)) <= 0);
}

/** A bound as JSON that no reader will take for a tighter one than it is. Undefined if there is no such text. */
export function boundText(value: Value | undefined, type: DataType, isMax: boolean): string | undefined {
  if (value === undefined) return undefined;
  const hasFourDigitYear = (days: number): boolean => days >= FIRST_DAY && days <= LAST_DAY;
  switch (BOUND_FORMS[type.kind]) {
    case 'none':
      return undefined;
    case 'number':
      return Number.isFinite(Number(value)) ? String(value) : undefined;
    case 'decimal':
      return formatDecimal(value as Exact, (type as DecimalType).scale);
    case 'string': {
      const text = stringBound(value as Uint8Array, isMax);
      return text === undefined ? undefined : JSON.stringify(text);
    }
    case 'date':
      return hasFourDigitYear(value as number) ? `"${formatDate(value as number)}"` : undefined;
    case 'timestamp': {
      const micros = multiply(divideFloor(add(value as Exact, isMax ? 999 : 0), 1000), 1000);
      if (!hasFourDigitYear(daysOfMicros(micros))) return undefined;
      return `"${formatLocalTimestamp(micros, 'T', 3)}${type.kind === 'timestamp' ? 'Z' : ''}"`;
    }
  }
}

export function statisticsText({ rowCount, bounds = [] }: WrittenFile, fields: readonly Field[]): string {
  const columns = fields.flatMap(({ name, type }, index) => {
    const { min, max, nullCount } = bounds[index] ?? {};
    const [low, high] = [boundText(min, type, false), boundText(max, type, true)];
    return nullCount === undefined
      ? []
      : [{ name, nullCount: String(nullCount), ...(low && high ? { low, high } : {}) }];
  });
  const object = (part: 'low' | 'high' | 'nullCount'): string =>
    `{${columns.flatMap((column) => (column[part] ? [`${JSON.stringify(column.name)}:${column[part]}`] : []))}}`;
  return `{"numRecords":${rowCount},"minValues":${object('low')},"maxValues":${object('high')},"nullCount":${object('nullCount')}}`;
}
