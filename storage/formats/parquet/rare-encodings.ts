/** The DELTA encodings and BYTE_STREAM_SPLIT. A page in one of them is rewritten as PLAIN, and decoded as that. */

import type { Encoding } from 'hyparquet';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { groupDigits } from '../../../core/decimal.js';
import { notImplemented } from '../../../core/errors.js';
import { isCount, MAX_PAGE_BYTES, MAX_PAGE_VALUES } from '../../../core/limits.js';
import { copyBytes } from '../../../core/utf8.js';
import { Cursor } from './cursor.js';
import type { StoredType } from './schema.js';

export function checkPageValues(count: number): void {
  if (count > MAX_PAGE_VALUES) throw new Error(`a page has more than ${groupDigits(MAX_PAGE_VALUES)} values`);
}

/** Checks the header of the delta-encoded numbers that come next, and gives how many they are. */
function deltaValueCount({ bytes, offset }: Cursor, pageRows: number): number {
  const header = new Cursor(bytes.subarray(offset));
  const [blockSize, miniblocks, count] = [readVarInt(header), readVarInt(header), readVarInt(header)];
  if (!isCount(count, pageRows)) throw new Error('a page has more values than rows');
  checkPageValues(count);
  if (count > 1 && !(isCount(miniblocks, header.remaining) && blockSize > 0 && blockSize % miniblocks === 0))
    throw new Error('a page has blocks of an impossible size');
  return count;
}

function deltaLengths(cursor: Cursor, pageRows: number): Int32Array {
  const lengths = new Int32Array(deltaValueCount(cursor, pageRows));
  deltaBinaryUnpack(cursor, lengths.length, lengths);
  return lengths;
}

/** With `sharesPrefixes`, each value is stored as the length of the prefix that it shares with the one before, and the rest. */
function plainByteArrays(cursor: Cursor, pageRows: number, sharesPrefixes: boolean, withLengths: boolean): Uint8Array {
  const shared = sharesPrefixes ? deltaLengths(cursor, pageRows) : undefined;
  const own = deltaLengths(cursor, pageRows);
  const size = own.reduce((sum, length, index) => sum + length + (shared?.[index] ?? 0) + (withLengths ? 4 : 0), 0);
  if (!isCount(size, MAX_PAGE_BYTES))
    throw new Error(`a page's values take more than ${groupDigits(MAX_PAGE_BYTES)} bytes`);
  const plain = new Cursor(new Uint8Array(size));
  for (let index = 0, previous = 0, previousLength = 0; index < own.length; index++) {
    const prefix = shared?.[index] ?? 0;
    if (prefix < 0 || prefix > previousLength) throw new Error('a value shares more than the one before it has');
    previousLength = prefix + own[index];
    if (withLengths) plain.view.setUint32(plain.skip(4), previousLength, true);
    const [start, from] = [plain.skip(previousLength), cursor.skip(own[index])];
    copyBytes(plain.bytes, previous, previous + prefix, plain.bytes, start);
    copyBytes(cursor.bytes, from, from + own[index], plain.bytes, start + prefix);
    previous = start;
  }
  return plain.bytes;
}

function interleave(streams: Uint8Array, valueSize: number): Uint8Array {
  const count = Math.floor(streams.length / valueSize);
  return new Uint8Array(count * valueSize).map(
    (_, at) => streams[(at % valueSize) * count + Math.floor(at / valueSize)],
  );
}

/** Rewrites a page's values in the PLAIN encoding, so that the rare encodings need no decoder for each type. */
export function toPlain(
  bytes: Uint8Array,
  encoding: Encoding,
  pageRows: number,
  { physical, byteLength, isUnsigned }: StoredType,
): Uint8Array {
  if (bytes.length === 0) return bytes;
  if (encoding === 'BYTE_STREAM_SPLIT') {
    return interleave(
      bytes,
      physical === 'FIXED_LEN_BYTE_ARRAY' ? (byteLength ?? 1) : physical === 'INT32' || physical === 'FLOAT' ? 4 : 8,
    );
  }
  if (!encoding?.startsWith('DELTA_')) throw notImplemented(`the Parquet encoding ${encoding}`);
  const cursor = new Cursor(bytes);
  if (encoding === 'DELTA_BINARY_PACKED') {
    const count = deltaValueCount(cursor, pageRows);
    // DuckDB writes unsigned 32-bit values with 33 bits, which only the 64-bit decoder reads whole.
    const values = physical === 'INT32' && !isUnsigned ? new Int32Array(count) : new BigInt64Array(count);
    deltaBinaryUnpack(cursor, count, values);
    const needsNarrowing = physical === 'INT32' && values instanceof BigInt64Array;
    return new Uint8Array(
      (needsNarrowing ? Int32Array.from(values, (value) => Number(BigInt.asIntN(32, value))) : values).buffer,
    );
  }
  return plainByteArrays(cursor, pageRows, encoding === 'DELTA_BYTE_ARRAY', physical === 'BYTE_ARRAY');
}
