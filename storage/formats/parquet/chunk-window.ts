import { type Allocator, replaceIfShort } from '../../../columnar/memory.js';
import { NO_BYTES } from '../../../columnar/vector.js';
import type { Fetch } from '../../io/fetch.js';
import type { ReadableFile } from '../../io/readable-file.js';
import { Cursor } from './cursor.js';

/** What is left of a chunk is read in one go if it is no longer than this. */
const WHOLE_BYTES = 1 << 21;
const READ_AHEAD_BYTES = 1 << 16;

/** The part of a column chunk that is in memory. A chunk may be of any size, so a large one is read page by page. */
export class ChunkWindow {
  cursor = new Cursor(NO_BYTES);
  private buffer = NO_BYTES;
  private file!: ReadableFile;
  /** Where in the file the window ends, and the chunk. */
  private position = 0;
  private end = 0;

  /** `beforeMove` is the last chance to use bytes taken from the cursor, which the next read overwrites. */
  constructor(
    private readonly allocator: Allocator,
    private readonly beforeMove: () => void,
  ) {}

  open(file: ReadableFile, offset: number, length: number): void {
    [this.file, this.position, this.end, this.cursor] = [file, offset, offset + length, new Cursor(NO_BYTES)];
  }

  get remaining(): number {
    return this.cursor.remaining + this.end - this.position;
  }

  /** Gives the cursor at least `length` more bytes, or all that the chunk has. */
  *need(length: number): Fetch<void> {
    const { remaining } = this;
    if (this.cursor.remaining >= Math.min(length, remaining)) return;
    this.beforeMove();
    const start = this.position - this.cursor.remaining;
    const wanted = remaining <= WHOLE_BYTES ? remaining : Math.min(remaining, length + READ_AHEAD_BYTES);
    this.buffer = replaceIfShort(this.allocator, this.buffer, wanted);
    const count = yield* this.file.read(this.buffer.subarray(0, wanted), start);
    this.cursor = new Cursor(this.buffer.subarray(0, count));
    this.position = start + count;
    if (count < wanted) this.end = this.position;
  }
}
