/** The entry point of a worker thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { toTsqlError } from '../../core/errors.js';
import { adoptHeap, type HeapHandle } from '../../core/page-heap.js';
import { runTask } from '../task.js';
import type { Reply, Request } from './messages.js';
import { TaskControl } from './task-control.js';

function work({ id, thread, task }: Request): Reply {
  try {
    const steps = runTask(task, thread);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return { id, result: step.value };
  } catch (error) {
    new TaskControl(task.control).cancel();
    const { condition, message, position, cause } = toTsqlError(error);
    return { id, failure: { condition, message, position, cause } };
  }
}

adoptHeap(workerData as HeapHandle);
parentPort?.on('message', (request: Request) => {
  if (new TaskControl(request.task.control).takeSeat(request.thread)) parentPort?.postMessage(work(request));
});
