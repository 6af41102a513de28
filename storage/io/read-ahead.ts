/**
 * Reads one object from a store whose requests are slow, in few and overlapping requests.
 *
 * Ranges that the reader announces are requested at once, with neighbours joined, as far as memory can be spared. Other
 * reads are served from a window. While the reader goes straight on, the next window is in flight, and is twice as large.
 *
 * Blocks are ordinary arrays and not the engine's pages, because a store may still write to one after its query has been
 * cancelled and has freed its pages.
 */

import type { Allocator } from '../../columnar/memory.js';
import type { Semaphore } from '../../core/semaphore.js';
import { type Fetch, request } from './fetch.js';

export type ByteRange = Readonly<{ start: number; end: number }>;

/** `arrival` gives fewer bytes than the range has if the object ends in it. */
type Block = ByteRange & Readonly<{ arrival: Promise<Uint8Array> }> & { bytes?: Uint8Array };

const MIN_WINDOW_BYTES = 1 << 16;
const MAX_WINDOW_BYTES = 1 << 21;
/** Reading a gap of this size costs less than another request. */
const MAX_GAP_BYTES = 1 << 17;
/** Larger ranges are requested in parts, which arrive side by side. */
const MAX_REQUEST_BYTES = 1 << 23;

function joinNeighbours(ranges: readonly ByteRange[]): ByteRange[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of ranges.toSorted((left, right) => left.start - right.start)) {
    const last = joined.at(-1);
    if (last && start - last.end <= MAX_GAP_BYTES) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

function holds(block: Block | undefined, position: number): block is Block {
  return block !== undefined && block.start <= position && position < block.end;
}

export class ReadAhead {
  readonly waits = true;
  private readonly announced: Block[] = [];
  private announcedBytes = 0;
  private window: Block | undefined;
  private nextWindow: Block | undefined;
  private isClosed = false;

  constructor(
    private readonly readFromStore: (position: number, target: Uint8Array) => Promise<number>,
    private readonly inFlight: Semaphore,
    private readonly memory: Pick<Allocator, 'canSpare'>,
  ) {}

  prefetch(ranges: readonly ByteRange[]): void {
    for (const range of joinNeighbours(ranges))
      for (let { start } = range; start < range.end; start += MAX_REQUEST_BYTES) {
        const length = Math.min(MAX_REQUEST_BYTES, range.end - start);
        if (this.announced.some((block) => block.start <= start && start + length <= block.end)) continue;
        if (!this.memory.canSpare(this.announcedBytes + length)) break;
        this.announcedBytes += length;
        this.announced.push(this.send(start, length));
      }
  }

  *read(target: Uint8Array, position: number): Fetch<number> {
    let filled = 0;
    while (filled < target.length) {
      const block = this.blockAt(position + filled, target.length - filled);
      block.bytes ??= yield* request(() => block.arrival);
      const from = position + filled - block.start;
      const part = block.bytes.subarray(from, from + target.length - filled);
      if (part.length === 0) break;
      target.set(part, filled);
      filled += part.length;
    }
    return filled;
  }

  close(): void {
    this.isClosed = true;
    // A column's reader keeps its last file, which must not keep the blocks alive.
    this.announced.length = 0;
    this.window = this.nextWindow = undefined;
  }

  private blockAt(position: number, wanted: number): Block {
    const known = [...this.announced, this.window].find((block) => holds(block, position));
    if (known) return known;
    const goesStraightOn = this.window?.end === position;
    const window = holds(this.nextWindow, position) ? this.nextWindow : this.send(position, this.windowBytes(wanted));
    this.window = window;
    this.nextWindow = goesStraightOn
      ? this.send(window.end, this.windowBytes(2 * (window.end - window.start)))
      : undefined;
    return window;
  }

  private windowBytes(wanted: number): number {
    let bytes = Math.min(wanted, MAX_WINDOW_BYTES);
    while (bytes > MIN_WINDOW_BYTES && !this.memory.canSpare(2 * bytes)) bytes >>= 1;
    return Math.max(bytes, MIN_WINDOW_BYTES);
  }

  private send(start: number, length: number): Block {
    const arrival = this.inFlight.run(async () => {
      const bytes = new Uint8Array(this.isClosed ? 0 : length);
      return this.isClosed ? bytes : bytes.subarray(0, await this.readFromStore(start, bytes));
    });
    // A failure counts only if the reader gets to this block.
    arrival.catch(() => {});
    return { start, end: start + length, arrival };
  }
}
