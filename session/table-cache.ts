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

/** Whether a key is `changed`, or is below it as a file is below its folder. */
function isAffected(key: string, changed: string): boolean {
  return key.startsWith(changed) && /^$|^[\\/]/.test(key.slice(changed.length));
}

function readsFrom({ reads }: CachedTable, changed: string): boolean {
  return [...reads].some((read) => isAffected(read, changed));
}

/**
 * What CACHE TABLE keeps, for all the sessions of a runtime. A key is a table's folder or `viewKey` of a name, and what
 * only one session sees is under that session's `privateKey`.
 */
export class TableCache {
  private readonly tables = new Map<string, CachedTable>();
  /** For each table that is being computed, the keys that have been invalidated since it began. */
  private readonly changesDuringFills = new Set<string[]>();

  get(key: string): CachedTable | undefined {
    return this.tables.get(key);
  }

  /** Keeps the table that `compute` gives, unless something that it was read from has changed meanwhile. */
  async fill(key: string, compute: () => Promise<CachedTable>): Promise<void> {
    const changes: string[] = [];
    this.changesDuringFills.add(changes);
    try {
      const table = await compute();
      if (changes.some((changed) => isAffected(key, changed) || readsFrom(table, changed))) return table.release();
      this.remove(key);
      this.tables.set(key, table);
    } finally {
      this.changesDuringFills.delete(changes);
    }
  }

  remove(key: string): void {
    this.tables.get(key)?.release();
    this.tables.delete(key);
  }

  /** Forgets whatever was computed from something that has changed, or from a file inside it. */
  invalidate(changed: string): void {
    for (const changes of this.changesDuringFills) changes.push(changed);
    for (const [key, table] of this.tables) if (isAffected(key, changed) || readsFrom(table, changed)) this.remove(key);
  }

  clear(): void {
    for (const key of this.tables.keys()) this.remove(key);
  }
}

export function viewKey(name: readonly string[]): string {
  return `view ${quoteName(name).toLowerCase()}`;
}
