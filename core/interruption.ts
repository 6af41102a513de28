import { sqlError } from './errors.js';

let isCancelled: (() => boolean) | undefined;

/** Runs one step of a task, during which `checkInterrupted` asks `test`. */
export function runInterruptibly<T>(test: () => boolean, step: () => T): T {
  isCancelled = test;
  try {
    return step();
  } finally {
    isCancelled = undefined;
  }
}

/** For work on one value that can take long. Otherwise a cancellation is seen between batches. */
export function checkInterrupted(): void {
  if (isCancelled?.()) throw sqlError('OPERATION_CANCELED', 'The query was cancelled.');
}
