/**
 * Decompresses gzip a block at a time. node:zlib streams only asynchronously, and its synchronous functions need the
 * whole file in memory. So they serve small files, and the rest go through pako's port of zlib, which has the same
 * checks and messages and takes two to three times as long.
 */

import { gunzipSync } from 'node:zlib';
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { sqlError } from '../../../core/errors.js';
import type { Fetch } from '../../io/fetch.js';
import type { ByteSource } from '../../io/readable-file.js';

const INPUT_BYTES = 1 << 16;
const OUTPUT_BYTES = 1 << 16;
/** zlib's code for a window of 2^15 bytes, and a gzip header and trailer. */
const GZIP_WINDOW_BITS = 15 + 16;

/** A file below both sizes is decompressed in one call. */
const SMALL_FILE_BYTES = 2 << 20;
const SMALL_CONTENT_BYTES = 16 << 20;
/** A read of at most this many bytes may be a sample, for which the whole file is not worth decompressing. */
const SAMPLE_BYTES = 1 << 16;

/** Gives the next `count` bytes of the contents, or fewer. The block is empty at the end, and valid until the next call. */
type Inflater = (count: number) => Fetch<Uint8Array>;

function streamingInflater(file: ByteSource, path: string): Inflater {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.input = new Uint8Array(INPUT_BYTES);
  // Callers' arrays are of several kinds, some over shared memory. V8 compiles the loop best when it sees just one.
  stream.output = new Uint8Array(OUTPUT_BYTES);
  let [position, isLastInput, isBetweenMembers] = [0, false, false];
  const damaged = (reason: string): Error => sqlError('FAILED_READ_FILE.NO_HINT', `Cannot unpack ${path}: ${reason}.`);
  return function* (count) {
    stream.next_out = 0;
    stream.avail_out = Math.min(count, OUTPUT_BYTES);
    while (stream.avail_out > 0) {
      if (stream.avail_in === 0 && !isLastInput) {
        stream.next_in = 0;
        stream.avail_in = yield* file.read(stream.input, position);
        position += stream.avail_in;
        isLastInput = stream.avail_in < INPUT_BYTES;
      }
      if (isBetweenMembers) {
        // Zeros after a member are padding, as tape archives have.
        if (stream.avail_in === 0 || stream.input[stream.next_in] === 0) break;
        zlibInflateReset(stream);
      }
      const status = zlibInflate(stream, Z_NO_FLUSH);
      // With room for output, zlib fails to make progress only for lack of input.
      if (status === Z_BUF_ERROR) throw damaged('unexpected end of file');
      if (status !== Z_OK && status !== Z_STREAM_END) throw damaged(stream.msg);
      isBetweenMembers = status === Z_STREAM_END;
    }
    return stream.output.subarray(0, stream.next_out);
  };
}

function* smallContents(file: ByteSource): Fetch<Uint8Array | undefined> {
  if ((yield* file.read(new Uint8Array(1), SMALL_FILE_BYTES)) > 0) return undefined;
  const buffer = new Uint8Array(SMALL_FILE_BYTES);
  const compressed = buffer.subarray(0, yield* file.read(buffer, 0));
  try {
    return gunzipSync(compressed, { maxOutputLength: SMALL_CONTENT_BYTES });
  } catch {
    // It is too large or damaged. Streaming gives what precedes the damage, and then the error.
    return undefined;
  }
}

/** The contents of a gzip file of any number of members, to be read in order. Closing it closes `file`. */
export function openGzip(file: ByteSource, path: string): ByteSource {
  const inflate = streamingInflater(file, path);
  let contents: Uint8Array | undefined;
  let [offset, isSampling] = [0, true];
  return {
    *read(target) {
      if (isSampling && target.length > SAMPLE_BYTES) [contents, isSampling] = [yield* smallContents(file), false];
      let filled = 0;
      while (filled < target.length) {
        const wanted = target.length - filled;
        const block = contents ? contents.subarray(offset, offset + wanted) : yield* inflate(wanted);
        if (block.length === 0) break;
        target.set(block, filled);
        filled += block.length;
        offset += block.length;
      }
      return filled;
    },
    close: () => file.close(),
  };
}
