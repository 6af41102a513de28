import type { FileMetaData, ParquetParsers } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { messageOf, sqlError } from '../../core/errors.js';
import { asBuffer } from '../../core/utf8.js';
import { readRange } from '../file-system.js';
import type { DataFile } from '../format.js';

export const MAGIC = 'PAR1';
/** The footer's length and the magic. */
const TAIL_BYTES = 8;

const unchanged = <T>(value: T): T => value;
/** Statistics are wanted as stored, not as Dates and strings. */
const RAW_STATISTICS = {
  timestampFromMilliseconds: unchanged,
  timestampFromMicroseconds: unchanged,
  timestampFromNanoseconds: unchanged,
  dateFromDays: unchanged,
  stringFromBytes: unchanged,
} as Partial<ParquetParsers> as ParquetParsers;

/** A query lists its files anew, so an entry lasts as long as one query. */
const footers = new WeakMap<DataFile, FileMetaData>();

export function footerError(path: string, reason: string): Error {
  return sqlError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `${path} is not a whole Parquet file: ${reason}.`);
}

function parseFooter({ path, size }: DataFile): FileMetaData {
  const tail = asBuffer(readRange(path, Math.max(0, size - TAIL_BYTES), TAIL_BYTES));
  if (tail.toString('latin1', 4) !== MAGIC) throw footerError(path, `it does not end in ${MAGIC}`);
  const length = tail.readUInt32LE(0) + TAIL_BYTES;
  if (length > size) throw footerError(path, 'its footer is longer than the file');
  const bytes = readRange(path, size - length, length);
  try {
    const footer = parquetMetadata(bytes, { parsers: RAW_STATISTICS, geoparquet: false });
    const texts = [
      ...footer.schema.map((element) => element.name),
      ...(footer.key_value_metadata ?? []).map((entry) => entry.key),
    ];
    if (!texts.every((text) => typeof text === 'string')) throw new Error('a name is missing');
    // Throws unless the elements form a tree, which later code relies on.
    parquetSchema(footer);
    return footer;
  } catch (error) {
    throw footerError(path, messageOf(error));
  }
}

export function readFooter(file: DataFile): FileMetaData {
  const footer = footers.get(file) ?? parseFooter(file);
  footers.set(file, footer);
  return footer;
}
