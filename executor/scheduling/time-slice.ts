/**
 * Cooperative scheduling on one thread. Long work asks `isTimeSliceOver` between batches and, if so, awaits
 * `yieldToEventLoop`. All queries on the thread share the slice, so timers and I/O wait no longer when there are many.
 */

import { setImmediate } from 'node:timers';
import { setImmediate as nextIteration } from 'node:timers/promises';

/** How long a thread works before it lets the event loop run. */
const TIME_SLICE_MILLISECONDS = 12;

/** The work that has yielded. Only one waiter resumes in each iteration of the event loop. */
let queue: Promise<void> = Promise.resolve();
let sliceEnd = 0;
let isTimed = false;

/** A slice starts at the first call in an iteration of the event loop. */
export function isTimeSliceOver(): boolean {
  if (!isTimed) {
    [isTimed, sliceEnd] = [true, performance.now() + TIME_SLICE_MILLISECONDS];
    setImmediate(() => {
      isTimed = false;
    });
  }
  return performance.now() >= sliceEnd;
}

export function yieldToEventLoop(): Promise<void> {
  queue = queue.then(() => nextIteration());
  return queue;
}
