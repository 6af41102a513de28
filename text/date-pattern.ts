import { notImplemented, sqlError } from '../core/errors.js';

/** One piece of a Java date pattern: a run of one letter, literal text, or a section in square brackets. */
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
  X: 3,
  x: 3,
  Z: 3,
};
const UNIMPLEMENTED_FIELD = /^(?:G{1,4}|F|VV|z{1,4}|O|OOOO|X{4,5}|x{4,5}|Z{4,5})$/;
/** What Spark 2 accepted and later versions refuse, such as week-based years. */
const WITHDRAWN_FIELD = /^[YWwuGyMLdDEFaHkKhmsSzZ]/;

function field(run: string, pattern: string): PatternPart {
  if (run.length <= (MAX_WIDTH[run[0]] ?? 0)) return { kind: 'field', letter: run[0], width: run.length };
  if (UNIMPLEMENTED_FIELD.test(run)) throw notImplemented(`'${run}' in a date pattern`);
  throw sqlError(
    WITHDRAWN_FIELD.test(run)
      ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION'
      : 'INVALID_DATETIME_PATTERN.WITH_SUGGESTION',
    `'${run}' is not allowed in the date pattern '${pattern}'. A full pattern reads 'yyyy-MM-dd HH:mm:ss.SSS'.`,
  );
}

export function parsePattern(pattern: string): PatternPart[] {
  const sections: PatternPart[][] = [[]];
  for (const [piece, letter, quoted] of pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|./gs)) {
    const parts = sections[sections.length - 1];
    if (letter) parts.push(field(piece, pattern));
    else if (quoted !== undefined) parts.push({ kind: 'text', text: quoted.replaceAll("''", "'") || "'" });
    else if (piece === '[') {
      sections.push([]);
      parts.push({ kind: 'optional', parts: sections[sections.length - 1] });
    } else if (piece === ']' && sections.length > 1) sections.pop();
    else if ("]'{}#".includes(piece)) {
      throw sqlError('INVALID_DATETIME_PATTERN.WITH_SUGGESTION', `The date pattern '${pattern}' has a stray ${piece}.`);
    } else parts.push({ kind: 'text', text: piece });
  }
  return sections[0];
}
