// Runs one test body on local files and on the in-memory store, which has no rename and answers late.
// The file functions here stand in for those of node:fs, and take the paths of either store.

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { MemoryStore } from '../../storage/io/memory-store.js';
import { join } from '../../storage/io/store-paths.js';
import { STORES_OPTION } from '../../storage/io/stores.js';
import { temporaryFolder, testEngine } from './engines.js';

export { join };

let current;

/** The in-memory store of the running test. */
export function memoryStore() {
  if (current) return current;
  onTestFinished(() => {
    current = undefined;
  });
  current = new MemoryStore();
  return current;
}

/** The options that give an engine the store for `mem:` paths. */
export function withMemoryStore(store = memoryStore()) {
  return { [STORES_OPTION]: { mem: store } };
}

export const LOCAL_FILES = { name: 'local files', isLocal: true, temporaryFolder, testEngine };

export const IN_MEMORY = {
  name: 'the in-memory store',
  isLocal: false,
  temporaryFolder: () => `mem://bucket/${randomUUID()}`,
  testEngine: (options) => testEngine({ warehouse: IN_MEMORY.temporaryFolder(), ...withMemoryStore(), ...options }),
};

export const STORES = [LOCAL_FILES, IN_MEMORY];

const isInMemory = (path) => path.startsWith('mem:');
const bytesAt = (path) => Buffer.from(memoryStore().objects.get(path).bytes);

/** All files and folders below a folder, as sorted paths from it. */
export function everythingIn(folder) {
  if (!isInMemory(folder)) return fs.readdirSync(folder, { recursive: true }).sort();
  const names = namesIn(folder);
  return names.flatMap((name) => [name, ...everythingIn(join(folder, name)).map((below) => `${name}/${below}`)]).sort();
}

export function namesIn(folder) {
  return isInMemory(folder)
    ? memoryStore()
        .entriesOf(folder)
        .map(({ name }) => name)
    : fs.readdirSync(folder);
}

export function exists(path) {
  return isInMemory(path) ? memoryStore().infoAt(path) !== undefined : fs.existsSync(path);
}

export function readBytes(path) {
  return isInMemory(path) ? bytesAt(path) : fs.readFileSync(path);
}

export function readText(path) {
  return readBytes(path).toString();
}

/** Makes the file's folder too. */
export function writeFile(path, contents) {
  if (isInMemory(path)) return memoryStore().setObject(path, Buffer.from(contents));
  fs.mkdirSync(join(path, '..'), { recursive: true });
  fs.writeFileSync(path, contents);
}

export function removeFile(path) {
  if (isInMemory(path)) memoryStore().objects.delete(path);
  else fs.rmSync(path);
}

/** Sets a file's time of modification to 1970. */
export function backdate(path) {
  if (isInMemory(path)) memoryStore().setObject(path, bytesAt(path), 0);
  else fs.utimesSync(path, 0, 0);
}

/** Copies the files below a local folder. */
export function copyFolder(from, to) {
  for (const name of everythingIn(from))
    if (fs.statSync(join(from, name)).isFile()) writeFile(join(to, name), readBytes(join(from, name)));
}

/**
 * Waits until a write has begun its first Parquet file. The in-memory store shows a file only once it is complete, so
 * there the write is held back until the function that this gives is called.
 */
export async function untilWritingStarts(folder) {
  if (isInMemory(folder))
    return new Promise((started) => {
      memoryStore().intercept = ({ operation }) =>
        operation === 'startUpload' ? new Promise((resume) => started(() => resume())) : undefined;
    });
  while (!everythingIn(folder).some((name) => name.endsWith('.parquet'))) await sleep(1);
  return () => {};
}
