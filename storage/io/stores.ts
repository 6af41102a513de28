/** Chooses the store for a path by its scheme. A path with none is a local file's. */

import { notImplemented } from '../../core/errors.js';
import type { Stores } from './fetch.js';
import { localStore } from './local-store.js';
import type { ObjectStore, Upload } from './object-store.js';
import { checkAllowed } from './sandbox.js';
import { type Access, attempt } from './store-errors.js';
import { schemeOf } from './store-paths.js';

/** Stores other than the local one, by scheme in lower case. */
export type StoresByScheme = Readonly<Record<string, ObjectStore>>;

/** The key under which the tests put `StoresByScheme` among an engine's options. It is no part of the public API. */
export const STORES_OPTION = Symbol.for('tsql.internal.stores');

function send<T>(access: Access, path: string, action: () => Promise<T>): Promise<T> {
  return attempt(access, path, () => {
    checkAllowed(path);
    return action();
  });
}

function guardUpload(path: string, upload: Upload): Upload {
  return {
    write: (part) => attempt('write', path, () => upload.write(part)),
    complete: () => attempt('write', path, () => upload.complete()),
    abort: () => attempt('write', path, () => upload.abort()),
  };
}

/** Adds what every store needs, and no store should have to repeat: the sandbox, and errors with Spark's conditions. */
function guard(store: ObjectStore): ObjectStore {
  return {
    head: (path) => send('read', path, () => store.head(path)),
    list: (folder) => send('read', folder, () => store.list(folder)),
    listNames: (folder) => send('read', folder, () => store.listNames(folder)),
    read: (path, position, target) => send('read', path, () => store.read(path, position, target)),
    realPath: (path) => send('read', path, () => store.realPath(path)),
    put: (path, bytes) => send('write', path, () => store.put(path, bytes)),
    putIfAbsent: (path, bytes) => send('write', path, () => store.putIfAbsent(path, bytes)),
    startUpload: (path) => send('write', path, async () => guardUpload(path, await store.startUpload(path))),
    delete: (path) => send('write', path, () => store.delete(path)),
  };
}

export function createStores(others: StoresByScheme = {}): Stores {
  const guarded = new Map(Object.entries(others).map(([scheme, store]) => [scheme, guard(store)]));
  return (path) => {
    const scheme = schemeOf(path);
    const store = scheme === undefined ? localStore : guarded.get(scheme.toLowerCase());
    if (!store) throw notImplemented(`${scheme}: paths`);
    return store;
  };
}
