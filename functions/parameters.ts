import type { FunctionDeclaration } from './declaration.js';

/** The fewest and the most arguments that a call may have. */
export function arityOf({ arity }: FunctionDeclaration): readonly [min: number, max: number] {
  return arity;
}

/** The names that a call may use as `name => value`, or undefined if the function takes arguments only by position. */
export function namedParametersOf({ parameters }: FunctionDeclaration): readonly string[] | undefined {
  return parameters;
}
