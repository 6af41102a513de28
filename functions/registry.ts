/**
 * Finds built-in functions by name. `groups/` lists the declarations under their headings in the reference.
 *
 * A function whose name has a space, such as `numeric +`, is internal: rewrites and the analyzer call it, and it is
 * left out of the reference and of SHOW FUNCTIONS.
 */

import { internalError, notImplemented, sqlError } from '../core/errors.js';
import { quoteName, suggestNames } from '../core/names.js';
import type { FunctionDeclaration, FunctionGroups } from './declaration.js';
import { AGGREGATE_GROUPS } from './groups/aggregates.js';
import { COLLECTION_GROUPS } from './groups/collections.js';
import { DATETIME_GROUPS } from './groups/datetimes.js';
import { NUMBER_GROUPS } from './groups/numbers.js';
import { OPERATOR_GROUPS } from './groups/operators.js';
import { TEXT_GROUPS } from './groups/text.js';
import { arityOf } from './parameters.js';
import { UNIMPLEMENTED_FUNCTIONS } from './unimplemented.js';

export const FUNCTION_GROUPS: FunctionGroups = {
  ...OPERATOR_GROUPS,
  ...NUMBER_GROUPS,
  ...DATETIME_GROUPS,
  ...TEXT_GROUPS,
  ...COLLECTION_GROUPS,
  ...AGGREGATE_GROUPS,
};

export const ALL_FUNCTIONS: readonly FunctionDeclaration[] = Object.values(FUNCTION_GROUPS).flat();

const BY_NAME = new Map(
  ALL_FUNCTIONS.flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [name, each] as const)),
);

export function findFunction(name: string): FunctionDeclaration | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** Finds the function that a user's call names, or throws: NOT_IMPLEMENTED if only Spark has it. */
export function lookUpFunction(name: string): FunctionDeclaration {
  const found = findFunction(name);
  if (found) return found;
  if (UNIMPLEMENTED_FUNCTIONS.has(name.toLowerCase())) throw notImplemented(`the function ${name.toLowerCase()}`);
  throw unknownFunction([name]);
}

/** The public names and aliases, sorted. */
export function functionNames(): string[] {
  return [...BY_NAME.keys()].filter((name) => !name.includes(' ')).sort();
}

export function unknownFunction(name: readonly string[]): Error {
  const known = functionNames()
    .filter((each) => /^\w+$/.test(each))
    .map((each) => [each]);
  return sqlError(
    'UNRESOLVED_ROUTINE',
    `There is no function ${quoteName(name)}.${suggestNames(name[name.length - 1], known, 3)}`,
  );
}

export function checkArity(declaration: FunctionDeclaration, argumentCount: number): void {
  const [min, max] = arityOf(declaration);
  if (argumentCount >= min && argumentCount <= max) return;
  const expected = min === max ? min : Number.isFinite(max) ? `${min} to ${max}` : `at least ${min}`;
  throw sqlError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `${quoteName(declaration.name)} takes ${expected} argument(s), and was given ${argumentCount}.`,
  );
}

/** The declaration of a function in a resolved plan. The analyzer has checked the name, so a miss is an engine bug. */
export function requireFunction<Kind extends FunctionDeclaration['kind']>(
  kind: Kind,
  name: string,
): Extract<FunctionDeclaration, { kind: Kind }> {
  const found = BY_NAME.get(name);
  if (found?.kind !== kind) throw internalError(`There is no ${kind} function ${name}.`);
  return found as Extract<FunctionDeclaration, { kind: Kind }>;
}
