import { readVarInt } from 'hyparquet/src/thrift.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { kernelsFor } from '../../../columnar/kernels.js';
import type { Allocator } from '../../../columnar/memory.js';
import { replaceIfShort } from '../../../columnar/memory.js';
import { NO_BYTES } from '../../../columnar/vector.js';
import { copyBytes } from '../../../core/utf8.js';
import { Cursor } from './cursor.js';

const LITERAL = 0;
const COPY_1 = 1;
const COPY_2 = 2;
/** A literal of up to this length has the length in its tag. Higher tags say how many more bytes hold it. */
const MAX_TAG_LENGTH = 60;

/**
 * Fills `output` from a raw Snappy block. The WebAssembly decoder of hyparquet-compressors cannot serve, because it
 * grows its memory.
 */
export function decompressSnappy(input: Uint8Array, output: Uint8Array): void {
  const header = new Cursor(input);
  if (readVarInt(header) !== output.length) throw new Error('a page has another size than its header says');
  const kernels = kernelsFor(input, output);
  if (!kernels) decompressPlainly(header, output);
  else if (
    !kernels.decompressSnappy(
      input.byteOffset + header.offset,
      input.byteOffset + input.length,
      output.byteOffset,
      output.byteOffset + output.length,
    )
  )
    throw new Error('a Snappy block does not give its page');
}

function decompressPlainly(header: Cursor, output: Uint8Array): void {
  const { view, bytes: input } = header;
  let from = header.offset;
  let to = 0;
  while (from < input.length) {
    const tag = input[from++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === LITERAL) {
      if (length > MAX_TAG_LENGTH) {
        const size = length - MAX_TAG_LENGTH;
        length = 1;
        for (let byte = 0; byte < size; byte++) length += view.getUint8(from++) * (1 << (8 * byte));
      }
      if (from + length > input.length || to + length > output.length) throw new Error('a Snappy literal is too long');
      copyBytes(input, from, from + length, output, to);
      from += length;
      to += length;
      continue;
    }
    let distance: number;
    if (kind === COPY_1) {
      length = ((tag >> 2) & 7) + 4;
      distance = ((tag >> 5) << 8) | view.getUint8(from++);
    } else {
      distance = kind === COPY_2 ? view.getUint16(from, true) : view.getInt32(from, true);
      from += kind === COPY_2 ? 2 : 4;
    }
    if (distance <= 0 || distance > to || to + length > output.length) throw new Error('a Snappy copy is out of range');
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
  }
  if (to !== output.length) throw new Error('a Snappy block ends too early');
}

/** A result is valid until the next call. */
export function snappyCompressor(allocator: Allocator): (input: Uint8Array) => Uint8Array {
  let [staged, output] = [NO_BYTES, NO_BYTES];
  return (input) => {
    staged = replaceIfShort(allocator, staged, input.length);
    // The format's bound on what input that does not compress can grow to.
    output = replaceIfShort(allocator, output, 32 + Math.ceil((7 * input.length) / 6));
    const kernels = kernelsFor(staged, output);
    if (!kernels) return snappyCompress(input);
    staged.set(input);
    return output.subarray(0, kernels.compressSnappy(staged.byteOffset, input.length, output.byteOffset));
  };
}
