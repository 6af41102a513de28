import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { notImplemented } from '../../core/errors.js';

export function decompress(codec: CompressionCodec, input: Uint8Array, length: number): Uint8Array {
  if (codec === 'UNCOMPRESSED') return input;
  if (length === 0) return input.subarray(0, 0);
  const native = codec === 'GZIP' ? gunzipSync : codec === 'BROTLI' ? brotliDecompressSync : undefined;
  const output = native ? native(input, { maxOutputLength: length }) : compressors[codec]?.(input, length);
  if (!output) throw notImplemented(`the Parquet codec ${codec}`);
  if (output.length !== length) throw new Error('a page has another size than its header says');
  return new Uint8Array(output.buffer, output.byteOffset, length);
}
