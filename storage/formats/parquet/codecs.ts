/** Decompresses Parquet pages. */

import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { kernelsFor } from '../../../columnar/kernels.js';
import { type Allocator, replaceIfShort } from '../../../columnar/memory.js';
import { NO_BYTES } from '../../../columnar/vector.js';
import { notImplemented } from '../../../core/errors.js';
import { copyBytes } from '../../../core/utf8.js';
import { decompressHadoopLz4, decompressLz4Block } from './lz4.js';
import { decompressSnappy } from './snappy.js';
import { decompressZstd } from './zstd.js';

/** The codecs that write into a given buffer, each with its highest possible ratio, which exposes a page's false size. */
const FILLING_CODECS: Partial<
  Record<CompressionCodec, readonly [(input: Uint8Array, output: Uint8Array) => void, number]>
> = {
  SNAPPY: [decompressSnappy, 22],
  LZ4: [decompressHadoopLz4, 255],
  LZ4_RAW: [decompressLz4Block, 255],
};

const ALLOCATING_CODECS: Partial<Record<CompressionCodec, (input: Uint8Array, length: number) => Uint8Array>> = {
  GZIP: (input, maxOutputLength) => gunzipSync(input, { maxOutputLength }),
  BROTLI: (input, maxOutputLength) => brotliDecompressSync(input, { maxOutputLength }),
  ZSTD: decompressZstd,
};

/** A result is valid until the next call. */
export class PageDecompressor {
  private buffer = NO_BYTES;
  private staged = NO_BYTES;

  constructor(private readonly allocator: Allocator) {}

  decompress(codec: CompressionCodec, input: Uint8Array, length: number): Uint8Array {
    if (codec === 'UNCOMPRESSED') return input;
    if (length === 0) return NO_BYTES;
    const [fill, maxRatio = 0] = FILLING_CODECS[codec] ?? [];
    if (fill) {
      if (!(length > 0 && length <= maxRatio * input.length)) throw new Error('a page claims an impossible size');
      this.buffer = replaceIfShort(this.allocator, this.buffer, length);
      const output = this.buffer.subarray(0, length);
      fill(kernelsFor(output) && !kernelsFor(input) ? this.stage(input) : input, output);
      return output;
    }
    const output = ALLOCATING_CODECS[codec]?.(input, length);
    if (!output) throw notImplemented(`the Parquet codec ${codec}`);
    if (output.length !== length) throw new Error('a page has another size than its header says');
    return new Uint8Array(output.buffer, output.byteOffset, length);
  }

  /** Copies a page into the kernels' memory, for a chunk that was too large to be read into it. */
  private stage(input: Uint8Array): Uint8Array {
    this.staged = replaceIfShort(this.allocator, this.staged, input.length);
    copyBytes(input, 0, input.length, this.staged, 0);
    return this.staged.subarray(0, input.length);
  }
}
