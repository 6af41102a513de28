/**
 * Wraps a JavaScript function as a user-defined function, converting its arguments from SQL values and its result to
 * one.
 */

import { invalidArgument, messageOf, sqlError } from '../../core/errors.js';
import type { UserFunction } from '../../core/user-function.js';
import { newId } from '../../planner/plan.js';
import { checkedOptions } from '../options.js';
import { cellConverter } from '../results/rows.js';
import { valueConverter } from './from-objects.js';
import { type TypeLike, typeOfDeclared } from './schema-types.js';

/** The body of a user-defined function. It gets one row's arguments as `rows()` gives them, NULLs too. */
// biome-ignore lint/suspicious/noExplicitAny: SQL's types are not known here, and `never` would break `(x) => x + 1`.
export type ScalarBody = (...args: any[]) => unknown;

/** The options of a user-defined function. */
export interface FunctionOptions {
  /** Promises equal results for equal arguments, so that the function need not run for each row. */
  readonly deterministic?: boolean;
}

function isDeclaredDeterministic(options: FunctionOptions): boolean {
  const { deterministic = false } = checkedOptions(options, ['deterministic']);
  if (typeof deterministic !== 'boolean') throw invalidArgument('deterministic must be true or false.');
  return deterministic;
}

export function userFunctionOf(
  name: string,
  body: ScalarBody,
  returnType: TypeLike = 'string',
  options: FunctionOptions = {},
): UserFunction {
  if (typeof body !== 'function') throw invalidArgument('A user-defined function must be a function.');
  const returns = typeOfDeclared(returnType).type;
  return {
    id: newId(),
    name,
    returns,
    isDeterministic: isDeclaredDeterministic(options),
    bodyFor(types, zone) {
      const readers = types.map((type) => cellConverter(type, false));
      const convert = valueConverter(returns, zone, `The result of ${name}`);
      return (values) => {
        const args = values.map((value, index) => (value === null ? null : readers[index](value)));
        let result: unknown;
        try {
          result = body(...args);
        } catch (error) {
          throw sqlError('FAILED_EXECUTE_UDF', `The function ${name} failed: ${messageOf(error)}.`, undefined, error);
        }
        // `convert` refuses a promise. Its rejection must not then end the process as unhandled.
        if (result instanceof Promise) result.catch(() => {});
        return convert(result);
      };
    },
  };
}
