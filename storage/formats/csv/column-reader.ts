/**
 * Turns one column of scanned CSV records into a vector. Plain integers, decimals and ISO dates take a fast path on the
 * bytes, in a kernel where there is one. Whatever that leaves is decoded as a string and parsed by Spark's full rules.
 */

import { kernelsFor } from '../../../columnar/kernels.js';
import type { Selection } from '../../../columnar/selection.js';
import { type Column, flatColumn } from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import { powerOfTen } from '../../../core/decimal.js';
import type { Exact } from '../../../core/exact.js';
import { type DataType, type Field, INTEGRAL_BITS, isDatetime, isIntegral } from '../../../core/types.js';
import { copyBytes, decodeUtf8, encodeUtf8, equalBytes } from '../../../core/utf8.js';
import type { Value } from '../../../core/values.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import type { CsvScanner } from '../../../text/csv-scanner.js';
import type { FieldParser } from '../../../text/csv-values.js';
import { fieldParser } from '../../../text/csv-values.js';
import { quickDate, quickFraction, quickInteger } from '../../../text/field-parsers.js';
import { formatParser } from '../../../text/value-formats.js';
import type { ReadContext, StoredField } from '../format.js';

const ZERO = 48;
const MAX_REMEMBERED_TEXTS = 10_000;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;

export interface FieldProblems {
  malformed(field: Field, record: number, text: string): void;
  suspicious(field: Field, record: number, text: string, warning: string): void;
}

/** The warning for a text that Spark accepts but most likely misreads. */
function misreadingWarning(type: DataType, text: string, { decimalComma }: CsvOptions): string | undefined {
  if (type.kind === 'decimal' && !decimalComma && text.includes(',') && !THOUSANDS.test(text))
    return 'the comma that was dropped may be a decimal comma';
  return isDatetime(type) && /^\d{5}$/.test(text)
    ? "what was taken for a year may be a spreadsheet's day number"
    : undefined;
}

type QuickKind = 'integer' | 'fraction' | 'date' | 'none';

export class CsvColumnReader {
  private readonly builder: VectorBuilder;
  /** A selection vector in the kernels' memory. It takes the rows to parse, and gives back those that they could not. */
  private readonly rows: Int32Array;
  private readonly parse: FieldParser;
  private readonly nullValues: readonly Uint8Array[];
  private readonly quickKind: QuickKind;
  /** The fast path's result counts only if its magnitude is below this, and so fits the type. */
  private readonly quickLimit: number;
  /** Parsed values by their text. Dates that need a pattern are slow to parse, and repeat a lot. */
  private readonly remembered = new Map<string, Value>();

  constructor(
    private readonly field: StoredField,
    private readonly position: number,
    private readonly options: CsvOptions,
    { settings, allocator }: ReadContext,
    private readonly problems: FieldProblems,
  ) {
    const { type, valueFormat } = field;
    this.builder = new VectorBuilder(type, allocator);
    this.rows = allocator.allocate(Int32Array, settings.batchRows);
    const plainOptions = {
      ...options,
      decimalComma: false,
      ...(valueFormat?.order && { dateFormat: undefined, timestampFormat: undefined, timestampNtzFormat: undefined }),
    };
    // A date whose format was detected arrives in ISO 8601, and no pattern of the user's applies to it.
    const isByPattern =
      !valueFormat?.order && (type.kind === 'date' ? options.dateFormat : options.timestampFormat) !== undefined;
    const plainSettings = isByPattern ? settings : { ...settings, timeParserPolicy: 'CORRECTED' as const };
    this.parse = valueFormat
      ? formatParser(type, valueFormat, fieldParser(type, plainOptions, plainSettings))
      : fieldParser(type, options, settings);
    this.nullValues = [options.nullValue, ...(valueFormat?.nulls ?? [])].filter(Boolean).map(encodeUtf8);
    if (isIntegral(type)) this.quickKind = 'integer';
    else if (valueFormat ? valueFormat.decimalComma : options.decimalComma) this.quickKind = 'none';
    else if (type.kind === 'double' || type.kind === 'decimal') this.quickKind = 'fraction';
    else this.quickKind = type.kind === 'date' && options.dateFormat === undefined ? 'date' : 'none';
    if (isIntegral(type)) this.quickLimit = 2 ** (INTEGRAL_BITS[type.kind] - 1);
    else this.quickLimit = type.kind === 'decimal' ? Number(powerOfTen(type.precision)) : Number.POSITIVE_INFINITY;
  }

  read(bytes: Uint8Array, scanner: CsvScanner, count: number, wanted: Selection, isValidUtf8: boolean): Column {
    this.builder.clear();
    if (this.builder.layout !== 'bytes') {
      this.builder.extend(count);
      this.readNumbers(bytes, scanner, this.readCommonNumbers(bytes, scanner, wanted));
    } else if (isValidUtf8 && !this.options.emptyValue) {
      this.copyText(bytes, scanner, count, wanted);
      this.markNullTexts(bytes, scanner, wanted);
    } else this.readTextSlowly(bytes, scanner, count);
    return flatColumn(this.builder.view());
  }

  private isNull(bytes: Uint8Array, start: number, end: number, scanner: CsvScanner, record: number): boolean {
    if (start < end) {
      for (const word of this.nullValues)
        if (end - start === word.length && equalBytes(bytes, start, end, word, 0, word.length)) return true;
      return false;
    }
    // If the option nullValue is set, a pair of quotes is an empty string.
    return (
      (this.options.nullValue === '' && !this.options.emptyValue) ||
      this.builder.layout !== 'bytes' ||
      this.position >= scanner.fieldCounts[record] ||
      bytes[start] !== this.options.dialect.quote
    );
  }

  /** For a kernel: the addresses of the field's starts, its ends and the selection. 0 selects the first `count` rows. */
  private addresses({ starts, ends, stride }: CsvScanner, { rows, count }: Selection): [number, number, number] {
    const isPrefix = count === 0 || rows[count - 1] === count - 1;
    if (!isPrefix) this.rows.set(rows.subarray(0, count));
    const first = 4 * this.position * stride;
    return [starts.byteOffset + first, ends.byteOffset + first, isPrefix ? 0 : this.rows.byteOffset];
  }

  /** The fast path. Gives the rows that it has left for the full parser. */
  private readCommonNumbers(bytes: Uint8Array, scanner: CsvScanner, wanted: Selection): Selection {
    const { builder, quickKind, rows } = this;
    const { type } = this.field;
    const isInt32 = builder.layout === 'int32';
    const values = isInt32 ? builder.ints : builder.doubles;
    const mayTakeNullForNumber = this.nullValues.some((word) => word.some((byte) => byte >= ZERO && byte <= ZERO + 9));
    const kernels =
      quickKind !== 'none' && !mayTakeNullForNumber && kernelsFor(bytes, scanner.starts, scanner.ends, rows, values);
    if (!kernels) return wanted;
    const field = [
      bytes.byteOffset,
      ...this.addresses(scanner, wanted),
      wanted.count,
      values.byteOffset,
      rows.byteOffset,
    ] as const;
    if (quickKind === 'date') return { rows, count: kernels.readDates(...field) };
    const scale = type.kind === 'decimal' ? type.scale : quickKind === 'integer' ? 0 : -1;
    return {
      rows,
      count: kernels.readNumbers(...field, Number(isInt32), Number(quickKind === 'fraction'), scale, this.quickLimit),
    };
  }

  private readNumbers(bytes: Uint8Array, scanner: CsvScanner, { rows, count }: Selection): void {
    const { builder, quickKind, quickLimit } = this;
    const { starts, ends } = scanner;
    const first = this.position * scanner.stride;
    const scale = this.field.type.kind === 'decimal' ? this.field.type.scale : -1;
    const { ints, doubles } = builder;
    const isInt32 = builder.layout === 'int32';
    for (let index = 0; index < count; index++) {
      const record = rows[index];
      const start = starts[first + record];
      const end = ends[first + record];
      if (this.isNull(bytes, start, end, scanner, record)) {
        builder.setNull(record);
        continue;
      }
      let value = Number.NaN;
      if (quickKind === 'integer') value = quickInteger(bytes, start, end);
      else if (quickKind === 'fraction') value = quickFraction(bytes, start, end, scale);
      else if (quickKind === 'date') value = quickDate(bytes, start, end);
      if (!(Math.abs(value) < quickLimit)) this.readSlowly(decodeUtf8(bytes, start, end), record);
      else if (isInt32) ints[record] = value;
      else doubles[record] = value;
    }
  }

  private readSlowly(text: string, record: number): void {
    const { builder, field, remembered } = this;
    const value = remembered.get(text) ?? this.parse(text);
    if (isDatetime(field.type) && remembered.size < MAX_REMEMBERED_TEXTS) remembered.set(text, value);
    if (value === null) {
      builder.setNull(record);
      this.problems.malformed(field, record, text);
    } else if (builder.layout === 'int32') builder.ints[record] = Number(value);
    else builder.setExact(record, value as Exact);
    const warning = value === null || field.valueFormat ? undefined : misreadingWarning(field.type, text, this.options);
    if (warning) this.problems.suspicious(field, record, text, warning);
  }

  private copyText(bytes: Uint8Array, scanner: CsvScanner, count: number, wanted: Selection): void {
    const { builder } = this;
    const { starts, ends } = scanner;
    const first = this.position * scanner.stride;
    builder.reserve(count);
    const { offsets } = builder;
    const kernels = kernelsFor(bytes, starts, ends, this.rows, offsets);
    if (kernels) kernels.measureFields(...this.addresses(scanner, wanted), wanted.count, count, offsets.byteOffset);
    else
      for (let record = 0; record < count; record++)
        offsets[record + 1] = offsets[record] + ends[first + record] - starts[first + record];
    builder.reserveBytes(offsets[count]);
    builder.extend(count);
    if (kernels && kernelsFor(builder.bytes))
      kernels.copyFields(
        bytes.byteOffset,
        starts.byteOffset + 4 * first,
        count,
        offsets.byteOffset,
        builder.bytes.byteOffset,
      );
    else
      for (let index = 0; index < wanted.count; index++) {
        const record = wanted.rows[index];
        copyBytes(bytes, starts[first + record], ends[first + record], builder.bytes, offsets[record]);
      }
  }

  private markNullTexts(bytes: Uint8Array, scanner: CsvScanner, { rows, count }: Selection): void {
    const { starts, ends } = scanner;
    const first = this.position * scanner.stride;
    const longest = Math.max(0, ...this.nullValues.map((word) => word.length)) | 0;
    for (let index = 0; index < count; index++) {
      const record = rows[index];
      const start = starts[first + record];
      const end = ends[first + record];
      if (end - start <= longest && this.isNull(bytes, start, end, scanner, record)) this.builder.setNull(record);
    }
  }

  /** Bytes that are not UTF-8 become U+FFFD, as they do in Spark. */
  private readTextSlowly(bytes: Uint8Array, scanner: CsvScanner, count: number): void {
    for (let record = 0, index = this.position * scanner.stride; record < count; record++, index++) {
      const [start, end] = [scanner.starts[index], scanner.ends[index]];
      this.builder.appendValue(
        this.isNull(bytes, start, end, scanner, record)
          ? null
          : decodeUtf8(bytes, start, end) || (this.options.emptyValue ?? ''),
      );
    }
  }
}
