/**
 * The in-memory format of data. A `Vector` holds values of one type. A `Column` is a vector seen through an optional
 * selection vector or dictionary indices. A `Batch` of columns flows between operators, and a `Chunk` of vectors is
 * stored.
 */

import { type Exact, MAX_NARROW } from '../core/exact.js';
import type { DataType } from '../core/types.js';

/**
 * The physical type of a vector. There are few, so that the loops over them are few and monomorphic. `exact` is for
 * integers of up to 128 bits, such as BIGINT and unscaled DECIMAL: see `doubles` and `wide` in `Vector`.
 */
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
 * Arrays may be longer than `length`, those of other layouts are empty, and the value under a NULL is arbitrary.
 */
export interface Vector {
  readonly layout: Layout;
  readonly length: number;
  /** A set bit for each value that is not NULL; absent when none is NULL. */
  readonly validity: Uint8Array | null;
  readonly ints: Int32Array;
  /** For the exact layout, each value's nearest double, which is the value itself within ±(2^53 − 1). */
  readonly doubles: Float64Array;
  /** Four 32-bit words a value, low first, valid only where the double is outside that range. Null if none is. */
  readonly wide: Int32Array | null;
  /** Where each value starts in `bytes` or in the child, and where the last one ends. */
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  readonly children: readonly Vector[];
}

/**
 * Identifies a dictionary across batches. As long as a column carries the same object, each index below `size` stands
 * for the same value, so a result can be computed once for each index and cached.
 */
export type Dictionary = Readonly<{ size: number }>;

/**
 * A batch's view of a vector. With `indices`, row `i` is `vector[indices[i]]`. They are a selection vector after a
 * filter or a join, dictionary indices after a Parquet scan, and all zero for a constant, so none of those copies
 * values.
 */
export interface Column {
  readonly vector: Vector;
  readonly indices: Int32Array | null;
  readonly dictionary: Dictionary | null;
}

/**
 * Rows passing between operators. Its producer reuses the memory for its next batch, so a consumer copies what it
 * keeps.
 */
export interface Batch {
  readonly rowCount: number;
  readonly columns: readonly Column[];
}

/** Stored rows, which have no selection vectors and stay valid as long as their memory does. */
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

/** The bytes that a vector's values take, without its unused capacity or its validity bits. */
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
