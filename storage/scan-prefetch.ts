/**
 * On a store whose requests are slow, a scan of many small files would spend its time waiting for one after another.
 * So the bytes of the next few splits are requested while the current one is read, as far as memory can be spared.
 */

import type { Allocator } from '../columnar/memory.js';
import type { FileFormatName, Split } from './formats/format.js';
import { FORMATS } from './formats/registry.js';
import { type Fetch, request } from './io/fetch.js';
import { openEarly } from './io/readable-file.js';

/** It also bounds what is fetched in vain when a LIMIT ends the scan. */
export const PREFETCHED_SPLITS = 8;

export class ScanPrefetcher {
  /** The splits that have been requested and whose turn has not come, with their sizes. */
  private readonly ahead = new Map<Split, number>();

  constructor(
    private readonly format: FileFormatName,
    private readonly memory: Allocator,
  ) {}

  /** To be called before `current` is read. `upcoming` gives the splits that this reader will get after it, in order. */
  *moveTo(current: Split, upcoming: () => readonly Split[]): Fetch<void> {
    if (yield* request(({ stores }) => stores(current.path).blocking !== undefined)) return;
    // A file's early openings are handed out in order, so the current split has to have the first.
    for (const split of [current, ...upcoming()]) {
      if (this.ahead.has(split)) continue;
      const ranges = FORMATS[this.format].rangesOf(split);
      const bytes = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
      if (!this.memory.canSpare([...this.ahead.values()].reduce((sum, each) => sum + each, bytes))) break;
      this.ahead.set(split, bytes);
      yield* openEarly(split.path, ranges, this.memory);
    }
    this.ahead.delete(current);
  }
}
