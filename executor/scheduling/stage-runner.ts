/**
 * Turns one stage into a task and runs it. It builds the scans' runtime filters from earlier stages' output, cuts the
 * sources into morsels, and chooses between the calling thread and workers.
 */

import { type Allocator, Arena, newUsage, usedBytes } from '../../columnar/memory.js';
import { isInMemory } from '../../columnar/stored-chunk.js';
import { inputsOf, type Source, type Stage, type StageId } from '../../planner/physical/stages.js';
import { describeProblem, ProblemTally } from '../../storage/formats/problems.js';
import { runFetch } from '../../storage/io/fetch.js';
import type { JoinTable, Morsel, ShuffleBlock } from '../contracts.js';
import { bytesToShare, copyToSharedPages } from '../exchange/shared-rows.js';
import type { StageOutput } from '../exchange/stage-output.js';
import type { PlanMetrics } from '../metrics.js';
import { createRuntimeFilter, type RuntimeFilter, rulesOutSplit } from '../operators/join/runtime-filter.js';
import { type Emit, ResultSink } from '../operators/result-sink.js';
import { morselsOf } from '../operators/sources.js';
import { callsUserFunction } from './pipeline-calls.js';
import type { Task, TaskResult } from './task.js';
import type { Execution, TaskRunner } from './task-runner.js';

/** Registered rows are copied for the workers only if they take less than this share of the free memory. */
const MAX_COPIED_SHARE = 0.25;

/** What a stage has stored. */
export type StageResult = Readonly<{ stageOutput: StageOutput; blocks: readonly ShuffleBlock[]; table?: JoinTable }>;

/** A scan with only filters and projections. It cannot multiply rows, so a few morsels' output takes bounded memory. */
function isPlainScan({ pipelines, isSingleThreaded }: Stage): boolean {
  return (
    !isSingleThreaded &&
    pipelines.every(
      ({ source, operators }) =>
        source.kind === 'scan' && operators.every(({ kind }) => kind === 'filter' || kind === 'project'),
    )
  );
}

export class StageRunner {
  constructor(
    private readonly execution: Execution,
    private readonly tasks: TaskRunner,
    private readonly stageResults: ReadonlyMap<StageId, StageResult>,
    private readonly planMetrics: PlanMetrics,
  ) {}

  /** With `emit`, the rows are streamed to it instead of stored. */
  async run(
    planned: Stage,
    stageOutput: StageOutput,
    progress: (share: number) => number,
    emit?: Emit,
  ): Promise<TaskResult[]> {
    const { settings } = this.execution;
    const arena = new Arena(stageOutput.lease, newUsage('The scan'));
    const { sink } = planned;
    const resultSink =
      emit && sink.kind === 'collect' ? new ResultSink(sink.types, settings.batchRows, emit) : undefined;
    const runtimeFilters = planned.pipelines.map(({ source }) =>
      this.planMetrics.time(source.metricsTag, () => this.buildRuntimeFilters(source, arena)),
    );
    const mayUseWorkers = (!resultSink || isPlainScan(planned)) && !planned.pipelines.some(callsUserFunction);
    const { stage, morsels, workers } = await this.planMorsels(planned, runtimeFilters, mayUseWorkers, arena);
    const tables = new Map<StageId, JoinTable>();
    for (const from of inputsOf(stage)) {
      const table = this.stageResults.get(from)?.table;
      if (table) tables.set(from, table);
    }
    const task = { stage, morsels, tables, runtimeFilters, settings, stageOutput };
    const results = await (emit && resultSink && workers > 0
      ? this.tasks.runInWaves(task, workers, progress, emit)
      : this.tasks.run(task, workers, progress, resultSink));
    await resultSink?.flush();
    await this.reportProblems(stage, results);
    for (const { metricsByNode } of results) this.planMetrics.add(metricsByNode);
    return results;
  }

  /** Cuts the stage into morsels and chooses the number of workers. Only if there are any does it copy registered rows. */
  private async planMorsels(
    stage: Stage,
    runtimeFilters: Task['runtimeFilters'],
    mayUseWorkers: boolean,
    allocator: Allocator,
  ): Promise<Pick<Task, 'stage' | 'morsels'> & { workers: number }> {
    const { budget, settings } = this.execution;
    const morselsByPipeline = stage.pipelines.map(({ source }, index) => this.morselsOf(source, runtimeFilters[index]));
    const wanted = mayUseWorkers ? this.tasks.workersFor(stage, morselsByPipeline.flat()) : 0;
    const sizes = wanted > 0 ? stage.pipelines.map(({ source }) => bytesToShare(source)) : [];
    const copiedBytes = sizes.reduce((sum, size) => sum + size, 0);
    const workers = copiedBytes <= MAX_COPIED_SHARE * (budget.limitBytes - usedBytes(budget)) ? wanted : 0;
    const pipelines = [...stage.pipelines];
    for (const [index, size] of sizes.entries()) {
      if (size === 0 || workers === 0) continue;
      pipelines[index] = await copyToSharedPages(pipelines[index], settings.batchRows, allocator, () =>
        this.tasks.pause(),
      );
      morselsByPipeline[index] = this.morselsOf(pipelines[index].source, []);
    }
    const morsels = morselsByPipeline.flatMap((own, pipeline) => own.map((morsel) => ({ pipeline, morsel })));
    return { stage: { ...stage, pipelines }, morsels, workers };
  }

  private blocksOf(id: StageId): readonly ShuffleBlock[] {
    return this.stageResults.get(id)?.blocks ?? [];
  }

  private buildRuntimeFilters(source: Source, allocator: Allocator): (RuntimeFilter | undefined)[] {
    if (source.kind !== 'scan') return [];
    return source.runtimeFilterSpecs.map(({ from, column, isNullSafe }) => {
      const chunks = this.blocksOf(from).map(({ chunk }) => chunk);
      if (!chunks.every(isInMemory)) return undefined;
      const keys = chunks.map(({ vectors }) => vectors[column]);
      // A runtime filter rejects NULL, which would match a NULL key under `<=>`.
      return isNullSafe && keys.some(({ validity }) => validity) ? undefined : createRuntimeFilter(keys, allocator);
    });
  }

  /** Leaves out the splits whose statistics show that they hold none of a runtime filter's keys. */
  private morselsOf(source: Source, runtimeFilters: readonly (RuntimeFilter | undefined)[]): Morsel[] {
    const all = morselsOf(source, (from) => this.blocksOf(from), this.execution.settings);
    if (source.kind !== 'scan') return all;
    const kept = all.filter(
      ({ split }) =>
        !runtimeFilters.some(
          (filter, index) =>
            filter && rulesOutSplit(filter, split?.bounds?.[source.runtimeFilterSpecs[index].position]),
        ),
    );
    if (source.metricsTag)
      this.planMetrics.of(source.metricsTag.node).runtimeFilteredSplits += all.length - kept.length;
    return kept;
  }

  private async reportProblems({ pipelines }: Stage, results: readonly TaskResult[]): Promise<void> {
    const { stores, signal, warn } = this.execution;
    for (const [index, { source }] of pipelines.entries()) {
      if (source.kind !== 'scan') continue;
      const tally = new ProblemTally();
      for (const problem of results.flatMap((result) => result.problems[index] ?? [])) tally.add(problem);
      for (const problem of tally.list())
        warn(await runFetch(describeProblem(problem, source.planned.scan.table), stores, signal));
    }
  }
}
