/** Hive-style partitioning, which keeps a column's value in the name of a `key=value` folder. */

import { digitCount } from '../../core/decimal.js';
import type { DeclaredField } from '../../core/declared-types.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { fitsBits } from '../../core/exact.js';
import { quoteName } from '../../core/names.js';
import type { TimeZone } from '../../core/time-zone.js';
import { UTC } from '../../core/time-zone.js';
import type { DataType, Field } from '../../core/types.js';
import { BIGINT, DATE, DOUBLE, decimalType, INT, MAX_PRECISION, STRING, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { converter } from '../../functions/cast/cast.js';
import { widerType } from '../../functions/coercion.js';
import { CHARSETS } from '../../text/charsets.js';
import { formatLocalTimestamp, parseDate, parseTimestamp } from '../../text/datetimes.js';
import { parseDouble, parseInteger } from '../../text/numbers.js';
import { valueFormatter } from '../../text/value-text.js';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';
// biome-ignore lint/suspicious/noControlCharactersInRegex: Spark escapes these
const SPECIAL = /[\x00-\x1f"#%'*/:=?\\\x7f{[\]^]/g;

function escapeName(text: string): string {
  return text.replace(
    SPECIAL,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

function unescapeName(text: string): string {
  // Spark escapes only ASCII, and other writers escape the bytes of UTF-8.
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** The escapes keep any name or value from adding a level to the path, or from making the folder a hidden one. */
export function partitionFolder(name: string, text: string | null): string {
  return `${escapeName(name).replace(/^\./, '%2E')}=${text ? escapeName(text) : NULL_FOLDER}`;
}

export type PartitionKey = readonly [name: string, text: string | null];

export function partitionKeyOf(folder: string): PartitionKey | undefined {
  const [, name, text] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
  return name === undefined
    ? undefined
    : [unescapeName(name), text === NULL_FOLDER || text === '' ? null : unescapeName(text)];
}

/** A partition value as text. An empty string is NULL, as in Spark. Delta stores timestamps in UTC. */
export function partitionText({ name, type }: Field, value: Value, zone: TimeZone, isDelta: boolean): string | null {
  if (value === null) return null;
  if (isDelta && type.kind === 'timestamp') return `${formatLocalTimestamp(value as Exact, 'T', 6)}Z`;
  if (!(value instanceof Uint8Array)) return valueFormatter(type, zone, 'cast')(value) || null;
  const text = CHARSETS.get('UTF-8')?.decode(value);
  if (text === null)
    throw sqlError(
      'INVALID_PARTITION_VALUE',
      `A value of the partition column ${quoteName(name)} is not UTF-8, so it cannot be stored.`,
    );
  return text || null;
}

export function partitionValue(
  { name, type }: Field,
  text: string | null | undefined,
  zone: TimeZone,
  path: string,
): Value {
  if (!text) return null;
  const value = type.kind === 'string' ? text : converter({ from: STRING, to: type, mode: 'try', zone })(text as never);
  if (value === null)
    throw sqlError(
      'INVALID_PARTITION_VALUE',
      `'${text}' is not a ${typeSql(type)}, as the partition column ${quoteName(name)} of ${path} must be.`,
    );
  return value;
}

/** A key that is equal for equal partitions, however their writers formatted the values (`01` or `1`) or padded a CHAR. */
export function partitionIdentity(keys: readonly DeclaredField[], values: readonly Value[], zone: TimeZone): string {
  const texts = keys.map((key, index) => partitionText(key, values[index], zone, true));
  return JSON.stringify(texts.map((text, index) => (keys[index].isPadded ? text?.replace(/ +$/, '') : text)));
}

export function partitionIdentityOfTexts(
  keys: readonly DeclaredField[],
  texts: readonly (string | null)[],
  zone: TimeZone,
  path: string,
): string {
  return partitionIdentity(
    keys,
    keys.map((key, index) => partitionValue(key, texts[index], zone, path)),
    zone,
  );
}

function typeOfText(text: string, timestampType: DataType): DataType {
  const integer = parseInteger(text);
  if (integer !== null && digitCount(integer) <= MAX_PRECISION)
    return fitsBits(integer, 32) ? INT : fitsBits(integer, 64) ? BIGINT : decimalType(digitCount(integer), 0);
  if (parseDouble(text) !== null) return DOUBLE;
  if (/^\d{4}-\d\d-\d\d$/.test(text) && parseDate(text) !== null) return DATE;
  return /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d)?$/.test(text) && parseTimestamp(text, UTC) !== null
    ? timestampType
    : STRING;
}

export function inferPartitionType(texts: readonly (string | null)[], timestampType: DataType): DataType {
  const types = [...new Set(texts)].flatMap((text) => (text === null ? [] : [typeOfText(text, timestampType)]));
  const isLossy = types.includes(DOUBLE) && types.some((type) => type === BIGINT || type.kind === 'decimal');
  return isLossy || types.length === 0 || types.includes(STRING)
    ? STRING
    : types.reduce((left, right) => widerType(left, right, 'legacy') ?? STRING);
}
