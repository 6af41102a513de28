import { readVarInt } from 'hyparquet/src/thrift.js';
import { kernelsFor } from '../../../columnar/kernels.js';
import { Cursor } from './cursor.js';

/** A 32-bit load holds a value of this many bits wherever in a byte it starts. */
const MAX_SINGLE_LOAD_WIDTH = 25;

function unpackQuickly(
  view: DataView,
  base: number,
  firstBit: number,
  width: number,
  target: Int32Array,
  start: number,
  end: number,
): void {
  const mask = ~(-1 << width);
  let bit = firstBit;
  let at = start;
  if (2 * width <= MAX_SINGLE_LOAD_WIDTH) {
    for (; at + 1 < end; at += 2, bit += 2 * width) {
      const pair = view.getInt32(base + (bit >> 3), true) >> (bit & 7);
      target[at] = pair & mask;
      target[at + 1] = (pair >> width) & mask;
    }
  }
  for (; at < end; at++, bit += width) target[at] = (view.getInt32(base + (bit >> 3), true) >> (bit & 7)) & mask;
}

/** Decodes Parquet's RLE/bit-packing hybrid, in which levels and dictionary indices are stored, a batch at a time. */
export class HybridDecoder {
  private readonly cursor: Cursor;
  private runLength = 0;
  private isRepeated = false;
  private repeatedValue = 0;
  /** For a packed run: where it starts, and how many of its values have been read. */
  private packedStart = 0;
  private packedIndex = 0;

  constructor(
    bytes: Uint8Array,
    private readonly width: number,
  ) {
    if (!(width <= 32)) throw new Error('a page has an impossible bit width');
    this.cursor = new Cursor(bytes);
  }

  /** Skips the next `count` values if all of them are known to be `value` without unpacking. */
  skipIfAll(value: number, count: number): boolean {
    if (this.runLength === 0) this.startRun();
    if (!this.isRepeated || this.repeatedValue !== value || this.runLength < count) return false;
    this.runLength -= count;
    return true;
  }

  /** Returns the highest value, or -1 if there is none. */
  read(target: Int32Array, count: number): number {
    const { bytes } = this.cursor;
    const kernels = kernelsFor(bytes, target);
    const [input, output] = [bytes.byteOffset, target.byteOffset];
    let highest = -1;
    for (let filled = 0; filled < count; ) {
      if (this.runLength === 0) this.startRun();
      const length = Math.min(this.runLength, count - filled);
      if (length === 0) continue;
      let most = this.repeatedValue;
      if (this.isRepeated) target.fill(most, filled, filled + length);
      else {
        const firstBit = this.packedIndex * this.width;
        const base = (this.packedStart + Math.floor(firstBit / 8)) | 0;
        most = kernels
          ? kernels.unpackBits(input + base, firstBit & 7, this.width, length, output + 4 * filled)
          : this.unpack(base, firstBit & 7, target, filled, length);
        this.packedIndex += length;
      }
      highest = Math.max(highest, most >>> 0);
      this.runLength -= length;
      filled += length;
    }
    return highest;
  }

  private startRun(): void {
    const { cursor, width } = this;
    const header = readVarInt(cursor);
    this.isRepeated = (header & 1) === 0;
    if (this.isRepeated) {
      this.runLength = header >>> 1;
      const start = cursor.skip((width + 7) >> 3);
      this.repeatedValue = 0;
      for (let at = cursor.offset - 1; at >= start; at--)
        this.repeatedValue = (this.repeatedValue << 8) | cursor.bytes[at];
      return;
    }
    // Some writers leave out the padding of the last group of eight.
    const byteLength = Math.min((header >>> 1) * width, cursor.remaining);
    this.runLength = width === 0 ? (header >>> 1) * 8 : Math.floor((byteLength * 8) / width);
    this.packedStart = cursor.skip(byteLength);
    this.packedIndex = 0;
  }

  private unpack(base: number, firstBit: number, target: Int32Array, start: number, count: number): number {
    const { width } = this;
    const { view, bytes } = this.cursor;
    const mask = width === 32 ? -1 : (1 << width) - 1;
    const loadable =
      width > MAX_SINGLE_LOAD_WIDTH || width === 0 ? 0 : Math.floor(((bytes.length - base - 4) * 8) / width);
    const quickCount = Math.max(0, Math.min(count, loadable)) | 0;
    unpackQuickly(view, base, firstBit, width | 0, target, start | 0, (start + quickCount) | 0);
    for (let i = quickCount, bit = firstBit + i * width; i < count; i++, bit += width) {
      let window = 0;
      for (let byte = 4; byte >= 0; byte--) window = window * 256 + (bytes[base + (bit >> 3) + byte] ?? 0);
      target[start + i] = (window / 2 ** (bit & 7)) & mask;
    }
    let highest = 0;
    for (let i = start; i < start + count; i++) highest = Math.max(highest, target[i] >>> 0);
    return highest;
  }
}

export function bitWidth(highest: number): number {
  return 32 - Math.clz32(highest);
}
