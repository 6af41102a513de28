/** Java's character classes, as classes of JavaScript's `v` mode. `flags` are Java's inline flags. */

import { notImplemented } from '../../core/errors.js';

/** Each name's members in ASCII, and then under the flag U. */
const POSIX_CLASSES = new Map(
  Object.entries({
    Lower: ['a-z', '\\p{Lowercase}'],
    Upper: ['A-Z', '\\p{Uppercase}'],
    ASCII: ['\\x00-\\x7f'],
    Alpha: ['a-zA-Z', '\\p{Alphabetic}'],
    Digit: ['0-9', '\\p{Nd}'],
    Alnum: ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}'],
    Punct: ['\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e', '\\p{P}'],
    Graph: ['\\x21-\\x7e', '[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]'],
    Print: ['\\x20-\\x7e', '[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}]'],
    Blank: [' \\t', '\\p{Zs}\\t'],
    Cntrl: ['\\x00-\\x1f\\x7f', '\\p{Cc}'],
    XDigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}'],
    Space: [' \\t-\\r', '\\p{White_Space}'],
    Word: ['a-zA-Z0-9_', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}'],
    Horizontal: ['\\t\\p{Zs}\\u180e'],
    Vertical: ['\\n-\\r\\x85\\u2028\\u2029'],
  }),
);
const SHORTHANDS = new Map(Object.entries({ d: 'Digit', s: 'Space', w: 'Word', h: 'Horizontal', v: 'Vertical' }));
const JAVA_PROPERTIES = new Map(
  Object.entries({
    javaLowerCase: 'Lowercase',
    javaUpperCase: 'Uppercase',
    javaLetter: 'L',
    javaDigit: 'Nd',
    Digit: 'Nd',
    Whitespace: 'White_Space',
    Control: 'Cc',
  }),
);
/** A wider range is taken to hold both cases already. */
const MAX_FOLDED_RANGE = 4096;

function posixClass(name: string, flags: string): string | undefined {
  const members = POSIX_CLASSES.get(flags.includes('i') && (name === 'Lower' || name === 'Upper') ? 'Alpha' : name);
  return members && `[${flags.includes('U') ? members[members.length - 1] : members[0]}]`;
}

/** The class for a shorthand such as `\d` or `\w`. */
export function namedClass(letter: string, flags: string): string {
  return posixClass(SHORTHANDS.get(letter) as string, flags) as string;
}

/** `\p{…}`, or undefined if there is no such property. */
export function propertyClass(name: string, flags: string): string | undefined {
  if (/^(?:In|blk=|block=)/.test(name)) throw notImplemented('Unicode blocks in a regular expression');
  const bare = name.replace(/^(?:Is|sc=|script=|gc=|general_category=)/, '');
  const known = JAVA_PROPERTIES.get(bare) ?? (flags.includes('i') && /^L[lut]$/.test(bare) ? 'LC' : bare);
  const script = `Script=${bare.slice(0, 1).toUpperCase()}${bare.slice(1).toLowerCase()}`;
  const valid = [known, script].find((property) => /^[\w=]+$/.test(property) && isProperty(property));
  return posixClass(name, flags) ?? (valid ? `\\p{${valid}}` : posixClass(bare, `${flags}U`));
}

function isProperty(property: string): boolean {
  try {
    return new RegExp(`\\p{${property}}`, 'v') instanceof RegExp;
  } catch {
    return false;
  }
}

const escaped = (point: number): string => `\\u{${point.toString(16)}}`;

/** The members of a class for some code points. Without the flag u, Java ignores the case of ASCII letters alone. */
export function rangeSource(first: number, last: number, flags: string): string {
  let source = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
  const lastFolded = !flags.includes('i') ? -1 : Math.min(last, /[uU]/.test(flags) ? first + MAX_FOLDED_RANGE : 0x7f);
  for (let point = first; point <= lastFolded; point++) {
    const character = String.fromCodePoint(point);
    for (const other of [character.toLowerCase(), character.toUpperCase()])
      if (other !== character && other.length === character.length) source += escaped(other.codePointAt(0) as number);
  }
  return source;
}
