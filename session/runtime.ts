import { createBudget, type MemoryBudget } from '../columnar/memory.js';
import { WorkerPool } from '../executor/scheduling/threads/pool.js';
import { Warehouse } from '../storage/catalog/warehouse.js';
import { FooterCache } from '../storage/formats/parquet/footer-cache.js';
import type { Stores } from '../storage/io/fetch.js';
import type { Sandbox } from '../storage/io/sandbox.js';
import { FileOpener } from './file-opener.js';
import { SnapshotMap } from './snapshot-map.js';
import { TableCache } from './table-cache.js';
import type { TempView } from './temp-view.js';

export type RuntimeOptions = Readonly<{
  stores: Stores;
  warehouse: string;
  threads: number;
  /** In bytes, for all sessions together. */
  memoryLimit: number;
  /** The folder under which spill files go. */
  spillRoot: string;
  sandbox?: Sandbox;
  /** Whether the calling thread takes its share of heavy work, and so may be held for long. */
  callerWorks?: boolean;
}>;

/** Each thread needs room to work in, and has a JavaScript heap and buffers of its own beside the limit. */
const BYTES_PER_THREAD = 2 ** 26;
/** Cached Parquet footers are on the JavaScript heap, beside the limit. They take at most this much, and this share of it. */
const [MAX_FOOTER_BYTES, FOOTER_SHARE] = [2 ** 26, 1 / 16];

/** What the sessions of a process share: the workers, the memory budget, the caches, global views and the warehouse. */
export class Runtime {
  readonly stores: Stores;
  readonly warehouse: Warehouse;
  /** The views of the database `global_temp`, by name in lower case. */
  readonly globalViews = new SnapshotMap<TempView>();
  readonly cache = new TableCache();
  readonly footers: FooterCache;
  readonly opener: FileOpener;
  readonly pool: WorkerPool;
  readonly budget: MemoryBudget;
  readonly spillRoot: string;
  readonly sandbox: Sandbox | undefined;

  /** Cheap: threads start and memory is taken only when a query needs them. */
  constructor({ stores, warehouse, threads, memoryLimit, spillRoot, sandbox, callerWorks = false }: RuntimeOptions) {
    const poolThreads = Math.min(threads, Math.max(2, Math.floor(memoryLimit / BYTES_PER_THREAD)));
    this.stores = stores;
    this.warehouse = new Warehouse(warehouse);
    this.budget = createBudget(memoryLimit, poolThreads);
    this.pool = new WorkerPool(poolThreads, callerWorks, this.budget, stores);
    this.footers = new FooterCache(Math.min(MAX_FOOTER_BYTES, FOOTER_SHARE * memoryLimit));
    this.opener = new FileOpener(callerWorks, this.footers);
    this.spillRoot = spillRoot;
    this.sandbox = sandbox;
  }

  /** Frees the cached tables and stops the workers. Its sessions must have been closed. */
  async close(): Promise<void> {
    this.cache.clear();
    await this.pool.close();
  }
}
