import type { TimeZone } from './time-zone.js';
import type { DataType } from './types.js';
import type { Value } from './values.js';

/** A JavaScript function that SQL can call. It may close over anything, so it cannot cross to a worker. */
export type UserFunction = Readonly<{
  id: number;
  name: string;
  returns: DataType;
  /** Whether it was declared to give equal results for equal arguments, so that a result may be reused. */
  isDeterministic: boolean;
  bodyFor(types: readonly DataType[], zone: TimeZone): (args: readonly Value[]) => Value;
}>;
