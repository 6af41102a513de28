import { closeSync, openSync, readSync } from 'node:fs';
import type { ArrayKind, NumberArray } from '../../columnar/memory.js';
import { isInMemory, type SpilledChunk } from '../../columnar/stored-chunk.js';
import { type Chunk, makeVector, type Vector } from '../../columnar/vector.js';
import { messageOf, sqlError } from '../../core/errors.js';
import type { Slice } from '../contracts.js';
import type { Placement } from './spill-file.js';

/** Reads a slice of a spilled chunk, or passes on one that is in memory. It reuses its buffers at the next `load`. */
export class SliceLoader {
  private readonly buffers: ArrayBuffer[] = [];
  private usedBuffers = 0;
  private descriptor = -1;
  private last: Readonly<{ chunk: SpilledChunk; placements: readonly Placement[] }> | undefined;

  load({ chunk, start, end }: Slice): Slice<Chunk> {
    if (isInMemory(chunk)) return { chunk, start, end };
    const first = alignedDown(start);
    const vectors = this.whileOpen(chunk.path, () => {
      const placements = this.placementsOf(chunk);
      const chosen = chunk.columns?.map((column) => placements[column]) ?? placements;
      return chosen.map((placement) => this.readVector(placement, first, end));
    });
    return { chunk: { rowCount: end - first, vectors }, start: start - first, end: end - first };
  }

  private whileOpen<T>(path: string, read: () => T): T {
    try {
      this.usedBuffers = 0;
      this.descriptor = openSync(path, 'r');
      try {
        return read();
      } finally {
        closeSync(this.descriptor);
      }
    } catch (error) {
      throw sqlError(
        'FAILED_READ_FILE.NO_HINT',
        `Cannot read the spill file ${path}: ${messageOf(error)}. Choose another folder with spark.local.dir.`,
        undefined,
        error,
      );
    }
  }

  private placementsOf(chunk: SpilledChunk): readonly Placement[] {
    if (this.last?.chunk !== chunk) {
      const index = Buffer.allocUnsafe(chunk.indexEnd - chunk.indexStart);
      this.fill(index, chunk.indexStart);
      this.last = { chunk, placements: JSON.parse(index.toString()) };
    }
    return this.last.placements;
  }

  private readVector(at: Placement, start: number, end: number): Vector {
    const offsets = this.readArray(Int32Array, at.offsets, start, end + 1);
    // What to read of a string's bytes or a list's elements. For a struct, each field has the struct's own rows.
    const [from, to] = offsets ? [alignedDown(offsets[0]), offsets[end - start]] : [start, end];
    if (offsets && from > 0) for (let row = 0; row < offsets.length; row++) offsets[row] -= from;
    return makeVector(at.layout, end - start, {
      offsets,
      validity: this.readArray(Uint8Array, at.validity, start >> 3, (end + 7) >> 3),
      ints: this.readArray(Int32Array, at.ints, start, end),
      doubles: this.readArray(Float64Array, at.doubles, start, end),
      wide: this.readArray(Int32Array, at.wide, 4 * start, 4 * end),
      bytes: this.readArray(Uint8Array, at.bytes, from, to),
      children: at.children.map((child) => this.readVector(child, from, to)),
    });
  }

  private readArray<T extends NumberArray>(
    kind: ArrayKind<T>,
    position: number | undefined,
    start: number,
    end: number,
  ): T | undefined {
    if (position === undefined) return undefined;
    const [index, bytes] = [this.usedBuffers++, (end - start) * kind.BYTES_PER_ELEMENT];
    if (!(this.buffers[index]?.byteLength >= bytes)) this.buffers[index] = new ArrayBuffer(bytes + (bytes >>> 3));
    this.fill(new Uint8Array(this.buffers[index], 0, bytes), position + start * kind.BYTES_PER_ELEMENT);
    return new kind(this.buffers[index], 0, end - start);
  }

  private fill(target: Uint8Array, position: number): void {
    for (let filled = 0; filled < target.length; ) {
      const count = readSync(this.descriptor, target, filled, target.length - filled, position + filled);
      if (count === 0) throw new Error('it ends too early');
      filled += count;
    }
  }
}

/** Reads start at a multiple of 8 rows, so that the validity bitmap needs no shifting. */
function alignedDown(row: number): number {
  return row & ~7;
}
