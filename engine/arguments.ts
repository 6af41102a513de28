/** JavaScript passes over the arguments that a function does not declare. These checks make them errors. */

import { invalidArgument } from './options.js';

/** As in `names.map(col)` or `Array.from(names, col)`, where the position and the array come unasked. */
function isArrayCallback([value, position, array]: readonly unknown[]): boolean {
  return (
    typeof position === 'number' && (array === undefined || (Array.isArray(array) && Object.is(array[position], value)))
  );
}

export function checkArgumentCount(name: string, args: readonly unknown[], most: number): void {
  const count = args.findLastIndex((arg) => arg !== undefined) + 1;
  if (count > most) throw invalidArgument(`${name} takes at most ${most} argument(s), and was given ${count}.`);
}

/**
 * Makes each method of an object or prototype refuse more arguments than it declares. A function's `length` stops at
 * its first default or rest parameter, so those that have one give their count in `counts`, or their name in `unlimited`.
 */
export function refuseExtraArguments<T extends object>(
  target: T,
  counts: Readonly<Record<string, number>>,
  unlimited: readonly (keyof T)[] = [],
): T {
  for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(target))) {
    if (typeof method !== 'function' || name === 'constructor' || unlimited.includes(name as keyof T)) continue;
    const most = Object.hasOwn(counts, name) ? counts[name] : method.length;
    function checked(this: unknown, ...args: unknown[]): unknown {
      if (this !== undefined || !isArrayCallback(args)) checkArgumentCount(name, args, most);
      return method.apply(this, args);
    }
    async function checkedAsync(this: unknown, ...args: unknown[]): Promise<unknown> {
      return checked.apply(this, args);
    }
    const value = method[Symbol.toStringTag] === 'AsyncFunction' ? checkedAsync : checked;
    // A lambda's `length` says how many parameters it gets, as in `transform('a', functions.negate)`.
    Object.defineProperty(target, name, { value: Object.defineProperty(value, 'length', { value: method.length }) });
  }
  return target;
}
