/**
 * The process's heap of 64 KB pages in shared memory. It has no lock, because a worker could die while holding one.
 *
 * A page belongs to the thread whose id is in its word of `holders`, and is claimed by a compare-and-swap of that word.
 * The other tables only describe held pages or speed up a search. So whatever a dead worker left half done is a set of
 * pages that carry its id, which `reclaim` finds. The host, which is the thread that made the heap, outlives its
 * workers.
 *
 * Node frees dropped shared buffers very late, so pages are reused and never dropped.
 */

import { totalmem } from 'node:os';
import { createReleaseCounts, FREE, FreeRuns, type ReleaseCounts } from './free-runs.js';

export const PAGE_BYTES = 1 << 16;
/** A growable SharedArrayBuffer holds at most 4 GB on Node 20, and 2 GB keeps offsets within an int32. */
const PAGES_PER_SEGMENT = 1 << 15;
/** A segment's first page is reserved, so that no run of free pages reaches from one segment into the next. */
export const MAX_RUN_PAGES = PAGES_PER_SEGMENT - 1;
/** The search for a lease's pages skips this many pages at a time. */
const PAGES_PER_BLOCK = 1 << 7;

const RESERVED = -1;
const MAX_LEASE = 0x7fff_ffff;
/** In place of a lease, for pages that only their holder uses. */
export const NO_LEASE = 0;

/** The heap's shared memory, which is posted to each worker. */
export type HeapTables = Readonly<{
  /** Growable buffers. They reserve address space, and take memory only as their pages are first used. */
  segments: readonly SharedArrayBuffer[];
  /** By page, the id of the thread that holds it. */
  holders: Int32Array;
  /** By page, the lease that it is freed with. */
  leases: Int32Array;
  /** By leased page, the account of its holder. */
  accounts: Int32Array;
  /** By block, 0 if none of its pages is leased. */
  mayHaveLeases: Int32Array;
  releases: ReleaseCounts;
}>;

/** A thread that uses the heap. `id` is unique in the heap, and `account` numbers it among its engine's threads. */
export type Holder = Readonly<{ id: number; account: number }>;

export const HOST: Holder = { id: 1, account: 0 };

function blockOf(page: number): number {
  return Math.floor(page / PAGES_PER_BLOCK);
}

/** One thread's access to the heap. */
export class PageHeap {
  private readonly freeRuns: FreeRuns;
  private readonly openLeases = new Set<number>();
  private lastLease = NO_LEASE;
  private lastHolderId = HOST.id;

  constructor(
    readonly tables: HeapTables,
    readonly holder: Holder,
  ) {
    this.freeRuns = new FreeRuns(tables.holders, tables.releases);
  }

  static create(): PageHeap {
    const segments = reserveSegments();
    const pages = segments.length * PAGES_PER_SEGMENT;
    const table = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
    const [holders, leases, accounts, mayHaveLeases] = [pages + 1, pages, pages, blockOf(pages)].map(table);
    const releases = createReleaseCounts(pages);
    for (let page = 0; page <= pages; page += PAGES_PER_SEGMENT) holders[page] = RESERVED;
    return new PageHeap({ segments, holders, leases, accounts, releases, mayHaveLeases }, HOST);
  }

  /** Takes the lowest run of this many free pages, without clearing them. Returns undefined if there is none. */
  allocate(pages: number, lease: number): Uint8Array | undefined {
    let first: number | undefined;
    do first = this.freeRuns.find(pages);
    while (first !== undefined && !this.claim(first, pages));
    if (first === undefined) return undefined;
    const segment = this.tables.segments[Math.floor(first / PAGES_PER_SEGMENT)];
    const start = (first % PAGES_PER_SEGMENT) * PAGE_BYTES;
    if (!growTo(segment, start + pages * PAGE_BYTES)) {
      this.free(first, pages);
      return undefined;
    }
    if (lease !== NO_LEASE) for (let page = first; page < first + pages; page++) this.putUnderLease(page, lease);
    return new Uint8Array(segment, start, pages * PAGE_BYTES);
  }

  /** The number of the page at which an array that this thread allocated starts. */
  pageOf({ buffer, byteOffset }: ArrayBufferView): number {
    return this.tables.segments.indexOf(buffer as SharedArrayBuffer) * PAGES_PER_SEGMENT + byteOffset / PAGE_BYTES;
  }

  free(first: number, pages: number): void {
    const { holders, leases } = this.tables;
    for (let page = first; page < first + pages; page++) {
      // The lease is cleared first: once the page is free, another thread may claim it and set its own.
      leases[page] = NO_LEASE;
      Atomics.store(holders, page, FREE);
    }
    this.freeRuns.noteRelease(first, pages);
  }

  /** For the host: the identity of a worker that it is about to start. */
  newHolder(account: number): Holder {
    return { id: ++this.lastHolderId, account };
  }

  /** For the host: a tag for pages that will be freed together, whichever threads allocate them. */
  openLease(): number {
    do this.lastLease = (this.lastLease % MAX_LEASE) + 1;
    while (this.openLeases.has(this.lastLease));
    this.openLeases.add(this.lastLease);
    return this.lastLease;
  }

  /** For the host, when no thread is using the lease. Frees its pages, and tells `onFreed` the account of each run. */
  closeLease(lease: number, onFreed: (account: number, pages: number) => void): void {
    if (!this.openLeases.delete(lease)) return;
    const { leases, accounts, mayHaveLeases } = this.tables;
    for (let block = mayHaveLeases.indexOf(1); block >= 0; block = mayHaveLeases.indexOf(1, block + 1)) {
      // Cleared before the scan, so that a page which is leased meanwhile is either seen or sets it again.
      Atomics.store(mayHaveLeases, block, 0);
      let hasOthers = false;
      for (let page = block * PAGES_PER_BLOCK, end = page + PAGES_PER_BLOCK; page < end; page++) {
        if (leases[page] !== lease) {
          hasOthers ||= leases[page] !== NO_LEASE;
          continue;
        }
        const first = page;
        const account = accounts[first];
        while (page + 1 < end && leases[page + 1] === lease && accounts[page + 1] === account) page++;
        this.free(first, page + 1 - first);
        onFreed(account, page + 1 - first);
      }
      if (hasOthers) Atomics.store(mayHaveLeases, block, 1);
    }
  }

  /**
   * For the host, when a worker has exited. Frees its pages, except the leased ones, which other threads may be
   * reading. The host takes those over, and returns how many they are.
   */
  reclaim({ id }: Holder): number {
    const { holders, leases } = this.tables;
    let kept = 0;
    for (let page = holders.indexOf(id); page >= 0; page = holders.indexOf(id, page + 1)) {
      if (this.openLeases.has(leases[page])) {
        Atomics.store(holders, page, this.holder.id);
        this.putUnderLease(page, leases[page]);
        kept++;
      } else this.free(page, 1);
    }
    // It may have died between freeing pages and counting the release.
    this.freeRuns.noteRelease(0, leases.length);
    return kept;
  }

  /** Takes all the pages, or none if another thread gets to one of them first. */
  private claim(first: number, pages: number): boolean {
    for (let taken = 0; taken < pages; taken++) {
      if (Atomics.compareExchange(this.tables.holders, first + taken, FREE, this.holder.id) === FREE) continue;
      if (taken > 0) this.free(first, taken);
      return false;
    }
    return true;
  }

  private putUnderLease(page: number, lease: number): void {
    const { leases, accounts, mayHaveLeases } = this.tables;
    accounts[page] = this.holder.account;
    leases[page] = lease;
    Atomics.store(mayHaveLeases, blockOf(page), 1);
  }
}

/** Returns false if the system has no more memory to give. */
function growTo(segment: SharedArrayBuffer, bytes: number): boolean {
  if (segment.byteLength >= bytes) return true;
  try {
    segment.grow(bytes);
  } catch {
    // It also throws if another thread has just grown the segment further.
  }
  return segment.byteLength >= bytes;
}

/** Enough address space for the machine's memory, or as much as the process is allowed. */
function reserveSegments(): SharedArrayBuffer[] {
  const maxByteLength = PAGES_PER_SEGMENT * PAGE_BYTES;
  const wanted = Math.min(128, Math.ceil(totalmem() / maxByteLength) + 1);
  const segments: SharedArrayBuffer[] = [];
  try {
    while (segments.length < wanted) segments.push(new SharedArrayBuffer(PAGE_BYTES, { maxByteLength }));
  } catch (error) {
    if (segments.length === 0) throw error;
  }
  return segments;
}

let heap: PageHeap | undefined;

/** The one heap of the process, which all engines share. */
export function processHeap(): PageHeap {
  heap ??= PageHeap.create();
  return heap;
}

/** Makes a worker use the heap of the thread that started it. */
export function adoptHeap(tables: HeapTables, holder: Holder): void {
  heap = new PageHeap(tables, holder);
}
