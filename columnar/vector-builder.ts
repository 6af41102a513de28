import { sqlError } from '../core/errors.js';
import { type Exact, MAX_NARROW } from '../core/exact.js';
import { checkBatchElements } from '../core/limits.js';
import { childTypes, type DataType } from '../core/types.js';
import { asDataView, copyBytes, writeUtf8 } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import { type Allocator, grow, scratch } from './memory.js';
import { gatherDoubles, gatherInts } from './scatter.js';
import {
  type Column,
  isNullAt,
  type Layout,
  layoutOf,
  makeVector,
  NO_BYTES,
  NO_DOUBLES,
  NO_INTS,
  type Vector,
} from './vector.js';

const MAX_OFFSET = 2 ** 31 - 1;
/** Up to this length, copying four bytes at a time beats a call into Node. */
const MAX_WORDWISE_BYTES = 128;

/**
 * Builds a vector in memory from one allocator. Rows are added by the `append` methods. For fixed-width layouts a
 * caller may instead `extend` the vector and fill `ints` or `doubles` itself, with the `set` methods for NULLs and wide
 * values.
 */
export class VectorBuilder {
  readonly layout: Layout;
  readonly children: readonly VectorBuilder[];
  length = 0;
  ints = NO_INTS;
  doubles = NO_DOUBLES;
  offsets = NO_INTS;
  bytes = NO_BYTES;
  validity: Uint8Array | null = null;
  wide: Int32Array | null = null;
  private capacity = 0;
  /** The memory behind `validity` and `wide`, kept for reuse when `clear` sets those to null. */
  private validityStore = NO_BYTES;
  private wideStore = NO_INTS;

  constructor(
    readonly type: DataType,
    private readonly allocator: Allocator = scratch,
  ) {
    this.layout = layoutOf(type);
    this.children = childTypes(type).map((child) => new VectorBuilder(child, allocator));
    if (this.layout === 'bytes' || this.layout === 'list') this.offsets = grow(allocator, NO_INTS, 1, 0);
  }

  /** The rows so far. It shares the builder's memory, and is valid until the builder next grows or is cleared. */
  view(): Vector {
    const { validity, ints, doubles, wide, offsets, bytes } = this;
    const children = this.children.map((child) => child.view());
    return makeVector(this.layout, this.length, { validity, ints, doubles, wide, offsets, bytes, children });
  }

  /** Appends a NULL, and returns views without and with it. Readers of the first are spared the checks for NULL. */
  finishWithNull(): { plain: Vector; withNull: Vector } {
    const hadNulls = this.validity !== null;
    this.appendNull();
    const withNull = this.view();
    return {
      plain: makeVector(this.layout, this.length - 1, { ...withNull, validity: hadNulls ? withNull.validity : null }),
      withNull,
    };
  }

  clear(): void {
    this.length = 0;
    this.validity = null;
    this.wide = null;
    for (const child of this.children) child.clear();
  }

  /** Gives the memory back. The builder and its views must not be used again. */
  free(): void {
    for (const array of [this.ints, this.doubles, this.offsets, this.bytes, this.validityStore, this.wideStore])
      this.allocator.free(array);
    for (const child of this.children) child.free();
  }

  /** Makes room for `rows` more rows. */
  reserve(rows: number): void {
    if (this.length + rows <= this.capacity) return;
    const { allocator, layout } = this;
    const capacity = Math.max(this.length + rows, 2 * this.capacity);
    this.capacity = capacity;
    if (layout === 'int32') this.ints = grow(allocator, this.ints, capacity);
    else if (layout === 'float64' || layout === 'exact') this.doubles = grow(allocator, this.doubles, capacity);
    else if (layout !== 'struct') this.offsets = grow(allocator, this.offsets, capacity + 1);
    if (this.validity) this.validity = this.validityStore = grow(allocator, this.validity, (capacity + 7) >> 3, 0xff);
    if (this.wide) this.wide = this.wideStore = grow(allocator, this.wide, 4 * capacity);
  }

  /** Makes room for `count` more bytes of strings, and returns where they will start. */
  reserveBytes(count: number): number {
    const start = this.offsets[this.length];
    if (start + count > this.bytes.length) {
      if (start + count > MAX_OFFSET)
        throw sqlError('UNABLE_TO_ACQUIRE_MEMORY', 'The query needs more than 2 GB of text in one block.');
      this.bytes = grow(this.allocator, this.bytes, start + count);
    }
    return start;
  }

  /** Adds rows whose values the caller will write, and returns the index of the first. */
  extend(rows: number): number {
    this.reserve(rows);
    this.length += rows;
    return this.length - rows;
  }

  setNull(index: number): void {
    if (this.validity === null) {
      this.validityStore = grow(this.allocator, this.validityStore, (this.capacity + 7) >> 3).fill(0xff);
      this.validity = this.validityStore;
    }
    this.validity[index >> 3] &= ~(1 << (index & 7));
  }

  setExact(index: number, value: Exact): void {
    if (typeof value === 'number') this.doubles[index] = value;
    else this.setWide(index, value);
  }

  setWide(index: number, value: bigint): void {
    const wide = this.wideWords();
    this.doubles[index] = Number(value);
    for (let word = 0; word < 4; word++) wide[4 * index + word] = Number(BigInt.asIntN(32, value >> BigInt(32 * word)));
  }

  /** Sets a 64-bit integer from its halves, without making a BigInt. */
  setInt64(index: number, low: number, high: number): void {
    const nearest = high * 2 ** 32 + (low >>> 0);
    this.doubles[index] = nearest;
    if (Math.abs(nearest) <= MAX_NARROW) return;
    const wide = this.wideWords();
    wide[4 * index] = low;
    wide[4 * index + 1] = high;
    wide[4 * index + 2] = wide[4 * index + 3] = high >> 31;
  }

  appendNull(): void {
    const index = this.extend(1);
    if (this.layout === 'bytes' || this.layout === 'list') this.offsets[index + 1] = this.offsets[index];
    else for (const child of this.children) child.appendNull();
    this.setNull(index);
  }

  appendBytes(source: Uint8Array, start: number, end: number): void {
    const at = this.reserveBytes(end - start);
    copyBytes(source, start, end, this.bytes, at);
    const index = this.extend(1);
    this.offsets[index + 1] = at + end - start;
  }

  appendString(text: string): void {
    const at = this.reserveBytes(3 * text.length);
    const index = this.extend(1);
    this.offsets[index + 1] = writeUtf8(text, this.bytes, at);
  }

  appendValue(value: Value): void {
    if (value === null) this.appendNull();
    else if (typeof value === 'string') this.appendString(value);
    else if (value instanceof Uint8Array) this.appendBytes(value, 0, value.length);
    else if (typeof value === 'object') this.appendNested(value);
    else {
      const index = this.extend(1);
      if (this.layout === 'int32') this.ints[index] = Number(value);
      else this.setExact(index, value as Exact);
    }
  }

  /** Appends rows `start` to `end` of a column. */
  appendColumn(column: Column, start: number, end: number): void {
    if (column.indices) this.appendRows(column.vector, column.indices, start, end);
    else this.appendRange(column.vector, start, end);
  }

  appendRange(source: Vector, start: number, end: number): void {
    const count = end - start;
    if (this.layout === 'bytes') this.reserveBytes(source.offsets[end] - source.offsets[start]);
    const first = this.extend(count);
    if (this.layout === 'int32') this.ints.set(source.ints.subarray(start, end), first);
    else if (this.layout === 'struct')
      for (const [i, child] of this.children.entries()) child.appendRange(source.children[i], start, end);
    else if (this.layout === 'bytes' || this.layout === 'list') this.copyVariableRange(source, start, end, first);
    else this.doubles.set(source.doubles.subarray(start, end), first);
    if (source.wide) this.wideWords().set(source.wide.subarray(4 * start, 4 * end), 4 * first);
    if (source.validity)
      for (let i = 0; i < count; i++) if (isNullAt(source.validity, start + i)) this.setNull(first + i);
  }

  /** Appends `source[rows[start]]` to `source[rows[end - 1]]`. */
  appendRows(source: Vector, rows: Int32Array, start: number, end: number): void {
    if (this.layout === 'bytes') this.reserveBytes(totalLength(source.offsets, rows, start, end));
    const shift = this.extend(end - start) - start;
    switch (this.layout) {
      case 'int32':
        gatherInts(source.ints, rows, start, end, this.ints, shift);
        break;
      case 'float64':
      case 'exact':
        gatherDoubles(source.doubles, rows, start, end, this.doubles, shift);
        break;
      case 'bytes':
        gatherBytes(source, rows, start, end, this, shift);
        break;
      case 'list':
        for (let i = start; i < end; i++) this.copyVariableRange(source, rows[i], rows[i] + 1, shift + i);
        break;
      case 'struct':
        for (const [i, child] of this.children.entries()) child.appendRows(source.children[i], rows, start, end);
    }
    if (source.wide) {
      const wide = this.wideWords();
      for (let i = start; i < end; i++)
        for (let word = 0; word < 4; word++) wide[4 * (shift + i) + word] = source.wide[4 * rows[i] + word];
    }
    if (source.validity)
      for (let i = start; i < end; i++) if (isNullAt(source.validity, rows[i])) this.setNull(shift + i);
  }

  private appendNested(parts: readonly Value[]): void {
    const index = this.extend(1);
    const isList = this.layout === 'list';
    if (isList) checkBatchElements(this.children[0].length + parts.length);
    for (let i = 0; i < parts.length; i++) this.children[isList ? 0 : i].appendValue(parts[i]);
    if (isList) this.offsets[index + 1] = this.children[0].length;
  }

  private copyVariableRange(source: Vector, start: number, end: number, first: number): void {
    const { offsets } = this;
    const from = source.offsets;
    const shift = offsets[first] - from[start];
    if (this.layout === 'bytes') copyBytes(source.bytes, from[start], from[end], this.bytes, offsets[first]);
    else this.children[0].appendRange(source.children[0], from[start], from[end]);
    for (let i = 1; i <= end - start; i++) offsets[first + i] = from[start + i] + shift;
  }

  private wideWords(): Int32Array {
    if (this.wide === null) this.wide = this.wideStore = grow(this.allocator, this.wideStore, 4 * this.capacity);
    return this.wide;
  }
}

function totalLength(offsets: Int32Array, rows: Int32Array, start: number, end: number): number {
  let total = 0;
  for (let i = start; i < end; i++) total += offsets[rows[i] + 1] - offsets[rows[i]];
  return total;
}

function gatherBytes(
  source: Vector,
  rows: Int32Array,
  start: number,
  end: number,
  target: VectorBuilder,
  shift: number,
): void {
  const { offsets, bytes } = target;
  const [sourceOffsets, sourceBytes] = [source.offsets, source.bytes];
  const [words, sourceWords] = [asDataView(bytes), asDataView(sourceBytes)];
  let at = offsets[shift + start];
  for (let i = start; i < end; i++) {
    let from = sourceOffsets[rows[i]];
    const to = sourceOffsets[rows[i] + 1];
    if (to - from <= MAX_WORDWISE_BYTES)
      for (; from + 4 <= to; from += 4, at += 4) words.setInt32(at, sourceWords.getInt32(from, true), true);
    copyBytes(sourceBytes, from, to, bytes, at);
    at += to - from;
    offsets[shift + i + 1] = at;
  }
}

export function vectorOf(type: DataType, values: readonly Value[]): Vector {
  const builder = new VectorBuilder(type);
  builder.reserve(values.length);
  for (const value of values) builder.appendValue(value);
  return builder.view();
}
