/**
 * How the formats' readers get their bytes. A local file is held open and read straight into the reader's buffers, with
 * no waiting. On any other store each request is slow, so the bytes are fetched in large blocks, ahead of the reader.
 */

import { type Allocator, scratch } from '../../columnar/memory.js';
import { type Fetch, type Fetcher, request } from './fetch.js';
import type { OpenFile } from './object-store.js';
import { type ByteRange, ReadAhead } from './read-ahead.js';

export interface ByteSource {
  /** Fills `target` from `position` on, and gives how much it filled, which is less only at the end. */
  read(target: Uint8Array, position: number): Fetch<number>;
  close(): void;
}

export interface ReadableFile extends ByteSource {
  /** Whether `read` may yield a request. */
  readonly waits: boolean;
  /** Says that these ranges are about to be read. */
  prefetch(ranges: readonly ByteRange[]): void;
}

class BlockingFile implements ReadableFile {
  readonly waits = false;

  constructor(private readonly file: OpenFile) {}

  // biome-ignore lint/correctness/useYield: a blocking read has its answer without a request
  *read(target: Uint8Array, position: number): Fetch<number> {
    return this.file.read(target, position);
  }

  /** The operating system reads ahead by itself. */
  prefetch(): void {}

  close(): void {
    this.file.close();
  }
}

/** For each task, by path, the files that `openEarly` has opened and no reader has taken yet. */
const openedEarly = new WeakMap<Fetcher, Map<string, ReadableFile[]>>();

function readAhead(path: string, fetcher: Fetcher, memory: Pick<Allocator, 'canSpare'>): ReadAhead {
  const store = fetcher.storeOf(path);
  return new ReadAhead((position, target) => store.read(path, position, target), fetcher.inFlight, memory);
}

/** `memory` bounds what is read ahead. On a store that is not local, an absent file fails only when it is read. */
export function openFile(path: string, memory: Pick<Allocator, 'canSpare'> = scratch): Fetch<ReadableFile> {
  return request((fetcher) => {
    const { blocking } = fetcher.storeOf(path);
    if (blocking) return new BlockingFile(blocking.open(path));
    return openedEarly.get(fetcher)?.get(path)?.shift() ?? readAhead(path, fetcher, memory);
  });
}

/** Requests some ranges of a file for a coming `openFile` of the same task. It does nothing for a local file. */
export function openEarly(
  path: string,
  ranges: readonly ByteRange[],
  memory: Pick<Allocator, 'canSpare'>,
): Fetch<void> {
  return request((fetcher) => {
    if (fetcher.storeOf(path).blocking) return;
    const file = readAhead(path, fetcher, memory);
    file.prefetch(ranges);
    const files = openedEarly.get(fetcher) ?? new Map<string, ReadableFile[]>();
    openedEarly.set(fetcher, files.set(path, [...(files.get(path) ?? []), file]));
  });
}
