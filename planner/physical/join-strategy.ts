import { splitCondition } from '../join-keys.js';
import type { Join, JoinHint } from '../plan.js';
import { isFiltering } from '../plan.js';
import type { Estimate, Estimator } from '../statistics/estimates.js';
import { bytesPerRow } from '../statistics/estimates.js';

export type Side = 'left' | 'right';

/** With `maxBroadcastBytes`, a partitioned join becomes a broadcast one if its build side proves to be within that size. */
export type JoinStrategy = Readonly<{ method: JoinHint; build: Side; maxBroadcastBytes?: number }>;

/**
 * Follows Spark's order of preference: a hint, then broadcasting a side under the threshold, then partitioning. A side
 * whose unmatched rows are kept cannot be broadcast, since no single thread knows that a row went unmatched.
 */
export function chooseJoinStrategy(join: Join, estimator: Estimator): JoinStrategy {
  const { type } = join;
  const { broadcastThreshold, adaptiveBroadcastThreshold, isAdaptive } = estimator.scans.settings;
  const size = (side: Side, kind: keyof Estimate): number =>
    estimator.rowsOf(join[side])[kind] * bytesPerRow(join[side]);
  const hint = { left: join.leftHint, right: join.rightHint };
  const smallerFirst: Side[] = size('left', 'likely') < size('right', 'likely') ? ['left', 'right'] : ['right', 'left'];
  const buildable = smallerFirst.filter((side) => side === 'right' || (!isFiltering(join) && type !== 'single'));
  const broadcastable = buildable.filter((side) => type !== 'full' && type !== side);
  const hasKeys = splitCondition(join).keys.length > 0;
  const hintedBroadcast = broadcastable.find((side) => hint[side] === 'broadcast');
  if (hintedBroadcast) return { method: 'broadcast', build: hintedBroadcast };
  if (hasKeys && (hint.left === 'partitioned' || hint.right === 'partitioned')) {
    return { method: 'partitioned', build: buildable.find((side) => hint[side] === 'partitioned') ?? buildable[0] };
  }
  for (const build of broadcastable) {
    // Without keys there is nothing to partition by.
    if (!hasKeys || size(build, 'high') <= broadcastThreshold) return { method: 'broadcast', build };
    if (isAdaptive && size(build, 'likely') <= adaptiveBroadcastThreshold)
      return { method: 'partitioned', build, maxBroadcastBytes: adaptiveBroadcastThreshold };
  }
  const [build] = buildable;
  return {
    method: 'partitioned',
    build,
    ...(isAdaptive && broadcastable.includes(build) && { maxBroadcastBytes: adaptiveBroadcastThreshold }),
  };
}
