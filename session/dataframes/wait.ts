import { sqlError, TsqlError } from '../../core/errors.js';
import { type Fetch, NEEDS_WAITING, request } from '../../storage/io/fetch.js';

/** Work that has no blocking form. `reason` tells a caller who cannot wait why it is needed. */
export function waitFor<T>(reason: string, work: () => Promise<T>): Fetch<T> {
  return request(({ mayWait }) => {
    if (!mayWait) throw sqlError(NEEDS_WAITING, `${reason}, so first \`await df.analyze()\`.`);
    return work();
  });
}

/** What a synchronous call gives, or undefined if it would have had to wait. */
export function unlessWaiting<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof TsqlError && error.condition === NEEDS_WAITING) return undefined;
    throw error;
  }
}
