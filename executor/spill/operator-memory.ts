import { KernelArena } from '../../columnar/kernels.js';
import { Arena, type MemoryBudget, newUsage, type Usage, usedBytes, WorkArena } from '../../columnar/memory.js';
import type { Settings } from '../../core/settings.js';
import type { StageOutput } from '../exchange/stage-output.js';
import { SpillFile } from './spill-file.js';

/** Rows stay in memory until this share of the limit is in use. The rest is for the operators that will work on them. */
const STORED_SHARE = 0.35;
/** An output this small may stay a little longer, since a join reads its keys only from memory. */
const [SMALL_OUTPUT_SHARE, SMALL_STORED_SHARE] = [1 / 128, 0.5];
/** What the sources of all threads may work in, and as much again for the sinks. */
const WORKING_SHARE = 0.275;
/** When something else has taken the memory, they get this share of what is free, down to a floor. */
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

/** One operator's memory and spill files on one thread, and the rules for how much it may hold. */
export class OperatorMemory {
  readonly usage: Usage;
  /** Memory that outlives the stage. */
  readonly output: Arena;
  private readonly arenas: WorkArena[] = [];
  private readonly files: SpillFile[] = [];

  /** `user` names the operator in errors. */
  constructor(
    private readonly stageOutput: StageOutput,
    private readonly settings: Settings,
    consumer: string,
  ) {
    this.usage = newUsage(consumer);
    this.output = new Arena(stageOutput.lease, this.usage);
  }

  /** The most working memory that the operator should now plan for. */
  get reservation(): number {
    const { budget } = this.stageOutput.lease;
    const { limit } = this;
    const forAll = Math.max(MIN_WORKING_SHARE * limit, Math.min(WORKING_SHARE * limit, FREE_SHARE * freeBytes(budget)));
    return Math.min(MAX_RESERVATION, forAll / Math.max(1, Atomics.load(budget.busyThreads, 0)));
  }

  /** Whether more rows may go to `output`. */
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

  /** An arena for reading or writing files, within the kernels' reach. */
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
