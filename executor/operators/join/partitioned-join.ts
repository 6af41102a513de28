import type { Batch } from '../../../columnar/vector.js';
import type { JoinSide, JoinSpec } from '../../../planner/physical/stages.js';
import { typesIn } from '../../../planner/physical/stream.js';
import { HEARTBEAT, type MorselReader, type Slice, type ThreadContext } from '../../contracts.js';
import { batchesOf, rowsIn } from '../../exchange/slices.js';
import { type Cost, costOf, type KeyedRows, processInSubPartitions } from '../../spill/sub-partitions.js';
import { JoinBuilder, TABLE_COST } from './build.js';
import { EarlierMatches } from './earlier-matches.js';
import { JoinProbe } from './probe.js';

/** Cuts build rows, in order, into blocks that each cost at most `maxBytes` or have only one row. */
function cutIntoBlocks(slices: readonly Slice[], cost: Cost, maxBytes: number): Slice[][] {
  const blocks: Slice[][] = [];
  let room = 0;
  for (const slice of slices) {
    const rowBytes = costOf([slice], cost) / rowsIn([slice]);
    for (let { start } = slice; start < slice.end; ) {
      if (room < rowBytes) {
        blocks.push([]);
        room = Math.max(maxBytes, rowBytes);
      }
      const end = Math.min(slice.end, start + Math.floor(room / rowBytes));
      blocks[blocks.length - 1].push({ ...slice, start, end });
      room -= (end - start) * rowBytes;
      start = end;
    }
  }
  return blocks;
}

/**
 * A shuffled hash join. Each morsel is one partition of both sides, which one thread builds and probes. If a single key
 * has too many build rows to fit, it falls back to a block nested loop, and reads the probe rows again for each block.
 */
export function partitionedJoin(spec: JoinSpec, context: ThreadContext): MorselReader {
  const { memory, settings } = context;
  const [arena, matchesArena] = [memory.newArena(), memory.newArena()];

  function* joinBlock(build: readonly Slice[], probing: readonly Slice[], earlier?: EarlierMatches): Generator<Batch> {
    const builder = new JoinBuilder(spec.build, arena, settings);
    for (const batch of batchesOf(build, settings.batchRows)) {
      builder.push(batch);
      yield HEARTBEAT;
    }
    yield* builder.endInput();
    const probe = new JoinProbe(spec, builder.finish().table, context, arena, earlier);
    for (const batch of batchesOf(probing, settings.batchRows)) {
      yield* probe.probe(batch);
      if (earlier) yield HEARTBEAT;
    }
    yield* probe.unmatchedBuildRows();
    arena.clear();
  }

  function* joinSubPartition([build, probing]: readonly (readonly Slice[])[], fits: boolean): Generator<Batch> {
    const blocks = fits ? [build] : cutIntoBlocks(build, TABLE_COST, memory.reservation);
    const earlier = blocks.length > 1 ? new EarlierMatches(rowsIn(probing), matchesArena) : undefined;
    for (const [index, block] of blocks.entries()) {
      earlier?.startPass(index === blocks.length - 1);
      yield* joinBlock(block, probing, earlier);
    }
    matchesArena.clear();
  }

  const keyed = ({ schema, keys }: JoinSide, slices: readonly Slice[]): KeyedRows => ({
    types: typesIn(schema),
    keys,
    slices,
  });
  return ({ slices = [], buildSlices = [] }) =>
    processInSubPartitions(
      [keyed(spec.build, buildSlices), keyed(spec.probe, slices)],
      TABLE_COST,
      context,
      joinSubPartition,
    );
}
