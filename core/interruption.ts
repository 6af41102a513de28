/**
 * Cancellation inside synchronous work. A task sees a cancellation between batches, which is too late if one value
 * takes long, as a regular expression can. Such code polls `checkInterrupted`.
 */

import { sqlError } from './errors.js';

let isCancelled: (() => boolean) | undefined;

/** Runs one step of a task. Meanwhile `checkInterrupted` calls `test` to learn whether the task was cancelled. */
export function runInterruptibly<T>(test: () => boolean, step: () => T): T {
  isCancelled = test;
  try {
    return step();
  } finally {
    isCancelled = undefined;
  }
}

/** Throws if the task that this thread is running was cancelled. */
export function checkInterrupted(): void {
  if (isCancelled?.()) throw sqlError('OPERATION_CANCELED', 'The query was cancelled.');
}
