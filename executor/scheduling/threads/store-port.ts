/**
 * How a worker reaches the runtime's stores. It reads and writes local files itself. Every request to another store goes
 * over a message port to the thread that owns the runtime, which has the store's connections and credentials. So a new
 * kind of store needs nothing to work on all threads.
 */

import type { MessagePort } from 'node:worker_threads';
import type { Stores } from '../../../storage/io/fetch.js';
import { localStore } from '../../../storage/io/local-store.js';
import type { ObjectStore, Upload } from '../../../storage/io/object-store.js';
import { currentSandbox, runInSandbox, type Sandbox } from '../../../storage/io/sandbox.js';
import { schemeOf } from '../../../storage/io/store-paths.js';
import { errorOf, type Failure, failureOf } from './messages.js';

/** The operations of a store with plain data for arguments and results. An upload is known by a number. */
function operationsOn(stores: Stores, uploads: Map<number, Upload>) {
  let lastUpload = 0;
  return {
    head: (path: string) => stores(path).head(path),
    list: (folder: string) => stores(folder).list(folder),
    listNames: (folder: string) => stores(folder).listNames(folder),
    realPath: (path: string) => stores(path).realPath(path),
    async read(path: string, position: number, length: number) {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, await stores(path).read(path, position, bytes));
    },
    put: (path: string, bytes: Uint8Array) => stores(path).put(path, bytes),
    putIfAbsent: (path: string, bytes: Uint8Array) => stores(path).putIfAbsent(path, bytes),
    delete: (path: string) => stores(path).delete(path),
    async startUpload(path: string) {
      const upload = await stores(path).startUpload(path);
      uploads.set(++lastUpload, upload);
      return lastUpload;
    },
    writePart: (id: number, part: Uint8Array) => (uploads.get(id) as Upload).write(part),
    async completeUpload(id: number) {
      await (uploads.get(id) as Upload).complete();
      uploads.delete(id);
    },
    async abortUpload(id: number) {
      await uploads.get(id)?.abort();
      uploads.delete(id);
    },
  };
}

type Operations = ReturnType<typeof operationsOn>;
type Call = Readonly<{ id: number; name: keyof Operations; args: unknown[]; sandbox?: Sandbox }>;
type Answer = Readonly<{ id: number; value?: unknown; failure?: Failure }>;

const READS: ReadonlySet<keyof Operations> = new Set(['head', 'list', 'listNames', 'realPath', 'read']);

/**
 * Answers a worker's requests. Returns what to call once the worker has exited: it waits for the writes under way and
 * aborts the uploads that are left open, so that nothing of a dead worker's appears later.
 */
export function serveStores(port: MessagePort, stores: Stores): () => Promise<unknown> {
  const uploads = new Map<number, Upload>();
  const operations: Record<keyof Operations, (...args: never[]) => Promise<unknown>> = operationsOn(stores, uploads);
  const writes = new Set<Promise<void>>();
  const answer = async ({ id, name, args, sandbox }: Call): Promise<void> => {
    try {
      const value = await runInSandbox(sandbox, () => operations[name](...(args as never[])));
      port.postMessage({ id, value } satisfies Answer);
    } catch (error) {
      port.postMessage({ id, failure: failureOf(error) } satisfies Answer);
    }
  };
  port.on('message', (call: Call) => {
    const answered = answer(call);
    if (READS.has(call.name)) return;
    writes.add(answered);
    answered.then(() => writes.delete(answered));
  });
  port.unref();
  return async () => {
    port.close();
    await Promise.all(writes);
    await Promise.allSettled([...uploads.values()].map((upload) => upload.abort()));
  };
}

/** A worker's stores. Bytes are copied and never transferred, since one detached buffer slows every typed array in V8. */
export function connectStores(port: MessagePort): Stores {
  const pending = new Map<number, (answer: Answer) => void>();
  let lastCall = 0;
  port.on('message', (answer: Answer) => {
    pending.get(answer.id)?.(answer);
    pending.delete(answer.id);
    if (pending.size === 0) port.unref();
  });
  port.unref();
  const call = <Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<Awaited<ReturnType<Operations[Name]>>> =>
    new Promise((resolve, reject) => {
      const id = ++lastCall;
      pending.set(id, ({ value, failure }) => (failure ? reject(errorOf(failure)) : resolve(value as never)));
      port.ref();
      port.postMessage({ id, name, args, sandbox: currentSandbox() } satisfies Call);
    });
  // Posting a view would send all of its buffer, or share pages that are freed if this thread dies.
  const copyOf = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);
  const forwarded: ObjectStore = {
    head: (path) => call('head', path),
    list: (folder) => call('list', folder),
    listNames: (folder) => call('listNames', folder),
    realPath: (path) => call('realPath', path),
    async read(path, position, target) {
      const bytes = await call('read', path, position, target.length);
      target.set(bytes);
      return bytes.length;
    },
    put: (path, bytes) => call('put', path, copyOf(bytes)),
    putIfAbsent: (path, bytes) => call('putIfAbsent', path, copyOf(bytes)),
    delete: (path) => call('delete', path),
    async startUpload(path) {
      const id = await call('startUpload', path);
      return {
        write: (part) => call('writePart', id, copyOf(part)),
        complete: () => call('completeUpload', id),
        abort: () => call('abortUpload', id),
      };
    },
  };
  return (path) => (schemeOf(path) === undefined ? localStore : forwarded);
}
