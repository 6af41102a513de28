/**
 * An object store in memory, for tests. It has only what S3 has: no rename, no real folders and no blocking reads.
 * A request takes effect after a seeded delay and is answered after another, so requests overtake each other.
 */

import type { FolderEntry, ObjectInfo, ObjectStore, Upload } from './object-store.js';

export type StoreRequest = Readonly<{
  operation:
    | 'head'
    | 'list'
    | 'read'
    | 'put'
    | 'putIfAbsent'
    | 'startUpload'
    | 'write'
    | 'complete'
    | 'abort'
    | 'delete';
  path: string;
}>;

/** `before` fails a request that has done nothing. `after` fails one that has taken effect, as if its answer were lost. */
export type Fault = 'before' | 'after';

type StoredObject = Readonly<{ bytes: Uint8Array; info: ObjectInfo }>;

/** A delay is counted in turns of the event loop, since timers would make the tests slow. */
const MAX_DELAY_TURNS = 4;
const FOLDER: ObjectInfo = { kind: 'folder', size: 0, modifiedAt: 0 };

/** Shared by all stores, so that a test may copy objects from one to another. */
let lastVersion = 0;

function prefixOf(folder: string): string {
  return folder.endsWith('/') ? folder : `${folder}/`;
}

export class MemoryStore implements ObjectStore {
  /** Every request so far, in the order of their sending. */
  readonly requests: StoreRequest[] = [];
  /** Sees each request as it is sent. It may make it fail, or hold it back by giving a promise. */
  intercept?: (request: StoreRequest) => Fault | undefined | Promise<Fault | undefined>;
  /** The most requests that were under way at one time. */
  peakConcurrency = 0;
  /** The uploads that are neither complete nor aborted. */
  readonly openUploads = new Set<string>();
  /** By path. A test may look and change here without a request. */
  readonly objects = new Map<string, StoredObject>();
  private underWay = 0;

  constructor(private seed = 1) {}

  head(path: string): Promise<ObjectInfo | undefined> {
    return this.answer({ operation: 'head', path }, () => this.infoAt(path));
  }

  list(folder: string): Promise<FolderEntry[]> {
    return this.answer({ operation: 'list', path: folder }, () => this.entriesOf(folder));
  }

  async listNames(folder: string): Promise<string[]> {
    return (await this.list(folder)).map(({ name }) => name);
  }

  read(path: string, position: number, target: Uint8Array): Promise<number> {
    return this.answer({ operation: 'read', path }, () => {
      const bytes = this.objects.get(path)?.bytes.subarray(position, position + target.length);
      if (!bytes) throw Object.assign(new Error('there is no such object'), { code: 'ENOENT' });
      target.set(bytes);
      return bytes.length;
    });
  }

  async realPath(path: string): Promise<string> {
    return path;
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    return this.answer({ operation: 'put', path }, () => this.setObject(path, bytes));
  }

  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    return this.answer({ operation: 'putIfAbsent', path }, () => {
      if (this.objects.has(path)) return false;
      this.setObject(path, bytes);
      return true;
    });
  }

  async startUpload(path: string): Promise<Upload> {
    await this.answer({ operation: 'startUpload', path }, () => {});
    this.openUploads.add(path);
    const parts: Uint8Array[] = [];
    return {
      // The part is copied only when the request arrives, which shows up a caller that reuses its memory too soon.
      write: (part) => this.answer({ operation: 'write', path }, () => void parts.push(new Uint8Array(part))),
      complete: () =>
        this.answer({ operation: 'complete', path }, () => {
          if (!this.openUploads.delete(path)) throw new Error('there is no such upload');
          this.setObject(path, Buffer.concat(parts));
        }),
      abort: () => this.answer({ operation: 'abort', path }, () => void this.openUploads.delete(path)),
    };
  }

  delete(path: string): Promise<void> {
    return this.answer({ operation: 'delete', path }, () => void this.objects.delete(path));
  }

  /** The effect of `put`, at once. */
  setObject(path: string, bytes: Uint8Array, modifiedAt = Date.now()): void {
    const info: ObjectInfo = { kind: 'file', size: bytes.length, modifiedAt, version: String(++lastVersion) };
    this.objects.set(path, { bytes: new Uint8Array(bytes), info });
  }

  /** The answer to `head`, at once. */
  infoAt(path: string): ObjectInfo | undefined {
    const object = this.objects.get(path);
    if (object) return object.info;
    const prefix = prefixOf(path);
    for (const key of this.objects.keys()) if (key.startsWith(prefix)) return FOLDER;
    return undefined;
  }

  /** The answer to `list`, at once. */
  entriesOf(folder: string): FolderEntry[] {
    const prefix = prefixOf(folder);
    const found = new Map<string, ObjectInfo>();
    for (const [key, { info }] of this.objects) {
      if (!key.startsWith(prefix)) continue;
      const end = key.indexOf('/', prefix.length);
      if (end < 0) found.set(key.slice(prefix.length), info);
      else found.set(key.slice(prefix.length, end), FOLDER);
    }
    return [...found.keys()].sort().map((name) => ({ name, info: found.get(name) }));
  }

  private async answer<T>(request: StoreRequest, apply: () => T): Promise<T> {
    this.requests.push(request);
    this.peakConcurrency = Math.max(this.peakConcurrency, ++this.underWay);
    try {
      const fault = await this.intercept?.(request);
      await this.delay();
      if (fault === 'before') throw new Error('the request was refused');
      const result = apply();
      await this.delay();
      if (fault === 'after') throw new Error('the answer was lost');
      return result;
    } finally {
      this.underWay--;
    }
  }

  private async delay(): Promise<void> {
    // A linear congruential generator, whose high bits are the good ones.
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    const turns = 1 + Math.floor((this.seed / 2 ** 32) * MAX_DELAY_TURNS);
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
  }
}
