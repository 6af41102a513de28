/**
 * Loads the WebAssembly kernels and manages their memory. Each thread has an instance with a fixed memory of its own,
 * and kernels can address nothing else. So a caller allocates from a `KernelArena`, asks `kernelsFor` whether its
 * arrays ended up in that memory, and otherwise runs the same loop in JavaScript.
 */

import type { ArrayKind, NumberArray } from './memory.js';
import { WorkArena } from './memory.js';
import { PAGE_BYTES } from './page-heap.js';

/** The compiled kernels in base 64, which the build defines. */
declare const TSQL_KERNELS: string;

/** An array's `byteOffset`. */
type Address = number;

/**
 * The exports of `kernels/`. `rows` is a selection vector of `count` ascending rows, or 0 to mean the first `count`.
 */
export interface Kernels {
  /** The input excludes the block's leading length. Returns 1 if it was valid and filled the output exactly. */
  decompressSnappy(input: Address, inputEnd: Address, output: Address, outputEnd: Address): number;
  /** Returns the compressed length. */
  compressSnappy(input: Address, length: number, output: Address): number;
  /** Unpacks Parquet's bit-packed integers, and returns the highest. */
  unpackBits(input: Address, firstBit: number, width: number, count: number, output: Address): number;
  /** Converts to doubles. Returns 1 if all are exact. */
  readInt64(input: Address, count: number, output: Address): number;
  /** Computes the offsets of length-prefixed values. Returns their total size, or -1 if the input ends too early. */
  measureByteArrays(input: Address, available: number, count: number, offsets: Address): number;
  copyByteArrays(input: Address, count: number, offsets: Address, output: Address): void;
  /** Finds CSV fields. Returns the number of the first record that it did not scan, and stores where that starts. */
  scanRecords(...parameters: number[]): number;
  /** These two parse CSV fields. They list in `leftovers` the rows in a format that they lack, and return how many. */
  readNumbers(
    ...parameters: [...FieldParameters, isInt32: number, allowsPoint: number, scale: number, limit: number]
  ): number;
  readDates(...parameters: FieldParameters): number;
  /** Computes string offsets for CSV fields, with unselected rows empty. Returns their total size. */
  measureFields(
    starts: Address,
    ends: Address,
    rows: Address,
    count: number,
    rowCount: number,
    offsets: Address,
  ): number;
  copyFields(bytes: Address, starts: Address, rowCount: number, offsets: Address, output: Address): void;
}

type FieldParameters = [
  bytes: Address,
  starts: Address,
  ends: Address,
  rows: Address,
  count: number,
  output: Address,
  leftovers: Address,
];

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

/** It never grows: growing detaches a buffer, and from then on V8 checks for that at every typed-array access. */
const MEMORY_PAGES = 1024;
/** The kernels' own tables come first. */
const FIRST_ADDRESS = PAGE_BYTES;
const MAX_ARRAY_BYTES = 1 << 24;
/** Kernels load and store whole SIMD registers, and so may touch this much past an array's end. */
const SLACK_BYTES = 128;

/** One thread's kernels and their memory. `gaps` is the free list, in address order. */
type Workspace = Readonly<{ kernels: Kernels; buffer: ArrayBuffer; gaps: { start: number; end: number }[] }>;

let workspace: Workspace | null | undefined;

function openWorkspace(): Workspace | null {
  try {
    const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });
    const module = new WebAssembly.Module(Buffer.from(TSQL_KERNELS, 'base64'));
    const { exports: kernels } = new WebAssembly.Instance(module, { env: { memory } });
    return { kernels, buffer: memory.buffer, gaps: [{ start: FIRST_ADDRESS, end: memory.buffer.byteLength }] };
  } catch {
    // Node may run without WebAssembly, or with limited address space. The JavaScript forms then do all the work.
    return null;
  }
}

/** The kernels, if they can reach all of these arrays. */
export function kernelsFor(...arrays: readonly NumberArray[]): Kernels | undefined {
  const buffer = workspace?.buffer;
  return arrays.every((array) => array.buffer === buffer) ? workspace?.kernels : undefined;
}

/** Allocates in the kernels' memory, by first fit. An array that does not fit there gets ordinary pages. */
export class KernelArena extends WorkArena {
  /** The end address of each allocation, by its start. */
  private readonly held = new Map<number, number>();

  override allocate<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    if (workspace === undefined) workspace = openWorkspace();
    const bytes = 64 * Math.ceil((length * kind.BYTES_PER_ELEMENT) / 64) + SLACK_BYTES;
    const gap = bytes <= MAX_ARRAY_BYTES && workspace?.gaps.find(({ start, end }) => end - start > bytes);
    if (!workspace || !gap) return super.allocate(kind, length);
    gap.start += bytes;
    this.count(bytes);
    this.held.set(gap.start - bytes, gap.start);
    return new kind(workspace.buffer, gap.start - bytes, length);
  }

  override free(array: NumberArray): void {
    if (kernelsFor(array)) this.release(array.byteOffset);
    else super.free(array);
  }

  override clear(): void {
    for (const start of this.held.keys()) this.release(start);
    super.clear();
  }

  private release(start: number): void {
    const end = this.held.get(start);
    if (!workspace || end === undefined) return;
    this.held.delete(start);
    this.count(start - end);
    const { gaps } = workspace;
    // `allocate` never takes a whole gap, so there is always one somewhere after an array.
    let at = gaps.findIndex((gap) => gap.start >= end);
    if (gaps[at].start === end) gaps[at].start = start;
    else gaps.splice(at, 0, { start, end });
    if (at > 0 && gaps[--at].end === start) gaps.splice(at, 2, { start: gaps[at].start, end: gaps[at + 1].end });
  }
}
