/**
 * The part of a scan that is the same for all formats. It skips files by their partition values and Delta's statistics,
 * and has the format plan and read the rest. To each batch it adds the partition columns and row numbers, and it takes out
 * the rows that a deletion vector marks.
 */

import type { Selection } from '../columnar/selection.js';
import { atLeast } from '../columnar/selection.js';
import type { Column } from '../columnar/vector.js';
import { flatColumn, indexedColumn, NO_INTS, zeroRows } from '../columnar/vector.js';
import { VectorBuilder, vectorOf } from '../columnar/vector-builder.js';
import { BIGINT } from '../core/types.js';
import type { Value } from '../core/values.js';
import { readDeletedRows } from './delta/deletion-vectors.js';
import { readFileBounds } from './delta/statistics.js';
import { boundsOfValue, rulesOut } from './formats/bounds.js';
import { refuseCollation } from './formats/collations.js';
import type {
  DataFile,
  FileTable,
  MetadataContext,
  ReadContext,
  Scan,
  ScanPlan,
  Split,
  SplitReader,
} from './formats/format.js';
import { checkFilesNotRefused } from './formats/refusals.js';
import { FORMATS } from './formats/registry.js';
import { readerRefusingPartialFiles, refusePartialFiles } from './formats/unreadable-files.js';
import { type Fetch, fetchAll, Request } from './io/fetch.js';

/** `deleted` lists the split's rows that a deletion vector removes, by their numbers in the file, in order. */
type TableSplit = Split & Readonly<{ partition: readonly Value[]; deleted?: Float64Array }>;

export type TableScanPlan = ScanPlan & Readonly<{ skippedFiles: number }>;

function isInFiles(table: FileTable, position: number): boolean {
  return !table.partitionColumns?.includes(position) && position !== table.rowNumberColumn;
}

/** As `positions.indexOf`, in constant time, since a table may have thousands of columns. */
function indexIn(positions: readonly number[]): (position: number) => number {
  const indexes = new Map(positions.map((position, index) => [position, index]));
  return (position) => indexes.get(position) ?? -1;
}

/** The scan as the format sees it: only the fields that are in the files, under their names there. */
function dataScan({ table, columns, predicates }: Scan, files: readonly DataFile[]): Scan {
  const kept = [...table.fields.keys()].filter((position) => isInFiles(table, position));
  const keptIndexOf = indexIn(kept);
  return {
    table: {
      format: table.format,
      options: table.options,
      version: table.version,
      files,
      fields: kept.map((position) => (table.storedFields ?? table.fields)[position]),
    },
    columns: columns.map(keptIndexOf).filter((position) => position >= 0),
    predicates: predicates
      .map((predicate) => ({ ...predicate, field: keptIndexOf(predicate.field) }))
      .filter(({ field }) => field >= 0),
  };
}

/** Those of the scanned fields that the format reads. */
function storedPositions({ table, columns }: Scan): number[] {
  return columns.filter((position) => isInFiles(table, position));
}

function mayMatch(file: DataFile, { table, predicates }: Scan): boolean {
  const statistics = predicates.length > 0 && file.statistics ? readFileBounds(file.statistics) : undefined;
  return !predicates.some((predicate) => {
    const field = (table.storedFields ?? table.fields)[predicate.field];
    const key = table.partitionColumns?.indexOf(predicate.field) ?? -1;
    const bounds = key >= 0 ? boundsOfValue(file.partition?.[key] ?? null) : statistics?.(field);
    return bounds !== undefined && rulesOut(predicate, bounds, field.type);
  });
}

/** Files that partition values or Delta's statistics rule out are not touched. */
export function* planTableScan(scan: Scan, context: MetadataContext): Fetch<TableScanPlan> {
  const { format, version, fields, storedFields, options } = scan.table;
  checkFilesNotRefused('read', version === undefined ? format : 'delta', fields, context.settings);
  for (const position of scan.columns) refuseCollation(fields[position].name, storedFields?.[position].collation);
  const files = scan.table.files.filter((file) => mayMatch(file, scan));
  const plan = yield* refusePartialFiles(options, FORMATS[format].planScan(dataScan(scan, files), context));
  const extras = new Map(
    yield* fetchAll(
      files.map(function* ({ path, partition = [], deletions }) {
        return [path, { partition, deleted: deletions && (yield* readDeletedRows(deletions)) }] as const;
      }),
    ),
  );
  const storedIndexOf = indexIn(storedPositions(scan));
  const splits = plan.splits.map((split) => {
    const { partition = [], deleted } = extras.get(split.path) ?? {};
    const bounds = scan.columns.map((position) => {
      const key = scan.table.partitionColumns?.indexOf(position) ?? -1;
      return key >= 0 ? boundsOfValue(partition[key] ?? null) : split.bounds?.[storedIndexOf(position)];
    });
    const { firstRow = 0, rowCount = 0 } = split;
    return {
      ...split,
      bounds,
      partition,
      deleted: deleted?.filter((row) => row >= firstRow && row < firstRow + rowCount),
    };
  });
  return { ...plan, splits, skippedFiles: scan.table.files.length - files.length };
}

export function createTableReader(scan: Scan, context: ReadContext): SplitReader {
  const { table, columns } = scan;
  const reader = readerRefusingPartialFiles(
    FORMATS[table.format].createReader(dataScan(scan, table.files), context),
    table.options,
  );
  const storedIndexes = columns.map(indexIn(storedPositions(scan)));
  const numbers = new VectorBuilder(BIGINT);
  let kept = NO_INTS;
  return {
    *read(split) {
      const { partition, deleted, firstRow = 0 } = split as TableSplit;
      const constants = new Map(
        table.partitionColumns?.map((position, key) => [
          position,
          { vector: vectorOf(table.fields[position].type, [partition[key]]), dictionary: { size: 1 } },
        ]),
      );
      let [first, nextDeleted] = [firstRow, 0];
      for (const batch of reader.read(split)) {
        if (batch instanceof Request) {
          yield batch;
          continue;
        }
        const { rowCount } = batch;
        const column = (index: number, wanted: Selection): Column => {
          if (storedIndexes[index] >= 0) return batch.column(storedIndexes[index], wanted);
          const constant = constants.get(columns[index]);
          if (constant) return indexedColumn(constant.vector, zeroRows(rowCount), constant.dictionary);
          numbers.clear();
          numbers.extend(rowCount);
          for (let row = 0; row < rowCount; row++) numbers.doubles[row] = first + row;
          return flatColumn(numbers.view());
        };
        let { present } = batch;
        if (deleted && deleted[nextDeleted] < first + rowCount) {
          kept = atLeast(kept, rowCount);
          let count = 0;
          for (let row = 0; row < rowCount; row++) {
            if (deleted[nextDeleted] === first + row) nextDeleted++;
            else kept[count++] = row;
          }
          present = { rows: kept, count };
        }
        yield { rowCount, present, column };
        first += rowCount;
      }
    },
  };
}
