import type { ColumnMetaData, CompressionCodec, FileMetaData, RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import { parquetSchema } from 'hyparquet/src/metadata.js';
import { notImplemented, sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { type Field, isTimestamp, sameType, typeSql } from '../../core/types.js';
import { isLosslessWidening } from '../../functions/coercion.js';
import type { DataFile, Scan, ScanPlan, Split } from '../format.js';
import { footerError, readFooter } from './footer.js';
import { isFlat, type StoredType, storedType } from './schema.js';
import { rulesOut } from './statistics.js';

export type ChunkLocation = Readonly<{ stored: StoredType; codec: CompressionCodec; offset: number; length: number }>;

/** A row group. Each scanned column has its chunk, or null where the file lacks the column. */
export type ParquetSplit = Split &
  Readonly<{ rowCount: number; chunks: readonly (ChunkLocation | null)[]; hasJulianDates: boolean }>;

type FileColumn = Readonly<{ element: SchemaElement; stored: StoredType; chunkIndex: number }>;

function canReadAs({ type, physical }: StoredType, wanted: Field['type']): boolean {
  if (sameType(type, wanted) || isLosslessWidening(type, wanted)) return true;
  return (
    (isTimestamp(type) && isTimestamp(wanted)) ||
    (physical === 'BYTE_ARRAY' && type.kind !== 'decimal' && ['string', 'binary'].includes(wanted.kind))
  );
}

/** `nodes` are the file's top-level columns, and `leaves` its stored ones in the order of their chunks. */
function findColumn(
  nodes: readonly SchemaTree[],
  leaves: readonly SchemaElement[],
  field: Field,
  path: string,
): FileColumn | null {
  const node = nodes.find(({ element }) => sameName(element.name, field.name));
  if (!node) return null;
  if (!isFlat(node))
    throw notImplemented(`reading nested Parquet columns, such as ${quoteName(field.name)}: select the others by name`);
  const stored = storedType(node.element, path);
  if (!canReadAs(stored, field.type)) {
    const message = `The column ${quoteName(field.name)} of ${path} is ${typeSql(stored.type)}, and cannot be read as ${typeSql(field.type)}.`;
    throw sqlError('FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH', message);
  }
  return {
    element: node.element,
    stored,
    chunkIndex: leaves.indexOf(node.element),
  };
}

function chunkOf(group: RowGroup, { chunkIndex }: FileColumn, path: string): ColumnMetaData {
  const chunk = group.columns[chunkIndex];
  if (!chunk?.meta_data || chunk.file_path)
    throw footerError(path, 'a column is missing, encrypted or in another file');
  return chunk.meta_data;
}

function locate(chunk: ColumnMetaData, { stored }: FileColumn, file: DataFile): ChunkLocation {
  // Some writers give 0 for a dictionary that they do not have.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((offset) => offset > 0);
  const [offset, length] = [Math.min(...offsets), Number(chunk.total_compressed_size)];
  if (!(length >= 0 && offset + length <= file.size)) throw footerError(file.path, 'a column lies outside the file');
  return { stored, codec: chunk.codec, offset, length };
}

/** Spark 2, and later versions on request, wrote old dates in the Julian calendar. */
function usesJulianCalendar({ key_value_metadata: entries = [] }: FileMetaData): boolean {
  return entries.some(
    ({ key, value = '' }) =>
      key.startsWith('org.apache.spark.legacy') || (key === 'org.apache.spark.version' && value < '3'),
  );
}

export function planParquetScan({ table, columns, predicates }: Scan): ScanPlan<ParquetSplit> {
  const splits: ParquetSplit[] = [];
  let skippedSplits = 0;
  for (const file of table.files) {
    const { path } = file;
    const footer = readFooter(file);
    const hasJulianDates = usesJulianCalendar(footer);
    const nodes = parquetSchema(footer).children;
    const leaves = footer.schema.filter((element) => element.type);
    const found = columns.map((position) => findColumn(nodes, leaves, table.fields[position], path));
    for (const group of footer.row_groups) {
      const rowCount = Number(group.num_rows);
      if (!(rowCount >= 0)) throw footerError(path, 'a row group has no row count');
      const isRuledOut = predicates.some((predicate) => {
        const column = found[columns.indexOf(predicate.field)];
        if (!column || hasJulianDates || !sameType(column.stored.type, table.fields[predicate.field].type))
          return false;
        const { statistics } = chunkOf(group, column, path);
        return statistics !== undefined && rulesOut(predicate, statistics, rowCount, column.stored, column.element);
      });
      if (isRuledOut) skippedSplits++;
      else if (rowCount > 0)
        splits.push({
          path,
          rowCount,
          hasJulianDates,
          chunks: found.map((column) => column && locate(chunkOf(group, column, path), column, file)),
        });
    }
  }
  return { splits, skippedSplits, rows: splits.reduce((sum, split) => sum + split.rowCount, 0) };
}
