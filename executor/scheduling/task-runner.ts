import { setTimeout as delay } from 'node:timers/promises';
import type { MemoryBudget } from '../../columnar/memory.js';
import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Source, Stage } from '../../planner/physical/stages.js';
import type { Warn } from '../../storage/formats/format.js';
import type { Morsel } from '../contracts.js';
import type { Emit } from '../exchange/outlet.js';
import { Outlet } from '../exchange/outlet.js';
import { batchesOf, bytesIn, slicesOf } from '../exchange/slices.js';
import { closeSpace, mayHaveFiles, openSpace, type Space } from '../spill/space.js';
import { mayHoldThread } from './pipeline-calls.js';
import { runTask, type Task, type TaskResult } from './task.js';
import type { Offer, Outcome, WorkerPool } from './threads/pool.js';
import { TaskControl } from './threads/task-control.js';
import { isTurnOver, takeTurns } from './turns.js';

const PROGRESS_MILLISECONDS = 15;
/** Once workers are running, handing them work costs little. It also pays early where one step can take long. */
const EARLY_DISCOUNT = 8;
const TYPICAL_ROW_BYTES = 32;
const MORSELS_PER_WAVE = 2;
/** How long a query that has spilled and was stopped waits for its workers, so as to end with its files gone. */
const CLEAN_UP_MILLISECONDS = 1000;
/** How often a task is offered to workers that die as they start, before the calling thread does it all. */
const WORKER_ATTEMPTS = 3;

export interface Execution {
  readonly settings: Settings;
  readonly pool: WorkerPool;
  readonly budget: MemoryBudget;
  /** The folder in which temporary ones are made. */
  readonly spillRoot: string;
  readonly signal?: AbortSignal;
  readonly warn: Warn;
  /** Told from time to time what share of the stages is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Gets the last stage's rows as they come. That stage runs on the calling thread, unless it is a plain scan. */
  readonly emit?: Emit;
}

export function checkNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw sqlError('OPERATION_CANCELED', 'The query was cancelled.', undefined, signal.reason);
}

/** Whether the stage has steps that grow with its input, such as a sort, and cannot be paused within. */
function hasLongSteps({ pipelines, sink }: Stage): boolean {
  const isLong = (source: Source): boolean =>
    source.kind === 'scan'
      ? source.planned.splits.some(({ path }) => path.endsWith('.gz'))
      : !['rows', 'range', 'collected'].includes(source.kind);
  return sink.kind === 'sort' || sink.kind === 'write' || pipelines.some(({ source }) => isLong(source));
}

/** A few rows may be much work, as the state of a median is. */
function weightOf({ rows, slices = [] }: Morsel): number {
  return Math.max(rows, bytesIn(slices) / TYPICAL_ROW_BYTES);
}

/** Puts one query's tasks on threads. */
export class TaskRunner {
  /** Set while workers finish a step of a cancelled task, whose memory must stay until then. */
  private lingering: Promise<unknown> | undefined;

  constructor(private readonly execution: Execution) {}

  /** With none, the calling thread does it all. */
  workersFor(stage: Stage, morsels: readonly Morsel[]): number {
    const { pool, settings } = this.execution;
    const weight = morsels.reduce((sum, morsel) => sum + weightOf(morsel), 0);
    const isEarly = pool.isStarted || (!pool.callerWorks && hasLongSteps(stage));
    const isSmall = weight * (isEarly ? EARLY_DISCOUNT : 1) < settings.parallelRows;
    if (isSmall && (pool.callerWorks || !stage.pipelines.some(mayHoldThread))) return 0;
    return Math.max(0, Math.min(stage.isSingleThreaded ? 1 : pool.threads, morsels.length) - Number(pool.callerWorks));
  }

  openSpace(): Space {
    return openSpace(this.execution.budget, this.execution.spillRoot);
  }

  /** Waits, if need be, until no worker can be using it. */
  async close(space: Space): Promise<void> {
    if (!this.lingering) return closeSpace(space);
    const closed = this.lingering.then(() => closeSpace(space));
    if (mayHaveFiles(space)) await Promise.race([closed, delay(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
  }

  async pause(): Promise<void> {
    await takeTurns();
    checkNotAborted(this.execution.signal);
  }

  /** Streams a stage that collects, a few morsels at a time. */
  async runInWaves(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    emit: Emit,
  ): Promise<TaskResult[]> {
    const { morsels, stage, settings } = work;
    const [size, all]: [number, TaskResult[]] = [MORSELS_PER_WAVE * this.execution.pool.threads, []];
    for (let first = 0; first < morsels.length; first += size) {
      const space = this.openSpace();
      try {
        const wave = { ...work, space, morsels: morsels.slice(first, first + size) };
        const results = await this.run(wave, workers, (share) =>
          progress((first + share * wave.morsels.length) / morsels.length),
        );
        const outlet = new Outlet('types' in stage.sink ? stage.sink.types : [], settings.batchRows, emit);
        for (const batch of batchesOf(slicesOf(results.flatMap(({ pieces = [] }) => pieces)), settings.batchRows)) {
          outlet.push(batch);
          if (outlet.isDue) await outlet.flush();
          if (isTurnOver()) await this.pause();
        }
        await outlet.flush();
        all.push(...results.map(({ problems }) => ({ problems })));
      } finally {
        await this.close(space);
      }
    }
    return all;
  }

  /** `progress` turns the share of the task that is done into that of the query. */
  async run(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    outlet?: Outlet,
  ): Promise<TaskResult[]> {
    // There are no results only if workers died before any of them got to the task, so nothing is done twice.
    for (let attempt = 0; ; attempt++) {
      const results = await this.attempt(work, attempt < WORKER_ATTEMPTS ? workers : 0, progress, outlet);
      if (results.length > 0) return results;
    }
  }

  private async attempt(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    outlet?: Outlet,
  ): Promise<TaskResult[]> {
    const { pool, budget, signal, warn, onProgress } = this.execution;
    const task = { ...work, control: TaskControl.create(workers + 1).cells };
    const control = new TaskControl(task.control);
    const report = (): void => onProgress?.(progress(control.finishedMorsels / Math.max(1, task.morsels.length)));

    let offers: Offer[] = [];
    let own: TaskResult | undefined;
    let outcomes: Outcome[];
    const threads = Math.max(1, workers + Number(pool.callerWorks));
    Atomics.add(budget.busyThreads, 0, threads);
    try {
      offers = pool.offer(task, workers);
      if (pool.callerWorks || offers.length === 0) own = await this.workHere(task, report, outlet);
      else await this.waitFor(Promise.race(offers.map(({ outcome }) => outcome)), report);
      outcomes = offers.length === 0 ? [] : await this.waitFor(Promise.all(offers.map((offer) => offer.settle())));
    } catch (error) {
      control.cancel();
      this.lingering = Promise.all(offers.map((offer) => offer.settle()));
      // What a write has made is removed next, so it has to have stopped.
      if (task.stage.sink.kind === 'write') await this.lingering;
      throw error;
    } finally {
      Atomics.sub(budget.busyThreads, 0, threads);
    }
    checkNotAborted(signal);
    for (const { error } of outcomes) if (error) throw error;
    if (workers > 0 && pool.startFailure !== undefined)
      warn(`Worker threads could not start, so queries run on one thread: ${pool.startFailure}`);
    return [...(own ? [own] : []), ...outcomes.flatMap(({ result }) => result ?? [])];
  }

  /** Ends early, with an error, if the query is cancelled or `report` throws. */
  private async waitFor<T>(promise: Promise<T>, report?: () => void): Promise<T> {
    const { signal, onProgress } = this.execution;
    checkNotAborted(signal);
    let [timer, stop]: [NodeJS.Timeout | undefined, () => void] = [undefined, () => {}];
    try {
      return await new Promise<T>((resolve, reject) => {
        const guarded = (action: () => void) => (): void => {
          try {
            action();
          } catch (error) {
            reject(error);
          }
        };
        stop = guarded(() => checkNotAborted(signal));
        signal?.addEventListener('abort', stop);
        if (report && onProgress) timer = setInterval(guarded(report), PROGRESS_MILLISECONDS);
        promise.then(resolve, reject);
      });
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', stop);
    }
  }

  private async workHere(task: Task, report: () => void, outlet?: Outlet): Promise<TaskResult> {
    const steps = runTask(task, 0, outlet);
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        if (outlet?.isDue) await outlet.flush();
        if (!isTurnOver()) continue;
        report();
        await outlet?.flush();
        await this.pause();
      }
    } finally {
      // If the caller's callback threw, this runs the task's own clean-up.
      steps.return({ problems: [] });
    }
  }
}
