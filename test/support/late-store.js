import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MemoryStore } from '../../storage/io/memory-store.ts';
import { testEngine } from './engines.js';
import { withMemoryStore } from './stores.js';

/** The folder of the late store into which the tests copy files. */
export const REMOTE = 'mem://bucket/data';

export function copyToStore(folder, store, target = REMOTE) {
  for (const name of readdirSync(folder, { recursive: true })) {
    const stats = statSync(join(folder, name));
    if (stats.isFile())
      store.setObject(`${target}/${name}`, readFileSync(join(folder, name)), Math.floor(stats.mtimeMs));
  }
}

/** An engine that can reach a store which answers late, and has a copy of `folder` at `REMOTE`. */
export function lateEngine(folder, options = {}) {
  const store = new MemoryStore();
  if (folder) copyToStore(folder, store);
  return { ...testEngine({ ...options, ...withMemoryStore(store) }), store };
}

/** The paths of the requests of one kind that `action` makes. */
export async function requestsDuring(store, operation, action) {
  const before = store.requests.length;
  await action();
  return store.requests.slice(before).flatMap((request) => (request.operation === operation ? [request.path] : []));
}

/** Holds back the requests that match until `release`. `reached` resolves when `count` of them are in flight together. */
export function holdRequests(store, matches, count = 1) {
  let [release, arrive, held] = [undefined, undefined, 0];
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const reached = new Promise((resolve) => {
    arrive = resolve;
  });
  store.intercept = (request) => {
    if (!matches(request)) return undefined;
    if (++held === count) arrive();
    return released;
  };
  return { reached, release: () => release() };
}
