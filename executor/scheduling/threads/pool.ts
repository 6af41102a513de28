import type { Worker } from 'node:worker_threads';
import { type MemoryBudget, reclaimMemory } from '../../../columnar/memory.js';
import { processHeap } from '../../../columnar/page-heap.js';
import type { TsqlError } from '../../../core/errors.js';
import type { Stores } from '../../../storage/io/fetch.js';
import { currentSandbox } from '../../../storage/io/sandbox.js';
import type { Task, TaskResult } from '../task.js';
import { type Assignment, errorOf, type Reply } from './messages.js';
import { type StartedWorker, startWorker } from './start-worker.js';
import { TaskControl } from './task-control.js';

export type Outcome = Readonly<{ result?: TaskResult; error?: TsqlError }>;

/** A task that was posted to one worker. `join` withdraws it if the worker has not claimed it, and otherwise waits. */
export type Submission = Readonly<{ outcome: Promise<Outcome>; join(): Promise<Outcome> }>;

let lastRequestId = 0;

class PoolWorker {
  isAlive = true;
  private isStopping = false;
  private readonly worker: Worker;
  private readonly exited: Promise<void>;
  /** The submissions that are neither answered nor withdrawn, by request id. */
  private readonly open = new Map<number, (outcome: Outcome) => void>();

  /** `reclaim` frees what the worker held, once it has exited. */
  constructor({ worker, exited }: StartedWorker, reclaim: () => void) {
    this.worker = worker;
    worker.on('message', ({ id, result, failure }: Reply) =>
      this.answer(id, { result, error: failure && errorOf(failure) }),
    );
    this.exited = exited.then((error) => {
      this.isAlive = false;
      reclaim();
      for (const id of this.open.keys()) this.answer(id, { error });
    });
    worker.unref();
  }

  submit(task: Task, thread: number): Submission {
    const id = ++lastRequestId;
    const control = new TaskControl(task.control);
    this.worker.postMessage({ id, thread, task, sandbox: currentSandbox() } satisfies Assignment);
    const outcome = new Promise<Outcome>((resolve) =>
      this.open.set(id, (answer) => {
        // A worker that died before it claimed the submission has touched no morsel, so the task can do without it.
        if (control.withdrawSubmission(thread)) return resolve({});
        // A worker that died while running the task had no chance to cancel it for the other threads.
        if (answer.error) control.cancel();
        resolve(answer);
      }),
    );
    // Only a worker with an open submission keeps the process alive.
    this.worker.ref();
    const join = (): Promise<Outcome> => {
      if (control.withdrawSubmission(thread)) this.answer(id, {});
      return outcome;
    };
    return { outcome, join };
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await this.worker.terminate();
    await this.exited;
  }

  /** Only a submission's first answer counts: a worker that dies after its reply has done its share. */
  private answer(id: number, outcome: Outcome): void {
    this.open.get(id)?.(outcome);
    this.open.delete(id);
    if (this.open.size === 0 && !this.isStopping) this.worker.unref();
  }
}

/** An engine's worker threads. They start when a stage first wants them, and one that has died is replaced. */
export class WorkerPool {
  private readonly workers: PoolWorker[] = [];
  /** Why there are no workers, if they cannot be started. */
  startFailure: string | undefined;

  /** `callerWorks` makes the calling thread one of the `threads`, for programs that need no responsive event loop. */
  constructor(
    readonly threads: number,
    readonly callerWorks: boolean,
    private readonly budget: MemoryBudget,
    private readonly stores: Stores,
  ) {}

  get isStarted(): boolean {
    return this.workers.length > 0;
  }

  /** Posts the task to the first `count` workers, starting those that are not running. */
  submit(task: Task, count: number): Submission[] {
    for (let index = 0; index < count && this.startFailure === undefined; index++)
      if (!this.workers[index]?.isAlive) this.start(index);
    return this.workers
      .slice(0, count)
      .flatMap((worker, index) => (worker.isAlive ? worker.submit(task, index + Number(this.callerWorks)) : []));
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }

  private start(index: number): void {
    const heap = processHeap();
    // Memory account 0 belongs to the calling thread.
    const holder = heap.newHolder(index + 1);
    const worker = startWorker({ tables: heap.tables, holder }, this.stores);
    if (typeof worker === 'string') this.startFailure = worker;
    else this.workers[index] = new PoolWorker(worker, () => reclaimMemory(this.budget, holder));
  }
}
