import { closeLease, type Lease } from '../columnar/memory.js';
import type { Chunk } from '../columnar/vector.js';
import type { CharField } from '../core/declared-types.js';
import { quoteName } from '../core/names.js';
import type { DataFile } from '../storage/formats/format.js';
import type { Options } from '../text/options.js';

/** The files that a path or pattern gave when it was read. A Delta table has a `version`. */
export type Listing = Readonly<{ path: string; options: Options; files: readonly DataFile[]; version?: number }>;

/** A table's rows in pages, which go back when the cache and every query that is reading them have let go. */
export class CachedTable {
  private holders = 1;

  /** `reads` has the keys of everything that the rows came from, the table itself included. */
  constructor(
    readonly fields: readonly CharField[],
    readonly chunks: readonly Chunk[],
    readonly reads: ReadonlySet<string>,
    readonly listings: readonly Listing[],
    private readonly lease: Lease,
  ) {}

  hold(): void {
    this.holders++;
  }

  release(): void {
    if (--this.holders === 0) closeLease(this.lease);
  }
}

/** What CACHE TABLE keeps. A key is a table's folder, or `viewKey` of a view's name. */
export class TableCache {
  private readonly tables = new Map<string, CachedTable>();
  /** Changes with every invalidation, so that rows computed across one are not kept. */
  generation = 0;

  get(key: string): CachedTable | undefined {
    return this.tables.get(key);
  }

  set(key: string, table: CachedTable): void {
    this.remove(key);
    this.tables.set(key, table);
  }

  remove(key: string): void {
    this.tables.get(key)?.release();
    this.tables.delete(key);
  }

  /** Forgets whatever was computed from something that has changed, or from a file inside it. */
  invalidate(changed: string): void {
    this.generation++;
    for (const [key, { reads }] of this.tables) {
      if ([...reads].some((read) => read.startsWith(changed) && /^$|^[\\/]/.test(read.slice(changed.length))))
        this.remove(key);
    }
  }

  clear(): void {
    for (const key of this.tables.keys()) this.remove(key);
  }
}

export function viewKey(name: readonly string[]): string {
  return `view ${quoteName(name).toLowerCase()}`;
}
