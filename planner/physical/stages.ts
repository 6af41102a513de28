/**
 * What the executor runs. A stage pushes batches from sources through operators into one sink, on any number of threads,
 * and what its sink stores is read by a later stage. Columns are referred to by position.
 */

import type { Direction } from '../../columnar/row-order.js';
import type { StoredChunk } from '../../columnar/stored-chunk.js';
import type { Exact } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import type { Argument, Mode } from '../../functions/declaration.js';
import type { WriteJob } from '../../storage/part-files.js';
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
  layout: readonly Attribute[];
  keys: readonly number[];
  nullSafe: readonly boolean[];
  keepsUnmatched: boolean;
}>;

/** Pairs have the probe side's columns and then the build side's. A semi or anti join gives only the former, and a mark join adds its mark. */
export type JoinSpec = Readonly<{
  probe: JoinSide;
  build: JoinSide;
  residual?: Expr;
  emits: 'pairs' | 'semi' | 'anti' | 'mark';
  /** Whether a probe row's second match is an error. */
  isSingle: boolean;
}>;

/**
 * A scan's column at `position` is wanted only where its value is in a `column` of what a stage collected. Dropping the
 * other rows is optional, unless `isStrict`: under a GROUP BY, half a group could give a value on which something fails.
 */
export type RuntimeFilterSpec = Readonly<{
  from: StageId;
  column: number;
  position: number;
  isNullSafe: boolean;
  isStrict: boolean;
}>;

/** For EXPLAIN ANALYZE: the number of the plan node that a step works for, and those whose rows it gives. */
export type MetricsTag = Readonly<{ node: number; givesRowsOf: readonly number[] }>;
export type Instrumented = Readonly<{ metricsTag?: MetricsTag }>;

export type Source = Instrumented &
  /** Tests each condition as soon as its columns are decoded, and decodes the others only for the rows that pass. */
  (
    | Tagged<
        'scan',
        {
          planned: PlannedScan;
          layout: readonly Attribute[];
          conjuncts: readonly Expr[];
          runtimeFilterSpecs: readonly RuntimeFilterSpec[];
        }
      >
    | Tagged<'rows', { types: readonly DataType[]; chunks: readonly StoredChunk[] }>
    | Tagged<'range', { start: Exact; step: Exact; count: number }>
    /** Some of what a stage collected, in order. */
    | Tagged<'collected', { from: StageId; offset: number; count: number }>
    /** Finishes each partition from partial states, or with `rowTypes` from the rows themselves. */
    | Tagged<'aggregate', { from: StageId; spec: AggregateSpec; rowTypes?: readonly DataType[] }>
    | Tagged<'merge', { from: StageId; types: readonly DataType[]; keys: readonly SortColumn[] }>
    | Tagged<'window', { from: StageId; spec: WindowSpec }>
    | Tagged<'join', { from: StageId; buildFrom: StageId; spec: JoinSpec }>
  );

export type Operator = Instrumented &
  (
    | Tagged<'filter', { layout: readonly Attribute[]; conjuncts: readonly Expr[] }>
    | Tagged<'project', { layout: readonly Attribute[]; exprs: readonly Expr[] }>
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
 * Ends a loop of the stages that follow `seed`. What the last one collects replaces the output of `seed`, and they run
 * again, until it collects nothing. Its output is then that of `seed` and of every round.
 */
export type Loop = RecursionLimits & Readonly<{ seed: StageId }>;

export type Stage = Readonly<{
  pipelines: readonly Pipeline[];
  sink: Sink;
  isSingleThreaded: boolean;
  loop?: Loop;
  /** On a stage that partitions a join's build side: it is broadcast instead if what the stage reads is within this size. */
  maxBroadcastBytes?: number;
  /** On a stage that builds a broadcast table: the empty stage that partitions the probe side, should the table prove too large. */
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
