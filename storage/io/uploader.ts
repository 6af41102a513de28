/**
 * Connects the format writers, which produce bytes synchronously, to a store that takes them asynchronously. Each file's
 * requests are queued and sent in order, and several files are sent side by side. The thread that writes asks `ready`
 * between batches, and waits while the queue is long. A store that can take bytes at once gets them so, with no queue.
 */

import { Semaphore } from '../../core/semaphore.js';
import type { Stores } from './fetch.js';
import type { Upload } from './object-store.js';
import { join } from './store-paths.js';

/** The bytes that are given to `write` must not be changed afterwards. */
export interface OutputFile {
  write(bytes: Uint8Array): void;
  /** Queues the completion of the file. */
  close(): void;
}

const CONCURRENT_REQUESTS = 4;
const MAX_QUEUED_BYTES = 1 << 22;
/** What a request counts for beside its bytes, so that thousands of tiny files also make the writer wait. */
const BYTES_PER_REQUEST = 1 << 14;

export class Uploader {
  private readonly inFlight = new Semaphore(CONCURRENT_REQUESTS);
  private readonly incomplete = new Set<Upload>();
  /** None of them rejects: the first error is kept in `failure`, and the requests after it are skipped. */
  private readonly requests = new Set<Promise<void>>();
  private queuedBytes = 0;
  private failure: Readonly<{ error: unknown }> | undefined;

  constructor(private readonly stores: Stores) {}

  /** `name` is the file's path from `folder`. In a store with real folders, `folder` must exist. */
  create(folder: string, name: string): OutputFile {
    const path = join(folder, name);
    const store = this.stores(path);
    const direct = store.startBlockingUpload?.(path, folder);
    let upload: Upload;
    let last: Promise<void> | undefined;
    const send = (size: number, request: () => Promise<void>): void => {
      last = this.enqueue(last, size, request);
    };
    // The file of a direct upload shows at once, and the job's own abort removes it together with its folders.
    if (direct) upload = direct;
    else
      send(0, async () => {
        upload = await store.startUpload(path);
        this.incomplete.add(upload);
      });
    return {
      write: (bytes) => (direct ? direct.writeBlocking(bytes) : send(bytes.length, () => upload.write(bytes))),
      close: () =>
        send(0, async () => {
          await upload.complete();
          this.incomplete.delete(upload);
        }),
    };
  }

  /** Gives a promise if the writer must wait before it produces more. It rejects if a request has failed. */
  ready(): Promise<void> | undefined {
    return this.failure || this.queuedBytes > MAX_QUEUED_BYTES ? this.drain() : undefined;
  }

  /** Waits until all that is queued has been sent. */
  async drain(): Promise<void> {
    await Promise.all(this.requests);
    if (this.failure) throw this.failure.error;
  }

  /** Aborts the uploads that are not complete, and never fails. Afterwards nothing more reaches the store. */
  async abort(): Promise<void> {
    this.failure ??= { error: new Error('The upload was aborted.') };
    await Promise.all(this.requests);
    await Promise.allSettled([...this.incomplete].map((upload) => this.inFlight.run(() => upload.abort())));
    this.incomplete.clear();
  }

  private enqueue(previous: Promise<void> | undefined, size: number, request: () => Promise<void>): Promise<void> {
    const send = async (): Promise<void> => {
      try {
        if (!this.failure) await request();
      } catch (error) {
        this.failure ??= { error };
      }
    };
    const done = (previous ?? Promise.resolve())
      .then(() => this.inFlight.run(send))
      .then(() => {
        this.queuedBytes -= size + BYTES_PER_REQUEST;
        this.requests.delete(done);
      });
    this.queuedBytes += size + BYTES_PER_REQUEST;
    this.requests.add(done);
    return done;
  }
}
