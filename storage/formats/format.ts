/**
 * What the engine asks of a file format: to infer a schema, to cut a scan into splits, to read a split, and to write.
 * Everything but the readers and writers is plain data that can be posted to a worker.
 */

import type { Allocator } from '../../columnar/memory.js';
import type { Selection } from '../../columnar/selection.js';
import { allRows } from '../../columnar/selection.js';
import type { Batch, Column } from '../../columnar/vector.js';
import type { CharField } from '../../core/declared-types.js';
import type { Warn } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { DataType, Field } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { Use } from '../../text/option-classes.js';
import type { Options } from '../../text/options.js';
import type { ValueFormat } from '../../text/value-formats.js';
import type { Fetch, FetchStream } from '../io/fetch.js';
import type { ByteRange } from '../io/read-ahead.js';
import type { Bounds, Predicate } from './bounds.js';
import type { FooterCache } from './parquet/footer-cache.js';

export type FileFormatName = 'csv' | 'json' | 'parquet';
export interface DataFile {
  readonly path: string;
  readonly size: number;
  /** Its `ObjectInfo.version`, if this query's listing gave one. */
  readonly version?: string;
  /** Its values of the table's `partitionColumns`. */
  readonly partition?: readonly Value[];
  /** Replaces the table's options, which detection and repairs may settle differently for each file. */
  readonly options?: Options;
  /** Delta's statistics of it, as JSON. */
  readonly statistics?: string;
  readonly deletions?: DeletedRows;
}

/** Where a Delta deletion vector is: in a file, or else in `inline`. */
export type DeletedRows = Readonly<{ path: string; inline?: string; offset: number; size: number; count: number }>;

/**
 * A field as the files store it. Under Delta's column mapping it may be found by `id` and not by name. `valueFormat` says
 * how its numbers or dates are written, if CSV detection has found that.
 */
export type StoredField = CharField &
  Readonly<{ id?: number; valueFormat?: ValueFormat; collation?: string; hasStaleStatistics?: boolean }>;

/** What opening a table and planning its scan need. */
export type MetadataContext = Readonly<{ settings: Settings; warn: Warn; footers?: FooterCache }>;

/** The files of a table as they were when a query began. */
export interface FileTable {
  readonly format: FileFormatName;
  readonly fields: readonly StoredField[];
  /** The fields under their physical names, if Delta's column mapping gives them any. */
  readonly storedFields?: readonly StoredField[];
  /** The positions of the fields that have one value for a whole file, and are not read from it. */
  readonly partitionColumns?: readonly number[];
  /** The position of a BIGINT field that is each row's number in its Parquet file. */
  readonly rowNumberColumn?: number;
  readonly options: Options;
  readonly files: readonly DataFile[];
  /** Present for a Delta table. */
  readonly version?: number;
}

export type Scan = Readonly<{ table: FileTable; columns: readonly number[]; predicates: readonly Predicate[] }>;

/** A part of a file that one thread reads. `bounds` has the statistics of each scanned column, where there are any. */
export type Split = Readonly<{
  path: string;
  firstRow?: number;
  rowCount?: number;
  bounds?: readonly (Bounds | undefined)[];
}>;

export type ScanPlan<S extends Split = Split> = Readonly<{ splits: readonly S[]; skippedSplits: number; rows: number }>;

/** Something wrong in the data that did not stop the query. Those of one `kind` are counted together. */
export interface DataProblem {
  readonly kind: string;
  readonly count: number;
  readonly path: string;
  /** The byte at which the first such record starts. `sample` quotes from it. */
  readonly offset: number;
  readonly sample: string;
}

export interface ReadContext {
  readonly settings: Settings;
  readonly allocator: Allocator;
  report(problem: DataProblem): void;
}

/** Rows whose columns are decoded only when asked for, so that a filter on one column saves work on the others. */
export interface ScanBatch {
  readonly rowCount: number;
  /** The selection of the rows that are neither deleted nor dropped as malformed. */
  readonly present: Selection;
  /** Decodes a column, which may be done once. Only the `wanted` rows are sure to hold their values. */
  column(index: number, wanted: Selection): Column;
}

export function decodedBatch({ rowCount, columns }: Batch): ScanBatch {
  return { rowCount, present: allRows(rowCount), column: (index) => columns[index] };
}

export interface SplitReader<S extends Split = Split> {
  read(split: S): FetchStream<ScanBatch>;
}

/** Takes a file's bytes in order. It may keep them, so the writer must not change them afterwards. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
}

export interface FormatWriter {
  write(batch: Batch): void;
  /** Roughly how much it has buffered outside its allocator. */
  readonly heldTextBytes?: number;
  /** Writes what it has buffered. Afterwards it uses no memory of its allocator. */
  flush(): void;
  /** Gives the bounds of each field, if the format keeps any. */
  finish(): readonly (Bounds | undefined)[] | undefined;
}

export interface FileFormat<S extends Split = Split> {
  checkOptions(options: Options, use: Use, warn: Warn): void;
  supportsType(type: DataType): boolean;
  inferFields(files: readonly DataFile[], options: Options, context: MetadataContext): Fetch<Field[]>;
  /** Fills in unset options whose Spark default would garble the files. The table has no `fields` unless they were declared. */
  repair?(table: FileTable, context: MetadataContext): Fetch<FileTable>;
  planScan(scan: Scan, context: MetadataContext): Fetch<ScanPlan<S>>;
  /** The bytes to prefetch for a split: all that it reads, or only the start if it is a whole file. */
  rangesOf(split: S): ByteRange[];
  createReader(scan: Scan, context: ReadContext): SplitReader<S>;
  /** The line on which a problem's offset lies, for formats that have lines. */
  lineOf?(options: Options, path: string, offset: number): Fetch<number>;
  extension(options: Options): string;
  createWriter(
    file: ByteSink,
    fields: readonly Field[],
    options: Options,
    context: Omit<ReadContext, 'report'>,
  ): FormatWriter;
}
