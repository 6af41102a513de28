import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';

/** A shorter RLE run costs more in headers than it saves. */
const MIN_RUN = 16;

function appendPacked(target: ByteWriter, values: ArrayLike<number>, start: number, end: number, width: number): void {
  if (start === end) return;
  const groups = (end - start + 7) >> 3;
  const bytes = new Uint8Array(groups * width);
  let pending = 0;
  let bits = 0;
  let at = 0;
  for (let index = start; index < end; index++) {
    pending |= values[index] << bits;
    for (bits += width; bits >= 8; bits -= 8, pending >>>= 8) bytes[at++] = pending;
  }
  if (bits > 0) bytes[at] = pending;
  target.appendVarInt(2 * groups + 1);
  target.appendBytes(bytes);
}

/** Parquet's RLE/bit-packing hybrid encoding, for values of at most 24 bits. */
export function encodeHybrid(values: ArrayLike<number>, width: number): Uint8Array {
  const target = new ByteWriter();
  let packedStart = 0;
  // A bit-packed run holds whole groups of eight values, so an RLE run can begin only at the end of such a group.
  for (let at = 0; at < values.length; ) {
    let end = at + 1;
    while (end < values.length && values[end] === values[at]) end++;
    if (end - at < MIN_RUN) at += 8;
    else {
      appendPacked(target, values, packedStart, at, width);
      target.appendVarInt(2 * (end - at));
      for (let shift = 0; shift < width; shift += 8) target.appendUint8((values[at] >> shift) & 0xff);
      at = packedStart = end;
    }
  }
  appendPacked(target, values, packedStart, values.length, width);
  return target.getBytes();
}
