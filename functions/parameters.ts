/**
 * Reads the parameter lists of declarations, such as `['str', 'pos', 'len?']` or `['sep', '...strs']`. The number of
 * arguments that a call may have, its named arguments and the signature that users see all come from that one list.
 */

import type { FunctionDeclaration, ParameterList } from './declaration.js';

export function isOptional(parameter: string): boolean {
  return parameter.endsWith('?');
}

export function isRepeated(parameter: string): boolean {
  return parameter.startsWith('...');
}

/** A parameter's name, without its mark. */
export function parameterName(parameter: string): string {
  return parameter.replace(/^\.\.\.|\?$/, '');
}

/** Every parameter list that a function may be called with, the longest first. */
export function formsOf({ parameters, otherForms = [] }: FunctionDeclaration): readonly ParameterList[] {
  return [parameters, ...otherForms];
}

function requiredCount(form: ParameterList): number {
  return form.filter((parameter) => !isOptional(parameter) && !isRepeated(parameter)).length;
}

/** The fewest and the most arguments that a call may have. */
export function arityOf(declaration: FunctionDeclaration): readonly [min: number, max: number] {
  const { parameters } = declaration;
  return [
    Math.min(...formsOf(declaration).map(requiredCount)),
    parameters.some(isRepeated) ? Number.POSITIVE_INFINITY : parameters.length,
  ];
}

/** The names that a call may use as `name => value`, or undefined if the function takes arguments only by position. */
export function namedParametersOf(declaration: FunctionDeclaration): readonly string[] | undefined {
  return declaration.takesNamedArguments ? declaration.parameters.map(parameterName) : undefined;
}

/** Such as `str, pos[, len]`. */
function formText(form: ParameterList): string {
  const parts = form.map((parameter, position) => {
    const separator = position === 0 ? '' : ', ';
    return isOptional(parameter) ? `[${separator}${parameterName(parameter)}` : separator + parameter;
  });
  return parts.join('') + ']'.repeat(form.filter(isOptional).length);
}

/**
 * How a function is called under `name`, which is its own or an alias: `substring(str, pos[, len])` or `left + right`.
 * There is one signature for each form, the shortest first.
 */
export function signaturesOf(declaration: FunctionDeclaration, name: string): string[] {
  return formsOf(declaration)
    .toReversed()
    .map((form) => {
      if (/^\w+$/.test(name)) return `${name}(${formText(form)})`;
      return form.length === 1 ? name + form[0] : form.join(` ${name} `);
    });
}
