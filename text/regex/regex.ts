/**
 * Java's regular expressions. One runs as a native `RegExp` where that has the same meaning and the text is short
 * enough to bound its worst case. Otherwise it runs in backtracker.ts, which can be cancelled.
 */

import { TsqlError } from '../../core/errors.js';
import { checkInterrupted } from '../../core/interruption.js';
import { checkElementCount } from '../../core/limits.js';
import { Backtracker } from './backtracker.js';
import type { ParsedRegex, RegexNode } from './syntax.js';
import { parseRegex } from './syntax.js';

/** A native RegExp cannot be interrupted, so it gets only texts on which even its worst case has fewer steps than this. */
const MAX_NATIVE_STEPS = 2e7;
/** V8 refuses a pattern that is too large, and only when it first runs. */
const MAX_NATIVE_PATTERN = 20_000;

/** A match: where it starts and ends, and the text of each group, the whole match first. */
export type RegexMatch = Readonly<{ start: number; end: number; groups: readonly (string | undefined)[] }>;

/** The node in JavaScript's syntax, if it means the same there. That excludes repeated groups, whose captures differ. */
function nativeSource(node: RegexNode): string | undefined {
  if (node.kind === 'set' || node.kind === 'assertion') return node.source;
  if (node.kind === 'atomic' || node.kind === 'look' || node.kind === 'reference') return undefined;
  const parts = ('parts' in node ? node.parts : [node.body]).map(nativeSource);
  if (parts.includes(undefined)) return undefined;
  if (node.kind === 'group') return `(${parts[0]})`;
  if (node.kind !== 'repeat') return `(?:${parts.join(node.kind === 'choice' ? '|' : '')})`;
  const isSimple = node.body.kind === 'set' && node.min < 2 ** 16;
  return isSimple
    ? `${parts[0]}{${node.min},${node.max < 2 ** 16 ? node.max : ''}}${node.isLazy ? '?' : ''}`
    : undefined;
}

/** In how many ways a node that has a native form can match at one position. */
function waysToMatch(node: RegexNode, length: number): number {
  if (node.kind === 'repeat') return Math.min(node.max - node.min, length) + 1;
  if (node.kind === 'group') return waysToMatch(node.body, length);
  if (node.kind === 'choice') return node.parts.reduce((sum, part) => sum + waysToMatch(part, length), 0);
  return node.kind === 'sequence' ? node.parts.reduce((product, part) => product * waysToMatch(part, length), 1) : 1;
}

/** A regular expression in Java's syntax. */
export class JavaRegex {
  readonly parsed: ParsedRegex;
  private readonly native: RegExp | undefined;
  private readonly maxNativeLength: number = -1;
  private backtracker: Backtracker | undefined;

  constructor(pattern: string) {
    this.parsed = parseRegex(pattern);
    const source = pattern.length > MAX_NATIVE_PATTERN ? undefined : nativeSource(this.parsed.root);
    this.native = source === undefined ? undefined : new RegExp(source, 'gv');
    for (let length = 1; length * waysToMatch(this.parsed.root, length) <= MAX_NATIVE_STEPS; length *= 2)
      this.maxNativeLength = length;
  }

  find(text: string, from = 0): RegexMatch | null {
    if (this.native && text.length <= this.maxNativeLength) {
      if (from === 0) checkInterrupted();
      this.native.lastIndex = from;
      const groups = this.native.exec(text);
      return groups && { start: groups.index, end: this.native.lastIndex, groups };
    }
    this.backtracker ??= new Backtracker(this.parsed);
    const slots = this.backtracker.find(text, from);
    const groupAt = (_: unknown, group: number): string | undefined =>
      slots && slots[2 * group + 1] >= 0 ? text.slice(slots[2 * group], slots[2 * group + 1]) : undefined;
    return slots && { start: slots[0], end: slots[1], groups: Array.from({ length: slots.length / 2 }, groupAt) };
  }

  *findAll(text: string): Generator<RegexMatch> {
    for (let match = this.find(text), count = 1; match; checkElementCount(++count)) {
      yield match;
      const next =
        match.end > match.start ? match.end : match.end + ((text.codePointAt(match.end) ?? 0) > 0xffff ? 2 : 1);
      match = next > text.length ? null : this.find(text, next);
    }
  }

  /** As Java's `split`: at most `limit` parts if that is positive, and no empty first part for a match of nothing. */
  split(text: string, limit: number): string[] {
    const parts: string[] = [];
    let from = 0;
    for (const { start, end } of this.findAll(text)) {
      if (parts.length === limit - 1) break;
      if (end > 0) parts.push(text.slice(from, start));
      from = end;
    }
    return [...parts, text.slice(from)];
  }
}

/** Whether a pattern has a backreference, lookaround or atomic group, with which memoization does not bound a search. */
export function mayRunAway(pattern: string): boolean {
  const isCostly = (node: RegexNode): boolean =>
    node.kind === 'reference' ||
    node.kind === 'look' ||
    node.kind === 'atomic' ||
    ('parts' in node ? node.parts.some(isCostly) : 'body' in node && isCostly(node.body));
  try {
    return isCostly(parseRegex(pattern).root);
  } catch (error) {
    if (error instanceof TsqlError) return false;
    throw error;
  }
}
