/** A recursive-descent parser for Java's regular expressions. Character classes and anchors become JavaScript source. */

import { groupDigits } from '../../core/decimal.js';
import { notImplemented, sqlError } from '../../core/errors.js';
import { MAX_REGEX_DEPTH, MAX_REGEX_PARTS } from '../../core/limits.js';
import { namedClass, propertyClass, rangeSource } from './classes.js';

/** `source` is a class of JavaScript's `v` mode. An `assertion` is JavaScript that looks around and matches nothing. */
export type RegexNode =
  | Readonly<{ kind: 'set'; source: string }>
  | Readonly<{ kind: 'assertion'; source: string }>
  | Readonly<{ kind: 'sequence' | 'choice'; parts: readonly RegexNode[] }>
  | Readonly<{ kind: 'group'; index: number; body: RegexNode }>
  | Readonly<{ kind: 'repeat'; min: number; max: number; isLazy: boolean; body: RegexNode }>
  | Readonly<{ kind: 'atomic'; body: RegexNode }>
  | Readonly<{ kind: 'look'; isBehind: boolean; isNegated: boolean; body: RegexNode }>
  | Readonly<{ kind: 'reference'; index: number; ignoresCase: boolean }>;

export type ParsedRegex = Readonly<{ root: RegexNode; groupCount: number; groupNames: ReadonlyMap<string, number> }>;

const ANY = '[\\s\\S]';
const CONTROL_ESCAPES = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

class RegexParser {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  private at = 0;
  private flags = '';
  private depth = 0;

  constructor(private readonly pattern: string) {}

  whole(): RegexNode {
    const root = this.choice();
    if (this.at < this.pattern.length) this.fail('a ) closes nothing');
    return root;
  }

  private fail(reason: string): never {
    throw sqlError('INVALID_PARAMETER_VALUE.PATTERN', `'${this.pattern}' is not a regular expression: ${reason}.`);
  }

  /** `expression` must be sticky. */
  private take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const match = expression.exec(this.pattern);
    if (match) this.at = expression.lastIndex;
    return match;
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_REGEX_DEPTH) this.fail(`it is nested more than ${MAX_REGEX_DEPTH} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private skipComments(): void {
    if (this.has('x')) this.take(/(?:[ \t\n\v\f\r]|#[^\n\r]*)*/y);
  }

  private choice(): RegexNode {
    const parts = [this.sequence()];
    while (this.take(/\|/y)) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  private sequence(): RegexNode {
    const parts: RegexNode[] = [];
    for (
      this.skipComments();
      this.at < this.pattern.length && !'|)'.includes(this.pattern[this.at]);
      this.skipComments()
    ) {
      const quoted = this.quoted();
      const atoms = quoted ? quoted.map((point) => this.single(point)) : [this.atom()];
      const last = atoms.pop();
      if (last) parts.push(...atoms, this.quantified(last));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private quoted(): number[] | undefined {
    const match = this.take(/\\Q(.*?)(?:\\E|$)/sy);
    return match ? Array.from(match[1], (character) => character.codePointAt(0) as number) : undefined;
  }

  private quantified(body: RegexNode): RegexNode {
    this.skipComments();
    const [, symbol, low, comma, high, kind] = this.take(/(?:([*+?])|\{(\d+)(?:(,)(\d*))?\})([?+]?)/y) ?? [];
    if (kind === undefined) return body;
    const min = symbol ? Number(symbol === '+') : Number(low);
    const max = symbol === '?' ? 1 : symbol || high === '' ? Number.POSITIVE_INFINITY : Number(comma ? high : low);
    if (max < min) this.fail('a repetition ends before it starts');
    const repeat: RegexNode = { kind: 'repeat', min, max, isLazy: kind === '?', body };
    return kind === '+' ? { kind: 'atomic', body: repeat } : repeat;
  }

  private get lineEnds(): string {
    return this.has('d') ? '[\\n]' : '[\\n\\r\\x85\\u2028\\u2029]';
  }

  /** `$`: before a line's end, and never inside CR LF. Unless `isAnyLine`, only the last line's. */
  private lineEnd(isAnyLine: boolean): RegexNode {
    const ending = this.has('d') ? '\\n' : `(?:\\r\\n|(?<!\\r)\\n|[\\r\\x85\\u2028\\u2029])`;
    return { kind: 'assertion', source: `(?=$|${ending}${isAnyLine ? '' : '$'})` };
  }

  private atom(): RegexNode {
    const [character] = this.take(/./suy) as RegExpExecArray;
    if (character === '(') return this.nested(() => this.group());
    if (character === '[') return { kind: 'set', source: this.characterClass() };
    if (character === '.') return { kind: 'set', source: this.has('s') ? ANY : `[^${this.lineEnds}]` };
    if (character === '$') return this.lineEnd(this.has('m'));
    if (character === '^')
      return {
        kind: 'assertion',
        source: this.has('m') ? `(?:^|(?<=${this.lineEnds})${this.has('d') ? '' : '(?!(?<=\\r)\\n)'})(?!$)` : '^',
      };
    if ('*+?{'.includes(character)) this.fail(`${character} has nothing to repeat`);
    return character === '\\' ? this.escape() : this.single(character.codePointAt(0) as number);
  }

  private group(): RegexNode {
    const outerFlags = this.flags;
    const [, mark, name, on, off = '', end] =
      this.take(/\?(?:(<?[=!]|>)|<([a-zA-Z][a-zA-Z\d]*)>|([idmsuxU]*)(?:-([idmsuxU]*))?([:)]))/y) ?? [];
    if (end)
      this.flags = Array.from(this.flags + on)
        .filter((flag) => !off.includes(flag))
        .join('');
    if (end === ')') return { kind: 'sequence', parts: [] };
    const index = mark || end ? 0 : ++this.groupCount;
    if (name && this.groupNames.size === this.groupNames.set(name, index).size)
      this.fail(`two groups are named ${name}`);
    const body = this.choice();
    if (!this.take(/\)/y)) this.fail('a ( is never closed');
    this.flags = outerFlags;
    if (mark === '>') return { kind: 'atomic', body };
    if (mark) return { kind: 'look', isBehind: mark[0] === '<', isNegated: mark.endsWith('!'), body };
    return index > 0 ? { kind: 'group', index, body } : { kind: 'sequence', parts: [body] };
  }

  private escape(): RegexNode {
    const [letter] = this.take(/[bBAzZGR]/y) ?? [];
    if (letter === 'Z') return this.lineEnd(false);
    if (letter === 'G') throw notImplemented('\\G in a regular expression');
    if (letter === 'A' || letter === 'z') return { kind: 'assertion', source: letter === 'A' ? '^' : '$' };
    if (letter === 'R')
      return {
        kind: 'choice',
        parts: [
          { kind: 'sequence', parts: [this.single(13), this.single(10)] },
          { kind: 'set', source: namedClass('v', this.flags) },
        ],
      };
    if (letter) {
      const word = this.has('U') ? namedClass('w', this.flags) : '[\\p{L}\\p{Nd}_]';
      return {
        kind: 'assertion',
        source: `(?${letter === 'b' ? '=' : '!'}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
      };
    }
    const [, first, name] = this.take(/([1-9])|k<(\w+)>/y) ?? [];
    if (first || name) {
      let index = first ? Number(first) : (this.groupNames.get(name) ?? this.fail(`no group is named ${name}`));
      while (
        first &&
        /\d/.test(this.pattern[this.at] ?? '') &&
        10 * index + Number(this.pattern[this.at]) <= this.groupCount
      )
        index = 10 * index + Number(this.pattern[this.at++]);
      return { kind: 'reference', index, ignoresCase: this.has('i') };
    }
    const member = this.escapedMember();
    return typeof member === 'string' ? { kind: 'set', source: member } : this.single(member);
  }

  /** What follows a backslash: a code point, or a class. */
  private escapedMember(): number | string {
    const [, shorthand, property, braced, bare] = this.take(/([dswhvDSWHV])|([pP])(?:\{([^}]*)\}|([A-Za-z]))/y) ?? [];
    if (shorthand || property) {
      const source = shorthand
        ? namedClass(shorthand.toLowerCase(), this.flags)
        : (propertyClass(braced ?? bare, this.flags) ?? this.fail(`there is no property ${braced ?? bare}`));
      return /[A-Z]/.test(shorthand ?? property) ? `[^${source}]` : source;
    }
    const [, high, low] = this.take(/u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy) ?? [];
    if (high) return String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16)).codePointAt(0) as number;
    const [, octal, control, ...hex] =
      this.take(
        /0([0-3][0-7]{2}|[0-7]{1,2})|c(.)|x([\da-fA-F]{2})|x\{0*(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}|u([\da-fA-F]{4})/sy,
      ) ?? [];
    if (octal || control) return octal ? Number.parseInt(octal, 8) : control.charCodeAt(0) ^ 64;
    if (hex.length > 0) return Number.parseInt(hex.join(''), 16);
    const [character] = this.take(/./suy) ?? this.fail('it ends in a backslash');
    if (character === 'X' || character === 'N') throw notImplemented(`\\${character} in a regular expression`);
    return (
      CONTROL_ESCAPES.get(character) ??
      (/[a-zA-Z\d]/.test(character) ? this.fail(`\\${character} means nothing`) : (character.codePointAt(0) as number))
    );
  }

  private single(point: number): RegexNode {
    return { kind: 'set', source: `[${rangeSource(point, point, this.flags)}]` };
  }

  private classMember(): number | string {
    const [character] = this.take(/./suy) ?? this.fail('a [ is never closed');
    return character === '['
      ? this.nested(() => this.characterClass())
      : character === '\\'
        ? this.escapedMember()
        : (character.codePointAt(0) as number);
  }

  /** From after the [ to after the ]. */
  private characterClass(): string {
    const negation = this.take(/\^/y) ? '^' : '';
    const unions = [''];
    for (this.skipComments(); unions.join('') === '' || !this.take(/]/y); this.skipComments()) {
      if (this.take(/&&/y)) {
        unions.push('');
        continue;
      }
      const first =
        this.quoted()
          ?.map((point) => rangeSource(point, point, this.flags))
          .join('') ?? this.classMember();
      const last = typeof first === 'number' && this.take(/-(?![[\]])/y) ? this.classMember() : first;
      if (typeof first === 'number' && (typeof last !== 'number' || last < first))
        this.fail('a range ends before it starts');
      unions[unions.length - 1] += typeof first === 'string' ? first : rangeSource(first, last as number, this.flags);
    }
    return `[${negation}${unions
      .filter(Boolean)
      .map((union) => `[${union}]`)
      .join('&&')}]`;
  }
}

export function parseRegex(pattern: string): ParsedRegex {
  if (pattern.length > MAX_REGEX_PARTS)
    throw sqlError(
      'INVALID_PARAMETER_VALUE.PATTERN',
      `A regular expression has more than ${groupDigits(MAX_REGEX_PARTS)} characters.`,
    );
  const parser = new RegexParser(pattern);
  return { root: parser.whole(), groupCount: parser.groupCount, groupNames: parser.groupNames };
}
