/**
 * Allocation and accounting on top of the page heap.
 *
 * An engine has one `MemoryBudget`, against which every page is counted. A thread allocates arrays from arenas. An
 * `Arena`'s pages belong to a `Lease`, outlive the thread, and are freed together when the lease is closed. A
 * `WorkArena`'s pages are one thread's working memory, which it frees itself.
 */

import { sqlError } from '../core/errors.js';
import { HOST, type Holder, MAX_RUN_PAGES, NO_LEASE, PAGE_BYTES, processHeap } from './page-heap.js';

export interface ArrayKind<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

export type NumberArray = Uint8Array | Int32Array | Float64Array;

/** A source of typed arrays. Their contents are unspecified until written. */
export interface Allocator {
  allocate<T extends NumberArray>(kind: ArrayKind<T>, length: number): T;
  free(array: NumberArray): void;
  /** Whether there is room for an optional structure of this size, such as a cache. */
  canSpare(bytes: number): boolean;
}

/** Garbage-collected memory, for batch-sized scratch space and for results that are handed to the caller. */
export const scratch: Allocator = {
  allocate: (kind, length) => new kind(length),
  free: () => {},
  canSpare: () => true,
};

/** One engine's limit, and the counters that all its threads share. `spillFiles` only ever rises. */
export type MemoryBudget = Readonly<{
  limitBytes: number;
  /** A count for each thread. If a worker dies between counting pages and taking them, only its own count is wrong. */
  usedPages: Int32Array;
  /** One counter: the threads that are running tasks, among which working memory is divided. */
  busyThreads: Int32Array;
  spillFiles: Int32Array;
}>;

/** Pages that are freed together, such as one stage's output. Plain data, so any thread can add to it. */
export type Lease = Readonly<{ budget: MemoryBudget; id: number }>;

export function createBudget(limitBytes: number, workers = 0): MemoryBudget {
  const counters = new Int32Array(new SharedArrayBuffer(4 * (3 + workers)));
  return {
    limitBytes,
    busyThreads: counters.subarray(0, 1),
    spillFiles: counters.subarray(1, 2),
    usedPages: counters.subarray(2),
  };
}

export function usedBytes({ usedPages }: MemoryBudget): number {
  let pages = 0;
  for (let account = 0; account < usedPages.length; account++) pages += usedPages[account];
  return pages * PAGE_BYTES;
}

/** Frees the working memory of a worker that has exited, and moves its leased pages to the host thread's account. */
export function reclaimMemory({ usedPages }: MemoryBudget, worker: Holder): void {
  const kept = processHeap().reclaim(worker);
  // In this order, so that no other thread finds the pages counted twice and fails for lack of memory.
  Atomics.store(usedPages, worker.account, 0);
  Atomics.add(usedPages, HOST.account, kept);
}

export function outOfMemory(
  consumer: string,
  { limitBytes }: MemoryBudget,
  advice = 'and cannot spill it to disk',
): Error {
  return sqlError(
    'UNABLE_TO_ACQUIRE_MEMORY',
    `${consumer} needs more memory than the limit of ${Math.round(limitBytes / 2 ** 20)} MB leaves it, ${advice}. Raise memoryLimit or --memory-limit.`,
  );
}

export function openLease(budget: MemoryBudget): Lease {
  return { budget, id: processHeap().openLease() };
}

export function closeLease({ budget, id }: Lease): void {
  processHeap().closeLease(id, (account, pages) => Atomics.sub(budget.usedPages, account, pages));
}

/** From this size an array gets pages of its own. Smaller ones share a page, and cannot be freed singly. */
const OWN_RUN_BYTES = PAGE_BYTES / 4;

/** The share of the free memory that one thread may spend on one cache. */
const SPARE_SHARE = 1 / 16;

/** What the arenas of one operator hold on one thread. `consumer` names the operator in out-of-memory errors. */
export type Usage = { readonly consumer: string; bytes: number; peakBytes: number };

export function newUsage(consumer: string): Usage {
  return { consumer, bytes: 0, peakBytes: 0 };
}

/** Allocates under a lease. Each thread needs an arena of its own. */
export class Arena implements Allocator {
  heldBytes = 0;
  protected sharedPage: Uint8Array | undefined;
  private sharedPageUsed = 0;
  /** The length in pages of each run that it holds, by the run's first page. */
  protected readonly runs = new Map<number, number>();

  constructor(
    readonly lease: Lease,
    private readonly usage = newUsage('The query'),
  ) {}

  allocate<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    const bytes = length * kind.BYTES_PER_ELEMENT;
    if (bytes >= OWN_RUN_BYTES) {
      const run = this.takePages(Math.ceil(bytes / PAGE_BYTES));
      return new kind(run.buffer, run.byteOffset, length);
    }
    if (!this.sharedPage || this.sharedPageUsed + bytes > PAGE_BYTES) {
      this.sharedPage = this.takePages(1);
      this.sharedPageUsed = 0;
    }
    const array = new kind(this.sharedPage.buffer, this.sharedPage.byteOffset + this.sharedPageUsed, length);
    this.sharedPageUsed += (bytes + 7) & ~7;
    return array;
  }

  /** `array` must be one that `allocate` returned, not a part of one. */
  free(array: NumberArray): void {
    if (array.byteLength < OWN_RUN_BYTES) return;
    this.freeRun(processHeap().pageOf(array));
  }

  canSpare(bytes: number): boolean {
    const { budget } = this.lease;
    return bytes * Math.max(1, budget.busyThreads[0]) <= SPARE_SHARE * (budget.limitBytes - usedBytes(budget));
  }

  protected count(bytes: number): void {
    this.heldBytes += bytes;
    this.usage.bytes += bytes;
    this.usage.peakBytes = Math.max(this.usage.peakBytes, this.usage.bytes);
  }

  protected freeRun(first: number): void {
    const pages = this.runs.get(first);
    if (pages === undefined) return;
    const heap = processHeap();
    this.runs.delete(first);
    heap.free(first, pages);
    Atomics.sub(this.lease.budget.usedPages, heap.holder.account, pages);
    this.count(-pages * PAGE_BYTES);
  }

  private takePages(pages: number): Uint8Array {
    const { budget, id } = this.lease;
    const heap = processHeap();
    if (pages > MAX_RUN_PAGES)
      throw sqlError('UNABLE_TO_ACQUIRE_MEMORY', `${this.usage.consumer} needs one block of more than 2 GB.`);
    Atomics.add(budget.usedPages, heap.holder.account, pages);
    const withinLimit = usedBytes(budget) <= budget.limitBytes;
    const run = withinLimit ? heap.allocate(pages, id) : undefined;
    if (run) {
      this.runs.set(heap.pageOf(run), pages);
      this.count(run.length);
      return run;
    }
    Atomics.sub(budget.usedPages, heap.holder.account, pages);
    throw withinLimit
      ? sqlError(
          'UNABLE_TO_ACQUIRE_MEMORY',
          `${this.usage.consumer} needs more memory than the machine has. Lower memoryLimit or --memory-limit, so that it spills sooner.`,
        )
      : outOfMemory(this.usage.consumer, budget);
  }
}

/** An arena for working memory. No other thread reads it, so it can be freed at once if its thread dies. */
export class WorkArena extends Arena {
  constructor(budget: MemoryBudget, usage?: Usage) {
    super({ budget, id: NO_LEASE }, usage);
  }

  /** Frees all its arrays. It may then be used again. */
  clear(): void {
    for (const first of this.runs.keys()) this.freeRun(first);
    this.sharedPage = undefined;
  }
}

/** An array of at least `length` elements that starts with those of `array`. New elements are `fill`, if it is given. */
export function grow<T extends NumberArray>(allocator: Allocator, array: T, length: number, fill?: number): T {
  if (length <= array.length) return array;
  const maxLength = Math.floor((MAX_RUN_PAGES * PAGE_BYTES) / array.BYTES_PER_ELEMENT);
  const larger = allocator.allocate(
    array.constructor as ArrayKind<T>,
    Math.max(length, Math.min(2 * array.length, maxLength)),
  );
  larger.set(array);
  if (fill !== undefined) larger.fill(fill, array.length);
  allocator.free(array);
  return larger;
}

/** An array of at least `length` elements, for contents that need not be kept. */
export function replaceIfShort<T extends NumberArray>(allocator: Allocator, array: T, length: number): T {
  if (length <= array.length) return array;
  allocator.free(array);
  return allocator.allocate(array.constructor as ArrayKind<T>, length + (length >> 3));
}
