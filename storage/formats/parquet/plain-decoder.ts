/** Decodes Parquet's PLAIN encoding into vectors, with a loop for each physical type. */

import { kernelsFor } from '../../../columnar/kernels.js';
import type { NumberArray } from '../../../columnar/memory.js';
import { exactAt } from '../../../columnar/vector.js';
import type { VectorBuilder } from '../../../columnar/vector-builder.js';
import { microsOfDays } from '../../../core/calendar.js';
import { MAX_NARROW, toExact, wrapToBits } from '../../../core/exact.js';
import { copyBytes } from '../../../core/utf8.js';
import type { Cursor } from './cursor.js';
import type { StoredType } from './schema.js';
import { toMicros } from './statistics.js';

const JULIAN_DAY_OF_EPOCH = 2_440_588;

/** Fills an empty builder with the next `count` values of a page. */
export type ValueDecoder = (count: number, target: VectorBuilder) => void;

/** For values whose stored bytes are already those of the typed array. */
function copyValues({ bytes }: Cursor, start: number, length: number, target: NumberArray): void {
  copyBytes(bytes, start, start + length, new Uint8Array(target.buffer, target.byteOffset, length), 0);
}

function readInt32(cursor: Cursor, count: number, target: VectorBuilder, isUnsigned: boolean): void {
  const { view } = cursor;
  const start = cursor.skip(4 * count);
  target.extend(count);
  const { ints, doubles } = target;
  if (target.layout === 'int32') copyValues(cursor, start, 4 * count, ints);
  else
    for (let i = 0; i < count; i++)
      doubles[i] = isUnsigned ? view.getUint32(start + 4 * i, true) : view.getInt32(start + 4 * i, true);
}

/** Returns false if some value is beyond 2^53, which a double cannot hold exactly. */
function readNarrowInt64({ bytes, view }: Cursor, start: number, count: number, doubles: Float64Array): boolean {
  const kernels = kernelsFor(bytes, doubles);
  if (kernels) return kernels.readInt64(bytes.byteOffset + start, count, doubles.byteOffset) === 1;
  for (let i = 0, at = start | 0; i < count; i++, at += 8) {
    const nearest = view.getInt32(at + 4, true) * 4294967296 + view.getUint32(at, true);
    if (Math.abs(nearest) > MAX_NARROW) return false;
    doubles[i] = nearest;
  }
  return true;
}

function scaleMillis(target: VectorBuilder, count: number): void {
  for (let i = 0; i < count; i++) target.setExact(i, toMicros(exactAt(target, i), 'MILLIS'));
}

function readInt64(cursor: Cursor, count: number, target: VectorBuilder, { isUnsigned, unit }: StoredType): void {
  const { view } = cursor;
  const start = cursor.skip(8 * count);
  target.extend(count);
  const { doubles } = target;
  if (unit !== 'NANOS' && !isUnsigned && readNarrowInt64(cursor, start, count, doubles)) {
    if (unit === 'MILLIS') scaleMillis(target, count);
    return;
  }
  for (let i = 0; i < count; i++) {
    const low = view.getUint32(start + 8 * i, true);
    const high = view.getInt32(start + 8 * i + 4, true);
    const nearest = high * 2 ** 32 + low;
    if (unit === 'NANOS') {
      // Long division by 1000, so that today's timestamps, too large for a double as nanoseconds, need no BigInt.
      const upper = Math.floor(high / 1000);
      const micros = upper * 2 ** 32 + Math.floor(((high - upper * 1000) * 2 ** 32 + low) / 1000);
      if (Math.abs(micros) <= MAX_NARROW) doubles[i] = micros;
      else target.setExact(i, toMicros(view.getBigInt64(start + 8 * i, true), unit));
    } else if (isUnsigned && high < 0) target.setWide(i, view.getBigUint64(start + 8 * i, true));
    else if (Math.abs(nearest) <= MAX_NARROW) doubles[i] = nearest;
    else target.setInt64(i, low, high);
  }
  if (unit === 'MILLIS') scaleMillis(target, count);
}

function readInt96(cursor: Cursor, count: number, target: VectorBuilder): void {
  const { view } = cursor;
  const start = cursor.skip(12 * count);
  target.extend(count);
  for (let i = 0, at = start; i < count; i++, at += 12) {
    const nanosOfDay = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    const micros = microsOfDays(view.getInt32(at + 8, true) - JULIAN_DAY_OF_EPOCH, Math.trunc(nanosOfDay / 1000));
    // Spark's arithmetic overflows when it writes the most distant years, and overflows back when it reads them.
    target.setExact(i, wrapToBits(micros, 64));
  }
}

function readFloating(cursor: Cursor, count: number, target: VectorBuilder, size: 4 | 8): void {
  const { view } = cursor;
  const start = cursor.skip(size * count);
  target.extend(count);
  const { doubles } = target;
  if (size === 8) copyValues(cursor, start, 8 * count, doubles);
  else for (let i = 0; i < count; i++) doubles[i] = view.getFloat32(start + 4 * i, true);
}

function readBigEndianDecimals(
  cursor: Cursor,
  count: number,
  target: VectorBuilder,
  fixedLength: number | undefined,
): void {
  const { bytes, view } = cursor;
  target.extend(count);
  for (let i = 0; i < count; i++) {
    const length = fixedLength ?? view.getUint32(cursor.skip(4), true);
    const start = cursor.skip(length);
    const sign = length > 0 && bytes[start] >= 0x80 ? -1 : 0;
    let value = sign;
    for (let at = start; at < start + length; at++) value = value * 256 + bytes[at];
    // The steps towards a negative value pass below it by up to 256, so the limit of exactness needs that margin.
    if (Math.abs(value) < MAX_NARROW - 256) target.doubles[i] = value;
    else
      target.setExact(
        i,
        toExact(
          bytes.subarray(start, start + length).reduce((wide, byte) => (wide << 8n) | BigInt(byte), BigInt(sign)),
        ),
      );
  }
}

function readByteArrays(cursor: Cursor, count: number, target: VectorBuilder, fixedLength: number | undefined): void {
  const { bytes, view } = cursor;
  const prefix = fixedLength === undefined ? 4 : 0;
  const start = cursor.offset;
  target.reserve(count);
  const { offsets } = target;
  const kernels = prefix > 0 ? kernelsFor(bytes, offsets) : undefined;
  if (kernels) {
    const total = kernels.measureByteArrays(bytes.byteOffset + start, cursor.remaining, count, offsets.byteOffset);
    cursor.skip(total < 0 ? total : total + count * prefix);
  } else for (let i = 0; i < count; i++) cursor.skip(fixedLength ?? view.getUint32(cursor.skip(prefix), true));
  target.reserveBytes(cursor.offset - start - count * prefix);
  target.extend(count);
  if (kernels && kernelsFor(target.bytes)) {
    kernels.copyByteArrays(bytes.byteOffset + start, count, offsets.byteOffset, target.bytes.byteOffset);
    return;
  }
  for (let i = 0, from = start; i < count; i++) {
    const length = fixedLength ?? view.getUint32(from, true);
    copyBytes(bytes, from + prefix, from + prefix + length, target.bytes, offsets[i]);
    offsets[i + 1] = offsets[i] + length;
    from += prefix + length;
  }
}

function booleanDecoder({ view }: Cursor): ValueDecoder {
  let bit = 0;
  return (count, target) => {
    target.extend(count);
    for (let i = 0; i < count; i++, bit++) target.ints[i] = (view.getUint8(bit >> 3) >> (bit & 7)) & 1;
  };
}

export function plainDecoder(cursor: Cursor, stored: StoredType): ValueDecoder {
  switch (stored.physical) {
    case 'BOOLEAN':
      return booleanDecoder(cursor);
    case 'INT32':
      return (count, target) => readInt32(cursor, count, target, stored.isUnsigned === true);
    case 'INT64':
      return (count, target) => readInt64(cursor, count, target, stored);
    case 'INT96':
      return (count, target) => readInt96(cursor, count, target);
    case 'FLOAT':
      return (count, target) => readFloating(cursor, count, target, 4);
    case 'DOUBLE':
      return (count, target) => readFloating(cursor, count, target, 8);
    default: {
      const read = stored.type.kind === 'decimal' ? readBigEndianDecimals : readByteArrays;
      return (count, target) =>
        read(cursor, count, target, stored.physical === 'BYTE_ARRAY' ? undefined : stored.byteLength);
    }
  }
}
