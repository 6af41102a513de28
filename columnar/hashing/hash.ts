/** The 32-bit hash of key columns that hash tables, shuffles and runtime filters share. It is not Spark's `hash()`. */

import { MAX_NARROW } from '../../core/exact.js';
import { type Column, isNullAt, positionsOf, type Vector } from '../vector.js';

const NULL_HASH = 0x2f6b_1a35;
const doubleBits = new Float64Array(1);
const doubleWords = new Int32Array(doubleBits.buffer);

/** Both the high bits, which choose a partition, and the low bits, which choose a slot, depend on all of the input. */
export function mix(hash: number, word: number): number {
  let mixed = Math.imul(hash ^ word, 0x9e37_79b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85eb_ca6b);
  return mixed ^ (mixed >>> 13);
}

function hashDouble(hash: number, value: number): number {
  // -0 equals 0 and every NaN equals every other, so they must hash alike.
  if ((value | 0) === value) return mix(hash, value | 0);
  if (Number.isNaN(value)) return mix(hash, -1);
  doubleBits[0] = value;
  return mix(mix(hash, doubleWords[1]), doubleWords[0]);
}

function hashBytes(hash: number, bytes: Uint8Array, start: number, end: number): number {
  let mixed = hash + end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    mixed = Math.imul(
      mixed ^ (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)),
      0x9e37_79b1,
    );
    mixed ^= mixed >>> 16;
  }
  let tail = 0;
  for (; at < end; at++) tail = (tail << 8) | bytes[at];
  return mix(mixed, tail);
}

function hashValue(hash: number, vector: Vector, at: number): number {
  if (isNullAt(vector.validity, at)) return mix(hash, NULL_HASH);
  switch (vector.layout) {
    case 'int32':
      return mix(hash, vector.ints[at]);
    case 'float64':
    case 'exact': {
      const nearest = hashDouble(hash, vector.doubles[at]);
      // Neighbouring wide values share their nearest double, and differ in their lowest word.
      return vector.wide && Math.abs(vector.doubles[at]) > MAX_NARROW ? mix(nearest, vector.wide[4 * at]) : nearest;
    }
    case 'bytes':
      return hashBytes(hash, vector.bytes, vector.offsets[at], vector.offsets[at + 1]);
    case 'list': {
      let mixed = mix(hash, vector.offsets[at + 1] - vector.offsets[at]);
      for (let element = vector.offsets[at]; element < vector.offsets[at + 1]; element++)
        mixed = hashValue(mixed, vector.children[0], element);
      return mixed;
    }
    case 'struct':
      return vector.children.reduce((mixed, child) => hashValue(mixed, child, at), hash);
  }
}

/** Equal keys get equal hashes on every thread, whether or not their columns have indices. */
export function hashRows(keys: readonly Column[], count: number, hashes: Int32Array): void {
  hashes.fill(0, 0, count);
  for (const key of keys) {
    const { vector } = key;
    const { ints, doubles, bytes, offsets } = vector;
    const positions = positionsOf(key, count);
    const layout = vector.validity || vector.wide ? undefined : vector.layout;
    if (layout === 'int32') for (let row = 0; row < count; row++) hashes[row] = mix(hashes[row], ints[positions[row]]);
    else if (layout === 'exact')
      for (let row = 0; row < count; row++) hashes[row] = hashDouble(hashes[row], doubles[positions[row]]);
    else if (layout === 'bytes')
      for (let row = 0; row < count; row++)
        hashes[row] = hashBytes(hashes[row], bytes, offsets[positions[row]], offsets[positions[row] + 1]);
    else for (let row = 0; row < count; row++) hashes[row] = hashValue(hashes[row], vector, positions[row]);
  }
}
