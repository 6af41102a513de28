import { setTimeout as delay } from 'node:timers/promises';
import type { MemoryBudget } from '../../columnar/memory.js';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import type { Settings } from '../../core/settings.js';
import type { Source, Stage } from '../../planner/physical/stages.js';
import type { Warn } from '../../storage/formats/format.js';
import type { Morsel } from '../contracts.js';
import { batchesOf, bytesIn, slicesOf } from '../exchange/slices.js';
import { closeStageOutput, mayHaveSpillFiles, openStageOutput, type StageOutput } from '../exchange/stage-output.js';
import type { Emit } from '../operators/result-sink.js';
import { ResultSink } from '../operators/result-sink.js';
import { mayHoldThread } from './pipeline-calls.js';
import { runTask, type Task, type TaskResult } from './task.js';
import type { Outcome, Submission, WorkerPool } from './threads/pool.js';
import { TaskControl } from './threads/task-control.js';
import { isTimeSliceOver, yieldToEventLoop } from './time-slice.js';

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

function joinAll(submissions: readonly Submission[]): Promise<Outcome[]> {
  return Promise.all(submissions.map((submission) => submission.join()));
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

  openStageOutput(): StageOutput {
    return openStageOutput(this.execution.budget, this.execution.spillRoot);
  }

  /** Waits, if need be, until no worker can be using it. */
  async close(stageOutput: StageOutput): Promise<void> {
    if (!this.lingering) return closeStageOutput(stageOutput);
    const closed = this.lingering.then(() => closeStageOutput(stageOutput));
    if (mayHaveSpillFiles(stageOutput))
      await Promise.race([closed, delay(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
  }

  async pause(): Promise<void> {
    await yieldToEventLoop();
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
      const stageOutput = this.openStageOutput();
      try {
        const wave = { ...work, stageOutput, morsels: morsels.slice(first, first + size) };
        const results = await this.run(wave, workers, (share) =>
          progress((first + share * wave.morsels.length) / morsels.length),
        );
        const resultSink = new ResultSink('types' in stage.sink ? stage.sink.types : [], settings.batchRows, emit);
        for (const batch of batchesOf(slicesOf(results.flatMap(({ blocks = [] }) => blocks)), settings.batchRows)) {
          resultSink.push(batch);
          if (resultSink.isDue) await resultSink.flush();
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

  /** `progress` turns the share of the task that is done into that of the query. */
  async run(
    work: Omit<Task, 'control'>,
    workers: number,
    progress: (share: number) => number,
    resultSink?: ResultSink,
  ): Promise<TaskResult[]> {
    // There are no results only if workers died before any of them got to the task, so nothing is done twice.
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
    const task = { ...work, control: TaskControl.create(workers + 1).cells };
    const control = new TaskControl(task.control);
    const report = (): void => onProgress?.(progress(control.finishedMorsels / Math.max(1, task.morsels.length)));

    let submissions: Submission[] = [];
    let own: TaskResult | undefined;
    let outcomes: Outcome[];
    const threads = Math.max(1, workers + Number(pool.callerWorks));
    Atomics.add(budget.busyThreads, 0, threads);
    try {
      submissions = pool.submit(task, workers);
      if (pool.callerWorks || submissions.length === 0) own = await this.runOnCallingThread(task, report, resultSink);
      else await this.waitReporting(Promise.race(submissions.map(({ outcome }) => outcome)), report);
      outcomes = submissions.length === 0 ? [] : await unlessAborted(joinAll(submissions), signal);
    } catch (error) {
      control.cancel();
      this.lingering = joinAll(submissions);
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

  private async runOnCallingThread(task: Task, report: () => void, resultSink?: ResultSink): Promise<TaskResult> {
    const steps = runTask(task, 0, resultSink);
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        if (resultSink?.isDue) await resultSink.flush();
        if (!isTimeSliceOver()) continue;
        report();
        await resultSink?.flush();
        await this.pause();
      }
    } finally {
      // If the caller's callback threw, this runs the task's own clean-up.
      steps.return({ problems: [] });
    }
  }
}
