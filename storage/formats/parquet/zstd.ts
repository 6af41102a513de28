/** Decompresses Zstandard pages, after checking the sizes that their frames declare. */

import { decompressZstd as decompressFrames } from 'hyparquet-compressors';
import { Cursor } from './cursor.js';

const MAGIC = 0xfd2fb528;
/** The magic number of a skippable frame, without its lowest four bits, which vary. */
const SKIPPABLE_MAGIC = 0x184d2a5;
const REPEATED_BLOCK = 1;
const COMPRESSED_BLOCK = 2;
/** The format's own decoder refuses larger ones by default. */
const MAX_WINDOW_BYTES = 2 ** 27;

function littleEndian(cursor: Cursor, size: number): number {
  return cursor.take(size).reduceRight((value, byte) => 256 * value + byte, 0);
}

/** Moves past a frame, whose magic number has been read, and gives the least that it claims to hold. */
function skipFrame(cursor: Cursor): number {
  const flags = littleEndian(cursor, 1);
  const isOneSegment = (flags & 32) !== 0;
  if (!isOneSegment && 2 ** (10 + (littleEndian(cursor, 1) >> 3)) > MAX_WINDOW_BYTES)
    throw new Error('a Zstandard window is too large');
  cursor.skip([0, 1, 2, 4][flags & 3]);
  const declared = littleEndian(cursor, flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment));
  let [inBlocks, isLast] = [0, false];
  while (!isLast) {
    const header = littleEndian(cursor, 3);
    const [kind, size] = [(header >> 1) & 3, header >> 3];
    cursor.skip(kind === REPEATED_BLOCK ? 1 : size);
    if (kind !== COMPRESSED_BLOCK) inBlocks += size;
    isLast = (header & 1) === 1;
  }
  cursor.skip(flags & 4);
  return Math.max(declared, inBlocks);
}

/** The decoder allocates whatever size the frames declare, so that is first checked against the page's header. */
export function decompressZstd(input: Uint8Array, length: number): Uint8Array {
  let claimed = 0;
  for (const cursor = new Cursor(input); cursor.remaining > 0; ) {
    const magic = littleEndian(cursor, 4);
    if (magic === MAGIC) claimed += skipFrame(cursor);
    else if (magic >>> 4 === SKIPPABLE_MAGIC) cursor.takePrefixed();
    else throw new Error('a page is not in Zstandard');
  }
  if (claimed > length) throw new Error('a page has another size than its header says');
  return decompressFrames(input);
}
