import { sqlError } from './errors.js';
import type { TimeZone } from './time-zone.js';
import type { DataType } from './types.js';
import type { Value } from './values.js';
import { WeakRegistry } from './weak-registry.js';

/** A JavaScript function that SQL can call. It may close over anything, so it cannot cross to a worker. */
export type UserFunction = Readonly<{
  id: number;
  name: string;
  returns: DataType;
  /** Whether it was declared to give equal results for equal arguments, so that a result may be reused. */
  isDeterministic: boolean;
  bodyFor(types: readonly DataType[], zone: TimeZone): (args: readonly Value[]) => Value;
}>;

/** How an unresolved plan, which is plain data, refers to a function that has no registered name. */
export type UserFunctionReference = Pick<UserFunction, 'id' | 'name'>;

const referred = new WeakRegistry<UserFunction>();

/** The function can be found for as long as the reference that this gives is alive. */
export function referTo(user: UserFunction): UserFunctionReference {
  const reference = { id: user.id, name: user.name };
  referred.keep(reference, user.id, user);
  return reference;
}

export function requireUserFunction(reference: UserFunctionReference): UserFunction {
  const user = referred.find(reference, reference.id);
  if (user) return user;
  throw sqlError('UNRESOLVED_ROUTINE', `This process has no JavaScript function ${reference.name}.`);
}
