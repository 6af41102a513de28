/**
 * Decompresses gzip a block at a time. node:zlib streams only asynchronously, so it serves the readers that can wait.
 * Samples and the API's synchronous members go through pako's port of zlib, which has the same checks and messages and
 * takes two to three times as long.
 */

import { createGunzip } from 'node:zlib';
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
import { type Fetch, request } from '../../io/fetch.js';
import type { ByteSource } from '../../io/readable-file.js';

const INPUT_BYTES = 1 << 16;
const OUTPUT_BYTES = 1 << 16;
/** zlib's code for a window of 2^15 bytes, and a gzip header and trailer. */
const GZIP_WINDOW_BITS = 15 + 16;

/** Each step of node:zlib is a trip through the thread pool, so its blocks are larger. */
const NATIVE_BLOCK_BYTES = 1 << 18;
/** A read of at most this many bytes may be a sample, for which a native stream is not worth starting. */
const SAMPLE_BYTES = 1 << 16;

/** Goes through a file's contents from their start. */
interface Inflater {
  /** The next `count` bytes or fewer, valid until the next call. Empty at the end, and undefined if it has given up. */
  next(count: number): Fetch<Uint8Array | undefined>;
  close?(): void;
}

function portableInflater(file: ByteSource, path: string): Inflater {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.input = new Uint8Array(INPUT_BYTES);
  // Callers' arrays are of several kinds, some over shared memory. V8 compiles the loop best when it sees just one.
  stream.output = new Uint8Array(OUTPUT_BYTES);
  let [position, isLastInput, isBetweenMembers] = [0, false, false];
  const damaged = (reason: string): Error => sqlError('FAILED_READ_FILE.NO_HINT', `Cannot unpack ${path}: ${reason}.`);
  function* next(count: number): Fetch<Uint8Array> {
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
  }
  return { next };
}

/** It gives up at damage, because node:zlib then drops output that came before the damage. */
function nativeInflater(file: ByteSource): Inflater {
  const stream = createGunzip({ chunkSize: NATIVE_BLOCK_BYTES });
  let wake = (): void => {};
  for (const event of ['readable', 'end', 'error']) stream.on(event, () => wake());
  const nextEvent = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
    });
  let position = 0;
  let block: Uint8Array = new Uint8Array(0);
  function* feed(): Fetch<void> {
    const input = Buffer.allocUnsafe(NATIVE_BLOCK_BYTES);
    const count = yield* file.read(input, position);
    position += count;
    stream.write(input.subarray(0, count), () => wake());
    if (count < input.length) stream.end();
  }
  return {
    *next(count) {
      while (block.length === 0 && !stream.readableEnded) {
        if (stream.errored) return undefined;
        block = stream.read() ?? block;
        if (stream.writable && stream.writableLength === 0) yield* feed();
        else if (block.length === 0) yield* request(nextEvent);
      }
      const taken = block.subarray(0, count);
      block = block.subarray(taken.length);
      return taken;
    },
    close: () => stream.destroy(),
  };
}

/** The contents of a gzip file of any number of members, to be read in order. Closing it closes `file`. */
export function openGzip(file: ByteSource, path: string): ByteSource {
  let inflater = portableInflater(file, path);
  let isSampling = true;
  // An inflater that takes over starts from the beginning, and what the reader has had already is skipped.
  let [inflated, delivered] = [0, 0];
  const switchTo = (next: Inflater): void => {
    inflater.close?.();
    [inflater, inflated] = [next, 0];
  };
  return {
    *read(target) {
      if (isSampling && target.length > SAMPLE_BYTES) {
        isSampling = false;
        if (yield* request((fetcher) => fetcher.mayWait)) switchTo(nativeInflater(file));
      }
      let filled = 0;
      while (filled < target.length) {
        const isSkipping = inflated < delivered;
        const block = yield* inflater.next(isSkipping ? delivered - inflated : target.length - filled);
        if (!block) {
          switchTo(portableInflater(file, path));
          continue;
        }
        if (block.length === 0) break;
        inflated += block.length;
        if (isSkipping) continue;
        target.set(block, filled);
        filled += block.length;
        delivered += block.length;
      }
      return filled;
    },
    close() {
      inflater.close?.();
      file.close();
    },
  };
}
