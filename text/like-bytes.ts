/** The fast path of LIKE: a pattern whose only wildcard is % is matched on UTF-8 bytes, with no decoding. */

import { encodeUtf8 } from '../core/utf8.js';

/** Whether the text in `bytes` from `start` to `end` matches. */
export type BytesMatcher = (bytes: Uint8Array, start: number, end: number) => boolean;

/** A run of literal text. `shifts` is Horspool's table: how far to advance, by the byte under the run's last position. */
type Run = Readonly<{ text: Uint8Array; shifts: Int32Array }>;

function runOf(literal: string): Run {
  const text = encodeUtf8(literal);
  const shifts = new Int32Array(256).fill(text.length);
  for (let at = 0; at < text.length - 1; at++) shifts[text[at]] = text.length - 1 - at;
  return { text, shifts };
}

function isAt(text: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text[at]) return false;
  return true;
}

/** Where the first occurrence ends, or -1. This is Horspool's search. */
function endOfRun({ text, shifts }: Run, bytes: Uint8Array, start: number, end: number): number {
  const last = text.length - 1;
  const lastByte = text[last];
  for (let at = start + last; at < end; ) {
    const byte = bytes[at];
    if (byte === lastByte && isAt(text, bytes, at - last)) return at + 1;
    at += shifts[byte];
  }
  return -1;
}

/** Matches a pattern that is `literals` with % between them. In UTF-8 no character's bytes occur inside another's. */
export function bytesMatcher(literals: readonly string[]): BytesMatcher {
  const [prefix, suffix] = [literals[0], literals[literals.length - 1]].map(encodeUtf8);
  if (literals.length === 1) return (bytes, start, end) => end - start === prefix.length && isAt(prefix, bytes, start);
  const runs = literals.slice(1, -1).filter(Boolean).map(runOf);
  return (bytes, start, end) => {
    const suffixStart = end - suffix.length;
    let at = start + prefix.length;
    if (at > suffixStart || !isAt(prefix, bytes, start) || !isAt(suffix, bytes, suffixStart)) return false;
    for (let run = 0; run < runs.length && at >= 0; run++) at = endOfRun(runs[run], bytes, at, suffixStart);
    return at >= 0;
  };
}
