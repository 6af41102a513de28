/** Starts worker threads: those of the pool, and those that each infer one schema and then exit. */

import { existsSync } from 'node:fs';
import { MessageChannel, Worker } from 'node:worker_threads';
import { internalError, messageOf, sqlError, type TsqlError } from '../../../core/errors.js';
import type { FileTable } from '../../../storage/formats/format.js';
import type { Stores } from '../../../storage/io/fetch.js';
import type { Outcome } from '../../../storage/io/outcomes.js';
import { errorOf, type HeapAccess, type Inspection, type InspectionReply, type WorkerData } from './messages.js';
import { serveStores } from './store-port.js';

/** `exited` settles when the worker has stopped for good, with the error for any work that it has left undone. */
export type StartedWorker = Readonly<{ worker: Worker; exited: Promise<TsqlError> }>;

/** After the event 'error' a worker may still be running, so only 'exit' counts. */
function waitForExit(worker: Worker): Promise<TsqlError> {
  let cause: NodeJS.ErrnoException | undefined;
  worker.on('error', (error) => {
    cause ??= error;
  });
  // A reply that cannot be read would be awaited for ever.
  worker.on('messageerror', (error) => {
    cause ??= error;
    worker.terminate();
  });
  return new Promise((resolve) =>
    worker.on('exit', (code) =>
      resolve(
        cause?.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? sqlError(
              'UNABLE_TO_ACQUIRE_MEMORY',
              "A function's values, such as one group's for a median, outgrew a thread's JavaScript heap. Raise Node's --max-old-space-size.",
            )
          : internalError(`A worker thread died: ${messageOf(cause ?? `it exited with code ${code}`)}.`, cause),
      ),
    ),
  );
}

/** Gives the reason if there can be no workers: a bundler has left their file behind, or dropped `import.meta`. */
export function startWorker(job: HeapAccess | Inspection, stores: Stores): StartedWorker | string {
  try {
    const file = new URL('./tsql-worker.js', import.meta.url);
    if (!existsSync(file)) return `${file} is missing.`;
    const { port1, port2: storePort } = new MessageChannel();
    const workerData: WorkerData = { ...job, storePort };
    const worker = new Worker(file, { workerData, transferList: [storePort], execArgv: [] });
    const stopServing = serveStores(port1, stores);
    return { worker, exited: waitForExit(worker).finally(stopServing) };
  } catch (error) {
    return messageOf(error);
  }
}

/** Finds the schema of some files on a thread of its own, or gives undefined if there can be none. */
export async function openOnWorker(
  inspection: Inspection,
  stores: Stores,
  signal: AbortSignal,
): Promise<Outcome<FileTable> | undefined> {
  const started = startWorker(inspection, stores);
  if (typeof started === 'string') return undefined;
  const { worker, exited } = started;
  const stop = (): unknown => worker.terminate();
  signal.addEventListener('abort', stop);
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (reply: InspectionReply) =>
        resolve('value' in reply ? reply : { warnings: reply.warnings, error: errorOf(reply.failure) }),
      );
      exited.then(reject);
    });
  } finally {
    signal.removeEventListener('abort', stop);
  }
}
