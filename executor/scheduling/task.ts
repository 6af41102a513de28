/**
 * The loop that each thread runs for a stage: claim a morsel, read its batches, and push each through the pipeline's
 * operators into the thread's own sink. Threads share only the task's inputs and its control block.
 *
 * The work itself is a synchronous generator. Between its steps the task may wait, for a store's bytes, for its sink or
 * for its next time slice, and meanwhile the thread serves other queries.
 */

import type { Batch } from '../../columnar/vector.js';
import { unlessAborted } from '../../core/abort.js';
import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import type { Operator, Sink, Source, Stage, StageId } from '../../planner/physical/stages.js';
import type { DataProblem } from '../../storage/formats/format.js';
import { ProblemTally } from '../../storage/formats/problems.js';
import { Fetcher, Request, type Stores } from '../../storage/io/fetch.js';
import type {
  BatchOperator,
  BatchSink,
  JoinTable,
  Morsel,
  MorselReader,
  SinkOutput,
  ThreadContext,
} from '../contracts.js';
import type { StageOutput } from '../exchange/stage-output.js';
import type { OperatorMetrics } from '../metrics.js';
import { PlanMetrics } from '../metrics.js';
import type { RuntimeFilter } from '../operators/join/runtime-filter.js';
import { createOperator } from '../operators/operators.js';
import { createSink } from '../operators/sinks.js';
import { createReader } from '../operators/sources.js';
import { OperatorMemory } from '../spill/operator-memory.js';
import { subBatchesOf } from './sub-batches.js';
import { TaskControl } from './threads/task-control.js';

/** A stage that is ready to run. Every thread that works on it gets the same one. */
export interface Task {
  readonly stage: Stage;
  readonly morsels: readonly Readonly<{ pipeline: number; morsel: Morsel }>[];
  readonly tables: ReadonlyMap<StageId, JoinTable>;
  /** By pipeline, one for each of its scan's `runtimeFilterSpecs`. */
  readonly runtimeFilters: readonly (readonly (RuntimeFilter | undefined)[])[];
  readonly settings: Settings;
  readonly stageOutput: StageOutput;
  /** Set if one thread does all of it. */
  readonly isUnshared?: boolean;
  /** The shared cells of a `TaskControl`. */
  readonly control: Int32Array;
}

/** One thread's share of a stage's output. `problems` is by pipeline. */
export type TaskResult = SinkOutput &
  Readonly<{ problems: readonly (readonly DataProblem[])[]; metricsByNode?: ReadonlyMap<number, OperatorMetrics> }>;

/** What a task needs from the thread that runs it. */
export interface TaskThread {
  /** 0 for the calling thread. */
  readonly thread: number;
  readonly stores: Stores;
  /** Ends a wait for a store. A worker has none, and learns of a cancellation from the task's control block. */
  readonly signal?: AbortSignal;
  /** Replaces the stage's own sink. */
  readonly resultSink?: BatchSink;
  /** Runs one synchronous step. */
  compute<T>(step: () => T): T;
  /** Gives a promise if the task should let other work run. */
  afterBatch(): Promise<void> | undefined;
}

/** How often a task that waits for a store looks whether another thread has cancelled it. */
const CANCEL_CHECK_MILLISECONDS = 20;

type Step = Source | Operator | Sink;

/** How a memory or spill error names a step. A partitioning sink is named for the operator that will read its rows. */
function nameInErrors(step: Step): string {
  switch (step.kind) {
    case 'scan':
    case 'sort':
    case 'write':
    case 'aggregate':
    case 'window':
    case 'join':
      return `The ${step.kind}`;
    case 'merge':
      return 'The sort';
    case 'build':
    case 'probe':
      return 'The join';
    case 'partition':
      return `The ${step.reader}`;
    default:
      return step.kind === 'collect' && step.isResult ? 'The result' : 'An intermediate result';
  }
}

/** Pushes a batch through the operators from `depth` on and into the sink, depth first. Yields after every batch. */
function* push(
  batch: Batch,
  operators: readonly BatchOperator[],
  depth: number,
  sink: Pick<BatchSink, 'push'>,
  morsel: number,
): Generator<undefined> {
  if (batch.rowCount > 0 && depth < operators.length) {
    for (const output of operators[depth](batch)) yield* push(output, operators, depth + 1, sink, morsel);
  } else if (batch.rowCount > 0) sink.push(batch, morsel);
  yield;
}

async function waitForStore(answer: Promise<void>, control: TaskControl, signal?: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const cancelled = new Promise<void>((resolve) => {
    timer = setInterval(() => control.isCancelled && resolve(), CANCEL_CHECK_MILLISECONDS);
  });
  try {
    await unlessAborted(Promise.race([answer, cancelled]), signal);
  } finally {
    clearInterval(timer);
  }
}

/** One thread's operators for a task, with their memory, metrics and data problems. */
class TaskState {
  private readonly tallies: readonly ProblemTally[];
  private readonly planMetrics = new PlanMetrics();
  private readonly contexts: ThreadContext[] = [];
  private readonly started = new Map<number, Readonly<{ read: MorselReader; operators: BatchOperator[] }>>();
  private morselIndex = 0;
  sink: BatchSink | undefined;

  constructor(
    private readonly task: Task,
    private readonly host: TaskThread,
  ) {
    this.tallies = task.stage.pipelines.map(() => new ProblemTally());
  }

  /** Claims and processes morsels until none is left. It yields after each batch, and each request of a scan. */
  *steps(control: TaskControl): Generator<Request | undefined> {
    const { stage, morsels } = this.task;
    const { planMetrics } = this;
    const { metricsTag } = stage.sink;
    const sinkContext = this.contextFor(stage.sink, 0);
    const sink = this.host.resultSink ?? createSink(stage.sink, sinkContext);
    this.sink = sink;
    const sinkInput = {
      push: (batch: Batch, morsel: number) =>
        planMetrics.time(metricsTag, () => {
          for (const subBatch of subBatchesOf(batch, sinkContext.memory)) if (!sink.isFull) sink.push(subBatch, morsel);
        }),
    };
    for (let index = control.claimMorsel(); index < morsels.length && !sink.isFull; index = control.claimMorsel()) {
      const { pipeline, morsel } = morsels[index];
      this.morselIndex = index;
      const { read, operators } = this.started.get(pipeline) ?? this.start(pipeline);
      reading: for (const item of read(morsel)) {
        if (item instanceof Request) yield item;
        else
          for (const _ of push(item, operators, 0, sinkInput, index)) {
            if (sink.isFull) break reading;
            yield;
          }
      }
      control.countFinished();
      // A LIMIT is reached. Morsels are claimed in order, so every earlier row is in one that is claimed already.
      if (sink.isFull) control.stopClaims();
    }
    for (const _ of planMetrics.instrument(metricsTag, () => sink.endInput?.() ?? [])(undefined)) yield;
  }

  async finish(): Promise<TaskResult> {
    const { planMetrics } = this;
    const output = await this.host.compute(() =>
      planMetrics.time(this.task.stage.sink.metricsTag, () => this.sink?.finish()),
    );
    for (const { metrics, memory } of this.contexts) {
      if (!metrics) continue;
      metrics.peakBytes += memory.usage.peakBytes;
      metrics.spilledBytes += memory.spilledBytes;
    }
    return { ...output, problems: this.tallies.map((tally) => tally.list()), metricsByNode: planMetrics.byNode };
  }

  freeMemory(): void {
    for (const { memory } of this.contexts) memory.close();
  }

  private start(pipeline: number): Readonly<{ read: MorselReader; operators: BatchOperator[] }> {
    const { stage, runtimeFilters, tables } = this.task;
    const { source, operators } = stage.pipelines[pipeline];
    const running = {
      read: this.planMetrics.instrument(
        source.metricsTag,
        createReader(source, runtimeFilters[pipeline], this.contextFor(source, pipeline)),
      ),
      operators: operators.map((operator) =>
        this.planMetrics.instrument(
          operator.metricsTag,
          createOperator(operator, tables, this.contextFor(operator, pipeline)),
        ),
      ),
    };
    this.started.set(pipeline, running);
    return running;
  }

  private contextFor(step: Step, pipeline: number): ThreadContext {
    const { settings, stageOutput, morsels, isUnshared } = this.task;
    const context: ThreadContext = {
      settings,
      zone: timeZone(settings.timeZone),
      thread: this.host.thread,
      stores: this.host.stores,
      upcomingMorsels: (count) =>
        morsels
          .slice(this.morselIndex + 1, this.morselIndex + 1 + (isUnshared ? count : 0))
          .flatMap((each) => (each.pipeline === pipeline ? [each.morsel] : [])),
      memory: new OperatorMemory(stageOutput, settings, nameInErrors(step)),
      report: (problem) => this.tallies[pipeline].add(problem),
      metrics: step.metricsTag && this.planMetrics.of(step.metricsTag.node),
    };
    this.contexts.push(context);
    return context;
  }
}

/** Does this thread's share of a task. If the task is cancelled, the result is empty. */
export async function runTask(task: Task, host: TaskThread): Promise<TaskResult> {
  const control = new TaskControl(task.control);
  const fetcher = new Fetcher(host.stores, true, host.signal);
  const state = new TaskState(task, host);
  const steps = state.steps(control);
  const next = (): IteratorResult<Request | undefined> => steps.next();
  let result: TaskResult | undefined;
  try {
    for (let step = host.compute(next); !step.done; step = host.compute(next)) {
      if (step.value) {
        const answer = step.value.send(fetcher);
        if (answer) await waitForStore(answer, control, host.signal);
      } else {
        const ready = state.sink?.ready?.();
        if (ready) await ready;
        const pause = host.afterBatch();
        if (pause) await pause;
      }
      if (control.isCancelled) return { problems: [] };
    }
    result = await state.finish();
    return result;
  } finally {
    try {
      // Closes the files of a scan that was stopped midway.
      steps.return(undefined);
      if (!result) await state.sink?.abort?.();
    } finally {
      state.freeMemory();
    }
  }
}
