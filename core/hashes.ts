/** The hash functions whose exact results Spark exposes. Hash tables use columnar/hashing/ instead. */

import zlib from 'node:zlib';

function rotate32(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}

export function murmurScramble(word: number): number {
  return Math.imul(rotate32(Math.imul(word, 0xcc9e_2d51), 15), 0x1b87_3593);
}

export function murmurMix(hash: number, word: number): number {
  return (Math.imul(rotate32(hash ^ murmurScramble(word), 13), 5) + 0xe654_6b64) | 0;
}

export function murmurFinish(hash: number, length: number): number {
  let mixed = hash ^ length;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85eb_ca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35);
  return mixed ^ (mixed >>> 16);
}

/** MurmurHash3, except that Spark takes each of the last bytes as a signed word of its own. */
export function murmur3(bytes: Buffer, seed: number): number {
  let hash = seed;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) hash = murmurMix(hash, bytes.readInt32LE(at));
  for (; at < bytes.length; at++) hash = murmurMix(hash, bytes.readInt8(at));
  return murmurFinish(hash, bytes.length);
}

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

function rotate64(value: bigint, by: bigint): bigint {
  const word = BigInt.asUintN(64, value);
  return BigInt.asUintN(64, word << by) | (word >> (64n - by));
}

function xxRound(state: bigint, word: bigint): bigint {
  return BigInt.asUintN(64, rotate64(state + word * P2, 31n) * P1);
}

/** XXH64, as a signed number. */
export function xxHash64(bytes: Buffer, seed: bigint): bigint {
  let at = 0;
  let hash = seed + P5;
  if (bytes.length >= 32) {
    const lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
    for (; at + 32 <= bytes.length; at += 32)
      for (let lane = 0; lane < 4; lane++) lanes[lane] = xxRound(lanes[lane], bytes.readBigUInt64LE(at + 8 * lane));
    hash = [1n, 7n, 12n, 18n].reduce((sum, by, lane) => sum + rotate64(lanes[lane], by), 0n);
    for (const lane of lanes) hash = (hash ^ xxRound(0n, lane)) * P1 + P4;
  }
  hash += BigInt(bytes.length);
  for (; at + 8 <= bytes.length; at += 8) hash = rotate64(hash ^ xxRound(0n, bytes.readBigUInt64LE(at)), 27n) * P1 + P4;
  for (; at + 4 <= bytes.length; at += 4) hash = rotate64(hash ^ (BigInt(bytes.readUInt32LE(at)) * P1), 23n) * P2 + P3;
  for (; at < bytes.length; at++) hash = rotate64(hash ^ (BigInt(bytes[at]) * P5), 11n) * P1;
  for (const [by, factor] of [
    [33n, P2],
    [29n, P3],
    [32n, 1n],
  ]) {
    hash = BigInt.asUintN(64, hash);
    hash = (hash ^ (hash >> by)) * factor;
  }
  return BigInt.asIntN(64, hash);
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = rest & 1 ? 0xedb8_8320 ^ (rest >>> 1) : rest >>> 1;
  return rest;
});

export function crc32(bytes: Uint8Array): number {
  // Node has its own from 20.15 on, and tsql supports 20.12.
  if (zlib.crc32) return zlib.crc32(bytes);
  return ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), -1) >>> 0;
}
