import { toTsqlError } from '../core/errors.js';

/** Gives a value, or throws the error that came in its place. */
export type Deferred<T> = () => T;

/** Makes a value at once, and holds back any error until the value is used, as by the first action of a DataFrame. */
export function deferErrors<T>(make: () => T): Deferred<T> {
  try {
    const value = make();
    return () => value;
  } catch (error) {
    return () => {
      throw toTsqlError(error);
    };
  }
}

export function valueOrUndefined<T>(deferred: Deferred<T>): T | undefined {
  try {
    return deferred();
  } catch {
    return undefined;
  }
}
