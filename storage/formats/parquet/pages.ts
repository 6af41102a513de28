/** Reads a column chunk's pages: first the header, and the body only when it is asked for. */

import type { Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { groupDigits } from '../../../core/decimal.js';
import { notImplemented } from '../../../core/errors.js';
import { crc32 } from '../../../core/hashes.js';
import { isCount, MAX_PAGE_BYTES, MAX_THRIFT_BYTES } from '../../../core/limits.js';
import type { Fetch } from '../../io/fetch.js';
import type { ChunkWindow } from './chunk-window.js';
import { Cursor } from './cursor.js';
import type { Levels } from './file-columns.js';
import { holdsStruct } from './thrift.js';

/** A decompressed page. `levels` are the definition levels of a nullable column, and `repetitions` those of one in a list. */
export type Page = Readonly<{
  count: number;
  encoding: Encoding;
  levels?: Uint8Array;
  repetitions?: Uint8Array;
  values: Uint8Array;
}>;

type Decompress = (input: Uint8Array, length: number) => Uint8Array;

function parsePage(header: PageHeader, stored: Uint8Array, decompress: Decompress, { defined, depth }: Levels): Page {
  const isOptional = defined > 0;
  const { dictionary_page_header: dictionary, data_page_header: first, data_page_header_v2: second } = header;
  const size = header.uncompressed_page_size;
  if (dictionary)
    return {
      count: dictionary.num_values,
      encoding: 'PLAIN',
      values: decompress(stored, size),
    };
  if (first) {
    if (isOptional && first.definition_level_encoding !== 'RLE')
      throw notImplemented(`Parquet levels in the encoding ${first.definition_level_encoding}`);
    const body = new Cursor(decompress(stored, size));
    const repetitions = depth > 0 ? body.takePrefixed() : undefined;
    const levels = isOptional ? body.takePrefixed() : undefined;
    return {
      repetitions,
      count: first.num_values,
      encoding: first.encoding,
      levels,
      values: body.take(body.remaining),
    };
  }
  if (!second) throw new Error('a page has no header');
  // In the second version, the levels stand before the compressed part.
  const body = new Cursor(stored);
  const repetitions = body.take(second.repetition_levels_byte_length);
  const levels = body.take(second.definition_levels_byte_length);
  const valuesSize = size - body.offset;
  const rest = body.take(body.remaining);
  const values = second.is_compressed === false ? rest : decompress(rest, valuesSize);
  return {
    count: second.num_values,
    encoding: second.encoding,
    levels: isOptional ? levels : undefined,
    repetitions: depth > 0 ? repetitions : undefined,
    values,
  };
}

/** A page of which only the header has been read. */
export type StoredPage = Readonly<{ isDictionary: boolean; count: number; load(): Page }>;

const TYPICAL_HEADER_BYTES = 256;

function* readHeader(chunk: ChunkWindow): Fetch<PageHeader> {
  yield* chunk.need(TYPICAL_HEADER_BYTES);
  while (!holdsStruct(chunk.cursor.bytes, chunk.cursor.offset)) {
    if (chunk.cursor.remaining >= Math.min(chunk.remaining, MAX_THRIFT_BYTES))
      throw new Error("a page's header never ends");
    yield* chunk.need(2 * chunk.cursor.remaining);
  }
  const header = parquetHeader(chunk.cursor);
  if (!isCount(header.compressed_page_size, MAX_PAGE_BYTES) || !isCount(header.uncompressed_page_size, MAX_PAGE_BYTES))
    throw new Error(`a page's size is not between 0 and ${groupDigits(MAX_PAGE_BYTES)} bytes`);
  return header;
}

/** The next dictionary or data page of a column chunk. It must be loaded before the window moves. */
export function* nextPage(chunk: ChunkWindow, decompress: Decompress, levels: Levels): Fetch<StoredPage> {
  for (;;) {
    if (chunk.remaining === 0) throw new Error('a column has fewer values than its row group has rows');
    const header = yield* readHeader(chunk);
    yield* chunk.need(header.compressed_page_size);
    const stored = chunk.cursor.take(header.compressed_page_size);
    const details = header.dictionary_page_header ?? header.data_page_header ?? header.data_page_header_v2;
    if (!details) continue;
    if (!isCount(details.num_values)) throw new Error('a page has no value count');
    const load = (): Page => {
      if (header.crc !== undefined && (crc32(stored) | 0) !== header.crc)
        throw new Error('a page does not match its checksum');
      return parsePage(header, stored, decompress, levels);
    };
    return { isDictionary: details === header.dictionary_page_header, count: details.num_values, load };
  }
}
