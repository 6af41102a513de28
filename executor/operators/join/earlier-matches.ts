import type { Allocator } from '../../../columnar/memory.js';

/** Which probe rows have found a match so far, where the build side comes in blocks and each takes a pass over them. */
export class EarlierMatches {
  /** Only then is it known that a row has no match. */
  isLastPass = false;
  private readonly bits: Uint8Array;
  private nextRow = 0;

  constructor(rowCount: number, allocator: Allocator) {
    this.bits = allocator.allocate(Uint8Array, Math.ceil(rowCount / 8)).fill(0);
  }

  startPass(isLast: boolean): void {
    [this.nextRow, this.isLastPass] = [0, isLast];
  }

  /** Sets the marks of the next rows. */
  load(matched: Uint8Array, count: number): void {
    for (let row = 0, at = this.nextRow; row < count; row++, at++)
      matched[row] = (this.bits[Math.floor(at / 8)] >> (at % 8)) & 1;
  }

  /** Keeps the marks of the rows last loaded, and moves on. */
  save(matched: Uint8Array, count: number): void {
    for (let row = 0; row < count; row++, this.nextRow++)
      this.bits[Math.floor(this.nextRow / 8)] |= matched[row] << (this.nextRow % 8);
  }
}
