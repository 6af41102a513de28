/**
 * Splits CSV into records and fields. For a simple dialect a WebAssembly kernel does the work, and hands each record
 * that it cannot scan to the JavaScript loop here, which handles everything.
 */

import { kernelsFor } from '../columnar/kernels.js';
import type { Allocator } from '../columnar/memory.js';
import { scratch } from '../columnar/memory.js';

export const LF = 10;
export const CR = 13;
export const NO_BYTE = -1;

export interface CsvDialect {
  /** In UTF-8. */
  readonly separator: Uint8Array;
  /** Each a byte, or `NO_BYTE`. */
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
  /** Whether a quoted field may hold line breaks. If not, every line break ends a record. */
  readonly multiLine: boolean;
  /** Whether blanks before and after a field are dropped. Those within its quotes stay. */
  readonly trimsStart?: boolean;
  readonly trimsEnd?: boolean;
}

/** Bits of a record's `irregular` entry. */
export const OPEN_QUOTE = 1;
export const DOUBLED_QUOTE = 2;
export const ONLY_SEPARATORS = 4;

/**
 * Finds the fields of CSV records in UTF-8 bytes, a batch at a time. A field is a range of the input: quotes and
 * escapes are removed in place, so nothing is copied and no string is made.
 */
export class CsvScanner {
  readonly stride: number;
  /** Field `f` of record `r` is at index `f * stride + r`. Absent fields are empty. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly recordStarts: Int32Array;
  /** How many fields each record has, even beyond `width`. */
  readonly fieldCounts: Int32Array;
  readonly irregular: Uint8Array;
  /** Where the next record starts. */
  position = 0;
  private fieldEnd = 0;

  /** Keeps the first `width` fields of up to `capacity` records. */
  constructor(
    private readonly dialect: CsvDialect,
    readonly width: number,
    readonly capacity: number,
    allocator: Allocator = scratch,
  ) {
    // With a stride that is a power of two, all the fields of a record would map to the same CPU cache set.
    this.stride = capacity + (capacity >> 8);
    this.starts = allocator.allocate(Int32Array, width * this.stride);
    this.ends = allocator.allocate(Int32Array, width * this.stride);
    this.recordStarts = allocator.allocate(Int32Array, capacity + 1);
    this.fieldCounts = allocator.allocate(Int32Array, capacity);
    this.irregular = allocator.allocate(Uint8Array, capacity);
  }

  /** Scans whole records from `position` up to `end`, and returns their number. `bytes[end - 1]` must be a line break. */
  scan(bytes: Uint8Array, end: number, limit = this.capacity): number {
    const { starts, ends, recordStarts, fieldCounts, irregular } = this;
    const { separator, quote, escape: escapeByte, comment, trimsStart, trimsEnd } = this.dialect;
    const isSimple =
      separator.length === 1 && !trimsStart && !trimsEnd && ![quote, escapeByte, LF, CR].includes(separator[0]);
    const kernels = isSimple && kernelsFor(bytes, starts, ends, recordStarts, fieldCounts, irregular);
    if (!kernels) return this.scanFrom(0, bytes, end, limit);
    let record = 0;
    while (record < limit && this.position < end) {
      record = kernels.scanRecords(
        bytes.byteOffset,
        this.position,
        end,
        record,
        limit,
        separator[0],
        quote,
        escapeByte,
        comment,
        this.width,
        this.stride,
        starts.byteOffset,
        ends.byteOffset,
        recordStarts.byteOffset,
        fieldCounts.byteOffset,
        irregular.byteOffset,
      );
      this.position = recordStarts[record];
      record = this.scanFrom(record, bytes, end, Math.min(limit, record + 1));
    }
    return record;
  }

  private scanFrom(firstRecord: number, bytes: Uint8Array, end: number, limit: number): number {
    const { starts, ends, width, stride } = this;
    const { separator, quote, comment, multiLine, trimsStart = false, trimsEnd = false } = this.dialect;
    const first = separator[0];
    const separatorLength = separator.length;
    let at = this.position;
    let record = firstRecord;
    while (record < limit && at < end) {
      let byte = bytes[at];
      if (byte <= 32 || byte === comment) {
        // Spark skips blank lines, except that in `multiLine` mode only empty ones are blank.
        let next = at;
        if (byte === comment) while (bytes[next] !== LF && bytes[next] !== CR) next++;
        else if (!multiLine) while (bytes[next] <= 32 && bytes[next] !== LF && bytes[next] !== CR) next++;
        if (bytes[next] === LF || bytes[next] === CR) {
          at = next + 1;
          continue;
        }
      }
      this.recordStarts[record] = at;
      this.irregular[record] = 0;
      let field = 0;
      do {
        if (trimsStart) while (bytes[at] <= 32 && !this.endsField(bytes, at)) at++;
        const start = at;
        let stop = 0;
        byte = bytes[at];
        if (byte === quote) {
          at = this.scanQuoted(bytes, at, end, record);
          stop = this.fieldEnd;
          byte = bytes[at];
        } else {
          for (;;) {
            while (byte !== first && byte > CR) byte = bytes[++at];
            if (byte === first ? separatorLength === 1 || this.endsField(bytes, at) : byte === LF || byte === CR) break;
            byte = bytes[++at];
          }
          stop = at;
          if (trimsEnd) while (stop > start && bytes[stop - 1] <= 32) stop--;
        }
        if (field < width) {
          starts[field * stride + record] = start;
          ends[field * stride + record] = stop;
        }
        field++;
        at += byte === first ? separatorLength : 1;
      } while (byte === first);
      this.fieldCounts[record] = field;
      if (at - this.recordStarts[record] === (field - 1) * separatorLength + 1)
        this.irregular[record] |= ONLY_SEPARATORS;
      for (; field < width; field++) starts[field * stride + record] = ends[field * stride + record] = 0;
      record++;
    }
    this.position = at;
    return record;
  }

  private endsField(bytes: Uint8Array, at: number): boolean {
    const { separator } = this.dialect;
    if (bytes[at] === LF || bytes[at] === CR) return true;
    for (let i = 0; i < separator.length; i++) if (bytes[at + i] !== separator[i]) return false;
    return true;
  }

  /** Moves the field's text to `start`, sets `fieldEnd`, and returns the position of what ends the field. */
  private scanQuoted(bytes: Uint8Array, start: number, end: number, record: number): number {
    const { quote, escape: escapeByte, multiLine } = this.dialect;
    let close = start + 1;
    for (; ; close++) {
      const byte = bytes[close];
      if (multiLine ? close >= end - 1 : byte === LF || byte === CR) break;
      if (isEscapePair(bytes, close, quote, escapeByte)) {
        if (byte !== escapeByte) this.irregular[record] |= DOUBLED_QUOTE;
        close++;
      } else if (byte === quote) break;
    }
    let after = close;
    if (bytes[close] !== quote) this.irregular[record] |= OPEN_QUOTE;
    else {
      after++;
      while (bytes[after] === 32 && !this.endsField(bytes, after)) after++;
      if (!this.endsField(bytes, after)) {
        // Text follows the closing quote, so the quotes are taken as data and the field is kept whole.
        while (!this.endsField(bytes, after)) after++;
        this.fieldEnd = after;
        return after;
      }
    }
    let written = start;
    for (let at = start + 1; at < close; at++)
      bytes[written++] = bytes[isEscapePair(bytes, at, quote, escapeByte) ? ++at : at];
    this.fieldEnd = written;
    return after;
  }
}

function isEscapePair(bytes: Uint8Array, at: number, quote: number, escapeByte: number): boolean {
  const byte = bytes[at];
  if (byte === escapeByte) return bytes[at + 1] === quote || bytes[at + 1] === escapeByte;
  return byte === quote && bytes[at + 1] === quote;
}

/** Where the last whole record in `bytes[start, end)` ends, or `start` if there is none. A record begins at `start`. */
export function lastRecordEnd(bytes: Uint8Array, start: number, end: number, dialect: CsvDialect): number {
  const { quote, escape: escapeByte, comment, separator } = dialect;
  let recordEnd = start;
  let fieldStart = start;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) recordEnd = fieldStart = at + 1;
    else if (byte === comment && at === recordEnd)
      while (at + 1 < end && bytes[at + 1] !== LF && bytes[at + 1] !== CR) at++;
    else if (byte === quote && at === fieldStart) {
      for (at++; at < end; at++) {
        if (isEscapePair(bytes, at, quote, escapeByte)) at++;
        else if (bytes[at] === quote) break;
      }
    } else if (byte === separator[0] && separator.every((part, i) => bytes[at + i] === part)) {
      fieldStart = at + separator.length;
      at = fieldStart - 1;
    }
  }
  return recordEnd;
}
