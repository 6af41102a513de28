/** The syntax of Java's date patterns, such as `yyyy-MM-dd[ HH:mm]`, which the formatter and the parser share. */

import { sqlError } from '../core/errors.js';

/** One token of a Java date pattern: a run of one letter, literal text, or a section in square brackets. */
export type PatternPart =
  | Readonly<{ kind: 'field'; letter: string; width: number }>
  | Readonly<{ kind: 'text'; text: string }>
  | Readonly<{ kind: 'optional'; parts: readonly PatternPart[] }>;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** The longest run of each letter that Spark accepts. */
const MAX_WIDTH: Readonly<Record<string, number>> = {
  y: 6,
  M: 4,
  L: 4,
  d: 2,
  D: 3,
  Q: 4,
  q: 4,
  E: 4,
  a: 1,
  H: 2,
  k: 2,
  K: 2,
  h: 2,
  m: 2,
  s: 2,
  S: 9,
  X: 5,
  x: 5,
  Z: 5,
  G: 4,
  F: 1,
  V: 2,
  z: 4,
  v: 4,
  O: 4,
};
const MALFORMED_FIELD = /^(?:V|OO|OOO|vv|vvv)$/;
/** What Spark 2 accepted and later versions refuse, such as week-based years. */
const WITHDRAWN_FIELD = /^[YWwuGyMLdDEFaHkKhmsSzZ]/;

function field(run: string, pattern: string): PatternPart {
  if (run.length <= (MAX_WIDTH[run[0]] ?? 0) && !MALFORMED_FIELD.test(run))
    return { kind: 'field', letter: run[0], width: run.length };
  throw sqlError(
    WITHDRAWN_FIELD.test(run) || /^[ec]/.test(run)
      ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION'
      : 'INVALID_DATETIME_PATTERN.WITH_SUGGESTION',
    `'${run}' is not allowed in the date pattern '${pattern}'. A full pattern reads 'yyyy-MM-dd HH:mm:ss.SSS'.`,
  );
}

/** With an era, `y` is the year of the era, and never negative. */
export function hasEra(parts: readonly PatternPart[]): boolean {
  return parts.some((part) =>
    part.kind === 'optional' ? hasEra(part.parts) : part.kind === 'field' && part.letter === 'G',
  );
}

export function eraNames(width: number): readonly [string, string] {
  return width === 4 ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'];
}

/** A regular expression for any of these texts, which tries the longest first. */
export function alternatives(texts: readonly string[]): string {
  return texts
    .toSorted((left, right) => right.length - left.length)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
    .join('|');
}

export function parsePattern(pattern: string): PatternPart[] {
  const sections: PatternPart[][] = [[]];
  for (const [token, letter, quoted] of pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|./gs)) {
    const parts = sections[sections.length - 1];
    if (letter) parts.push(field(token, pattern));
    else if (quoted !== undefined) parts.push({ kind: 'text', text: quoted.replaceAll("''", "'") || "'" });
    else if (token === '[') {
      sections.push([]);
      parts.push({ kind: 'optional', parts: sections[sections.length - 1] });
    } else if (token === ']' && sections.length > 1) sections.pop();
    else if ("]'{}#".includes(token)) {
      throw sqlError('INVALID_DATETIME_PATTERN.WITH_SUGGESTION', `The date pattern '${pattern}' has a stray ${token}.`);
    } else parts.push({ kind: 'text', text: token });
  }
  return sections[0];
}
