/**
 * Builds JavaScript functions from text at run time. V8 optimizes each one for the array kinds and callees that it
 * alone sees, which it cannot do for a loop that all types and operators share.
 */

const MAX_CACHED = 2000;

type Factory = (bindings: readonly unknown[]) => unknown;

const factories = new Map<string, Factory>();

/**
 * Collects the text of a generated function. Values never become text: `bind` passes them in by name, so users' data
 * cannot become code, and queries that differ only in their literals share one optimized function.
 */
export class CodeWriter {
  private readonly lines: string[] = [];
  private readonly bindings: unknown[] = [];
  private variableCount = 0;

  /** A name by which the generated code reads `value`. */
  bind(value: unknown): string {
    this.bindings.push(value);
    return `k${this.bindings.length - 1}`;
  }

  newName(): string {
    return `v${this.variableCount++}`;
  }

  line(text: string): void {
    this.lines.push(text);
  }

  /** Removes and returns the lines so far, so that the caller can wrap them, as in a loop. */
  takeLines(): string {
    return this.lines.splice(0).join('\n');
  }

  /** Declares a variable and returns its name. */
  variable(initialValue: string): string {
    const name = this.newName();
    this.line(`let ${name} = ${initialValue};`);
    return name;
  }

  /**
   * Compiles the lines as a function's body, after `prologue`. V8 inlines a call only while it has one target, so code
   * that differs in nothing but its bound functions should differ in `variant`.
   */
  compile<T>(parameters: string, prologue = '', variant = ''): T {
    const names = this.bindings.map((_, index) => `const k${index} = bindings[${index}];`).join(' ');
    const source = `'use strict'; ${names}\nreturn (${parameters}) => {\n${prologue}\n${this.lines.join('\n')}\n};`;
    const key = variant + source;
    let factory = factories.get(key);
    if (!factory) {
      if (factories.size >= MAX_CACHED) factories.clear();
      factory = new Function('bindings', source) as Factory;
      factories.set(key, factory);
    }
    return factory(this.bindings) as T;
  }
}

/** V8 repeats its checks on each array in every iteration. Unrolling by eight about halves the time for a row. */
const UNROLL_FACTOR = 8;

/** The text of a loop that runs `step` for each `row` from `start` up to `end`. */
export function unrolledLoop(start: string, end: string, step: string): string {
  const steps = Array.from(
    { length: UNROLL_FACTOR },
    (_, index) => `{ const row = (unrolledRow + ${index}) | 0; ${step} }`,
  );
  return `{ let unrolledRow = ${start};
    for (; unrolledRow + ${UNROLL_FACTOR} <= ${end}; unrolledRow += ${UNROLL_FACTOR}) { ${steps.join('\n')} }
    for (let row = unrolledRow; row < ${end}; row++) { ${step} } }`;
}

type LoopText = Readonly<{ before?: string; step: string; after?: string }>;

/** Compiles an unrolled loop. It runs from `start` to `end` if those are among `parameters`, and else from 0 to `count`. */
export function loopFunction<T>(parameters: string, { before = '', step, after = '' }: LoopText): T {
  const loop = /\bend\b/.test(parameters) ? unrolledLoop('start', 'end', step) : unrolledLoop('0', 'count', step);
  return new CodeWriter().compile(parameters, `${before}\n${loop}\n${after}`);
}
