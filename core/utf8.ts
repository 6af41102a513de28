/** UTF-8 in ranges of byte arrays. Short texts are handled by loops, which cost less than a call into Node. */

/** Up to this length, a loop is faster than a call to `Buffer`. */
const SHORT_TEXT = 12;

export function asBuffer(bytes: Uint8Array, start = 0, end = bytes.length): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function asDataView({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return asBuffer(bytes, start, end).toString('utf8');
}

export function encodeUtf8(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, 'utf8'));
}

/** Writes `text` at `start`, where there must be room for three bytes a character, and returns where it ends. */
export function writeUtf8(text: string, target: Uint8Array, start: number): number {
  if (text.length <= 4 * SHORT_TEXT) {
    let at = 0;
    for (; at < text.length && text.charCodeAt(at) < 0x80; at++) target[start + at] = text.charCodeAt(at);
    if (at === text.length) return start + at;
  }
  return start + asBuffer(target, start, start + 3 * text.length).write(text, 'utf8');
}

export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  // On shared memory, `set` copies unaligned bytes one at a time.
  if (end - start > 64) Buffer.prototype.copy.call(source, target, at, start, end);
  else for (let from = start, to = at; from < end; from++, to++) target[to] = source[from];
}

export function compareBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): number {
  const shared = Math.min(leftEnd - leftStart, rightEnd - rightStart);
  for (let i = 0; i < shared; i++) {
    const difference = left[leftStart + i] - right[rightStart + i];
    if (difference !== 0) return difference;
  }
  return leftEnd - leftStart - (rightEnd - rightStart);
}

export function equalBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): boolean {
  const length = leftEnd - leftStart;
  if (length !== rightEnd - rightStart) return false;
  for (let i = 0; i < length; i++) if (left[leftStart + i] !== right[rightStart + i]) return false;
  return true;
}

/** Orders by code point, as UTF-8 bytes do. JavaScript's `<` puts emoji before U+E000 to U+FFFF. */
export function compareStrings(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) {
    if (left.charCodeAt(i) !== right.charCodeAt(i)) return (left.codePointAt(i) ?? 0) - (right.codePointAt(i) ?? 0);
  }
  return left.length - right.length;
}
