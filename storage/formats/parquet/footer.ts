import type { FileMetaData, ParquetParsers, RowGroup, SchemaElement } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { messageOf, sqlError, TsqlError } from '../../../core/errors.js';
import {
  checkColumnCount,
  checkTypeDepth,
  grouped,
  isCount,
  MAX_PAGE_BYTES,
  MAX_ROW_GROUP_ROWS,
  MAX_THRIFT_BYTES,
} from '../../../core/limits.js';
import { asBuffer } from '../../../core/utf8.js';
import { readRange } from '../../io/file-system.js';
import type { DataFile } from '../format.js';
import { holdsStruct } from './thrift.js';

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

/** Later code relies on the elements forming a tree, and walks it by recursion. */
function checkSchemaTree(elements: readonly SchemaElement[], path: string): void {
  checkColumnCount(Number(elements[0]?.num_children), path);
  /** For each group that is open, how many of its children are still to come. */
  const awaited = [1];
  for (const { num_children: count = 0, type, type_length: length } of elements) {
    if (!isCount(count) || (type === 'FIXED_LEN_BYTE_ARRAY' && !isCount(length, MAX_PAGE_BYTES)))
      throw new Error('a column has an impossible size');
    awaited[awaited.length - 1]--;
    // The root is no level of a type, and a list or a map takes two groups for its one.
    checkTypeDepth(awaited.push(count) / 2 - 2);
    while (awaited.at(-1) === 0) awaited.pop();
    if (awaited.length === 0) return;
  }
  throw new Error('its schema ends too early');
}

/** A query that reads no column has only this count to go by. */
function checkRowCount({ num_rows: rows, columns }: RowGroup): void {
  if (!isCount(Number(rows), MAX_ROW_GROUP_ROWS))
    throw new Error(`a row group does not have between 0 and ${grouped(MAX_ROW_GROUP_ROWS)} rows`);
  if (columns.length > 0 && columns.every(({ meta_data: chunk }) => chunk && chunk.num_values < rows))
    throw new Error('a row group has more rows than values');
}

function parseFooter({ path, size }: DataFile): FileMetaData {
  const tail = asBuffer(readRange(path, Math.max(0, size - TAIL_BYTES), TAIL_BYTES));
  if (tail.toString('latin1', 4) !== MAGIC) throw footerError(path, `it does not end in ${MAGIC}`);
  const length = tail.readUInt32LE(0) + TAIL_BYTES;
  if (length > size) throw footerError(path, 'its footer is longer than the file');
  if (length > MAX_THRIFT_BYTES)
    throw footerError(path, `its footer is longer than ${grouped(MAX_THRIFT_BYTES)} bytes`);
  const bytes = readRange(path, size - length, length);
  try {
    if (!holdsStruct(bytes, 0)) throw new Error('its footer ends too early');
    const footer = parquetMetadata(bytes, { parsers: RAW_STATISTICS, geoparquet: false });
    const texts = [
      ...footer.schema.map((element) => element.name),
      ...(footer.key_value_metadata ?? []).map((entry) => entry.key),
    ];
    if (!texts.every((text) => typeof text === 'string')) throw new Error('a name is missing');
    checkSchemaTree(footer.schema, path);
    for (const group of footer.row_groups) checkRowCount(group);
    return footer;
  } catch (error) {
    throw error instanceof TsqlError ? error : footerError(path, messageOf(error));
  }
}

export function readFooter(file: DataFile): FileMetaData {
  const footer = footers.get(file) ?? parseFooter(file);
  footers.set(file, footer);
  return footer;
}
