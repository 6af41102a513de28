/** What EXPLAIN ANALYZE reports. Each thread collects metrics of its own, and they are summed when a stage ends. */

import type { Batch } from '../columnar/vector.js';
import type { MetricsTag } from '../planner/physical/stages.js';
import type { JoinHint } from '../planner/plan.js';
import { Request } from '../storage/io/fetch.js';

/** What one plan node did. Time and memory are summed over threads, and exclude those of the node's inputs. */
export interface OperatorMetrics {
  rows: number;
  milliseconds: number;
  peakBytes: number;
  spilledBytes: number;
  /** The rows, and the whole splits, that a scan dropped because of a join's runtime filter. */
  runtimeFilteredRows: number;
  runtimeFilteredSplits: number;
  /** Set if a join changed strategy at run time. `bytes` is the actual size of its build side. */
  switched?: Readonly<{ to: JoinHint; bytes: number }>;
}

/** Metrics by plan node number. A step is measured only if it has a `MetricsTag`, so other queries pay nothing. */
export class PlanMetrics {
  readonly byNode = new Map<number, OperatorMetrics>();

  of(node: number): OperatorMetrics {
    const metrics = this.byNode.get(node) ?? {
      rows: 0,
      milliseconds: 0,
      peakBytes: 0,
      spilledBytes: 0,
      runtimeFilteredRows: 0,
      runtimeFilteredSplits: 0,
    };
    this.byNode.set(node, metrics);
    return metrics;
  }

  add(others: ReadonlyMap<number, OperatorMetrics> = new Map()): void {
    for (const [node, other] of others)
      for (const figure of ['rows', 'milliseconds', 'peakBytes', 'spilledBytes', 'runtimeFilteredRows'] as const)
        this.of(node)[figure] += other[figure];
  }

  time<T>(metricsTag: MetricsTag | undefined, work: () => T): T {
    if (!metricsTag) return work();
    const start = performance.now();
    const result = work();
    this.of(metricsTag.node).milliseconds += performance.now() - start;
    return result;
  }

  /** Wraps a source or operator to count its rows and its own time, without the time that its consumer takes. */
  instrument<Input, Item extends Batch | Request>(
    metricsTag: MetricsTag | undefined,
    make: (input: Input) => Iterable<Item>,
  ): (input: Input) => Iterable<Item> {
    return metricsTag
      ? (input) =>
          this.measureBatches(
            metricsTag,
            this.time(metricsTag, () => make(input)),
          )
      : make;
  }

  private *measureBatches<Item extends Batch | Request>(
    { node, givesRowsOf }: MetricsTag,
    batches: Iterable<Item>,
  ): Generator<Item> {
    let start = performance.now();
    for (const batch of batches) {
      this.of(node).milliseconds += performance.now() - start;
      if (!(batch instanceof Request)) for (const producer of givesRowsOf) this.of(producer).rows += batch.rowCount;
      yield batch;
      start = performance.now();
    }
    this.of(node).milliseconds += performance.now() - start;
  }
}
