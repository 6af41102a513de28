/** Reads row groups as batches. A batch ends where any of its flat columns' pages ends, and is decoded only on demand. */

import { allRows } from '../../../columnar/selection.js';
import { type Column, indexedColumn, zeroRows } from '../../../columnar/vector.js';
import { vectorOf } from '../../../columnar/vector-builder.js';
import { messageOf, sqlError, TsqlError } from '../../../core/errors.js';
import { isNested } from '../../../core/types.js';
import type { FetchStream } from '../../io/fetch.js';
import { openFile } from '../../io/readable-file.js';
import type { ReadContext, Scan, ScanBatch, SplitReader } from '../format.js';
import { ColumnReader } from './column-reader.js';
import { adapterFor } from './conversions.js';
import { NestedReader } from './nested-reader.js';
import { type ParquetSplit, rangesOfSplit } from './splits.js';

function damaged(path: string, error: unknown): TsqlError {
  return error instanceof TsqlError
    ? error
    : sqlError('FAILED_READ_FILE.NO_HINT', `${path} is damaged: ${messageOf(error)}.`, undefined, error);
}

export function createParquetReader(
  { table, columns }: Scan,
  { settings, allocator }: ReadContext,
): SplitReader<ParquetSplit> {
  const types = columns.map((position) => table.fields[position].type);
  const readers = types.map((type) =>
    isNested(type) ? new NestedReader(type, allocator) : new ColumnReader(settings.batchRows, allocator),
  );

  function* read(split: ParquetSplit): FetchStream<ScanBatch> {
    const { path, readings, rowCount } = split;
    const file = yield* openFile(path, allocator);
    try {
      if (file.waits) file.prefetch(rangesOfSplit(split));
      const paged: ColumnReader[] = [];
      const nested: NestedReader[] = [];
      const sources = readings.map((reading, index): ((count: number) => Column) => {
        const [reader, type] = [readers[index], types[index]];
        if (reading && reader instanceof NestedReader) {
          nested.push(reader);
          return () => reader.column;
        }
        if (reading?.kind !== 'leaf' || reader instanceof NestedReader)
          return (count) => indexedColumn(vectorOf(type, [null]), zeroRows(count));
        reader.open(file, reading.chunk, rowCount);
        paged.push(reader);
        const adapt = adapterFor(reading.chunk, type);
        return (count) => adapt(reader.decode(), count);
      });
      for (const [index, reader] of readers.entries()) {
        const reading = readings[index];
        if (reading && reader instanceof NestedReader) yield* reader.open(file, reading);
      }
      for (let done = 0; done < rowCount; ) {
        let count = Math.min(settings.batchRows, rowCount - done);
        for (const reader of paged) {
          if (reader.available === 0) yield* reader.readPage();
          count = Math.min(count, reader.available);
        }
        for (const reader of [...paged, ...nested]) reader.advance(count);
        const column = (index: number): Column => {
          try {
            return sources[index](count);
          } catch (error) {
            throw damaged(path, error);
          }
        };
        yield { rowCount: count, present: allRows(count), column };
        done += count;
      }
    } catch (error) {
      throw damaged(path, error);
    } finally {
      file.close();
    }
  }

  return { read };
}
