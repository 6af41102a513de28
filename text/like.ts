/** The general matcher for LIKE, over code points. like-bytes.ts has the fast path. */

import { sqlError } from '../core/errors.js';
import { checkInterrupted } from '../core/interruption.js';
import { checkStringLength } from '../core/limits.js';

const SURROGATE = /[\ud800-\udfff]/;

export function codePoints(text: string): string[] {
  checkStringLength(text.length);
  return Array.from(text);
}

/** Text that can be indexed by code point, as Spark counts: the string itself, or an array if it has surrogate pairs. */
export function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? codePoints(text) : text;
}

/** Backtracking over more of the pattern than this is slow enough to check for cancellation. */
const LONG_RETRY = 1000;
const ANY_RUN = Symbol('%');
const ANY_ONE = Symbol('_');
type LikePattern = readonly (string | typeof ANY_RUN | typeof ANY_ONE)[];

function parseLikePattern(pattern: string, escapeCharacter: string): LikePattern {
  const parts: LikePattern[number][] = [];
  const all = codePoints(pattern);
  for (let at = 0; at < all.length; at++) {
    if (all[at] !== escapeCharacter) parts.push(all[at] === '%' ? ANY_RUN : all[at] === '_' ? ANY_ONE : all[at]);
    else if (['%', '_', escapeCharacter].includes(all[++at])) parts.push(all[at]);
    else {
      const reason = at === all.length ? 'ESC_AT_THE_END' : 'ESC_IN_THE_MIDDLE';
      throw sqlError(
        `INVALID_FORMAT.${reason}`,
        `In the pattern '${pattern}', ${escapeCharacter} must come before %, _ or itself.`,
      );
    }
  }
  return parts;
}

/** Only the last % is ever retried, so the time is at most the product of the two lengths. */
function matchesLike(text: string | string[], pattern: LikePattern): boolean {
  let part = 0;
  let retryPart = -1;
  let retryAt = 0;
  for (let at = 0; at < text.length; ) {
    if (pattern[part] === ANY_RUN) {
      retryPart = ++part;
      retryAt = at;
    } else if (pattern[part] === ANY_ONE || pattern[part] === text[at]) {
      part++;
      at++;
    } else if (retryPart < 0) return false;
    else {
      if (part - retryPart > LONG_RETRY) checkInterrupted();
      part = retryPart;
      at = ++retryAt;
    }
  }
  while (pattern[part] === ANY_RUN) part++;
  return part === pattern.length;
}

/** Tests texts against a pattern of LIKE. */
export function likeMatcher(pattern: string, escapeCharacter: string): (text: string) => boolean {
  const parts = parseLikePattern(pattern, escapeCharacter);
  return (text) => matchesLike(characters(text), parts);
}

/** The literals between a pattern's % signs, if it can be matched on bytes: it has no `_` and no escape. */
export function literalsOfLike(pattern: string, escapeCharacter: string): string[] | undefined {
  // U+FFFD stands for any bytes that are not UTF-8.
  if (pattern.includes(escapeCharacter) || /[_\ufffd]/.test(pattern) || !pattern.isWellFormed()) return undefined;
  return pattern.split('%');
}
