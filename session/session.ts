import { tmpdir } from 'node:os';
import type { ResolvedOptions } from '../api/options.js';
import { createBudget, type MemoryBudget } from '../columnar/memory.js';
import { Configuration } from '../core/settings.js';
import type { UserFunction } from '../core/user-function.js';
import { WorkerPool } from '../executor/scheduling/threads/pool.js';
import type { Literal } from '../expressions/expression.js';
import type { Expression } from '../parser/ast.js';
import type { ViewEntry } from '../planner/analyzer/catalog.js';
import { DEFAULT_DATABASE, Warehouse } from '../storage/catalog/warehouse.js';
import { localPath } from '../storage/io/paths.js';
import type { FileSource } from '../storage/sources.js';
import { FileOpener } from './file-opener.js';
import { SPILL_SETTING } from './start-settings.js';
import { TableCache } from './table-cache.js';
import { warnIfUnknown } from './unknown-settings.js';

export type TempView = ViewEntry | Readonly<{ kind: 'source'; source: FileSource }>;

/** `initial` is what DEFAULT stands for. */
export type SqlVariable = { readonly name: string; value: Literal; readonly initial: Expression };
export type Variables = Readonly<{ qualifier: readonly string[]; values: SqlVariable[]; isReadOnly?: boolean }>;

/** Each thread needs room to work in, and has a JavaScript heap and buffers of its own beside the limit. */
const BYTES_PER_THREAD = 2 ** 26;

/** What an engine's statements share. */
export class Session {
  readonly config = new Configuration();
  readonly warehouse: Warehouse;
  /** By name in lower case. */
  readonly views = new Map<string, TempView>();
  /** Those of the database `global_temp`. */
  readonly globalViews = new Map<string, TempView>();
  readonly variables: Variables = { qualifier: ['system', 'session'], values: [] };
  database = DEFAULT_DATABASE;
  /** By name in lower case. */
  readonly functions = new Map<string, UserFunction>();
  readonly cache = new TableCache();
  readonly opener: FileOpener;
  /** About the engine's options. The first statement takes them. */
  readonly startWarnings: string[] = [];
  readonly pool: WorkerPool;
  readonly budget: MemoryBudget;
  readonly spillRoot: string;

  constructor({ warehouse, config, threads, memoryLimit }: ResolvedOptions, callerWorks: boolean) {
    this.warehouse = new Warehouse(warehouse);
    const poolThreads = Math.min(threads, Math.max(2, Math.floor(memoryLimit / BYTES_PER_THREAD)));
    this.budget = createBudget(memoryLimit, poolThreads);
    this.pool = new WorkerPool(poolThreads, callerWorks, this.budget);
    this.opener = new FileOpener(callerWorks);
    for (const [key, value] of config) {
      this.config.set(key, value);
      warnIfUnknown(key, (message) => this.startWarnings.push(message));
    }
    this.config.keepAsDefaults();
    // Spark takes a list of folders.
    this.spillRoot = localPath(this.config.get(SPILL_SETTING)?.split(',')[0].trim() || tmpdir());
  }
}
