/**
 * The interfaces between the parts of a pipeline. On each thread a source reads a morsel as batches, operators turn each
 * batch into others, and a sink consumes them. What the sinks of all threads store is the input of a later stage.
 */

import type { KeySet } from '../columnar/hashing/key-table.js';
import type { StoredChunk } from '../columnar/stored-chunk.js';
import type { Batch, Chunk } from '../columnar/vector.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataProblem, Split } from '../storage/formats/format.js';
import type { WrittenFile } from '../storage/io/commit/pending-write.js';
import type { Request, Stores } from '../storage/io/fetch.js';
import type { OperatorMetrics } from './metrics.js';
import type { OperatorMemory } from './spill/operator-memory.js';

/** A chunk that a sink stored for a later stage. A collecting sink makes each morsel a partition, which keeps row order. */
export type ShuffleBlock = Readonly<{ partition: number; chunk: StoredChunk }>;

/** Maps a join key to its first build row. `firstRow` is indexed by `key - min`, or by the key's group in a hash table. */
export type JoinIndex = Readonly<{ firstRow: Int32Array } & ({ min: number; keySet?: undefined } | { keySet: KeySet })>;

/** A join's build side. Rows of one key are chained through `nextRow`. */
export type JoinTable = Readonly<{
  index: JoinIndex;
  rows: Chunk;
  /** `rows` and one more row of NULLs, which an outer join pairs with unmatched probe rows. */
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
  /** For a scan, an estimate. */
  rows: number;
  /** The piece of a file to scan. */
  split?: Split;
  /** The position of its first row in a `range()`. */
  first?: number;
  /** Stored rows. For a partitioned join, those of the probe side. */
  slices?: readonly Slice[];
  buildSlices?: readonly Slice[];
}>;

/** What one source, operator or sink gets from the thread that runs it. */
export interface ThreadContext {
  readonly settings: Settings;
  readonly zone: TimeZone;
  /** 0 for the calling thread. */
  readonly thread: number;
  readonly memory: OperatorMemory;
  readonly stores: Stores;
  /** Up to `count` morsels of this pipeline that this thread is sure to claim next. If it has company, there are none. */
  upcomingMorsels(count: number): Morsel[];
  report(problem: DataProblem): void;
  /** Present under EXPLAIN ANALYZE. */
  readonly metrics?: OperatorMetrics;
}

/** An empty batch, yielded during long work so that the task can notice a cancellation or end its time slice. */
export const HEARTBEAT: Batch = { rowCount: 0, columns: [] };

/** A scan yields a `Request` where it needs something from a store, and goes on when the task has had it answered. */
export type MorselReader = (morsel: Morsel) => Iterable<Batch | Request>;

export type BatchOperator = (batch: Batch) => Iterable<Batch>;

export interface BatchSink {
  /** `morsel` is the index of the morsel that the batch came from. Morsels are numbered in the input's order. */
  push(batch: Batch, morsel: number): void;
  /** Whether no more input is needed. */
  readonly isFull?: boolean;
  /** Called between the last `push` and `finish`, for long work such as building a hash table. Yields heartbeats. */
  endInput?(): Iterable<Batch>;
  /** Asked after each batch. While the promise that it gives is pending, the task reads no more input. */
  ready?(): Promise<void> | undefined;
  finish(): SinkOutput | Promise<SinkOutput>;
  /** Called if the task fails or is cancelled, also after a failed `finish`. The sink's memory is freed only afterwards. */
  abort?(): Promise<void>;
}
