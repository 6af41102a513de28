import type { Attribute } from '../../expressions/expression.js';
import type { Plan } from '../plan.js';
import type { Estimator } from '../statistics/estimates.js';
import type { Instrumented, PartitionSink, Pipeline, Sink, Stage, StageId } from './stages.js';
import type { Stream } from './stream.js';
import { streamFrom, typesIn } from './stream.js';

export const MAX_PARTITION_BITS = 6;
const BATCHES_PER_PARTITION = 16;
/** The number of partitions allows for this many times the estimated rows. */
const ESTIMATE_MARGIN = 4;

export const NO_LIMIT = Number.POSITIVE_INFINITY;

export function streamOfCollected(from: StageId, schema: readonly Attribute[]): Stream {
  return streamFrom({ kind: 'collected', from, offset: 0, count: NO_LIMIT }, schema);
}

/** The stages planned so far, with methods that end a stream in a sink and so add a stage. */
export class StageList {
  readonly stages: Stage[] = [];
  private node: number | undefined;

  /**
   * For EXPLAIN ANALYZE, pass an empty array as `nodes`. It is filled with the plan nodes that the metrics tags index.
   */
  constructor(
    readonly estimator: Estimator,
    private readonly nodes?: Plan[],
  ) {}

  /** Tags the sources, operators and sinks that `make` adds as belonging to `plan`. */
  instrument(plan: Plan, make: () => Stream): Stream {
    if (!this.nodes) return make();
    const [outer, node] = [this.node, this.nodes.push(plan) - 1];
    this.node = node;
    const stream = make();
    const asNodeOutput = <T extends Instrumented>(step: T): T => ({
      ...step,
      metricsTag: { node, ...step.metricsTag, givesRowsOf: [...(step.metricsTag?.givesRowsOf ?? []), node] },
    });
    const pipelines = this.withMetricsTags(stream.pipelines).map(({ source, operators }) =>
      operators.length === 0
        ? { source: asNodeOutput(source), operators }
        : { source, operators: operators.with(-1, asNodeOutput(operators[operators.length - 1])) },
    );
    this.node = outer;
    return { ...stream, pipelines };
  }

  end({ pipelines, isSequential = false }: Stream, sink: Sink, isSingleThreaded = false): StageId {
    return (
      this.stages.push({
        pipelines: this.withMetricsTags(pipelines),
        sink: this.withMetricsTag(sink),
        isSingleThreaded: isSingleThreaded || isSequential,
      }) - 1
    );
  }

  update(id: StageId, changes: Partial<Stage>): void {
    this.stages[id] = { ...this.stages[id], ...changes };
  }

  collect(stream: Stream, limit = NO_LIMIT): StageId {
    return this.end(stream, { kind: 'collect', types: typesIn(stream.schema), limit });
  }

  /** Ends a stream in a stage that stores its rows, and returns a stream that reads them back. */
  materialize(stream: Stream): Stream {
    return streamOfCollected(this.collect(stream), stream.schema);
  }

  /** The base-2 logarithm of the number of hash partitions for these inputs. */
  partitionBits(keyCount: number, ...inputs: Plan[]): number {
    const rows = inputs
      .map((input) => this.estimator.rowsOf(input))
      .map(({ likely, high }) => Math.min(high, ESTIMATE_MARGIN * likely));
    const wanted = Math.ceil(
      Math.log2(Math.max(1, ...rows) / (BATCHES_PER_PARTITION * this.estimator.scans.settings.batchRows)),
    );
    const allowed = Math.floor(Math.log2(this.estimator.scans.settings.maxPartitions));
    return keyCount === 0 ? 0 : Math.max(0, Math.min(MAX_PARTITION_BITS, allowed, wanted));
  }

  partition(stream: Stream, keys: readonly number[], partitionBits: number, reader: PartitionSink['reader']): StageId {
    return this.end(stream, { kind: 'partition', types: typesIn(stream.schema), keys, partitionBits, reader });
  }

  private withMetricsTag<T extends Instrumented>(step: T): T {
    return this.node === undefined || step.metricsTag
      ? step
      : { ...step, metricsTag: { node: this.node, givesRowsOf: [] } };
  }

  private withMetricsTags(pipelines: readonly Pipeline[]): readonly Pipeline[] {
    if (this.node === undefined) return pipelines;
    return pipelines.map(({ source, operators }) => ({
      source: this.withMetricsTag(source),
      operators: operators.map((operator) => this.withMetricsTag(operator)),
    }));
  }
}
