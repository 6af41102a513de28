/** The entry point of a worker thread. */

import { parentPort, workerData } from 'node:worker_threads';
import { adoptHeap } from '../../../columnar/page-heap.js';
import { interruptibly } from '../../../core/interruption.js';
import { runFetch } from '../../../storage/io/fetch.js';
import { record } from '../../../storage/io/outcomes.js';
import { runInSandbox } from '../../../storage/io/sandbox.js';
import { createStores } from '../../../storage/io/stores.js';
import { openListed } from '../../../storage/sources.js';
import { runTask } from '../task.js';
import { isTimeSliceOver, yieldToEventLoop } from '../time-slice.js';
import {
  type Assignment,
  failureOf,
  type HeapAccess,
  type Inspection,
  type InspectionReply,
  type Reply,
} from './messages.js';
import { TaskControl } from './task-control.js';

/** Runs a task in time slices, so that the tasks of other queries on this worker make progress too. */
async function work({ id, thread, task }: Assignment): Promise<Reply> {
  const control = new TaskControl(task.control);
  try {
    const steps = runTask(task, thread);
    for (;;) {
      const step = interruptibly(
        () => control.isCancelled,
        () => steps.next(),
      );
      if (step.done) return { id, result: step.value };
      if (isTimeSliceOver()) await yieldToEventLoop();
    }
  } catch (error) {
    // Whatever cancelled the task reports its own error. This one is only a consequence.
    if (control.isCancelled) return { id, result: { problems: [] } };
    control.cancel();
    return { id, failure: failureOf(error) };
  }
}

async function inspect({ listing, settings, sandbox }: Inspection): Promise<InspectionReply> {
  const fetch = record((warn) => openListed(listing, settings, warn));
  const outcome = await runInSandbox(sandbox, () => runFetch(fetch, createStores()));
  return 'value' in outcome ? outcome : { warnings: outcome.warnings, failure: failureOf(outcome.error) };
}

if ('listing' in workerData) inspect(workerData).then((reply) => parentPort?.postMessage(reply));
else {
  const { tables, holder }: HeapAccess = workerData;
  adoptHeap(tables, holder);
  // The pool would wait for ever for an answer to a task that could not be read, but it notices an exit.
  parentPort?.on('messageerror', (error) => {
    throw error;
  });
  parentPort?.on('message', async (assignment: Assignment) => {
    if (!new TaskControl(assignment.task.control).claimSubmission(assignment.thread)) return;
    parentPort?.postMessage(await runInSandbox(assignment.sandbox, () => work(assignment)));
  });
}
