import { isUtf8 } from 'node:buffer';
import { NO_BYTES } from '../../../columnar/vector.js';
import { notImplemented, sqlError } from '../../../core/errors.js';
import { asBuffer, encodeUtf8 } from '../../../core/utf8.js';
import { CR, LF } from '../../../text/csv-scanner.js';
import { createDecoder, type Decoder, detectEncoding } from '../../../text/encodings.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { files, type ReadableFile, readRange } from '../../io/file-system.js';
import type { Warn } from '../format.js';
import { openGzip } from './gzip.js';

const DECODED_PIECE_BYTES = 1 << 16;
/** Signatures of files that are sometimes taken for text. */
const BINARY_FORMATS = new Map([
  ['PAR1', 'a Parquet file'],
  ['PK\x03\x04', 'a zip archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
]);

/** A text file as UTF-8, without its byte-order mark. */
export interface TextStream extends ReadableFile {
  /** If not, the file is compressed or in another encoding, and has to be read in order from position 0. */
  readonly isSeekable: boolean;
}

function unpackedSignature(path: string): Uint8Array {
  const [file, signature] = [openGzip(files.open(path), path), new Uint8Array(4)];
  try {
    return signature.subarray(0, file.read(signature, 0));
  } finally {
    file.close();
  }
}

function decoding(file: ReadableFile, start: number, decode: Decoder): TextStream {
  const raw = new Uint8Array(DECODED_PIECE_BYTES);
  let [position, pending, isFinished] = [start, NO_BYTES, false];
  return {
    isSeekable: false,
    close: file.close,
    read(target) {
      let filled = 0;
      while (filled < target.length && (pending.length > 0 || !isFinished)) {
        if (pending.length === 0) {
          const count = file.read(raw, position);
          position += count;
          isFinished = count < raw.length;
          pending = encodeUtf8(decode(raw.subarray(0, count), isFinished));
        }
        const piece = pending.subarray(0, target.length - filled);
        target.set(piece, filled);
        filled += piece.length;
        pending = pending.subarray(piece.length);
      }
      return filled;
    },
  };
}

/** A byte-order mark overrules `declaredEncoding`, since it cannot be wrong. */
export function openText(path: string, declaredEncoding: string | undefined): TextStream {
  const codec = /\.(bz2|zst|lz4|snappy|deflate|xz)$/.exec(path)?.[1];
  if (codec) throw notImplemented(`.${codec} files, such as ${path}`);
  const signature = readRange(path, 0, 4);
  const binaryFormat = BINARY_FORMATS.get(String.fromCharCode(...signature));
  if (binaryFormat) throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is ${binaryFormat}, not text.`);
  const isPacked = signature[0] === 0x1f && signature[1] === 0x8b;
  const { encoding: detected, markLength } = detectEncoding(isPacked ? unpackedSignature(path) : signature);
  const encoding = (markLength > 0 ? detected : (declaredEncoding ?? detected)) ?? 'utf-8';
  const file = isPacked ? openGzip(files.open(path), path) : files.open(path);
  // It cannot seek past the mark.
  if (isPacked) file.read(new Uint8Array(markLength), 0);
  if (!/^utf-?8$/i.test(encoding)) return decoding(file, markLength, createDecoder(encoding) as Decoder);
  return {
    isSeekable: !isPacked,
    close: file.close,
    read: (target, position) => file.read(target, markLength + position),
  };
}

const SAMPLE_BYTES = 1 << 16;
/** A file of thousands of columns needs a longer sample to show this many. */
const MIN_SAMPLE_LINES = 4;
const MAX_SAMPLE_BYTES = 1 << 20;

/** The first lines of a file. */
export function sampleOf(path: string, encoding: string | undefined): Readonly<{ bytes: Uint8Array; text: string }> {
  const stream = openText(path, encoding);
  try {
    let all = Buffer.alloc(SAMPLE_BYTES);
    let count = stream.read(all, 0);
    if (
      count === all.length &&
      all.toString('latin1').split(/[\r\n]+/, MIN_SAMPLE_LINES + 1).length <= MIN_SAMPLE_LINES
    ) {
      all = Buffer.concat([all], MAX_SAMPLE_BYTES);
      count += stream.read(all.subarray(count), count);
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

/** Text with a few bad bytes among good UTF-8 is damaged, and not in another encoding. */
export function looksLikeCodePage(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return false;
  const text = asBuffer(bytes).toString();
  return (text.match(/\ufffd/g)?.length ?? 0) > (text.match(/[\u0080-\ufffc]/g)?.length ?? 0);
}

export const WESTERN_CODE_PAGE = 'windows-1252';

/** The options for a file whose start is not UTF-8. An encoding that the file itself shows needs none here, but does in Spark. */
export function repairEncoding(path: string, options: Options, warn: Warn): Options {
  if (encodingOption(options) !== undefined) return options;
  const shown = detectEncoding(readRange(path, 0, 4)).encoding;
  if (shown && shown !== 'utf-8')
    warn(`${path} was read as ${shown}. Spark needs the options encoding '${shown}' and multiLine 'true'.`);
  if (shown || !looksLikeCodePage(sampleOf(path, undefined).bytes)) return options;
  warn(`${path} is not UTF-8, and was read as ${WESTERN_CODE_PAGE}. Spark needs the option encoding for that.`);
  return withOptions(options, { encoding: WESTERN_CODE_PAGE });
}
