/**
 * The physical plan, which the executor runs. A stage has pipelines, each of which pushes batches from a source through
 * operators, and all of them end in the stage's one sink. It may run on any number of threads, and later stages read
 * what its sink stored. Stages are plain data, so that they can be posted to workers. Columns are referred to by
 * position.
 */

import type { Direction } from '../../columnar/row-order.js';
import type { StoredChunk } from '../../columnar/stored-chunk.js';
import type { Exact } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import type { Argument, Mode } from '../../functions/declaration.js';
import type { WriteJob } from '../../storage/io/commit/pending-write.js';
import type { RecursionLimits } from '../plan.js';
import type { PlannedScan } from '../scans.js';

type Tagged<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;

/** An index into a query's stages. */
export type StageId = number;

export type SortColumn = Direction & Readonly<{ column: number }>;

/** An aggregate or window function, with the columns that hold its arguments. */
export type FunctionSpec = Readonly<{
  name: string;
  args: readonly Argument[];
  columns: readonly number[];
  returns: DataType;
  mode: Mode;
}>;

export type AggregateSpec = Readonly<{
  keys: readonly number[];
  keyTypes: readonly DataType[];
  functions: readonly (FunctionSpec & Readonly<{ distinct: boolean; filter?: number }>)[];
}>;

export type BoundSpec =
  Tagged<'unbounded' | 'peers', unknown> | Tagged<'rows', { offset: number }> | Tagged<'value', { column: number }>;

export type WindowSpec = Readonly<{
  /** The first `passedColumns` of these go on to the output, followed by the functions' results. */
  types: readonly DataType[];
  passedColumns: number;
  partitionBy: readonly number[];
  orderBy: readonly SortColumn[];
  functions: readonly (FunctionSpec & Readonly<{ start: BoundSpec; end: BoundSpec; ignoreNulls: boolean }>)[];
}>;

export type JoinSide = Readonly<{
  schema: readonly Attribute[];
  keys: readonly number[];
  nullSafe: readonly boolean[];
  keepsUnmatched: boolean;
}>;

/**
 * With `pairs`, a row has the probe side's columns and then the build side's. A semi or anti join emits only the probe
 * side's, and a mark join adds its mark to those.
 */
export type JoinSpec = Readonly<{
  probe: JoinSide;
  build: JoinSide;
  residual?: Expr;
  emits: 'pairs' | 'semi' | 'anti' | 'mark';
  /** Whether a probe row's second match is an error. */
  isSingle: boolean;
}>;

/**
 * A runtime filter on a scan: a row is needed only if its value at `position` occurs in `column` of the output of the
 * stage `from`. The scan may let other rows through, unless `isStrict`. That is set below a GROUP BY, where a partly
 * filtered group could give an aggregate value on which a later expression fails.
 */
export type RuntimeFilterSpec = Readonly<{
  from: StageId;
  column: number;
  position: number;
  isNullSafe: boolean;
  isStrict: boolean;
}>;

/**
 * For EXPLAIN ANALYZE: the plan node that a step's time and memory count toward, and the nodes whose output it emits.
 */
export type MetricsTag = Readonly<{ node: number; givesRowsOf: readonly number[] }>;
export type Instrumented = Readonly<{ metricsTag?: MetricsTag }>;

export type Source = Instrumented &
  /** Tests each condition as soon as its columns are decoded, and decodes the others only for the rows that pass. */
  (
    | Tagged<
        'scan',
        {
          planned: PlannedScan;
          schema: readonly Attribute[];
          conjuncts: readonly Expr[];
          runtimeFilterSpecs: readonly RuntimeFilterSpec[];
        }
      >
    | Tagged<'rows', { types: readonly DataType[]; chunks: readonly StoredChunk[] }>
    | Tagged<'range', { start: Exact; step: Exact; count: number }>
    /** A range of the rows that a stage collected, in order. */
    | Tagged<'collected', { from: StageId; offset: number; count: number }>
    /** Finishes each partition from partial states, or with `rowTypes` from the rows themselves. */
    | Tagged<'aggregate', { from: StageId; spec: AggregateSpec; rowTypes?: readonly DataType[] }>
    | Tagged<'merge', { from: StageId; types: readonly DataType[]; keys: readonly SortColumn[] }>
    | Tagged<'window', { from: StageId; spec: WindowSpec }>
    | Tagged<'join', { from: StageId; buildFrom: StageId; spec: JoinSpec }>
  );

export type Operator = Instrumented &
  (
    | Tagged<'filter', { schema: readonly Attribute[]; conjuncts: readonly Expr[] }>
    | Tagged<'project', { schema: readonly Attribute[]; exprs: readonly Expr[] }>
    /** Adds to each row its element's position, and then the element or its fields. */
    | Tagged<'generate', { collection: number; element: DataType; spreadsFields: boolean; isOuter: boolean }>
    | Tagged<'probe', { buildFrom: StageId; spec: JoinSpec }>
  );

export type Pipeline = Readonly<{ source: Source; operators: readonly Operator[] }>;

export type PartitionSink = Tagged<
  'partition',
  {
    types: readonly DataType[];
    keys: readonly number[];
    partitionBits: number;
    reader: 'aggregate' | 'join' | 'window';
  }
>;

export type Sink = Instrumented &
  /** Keeps the order of its input, and may stop once it has `limit` rows. */
  (
    | Tagged<'collect', { types: readonly DataType[]; limit: number; isResult?: boolean }>
    | PartitionSink
    | Tagged<'aggregate', { spec: AggregateSpec; partitionBits: number }>
    | Tagged<'sort', { types: readonly DataType[]; keys: readonly SortColumn[]; keep: number }>
    | Tagged<'build', { side: JoinSide }>
    | Tagged<'write', { job: WriteJob }>
  );

/**
 * Marks the last stage of a recursive CTE. Its output replaces that of `seed`, and the stages after `seed` run again,
 * until it collects no rows. Its final output is the rows of `seed` and of every iteration.
 */
export type Loop = RecursionLimits & Readonly<{ seed: StageId }>;

export type Stage = Readonly<{
  pipelines: readonly Pipeline[];
  sink: Sink;
  isSingleThreaded: boolean;
  loop?: Loop;
  /**
   * On a stage that partitions a join's build side: switch to a broadcast join if the stage's input is within this
   * size.
   */
  maxBroadcastBytes?: number;
  /**
   * On a stage that builds a broadcast table: an empty stage, which partitions the probe side if the table is too
   * large.
   */
  fallbackStage?: StageId;
}>;

/** The stages whose output a stage reads. */
export function inputsOf({ pipelines }: Stage): StageId[] {
  return pipelines
    .flatMap(({ source, operators }) => [
      source,
      ...operators,
      ...(source.kind === 'scan' ? source.runtimeFilterSpecs : []),
    ])
    .flatMap((step) => [...('from' in step ? [step.from] : []), ...('buildFrom' in step ? [step.buildFrom] : [])]);
}
