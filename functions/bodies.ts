/** Ways to write a function's body that several groups share. */

import type { Condition } from '../core/conditions.js';
import { sqlError } from '../core/errors.js';
import { STRING } from '../core/types.js';
import type { Value } from '../core/values.js';
import type {
  Body,
  FunctionDeclaration,
  Implementation,
  Mode,
  Rewriter,
  RewrittenFunction,
  Term,
} from './declaration.js';
import { rewrittenFunction } from './declaration.js';

/** A body that is one JavaScript expression, written into the generated loop. A NULL argument gives NULL. */
export function inline(template: (...args: string[]) => string): Implementation {
  return {
    generate: (emitter) =>
      emitter.code.line(emitter.give(template(...emitter.strictArguments().map((arg) => arg.value)))),
  };
}

/** A fast path for exact arithmetic: compute with doubles, then check that the result lost nothing. */
export interface Shortcut {
  /** Computes with doubles. `bind` passes in a constant. */
  readonly compute: (args: readonly string[], bind: (value: unknown) => string) => string;
  /** Whether what was computed is the true result. */
  readonly holds: (result: string, bind: (value: unknown) => string) => string;
  /** Tidies a result that holds, such as -0 where the type has none. */
  readonly tidy?: (result: string) => string;
}

/** Writes a shortcut into the loop, and calls `body` for rows that have a BigInt argument or fail its check. */
export function withShortcut({ compute, holds, tidy = (result) => result }: Shortcut, body: Body): Implementation {
  return {
    generate(emitter) {
      const { code } = emitter;
      const bind = (value: unknown): string => code.bind(value);
      const args = emitter.strictArguments().map((arg) => arg.value);
      code.line(`if (${args.map((arg) => `typeof ${arg} === 'number'`).join(' && ')}) {`);
      const result = code.variable(compute(args, bind));
      code.line(`if (${holds(result, bind)}) ${emitter.give(tidy(result))} }`);
      code.line(emitter.giveNullable(`${bind(body)}(${args.join(', ')})`));
    },
  };
}

/** An error in ANSI mode, and NULL otherwise. */
export function failOrNull(mode: Mode, condition: Condition, message: () => string): null {
  if (mode === 'ansi') throw sqlError(condition, message());
  return null;
}

/** Caches the result for the last text, for an argument such as a pattern that is nearly always the same. */
export function rememberLast<T>(prepare: (text: string) => T): (text: string) => T {
  let lastText: string | undefined;
  let last: T;
  return (text) => {
    if (text !== lastText) {
      last = prepare(text);
      lastText = text;
    }
    return last;
  };
}

/** A `display` for operators: `(a + b)`. */
export function infix(args: readonly string[], name: string): string {
  return args.reduce((left, right) => `(${left} ${name} ${right})`);
}

/** A `display` that shows this name, whichever alias was written. */
export function displayAs(name: string): (args: readonly string[]) => string {
  return (args) => `${name}(${args.join(', ')})`;
}

/** For a body that must see NULLs: it gets the first `count` arguments as one array. */
export function ofAllArguments(count: number, body: (values: never) => Value): Implementation {
  return {
    generate(emitter) {
      const values = Array.from({ length: count }, (_, index) => emitter.argument(index)).map(
        (arg) => `${arg.isNull} ? null : ${arg.value}`,
      );
      emitter.code.line(emitter.giveNullable(`${emitter.code.bind(body)}([${values.join(', ')}])`));
    },
  };
}

/** A `display` that shows the name in capitals, as Spark does for many mathematical functions. */
export function displayUpperCase(args: readonly string[], name: string): string {
  return `${name.toUpperCase()}(${args.join(', ')})`;
}

/** `try_x` for a function `x`: NULL where ANSI mode would fail. */
export function tryVariant(
  of: Pick<FunctionDeclaration, 'name' | 'parameters' | 'otherForms' | 'defaults'>,
  examples: Record<string, string>,
): RewrittenFunction {
  return rewrittenFunction({
    name: `try_${of.name}`,
    parameters: of.parameters,
    otherForms: of.otherForms,
    doc: `As \`${of.name}\`, but NULL where that fails.`,
    examples,
    defaults: of.defaults,
    rewrite: (make, args) => make.callIn('try', of.name, ...args),
  });
}

/** Packs terms into a struct whose fields are named by position, so that an aggregate can carry several values. */
export function structTerm(make: Rewriter, ...fields: Term[]): Term {
  return make.call('named_struct', ...fields.flatMap((field, index) => [make.literal(STRING, String(index)), field]));
}

/** A field of what `structTerm` made. */
export function fieldTerm(make: Rewriter, struct: Term, index: number): Term {
  return make.call('part of', struct, make.literal(STRING, String(index)));
}

/**
 * Calls `onBytes` with the UTF-8 of the first argument if that is read straight from a vector, which saves decoding it,
 * and `body` otherwise.
 */
export function withBytesForm(
  onBytes: (bytes: Uint8Array, start: number, end: number, ...others: never[]) => Value,
  body: Body,
): Implementation {
  return {
    generate(emitter) {
      const [text, ...others] = emitter.strictArguments();
      const args = [text.bytes ?? text.value, ...others.map(({ value }) => value)];
      emitter.code.line(emitter.giveNullable(`${emitter.code.bind(text.bytes ? onBytes : body)}(${args.join(', ')})`));
    },
  };
}
