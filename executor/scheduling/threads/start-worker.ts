import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { internalError, messageOf, sqlError, type TsqlError } from '../../../core/errors.js';
import type { FileTable } from '../../../storage/formats/format.js';
import type { Outcome } from '../../../storage/io/outcomes.js';
import { errorOf, type HeapAccess, type Inspection, type InspectionReply } from './messages.js';

/** Gives the reason if there can be no workers: a bundler has left their file behind, or dropped `import.meta`. */
export function startWorker(workerData: HeapAccess | Inspection): Worker | string {
  try {
    const file = new URL('./tsql-worker.js', import.meta.url);
    return existsSync(file) ? new Worker(file, { workerData, execArgv: [] }) : `${file} is missing.`;
  } catch (error) {
    return messageOf(error);
  }
}

/** Calls back when the worker has stopped for good, with the error for work that it left. After 'error' it may still run. */
export function onExit(worker: Worker, listener: (error: TsqlError) => void): void {
  let cause: NodeJS.ErrnoException | undefined;
  worker.on('error', (error) => {
    cause ??= error;
  });
  // A reply that cannot be read would be awaited for ever.
  worker.on('messageerror', (error) => {
    cause ??= error;
    worker.terminate();
  });
  worker.on('exit', (code) =>
    listener(
      cause?.code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? sqlError(
            'UNABLE_TO_ACQUIRE_MEMORY',
            "A function's values, such as one group's for a median, outgrew a thread's JavaScript heap. Raise Node's --max-old-space-size.",
          )
        : internalError(`A worker thread died: ${messageOf(cause ?? `it exited with code ${code}`)}.`, cause),
    ),
  );
}

/** Opens files on a thread of their own, or gives undefined if there can be none. */
export async function openOnWorker(
  inspection: Inspection,
  signal: AbortSignal,
): Promise<Outcome<FileTable> | undefined> {
  const worker = startWorker(inspection);
  if (typeof worker === 'string') return undefined;
  const stop = (): unknown => worker.terminate();
  signal.addEventListener('abort', stop);
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (reply: InspectionReply) =>
        resolve('value' in reply ? reply : { warnings: reply.warnings, error: errorOf(reply.failure) }),
      );
      onExit(worker, (error) => (signal.aborted ? resolve(undefined) : reject(error)));
    });
  } finally {
    signal.removeEventListener('abort', stop);
  }
}
