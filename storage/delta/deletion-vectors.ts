/**
 * Reads Delta's deletion vectors, which mark rows of a data file as deleted without rewriting it. One is a 64-bit Roaring
 * bitmap of row numbers, kept in a file of its own or, in Z85, in the log.
 */

import { isNullAt } from '../../columnar/vector.js';
import { messageOf, sqlError, TsqlError } from '../../core/errors.js';
import { crc32 } from '../../core/hashes.js';
import { limitExceeded, MAX_DELETED_ROWS } from '../../core/limits.js';
import { asBuffer } from '../../core/utf8.js';
import type { DeletedRows } from '../formats/format.js';
import { Cursor } from '../formats/parquet/cursor.js';
import { type Fetch, head, readRange } from '../io/fetch.js';
import { join } from '../io/store-paths.js';
import type { DeletionVector } from './actions.js';
import { resolveUri } from './actions.js';

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const UUID_LETTERS = 20;
const PORTABLE_MAGIC = 1_681_511_377;
/** An older form, with big-endian lengths around its bitmaps. */
const NATIVE_MAGIC = 1_681_511_376;
const COOKIE_WITH_RUNS = 12_347;
const COOKIE_WITHOUT_RUNS = 12_346;
const MAX_ARRAY_CONTAINER = 4096;

function decodeZ85(text: string): Buffer {
  const bytes = Buffer.alloc(4 * Math.floor(text.length / 5));
  for (let word = 0; 4 * word < bytes.length; word++)
    bytes.writeUInt32BE(
      [...text.slice(5 * word, 5 * word + 5)].reduce((sum, letter) => 85 * sum + Z85.indexOf(letter), 0) >>> 0,
      4 * word,
    );
  return bytes;
}

export function locateDeletions(
  table: string,
  { storageType, pathOrInlineDv: text, offset, sizeInBytes: size, cardinality: count }: DeletionVector,
): DeletedRows {
  const extent = { offset: offset ?? 0, size, count };
  if (storageType === 'i') return { path: table, inline: text, ...extent };
  if (storageType === 'p') return { path: resolveUri(table, text), ...extent };
  const uuid = decodeZ85(text.slice(-UUID_LETTERS))
    .toString('hex')
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return { path: join(table, text.slice(0, -UUID_LETTERS), `deletion_vector_${uuid}.bin`), ...extent };
}

/** One 32-bit Roaring bitmap. */
function readBitmap(cursor: Cursor, add: (row: number) => void): void {
  const short = (): number => cursor.view.getUint16(cursor.skip(2), true);
  const [cookie, rest] = [short(), short()];
  if (cookie !== COOKIE_WITH_RUNS && cookie !== COOKIE_WITHOUT_RUNS) throw new Error('it is no Roaring bitmap');
  const count = cookie === COOKIE_WITH_RUNS ? rest + 1 : cursor.view.getUint32(cursor.skip(4), true);
  const runFlags = cookie === COOKIE_WITH_RUNS ? cursor.take((count + 7) >> 3) : undefined;
  const containers: [base: number, size: number][] = [];
  while (containers.length < count) containers.push([short() * 65_536, short() + 1]);
  if (!runFlags || count >= 4) cursor.skip(4 * count);
  for (const [index, [base, size]] of containers.entries()) {
    if (runFlags && !isNullAt(runFlags, index)) {
      for (let runs = short(); runs > 0; runs--)
        for (let [row, more] = [short(), short()]; more >= 0; more--) add(base + row++);
    } else if (size <= MAX_ARRAY_CONTAINER) for (let done = 0; done < size; done++) add(base + short());
    else {
      const bits = cursor.take(8192);
      for (let row = 0; row < 65_536; row++) if (!isNullAt(bits, row)) add(base + row);
    }
  }
}

function* readStoredBytes({ path, inline, offset, size }: DeletedRows): Fetch<Uint8Array> {
  if (inline !== undefined) return decodeZ85(inline).subarray(0, size);
  const framed = asBuffer(yield* readRange(path, offset, Math.min(size + 8, (yield* head(path))?.size ?? 0)));
  const bytes = framed.subarray(4, 4 + size);
  if (framed.length < size + 8 || framed.readUInt32BE(0) !== size)
    throw new Error('it has another size than the log says');
  if (framed.readUInt32BE(4 + size) !== crc32(bytes)) throw new Error('it does not match its checksum');
  return bytes;
}

/** The numbers of the deleted rows in their file, in order. */
export function* readDeletedRows(deletions: DeletedRows): Fetch<Float64Array> {
  if (deletions.count > MAX_DELETED_ROWS)
    throw limitExceeded(
      'DELTA_LOG_SIZE',
      `The deletion vector in ${deletions.path} has more than # rows.`,
      MAX_DELETED_ROWS,
    );
  const rows = new Float64Array(deletions.count);
  let filled = 0;
  try {
    const cursor = new Cursor(yield* readStoredBytes(deletions));
    const isPortable = cursor.view.getUint32(cursor.skip(4), true) === PORTABLE_MAGIC;
    const isLittleEndian = isPortable || cursor.view.getUint32(0, true) === NATIVE_MAGIC;
    if (!isPortable && cursor.view.getUint32(0, isLittleEndian) !== NATIVE_MAGIC)
      throw new Error('its form is unknown');
    const count = cursor.view.getUint32(cursor.skip(isPortable ? 8 : 4), isLittleEndian);
    for (let index = 0; index < count; index++) {
      const key = cursor.view.getUint32(cursor.skip(4), true);
      readBitmap(cursor, (row) => {
        if (filled === rows.length) throw new Error('it has more rows than the log says');
        rows[filled++] = (isPortable ? key : index) * 2 ** 32 + row;
      });
    }
    if (filled < rows.length) throw new Error('it has fewer rows than the log says');
  } catch (error) {
    throw error instanceof TsqlError
      ? error
      : sqlError(
          'FAILED_READ_FILE.NO_HINT',
          `The deletion vector in ${deletions.path} is damaged: ${messageOf(error)}.`,
        );
  }
  return rows.sort();
}
