/**
 * Snappy's block format: a sequence of literals and of copies from earlier output. Each starts with a tag byte, whose
 * low two bits give its kind. Both directions move 16 bytes at a time, and rely on the slack after each array.
 */

import { copyLoosely } from './copy';

/** The kinds of copy whose distance takes one and two more bytes. */
const COPY_1: u32 = 1;
const COPY_2: u32 = 2;
/** Up to this, a literal's length is in its tag. Higher tags say how many bytes hold the length. */
const MAX_TAG_LENGTH: u32 = 60;
const FRAGMENT_BYTES: usize = 1 << 16;
const HASH_BITS: u32 = 14;
/** The compressor's hash table: by the hash of four bytes, their latest offset in the fragment. */
const LAST_SEEN: usize = memory.data(2 << 14);

export function decompressSnappy(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  let from = input;
  let to = output;
  let tag = <u32>load<u8>(from);
  while (from < inputEnd && to < outputEnd) {
    const word = load<u64>(from, 1);
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      from++;
      if (length <= 16) {
        tag = load<u8>(from + length);
        v128.store(to, v128.load(from));
        from += length;
        to += length;
        continue;
      }
      if (length > MAX_TAG_LENGTH) {
        const size = length - MAX_TAG_LENGTH;
        from += size;
        length = (<u32>word & (u32.MAX_VALUE >> (32 - 8 * size))) + 1;
      }
      if (length === 0 || from > inputEnd || length > inputEnd - from || length > outputEnd - to) return false;
      inline.always(copyLoosely(to, from, length));
      from += length;
      tag = load<u8>(from);
    } else {
      const entry = load<u32>(COPIES + 4 * tag);
      length = entry >> 24;
      const size = kind + <u32>(kind === 3);
      const distance = (<u32>word & (u32.MAX_VALUE >> (32 - 8 * size))) + (entry & 0xffff);
      tag = <u32>(word >> <u64>(8 * size)) & 0xff;
      from += size + 1;
      if (distance - 1 >= to - output) return false;
      if (length <= 16 && distance >= length) v128.store(to, v128.load(to - distance));
      else inline.always(repeat(to, distance, length));
    }
    to += length;
  }
  return from === inputEnd && to === outputEnd;
}

/** By the tag of a copy: its length in the highest byte, and the part of its distance that the tag holds. */
const COPIES: usize = memory.data(4 * 256);
for (let tag: u32 = 0; tag < 256; tag++)
  store<u32>(
    COPIES + 4 * tag,
    (tag & 3) === COPY_1 ? ((((tag >> 2) & 7) + 4) << 24) | ((tag >> 5) << 8) : ((tag >> 2) + 1) << 24,
  );

/** A copy may overlap its own output, and then repeats it. */
function repeat(to: usize, distance: u32, length: u32): void {
  const source = to - distance;
  if (distance >= 16) for (let at: usize = 0; at < length; at += 16) v128.store(to + at, v128.load(source + at));
  else
    for (let done: usize = 0; done < length; done += distance + done) {
      // The bytes from `source` on are whole repetitions of the pattern, and each step doubles them.
      if (distance + done > 16) {
        const period = distance + done;
        for (let at = done; at < length; at += 16) v128.store(to + at, v128.load(to + at - period));
        return;
      }
      v128.store(to + done, v128.load(source));
    }
}

function writeLiteral(output: usize, from: usize, length: u32): usize {
  const isShort = length <= MAX_TAG_LENGTH;
  store<u32>(output, isShort ? (length - 1) << 2 : ((MAX_TAG_LENGTH + 1) << 2) | ((length - 1) << 8));
  const to = output + (isShort ? 1 : 3);
  copyLoosely(to, from, length);
  return to + length;
}

function writeCopy(output: usize, distance: u32, length: u32): usize {
  let to = output;
  let left = length;
  // A copy has at most 64 bytes. Taking 60 at a time leaves the last one the four that it needs.
  for (; left > 64; left -= MAX_TAG_LENGTH, to += 3)
    store<u32>(to, COPY_2 | ((MAX_TAG_LENGTH - 1) << 2) | (distance << 8));
  const isShort = <u32>(left < 12) & <u32>(distance < 2048);
  const short = COPY_1 | ((left - 4) << 2) | ((distance >> 8) << 5) | ((distance & 0xff) << 8);
  store<u32>(to, select<u32>(short, COPY_2 | ((left - 1) << 2) | (distance << 8), isShort));
  return to + 3 - isShort;
}

function matchLength(earlier: usize, at: usize, end: usize): u32 {
  let length: u32 = 4;
  while (at + length < end) {
    const difference = load<u64>(earlier + length) ^ load<u64>(at + length);
    length += <u32>(ctz(difference) >> 3);
    if (difference !== 0) break;
  }
  return min<u32>(length, end - at);
}

function compressFragment(start: usize, end: usize, output: usize): usize {
  memory.fill(LAST_SEEN, 0, 2 << HASH_BITS);
  let to = output;
  let pending = start;
  // The longer nothing matches, the more bytes are skipped, so incompressible data is quick.
  let misses: u32 = 32;
  for (let at = start + 1; at + 4 <= end; ) {
    const word = load<u32>(at);
    const slot = LAST_SEEN + (((word * 0x1e35a7bd) >> (32 - HASH_BITS)) << 1);
    const earlier = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(earlier) !== word) {
      at += misses >> 5;
      misses += misses >> 5;
      continue;
    }
    if (at > pending) to = writeLiteral(to, pending, at - pending);
    const length = matchLength(earlier, at, end);
    to = writeCopy(to, at - earlier, length);
    at += length;
    pending = at;
    misses = 32;
  }
  return pending < end ? writeLiteral(to, pending, end - pending) : to;
}

export function compressSnappy(input: usize, length: u32, output: usize): u32 {
  let to = output;
  let rest = length;
  for (; rest >= 0x80; rest >>= 7) store<u8>(to++, rest | 0x80);
  store<u8>(to++, rest);
  for (let start = input; start < input + length; start += FRAGMENT_BYTES)
    to = compressFragment(start, min<usize>(start + FRAGMENT_BYTES, input + length), to);
  return to - output;
}
