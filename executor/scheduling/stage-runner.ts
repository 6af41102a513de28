import { type Allocator, Arena, newUsage, usedBytes } from '../../columnar/memory.js';
import { isInMemory } from '../../columnar/stored-chunk.js';
import { inputsOf, type Source, type Stage, type StageId } from '../../planner/physical/stages.js';
import { describeProblem, ProblemTally } from '../../storage/formats/problems.js';
import type { JoinTable, Morsel, Piece } from '../contracts.js';
import { type Emit, Outlet } from '../exchange/outlet.js';
import { privateBytesOf, withSharedRows } from '../exchange/shared-rows.js';
import { createKeyFilter, type KeyFilter, rulesOutSplit } from '../operators/join/key-filter.js';
import { morselsOf } from '../operators/sources.js';
import type { Space } from '../spill/space.js';
import type { Measures } from './measures.js';
import { callsUserFunction } from './pipeline-calls.js';
import type { Task, TaskResult } from './task.js';
import type { Execution, TaskRunner } from './task-runner.js';

/** Registered rows are copied for the workers only if they take less than this share of the free memory. */
const MAX_COPIED_SHARE = 0.25;

/** What a stage has stored. */
export type StageOutput = Readonly<{ space: Space; pieces: readonly Piece[]; table?: JoinTable }>;

/** Such a stage gives no more rows than it reads, so a few of its morsels take bounded memory. */
function isPlainScan({ pipelines, isSingleThreaded }: Stage): boolean {
  return (
    !isSingleThreaded &&
    pipelines.every(
      ({ source, operators }) =>
        source.kind === 'scan' && operators.every(({ kind }) => kind === 'filter' || kind === 'project'),
    )
  );
}

/** Makes a task of one stage and of what earlier ones have stored, and has it run. */
export class StageRunner {
  constructor(
    private readonly execution: Execution,
    private readonly tasks: TaskRunner,
    private readonly outputs: ReadonlyMap<StageId, StageOutput>,
    private readonly measures: Measures,
  ) {}

  /** With `emit`, the rows are handed over and not stored. */
  async run(planned: Stage, space: Space, progress: (share: number) => number, emit?: Emit): Promise<TaskResult[]> {
    const { settings } = this.execution;
    const arena = new Arena(space.lease, newUsage('The scan'));
    const { sink } = planned;
    const outlet = emit && sink.kind === 'collect' ? new Outlet(sink.types, settings.batchRows, emit) : undefined;
    const keyFilters = planned.pipelines.map(({ source }) =>
      this.measures.timed(source.metricsTag, () => this.keyFiltersOf(source, arena)),
    );
    const mayShare = (!outlet || isPlainScan(planned)) && !planned.pipelines.some(callsUserFunction);
    const { stage, morsels, workers } = await this.divide(planned, keyFilters, mayShare, arena);
    const tables = new Map<StageId, JoinTable>();
    for (const from of inputsOf(stage)) {
      const table = this.outputs.get(from)?.table;
      if (table) tables.set(from, table);
    }
    const task = { stage, morsels, tables, keyFilters, settings, space };
    const results = await (emit && outlet && workers > 0
      ? this.tasks.runInWaves(task, workers, progress, emit)
      : this.tasks.run(task, workers, progress, outlet));
    await outlet?.flush();
    this.reportProblems(stage, results);
    for (const { measures } of results) this.measures.add(measures);
    return results;
  }

  /** Cuts the stage into morsels, and decides how many workers take them. Registered rows that those need are copied. */
  private async divide(
    stage: Stage,
    keyFilters: Task['keyFilters'],
    mayShare: boolean,
    allocator: Allocator,
  ): Promise<Pick<Task, 'stage' | 'morsels'> & { workers: number }> {
    const { budget } = this.execution;
    const cuts = stage.pipelines.map(({ source }, index) => this.morselsOf(source, keyFilters[index]));
    const wanted = mayShare ? this.tasks.workersFor(stage, cuts.flat()) : 0;
    const sizes = wanted > 0 ? stage.pipelines.map(({ source }) => privateBytesOf(source)) : [];
    const copiedBytes = sizes.reduce((sum, size) => sum + size, 0);
    const workers = copiedBytes <= MAX_COPIED_SHARE * (budget.limitBytes - usedBytes(budget)) ? wanted : 0;
    const pipelines = [...stage.pipelines];
    for (const [index, size] of sizes.entries()) {
      if (size === 0 || workers === 0) continue;
      pipelines[index] = await withSharedRows(pipelines[index], allocator, () => this.tasks.pause());
      cuts[index] = this.morselsOf(pipelines[index].source, []);
    }
    const morsels = cuts.flatMap((cut, pipeline) => cut.map((morsel) => ({ pipeline, morsel })));
    return { stage: { ...stage, pipelines }, morsels, workers };
  }

  private piecesOf(id: StageId): readonly Piece[] {
    return this.outputs.get(id)?.pieces ?? [];
  }

  private keyFiltersOf(source: Source, allocator: Allocator): (KeyFilter | undefined)[] {
    if (source.kind !== 'scan') return [];
    return source.runtimeFilterSpecs.map(({ from, column, isNullSafe }) => {
      const chunks = this.piecesOf(from).map(({ chunk }) => chunk);
      if (!chunks.every(isInMemory)) return undefined;
      const keys = chunks.map(({ vectors }) => vectors[column]);
      // A filter never passes NULL, which here could match.
      return isNullSafe && keys.some(({ validity }) => validity) ? undefined : createKeyFilter(keys, allocator);
    });
  }

  private morselsOf(source: Source, keyFilters: readonly (KeyFilter | undefined)[]): Morsel[] {
    const all = morselsOf(source, (from) => this.piecesOf(from), this.execution.settings);
    if (source.kind !== 'scan') return all;
    const kept = all.filter(
      ({ split }) =>
        !keyFilters.some(
          (filter, index) =>
            filter && rulesOutSplit(filter, split?.bounds?.[source.runtimeFilterSpecs[index].position]),
        ),
    );
    if (source.metricsTag) this.measures.of(source.metricsTag.node).keyFilteredSplits += all.length - kept.length;
    return kept;
  }

  private reportProblems({ pipelines }: Stage, results: readonly TaskResult[]): void {
    for (const [index, { source }] of pipelines.entries()) {
      if (source.kind !== 'scan') continue;
      const tally = new ProblemTally();
      for (const problem of results.flatMap((result) => result.problems[index] ?? [])) tally.add(problem);
      for (const problem of tally.list()) this.execution.warn(describeProblem(problem, source.planned.scan.table));
    }
  }
}
