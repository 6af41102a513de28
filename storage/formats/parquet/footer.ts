/**
 * Reads a Parquet file's footer, which holds its schema and says where its row groups are. Its counts and its nesting are
 * checked here, so that the readers can trust them.
 */

import type { FileMetaData, ParquetParsers, RowGroup, SchemaElement } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { groupDigits } from '../../../core/decimal.js';
import { messageOf, sqlError, TsqlError } from '../../../core/errors.js';
import {
  checkColumnCount,
  checkTypeDepth,
  isCount,
  MAX_PAGE_BYTES,
  MAX_ROW_GROUP_ROWS,
  MAX_THRIFT_BYTES,
} from '../../../core/limits.js';
import { asBuffer } from '../../../core/utf8.js';
import { type Fetch, head } from '../../io/fetch.js';
import { openFile } from '../../io/readable-file.js';
import type { DataFile } from '../format.js';
import type { FooterCache } from './footer-cache.js';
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

/** Most footers lie within this many last bytes, and so take one request. */
const LIKELY_FOOTER_BYTES = 1 << 16;

/** Each query makes its own `DataFile`s, so this keeps a footer for one query, whether or not it may be cached for longer. */
const footersOfQueries = new WeakMap<DataFile, FileMetaData>();

export function footerError(path: string, reason: string): Error {
  return sqlError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `${path} is not a whole Parquet file: ${reason}.`);
}

/** Later code relies on the elements forming a tree, and walks it by recursion. */
function checkSchemaTree(elements: readonly SchemaElement[], path: string): void {
  checkColumnCount(Number(elements[0]?.num_children), path);
  /** For each group that is open, how many of its children are still to come. */
  const childrenLeft = [1];
  for (const { num_children: count = 0, type, type_length: length } of elements) {
    if (!isCount(count) || (type === 'FIXED_LEN_BYTE_ARRAY' && !isCount(length, MAX_PAGE_BYTES)))
      throw new Error('a column has an impossible size');
    childrenLeft[childrenLeft.length - 1]--;
    // The root is no level of a type, and a list or a map takes two groups for its one.
    checkTypeDepth(childrenLeft.push(count) / 2 - 2);
    while (childrenLeft.at(-1) === 0) childrenLeft.pop();
    if (childrenLeft.length === 0) return;
  }
  throw new Error('its schema ends too early');
}

/** A query that reads no column, such as `count(*)`, has only this count to go by, so it is checked against the columns'. */
function checkRowCount({ num_rows: rows, columns }: RowGroup): void {
  if (!isCount(Number(rows), MAX_ROW_GROUP_ROWS))
    throw new Error(`a row group does not have between 0 and ${groupDigits(MAX_ROW_GROUP_ROWS)} rows`);
  if (columns.length > 0 && columns.every(({ meta_data: chunk }) => chunk && chunk.num_values < rows))
    throw new Error('a row group has more rows than values');
}

function* readFooterBytes({ path, size }: DataFile): Fetch<Uint8Array> {
  const file = yield* openFile(path);
  function* readLast(length: number): Fetch<Uint8Array> {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, yield* file.read(bytes, Math.max(0, size - length)));
  }
  try {
    file.prefetch([{ start: Math.max(0, size - LIKELY_FOOTER_BYTES), end: size }]);
    const tail = asBuffer(yield* readLast(TAIL_BYTES));
    if (tail.toString('latin1', 4) !== MAGIC) throw footerError(path, `it does not end in ${MAGIC}`);
    const length = tail.readUInt32LE(0) + TAIL_BYTES;
    if (length > size) throw footerError(path, 'its footer is longer than the file');
    if (length > MAX_THRIFT_BYTES)
      throw footerError(path, `its footer is longer than ${groupDigits(MAX_THRIFT_BYTES)} bytes`);
    return yield* readLast(length);
  } finally {
    file.close();
  }
}

function parseFooter(bytes: Uint8Array, path: string): FileMetaData {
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

/** Gives undefined if the file is not of the size that the query expects, or its store cannot name its version. */
function* currentVersion({ path, size }: DataFile): Fetch<string | undefined> {
  const info = yield* head(path);
  return info?.size === size ? info.version : undefined;
}

function* readThroughCache(file: DataFile, cache: FooterCache | undefined): Fetch<FileMetaData> {
  // The version always comes from a request of this query, a listing or a head, so the sandbox has been checked too.
  const version = cache && (file.version ?? (yield* currentVersion(file)));
  const cached = version === undefined ? undefined : cache?.get(file.path, version);
  if (cached) return cached;
  const bytes = yield* readFooterBytes(file);
  const footer = parseFooter(bytes, file.path);
  // A file that was replaced just before the read would leave its footer under the old file's version, which can return.
  if (version !== undefined && version === (yield* currentVersion(file)))
    cache?.set(file.path, version, footer, bytes.length);
  return footer;
}

export function* readFooter(file: DataFile, cache?: FooterCache): Fetch<FileMetaData> {
  const footer = footersOfQueries.get(file) ?? (yield* readThroughCache(file, cache));
  footersOfQueries.set(file, footer);
  return footer;
}
