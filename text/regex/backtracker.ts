/**
 * A backtracking matcher that runs a pattern compiled to instructions. It memoizes the (branch, position) pairs that it
 * has tried, so its time grows with the pattern's length times the text's, and not exponentially. A backreference makes
 * that memo unsound, so then only the limit on steps bounds it.
 */

import { NO_INTS } from '../../columnar/vector.js';
import { groupDigits } from '../../core/decimal.js';
import { sqlError } from '../../core/errors.js';
import { checkInterrupted } from '../../core/interruption.js';
import { MAX_REGEX_PARTS, MAX_REGEX_STEPS } from '../../core/limits.js';
import { sameName } from '../../core/names.js';
import type { ParsedRegex, RegexNode } from './syntax.js';

const STEPS_PER_CHECK = 1 << 20;
/** Half of what a Set can hold. */
const MAX_REMEMBERED_FAILURES = 1 << 23;

type Instruction =
  | Readonly<{ op: 'set'; isAscii: Uint8Array; test: RegExp }>
  | Readonly<{ op: 'assertion'; test: RegExp }>
  /** Goes on at `first`, and at `second` if that fails. */
  | { op: 'split'; first: number; second: number; readonly number: number }
  | { op: 'jump'; to: number }
  | Readonly<{ op: 'save'; slot: number }>
  /** Leaves a loop whose last iteration matched nothing. */
  | { op: 'progress'; readonly slot: number; exit: number }
  /** A lookaround or an atomic group: runs the instructions from here to `next` as a match of their own. */
  | {
      op: 'inner';
      readonly node: Extract<RegexNode, { kind: 'atomic' | 'look' }>;
      next: number;
      readonly maxLength: number;
    }
  | Readonly<{ op: 'reference'; index: number; ignoresCase: boolean }>
  | Readonly<{ op: 'match' }>;

/** The most UTF-16 units that a node can match. */
function maxLengthOf(node: RegexNode): number {
  if (node.kind === 'set') return 2;
  if (node.kind === 'assertion' || node.kind === 'look') return 0;
  if (node.kind === 'reference') return Number.POSITIVE_INFINITY;
  if ('parts' in node) return node.parts.reduce((sum, part) => sum + maxLengthOf(part), 0);
  return node.kind === 'repeat' ? node.max * Math.max(1, maxLengthOf(node.body)) : maxLengthOf(node.body);
}

function invalidPattern(fault: string): Error {
  return sqlError('INVALID_PARAMETER_VALUE.PATTERN', `A regular expression ${fault}. Simplify it.`);
}

export class Backtracker {
  private readonly program: Instruction[] = [];
  private readonly sets = new Map<string, Instruction>();
  private slotCount: number;
  private splitCount = 0;
  private hasReferences = false;
  private text = '';
  private slots = NO_INTS;
  private steps = 0;
  private nextCheck = 0;

  constructor(private readonly regex: ParsedRegex) {
    this.slotCount = 2 * (regex.groupCount + 1);
    this.emit({ kind: 'group', index: 0, body: regex.root });
    this.program.push({ op: 'match' });
  }

  /** The start and end of each group in the first match from `from` on, with -1 for a group that took no part. */
  find(text: string, from: number): ArrayLike<number> | null {
    this.text = text;
    // The searches for all of a text's matches share one count.
    if (from === 0) this.steps = this.nextCheck = 0;
    this.slots = new Int32Array(this.slotCount).fill(-1);
    const failed = new Set<number>();
    for (let start = from; start <= text.length; start += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1)
      if (this.run(0, start, failed) >= 0) return this.slots.subarray(0, 2 * (this.regex.groupCount + 1));
    return null;
  }

  private check(failed: Set<number>, stack: readonly number[]): void {
    if (Math.max(this.steps, stack.length) > MAX_REGEX_STEPS)
      throw invalidPattern(`took more than ${groupDigits(MAX_REGEX_STEPS)} steps on one value`);
    checkInterrupted();
    // The memo is only an optimization, so it can be dropped.
    if (failed.size > MAX_REMEMBERED_FAILURES) failed.clear();
    this.nextCheck = this.steps + STEPS_PER_CHECK;
  }

  private add<T extends Instruction>(instruction: T): T {
    if (this.program.push(instruction) > MAX_REGEX_PARTS)
      throw invalidPattern(`repeats to more than ${groupDigits(MAX_REGEX_PARTS)} parts`);
    return instruction;
  }

  private split(): Extract<Instruction, { op: 'split' }> {
    return this.add({ op: 'split', first: this.program.length + 1, second: 0, number: this.splitCount++ });
  }

  private emit(node: RegexNode): void {
    const { program } = this;
    // What is empty adds no instruction, however often it repeats.
    if (++this.steps > MAX_REGEX_STEPS) throw invalidPattern('repeats too often');
    switch (node.kind) {
      case 'set': {
        const known = this.sets.get(node.source);
        if (known) {
          this.add(known);
          break;
        }
        const test = new RegExp(node.source, 'vy');
        const isMember = (_: unknown, code: number): number => Number(String.fromCharCode(code).search(test) === 0);
        this.sets.set(node.source, this.add({ op: 'set', test, isAscii: Uint8Array.from({ length: 0x80 }, isMember) }));
        break;
      }
      case 'assertion':
        this.add({ op: 'assertion', test: new RegExp(node.source, 'vy') });
        break;
      case 'sequence':
        for (const part of node.parts) this.emit(part);
        break;
      case 'choice': {
        const exits = node.parts.slice(0, -1).map((part) => {
          const split = this.split();
          this.emit(part);
          const exit = this.add({ op: 'jump', to: 0 as number });
          split.second = program.length;
          return exit;
        });
        this.emit(node.parts[node.parts.length - 1]);
        for (const exit of exits) exit.to = program.length;
        break;
      }
      case 'group':
        this.add({ op: 'save', slot: 2 * node.index });
        this.emit(node.body);
        this.add({ op: 'save', slot: 2 * node.index + 1 });
        break;
      case 'repeat':
        this.emitRepeat(node);
        break;
      case 'reference':
        this.hasReferences = true;
        this.add({ op: 'reference', index: node.index, ignoresCase: node.ignoresCase });
        break;
      default: {
        const inner = this.add({ op: 'inner', node, next: 0 as number, maxLength: maxLengthOf(node.body) });
        this.emit(node.body);
        this.add({ op: 'match' });
        inner.next = program.length;
      }
    }
  }

  private emitRepeat({ min, max, isLazy, body }: Extract<RegexNode, { kind: 'repeat' }>): void {
    const { program } = this;
    for (let iteration = 0; iteration < Math.min(min, MAX_REGEX_PARTS + 1); iteration++) this.emit(body);
    const splits = [];
    if (Number.isFinite(max)) {
      for (let iteration = min; iteration < max; iteration++) {
        splits.push(this.split());
        this.emit(body);
      }
    } else {
      const [to, slot] = [program.length, this.slotCount++];
      splits.push(this.split());
      if (body.kind !== 'set') this.add({ op: 'save', slot });
      this.emit(body);
      if (body.kind !== 'set') this.add({ op: 'progress', slot, exit: program.length + 2 });
      this.add({ op: 'jump', to });
    }
    for (const split of splits)
      [split.first, split.second] = isLazy ? [program.length, split.first] : [split.first, program.length];
  }

  /** Where the match ends, or -1. `failed` has the splits and positions that have been tried. */
  private run(entry: number, start: number, failed: Set<number>, requiredEnd = -1): number {
    const { program, text, slots } = this;
    // Pairs of an instruction and a position to go back to, or of a slot's complement and its old value.
    const stack = [entry, start];
    while (stack.length > 0) {
      let at = stack.pop() as number;
      let pc = stack.pop() as number;
      if (pc < 0) slots[~pc] = at;
      while (pc >= 0 && at >= 0) {
        const instruction = program[pc++];
        if (++this.steps > this.nextCheck) this.check(failed, stack);
        if (instruction.op === 'match') {
          if (requiredEnd < 0 || at === requiredEnd) return at;
          break;
        }
        if (instruction.op === 'split') {
          if (!this.hasReferences && failed.size === failed.add(at * this.splitCount + instruction.number).size) break;
          stack.push(instruction.second, at);
          pc = instruction.first;
        } else if (instruction.op === 'save') {
          stack.push(~instruction.slot, slots[instruction.slot]);
          slots[instruction.slot] = at;
        } else if (instruction.op === 'jump') pc = instruction.to;
        else if (instruction.op === 'progress') pc = slots[instruction.slot] === at ? instruction.exit : pc;
        else if (instruction.op === 'inner') {
          for (const [slot, value] of slots.entries()) stack.push(~slot, value);
          this.steps += slots.length >> 3;
          at = this.runInner(instruction, pc, at);
          pc = instruction.next;
        } else if (instruction.op === 'reference') at = this.afterReference(instruction, at);
        else if (instruction.op === 'set' && text.charCodeAt(at) < 0x80)
          at = instruction.isAscii[text.charCodeAt(at)] ? at + 1 : -1;
        else {
          instruction.test.lastIndex = at;
          at = instruction.test.test(text) ? instruction.test.lastIndex : -1;
        }
      }
    }
    return -1;
  }

  private runInner({ node, maxLength }: Extract<Instruction, { op: 'inner' }>, entry: number, at: number): number {
    const failed = new Set<number>();
    if (node.kind === 'atomic') return this.run(entry, at, failed);
    let isFound = !node.isBehind && this.run(entry, at, failed) >= 0;
    for (let start = at; node.isBehind && !isFound && start >= Math.max(0, at - maxLength); start--)
      isFound = this.run(entry, start, failed, at) >= 0;
    return isFound === node.isNegated ? -1 : at;
  }

  private afterReference({ index, ignoresCase }: Extract<Instruction, { op: 'reference' }>, at: number): number {
    if (index > this.regex.groupCount || this.slots[2 * index + 1] < 0) return -1;
    const earlier = this.text.slice(this.slots[2 * index], this.slots[2 * index + 1]);
    const here = this.text.slice(at, at + earlier.length);
    this.steps += earlier.length;
    return (ignoresCase ? sameName(earlier, here) : earlier === here) ? at + earlier.length : -1;
  }
}
