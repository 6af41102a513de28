/** A place in a lock's queue. It must be released, whether or not it was granted. Releasing it twice does no harm. */
export type LockRequest = Readonly<{ granted: Promise<unknown>; release(): void }>;

/** Readers share the lock and a writer holds it alone. It is granted strictly in the order of the requests. */
export class ReadersWriterLock {
  /** Resolves when every writer so far has released the lock. */
  private lastWrite: Promise<unknown> = Promise.resolve();
  private readonly unreleased = new Set<Promise<void>>();

  requestRead(): LockRequest {
    return { granted: this.lastWrite, release: this.enqueue().release };
  }

  requestWrite(): LockRequest {
    const granted = Promise.all(this.unreleased);
    const { released, release } = this.enqueue();
    // A writer that gives up while it waits must not let later readers overtake the writer before it.
    this.lastWrite = Promise.all([this.lastWrite, released]).then(() => {});
    return { granted, release };
  }

  private enqueue(): Readonly<{ released: Promise<void>; release(): void }> {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = (): void => {
        this.unreleased.delete(released);
        resolve();
      };
    });
    this.unreleased.add(released);
    return { released, release };
  }
}
