/**
 * Plans a Parquet scan from the files' footers. Each row group whose statistics do not rule it out becomes a split, which
 * says where the scanned columns are and how they are stored, so that the thread that reads it needs no footer.
 */

import type { ColumnMetaData, CompressionCodec, FileMetaData, RowGroup } from 'hyparquet';
import { sqlError } from '../../../core/errors.js';
import { nameIndex, quoteName } from '../../../core/names.js';
import type { Settings } from '../../../core/settings.js';
import type { DataType } from '../../../core/types.js';
import { type Field, isIntegral, isTimestamp, isUnitInterval, sameType, typeSql } from '../../../core/types.js';
import { isLosslessWidening } from '../../../functions/coercion.js';
import { type Fetch, fetchAll } from '../../io/fetch.js';
import type { ByteRange } from '../../io/read-ahead.js';
import { rulesOut } from '../bounds.js';
import { refuseCollation } from '../collations.js';
import type { DataFile, MetadataContext, Scan, ScanPlan, Split, StoredField } from '../format.js';
import type { FileColumn, FileLeaf, Levels, Member } from './file-columns.js';
import { collationsOf, columnsOf, leavesOf, typeOfColumn } from './file-columns.js';
import { footerError, readFooter } from './footer.js';
import { type Rebase, rebaseOf } from './rebase-modes.js';
import { type StoredType, sqlTypeOf, storedType } from './schema.js';
import { chunkBounds } from './statistics.js';

export type ChunkLocation = Levels &
  Readonly<{
    rebase: Rebase | undefined;
    stored: StoredType;
    codec: CompressionCodec;
    offset: number;
    length: number;
  }>;

/**
 * How to read a column as a type. A struct's member is null where the file lacks it. If it lacks them all, the struct has
 * a `witness`: some other column inside it, whose definition levels tell in which rows the struct is NULL.
 */
export type Reading =
  | Readonly<{ kind: 'leaf'; chunk: ChunkLocation }>
  | (Levels & Readonly<{ kind: 'list'; item: Reading }>)
  | (Levels & Readonly<{ kind: 'struct'; members: readonly (Reading | null)[]; witness?: ChunkLocation }>);

/** A row group. Each scanned column has its reading, or null where the file lacks the column. */
export type ParquetSplit = Split & Readonly<{ rowCount: number; readings: readonly (Reading | null)[] }>;

/** The column chunks that a reading takes its values from. */
function chunksOf(reading: Reading | null): ChunkLocation[] {
  if (!reading) return [];
  if (reading.kind === 'leaf') return [reading.chunk];
  if (reading.kind === 'list') return chunksOf(reading.item);
  return reading.witness ? [reading.witness] : reading.members.flatMap(chunksOf);
}

export function rangesOfSplit({ readings }: ParquetSplit): ByteRange[] {
  return readings.flatMap(chunksOf).map(({ offset, length }) => ({ start: offset, end: offset + length }));
}

function canReadAs(stored: StoredType, wanted: Field['type']): boolean {
  const [type, { physical }] = [sqlTypeOf(stored), stored];
  if (type.kind === 'date' && wanted.kind === 'timestamp_ntz') return true;
  // Delta may widen an integer to any decimal that holds it, and to DOUBLE if it has at most 32 bits.
  if (isIntegral(type) && type.kind !== 'bigint' && wanted.kind === 'double') return true;
  if (sameType(type, wanted) || isLosslessWidening(type, wanted)) return true;
  return (
    (isUnitInterval(wanted) && type.kind === (wanted.kind === 'day_time' ? 'bigint' : 'int')) ||
    (isTimestamp(type) && isTimestamp(wanted)) ||
    (physical === 'BYTE_ARRAY' && type.kind !== 'decimal' && ['string', 'binary'].includes(wanted.kind))
  );
}

/** Finds a field's column by its id if both have one, and else by its name, preferably in the same case. */
function memberFinder(members: readonly Member[]): (field: StoredField) => FileColumn | undefined {
  const named = nameIndex(members);
  const byId = new Map(
    members.flatMap(({ id, column }) => (id === undefined ? [] : [[id, column] as const])).reverse(),
  );
  return ({ name, id }) =>
    id !== undefined && byId.size > 0
      ? byId.get(id)
      : (named(name).find((member) => member.name === name) ?? named(name)[0])?.column;
}

function readingOf(
  column: FileColumn | undefined,
  { name, type }: Field,
  path: string,
  chunkFor: (leaf: FileLeaf) => ChunkLocation,
): Reading | null {
  const [first] = column ? leavesOf(column) : [];
  if (!column || !first) return null;
  const { defined, depth } = column;
  const inner = (part: FileColumn | undefined, partType: DataType): Reading | null =>
    readingOf(part, { name, type: partType }, path, chunkFor);
  if (column.kind === 'leaf' && canReadAs(storedType(column.element, path), type))
    return { kind: 'leaf', chunk: chunkFor(column) };
  if (column.kind === 'list' && type.kind === 'array')
    return { kind: 'list', item: inner(column.item, type.element) as Reading, defined, depth };
  if (column.kind === 'list' && column.item.kind === 'struct' && column.isMap && type.kind === 'map') {
    const members = column.item.members.map((member, index) =>
      inner(member.column, index === 0 ? type.key : type.value),
    );
    return { kind: 'list', item: { kind: 'struct', members, defined: defined + 1, depth: depth + 1 }, defined, depth };
  }
  if (column.kind === 'struct' && type.kind === 'struct') {
    const find = memberFinder(column.members);
    const members = type.fields.map((field) => inner(find(field), field.type));
    return { kind: 'struct', members, witness: members.some(Boolean) ? undefined : chunkFor(first), defined, depth };
  }
  const message = `The column ${quoteName(name)} of ${path} has ${typeSql(typeOfColumn(column, path))}, which cannot be read as ${typeSql(type)}.`;
  throw sqlError('FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH', message);
}

function chunkOf(group: RowGroup, index: number, path: string): ColumnMetaData {
  const chunk = group.columns[index];
  if (!chunk?.meta_data || chunk.file_path)
    throw footerError(path, 'a column is missing, encrypted or in another file');
  return chunk.meta_data;
}

function locate(
  chunk: ColumnMetaData,
  { element, defined, depth }: FileLeaf,
  file: DataFile,
  rebase: Rebase | undefined,
): ChunkLocation {
  // Some writers give 0 for a dictionary that they do not have.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((offset) => offset > 0);
  const [offset, length] = [Math.min(...offsets), Number(chunk.total_compressed_size)];
  if (!(length >= 0 && offset + length <= file.size)) throw footerError(file.path, 'a column lies outside the file');
  return { rebase, stored: storedType(element, file.path), codec: chunk.codec, offset, length, defined, depth };
}

function planFile(
  file: DataFile,
  footer: FileMetaData,
  { table, columns, predicates }: Scan,
  settings: Settings,
): Omit<ScanPlan<ParquetSplit>, 'rows'> {
  const splits: ParquetSplit[] = [];
  let skippedSplits = 0;
  const { path } = file;
  const rebaseFor = ({ element }: FileLeaf): Rebase | undefined =>
    rebaseOf(footer, element, path, table.options, settings);
  let firstRow = 0;
  const members = columnsOf(footer);
  const chunkIndexes = new Map(members.flatMap(({ column }) => leavesOf(column)).map((leaf, index) => [leaf, index]));
  const found = columns.map((position) => table.fields[position]).map(memberFinder(members));
  const collations = collationsOf(footer);
  for (const { name, column } of members.filter((member) => collations.get(member.name))) {
    const index = found.indexOf(column);
    if (index >= 0 && table.fields[columns[index]].type.kind !== 'binary') refuseCollation(name, collations.get(name));
  }
  for (const group of footer.row_groups) {
    const rowCount = Number(group.num_rows);

    const chunkFor = (leaf: FileLeaf): ColumnMetaData => chunkOf(group, chunkIndexes.get(leaf) as number, path);
    const bounds = found.map((column, index) => {
      if (column?.kind !== 'leaf' || rebaseFor(column)?.mode === 'LEGACY') return undefined;
      const [{ statistics }, stored] = [chunkFor(column), storedType(column.element, path)];
      return statistics && sameType(stored.type, table.fields[columns[index]].type)
        ? chunkBounds(statistics, rowCount, stored, column.element)
        : undefined;
    });
    const isRuledOut = predicates.some((predicate) => {
      const known = bounds[columns.indexOf(predicate.field)];
      return known !== undefined && rulesOut(predicate, known, table.fields[predicate.field].type);
    });
    if (isRuledOut) skippedSplits++;
    else if (rowCount > 0)
      splits.push({
        path,
        rowCount,
        firstRow,
        // A string's bounds are views of the footer, which would cross to each worker whole.
        bounds: bounds.map((known) =>
          known?.min instanceof Uint8Array || known?.max instanceof Uint8Array
            ? { ...known, min: undefined, max: undefined }
            : known,
        ),
        readings: found.map((column, index) =>
          readingOf(column, table.fields[columns[index]], path, (leaf) =>
            locate(chunkFor(leaf), leaf, file, rebaseFor(leaf)),
          ),
        ),
      });
    firstRow += rowCount;
  }
  return { splits, skippedSplits };
}

export function* planParquetScan(
  scan: Scan,
  { settings, footers }: Omit<MetadataContext, 'warn'>,
): Fetch<ScanPlan<ParquetSplit>> {
  const plans = yield* fetchAll(
    scan.table.files.map(function* (file) {
      return planFile(file, yield* readFooter(file, footers), scan, settings);
    }),
  );
  const splits = plans.flatMap((plan) => plan.splits);
  return {
    splits,
    skippedSplits: plans.reduce((sum, plan) => sum + plan.skippedSplits, 0),
    rows: splits.reduce((sum, split) => sum + split.rowCount, 0),
  };
}
