/**
 * Plans the stages of one hash join. A broadcast join builds one table, which the probe side's pipelines look up as an
 * operator. A partitioned join hashes both sides into partitions and joins each pair. A side that is materialized first
 * supplies runtime filters to the scans of the other.
 */

import type { Expr } from '../../expressions/expression.js';
import type { JoinKey } from '../join-keys.js';
import { splitCondition } from '../join-keys.js';
import type { Join, Plan } from '../plan.js';
import { nodesOf, outputOf } from '../plan.js';
import type { Side } from './join-strategy.js';
import { chooseJoinStrategy } from './join-strategy.js';
import type { PendingFilter } from './runtime-filters.js';
import { filtersForSide, keyColumnOf, scansReached } from './runtime-filters.js';
import type { StageList } from './stage-list.js';
import { MAX_PARTITION_BITS, streamOfCollected } from './stage-list.js';
import type { JoinSide, JoinSpec, StageId } from './stages.js';
import type { Stream } from './stream.js';
import { InputColumns, streamFrom, withOnlyColumns, withOperator } from './stream.js';

/** The probe side filters the build side only if it probably lacks at least this fraction of the build side's keys. */
const MIN_ABSENT_SHARE = 0.5;

export type StreamMaker = (plan: Plan, filters: readonly PendingFilter[]) => Stream;

type PreparedSide = Readonly<{ stream: Stream; side: JoinSide; collectedIn?: StageId }>;

class JoinStages {
  private readonly keys: readonly JoinKey[];
  private readonly residual: Expr | undefined;

  constructor(
    private readonly join: Join,
    private readonly filters: readonly PendingFilter[],
    private readonly list: StageList,
    private readonly streamOf: StreamMaker,
  ) {
    ({ keys: this.keys, residual: this.residual } = splitCondition(join));
  }

  plan(): Stream {
    const { join, list, keys, residual } = this;
    const { method, build: buildName, maxBroadcastBytes } = chooseJoinStrategy(join, list.estimator);
    const probeName = buildName === 'left' ? 'right' : 'left';
    const earlyProbe = this.isProbeSelective(probeName, buildName)
      ? this.materialize(this.prepare(probeName))
      : undefined;
    const built = this.prepare(buildName, earlyProbe);
    const build = method === 'broadcast' || maxBroadcastBytes !== undefined ? this.materialize(built) : built;
    const bits = list.partitionBits(keys.length, join.left, join.right);
    const buildFrom =
      method === 'broadcast'
        ? list.end(build.stream, { kind: 'build', side: build.side }, true)
        : list.partition(build.stream, build.side.keys, bits, 'join');
    const probe = earlyProbe ?? this.prepare(probeName, build);
    const fallback = { ...probe.stream, pipelines: [] };
    list.update(
      buildFrom,
      method === 'broadcast'
        ? { fallbackStage: list.partition(fallback, probe.side.keys, keys.length > 0 ? MAX_PARTITION_BITS : 0, 'join') }
        : { maxBroadcastBytes },
    );
    const emits = join.type === 'semi' || join.type === 'anti' || join.type === 'mark' ? join.type : 'pairs';
    const spec: JoinSpec = { probe: probe.side, build: build.side, residual, emits, isSingle: join.type === 'single' };
    const schema = [...probe.side.schema, ...(emits === 'pairs' ? build.side.schema : join.mark ? [join.mark] : [])];
    const joined =
      method === 'broadcast'
        ? withOperator(probe.stream, { kind: 'probe', buildFrom, spec }, schema)
        : streamFrom(
            { kind: 'join', from: list.partition(probe.stream, probe.side.keys, bits, 'join'), buildFrom, spec },
            schema,
          );
    return withOnlyColumns(joined, outputOf(join));
  }

  private prepare(name: Side, other?: PreparedSide): PreparedSide {
    const { join } = this;
    const fromOtherSide =
      other?.collectedIn === undefined ? [] : this.runtimeFiltersFor(name, other.collectedIn, other.side.keys);
    const inputs = new InputColumns(
      this.streamOf(join[name], [...filtersForSide(join, name, this.filters), ...fromOtherSide]),
    );
    const keys = this.keys.map((key) => inputs.positionOf(key[name]));
    const stream = inputs.finish();
    const keepsUnmatched = (join.type === 'single' ? 'left' : join.type) === name || join.type === 'full';
    return {
      stream,
      side: { schema: stream.schema, keys, nullSafe: this.keys.map((key) => key.isNullSafe), keepsUnmatched },
    };
  }

  private materialize({ stream, side }: PreparedSide): PreparedSide {
    const collectedIn = this.list.collect(stream);
    return { stream: streamOfCollected(collectedIn, stream.schema), side, collectedIn };
  }

  /**
   * Runtime filters for a side whose unmatched rows are dropped. The other side's keys are `columns` of the stage
   * `from`.
   */
  private runtimeFiltersFor(name: Side, from: StageId, columns: readonly number[]): PendingFilter[] {
    const { type } = this.join;
    const dropsUnmatched =
      name === 'left' ? ['inner', 'semi', 'right'].includes(type) : type !== 'right' && type !== 'full';
    if (!dropsUnmatched || !this.list.estimator.scans.settings.optimize) return [];
    return this.keys.flatMap((key, index) => {
      const column = keyColumnOf(key[name]);
      return column
        ? [{ from, column: columns[index], id: column.id, isNullSafe: key.isNullSafe, isStrict: false }]
        : [];
    });
  }

  /** Whether to materialize the probe side first, because its keys would filter out most of the build side's work. */
  private isProbeSelective(probe: Side, build: Side): boolean {
    const { join, keys } = this;
    const { estimator } = this.list;
    const { likely } = estimator.rowsOf(join[probe]);
    const scans = scansReached(join[build], this.runtimeFiltersFor(build, 0, [...keys.keys()]));
    const hasLargeScan = scans.some(
      (scan) => estimator.rowsOf(scan).likely > Math.max(4 * likely, estimator.scans.settings.batchRows),
    );
    return (
      hasLargeScan &&
      keys.some((key) => likely < (1 - MIN_ABSENT_SHARE) * (estimator.statisticsOf(key[build])?.distinct ?? 0)) &&
      (join.type !== 'inner' || nodesOf(join[build]).some(({ kind }) => kind === 'Aggregate'))
    );
  }
}

export function joinStream(
  join: Join,
  filters: readonly PendingFilter[],
  list: StageList,
  streamOf: StreamMaker,
): Stream {
  return new JoinStages(join, filters, list, streamOf).plan();
}
