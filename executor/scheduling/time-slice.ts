import { setImmediate } from 'node:timers';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** How long the calling thread works before it lets the event loop run. */
const TIME_SLICE_MILLISECONDS = 12;

/** Those who wait for the thread. One goes on at each turn of the event loop, however many queries there are. */
let queue: Promise<void> = Promise.resolve();
let sliceEnd = 0;
let isTimed = false;

/** Whether this turn's time is used up. The clock starts with the first question in a turn, and is shared by all queries. */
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
  queue = queue.then(() => nextTurn());
  return queue;
}
