/**
 * The executor's entry point. It runs a query's stages one after another, and frees each stage's output once its last
 * reader has run. Between stages it repeats the loop of a recursive CTE, and switches a join between broadcast and
 * partitioned when the real size of its build side is known. `StageRunner` runs each single stage.
 */

import type { StoredChunk } from '../../columnar/stored-chunk.js';
import { checkNotAborted } from '../../core/abort.js';
import { withBroadcast, withPartitions } from '../../planner/physical/join-switches.js';
import { inputsOf, type Loop, type Stage, type StageId } from '../../planner/physical/stages.js';
import type { WrittenFile } from '../../storage/io/commit/pending-write.js';
import type { Slice } from '../contracts.js';
import { bytesIn, rowsIn, slicesOf } from '../exchange/slices.js';
import type { StageOutput } from '../exchange/stage-output.js';
import { PlanMetrics } from '../metrics.js';
import { TABLE_COST } from '../operators/join/build.js';
import { checkResultSize } from '../operators/sinks.js';
import { removeAbandonedFolders } from '../spill/folders.js';
import { mayBroadcast } from '../spill/operator-memory.js';
import { costOf } from '../spill/sub-partitions.js';
import { Iterations } from './iterations.js';
import { type StageResult, StageRunner } from './stage-runner.js';
import type { TaskResult } from './task.js';
import { type Execution, TaskRunner } from './task-runner.js';

/** What the last stage produced. The chunks live in `stageOutput`, which the caller must close. */
export type ExecutionResult = Readonly<{
  chunks: readonly StoredChunk[];
  written: readonly WrittenFile[];
  stageOutput: StageOutput;
  planMetrics: PlanMetrics;
}>;

function lastReadersIn(stages: readonly Stage[]): Map<StageId, StageId> {
  return new Map(stages.flatMap((stage, id) => inputsOf(stage).map((input) => [input, id])));
}

class Scheduler {
  private readonly stageResults = new Map<StageId, StageResult>();
  private readonly planMetrics = new PlanMetrics();
  private readonly tasks: TaskRunner;
  private readonly runner: StageRunner;
  private lastReaders: ReadonlyMap<StageId, StageId>;

  constructor(
    private stages: readonly Stage[],
    private readonly execution: Execution,
  ) {
    this.lastReaders = lastReadersIn(stages);
    this.tasks = new TaskRunner(execution);
    this.runner = new StageRunner(execution, this.tasks, this.stageResults, this.planMetrics);
  }

  async run(): Promise<ExecutionResult> {
    try {
      const last = this.stages.length - 1;
      const results = await this.runStages(0, last);
      const { sink } = this.stages[last];
      const slices = this.slicesOf(last);
      if (sink.kind === 'collect' && sink.isResult) checkResultSize(bytesIn(slices), this.execution.budget);
      return {
        chunks: slices.map(({ chunk }) => chunk),
        written: results.flatMap((result) => result.written ?? []),
        stageOutput: this.take(last).stageOutput,
        planMetrics: this.planMetrics,
      };
    } finally {
      await Promise.all([...this.stageResults.keys()].map((id) => this.release(id)));
    }
  }

  /** Returns the last stage's results. Outputs of stages before `first` are not freed, since a loop reads them again. */
  private async runStages(first: StageId, last: StageId): Promise<TaskResult[]> {
    let results: TaskResult[] = [];
    for (let id = first; id <= last; id++) {
      results = await this.runStage(id);
      const loopEnd = this.stages.findIndex(({ loop }) => loop?.seed === id);
      if (loopEnd >= 0) {
        await this.runLoop(id, loopEnd);
        id = loopEnd;
      }
      for (const held of [...this.stageResults.keys()])
        if (held >= first && held < id && (this.lastReaders.get(held) ?? id) <= id) await this.release(held);
    }
    return results;
  }

  /** Runs the stages after `seed` repeatedly. Each iteration's output replaces that of `seed` as the next one's input. */
  private async runLoop(seed: StageId, last: StageId): Promise<void> {
    const { loop, sink } = this.stages[last];
    const stageOutput = this.tasks.openStageOutput();
    const iterations = new Iterations(
      loop as Loop,
      'types' in sink ? sink.types : [],
      stageOutput,
      this.execution.settings,
    );
    try {
      while (iterations.add(this.stageResults.get(seed)?.blocks ?? [])) {
        await this.runStages(seed + 1, last);
        await this.release(seed);
        this.stageResults.set(seed, this.take(last));
      }
      this.stageResults.set(last, { stageOutput, blocks: iterations.finish() });
    } catch (error) {
      await this.tasks.close(stageOutput);
      throw error;
    } finally {
      iterations.close();
    }
  }

  private async runStage(id: StageId): Promise<TaskResult[]> {
    const { signal, emit } = this.execution;
    checkNotAborted(signal);
    this.adaptJoinStrategy(id);
    const stage = this.stages[id];
    if (stage.pipelines.length === 0) return [];
    const stageOutput = this.tasks.openStageOutput();
    this.stageResults.set(id, { stageOutput, blocks: [] });
    const progress = (share: number): number => (id + share) / this.stages.length;
    const results = await this.runner.run(
      stage,
      stageOutput,
      progress,
      id === this.stages.length - 1 ? emit : undefined,
    );
    this.stageResults.set(id, {
      stageOutput,
      blocks: results.flatMap((result) => result.blocks ?? []),
      table: results[0]?.table,
    });
    return results;
  }

  /** If the stage consumes a join's build side, whose size is known by now, switches the join's strategy to suit it. */
  private adaptJoinStrategy(id: StageId): void {
    const stage = this.stages[id];
    const { maxBroadcastBytes, fallbackStage, sink } = stage;
    if (maxBroadcastBytes === undefined && fallbackStage === undefined) return;
    const slices = inputsOf(stage).flatMap((from) => this.slicesOf(from));
    const { budget, settings } = this.execution;
    const bytes = bytesIn(slices);
    const fits = rowsIn(slices) <= 1 || mayBroadcast(costOf(slices, TABLE_COST), budget, settings);
    if (maxBroadcastBytes === undefined) {
      if (fits) return;
      this.stages = withPartitions(this.stages, id);
    } else {
      // In a loop, a later iteration's build side may be much larger.
      const isInLoop = this.stages.some(({ loop }, last) => loop && loop.seed < id && id <= last);
      if (!fits || bytes > maxBroadcastBytes || isInLoop) return;
      this.stages = withBroadcast(this.stages, id);
    }
    if (sink.metricsTag)
      this.planMetrics.of(sink.metricsTag.node).switched = { to: fits ? 'broadcast' : 'partitioned', bytes };
    this.lastReaders = lastReadersIn(this.stages);
  }

  private slicesOf(id: StageId): Slice[] {
    return slicesOf(this.stageResults.get(id)?.blocks ?? []);
  }

  private take(id: StageId): StageResult {
    const output = this.stageResults.get(id) as StageResult;
    this.stageResults.delete(id);
    return output;
  }

  private release(id: StageId): Promise<void> {
    return this.tasks.close(this.take(id).stageOutput);
  }
}

export async function execute(stages: readonly Stage[], execution: Execution): Promise<ExecutionResult> {
  const [output] = await Promise.all([
    new Scheduler(stages, execution).run(),
    removeAbandonedFolders(execution.spillRoot),
  ]);
  return output;
}
