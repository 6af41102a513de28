/**
 * Reads a split of a text file as blocks of whole records. A split is a range of bytes, and owns the records that start in
 * it: it skips the rest of a record that began before it, and reads past its own end to finish its last one.
 */

import type { Allocator } from '../../../columnar/memory.js';
import { scratch } from '../../../columnar/memory.js';
import { NO_BYTES } from '../../../columnar/vector.js';
import { groupDigits } from '../../../core/decimal.js';
import { sqlError } from '../../../core/errors.js';
import { MAX_RECORD_BYTES } from '../../../core/limits.js';
import { CR, LF } from '../../../text/csv-scanner.js';
import { encodingOption, type Options } from '../../../text/options.js';
import { type Fetch, type FetchStream, Request } from '../../io/fetch.js';
import type { ByteRange } from '../../io/read-ahead.js';
import type { DataFile, FileTable, Split, SplitReader } from '../format.js';
import { isCustomSeparator, withLineFeeds } from './line-separator.js';
import { openText, SIGNATURE_BYTES } from './stream.js';

const BLOCK_BYTES = 1 << 19;
/** Enough for a header, or for the whole of a small file. */
const START_BYTES = 1 << 16;
/** How far past a split's end to read at first, for the rest of its last record. */
const OVERHANG_BYTES = 1 << 12;

/** The records that start from `start` up to `end`. Offsets count bytes of the file's text as UTF-8. */
export type TextSplit = Split & Readonly<{ start: number; end: number; options?: Options }>;

/** A fault in the record at `offset`. Its message needs the line, which takes another read of the file to find. */
export class RecordFailure extends Error {
  constructor(
    readonly offset: number,
    readonly errorAt: (line: number) => Error,
  ) {
    super(`The record at byte ${offset} is malformed.`);
  }
}

/** Files may each have their own options, so a reader is made for each set of them that turns up. */
export function readerByOptions<S extends TextSplit>(
  table: FileTable,
  create: (options: Options) => SplitReader<S>,
): SplitReader<S> {
  const readers = new Map<string, SplitReader<S>>();
  return {
    *read(split) {
      const options = split.options ?? table.options;
      const key = JSON.stringify([...options]);
      const reader = readers.get(key) ?? create(options);
      readers.set(key, reader);
      try {
        yield* reader.read(split);
      } catch (error) {
        if (!(error instanceof RecordFailure)) throw error;
        throw error.errorAt(yield* findLine(split.path, encodingOption(options), error.offset));
      }
    },
  };
}

/** How records end. `lastRecordEnd` finds the end of a block's last whole record, where records may hold line breaks. */
export type RecordFormat = Readonly<{
  encoding: string | undefined;
  lineSeparator?: string;
  lastRecordEnd?: (bytes: Uint8Array, start: number, end: number) => number;
}>;

const SAMPLE_LENGTH = 80;

export function excerpt(text: string): string {
  return JSON.stringify(text.length > SAMPLE_LENGTH ? `${text.slice(0, SAMPLE_LENGTH)}…` : text);
}

function lastLineEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
  return at;
}

export function splitsOf({ path, size, options }: DataFile, first: number, splitBytes: number): TextSplit[] {
  const splits: TextSplit[] = [];
  for (let start = first; start < size; start += splitBytes)
    splits.push({ path, start, end: Math.min(size, start + splitBytes), options });
  return splits;
}

/** Whole records in `bytes[start, end)`, ending in a line break. `bytes[0]` is at `offset` in the text. */
export type Block = Readonly<{ bytes: Uint8Array; start: number; end: number; offset: number; isSeekable: boolean }>;

export function wholeFile(path: string): TextSplit {
  return { path, start: 0, end: Number.POSITIVE_INFINITY };
}

/** A split needs the file's signature and its own bytes. Of a file that is read whole, only the start is named. */
export function rangesOfText({ start, end }: TextSplit): ByteRange[] {
  if (!Number.isFinite(end)) return [{ start: 0, end: START_BYTES }];
  // Offsets in the text leave out the byte-order mark, which is no longer than the signature.
  const own = { start: Math.max(start - 1, 0), end: end + OVERHANG_BYTES + SIGNATURE_BYTES };
  return [{ start: 0, end: SIGNATURE_BYTES }, own];
}

/** The position after the first line break from `from` on, or -1. */
function afterLineBreak(bytes: Uint8Array, from: number, end: number): number {
  for (let at = from; at < end; at++) if (bytes[at] === LF || bytes[at] === CR) return at + 1;
  return -1;
}

export const RECORD_TOO_LONG = 'LIMIT_EXCEEDED.RECORD_SIZE';

function recordTooLong(path: string, offset: number): Error {
  return sqlError(
    RECORD_TOO_LONG,
    `The record at byte ${groupDigits(offset)} of ${path} is longer than ${groupDigits(MAX_RECORD_BYTES)} bytes. In CSV, look there for a quote that is never closed. Long JSON needs a record on each line.`,
  );
}

/** Doubles a buffer, up to what holds the longest record, its line break, and the one added at the end of the file. */
function enlarge(bytes: Uint8Array, allocator: Allocator): Uint8Array {
  const larger = allocator.allocate(Uint8Array, Math.min(2 * bytes.length, MAX_RECORD_BYTES) + 2);
  larger.set(bytes);
  allocator.free(bytes);
  return larger;
}

/** The consumer may change a block's bytes. They are valid until it asks for the next block. */
export function* readBlocks(
  split: TextSplit,
  { encoding, lineSeparator, lastRecordEnd = lastLineEnd }: RecordFormat,
  allocator: Allocator,
  blockBytes = BLOCK_BYTES,
): FetchStream<Block> {
  // A record starts after a line break, so a split looks from the byte before its own first.
  const range = { start: Math.max(split.start - 1, 0), end: split.end + OVERHANG_BYTES };
  const text = yield* openText(split.path, encoding, { allocator, ranges: rangesOfText(split) });
  const stream = isCustomSeparator(lineSeparator) ? withLineFeeds(text, lineSeparator) : text;
  let bytes = NO_BYTES;
  try {
    bytes = allocator.allocate(Uint8Array, Math.min(blockBytes, range.end - split.start));
    let offset = range.start;
    let isInRecord = split.start > 0;
    for (let filled = 0; ; ) {
      if (filled > MAX_RECORD_BYTES) throw recordTooLong(split.path, offset);
      if (filled === bytes.length - 1) bytes = enlarge(bytes, allocator);
      // Only a record that is longer than the overhang takes the reading past it.
      const limit = offset + filled < range.end ? Math.min(bytes.length - 1, range.end - offset) : bytes.length - 1;
      filled += yield* stream.read(bytes.subarray(filled, limit), offset + filled);
      const isLast = filled < limit;
      if (isLast) bytes[filled++] = LF;
      const start = isInRecord ? afterLineBreak(bytes, 0, filled) : 0;
      let end = filled;
      if (start >= 0) {
        isInRecord = false;
        if (offset + start >= split.end) return;
        if (!isLast) end = lastRecordEnd(bytes, start, filled);
        const endsSplit = offset + end >= split.end;
        if (endsSplit) end = afterLineBreak(bytes, split.end - 1 - offset, end);
        if (end > start) yield { bytes, start, end, offset, isSeekable: stream.isSeekable };
        if (isLast || endsSplit) return;
      } else if (offset + filled >= split.end) return;
      bytes.copyWithin(0, end, filled);
      filled -= end;
      offset += end;
    }
  } finally {
    allocator.free(bytes);
    stream.close();
  }
}

/** The line, from 1, on which an offset lies. */
export function* findLine(path: string, encoding: string | undefined, target: number): Fetch<number> {
  let line = 1;
  let previous = 0;
  for (const block of readBlocks(wholeFile(path), { encoding }, scratch)) {
    if (block instanceof Request) {
      yield block;
      continue;
    }
    const { bytes, start, end, offset } = block;
    for (let at = start; at < end; previous = bytes[at++]) {
      if (offset + at >= target) return line;
      if (bytes[at] === CR || (bytes[at] === LF && previous !== CR)) line++;
    }
  }
  return line;
}
