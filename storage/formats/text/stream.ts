/** Opens a CSV or JSON file as a stream of UTF-8: it is unpacked if it is gzip, and transcoded if it has another encoding. */

import { isUtf8 } from 'node:buffer';
import type { Allocator } from '../../../columnar/memory.js';
import { NO_BYTES } from '../../../columnar/vector.js';
import type { Warn } from '../../../core/errors.js';
import { notImplemented, sqlError } from '../../../core/errors.js';
import { asBuffer, encodeUtf8 } from '../../../core/utf8.js';
import { CR, LF } from '../../../text/csv-scanner.js';
import { createDecoder, type Decoder, detectEncoding } from '../../../text/encodings.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { type Fetch, readRange } from '../../io/fetch.js';
import type { ByteRange } from '../../io/read-ahead.js';
import { type ByteSource, openFile } from '../../io/readable-file.js';
import { openGzip } from './gzip.js';

const TRANSCODED_BLOCK_BYTES = 1 << 16;
export const SIGNATURE_BYTES = 4;
/** Signatures of files that are sometimes taken for text. */
const BINARY_FORMATS = new Map([
  ['PAR1', 'a Parquet file'],
  ['PK\x03\x04', 'a zip archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
]);

/** A text file as UTF-8, without its byte-order mark. */
export interface TextStream extends ByteSource {
  /** If not, the file is compressed or in another encoding, and has to be read in order from position 0. */
  readonly isSeekable: boolean;
}

function* readSignature(file: ByteSource): Fetch<Uint8Array> {
  const signature = new Uint8Array(SIGNATURE_BYTES);
  return signature.subarray(0, yield* file.read(signature, 0));
}

/** A gzip stream cannot rewind, so the signature is read through one of its own, which leaves `file` open. */
function* readGzipSignature(file: ByteSource, path: string): Fetch<Uint8Array> {
  const contents = openGzip({ read: (target, position) => file.read(target, position), close() {} }, path);
  try {
    return yield* readSignature(contents);
  } finally {
    contents.close();
  }
}

function transcode(file: ByteSource, start: number, decode: Decoder): TextStream {
  const raw = new Uint8Array(TRANSCODED_BLOCK_BYTES);
  let [position, pending, isFinished] = [start, NO_BYTES, false];
  return {
    isSeekable: false,
    close: () => file.close(),
    *read(target) {
      let filled = 0;
      while (filled < target.length && (pending.length > 0 || !isFinished)) {
        if (pending.length === 0) {
          const count = yield* file.read(raw, position);
          position += count;
          isFinished = count < raw.length;
          pending = encodeUtf8(decode(raw.subarray(0, count), isFinished));
        }
        const taken = pending.subarray(0, target.length - filled);
        target.set(taken, filled);
        filled += taken.length;
        pending = pending.subarray(taken.length);
      }
      return filled;
    },
  };
}

/** The bytes of the file that its reader expects to need, and the memory that bounds reading ahead. */
type ReadPlan = Readonly<{ allocator?: Allocator; ranges?: readonly ByteRange[] }>;

/** A byte-order mark overrules `declaredEncoding`, since it cannot be wrong. */
export function* openText(
  path: string,
  declaredEncoding: string | undefined,
  { allocator, ranges = [] }: ReadPlan = {},
): Fetch<TextStream> {
  const codec = /\.(bz2|zst|lz4|snappy|deflate|xz)$/.exec(path)?.[1];
  if (codec) throw notImplemented(`.${codec} files, such as ${path}`);
  const file = yield* openFile(path, allocator);
  let source: ByteSource = file;
  try {
    file.prefetch(ranges);
    const signature = yield* readSignature(file);
    const binaryFormat = BINARY_FORMATS.get(String.fromCharCode(...signature));
    if (binaryFormat) throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is ${binaryFormat}, not text.`);
    const isGzip = signature[0] === 0x1f && signature[1] === 0x8b;
    const { encoding: detected, markLength } = detectEncoding(
      isGzip ? yield* readGzipSignature(file, path) : signature,
    );
    const encoding = (markLength > 0 ? detected : (declaredEncoding ?? detected)) ?? 'utf-8';
    if (isGzip) {
      source = openGzip(file, path);
      // A gzip stream cannot seek past the mark.
      yield* source.read(new Uint8Array(markLength), 0);
    }
    if (!/^utf-?8$/i.test(encoding)) return transcode(source, markLength, createDecoder(encoding) as Decoder);
    return {
      isSeekable: !isGzip,
      close: () => source.close(),
      read: (target, position) => source.read(target, markLength + position),
    };
  } catch (error) {
    source.close();
    throw error;
  }
}

const SAMPLE_BYTES = 1 << 16;
/** A file of thousands of columns needs a longer sample to show this many. */
const MIN_SAMPLE_LINES = 4;
const MAX_SAMPLE_BYTES = 1 << 20;

/** The first lines of a file. */
export function* readSample(
  path: string,
  encoding: string | undefined,
): Fetch<Readonly<{ bytes: Uint8Array; text: string }>> {
  const stream = yield* openText(path, encoding);
  try {
    let all = Buffer.alloc(SAMPLE_BYTES);
    let count = yield* stream.read(all, 0);
    if (
      count === all.length &&
      all.toString('latin1').split(/[\r\n]+/, MIN_SAMPLE_LINES + 1).length <= MIN_SAMPLE_LINES
    ) {
      all = Buffer.concat([all], MAX_SAMPLE_BYTES);
      count += yield* stream.read(all.subarray(count), count);
    }
    const lastBreak = Math.max(all.lastIndexOf(LF), all.lastIndexOf(CR));
    const bytes = all.subarray(
      0,
      count < all.length ? count : lastBreak > 0 ? lastBreak : all.findLastIndex((byte) => byte < 0x80) + 1,
    );
    return { bytes, text: bytes.toString() };
  } finally {
    stream.close();
  }
}

/** True if most non-ASCII bytes are invalid as UTF-8. A few invalid ones among valid UTF-8 mean damage instead. */
export function looksLikeCodePage(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return false;
  const text = asBuffer(bytes).toString();
  return (text.match(/\ufffd/g)?.length ?? 0) > (text.match(/[\u0080-\ufffc]/g)?.length ?? 0);
}

export const WESTERN_CODE_PAGE = 'windows-1252';

/**
 * Adds the option `encoding` if the file's start is not UTF-8. UTF-16 and UTF-32 are recognized without the option, so
 * they only get a warning that Spark needs it.
 */
export function* repairEncoding(path: string, options: Options, warn: Warn): Fetch<Options> {
  if (encodingOption(options) !== undefined) return options;
  const shown = detectEncoding(yield* readRange(path, 0, SIGNATURE_BYTES)).encoding;
  if (shown && shown !== 'utf-8')
    warn(`${path} was read as ${shown}. Spark needs the options encoding '${shown}' and multiLine 'true'.`);
  if (shown || !looksLikeCodePage((yield* readSample(path, undefined)).bytes)) return options;
  warn(`${path} is not UTF-8, and was read as ${WESTERN_CODE_PAGE}. Spark needs the option encoding for that.`);
  return withOptions(options, { encoding: WESTERN_CODE_PAGE });
}
