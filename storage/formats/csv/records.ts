/** Finds the records and fields in a CSV file's blocks: as offsets for the reader, or as strings for inference. */

import type { Allocator } from '../../../columnar/memory.js';
import { scratch } from '../../../columnar/memory.js';
import { checkColumnCount, MAX_COLUMNS } from '../../../core/limits.js';
import { decodeUtf8 } from '../../../core/utf8.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { CsvScanner, lastRecordEnd } from '../../../text/csv-scanner.js';
import { type Fetch, type FetchStream, Request } from '../../io/fetch.js';
import type { Block, RecordFormat, TextSplit } from '../text/blocks.js';
import { readBlocks, wholeFile } from '../text/blocks.js';
import { isCustomSeparator, restoreLineBreaks } from '../text/line-separator.js';

/** With `skipsStart` the split begins at the top of the file, so its reader has to skip the title rows and the header. */
export type CsvSplit = TextSplit & Readonly<{ skipsStart?: boolean }>;

const MAX_FIELDS_PER_SCAN = 1 << 20;

/** Keeps the scanner's tables small when a file has thousands of columns. */
export function recordsPerScan(width: number, wanted: number): number {
  return Math.min(wanted, Math.ceil(MAX_FIELDS_PER_SCAN / width));
}

export function recordFormatOf({ encoding, dialect, lineSeparator }: CsvOptions): RecordFormat {
  return {
    encoding,
    lineSeparator,
    lastRecordEnd: dialect.multiLine ? (bytes, start, end) => lastRecordEnd(bytes, start, end, dialect) : undefined,
  };
}

/** Yields each time that `scanner` has found the fields of `count` more records. The first `skipped` records are left out. */
export function* scanRecords(
  split: TextSplit,
  options: CsvOptions,
  scanner: CsvScanner,
  skipped: number,
  allocator: Allocator,
  onBlock?: (block: Block) => void,
): FetchStream<Readonly<{ block: Block; count: number }>> {
  let toSkip = skipped;
  for (const block of readBlocks(
    split,
    recordFormatOf(options),
    allocator,
    scanner.capacity === 1 ? 1 << 16 : undefined,
  )) {
    if (block instanceof Request) {
      yield block;
      continue;
    }
    const { bytes, start, end } = block;
    onBlock?.(block);
    scanner.position = start;
    while (toSkip > 0 && scanner.scan(bytes, end, 1) > 0) toSkip--;
    for (let count = scanner.scan(bytes, end); count > 0; count = scanner.scan(bytes, end)) {
      if (isCustomSeparator(options.lineSeparator)) restoreLineBreaks(bytes, scanner.recordStarts[0], scanner.position);
      yield { block, count };
    }
  }
}

export function fieldsOfRecord(
  bytes: Uint8Array,
  { starts, ends, fieldCounts, width, stride }: CsvScanner,
  record: number,
): string[] {
  return Array.from({ length: Math.min(fieldCounts[record], width) }, (_, field) =>
    decodeUtf8(bytes, starts[field * stride + record], ends[field * stride + record]),
  );
}

/** `next` is the offset of the following record. It is absent if the file cannot be read from the middle, as gzip cannot. */
export type TextRecord = Readonly<{ fields: string[]; next: number | undefined }>;

/** Records as strings, from the header on, for names and for inference. */
export function* readRecords(path: string, options: CsvOptions, width = MAX_COLUMNS + 1): FetchStream<TextRecord> {
  const scanner = new CsvScanner(options.dialect, width, 1);
  for (const item of scanRecords(wholeFile(path), options, scanner, options.skipRows, scratch))
    yield item instanceof Request
      ? item
      : {
          fields: fieldsOfRecord(item.block.bytes, scanner, 0),
          next: item.block.isSeekable ? item.block.offset + scanner.position : undefined,
        };
}

export function* readFirstRecord(path: string, options: CsvOptions): Fetch<TextRecord | undefined> {
  for (const item of readRecords(path, options)) {
    if (item instanceof Request) yield item;
    else {
      checkColumnCount(item.fields.length, path);
      return item;
    }
  }
  return undefined;
}

const SAMPLE_RECORDS = 200;
const SAMPLE_WIDTH = 2048;

export function sampleRecords(text: string, { dialect }: CsvOptions): string[][] {
  const bytes = Buffer.from(`${text}\n`);
  const scanner = new CsvScanner(dialect, Math.min(SAMPLE_WIDTH, bytes.length), 1);
  const records: string[][] = [];
  while (records.length < SAMPLE_RECORDS && scanner.scan(bytes, bytes.length) > 0)
    records.push(fieldsOfRecord(bytes, scanner, 0));
  return records;
}
