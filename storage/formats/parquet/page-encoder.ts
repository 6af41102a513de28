/** Encodes a range of a column's rows as a data page: its repetition and definition levels, and then its values. */

import type { SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { exactAt, isNullAt, type Vector } from '../../../columnar/vector.js';
import { MAX_NARROW } from '../../../core/exact.js';
import { copyBytes } from '../../../core/utf8.js';
import type { ChunkDictionary } from './dictionary.js';
import { bitWidth } from './hybrid.js';
import { encodeHybrid } from './hybrid-encoder.js';
import type { WrittenLeaf } from './shredding.js';
import { leafVector, shred } from './shredding.js';

function writeInt64(view: DataView, at: number, { doubles, wide }: Vector, row: number): void {
  const isWide = wide !== null && Math.abs(doubles[row]) > MAX_NARROW;
  view.setInt32(at, isWide ? wide[4 * row] : doubles[row] | 0, true);
  view.setInt32(at + 4, isWide ? wide[4 * row + 1] : Math.floor(doubles[row] / 2 ** 32), true);
}

function writeBigEndian(bytes: Uint8Array, at: number, length: number, vector: Vector, row: number): void {
  let value = exactAt(vector, row);
  for (let byte = length - 1; byte >= 0; byte--) {
    bytes[at + byte] = typeof value === 'number' ? value & 0xff : Number(value & 0xffn);
    value = typeof value === 'number' ? Math.floor(value / 256) : value >> 8n;
  }
}

/** The definition levels of a flat column: one RLE run if no row is NULL, or else the validity bitmap as a bit-packed run. */
function appendLevels(page: ByteWriter, { validity }: Vector, start: number, count: number, present: number): void {
  const run = new ByteWriter(16);
  const bits = validity && present < count ? validity.subarray(start >> 3, (start + count + 7) >> 3) : undefined;
  run.appendVarInt(bits ? 2 * bits.length + 1 : 2 * count);
  run.appendBytes(bits ?? Uint8Array.of(1));
  page.appendUint32(run.index);
  page.appendBytes(run.getBytes());
}

/** The PLAIN encoding of some rows, none of which is NULL. */
export function encodeValues(vector: Vector, rows: Int32Array, element: SchemaElement): Uint8Array {
  const { ints, doubles, offsets } = vector;
  const count = rows.length;
  if (element.type === 'BOOLEAN') {
    const bits = new Uint8Array((count + 7) >> 3);
    for (let i = 0; i < count; i++) bits[i >> 3] |= ints[rows[i]] << (i & 7);
    return bits;
  }
  const size = element.type_length ?? (element.type === 'INT64' || element.type === 'DOUBLE' ? 8 : 4);
  const textBytes =
    element.type === 'BYTE_ARRAY' ? rows.reduce((sum, row) => sum + offsets[row + 1] - offsets[row], 0) : 0;
  const bytes = new Uint8Array(size * count + textBytes);
  const view = new DataView(bytes.buffer);
  switch (element.type) {
    case 'INT32':
      for (let i = 0; i < count; i++)
        view.setInt32(4 * i, vector.layout === 'int32' ? ints[rows[i]] : doubles[rows[i]], true);
      break;
    case 'INT64':
      for (let i = 0; i < count; i++) writeInt64(view, 8 * i, vector, rows[i]);
      break;
    case 'FLOAT':
      for (let i = 0; i < count; i++) view.setFloat32(4 * i, doubles[rows[i]], true);
      break;
    case 'DOUBLE':
      for (let i = 0; i < count; i++) view.setFloat64(8 * i, doubles[rows[i]], true);
      break;
    case 'FIXED_LEN_BYTE_ARRAY':
      for (let i = 0; i < count; i++) writeBigEndian(bytes, size * i, size, vector, rows[i]);
      break;
    default:
      for (let i = 0, at = 0; i < count; i++) {
        const length = offsets[rows[i] + 1] - offsets[rows[i]];
        view.setUint32(at, length, true);
        copyBytes(vector.bytes, offsets[rows[i]], offsets[rows[i] + 1], bytes, at + 4);
        at += 4 + length;
      }
  }
  return bytes;
}

function appendPacked(page: ByteWriter, levels: number[], highest: number): void {
  const runs = encodeHybrid(levels, bitWidth(highest));
  page.appendUint32(runs.length);
  page.appendBytes(runs);
}

/** Writes the levels of some rows. Gives the number of levels, and the positions of the non-NULL values in the leaf's vector. */
function startPage(
  page: ByteWriter,
  vector: Vector,
  leaf: WrittenLeaf,
  start: number,
  end: number,
): [number, Int32Array] {
  if (leaf.steps.length > 1) {
    const { definitions, repetitions, rows } = shred(vector, leaf, start, end);
    if (leaf.depth > 0) appendPacked(page, repetitions, leaf.depth);
    appendPacked(page, definitions, leaf.defined);
    return [definitions.length, Int32Array.from(rows)];
  }
  const rows = new Int32Array(end - start);
  let present = 0;
  for (let row = start; row < end; row++) if (!isNullAt(vector.validity, row)) rows[present++] = row;
  appendLevels(page, vector, start, end - start, present);
  return [end - start, rows.subarray(0, present)];
}

/** The body of a version 1 data page, and its number of values with NULLs. `start` must be a multiple of 8. */
export function encodePage(
  vector: Vector,
  leaf: WrittenLeaf,
  start: number,
  end: number,
  dictionary: ChunkDictionary | undefined,
): Readonly<{ body: Uint8Array; count: number }> {
  const page = new ByteWriter();
  const [count, rows] = startPage(page, vector, leaf, start, end);
  if (dictionary) {
    const { entries, indices } = dictionary;
    const width = Math.max(1, bitWidth(entries.length - 1));
    for (let index = 0; index < rows.length; index++) rows[index] = indices[rows[index]];
    page.appendUint8(width);
    page.appendBytes(encodeHybrid(rows, width));
  } else page.appendBytes(encodeValues(leafVector(vector, leaf), rows, leaf.element));
  return { body: page.getBytes(), count };
}
