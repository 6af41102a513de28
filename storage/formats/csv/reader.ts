import { isUtf8 } from 'node:buffer';
import type { Selection } from '../../../columnar/selection.js';
import { allRows } from '../../../columnar/selection.js';
import type { Column } from '../../../columnar/vector.js';
import { flatColumn, NO_BYTES } from '../../../columnar/vector.js';
import { vectorOf } from '../../../columnar/vector-builder.js';
import type { Condition } from '../../../core/conditions.js';
import { sqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import type { DataType, Field } from '../../../core/types.js';
import { isDatetime, STRING, typeSql } from '../../../core/types.js';
import { decodeUtf8 } from '../../../core/utf8.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { CsvScanner, DOUBLED_QUOTE, ONLY_SEPARATORS, OPEN_QUOTE } from '../../../text/csv-scanner.js';
import { checkCorruptColumn } from '../../../text/options.js';
import { type FetchStream, Request } from '../../io/fetch.js';
import type { ReadContext, Scan, ScanBatch, StoredField } from '../format.js';
import type { Block } from '../text/blocks.js';
import { excerpt, RecordFailure } from '../text/blocks.js';
import { WESTERN_CODE_PAGE } from '../text/stream.js';
import type { FieldProblems } from './column-reader.js';
import { CsvColumnReader } from './column-reader.js';
import type { CsvSplit } from './records.js';
import { fieldsOfRecord, recordsPerScan, scanRecords } from './records.js';

/** Reads splits into batches. Whatever does not fit the schema is handled as the `mode` option says, and reported. */
export class CsvReader implements FieldProblems {
  private readonly scanner: CsvScanner;
  /** The schema without the corrupt-record column, which is in no file. */
  private readonly fields: readonly StoredField[];
  /** The readers of the fields that have to be parsed, by position in a record. */
  private readonly parsed = new Map<number, CsvColumnReader>();
  /** For each scanned column, its position in a record, or -1 for the corrupt-record column. */
  private readonly wanted: readonly number[];
  private readonly isMalformed: Uint8Array;
  private readonly keptRows: Int32Array;

  private path = '';
  private block: Pick<Block, 'bytes' | 'offset'> = { bytes: NO_BYTES, offset: 0 };

  constructor(
    { table, columns }: Scan,
    private readonly options: CsvOptions,
    private readonly context: ReadContext,
  ) {
    this.fields = recordFields(table.fields, options);
    const positions = new Map(this.fields.map((field, position) => [field, position]));
    this.wanted = columns.map((position) => positions.get(table.fields[position]) ?? -1);
    for (const position of options.columnPruning ? this.wanted : this.fields.keys())
      if (position >= 0)
        this.parsed.set(position, new CsvColumnReader(this.fields[position], position, options, context, this));
    const width = options.skipEmptyRows ? this.fields.length + 1 : Math.max(0, ...this.parsed.keys()) + 1;
    const capacity = recordsPerScan(width, context.settings.batchRows);
    this.scanner = new CsvScanner(options.dialect, width, capacity, context.allocator);
    this.isMalformed = new Uint8Array(capacity);
    this.keptRows = new Int32Array(capacity);
  }

  *read(split: CsvSplit): FetchStream<ScanBatch> {
    const { scanner, options } = this;
    const readsText = [...this.parsed.keys()].some((position) => this.fields[position].type.kind === 'string');
    let isValidUtf8 = true;
    let untouched = NO_BYTES;
    this.path = split.path;
    const onBlock = (block: Block): void => {
      this.block = block;
      isValidUtf8 = !readsText || isUtf8(block.bytes.subarray(block.start, block.end));
      // The scanner removes quotes in place, and the corrupt-record column shows the text as it was.
      if (this.wanted.includes(-1)) untouched = block.bytes.slice(0, block.end);
    };
    const skipped = split.skipsStart ? options.skipRows + Number(options.header) : 0;
    for (const item of scanRecords(split, options, scanner, skipped, this.context.allocator, onBlock)) {
      if (item instanceof Request) {
        yield item;
        continue;
      }
      const { block, count } = item;
      this.isMalformed.fill(0, 0, count);
      this.checkRecords(count);
      if (!isValidUtf8) this.checkEncoding(count);
      const decode = (position: number, wanted: Selection): Column =>
        (this.parsed.get(position) as CsvColumnReader).read(block.bytes, scanner, count, wanted, isValidUtf8);
      // If one malformed field affects its whole record, all columns are decoded at once and not on demand.
      const isEager =
        options.mode !== 'PERMISSIVE' || this.wanted.includes(-1) || this.parsed.size > this.wanted.length;
      const read = new Map(
        isEager ? [...this.parsed.keys()].map((position) => [position, decode(position, allRows(count))]) : [],
      );
      const column = (index: number, wanted: Selection): Column => {
        const position = this.wanted[index];
        return position < 0 ? this.malformedTexts(untouched, count) : (read.get(position) ?? decode(position, wanted));
      };
      yield { rowCount: count, present: this.presentRecords(count), column };
    }
  }

  malformed({ name, type }: Field, record: number, text: string): void {
    const hint = isDatetime(type) ? ` The option ${patternOption(type)} says how such values are spelt.` : '';
    this.reject(
      record,
      `A value of ${quoteName(name)} is not a valid ${typeSql(type)}`,
      `so it was read as NULL.${hint}`,
      excerpt(text),
    );
  }

  suspicious({ name }: Field, record: number, text: string, warning: string): void {
    this.report(record, `A value of ${quoteName(name)} was read as Spark reads it, but ${warning}.`, excerpt(text));
  }

  private malformedTexts(bytes: Uint8Array, count: number): Column {
    const { recordStarts, position } = this.scanner;
    const rest = this.options.dialect.multiLine ? /(?<![\r\n])[\r\n]+$/ : /[\r\n].*/s;
    const textAt = (record: number): string =>
      decodeUtf8(bytes, recordStarts[record], record + 1 < count ? recordStarts[record + 1] : position).replace(
        rest,
        '',
      );
    return flatColumn(
      vectorOf(
        STRING,
        Array.from({ length: count }, (_, record) => (this.isMalformed[record] ? textAt(record) : null)),
      ),
    );
  }

  private checkRecords(count: number): void {
    const { fieldCounts, irregular } = this.scanner;
    const { dialect, skipEmptyRows, maxColumns, maxCharacters } = this.options;
    const expected = this.fields.length;
    if (Number.isFinite(maxCharacters)) this.checkLengths(count);
    for (let record = 0; record < count; record++) {
      if (fieldCounts[record] > maxColumns)
        throw this.failure(
          'MALFORMED_CSV_RECORD',
          record,
          `A record has more fields than the ${maxColumns} of the option maxColumns`,
          this.firstField(record),
        );
      if ((fieldCounts[record] === expected && irregular[record] === 0) || (skipEmptyRows && this.isEmpty(record, 0)))
        continue;
      if (irregular[record] & OPEN_QUOTE)
        this.report(
          record,
          `A quote was not closed.${dialect.multiLine ? '' : ' If values hold line breaks, set the option multiLine.'}`,
          this.firstField(record),
        );
      if (irregular[record] & DOUBLED_QUOTE)
        this.report(
          record,
          `A doubled quote was read as one quote. Spark needs the option escape '"' for that.`,
          this.firstField(record),
        );
      if (irregular[record] & ONLY_SEPARATORS)
        this.report(record, 'A record holds only separators, and was read as a row of NULLs.', 'no values');
      // Under `skipEmptyRows`, empty fields beyond the schema's are no fault.
      if (
        fieldCounts[record] < expected ||
        (fieldCounts[record] > expected && !(skipEmptyRows && this.isEmpty(record, expected)))
      )
        this.wrongFieldCount(record, expected);
    }
  }

  private isEmpty(record: number, from: number): boolean {
    const { starts, ends, stride, width, fieldCounts, irregular } = this.scanner;
    for (let at = from * stride + record; at < width * stride; at += stride) if (ends[at] > starts[at]) return false;
    return fieldCounts[record] <= width || (irregular[record] & ONLY_SEPARATORS) !== 0;
  }

  private checkLengths(count: number): void {
    const { maxCharacters } = this.options;
    for (let record = 0; record < count; record++) {
      const long = fieldsOfRecord(this.block.bytes, this.scanner, record).find((text) => text.length > maxCharacters);
      if (long)
        throw this.failure(
          'MALFORMED_CSV_RECORD',
          record,
          `A value is longer than the ${maxCharacters} of the option maxCharsPerColumn`,
          excerpt(long),
        );
    }
  }

  private wrongFieldCount(record: number, expected: number): void {
    const found = this.scanner.fieldCounts[record];
    const fault = `A record has ${found < expected ? 'fewer' : 'more'} fields than the ${expected} of the schema`;
    const outcome = `so ${found < expected ? 'the missing ones were read as NULL' : 'the extra ones were left out'}. Check the option sep.`;
    const sample = `${found} field(s), beginning ${this.firstField(record)}`;
    // Spark counts a record's fields only when it reads all of them.
    if (this.parsed.size === expected) this.reject(record, fault, outcome, sample);
    else this.report(record, `${fault}, ${outcome}`, sample);
  }

  private checkEncoding(count: number): void {
    const { starts, ends, stride } = this.scanner;
    for (const position of this.parsed.keys()) {
      for (let record = 0; record < count; record++) {
        const field = this.block.bytes.subarray(starts[position * stride + record], ends[position * stride + record]);
        if (isUtf8(field)) continue;
        const kind = `A value is not UTF-8, so some of its characters were replaced. Set the option encoding, such as to '${WESTERN_CODE_PAGE}'.`;
        this.report(record, kind, excerpt(decodeUtf8(field, 0, field.length)));
      }
    }
  }

  private firstField(record: number): string {
    return excerpt(decodeUtf8(this.block.bytes, this.scanner.starts[record], this.scanner.ends[record]));
  }

  private offsetOf(record: number): number {
    return this.block.offset + this.scanner.recordStarts[record];
  }

  private report(record: number, kind: string, sample: string): void {
    this.context.report({ kind, count: 1, path: this.path, offset: this.offsetOf(record), sample });
  }

  private failure(condition: Condition, record: number, fault: string, sample: string): Error {
    return new RecordFailure(this.offsetOf(record), (line) =>
      sqlError(condition, `${fault}, in ${this.path}, line ${line}: ${sample}.`),
    );
  }

  private reject(record: number, fault: string, permissiveOutcome: string, sample: string): void {
    const { mode } = this.options;
    if (mode === 'FAILFAST')
      throw this.failure('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', record, fault, sample);
    if (mode === 'PERMISSIVE') this.report(record, `${fault}, ${permissiveOutcome}`, sample);
    else if (!this.isMalformed[record]) this.report(record, `${fault}, so the row was dropped.`, sample);
    this.isMalformed[record] = 1;
  }

  private presentRecords(recordCount: number): Selection {
    const { mode, skipEmptyRows } = this.options;
    if (mode !== 'DROPMALFORMED' && !skipEmptyRows) return allRows(recordCount);
    let count = 0;
    for (let record = 0; record < recordCount; record++)
      if (!(mode === 'DROPMALFORMED' && this.isMalformed[record]) && !(skipEmptyRows && this.isEmpty(record, 0)))
        this.keptRows[count++] = record;
    return { rows: this.keptRows, count };
  }
}

export function recordFields(fields: readonly StoredField[], { corruptColumn }: CsvOptions): StoredField[] {
  checkCorruptColumn(fields, corruptColumn);
  return fields.filter(({ name }) => name !== corruptColumn);
}

export function patternOption({ kind }: DataType): string {
  return kind === 'date' ? 'dateFormat' : kind === 'timestamp' ? 'timestampFormat' : 'timestampNTZFormat';
}
