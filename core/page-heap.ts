import { totalmem } from 'node:os';

export const PAGE_BYTES = 1 << 16;
/** A growable SharedArrayBuffer holds at most 4 GB on Node 20, and 2 GB keeps offsets within an int32. */
const PAGES_PER_SEGMENT = 1 << 15;
export const MAX_RUN_PAGES = PAGES_PER_SEGMENT - 1;

const SIZE_CLASSES = 16;
const FREE = 0;
const HEADER_OWNER = -1;
const NONE = 0; // Page 0 is a segment's header, so it is never on a free list.

// Slots of the control array, after the heads of the free lists.
const LOCK = SIZE_CLASSES;
const LAST_OWNER = LOCK + 1;
const CONTROL_SLOTS = LAST_OWNER + 1;

/** Everything that another thread needs in order to use the same heap. */
export interface HeapHandle {
  readonly segments: readonly SharedArrayBuffer[];
  readonly table: SharedArrayBuffer;
}

function sizeClass(pages: number): number {
  return 31 - Math.clz32(pages);
}

/**
 * Hands out runs of pages from a few large SharedArrayBuffers. Node frees dropped shared buffers very late, so pages
 * are reused and never dropped. The bookkeeping is in shared memory too: any thread may free what another allocated.
 * Segments only reserve addresses; they take memory as their pages are first used.
 */
export class PageHeap {
  private readonly control: Int32Array;
  /** A run's length and owner stand at both its first and its last page, so that a freed run finds its neighbours. */
  private readonly lengths: Int32Array;
  private readonly owners: Int32Array;
  private readonly nextFree: Int32Array;
  private readonly previousFree: Int32Array;

  constructor(readonly handle: HeapHandle) {
    const pages = handle.segments.length * PAGES_PER_SEGMENT;
    const section = (index: number): Int32Array =>
      new Int32Array(handle.table, 4 * (CONTROL_SLOTS + index * pages), pages);
    this.control = new Int32Array(handle.table, 0, CONTROL_SLOTS);
    this.lengths = section(0);
    this.owners = section(1);
    this.nextFree = section(2);
    this.previousFree = section(3);
  }

  static create(): PageHeap {
    const segments = reserveSegments();
    const table = new SharedArrayBuffer(4 * (CONTROL_SLOTS + 4 * segments.length * PAGES_PER_SEGMENT));
    const heap = new PageHeap({ segments, table });
    for (let index = segments.length - 1; index >= 0; index--) {
      // A buffer loses its identity on the way to another thread, so each segment states its own index.
      new Int32Array(segments[index], 0, 1)[0] = index;
      heap.mark(index * PAGES_PER_SEGMENT, 1, HEADER_OWNER);
      heap.link(index * PAGES_PER_SEGMENT + 1, MAX_RUN_PAGES);
    }
    return heap;
  }

  /** A tag for runs that will be freed together. */
  newOwner(): number {
    return ((Atomics.add(this.control, LAST_OWNER, 1) >>> 0) % 0x7fff_ffff) + 1;
  }

  /** The run's bytes, holding whatever they last held, or undefined if no run is long enough. */
  allocate(pages: number, owner: number): Uint8Array | undefined {
    return this.locked(() => {
      const first = this.findFree(pages);
      if (first === NONE) return undefined;
      const segment = this.handle.segments[Math.floor(first / PAGES_PER_SEGMENT)];
      const start = (first % PAGES_PER_SEGMENT) * PAGE_BYTES;
      if (segment.byteLength < start + pages * PAGE_BYTES) segment.grow(start + pages * PAGE_BYTES);
      const spare = this.lengths[first] - pages;
      this.unlink(first);
      this.mark(first, pages, owner);
      if (spare > 0) this.link(first + pages, spare);
      return new Uint8Array(segment, start, pages * PAGE_BYTES);
    });
  }

  /** Frees the run that starts where `view` starts, and returns its length in pages. */
  free(view: ArrayBufferView): number {
    const first = new Int32Array(view.buffer, 0, 1)[0] * PAGES_PER_SEGMENT + view.byteOffset / PAGE_BYTES;
    return this.locked(() => {
      const pages = this.lengths[first];
      this.release(first);
      return pages;
    });
  }

  /** Frees every run of an owner, even those of a thread that has died, and returns how many pages that was. */
  freeOwner(owner: number): number {
    return this.locked(() => {
      let freed = 0;
      for (let page = 0; page < this.owners.length; page += this.lengths[page]) {
        if (this.owners[page] !== owner) continue;
        freed += this.lengths[page];
        page = this.release(page);
      }
      return freed;
    });
  }

  private findFree(pages: number): number {
    for (let list = sizeClass(pages); list < SIZE_CLASSES; list++) {
      for (let run = this.control[list]; run !== NONE; run = this.nextFree[run]) {
        if (this.lengths[run] >= pages) return run;
      }
    }
    return NONE;
  }

  /** Joins a run to its free neighbours, and returns the first page of the result. */
  private release(run: number): number {
    let first = run;
    let end = run + this.lengths[run];
    if (this.owners[first - 1] === FREE) {
      first -= this.lengths[first - 1];
      this.unlink(first);
    }
    if (end < this.owners.length && this.owners[end] === FREE) {
      this.unlink(end);
      end += this.lengths[end];
    }
    this.link(first, end - first);
    return first;
  }

  private mark(first: number, pages: number, owner: number): void {
    this.lengths[first] = this.lengths[first + pages - 1] = pages;
    this.owners[first] = this.owners[first + pages - 1] = owner;
  }

  private link(first: number, pages: number): void {
    this.mark(first, pages, FREE);
    const head = this.control[sizeClass(pages)];
    this.nextFree[first] = head;
    this.previousFree[first] = NONE;
    this.previousFree[head] = first;
    this.control[sizeClass(pages)] = first;
  }

  private unlink(first: number): void {
    const next = this.nextFree[first];
    const previous = this.previousFree[first];
    if (previous === NONE) this.control[sizeClass(this.lengths[first])] = next;
    else this.nextFree[previous] = next;
    this.previousFree[next] = previous;
  }

  private locked<T>(action: () => T): T {
    while (Atomics.compareExchange(this.control, LOCK, 0, 1) !== 0) Atomics.wait(this.control, LOCK, 1, 1);
    try {
      return action();
    } finally {
      Atomics.store(this.control, LOCK, 0);
      Atomics.notify(this.control, LOCK, 1);
    }
  }
}

/** Enough addresses for the machine's memory, or as many as the process is allowed. */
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
export function adoptHeap(handle: HeapHandle): void {
  heap = new PageHeap(handle);
}
