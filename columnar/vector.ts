import { type Exact, MAX_NARROW } from '../core/exact.js';
import type { DataType } from '../core/types.js';

/** How values are stored. Few layouts keep the loops over them few and monomorphic. */
export type Layout = 'int32' | 'float64' | 'exact' | 'bytes' | 'list' | 'struct';

export function layoutOf(type: DataType): Layout {
  switch (type.kind) {
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'year_month':
      return 'int32';
    case 'float':
    case 'double':
      return 'float64';
    case 'bigint':
    case 'decimal':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return 'exact';
    case 'string':
    case 'binary':
      return 'bytes';
    case 'array':
    case 'map':
      return 'list';
    case 'struct':
    case 'interval':
      return 'struct';
  }
}

/**
 * Values of one type, laid out as in Arrow. Plain data: over shared memory it crosses to a worker without a copy.
 * Arrays may be longer than `length`, those of other layouts are empty, and a NULL's slot holds anything.
 */
export interface Vector {
  readonly layout: Layout;
  readonly length: number;
  /** A set bit for each value that is not NULL; absent when none is NULL. */
  readonly validity: Uint8Array | null;
  readonly ints: Int32Array;
  /** For the exact layout, each value's nearest double, which is the value itself within ±(2^53 − 1). */
  readonly doubles: Float64Array;
  /** Four words a value, least significant first, valid where the double is out of that range; absent when none is. */
  readonly wide: Int32Array | null;
  /** Where each value starts in `bytes` or in the child, and where the last one ends. */
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  readonly children: readonly Vector[];
}

/** While a column carries the same object, a code keeps its value, so work done for a code can be remembered. */
export type Dictionary = Readonly<{ size: number }>;

/**
 * A batch's view of a vector. With `indices`, row `i` is `vector[indices[i]]`. That one form serves as a filter's selection,
 * a file's dictionary, a join's matched rows and a constant, so none of them copies values.
 */
export interface Column {
  readonly vector: Vector;
  readonly indices: Int32Array | null;
  readonly dictionary: Dictionary | null;
}

/** Rows on the move. Its producer reuses the memory for its next batch, so a consumer copies what it keeps. */
export interface Batch {
  readonly rowCount: number;
  readonly columns: readonly Column[];
}

/** Rows at rest. */
export interface Chunk {
  readonly rowCount: number;
  readonly vectors: readonly Vector[];
}

export const NO_INTS: Int32Array = new Int32Array(0);
export const NO_DOUBLES: Float64Array = new Float64Array(0);
export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function makeVector(layout: Layout, length: number, parts: Partial<Vector>): Vector {
  return {
    layout,
    length,
    validity: parts.validity ?? null,
    ints: parts.ints ?? NO_INTS,
    doubles: parts.doubles ?? NO_DOUBLES,
    wide: parts.wide ?? null,
    offsets: parts.offsets ?? NO_INTS,
    bytes: parts.bytes ?? NO_BYTES,
    children: parts.children ?? [],
  };
}

export function flatColumn(vector: Vector): Column {
  return { vector, indices: null, dictionary: null };
}

export function indexedColumn(vector: Vector, indices: Int32Array, dictionary: Dictionary | null = null): Column {
  return { vector, indices, dictionary };
}

export function batchOf({ rowCount, vectors }: Chunk): Batch {
  return { rowCount, columns: vectors.map(flatColumn) };
}

let identity = NO_INTS;
let zeros = NO_INTS;
const MAX_KEPT_IDENTITY = 1 << 18;

/** 0, 1, 2 and so on, at least `count` of them. Read only. */
export function identityRows(count: number): Int32Array {
  if (count <= identity.length) return identity;
  const rows = new Int32Array(count > MAX_KEPT_IDENTITY ? count : Math.min(2 * count, MAX_KEPT_IDENTITY));
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  if (count <= MAX_KEPT_IDENTITY) identity = rows;
  return rows;
}

/** At least `count` zeros. Read only. */
export function zeroRows(count: number): Int32Array {
  if (count > zeros.length) zeros = new Int32Array(2 * count);
  return zeros;
}

/** Where each of a column's first `count` rows is in its vector. */
export function positionsOf(column: Column, count: number): Int32Array {
  return column.indices ?? identityRows(count);
}

export function isNullAt(validity: Uint8Array | null, index: number): boolean {
  return validity !== null && (validity[index >> 3] & (1 << (index & 7))) === 0;
}

export function wideAt(wide: Int32Array, index: number): bigint {
  const at = 4 * index;
  const low = (BigInt(wide[at + 1] >>> 0) << 32n) | BigInt(wide[at] >>> 0);
  return (BigInt(wide[at + 3]) << 96n) | (BigInt(wide[at + 2] >>> 0) << 64n) | low;
}

export function exactAt({ doubles, wide }: Pick<Vector, 'doubles' | 'wide'>, index: number): Exact {
  const nearest = doubles[index];
  return wide === null || Math.abs(nearest) <= MAX_NARROW ? nearest : wideAt(wide, index);
}

/** What a vector's values take, without its spare room. */
export function byteSizeOf({ layout, length, wide, offsets, children }: Vector): number {
  const own = layout === 'struct' ? 0 : length * (wide ? 24 : layout === 'float64' || layout === 'exact' ? 8 : 4);
  return children.reduce(
    (sum, child) => sum + byteSizeOf(child),
    own + (layout === 'bytes' ? offsets[length] - offsets[0] : 0),
  );
}

/** A view of some rows. `start` must be a multiple of 8, so that validity bits stay in place. */
function sliceVector(vector: Vector, start: number, length: number): Vector {
  const { layout } = vector;
  return makeVector(layout, length, {
    validity: vector.validity?.subarray(start >> 3),
    ints: layout === 'int32' ? vector.ints.subarray(start) : undefined,
    doubles: layout === 'float64' || layout === 'exact' ? vector.doubles.subarray(start) : undefined,
    wide: vector.wide?.subarray(4 * start),
    offsets: layout === 'bytes' || layout === 'list' ? vector.offsets.subarray(start) : undefined,
    bytes: vector.bytes,
    children: layout === 'struct' ? vector.children.map((child) => sliceVector(child, start, length)) : vector.children,
  });
}

/** A view of `count` rows of a column, from `start` on. */
export function sliceColumn(column: Column, start: number, count: number): Column {
  if (column.indices) return indexedColumn(column.vector, column.indices.subarray(start), column.dictionary);
  if (start % 8 === 0) return flatColumn(sliceVector(column.vector, start, count));
  return indexedColumn(
    column.vector,
    identityRows(count)
      .slice(0, count)
      .map((row) => start + row),
  );
}

/** Rows `start` to `end` of `whole`, in views of at most `batchRows`. */
export function* sliceBatches(whole: Batch, batchRows: number, start = 0, end = whole.rowCount): Generator<Batch> {
  for (let first = start; first < end; first += batchRows) {
    const rowCount = Math.min(batchRows, end - first);
    yield { rowCount, columns: whole.columns.map((column) => sliceColumn(column, first, rowCount)) };
  }
}
