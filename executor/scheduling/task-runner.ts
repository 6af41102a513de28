/**
 * Decides which threads run a task, and waits for them.
 *
 * A small task runs on the calling thread, which yields to the event loop between batches. A large one is submitted to
 * workers, which all claim morsels from one shared counter. As soon as any thread runs out of morsels, the submissions
 * are joined: those that no worker has claimed yet are withdrawn, and the others are awaited.
 */

import { setTimeout as delay } from 'node:timers/promises';
import type { MemoryBudget } from '../../columnar/memory.js';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import type { Warn } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Source, Stage } from '../../planner/physical/stages.js';
import type { Stores } from '../../storage/io/fetch.js';
import type { Morsel } from '../contracts.js';
import { batchesOf, bytesIn, slicesOf } from '../exchange/slices.js';
import { closeStageOutput, mayHaveSpillFiles, openStageOutput, type StageOutput } from '../exchange/stage-output.js';
import type { Emit } from '../operators/result-sink.js';
import { ResultSink } from '../operators/result-sink.js';
import { mayBlockThread } from './pipeline-calls.js';
import { runTask, type Task, type TaskResult } from './task.js';
import type { Outcome, Submission, WorkerPool } from './threads/pool.js';
import { TaskControl } from './threads/task-control.js';
import { isTimeSliceOver, yieldToEventLoop } from './time-slice.js';

const PROGRESS_MILLISECONDS = 15;
/**
 * Divides the size from which a task goes to workers, if they have already started and so cost little to use, or if the
 * task could block the calling thread's event loop for long.
 */
const EARLY_DISCOUNT = 8;
const TYPICAL_ROW_BYTES = 32;
/** For each thread. It bounds the rows that a streamed scan holds ahead of its consumer. */
const MORSELS_PER_WAVE = 2;
/** How long a cancelled or failed query waits for its workers, so that its spill files are gone when it returns. */
const CLEAN_UP_MILLISECONDS = 1000;
/** How often a task is submitted to workers that die as they start, before the calling thread runs it alone. */
const WORKER_ATTEMPTS = 3;

/** What the executor needs from its caller to run one query. */
export interface Execution {
  readonly settings: Settings;
  readonly pool: WorkerPool;
  readonly budget: MemoryBudget;
  readonly stores: Stores;
  /** The folder under which spill folders are made. */
  readonly spillRoot: string;
  readonly signal?: AbortSignal;
  readonly warn: Warn;
  /** Told from time to time what share of the stages is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /**
   * Streams the last stage's rows, which are then not stored. The stage runs on the calling thread, so that it can wait
   * for the consumer. Only a scan with no more than filters and projections may run on workers, by `runInWaves`.
   */
  readonly emit?: Emit;
}

/** Whether the stage has a step, such as a sort, that takes longer the larger its input and cannot yield meanwhile. */
function hasLongSteps({ pipelines, sink }: Stage): boolean {
  const isLong = (source: Source): boolean =>
    source.kind === 'scan'
      ? source.planned.splits.some(({ path }) => path.endsWith('.gz'))
      : !['rows', 'range', 'collected'].includes(source.kind);
  return sink.kind === 'sort' || sink.kind === 'write' || pipelines.some(({ source }) => isLong(source));
}

/** A morsel's work, in typical rows. Bytes count too, since one row can be large, as the partial state of a median is. */
function weightOf({ rows, slices = [] }: Morsel): number {
  return Math.max(rows, bytesIn(slices) / TYPICAL_ROW_BYTES);
}

function joinAll(submissions: readonly Submission[]): Promise<Outcome[]> {
  return Promise.all(submissions.map((submission) => submission.join()));
}

/** Puts one query's tasks on threads. */
export class TaskRunner {
  /** Settles when the workers of a cancelled task have stopped. Until then they may use its memory, so it is not freed. */
  private cancelledWorkers: Promise<unknown> | undefined;

  constructor(private readonly execution: Execution) {}

  /** How many workers the stage should be submitted to. With none, the calling thread runs it alone. */
  workersFor(stage: Stage, morsels: readonly Morsel[]): number {
    const { pool, settings } = this.execution;
    const weight = morsels.reduce((sum, morsel) => sum + weightOf(morsel), 0);
    const isEarly = pool.isStarted || (!pool.callerWorks && hasLongSteps(stage));
    const isSmall = weight * (isEarly ? EARLY_DISCOUNT : 1) < settings.parallelRows;
    if (isSmall && (pool.callerWorks || !stage.pipelines.some(mayBlockThread))) return 0;
    return Math.max(0, Math.min(stage.isSingleThreaded ? 1 : pool.threads, morsels.length) - Number(pool.callerWorks));
  }

  openStageOutput(): StageOutput {
    return openStageOutput(this.execution.budget, this.execution.spillRoot);
  }

  /** Frees a stage's output, at once or else when the workers of a cancelled task have stopped. */
  async close(stageOutput: StageOutput): Promise<void> {
    if (!this.cancelledWorkers) return closeStageOutput(stageOutput);
    const closed = this.cancelledWorkers.then(() => closeStageOutput(stageOutput));
    if (mayHaveSpillFiles(stageOutput))
      await Promise.race([closed, delay(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
  }

  /** Ends this time slice, and throws if the query was cancelled meanwhile. */
  async pause(): Promise<void> {
    await yieldToEventLoop();
    checkNotAborted(this.execution.signal);
  }

  /** Streams a stage from workers. They collect a wave of a few morsels, which is emitted and freed before the next. */
  async runInWaves(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    emit: Emit,
  ): Promise<TaskResult[]> {
    const { morsels, stage, settings } = work;
    const [size, all]: [number, TaskResult[]] = [MORSELS_PER_WAVE * this.execution.pool.threads, []];
    for (let first = 0; first < morsels.length; first += size) {
      const stageOutput = this.openStageOutput();
      try {
        const wave = { ...work, stageOutput, morsels: morsels.slice(first, first + size) };
        const results = await this.run(wave, workers, (share) =>
          progress((first + share * wave.morsels.length) / morsels.length),
        );
        const resultSink = new ResultSink('types' in stage.sink ? stage.sink.types : [], settings.batchRows, emit);
        for (const batch of batchesOf(slicesOf(results.flatMap(({ blocks = [] }) => blocks)), settings.batchRows)) {
          resultSink.push(batch);
          if (resultSink.shouldFlush) await resultSink.flush();
          if (isTimeSliceOver()) await this.pause();
        }
        await resultSink.flush();
        all.push(...results.map(({ problems }) => ({ problems })));
      } finally {
        await this.close(stageOutput);
      }
    }
    return all;
  }

  /** Returns a result for each thread that took part. `progress` maps the task's finished share to the query's. */
  async run(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    resultSink?: ResultSink,
  ): Promise<TaskResult[]> {
    // No results means that every worker died before it claimed the task, so a retry repeats no work.
    for (let attempt = 0; ; attempt++) {
      const results = await this.attempt(work, attempt < WORKER_ATTEMPTS ? workers : 0, progress, resultSink);
      if (results.length > 0) return results;
    }
  }

  private async attempt(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    resultSink?: ResultSink,
  ): Promise<TaskResult[]> {
    const { pool, budget, signal, warn, onProgress } = this.execution;
    const threads = Math.max(1, workers + Number(pool.callerWorks));
    const task = { ...work, isUnshared: threads === 1, control: TaskControl.create(workers + 1).cells };
    const control = new TaskControl(task.control);
    const report = (): void => onProgress?.(progress(control.finishedMorsels / Math.max(1, task.morsels.length)));

    let submissions: Submission[] = [];
    let own: TaskResult | undefined;
    let outcomes: Outcome[];
    Atomics.add(budget.busyThreads, 0, threads);
    try {
      submissions = pool.submit(task, workers);
      if (pool.callerWorks || submissions.length === 0) own = await this.runOnCallingThread(task, report, resultSink);
      else await this.waitReporting(Promise.race(submissions.map(({ outcome }) => outcome)), report);
      outcomes = submissions.length === 0 ? [] : await unlessAborted(joinAll(submissions), signal);
    } catch (error) {
      control.cancel();
      this.cancelledWorkers = joinAll(submissions);
      // The caller deletes a failed write's files next, so no worker may still be writing them.
      if (task.stage.sink.kind === 'write') await this.cancelledWorkers;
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

  /** Waits for `work`, calling `report` at intervals. Rejects early if the query is cancelled or `report` throws. */
  private async waitReporting(work: Promise<unknown>, report: () => void): Promise<void> {
    const { signal, onProgress } = this.execution;
    let timer: NodeJS.Timeout | undefined;
    const reportFailure = new Promise<never>((_, reject) => {
      if (!onProgress) return;
      timer = setInterval(() => {
        try {
          report();
        } catch (error) {
          reject(error);
        }
      }, PROGRESS_MILLISECONDS);
    });
    try {
      await unlessAborted(Promise.race([work, reportFailure]), signal);
    } finally {
      clearInterval(timer);
    }
  }

  private runOnCallingThread(task: Task, report: () => void, resultSink?: ResultSink): Promise<TaskResult> {
    const { stores, signal } = this.execution;
    const endTimeSlice = async (): Promise<void> => {
      report();
      await resultSink?.flush();
      await this.pause();
    };
    const pauseIfDue = (): Promise<void> | undefined => (isTimeSliceOver() ? endTimeSlice() : undefined);
    return runTask(task, {
      thread: 0,
      stores,
      signal,
      resultSink,
      compute: (step) => step(),
      afterBatch: () => (resultSink?.shouldFlush ? resultSink.flush().then(pauseIfDue) : pauseIfDue()),
    });
  }
}
