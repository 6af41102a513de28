import { Worker } from 'node:worker_threads';
import { internalError, messageOf, TsqlError } from '../../core/errors.js';
import { processHeap } from '../../core/page-heap.js';
import type { Task, TaskResult } from '../task.js';
import type { Reply, Request } from './messages.js';
import { TaskControl } from './task-control.js';

export type Outcome = Readonly<{ result?: TaskResult; error?: TsqlError }>;

/** A task that a worker has been offered. Settling it withdraws the offer, or else waits for the worker to finish. */
export type Offer = Readonly<{ settle(): Promise<Outcome> }>;

let lastRequestId = 0;

class PoolWorker {
  isAlive = true;
  /** Set if the worker's file was not found, as when a bundler left it behind. */
  startFailure: string | undefined;
  private readonly worker: Worker;
  private readonly listeners = new Map<number, (outcome: Outcome) => void>();
  private waiters = 0;

  constructor() {
    this.worker = new Worker(new URL('./tsql-worker.js', import.meta.url), {
      workerData: processHeap().handle,
      execArgv: [],
    });
    this.worker.on('message', ({ id, result, failure }: Reply) => {
      this.listeners.get(id)?.({
        result,
        error: failure && new TsqlError(failure.condition, failure.message, failure),
      });
    });
    this.worker.on('error', (error) => this.die(error));
    this.worker.on('exit', (code) => this.die(`it exited with code ${code}`));
    this.worker.unref();
  }

  offer(task: Task, thread: number): Offer {
    const id = ++lastRequestId;
    const outcome = new Promise<Outcome>((resolve) => this.listeners.set(id, resolve));
    this.worker.postMessage({ id, thread, task } satisfies Request);
    const settle = async (): Promise<Outcome> => {
      // Only a worker that is being waited for keeps the process alive.
      if (this.waiters++ === 0) this.worker.ref();
      const settled = new TaskControl(task.control).withdrawSeat(thread) ? {} : await outcome;
      if (--this.waiters === 0) this.worker.unref();
      this.listeners.delete(id);
      return settled;
    };
    return { settle };
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private die(reason: unknown): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    if ((reason as NodeJS.ErrnoException).code?.includes('MODULE_NOT_FOUND')) this.startFailure = messageOf(reason);
    const error = internalError(`A worker thread died: ${messageOf(reason)}.`, reason);
    for (const listener of this.listeners.values()) listener({ error });
  }
}

/** An engine's worker threads. They start when a stage first wants them, and one that has died is replaced. */
export class WorkerPool {
  private readonly workers: PoolWorker[] = [];

  /** `size` does not count the calling thread, which works too. */
  constructor(readonly size: number) {}

  get isStarted(): boolean {
    return this.workers.length > 0;
  }

  /** Why there are no workers, if they cannot be started. */
  get startFailure(): string | undefined {
    return this.workers.find((worker) => worker.startFailure !== undefined)?.startFailure;
  }

  offer(task: Task, count: number): Offer[] {
    return Array.from({ length: this.startFailure === undefined ? count : 0 }, (_, index) => {
      if (!this.workers[index]?.isAlive) this.workers[index] = new PoolWorker();
      return this.workers[index].offer(task, index + 1);
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }
}
