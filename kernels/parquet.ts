/** Decodes Parquet's bit-packed integers, and its PLAIN encoding of INT64 and BYTE_ARRAY. */

import { copyLoosely } from './copy';

/** A 32-bit lane holds a value of this many bits wherever in a byte it starts. */
const MAX_LANE_WIDTH: u32 = 25;

function unpackOne(input: usize, bit: u32, mask: u32): u32 {
  return <u32>(load<u64>(input + (bit >> 3)) >> <u64>(bit & 7)) & mask;
}

/** A swizzle mask that moves to each lane the four bytes holding the value whose bit offset is that lane of `starts`. */
function laneBytes(starts: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(starts, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** Lanes cannot be shifted by different amounts, so they are multiplied until each value starts at bit 7. */
function laneFactors(starts: v128): v128 {
  const powers = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  return v128.and(i8x16.swizzle(powers, v128.and(starts, i32x4.splat(7))), i32x4.splat(0xff));
}

function unpackFour(input: usize, bytes: v128, factors: v128, masks: v128): v128 {
  return v128.and(i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(input), bytes), factors), 7), masks);
}

export function unpackBits(input: usize, firstBit: u32, width: u32, count: u32, output: usize): u32 {
  const mask = <u32>(((<u64>1) << (<u64>width)) - 1);
  let highest: u32 = 0;
  let done: u32 = 0;
  if (width <= MAX_LANE_WIDTH) {
    // Eight values take whole bytes, so the same masks and factors serve every group of eight.
    const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width));
    const halfBit = firstBit + 4 * width;
    const lowStarts = i32x4.add(steps, i32x4.splat(firstBit));
    const highStarts = i32x4.add(steps, i32x4.splat(halfBit & 7));
    const lowBytes = laneBytes(lowStarts);
    const highBytes = laneBytes(highStarts);
    const lowFactors = laneFactors(lowStarts);
    const highFactors = laneFactors(highStarts);
    const masks = i32x4.splat(mask);
    let most = i32x4.splat(0);
    for (let from = input; done + 8 <= count; done += 8, from += width) {
      const low = unpackFour(from, lowBytes, lowFactors, masks);
      const high = unpackFour(from + (halfBit >> 3), highBytes, highFactors, masks);
      v128.store(output + 4 * done, low);
      v128.store(output + 4 * done, high, 16);
      most = i32x4.max_u(most, i32x4.max_u(low, high));
    }
    highest = max<u32>(
      max<u32>(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)),
      max<u32>(i32x4.extract_lane(most, 2), i32x4.extract_lane(most, 3)),
    );
  }
  for (; done < count; done++) {
    const value = unpackOne(input, firstBit + done * width, mask);
    store<u32>(output + 4 * done, value);
    highest = max<u32>(highest, value);
  }
  return highest;
}

export function readInt64(input: usize, count: u32, output: usize): bool {
  let magnitudes: i64 = 0;
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const value = load<i64>(input + at);
    store<f64>(output + at, <f64>value);
    magnitudes |= (value ^ (value >> 63)) - (value >> 63);
  }
  return <u64>magnitudes >> 53 === 0;
}

export function measureByteArrays(input: usize, available: u32, count: u32, offsets: usize): i32 {
  let used: u32 = 0;
  let total: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const length = load<u32>(input + used);
    used += 4;
    if (used > available || length > available - used) return -1;
    used += length;
    total += length;
    store<u32>(offsets + 4 * index, total, 4);
  }
  return total;
}

export function copyByteArrays(input: usize, count: u32, offsets: usize, output: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const start = load<u32>(offsets + at);
    inline.always(copyLoosely(output + start, input + start + at + 4, load<u32>(offsets + at, 4) - start));
  }
}
