/**
 * Converts decoded values to the table's type where the file has another: a narrower number, a type that SQL lacks, or
 * dates in the Julian calendar. These cases are rare, so they go value by value.
 */

import { valueAt } from '../../../columnar/value-at.js';
import type { Column } from '../../../columnar/vector.js';
import { flatColumn, positionsOf } from '../../../columnar/vector.js';
import { vectorOf } from '../../../columnar/vector-builder.js';
import { microsOfDays } from '../../../core/calendar.js';
import { sqlError } from '../../../core/errors.js';
import type { Exact } from '../../../core/exact.js';
import { fromJulianDays } from '../../../core/hybrid-calendar.js';
import { UTC } from '../../../core/time-zone.js';
import type { DataType } from '../../../core/types.js';
import { isNumeric, sameType } from '../../../core/types.js';
import { asBuffer } from '../../../core/utf8.js';
import type { Value } from '../../../core/values.js';
import { converter } from '../../../functions/cast/cast.js';
import { formatLocalTimestamp } from '../../../text/datetimes.js';
import { ANCIENT_VALUES, fromJulianMicros, holdsAncient } from './julian.js';
import type { StoredType } from './schema.js';
import type { ChunkLocation } from './splits.js';
import { toMicros } from './statistics.js';

type Adapter = (column: Column, count: number) => Column;
type Conversion = (value: never) => Value;

const CONVERSIONS: Readonly<Record<NonNullable<StoredType['convertedFrom']>, Conversion>> = {
  float([low, high]: Uint8Array) {
    const [exponent, fraction] = [(high >> 2) & 31, ((high & 3) << 8) | low];
    const size =
      exponent === 31
        ? fraction
          ? Number.NaN
          : 1 / 0
        : exponent === 0
          ? fraction / 2 ** 24
          : (1024 + fraction) * 2 ** (exponent - 25);
    return high & 0x80 ? -size : size;
  },
  uuid: (bytes: Uint8Array) =>
    asBuffer(bytes)
      .toString('hex')
      .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  time: (count: Exact) => formatLocalTimestamp(count).slice('1970-01-01 '.length),
};

function conversionOf({ stored, rebase }: ChunkLocation, wanted: DataType): Conversion | undefined {
  const { type, convertedFrom, physical, unit } = stored;
  const julianZone = rebase?.mode === 'LEGACY' ? rebase.zone : undefined;
  if (convertedFrom === 'time' && physical === 'INT32')
    return (count: Exact) => CONVERSIONS.time(toMicros(count, unit) as never);
  if (convertedFrom) return CONVERSIONS[convertedFrom];
  if (type.kind === 'date' && wanted.kind === 'timestamp_ntz')
    return (days: number) => microsOfDays(julianZone ? fromJulianDays(days) : days);
  if (julianZone && wanted.kind === 'date') return fromJulianDays;
  if (julianZone && wanted.kind === 'timestamp') return fromJulianMicros(julianZone);
  return isNumeric(wanted) && !sameType(type, wanted)
    ? converter({ from: type, to: wanted, mode: 'ansi', zone: UTC })
    : undefined;
}

function converterFor(chunk: ChunkLocation, wanted: DataType): Adapter {
  const convert = conversionOf(chunk, wanted);
  if (!convert) return (column) => column;
  return (column, count) =>
    flatColumn(
      vectorOf(
        wanted,
        Array.from(positionsOf(column, count).subarray(0, count), (position) => {
          const value = valueAt(chunk.stored.type, column.vector, position);
          return value === null ? null : convert(value as never);
        }),
      ),
    );
}

/** Gives the function that converts a chunk's columns to the wanted type. */
export function adapterFor(chunk: ChunkLocation, wanted: DataType): Adapter {
  const { rebase, stored } = chunk;
  const convert = converterFor(chunk, wanted);
  // Spark added TIMESTAMP_NTZ after it changed calendars, so such values are never Julian.
  if (!rebase || (stored.type.kind !== 'date' && wanted.kind !== 'timestamp')) return convert;
  const convertRecent = converterFor({ ...chunk, rebase: undefined }, wanted);
  return (column, count) => {
    if (!holdsAncient(column, count)) return convertRecent(column, count);
    if (rebase.mode === 'LEGACY') return convert(column, count);
    throw sqlError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      `${rebase.path} has ${ANCIENT_VALUES}, and does not say in which calendar. Set the option ${rebase.option} or spark.sql.parquet.${rebase.option}InRead to CORRECTED to read it as it is, or to LEGACY if Spark 2 or an old Hive wrote it.`,
    );
  };
}
