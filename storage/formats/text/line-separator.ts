/**
 * The option `lineSep`. The scanners know only LF and CR as ends of records, so a custom separator is rewritten to LF on
 * the way in, and the file's own line breaks are hidden until the records have been found.
 */

import { NO_BYTES } from '../../../columnar/vector.js';
import { encodeUtf8, equalBytes } from '../../../core/utf8.js';
import { CR, LF } from '../../../text/csv-scanner.js';
import type { TextStream } from './stream.js';

/** These stand in for the file's own LF and CR. Valid UTF-8 has neither byte. */
const [HIDDEN_LF, HIDDEN_CR] = [0xf8, 0xf9];

export function isCustomSeparator(separator: string | undefined): separator is string {
  return separator !== undefined && !['\n', '\r', '\r\n'].includes(separator);
}

/** Replaces every byte of each `separator` by LF, so that offsets stay as they are. */
export function withLineFeeds(stream: TextStream, separator: string): TextStream {
  const mark = encodeUtf8(separator);
  let ahead: Uint8Array = NO_BYTES;
  /** How much of `ahead` is converted already. */
  let done = 0;
  return {
    isSeekable: false,
    close: stream.close,
    *read(target, position) {
      // A separator may reach past the end of `target`, so a little more is read and kept.
      const all = Buffer.alloc(Math.max(target.length + mark.length, ahead.length));
      all.set(ahead);
      const count = ahead.length + (yield* stream.read(all.subarray(ahead.length), position + ahead.length));
      const [text, taken] = [all.subarray(0, count), Math.min(count, target.length)];

      for (let at = done; at < taken; at++) {
        if (
          text[at] === mark[0] &&
          at + mark.length <= count &&
          equalBytes(text, at, at + mark.length, mark, 0, mark.length)
        ) {
          text.fill(LF, at, at + mark.length);
          at += mark.length - 1;
        } else if (text[at] === LF || text[at] === CR) text[at] = text[at] === LF ? HIDDEN_LF : HIDDEN_CR;
        done = at + 1;
      }
      done -= taken;
      target.set(text.subarray(0, taken));
      ahead = text.subarray(taken);
      return taken;
    },
  };
}

/** Puts back the file's own line breaks in a record that has been found. */
export function restoreLineBreaks(bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++)
    if (bytes[at] === HIDDEN_LF || bytes[at] === HIDDEN_CR) bytes[at] = bytes[at] === HIDDEN_LF ? LF : CR;
}
