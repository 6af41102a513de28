/**
 * The loop that each thread runs for a stage: claim a morsel, read its batches, and push each through the pipeline's
 * operators into the thread's own sink. Threads share only the task's inputs and its control block.
 */

import type { Batch } from '../../columnar/vector.js';
import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import type { Operator, Sink, Source, Stage, StageId } from '../../planner/physical/stages.js';
import type { DataProblem } from '../../storage/formats/format.js';
import { ProblemTally } from '../../storage/formats/problems.js';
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
  /** The shared cells of a `TaskControl`. */
  readonly control: Int32Array;
}

/** One thread's share of a stage's output. `problems` is by pipeline. */
export type TaskResult = SinkOutput &
  Readonly<{ problems: readonly (readonly DataProblem[])[]; metricsByNode?: ReadonlyMap<number, OperatorMetrics> }>;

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
): Generator<void> {
  if (batch.rowCount > 0 && depth < operators.length) {
    for (const output of operators[depth](batch)) yield* push(output, operators, depth + 1, sink, morsel);
  } else if (batch.rowCount > 0) sink.push(batch, morsel);
  yield;
}

/**
 * Claims and processes morsels until none is left. It yields between batches, so that its caller can let other work run.
 * A `resultSink` replaces the stage's own sink.
 */
export function* runTask(task: Task, thread: number, resultSink?: BatchSink): Generator<void, TaskResult> {
  const { stage, morsels, settings, stageOutput } = task;
  const control = new TaskControl(task.control);
  const tallies = stage.pipelines.map(() => new ProblemTally());
  const planMetrics = new PlanMetrics();
  const contexts: ThreadContext[] = [];
  const contextFor = (step: Step, tally: ProblemTally): ThreadContext => {
    const context: ThreadContext = {
      settings,
      zone: timeZone(settings.timeZone),
      thread,
      memory: new OperatorMemory(stageOutput, settings, nameInErrors(step)),
      report: (problem) => tally.add(problem),
      metrics: step.metricsTag && planMetrics.of(step.metricsTag.node),
    };
    contexts.push(context);
    return context;
  };
  try {
    const { metricsTag } = stage.sink;
    const sinkContext = contextFor(stage.sink, tallies[0]);
    const sink = resultSink ?? createSink(stage.sink, sinkContext);
    const sinkInput = {
      push: (batch: Batch, morsel: number) =>
        planMetrics.time(metricsTag, () => {
          for (const subBatch of subBatchesOf(batch, sinkContext.memory)) if (!sink.isFull) sink.push(subBatch, morsel);
        }),
    };
    const started = new Map<number, { read: MorselReader; operators: BatchOperator[] }>();
    for (let index = control.claimMorsel(); index < morsels.length && !sink.isFull; index = control.claimMorsel()) {
      const { pipeline, morsel } = morsels[index];
      let running = started.get(pipeline);
      if (!running) {
        const { source, operators } = stage.pipelines[pipeline];
        const tally = tallies[pipeline];
        running = {
          read: planMetrics.instrument(
            source.metricsTag,
            createReader(source, task.runtimeFilters[pipeline], contextFor(source, tally)),
          ),
          operators: operators.map((operator) =>
            planMetrics.instrument(
              operator.metricsTag,
              createOperator(operator, task.tables, contextFor(operator, tally)),
            ),
          ),
        };
        started.set(pipeline, running);
      }
      reading: for (const batch of running.read(morsel)) {
        for (const _ of push(batch, running.operators, 0, sinkInput, index)) {
          if (control.isCancelled) return { problems: [] };
          if (sink.isFull) break reading;
          yield;
        }
      }
      control.countFinished();
      // A LIMIT is reached. Morsels are claimed in order, so every earlier row is in one that is claimed already.
      if (sink.isFull) control.stopClaims();
    }
    for (const _ of planMetrics.instrument(metricsTag, () => sink.endInput?.() ?? [])(undefined)) {
      if (control.isCancelled) return { problems: [] };
      yield;
    }
    const output = planMetrics.time(metricsTag, () => sink.finish());
    for (const { metrics, memory } of contexts) {
      if (!metrics) continue;
      metrics.peakBytes += memory.usage.peakBytes;
      metrics.spilledBytes += memory.spilledBytes;
    }
    return { ...output, problems: tallies.map((tally) => tally.list()), metricsByNode: planMetrics.byNode };
  } finally {
    for (const { memory } of contexts) memory.close();
  }
}
