/**
 * Code that reads from stores is written once, as a generator that yields its requests, and can then be run in two ways:
 * with promises, so that independent reads overlap, or blocking, for the API's synchronous members.
 * Read `yield*` as `await`, and `Fetch<T>` as `Promise<T>`.
 *
 * A store that has blocking reads is always read through them: on a local disk they cost a fraction of a trip through
 * the thread pool. So a fetch that touches only local files runs to its end with no other code in between.
 */

import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import { internalError, sqlError } from '../../core/errors.js';
import { Semaphore } from '../../core/semaphore.js';
import type { BlockingReads, FolderEntry, ObjectInfo, ObjectStore } from './object-store.js';

/** Gives the store that holds a path. */
export type Stores = (path: string) => ObjectStore;

export type Fetch<T> = Generator<Request, T, unknown>;

/** A sequence that reads as it goes. Its consumer passes on each `Request` by yielding it, and uses the other items. */
export type FetchStream<T> = Generator<T | Request, void, unknown>;

/** The condition of a synchronous call that would have to wait. */
export const NEEDS_WAITING = 'INVALID_HANDLE.NOT_ANALYZED';

/** How many requests of one `Fetcher` are in flight at a time. It also bounds the open fetches of one `fetchAll`. */
const CONCURRENCY = 32;

/** One step of a fetch. It keeps its own outcome, so the generators between its maker and the `Fetcher` only pass it up. */
export class Request<T = unknown> {
  private outcome: Readonly<{ value: T } | { error: unknown }> | undefined;

  constructor(private readonly perform: (fetcher: Fetcher) => T | Promise<T>) {}

  /** Gives a promise, which never rejects, only if the outcome is not there at once. */
  send(fetcher: Fetcher): Promise<void> | undefined {
    const succeed = (value: T): void => {
      this.outcome = { value };
    };
    const fail = (error: unknown): void => {
      this.outcome = { error };
    };
    try {
      const answer = this.perform(fetcher);
      if (answer instanceof Promise) return answer.then(succeed, fail);
      succeed(answer);
    } catch (error) {
      fail(error);
    }
    return undefined;
  }

  result(): T {
    if (!this.outcome) throw internalError('A fetch was resumed before its request had an answer.');
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.value;
  }
}

/** Answers the requests of one fetch, and of those that it runs side by side. */
export class Fetcher {
  readonly inFlight = new Semaphore(CONCURRENCY);

  constructor(
    readonly stores: Stores,
    readonly mayWait: boolean,
    private readonly signal?: AbortSignal,
  ) {}

  /** Throws if the store would have to be waited for, and the caller cannot wait. */
  storeOf(path: string): ObjectStore {
    const store = this.stores(path);
    if (store.blocking || this.mayWait) return store;
    throw sqlError(NEEDS_WAITING, `${path} cannot be read at once, so first \`await df.analyze()\`.`);
  }

  /** Gives a promise only if some request has to be waited for. */
  run<T>(fetch: Fetch<T>): T | Promise<T> {
    for (let step = fetch.next(); ; step = fetch.next()) {
      if (step.done) return step.value;
      const pending = step.value.send(this);
      if (pending) return this.resume(fetch, pending);
    }
  }

  private async resume<T>(fetch: Fetch<T>, first: Promise<void>): Promise<T> {
    try {
      for (let pending: Promise<void> | undefined = first; ; ) {
        if (pending) await pending;
        checkNotAborted(this.signal);
        const step = fetch.next();
        if (step.done) return step.value;
        pending = step.value.send(this);
      }
    } finally {
      // A cancelled fetch runs only its `finally` blocks, so no `catch` of its own can take the cancellation for a bad file.
      fetch.return(undefined as T);
    }
  }
}

/**
 * If the signal aborts, this rejects at once, and the fetch stops when its open requests have been answered.
 * `onWait` is called, before this returns, if the fetch could not run to its end at once.
 */
export async function runFetch<T>(
  fetch: Fetch<T>,
  stores: Stores,
  signal?: AbortSignal,
  onWait?: () => void,
): Promise<T> {
  const result = new Fetcher(stores, true, signal).run(fetch);
  if (!(result instanceof Promise)) return result;
  onWait?.();
  return unlessAborted(result, signal);
}

/** A request to a store without blocking reads fails with `NEEDS_WAITING`. */
export function runFetchBlocking<T>(fetch: Fetch<T>, stores: Stores): T {
  return new Fetcher(stores, false).run(fetch) as T;
}

/** For a fetch that is known to make no request, such as a read from a local file that is open already. */
export function finishAtOnce<T>(fetch: Fetch<T>): T {
  const step = fetch.next();
  if (!step.done) throw internalError('A read that cannot wait has made a request.');
  return step.value;
}

export function* forEachItem<T>(stream: FetchStream<T>, visit: (item: T) => void): Fetch<void> {
  for (const item of stream) {
    if (item instanceof Request) yield item;
    else visit(item);
  }
}

/** A fetch of one step. `perform` may give a promise only if the fetcher `mayWait`. */
export function* request<T>(perform: (fetcher: Fetcher) => T | Promise<T>): Fetch<T> {
  const step = new Request(perform);
  yield step;
  return step.result();
}

/** Runs fetches side by side. If some fail, it waits for those under way and throws the error of the first in the list. */
export function fetchAll<T extends unknown[] | []>(
  fetches: { readonly [Index in keyof T]: Fetch<T[Index]> },
): Fetch<T> {
  return request((fetcher) => {
    const results: unknown[] = [];
    const failures = new Map<number, unknown>();
    let next = 0;
    // A lane takes one fetch after another. It gives a promise once it has to wait, and then the next lane starts.
    const runLane = (): Promise<void> | undefined => {
      while (next < fetches.length && failures.size === 0) {
        const index = next++;
        const store = (result: unknown): void => {
          results[index] = result;
        };
        try {
          const result = fetcher.run(fetches[index]);
          if (result instanceof Promise) return result.then(store, (error) => failures.set(index, error)).then(runLane);
          store(result);
        } catch (error) {
          failures.set(index, error);
        }
      }
      return undefined;
    };
    const finish = (): T => {
      if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
      return results as T;
    };
    const lanes: Promise<void>[] = [];
    for (let lane = runLane(); lane; lane = lanes.length < CONCURRENCY ? runLane() : undefined) lanes.push(lane);
    return lanes.length === 0 ? finish() : Promise.all(lanes).then(finish);
  });
}

/** One request to the store of `path`, in its blocking form if the store has one. */
export function askStore<T>(
  path: string,
  block: (reads: BlockingReads) => T,
  wait: (store: ObjectStore) => Promise<T>,
): Fetch<T> {
  return request((fetcher) => {
    const store = fetcher.storeOf(path);
    return store.blocking ? block(store.blocking) : fetcher.inFlight.run(() => wait(store));
  });
}

export function head(path: string): Fetch<ObjectInfo | undefined> {
  return askStore(
    path,
    (reads) => reads.head(path),
    (store) => store.head(path),
  );
}

export function list(folder: string): Fetch<FolderEntry[]> {
  return askStore(
    folder,
    (reads) => reads.list(folder),
    (store) => store.list(folder),
  );
}

export function listNames(folder: string): Fetch<string[]> {
  return askStore(
    folder,
    (reads) => reads.listNames(folder),
    (store) => store.listNames(folder),
  );
}

export function realPath(path: string): Fetch<string> {
  return askStore(
    path,
    (reads) => reads.realPath(path),
    (store) => store.realPath(path),
  );
}

/** Gives fewer than `length` bytes only at the end of the file. */
export function* readRange(path: string, position: number, length: number): Fetch<Uint8Array> {
  const bytes = new Uint8Array(length);
  const count = yield* askStore(
    path,
    (reads) => reads.read(path, position, bytes),
    (store) => store.read(path, position, bytes),
  );
  return bytes.subarray(0, count);
}
