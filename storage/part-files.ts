import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { KeyTable } from '../columnar/hashing/key-table.js';
import { RowSelector, sortByBucket } from '../columnar/selection.js';
import { valueAt } from '../columnar/value-at.js';
import type { Batch } from '../columnar/vector.js';
import { sliceColumn } from '../columnar/vector.js';
import type { Field } from '../core/types.js';
import type { Value } from '../core/values.js';
import { pad } from '../text/datetimes.js';
import type { Options } from '../text/options.js';
import { countOption, withDefaultOptions, zoneOption } from '../text/options.js';
import type { Bounds } from './bounds.js';
import type { FileFormatName, FormatWriter, ReadContext } from './formats/format.js';
import { FORMATS } from './formats/registry.js';
import { files, type WritableFile } from './io/file-system.js';
import { partitionFolder, partitionText } from './partitions.js';
import { checkFilesNotRefused } from './refusals.js';

/** Where one statement's threads write their files. Every name holds `id`, so a failed write can be found and removed. */
export type WriteJob = Readonly<{
  id: string;
  folder: string;
  format: FileFormatName;
  fields: readonly Field[];
  options: Options;
  /** The positions of the fields that go into the names of folders, and not into the files. */
  partitionColumns?: readonly number[];
  isDelta?: boolean;
  /** Whether one thread must write all the rows, because only one file can appear at once. */
  isSingleFile?: boolean;
}>;

/** `name` is its path from the job's folder. `bounds` are those of the fields in the file. */
export type WrittenFile = Readonly<{
  name: string;
  size: number;
  rowCount: number;
  partition: readonly (string | null)[];
  bounds?: readonly (Bounds | undefined)[];
  hadEmptyKey: boolean;
}>;

/** A write that shows nothing until it commits. */
export interface PendingWrite {
  readonly job: WriteJob;
  /** Whether a result with no rows still needs a file, to show its columns. */
  readonly needsFile: boolean;
  /** Present if the write, its commit and its abort need more than the allowed paths, and must run inside this. */
  readonly within?: <T>(action: () => T) => T;
  commit(written: readonly WrittenFile[]): void;
  /** Removes what was written, unless it was committed. */
  abort(): void;
}

let lastJobTime = 0;

/** The id is a UUID of version 7, which begins with the time, so that a folder's files are read in the order of their writing. */
export function newWriteJob(target: Omit<WriteJob, 'id'>): WriteJob {
  lastJobTime = Math.max(Date.now(), lastJobTime + 1);
  const time = lastJobTime.toString(16).padStart(12, '0');
  return { ...target, id: `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}` };
}

export function dataFieldsOf({
  fields,
  partitionColumns = [],
}: Pick<WriteJob, 'fields' | 'partitionColumns'>): Field[] {
  return fields.filter((_, position) => !partitionColumns.includes(position));
}

type WriteContext = Omit<ReadContext, 'report'>;

/** The file is open only while bytes are added, since a thread may be writing thousands. */
export class PartFile {
  readonly writer: FormatWriter;
  rowCount = 0;
  private readonly name: string;
  private readonly path: string;
  private readonly partition: readonly (string | null)[];
  private size = 0;

  constructor(
    job: WriteJob,
    thread: number,
    serial: number,
    private readonly keys: readonly Value[],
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
    this.path = join(folder, this.name);
    if (keys.length > 0) files.makeFolder(dirname(this.path));
    files.create(this.path).close();
    const write = (bytes: Uint8Array): void => {
      this.whileOpen((file) => file.write(bytes));
      this.size += bytes.length;
    };
    this.writer = FORMATS[format].createWriter({ write }, dataFieldsOf(job), options, context);
  }

  finish(): WrittenFile {
    const bounds = this.writer.finish();
    this.whileOpen((file) => file.sync());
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

  private whileOpen(use: (file: WritableFile) => void): void {
    const file = files.append(this.path);
    try {
      use(file);
    } finally {
      file.close();
    }
  }
}

/** One thread's files: one for each partition that it gets rows of, and more where `maxRecordsPerFile` says. */
export class PartWriter {
  /** What all the files hold back outside the allocator. */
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

  /** Afterwards no file has anything from the allocator. */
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

/** Makes the names of new files durable. */
export function syncFoldersOf(folder: string, written: readonly WrittenFile[]): void {
  for (const each of new Set([folder, ...written.map(({ name }) => dirname(join(folder, name)))]))
    files.syncFolder(each);
}
