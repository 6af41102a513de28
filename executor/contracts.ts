/** How sources, operators and sinks fit together on one thread. */

import type { KeySet } from '../columnar/hashing/key-table.js';
import type { StoredChunk } from '../columnar/stored-chunk.js';
import type { Batch, Chunk } from '../columnar/vector.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataProblem, Split } from '../storage/formats/format.js';
import type { WrittenFile } from '../storage/part-files.js';
import type { OperatorMetrics } from './metrics.js';
import type { OperatorMemory } from './spill/operator-memory.js';

/** A chunk that a sink stored. `slot` is its partition, or for collected rows the morsel that they came from. */
export type ShuffleBlock = Readonly<{ partition: number; chunk: StoredChunk }>;

/** Where each key's first row is: at the key less `min`, or else at the key's number in a hash table. */
export type JoinIndex = Readonly<{ firstRow: Int32Array } & ({ min: number; keySet?: undefined } | { keySet: KeySet })>;

/** A join's build side. Rows of one key are chained through `nextRow`. */
export type JoinTable = Readonly<{
  index: JoinIndex;
  rows: Chunk;
  rowsAndNull: Chunk;
  nextRow: Int32Array;
  hasUniqueKeys: boolean;
}>;

export type SinkOutput = Readonly<{
  blocks?: readonly ShuffleBlock[];
  table?: JoinTable;
  written?: readonly WrittenFile[];
}>;

/** Rows `start` to `end` of a chunk. */
export type Slice<Of = StoredChunk> = Readonly<{ chunk: Of; start: number; end: number }>;

/** The unit of work that a thread claims. Its source decides which members it has. */
export type Morsel = Readonly<{
  rows: number;
  split?: Split;
  first?: number;
  slices?: readonly Slice[];
  buildSlices?: readonly Slice[];
}>;

export interface ThreadContext {
  readonly settings: Settings;
  readonly zone: TimeZone;
  /** 0 for the calling thread. */
  readonly thread: number;
  readonly memory: OperatorMemory;
  report(problem: DataProblem): void;
  /** Present under EXPLAIN ANALYZE. */
  readonly metrics?: OperatorMetrics;
}

/** Long work yields an empty batch now and then, so that cancelling and the event loop get their turn. */
export const HEARTBEAT: Batch = { rowCount: 0, columns: [] };

export type MorselReader = (morsel: Morsel) => Iterable<Batch>;

export type BatchOperator = (batch: Batch) => Iterable<Batch>;

export interface BatchSink {
  /** `morsel` is the batch's place in the order of the input. */
  push(batch: Batch, morsel: number): void;
  /** Whether no more input is needed. */
  readonly isFull?: boolean;
  /** Long work between the last `push` and `finish`, in steps between which the caller may pause. */
  endInput?(): Iterable<Batch>;
  finish(): SinkOutput;
}
