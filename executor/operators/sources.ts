/** For each kind of source, how it is cut into morsels and what reads one. */

import { flatColumn } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { add, type Exact, multiply } from '../../core/exact.js';
import type { Settings } from '../../core/settings.js';
import { BIGINT } from '../../core/types.js';
import type { Source, StageId } from '../../planner/physical/stages.js';
import type { Morsel, MorselReader, ShuffleBlock, Slice, ThreadContext } from '../contracts.js';
import { batchesOf, byPartition, rowsIn, slicesOf, wholeSlice } from '../exchange/slices.js';
import { finalAggregate } from './aggregate/final-aggregate.js';
import { partitionedJoin } from './join/partitioned-join.js';
import type { RuntimeFilter } from './join/runtime-filter.js';
import { scanReader } from './scan.js';
import { mergeMorsels, mergeReader } from './sort/parallel-merge.js';
import { windowReader } from './window/window.js';

const MORSEL_BATCHES = 32;
const MAX_RANGE_MORSELS = 4096;

/** Morsels for rows `offset` to `offset + count` of some whole chunks. */
function chunkMorsels(
  whole: readonly Slice[],
  morselRows: number,
  offset = 0,
  count = Number.POSITIVE_INFINITY,
): Morsel[] {
  const morsels: Morsel[] = [];
  let before = 0;
  for (const { chunk } of whole) {
    const last = Math.min(chunk.rowCount, offset + count - before);
    for (let start = Math.max(0, offset - before); start < last; start += morselRows) {
      const end = Math.min(last, start + morselRows);
      morsels.push({ rows: end - start, slices: [{ chunk, start, end }] });
    }
    before += chunk.rowCount;
  }
  return morsels;
}

function rangeMorsels(count: number, minRows: number): Morsel[] {
  const rows = Math.max(minRows, Math.ceil(count / MAX_RANGE_MORSELS));
  return Array.from({ length: Math.ceil(count / rows) }, (_, index) => ({
    first: index * rows,
    rows: Math.min(rows, count - index * rows),
  }));
}

/** Cuts a source into units of work, in the order of its rows. Runs on the calling thread. */
export function morselsOf(
  source: Source,
  blocksOf: (stage: StageId) => readonly ShuffleBlock[],
  { batchRows }: Settings,
): Morsel[] {
  switch (source.kind) {
    case 'scan':
      return source.planned.splits.map((split, _, all) => ({ split, rows: source.planned.rows / all.length }));
    case 'rows':
      return chunkMorsels(source.chunks.map(wholeSlice), MORSEL_BATCHES * batchRows);
    case 'range':
      return rangeMorsels(source.count, MORSEL_BATCHES * batchRows);
    case 'collected':
      return chunkMorsels(slicesOf(blocksOf(source.from)), MORSEL_BATCHES * batchRows, source.offset, source.count);
    case 'merge':
      return mergeMorsels(source, slicesOf(blocksOf(source.from)), batchRows);
    case 'aggregate':
    case 'window': {
      const morsels = [...byPartition(blocksOf(source.from)).values()].map((slices) => ({
        slices,
        rows: rowsIn(slices),
      }));
      const isGlobalAggregate = source.kind === 'aggregate' && source.spec.keys.length === 0;
      return morsels.length === 0 && isGlobalAggregate ? [{ rows: 0 }] : morsels;
    }
    case 'join': {
      const [probe, build] = [byPartition(blocksOf(source.from)), byPartition(blocksOf(source.buildFrom))];
      return [...new Set([...probe.keys(), ...build.keys()])].map((partition) => {
        const [slices, buildSlices] = [probe.get(partition) ?? [], build.get(partition) ?? []];
        return { slices, buildSlices, rows: rowsIn(slices) + rowsIn(buildSlices) };
      });
    }
  }
}

function rangeReader(start: Exact, step: Exact, batchRows: number): MorselReader {
  const ids = new VectorBuilder(BIGINT);
  return function* ({ first = 0, rows }) {
    let value = add(start, multiply(step, first));
    for (let done = 0; done < rows; done += batchRows) {
      const rowCount = Math.min(batchRows, rows - done);
      ids.clear();
      ids.extend(rowCount);
      for (let row = 0; row < rowCount; row++, value = add(value, step)) ids.setExact(row, value);
      yield { rowCount, columns: [flatColumn(ids.view())] };
    }
  };
}

export function createReader(
  source: Source,
  runtimeFilters: readonly (RuntimeFilter | undefined)[],
  context: ThreadContext,
): MorselReader {
  const { settings } = context;
  switch (source.kind) {
    case 'scan':
      return scanReader(source, runtimeFilters, context);
    case 'rows':
    case 'collected':
      return ({ slices = [] }) => batchesOf(slices, settings.batchRows);
    case 'range':
      return rangeReader(source.start, source.step, settings.batchRows);
    case 'merge':
      return mergeReader(source, context);
    case 'aggregate':
      return finalAggregate(source, context);
    case 'window':
      return windowReader(source.spec, context);
    case 'join':
      return partitionedJoin(source.spec, context);
  }
}
