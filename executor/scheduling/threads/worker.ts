/** The entry point of a worker thread. */

import { parentPort, workerData } from 'node:worker_threads';
import { adoptHeap } from '../../../columnar/page-heap.js';
import { runInterruptibly } from '../../../core/interruption.js';
import { runFetch } from '../../../storage/io/fetch.js';
import { record } from '../../../storage/io/outcomes.js';
import { runInSandbox } from '../../../storage/io/sandbox.js';
import { openListed } from '../../../storage/sources.js';
import { runTask } from '../task.js';
import { isTimeSliceOver, yieldToEventLoop } from '../time-slice.js';
import {
  type Assignment,
  failureOf,
  type Inspection,
  type InspectionReply,
  type Reply,
  type WorkerData,
} from './messages.js';
import { connectStores } from './store-port.js';
import { TaskControl } from './task-control.js';

const job: WorkerData = workerData;
const stores = connectStores(job.storePort);

/** Runs a task in time slices, so that the tasks of other queries on this worker make progress too. */
async function work({ id, thread, task }: Assignment): Promise<Reply> {
  const control = new TaskControl(task.control);
  try {
    const result = await runTask(task, {
      thread,
      stores,
      compute: (step) => runInterruptibly(() => control.isCancelled, step),
      afterBatch: () => (isTimeSliceOver() ? yieldToEventLoop() : undefined),
    });
    return { id, result };
  } catch (error) {
    // Whatever cancelled the task reports its own error. This one is only a consequence.
    if (control.isCancelled) return { id, result: { problems: [] } };
    control.cancel();
    return { id, failure: failureOf(error) };
  }
}

async function inspect({ listing, settings, sandbox }: Inspection): Promise<InspectionReply> {
  const fetch = record((warn) => openListed(listing, { settings, warn }));
  const outcome = await runInSandbox(sandbox, () => runFetch(fetch, stores));
  return 'value' in outcome ? outcome : { warnings: outcome.warnings, failure: failureOf(outcome.error) };
}

if ('listing' in job) inspect(job).then((reply) => parentPort?.postMessage(reply));
else {
  adoptHeap(job.tables, job.holder);
  // The pool would wait for ever for an answer to a task that could not be read, but it notices an exit.
  parentPort?.on('messageerror', (error) => {
    throw error;
  });
  parentPort?.on('message', async (assignment: Assignment) => {
    if (!new TaskControl(assignment.task.control).claimSubmission(assignment.thread)) return;
    parentPort?.postMessage(await runInSandbox(assignment.sandbox, () => work(assignment)));
  });
}
