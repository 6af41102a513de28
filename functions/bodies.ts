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

/** A body short enough to stand in the loop itself. NULL in gives NULL out. */
export function inline(template: (...args: string[]) => string): Implementation {
  return {
    generate: (emitter) =>
      emitter.code.line(emitter.give(template(...emitter.strictArguments().map((arg) => arg.value)))),
  };
}

export interface Shortcut {
  /** Computes with doubles. `bind` passes in a constant. */
  readonly compute: (args: readonly string[], bind: (value: unknown) => string) => string;
  /** Whether what was computed is the true result. */
  readonly holds: (result: string, bind: (value: unknown) => string) => string;
  /** Tidies a result that holds, such as -0 where the type has none. */
  readonly tidy?: (result: string) => string;
}

/** Tries a shortcut in the loop itself while no argument is a BigInt, and calls `body` for the rows that it cannot do. */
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

/** Remembers the last result, for an argument such as a pattern that is nearly always the same. */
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

export function infix(args: readonly string[], name: string): string {
  return args.reduce((left, right) => `(${left} ${name} ${right})`);
}

export function displayAs(name: string): (args: readonly string[]) => string {
  return (args) => `${name}(${args.join(', ')})`;
}

/** A body that takes its arguments as one list, NULLs included. */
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

/** For functions whose other names all show as their first. */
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

export function structTerm(make: Rewriter, ...fields: Term[]): Term {
  return make.call('named_struct', ...fields.flatMap((field, index) => [make.literal(STRING, String(index)), field]));
}

/** A field of what `structTerm` made. */
export function fieldTerm(make: Rewriter, struct: Term, index: number): Term {
  return make.call('part of', struct, make.literal(STRING, String(index)));
}

/** Calls `onBytes` where the first argument is a string that is still in its vector, which spares decoding it. */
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
