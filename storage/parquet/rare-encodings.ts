import type { Encoding } from 'hyparquet';
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { notImplemented } from '../../core/errors.js';
import { Cursor } from './cursor.js';
import type { StoredType } from './schema.js';

/** The third number in the header of a delta-encoded page. */
function deltaValueCount(bytes: Uint8Array, pageRows: number): number {
  const header = new Cursor(bytes);
  const [, , count] = [readVarInt(header), readVarInt(header), readVarInt(header)];
  if (!(count >= 0 && count <= pageRows)) throw new Error('a page has more values than rows');
  return count;
}

function joinByteArrays(values: readonly Uint8Array[], withLengths: boolean): Uint8Array {
  const prefix = withLengths ? 4 : 0;
  const plain = new Cursor(new Uint8Array(values.reduce((sum, value) => sum + prefix + value.length, 0)));
  for (const value of values) {
    if (withLengths) plain.view.setUint32(plain.skip(4), value.length, true);
    plain.take(value.length).set(value);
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
  const count = deltaValueCount(bytes, pageRows);
  if (encoding === 'DELTA_BINARY_PACKED') {
    // DuckDB writes unsigned 32-bit values with 33 bits, which only the 64-bit decoder reads whole.
    const values = physical === 'INT32' && !isUnsigned ? new Int32Array(count) : new BigInt64Array(count);
    deltaBinaryUnpack(new Cursor(bytes), count, values);
    const needsNarrowing = physical === 'INT32' && values instanceof BigInt64Array;
    return new Uint8Array(
      (needsNarrowing ? Int32Array.from(values, (value) => Number(BigInt.asIntN(32, value))) : values).buffer,
    );
  }
  const values = new Array<Uint8Array>(count);
  (encoding === 'DELTA_BYTE_ARRAY' ? deltaByteArray : deltaLengthByteArray)(new Cursor(bytes), count, values);
  return joinByteArrays(values, physical === 'BYTE_ARRAY');
}
