/**
 * Decompresses LZ4 pages. The decoder of hyparquet-compressors is not used, because it pads a short block with zeros, and
 * can loop for ever on a damaged frame.
 */

import { copyBytes } from '../../../core/utf8.js';
import { Cursor } from './cursor.js';

const MIN_MATCH = 4;
/** A token's length of this value continues in the bytes that follow. */
const EXTENDED = 15;
const FRAME_HEADER_BYTES = 8;

/** Fills `output` from one block. */
export function decompressLz4Block(input: Uint8Array, output: Uint8Array): void {
  let [from, to] = [0, 0];
  const lengthOf = (first: number): number => {
    let length = first;
    if (first === EXTENDED)
      do length += input[from];
      while (input[from++] === 255);
    return length;
  };
  while (from < input.length) {
    const token = input[from++];
    const literals = lengthOf(token >> 4);
    if (!(from + literals <= input.length && to + literals <= output.length))
      throw new Error('an LZ4 literal is too long');
    copyBytes(input, from, from + literals, output, to);
    from += literals;
    to += literals;
    if (from === input.length) break;
    const distance = input[from] + 256 * input[from + 1];
    from += 2;
    const end = to + MIN_MATCH + lengthOf(token & 15);
    if (!(distance > 0 && distance <= to && end <= output.length)) throw new Error('an LZ4 match is out of range');
    for (; to < end; to++) output[to] = output[to - distance];
  }
  if (to !== output.length) throw new Error('an LZ4 block ends too early');
}

/** Hadoop frames each block with its two lengths. Other writers use the same codec name for one block with no frame. */
export function decompressHadoopLz4(input: Uint8Array, output: Uint8Array): void {
  const frames = new Cursor(input);
  const blocks: [Uint8Array, Uint8Array][] = [];
  let filled = 0;
  while (frames.remaining >= FRAME_HEADER_BYTES) {
    const [size, storedSize] = [frames.view.getUint32(frames.skip(4)), frames.view.getUint32(frames.skip(4))];
    if (storedSize > frames.remaining || filled + size > output.length) break;
    blocks.push([frames.take(storedSize), output.subarray(filled, filled + size)]);
    filled += size;
  }
  const isFramed = frames.remaining === 0 && filled === output.length;
  for (const [block, part] of isFramed ? blocks : [[input, output]]) decompressLz4Block(block, part);
}
