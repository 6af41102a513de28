/** Detects a text file's encoding from its first bytes, and decodes it a block at a time. */

import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../core/utf8.js';

/** Longer marks first, because that of UTF-32LE begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Where the zero bytes fall in ASCII text of each wide encoding. */
const ZERO_PATTERNS = new Map([
  ['x0x0', 'utf-16le'],
  ['0x0x', 'utf-16be'],
  ['x000', 'utf-32le'],
  ['000x', 'utf-32be'],
]);

/** The encoding that a text's first bytes show, and the length of its byte-order mark. */
export function detectEncoding(head: Uint8Array): { encoding: string | undefined; markLength: number } {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => head[index] === byte));
  if (marked) return { encoding: marked[0], markLength: marked[1].length };
  const zeros = Array.from(head.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return { encoding: ZERO_PATTERNS.get(zeros), markLength: 0 };
}

/** Turns bytes into text block by block. `isLast` marks the final block. */
export type Decoder = (bytes: Uint8Array, isLast: boolean) => string;

function utf32Decoder(littleEndian: boolean): Decoder {
  let pending = Buffer.alloc(0);
  return (bytes, isLast) => {
    const all = Buffer.concat([pending, bytes]);
    const whole = all.length - (all.length % 4);
    let text = '';
    for (let at = 0; at < whole; at += 4) {
      const codePoint = littleEndian ? all.readUInt32LE(at) : all.readUInt32BE(at);
      text += String.fromCodePoint(codePoint > 0x10ffff ? 0xfffd : codePoint);
    }
    pending = all.subarray(whole);
    return isLast && pending.length > 0 ? `${text}\ufffd` : text;
  };
}

/** A decoder for an encoding as Java names it, or undefined if there is none. */
export function createDecoder(encoding: string): Decoder | undefined {
  const name = encoding.toLowerCase().replaceAll('_', '-');
  if (/^utf-?32(?:[lb]e)?$/.test(name)) return utf32Decoder(name.endsWith('le'));
  // The web's decoders take these names to mean other encodings than Java does.
  if (/^(?:iso-?8859-1|latin-?1)$/.test(name)) return (bytes) => asBuffer(bytes).toString('latin1');
  try {
    const decoder = new TextDecoder(name === 'utf-16' ? 'utf-16be' : name, { ignoreBOM: true });
    // Streaming also avoids a shortcut in some Node versions that reads Windows-1252 as Latin-1.
    return (bytes, isLast) => decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : '');
  } catch {
    return undefined;
  }
}

/** A whole file's text, or undefined if it is in no Unicode encoding. */
export function decodeUnicode(bytes: Uint8Array): string | undefined {
  const { encoding = 'utf-8', markLength } = detectEncoding(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) return undefined;
  return createDecoder(encoding)?.(bytes.subarray(markLength), true);
}
