import { internalError, notImplemented, sqlError } from '../core/errors.js';
import { quoteName, suggestNames } from '../core/names.js';
import { COUNT_FUNCTIONS } from './aggregate/count.js';
import { EXTREME_FUNCTIONS } from './aggregate/extremes.js';
import { SUM_FUNCTIONS } from './aggregate/sum.js';
import type { FunctionDeclaration } from './declaration.js';
import { ARITHMETIC_FUNCTIONS } from './scalar/arithmetic.js';
import { COMPARISON_FUNCTIONS } from './scalar/comparison.js';
import { CONDITIONAL_FUNCTIONS } from './scalar/conditional.js';
import { CONVERSION_FUNCTIONS } from './scalar/conversion.js';
import { DATE_ARITHMETIC_FUNCTIONS } from './scalar/date-arithmetic.js';
import { DATE_PART_FUNCTIONS } from './scalar/date-parts.js';
import { LOGIC_FUNCTIONS } from './scalar/logic.js';
import { MATH_FUNCTIONS } from './scalar/math.js';
import { NESTED_FUNCTIONS } from './scalar/nested.js';
import { STRING_FUNCTIONS } from './scalar/strings.js';
import { SPARK_FUNCTION_NAMES } from './spark-names.js';
import { OFFSET_FUNCTIONS } from './window/offsets.js';
import { RANKING_FUNCTIONS } from './window/ranking.js';

/** A name with a space in it belongs to a building block of other functions or of the syntax. */
export const ALL_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...ARITHMETIC_FUNCTIONS,
  ...COMPARISON_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...CONDITIONAL_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...DATE_PART_FUNCTIONS,
  ...DATE_ARITHMETIC_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
  ...NESTED_FUNCTIONS,
  ...COUNT_FUNCTIONS,
  ...SUM_FUNCTIONS,
  ...EXTREME_FUNCTIONS,
  ...RANKING_FUNCTIONS,
  ...OFFSET_FUNCTIONS,
];

const BY_NAME = new Map(
  ALL_FUNCTIONS.flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [name, each] as const)),
);

/** Functions to which Spark also allows this many arguments. */
const UNIMPLEMENTED_ARITIES = new Map(
  Object.entries({ ceil: 2, floor: 2, trim: 2, ltrim: 2, rtrim: 2, date_add: 3, datediff: 3 }),
);

export function findFunction(name: string): FunctionDeclaration | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** The function that a user's call names, if it takes that many arguments. */
export function lookUpFunction(name: string, argumentCount: number): FunctionDeclaration {
  const found = findFunction(name);
  if (!found) {
    if (SPARK_FUNCTION_NAMES.has(name.toLowerCase())) throw notImplemented(`the function ${name.toLowerCase()}`);
    const known = [...BY_NAME.keys()].filter((each) => /^\w+$/.test(each)).map((each) => [each]);
    throw sqlError('UNRESOLVED_ROUTINE', `There is no function ${quoteName(name)}.${suggestNames(name, known, 3)}`);
  }
  const [min, max] = found.arity;
  if (argumentCount >= min && argumentCount <= max) return found;
  if (UNIMPLEMENTED_ARITIES.get(found.name) === argumentCount)
    throw notImplemented(`${name} with ${argumentCount} arguments`);
  const expected = min === max ? min : Number.isFinite(max) ? `${min} to ${max}` : `at least ${min}`;
  throw sqlError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `${quoteName(name)} takes ${expected} argument(s), and was given ${argumentCount}.`,
  );
}

/** The function that a resolved plan names. */
export function declared<Kind extends FunctionDeclaration['kind']>(
  kind: Kind,
  name: string,
): Extract<FunctionDeclaration, { kind: Kind }> {
  const found = BY_NAME.get(name);
  if (found?.kind !== kind) throw internalError(`There is no ${kind} function ${name}.`);
  return found as Extract<FunctionDeclaration, { kind: Kind }>;
}
