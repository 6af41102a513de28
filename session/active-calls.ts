import { setMaxListeners } from 'node:events';
import { invalidArgument, sqlError } from '../core/errors.js';

/** The calls that a backend has under way, so that closing it can cancel them and wait for their end. */
export class ActiveCalls {
  private readonly running = new Map<AbortController, Promise<unknown>>();
  private isClosed = false;

  checkOpen(): void {
    if (this.isClosed) throw sqlError('INVALID_HANDLE.SESSION_CLOSED', 'The engine has been closed.');
  }

  /** Starts `work` at once, with a signal that is aborted by the caller's `signal`, by `controller` or by `close`. */
  async run<T>(
    work: (signal: AbortSignal) => Promise<T>,
    signal: AbortSignal | undefined,
    controller = new AbortController(),
  ): Promise<T> {
    if (signal !== undefined && typeof signal?.addEventListener !== 'function')
      throw invalidArgument('signal must be an AbortSignal.');
    this.checkOpen();
    // Cached DataFrames that are made from each other are computed one inside the other, and each listens.
    setMaxListeners(0, controller.signal);
    const abort = (): void => controller.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      const pending = work(controller.signal);
      this.running.set(controller, pending);
      return await pending;
    } finally {
      this.running.delete(controller);
      signal?.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const controller of this.running.keys()) controller.abort();
    await Promise.allSettled(this.running.values());
  }
}
