/**
 * Code that reads from stores is written once, as a generator that yields its requests, and can then be run in two ways:
 * with promises, so that independent reads overlap, or blocking, for the API's synchronous members.
 * Read `yield*` as `await`, and `Fetch<T>` as `Promise<T>`.
 */

import { sqlError } from '../../core/errors.js';
import type { BlockingReads, FolderEntry, ObjectInfo, ObjectStore } from './object-store.js';

/** Gives the store that holds a path. */
export type Stores = (path: string) => ObjectStore;

type Request = Readonly<{
  wait(stores: Stores): Promise<unknown>;
  block(stores: Stores): unknown;
}>;

export type Fetch<T> = Generator<Request, T, unknown>;

/** How many fetches of one `fetchAll` are under way at a time. */
const CONCURRENCY = 16;

/** The condition of a synchronous call that would have to wait. */
export const NEEDS_WAITING = 'INVALID_HANDLE.NOT_ANALYZED';

export async function runFetch<T>(fetch: Fetch<T>, stores: Stores): Promise<T> {
  let step = fetch.next();
  while (!step.done) {
    let answer: unknown;
    try {
      answer = await step.value.wait(stores);
    } catch (error) {
      step = fetch.throw(error);
      continue;
    }
    step = fetch.next(answer);
  }
  return step.value;
}

export function runFetchBlocking<T>(fetch: Fetch<T>, stores: Stores): T {
  let step = fetch.next();
  while (!step.done) {
    let answer: unknown;
    try {
      answer = step.value.block(stores);
    } catch (error) {
      step = fetch.throw(error);
      continue;
    }
    step = fetch.next(answer);
  }
  return step.value;
}

/** One step, in its two forms. */
export function* request<T>(wait: (stores: Stores) => Promise<T>, block: (stores: Stores) => T): Fetch<T> {
  return (yield { wait, block }) as T;
}

/** Runs fetches side by side. If some fail, it waits for those under way and throws the error of the first in the list. */
export function fetchAll<T>(fetches: readonly Fetch<T>[]): Fetch<T[]> {
  return request(
    async (stores) => {
      const results: T[] = [];
      const failures = new Map<number, unknown>();
      let next = 0;
      const work = async (): Promise<void> => {
        while (next < fetches.length && failures.size === 0) {
          const index = next++;
          try {
            results[index] = await runFetch(fetches[index], stores);
          } catch (error) {
            failures.set(index, error);
          }
        }
      };
      await Promise.all(Array.from({ length: Math.min(CONCURRENCY, fetches.length) }, work));
      if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
      return results;
    },
    (stores) => fetches.map((fetch) => runFetchBlocking(fetch, stores)),
  );
}

function blockingReads(stores: Stores, path: string): BlockingReads {
  const { blocking } = stores(path);
  if (!blocking) throw sqlError(NEEDS_WAITING, `${path} cannot be read at once, so first \`await df.analyze()\`.`);
  return blocking;
}

export function head(path: string): Fetch<ObjectInfo | undefined> {
  return request(
    (stores) => stores(path).head(path),
    (stores) => blockingReads(stores, path).head(path),
  );
}

export function list(folder: string): Fetch<FolderEntry[]> {
  return request(
    (stores) => stores(folder).list(folder),
    (stores) => blockingReads(stores, folder).list(folder),
  );
}

export function listNames(folder: string): Fetch<string[]> {
  return request(
    (stores) => stores(folder).listNames(folder),
    (stores) => blockingReads(stores, folder).listNames(folder),
  );
}

export function realPath(path: string): Fetch<string> {
  return request(
    (stores) => stores(path).realPath(path),
    (stores) => blockingReads(stores, path).realPath(path),
  );
}

export function readInto(path: string, position: number, target: Uint8Array): Fetch<number> {
  return request(
    (stores) => stores(path).read(path, position, target),
    (stores) => blockingReads(stores, path).read(path, position, target),
  );
}
