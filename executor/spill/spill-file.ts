/**
 * Writes chunks to disk. Each chunk is its arrays, byte for byte as in memory, and then a JSON index of where they
 * start. With no encoding or compression, `SliceLoader` can read any range of rows of any column alone.
 */

import { closeSync, constants, openSync, unlink, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { NumberArray } from '../../columnar/memory.js';
import { type SpilledChunk, sizeOfChunk } from '../../columnar/stored-chunk.js';
import type { Chunk, Layout, Vector } from '../../columnar/vector.js';
import { messageOf, sqlError } from '../../core/errors.js';
import { encodeUtf8 } from '../../core/utf8.js';
import type { StageOutput } from '../exchange/stage-output.js';
import { makeFolder } from './folders.js';

/** Where in the file each of a vector's arrays starts. */
export type Placement = Readonly<
  { layout: Layout; children: readonly Placement[] } & Partial<
    Record<'validity' | 'ints' | 'doubles' | 'wide' | 'offsets' | 'bytes', number>
  >
>;

/** Written by one thread. It is created at the first write, and open only during each, so it holds no descriptor. */
export class SpillFile {
  size = 0;
  private path: string | undefined;

  /** `consumer` names the operator in the error if a write fails. */
  constructor(
    private readonly stageOutput: StageOutput,
    private readonly consumer: string,
  ) {}

  write(chunk: Chunk): SpilledChunk {
    try {
      const [path, descriptor] = this.open();
      try {
        const placements = chunk.vectors.map((vector) => this.appendVector(descriptor, vector));
        const indexStart = this.append(descriptor, encodeUtf8(JSON.stringify(placements)));
        return { rowCount: chunk.rowCount, byteSize: sizeOfChunk(chunk), path, indexStart, indexEnd: this.size };
      } finally {
        closeSync(descriptor);
      }
    } catch (error) {
      throw sqlError(
        'SPILL_OUT_OF_MEMORY',
        `${this.consumer} could not spill to ${dirname(this.stageOutput.folder)}: ${messageOf(error)}. Make room there, choose another folder with spark.local.dir, or raise memoryLimit or --memory-limit.`,
        undefined,
        error,
      );
    }
  }

  /** Frees the disk space early. Otherwise the file is removed with its stage output's folder. */
  remove(): void {
    if (this.path !== undefined) unlink(this.path, () => {});
  }

  private open(): [path: string, descriptor: number] {
    // Without O_CREAT, a file that was deleted meanwhile is an error. A new one would make every offset wrong.
    if (this.path !== undefined) return [this.path, openSync(this.path, constants.O_WRONLY | constants.O_APPEND)];
    const { folder, lease } = this.stageOutput;
    this.path = join(folder, String(Atomics.add(lease.budget.spillFiles, 0, 1) >>> 0));
    makeFolder(folder);
    return [this.path, openSync(this.path, 'wx', 0o600)];
  }

  private appendVector(descriptor: number, vector: Vector): Placement {
    const { layout, length, validity, wide, offsets } = vector;
    const put = (array: NumberArray, count: number): number => this.append(descriptor, array.subarray(0, count));
    return {
      layout,
      ...(validity && { validity: put(validity, (length + 7) >> 3) }),
      ...(layout === 'int32' && { ints: put(vector.ints, length) }),
      ...((layout === 'float64' || layout === 'exact') && { doubles: put(vector.doubles, length) }),
      ...(wide && { wide: put(wide, 4 * length) }),
      ...((layout === 'bytes' || layout === 'list') && { offsets: put(offsets, length + 1) }),
      ...(layout === 'bytes' && { bytes: put(vector.bytes, offsets[length]) }),
      children: vector.children.map((child) => this.appendVector(descriptor, child)),
    };
  }

  private append(descriptor: number, { buffer, byteOffset, byteLength }: NumberArray): number {
    writeFileSync(descriptor, new Uint8Array(buffer, byteOffset, byteLength));
    this.size += byteLength;
    return this.size - byteLength;
  }
}
