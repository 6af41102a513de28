/**
 * The second phase of ORDER BY. Sampled splitter keys cut all the sorted runs into key ranges. Each range is a morsel
 * that one thread merges, and the ranges in sequence are the sorted output.
 */

import { ChunkBuilder } from '../../../columnar/chunk-builder.js';
import { scratch } from '../../../columnar/memory.js';
import { isInMemory } from '../../../columnar/stored-chunk.js';
import type { Chunk } from '../../../columnar/vector.js';
import type { Source } from '../../../planner/physical/stages.js';
import type { Morsel, MorselReader, Slice, ThreadContext } from '../../contracts.js';
import { rowsIn } from '../../exchange/slices.js';
import { keyComparator, partitionPoint } from './comparison-sort.js';
import { mergeRuns } from './merge-runs.js';
import { RUN_BATCHES } from './run-writer.js';
import { reordered, sortChunk } from './sort-chunk.js';

type MergeSource = Extract<Source, { kind: 'merge' }>;

/** Every range has a slice of every run, so with very many runs the ranges must be longer. */
const MAX_SLICES = 1 << 17;

/** Rows that cut the sorted output into ranges of about `rangeRows`, found by sampling every run evenly. */
function chooseSplitters({ types, keys }: MergeSource, runs: readonly Chunk[], rangeRows: number): Chunk {
  const stride = Math.ceil(rangeRows / runs.length);
  const samples = new ChunkBuilder(types);
  for (const run of runs) {
    const rows = Int32Array.from({ length: Math.floor(run.rowCount / stride) }, (_, index) => (index + 1) * stride - 1);
    samples.append(reordered(run, rows), 0, rows.length);
  }
  const inOrder = sortChunk(samples.view(), keys, scratch);
  const splitters = new ChunkBuilder(types);
  for (let sample = runs.length; sample < inOrder.rowCount; sample += runs.length)
    splitters.append(inOrder, sample, sample + 1);
  return splitters.view();
}

/** Spilled runs make one morsel. An output that large goes to a stream or to one file, on one thread in either case. */
export function mergeMorsels(source: MergeSource, whole: readonly Slice[], batchRows: number): Morsel[] {
  if (whole.length === 0) return [];
  const runs = whole.map(({ chunk }) => chunk);
  if (!runs.every(isInMemory)) return [{ slices: whole, rows: rowsIn(whole) }];
  const rangeRows = Math.max(RUN_BATCHES * batchRows, (rowsIn(whole) * runs.length) / MAX_SLICES);
  const splitters = chooseSplitters(source, runs, rangeRows);
  const cuts = runs.map((run) => {
    const compare = keyComparator(source.keys, run.vectors, splitters.vectors);
    const inner = Array.from({ length: splitters.rowCount }, (_, splitter) =>
      partitionPoint(0, run.rowCount, (row) => compare(row, splitter) >= 0),
    );
    return [0, ...inner, run.rowCount];
  });
  return Array.from({ length: splitters.rowCount + 1 }, (_, range) => {
    const slices = runs
      .map((chunk, run) => ({ chunk, start: cuts[run][range], end: cuts[run][range + 1] }))
      .filter(({ start, end }) => end > start);
    return { slices, rows: rowsIn(slices) };
  });
}

export function mergeReader(source: MergeSource, context: ThreadContext): MorselReader {
  return ({ slices = [] }) =>
    mergeRuns(
      source,
      slices.map((slice) => [slice]),
      context,
    );
}
