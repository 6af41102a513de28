/** Cancelling asynchronous work through an `AbortSignal`. Synchronous work inside a task uses `interruption.ts`. */

import { sqlError, type TsqlError } from './errors.js';

function cancellation(signal: AbortSignal): TsqlError {
  return sqlError('OPERATION_CANCELED', 'The query was cancelled.', undefined, signal.reason);
}

export function checkNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancellation(signal);
}

/** Settles as `work` does, or rejects as soon as the signal aborts. It only stops the wait: the work itself goes on. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(cancellation(signal));
    if (signal.aborted) stop();
    else signal.addEventListener('abort', stop, { once: true });
    work.finally(() => signal.removeEventListener('abort', stop)).then(resolve, reject);
  });
}
