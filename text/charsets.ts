/** Strict conversion of single values, for `encode` and `decode`. Files are decoded leniently, by encodings.ts. */

import { asBuffer, encodeUtf8 } from '../core/utf8.js';

/** The character sets that Spark's `encode` and `decode` take. Each gives null for what it cannot convert. */
export type Charset = Readonly<{ encode(text: string): Uint8Array | null; decode(bytes: Uint8Array): string | null }>;

function decodeStrictly(encoding: string, bytes: Uint8Array): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return null;
  }
}

function singleByte(outside: RegExp): Charset {
  const checked = (text: string): string | null => (outside.test(text) ? null : text);
  return {
    encode: (text) => (checked(text) === null ? null : Buffer.from(text, 'latin1')),
    decode: (bytes) => checked(asBuffer(bytes).toString('latin1')),
  };
}

function decodeUtf32(bytes: Uint8Array): string | null {
  if (bytes.length % 4 !== 0) return null;
  const buffer = asBuffer(bytes);
  const isReversed = bytes.length > 0 && buffer.readUInt32LE(0) === 0xfeff;
  const points = Array.from({ length: bytes.length / 4 }, (_, index) =>
    isReversed ? buffer.readUInt32LE(4 * index) : buffer.readUInt32BE(4 * index),
  );
  return points.some((point) => point > 0x10ffff)
    ? null
    : points
        .map((point) => String.fromCodePoint(point))
        .join('')
        .replace(/^\ufeff/, '');
}

const utf16be = (text: string): Uint8Array => Buffer.from(text, 'utf16le').swap16();

export const CHARSETS = new Map<string, Charset>(
  Object.entries({
    'US-ASCII': singleByte(/[\u0080-\uffff]/),
    'ISO-8859-1': singleByte(/[\u0100-\uffff]/),
    'UTF-8': { encode: encodeUtf8, decode: (bytes) => decodeStrictly('utf-8', bytes) },
    'UTF-16BE': { encode: utf16be, decode: (bytes) => decodeStrictly('utf-16be', bytes) },
    'UTF-16LE': {
      encode: (text) => Buffer.from(text, 'utf16le'),
      decode: (bytes) => decodeStrictly('utf-16le', bytes),
    },
    'UTF-16': {
      encode: (text) => utf16be(text && `\ufeff${text}`),
      decode: (bytes) =>
        decodeStrictly(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be', bytes)?.replace(
          /^\ufeff/,
          '',
        ) ?? null,
    },
    'UTF-32': {
      encode: (text) =>
        Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) as number).buffer).swap32(),
      decode: decodeUtf32,
    },
  } satisfies Record<string, Charset>),
);
