/** JavaScript ignores the arguments that a function does not declare. These checks make them errors. */

import { invalidArgument } from '../core/errors.js';

/** Whether the call looks like `names.map(col)` or `set.forEach(col)`, which also pass an index and the collection. */
function isCallback([value, key, collection]: readonly unknown[]): boolean {
  if (collection instanceof Set) return Object.is(key, value) && collection.has(value);
  if (collection instanceof Map) return collection.has(key) && Object.is(collection.get(key), value);
  const isList = Array.isArray(collection) || ArrayBuffer.isView(collection);
  return isList && typeof key === 'number' && Object.is(Reflect.get(collection, key), value);
}

/** These take one name, and a number after it could mean nothing. */
const LOOKUPS = ['col', 'table'];

/** `Array.from(names, col)` gives only the position, so on most methods it cannot be told from `df.limit(1, 2)`. */
function isMapper(name: string, self: unknown, args: readonly unknown[]): boolean {
  return args.length === 2 && typeof args[1] === 'number' && (self === undefined || LOOKUPS.includes(name));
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
      if (!isCallback(args) && !isMapper(name, this, args)) checkArgumentCount(name, args, most);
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
