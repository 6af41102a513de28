import { sqlError } from '../core/errors.js';

/**
 * Analysis is synchronous. Where it needs something that takes long, it throws this before it has changed anything, and
 * is run again once `work` has put the answer among the request's `awaited` ones.
 */
export class Suspension {
  constructor(readonly work: () => Promise<void>) {}
}

/** What a request has waited for, by a key. It is absent where the caller cannot wait. */
export type Answers = Map<unknown, unknown>;

/** The value that `work` has given in this request. The first call suspends. */
export function awaited<T>(store: Answers, key: unknown, work: () => Promise<T>): T {
  if (store.has(key)) return store.get(key) as T;
  throw new Suspension(async () => {
    store.set(key, await work());
  });
}

export async function resuming<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Suspension)) throw error;
      await error.work();
    }
  }
}

export const NEEDS_WAITING = 'INVALID_HANDLE.NOT_ANALYZED';

/** As `awaited`, for what has no quicker way. `reason` says why to a caller who cannot wait. */
export function required<T>(store: Answers | undefined, key: unknown, reason: string, work: () => Promise<T>): T {
  if (!store) throw sqlError(NEEDS_WAITING, `${reason}, so first \`await df.analyze()\`.`);
  return awaited(store, key, work);
}
