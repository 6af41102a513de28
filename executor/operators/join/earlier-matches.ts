import type { Allocator } from '../../../columnar/memory.js';

/**
 * For a block nested-loop join, which passes over the probe rows once for each block of build rows: one bit for each
 * probe row, set if it has matched in any pass so far. Every pass must visit the rows in the same order.
 */
export class EarlierMatches {
  /** Only in the last pass is it known that a row has no match at all. */
  isLastPass = false;
  private readonly bits: Uint8Array;
  private nextRow = 0;

  constructor(rowCount: number, allocator: Allocator) {
    this.bits = allocator.allocate(Uint8Array, Math.ceil(rowCount / 8)).fill(0);
  }

  startPass(isLast: boolean): void {
    [this.nextRow, this.isLastPass] = [0, isLast];
  }

  /** Unpacks the flags of the next `count` rows into `matched`. */
  load(matched: Uint8Array, count: number): void {
    for (let row = 0, at = this.nextRow; row < count; row++, at++)
      matched[row] = (this.bits[Math.floor(at / 8)] >> (at % 8)) & 1;
  }

  /** Stores the flags of the rows last loaded, and moves past them. */
  save(matched: Uint8Array, count: number): void {
    for (let row = 0; row < count; row++, this.nextRow++)
      this.bits[Math.floor(this.nextRow / 8)] |= matched[row] << (this.nextRow % 8);
  }
}
