/**
 * Divides the memory limit among operators, and so decides when they spill.
 *
 * No operator waits for an allocation to fail. It asks `mayStore` before it keeps more output in memory, and sizes its
 * hash tables and sort runs by its `reservation`. A reservation is a target worked out from the limit, the free memory
 * and the number of busy threads: no pages are set aside for it.
 */

import { KernelArena } from '../../columnar/kernels.js';
import { Arena, type MemoryBudget, newUsage, type Usage, usedBytes, WorkArena } from '../../columnar/memory.js';
import type { Settings } from '../../core/settings.js';
import type { StageOutput } from '../exchange/stage-output.js';
import { SpillFile } from './spill-file.js';

/** Stage outputs stay in memory until this share of the limit is in use. The rest is working memory. */
const STORED_SHARE = 0.35;
/** A very small output may stay until a higher share is in use, since runtime filters are built only from memory. */
const [SMALL_OUTPUT_SHARE, SMALL_STORED_SHARE] = [1 / 128, 0.5];
/** The working memory of all threads' sources together. Their sinks get as much again. */
const WORKING_SHARE = 0.275;
/** If cached tables or other queries hold much memory, that shrinks to a share of what is free, but not below a floor. */
const [FREE_SHARE, MIN_WORKING_SHARE] = [0.45, 0.02];
/** Keeps every array of an operator well within 2 GB. */
const MAX_RESERVATION = 2 ** 31;
const BROADCAST_SHARE = 0.4;

function freeBytes(budget: MemoryBudget): number {
  return budget.limitBytes - usedBytes(budget);
}

/** Whether a join's table of this size may be built once for all threads. */
export function mayBroadcast(bytes: number, budget: MemoryBudget, { spillBytes }: Settings): boolean {
  return bytes <= Math.min(2 * MAX_RESERVATION, BROADCAST_SHARE * Math.min(spillBytes, freeBytes(budget)));
}

/** One operator's memory and spill files on one thread. */
export class OperatorMemory {
  readonly usage: Usage;
  /** Allocates in the stage output, which later stages read. */
  readonly output: Arena;
  private readonly arenas: WorkArena[] = [];
  private readonly files: SpillFile[] = [];

  /** `consumer` names the operator in errors. */
  constructor(
    private readonly stageOutput: StageOutput,
    private readonly settings: Settings,
    consumer: string,
  ) {
    this.usage = newUsage(consumer);
    this.output = new Arena(stageOutput.lease, this.usage);
  }

  /** How much working memory the operator may plan to use. It changes as other work starts and ends. */
  get reservation(): number {
    const { budget } = this.stageOutput.lease;
    const { limit } = this;
    const forAll = Math.max(MIN_WORKING_SHARE * limit, Math.min(WORKING_SHARE * limit, FREE_SHARE * freeBytes(budget)));
    return Math.min(MAX_RESERVATION, forAll / Math.max(1, Atomics.load(budget.busyThreads, 0)));
  }

  /** Whether more rows may be kept in `output`. If not, they go to a spill file. */
  get mayStore(): boolean {
    const { limit } = this;
    const isSmall = this.output.heldBytes < SMALL_OUTPUT_SHARE * limit;
    return usedBytes(this.stageOutput.lease.budget) < (isSmall ? SMALL_STORED_SHARE : STORED_SHARE) * limit;
  }

  get spilledBytes(): number {
    return this.files.reduce((sum, { size }) => sum + size, 0);
  }

  newArena(): WorkArena {
    return this.open(WorkArena);
  }

  /** An arena for the buffers of file readers and writers, which the WebAssembly kernels can address. */
  newFileArena(): WorkArena {
    return this.open(this.settings.useKernels ? KernelArena : WorkArena);
  }

  newFile(): SpillFile {
    const file = new SpillFile(this.stageOutput, this.usage.consumer);
    this.files.push(file);
    return file;
  }

  /** Frees the working memory. */
  close(): void {
    for (const arena of this.arenas) arena.clear();
  }

  private get limit(): number {
    return Math.min(this.stageOutput.lease.budget.limitBytes, this.settings.spillBytes);
  }

  private open(kind: typeof WorkArena): WorkArena {
    const arena = new kind(this.stageOutput.lease.budget, this.usage);
    this.arenas.push(arena);
    return arena;
  }
}
