/** Encodes one thread's rows as `part-…` files, in a folder for each partition, and hands their bytes to an uploader. */

import { KeyTable } from '../../columnar/hashing/key-table.js';
import { RowSelector, sortByBucket } from '../../columnar/selection.js';
import { valueAt } from '../../columnar/value-at.js';
import type { Batch } from '../../columnar/vector.js';
import { sliceColumn } from '../../columnar/vector.js';
import type { Value } from '../../core/values.js';
import { pad } from '../../text/datetimes.js';
import { countOption, withDefaultOptions, zoneOption } from '../../text/options.js';
import { dataFieldsOf, type WriteJob, type WrittenFile } from '../io/commit/pending-write.js';
import type { OutputFile, Uploader } from '../io/uploader.js';
import type { FormatWriter, ReadContext } from './format.js';
import { partitionFolder, partitionText } from './partitions.js';
import { checkFilesNotRefused } from './refusals.js';
import { FORMATS } from './registry.js';

type WriteContext = Pick<ReadContext, 'settings' | 'allocator'>;

/** One file of a job. `keys` are the values of its partition columns. */
export class PartFile {
  readonly writer: FormatWriter;
  rowCount = 0;
  private readonly name: string;
  private readonly output: OutputFile;
  private readonly partition: readonly (string | null)[];
  private size = 0;

  constructor(
    job: WriteJob,
    thread: number,
    serial: number,
    private readonly keys: readonly Value[],
    uploader: Uploader,
    context: WriteContext,
  ) {
    const { id, folder, format, fields, partitionColumns = [], isDelta = false } = job;
    const options = withDefaultOptions(job.options, context.settings);
    checkFilesNotRefused('write', isDelta ? 'delta' : format, fields, context.settings);
    const zone = zoneOption(options, context.settings);
    this.partition = partitionColumns.map((position, key) => partitionText(fields[position], keys[key], zone, isDelta));
    this.name = [
      ...partitionColumns.map((position, key) => partitionFolder(fields[position].name, this.partition[key])),
      `part-${pad(thread, 5)}-${id}-c${pad(serial, 3)}${FORMATS[format].extension(options)}`,
    ].join('/');
    this.output = uploader.create(folder, this.name);
    const write = (bytes: Uint8Array): void => {
      this.output.write(bytes);
      this.size += bytes.length;
    };
    this.writer = FORMATS[format].createWriter({ write }, dataFieldsOf(job), options, context);
  }

  /** The file is complete once the uploader has drained. */
  finish(): WrittenFile {
    const bounds = this.writer.finish();
    this.output.close();
    const { name, size, rowCount, partition, keys } = this;
    return {
      name,
      size,
      rowCount,
      partition,
      bounds,
      hadEmptyKey: keys.some((key, index) => key !== null && partition[index] === null),
    };
  }
}

/** One thread's files: one for each partition that it gets rows of, and more where `maxRecordsPerFile` says. */
export class PartWriter {
  /** The text that all the files have buffered outside the allocator. */
  heldTextBytes = 0;
  private readonly keys: KeyTable;
  private readonly open: (PartFile | undefined)[] = [];
  private readonly written: WrittenFile[] = [];
  private readonly selector = new RowSelector();
  private readonly maxRows: number;
  private serial = 0;

  constructor(
    private readonly job: WriteJob,
    private readonly thread: number,
    private readonly uploader: Uploader,
    private readonly context: WriteContext,
  ) {
    this.keys = new KeyTable((job.partitionColumns ?? []).map((position) => job.fields[position].type));
    const options = job.isSingleFile ? job.options : withDefaultOptions(job.options, context.settings);
    const maxRows = countOption(options, 'maxRecordsPerFile', 0);
    this.maxRows = maxRows > 0 ? maxRows : Number.POSITIVE_INFINITY;
  }

  write(batch: Batch): void {
    const { partitionColumns = [] } = this.job;
    const { rowCount, columns } = batch;
    if (partitionColumns.length === 0) {
      this.writeTo(0, batch);
      return;
    }
    const [partitionOf, rows] = [new Int32Array(rowCount), new Int32Array(rowCount)];
    this.keys.find(
      partitionColumns.map((position) => columns[position]),
      rowCount,
      partitionOf,
    );
    const starts = new Int32Array(this.keys.groupCount + 1);
    sortByBucket(partitionOf, rowCount, starts, rows);
    const data = columns.filter((_, position) => !partitionColumns.includes(position));
    for (let partition = 0; partition < this.keys.groupCount; partition++) {
      const count = starts[partition + 1] - starts[partition];
      if (count > 0)
        this.writeTo(partition, {
          rowCount: count,
          columns: this.selector.select(data, rows.subarray(starts[partition]), count),
        });
    }
  }

  get partitionCount(): number {
    return this.keys.groupCount;
  }

  /** Writes out all buffered rows. Afterwards no file uses any memory of the allocator. */
  flush(): void {
    for (const file of this.open) file?.writer.flush();
    this.heldTextBytes = 0;
  }

  finish(): WrittenFile[] {
    return [...this.written, ...this.open.flatMap((file) => file?.finish() ?? [])];
  }

  private writeTo(partition: number, batch: Batch): void {
    const { fields, partitionColumns = [] } = this.job;
    for (let done = 0; done < batch.rowCount; ) {
      const file =
        this.open[partition] ??
        new PartFile(
          this.job,
          this.thread,
          this.serial++,
          partitionColumns.map((position, key) =>
            valueAt(fields[position].type, this.keys.keySet.keys[key], partition),
          ),
          this.uploader,
          this.context,
        );
      const rowCount = Math.min(batch.rowCount - done, this.maxRows - file.rowCount);
      this.heldTextBytes -= file.writer.heldTextBytes ?? 0;
      file.writer.write(
        done === 0
          ? { ...batch, rowCount }
          : { rowCount, columns: batch.columns.map((column) => sliceColumn(column, done, rowCount)) },
      );
      file.rowCount += rowCount;
      done += rowCount;
      this.open[partition] = file.rowCount < this.maxRows ? file : undefined;
      if (this.open[partition]) this.heldTextBytes += file.writer.heldTextBytes ?? 0;
      else this.written.push(file.finish());
    }
  }
}
