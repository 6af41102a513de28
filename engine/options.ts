import { availableParallelism, totalmem } from 'node:os';
import { notImplemented, sqlError } from '../core/errors.js';
import { suggestNames } from '../core/names.js';
import { parseByteSize } from '../core/settings.js';
import { localPath } from '../storage/paths.js';

export interface EngineOptions {
  /** The folder that holds the tables. By default `spark-warehouse` in the working directory. */
  readonly warehouse?: string;
  /** Spark settings, as `SET` would give them. */
  readonly config?: Readonly<Record<string, string | number | boolean>>;
  /** How many threads a query may use, the calling one included. By default one for each core. */
  readonly threads?: number;
  /** In bytes, or as text such as `'4g'`. By default three quarters of the machine's or container's memory. */
  readonly memoryLimit?: string | number;
  /** A Spark Connect address. Not supported yet. */
  readonly remote?: string;
}

export type ResolvedOptions = Readonly<{
  warehouse: string;
  config: readonly (readonly [string, string])[];
  threads: number;
  memoryLimit: number;
}>;

const OPTION_NAMES = ['warehouse', 'config', 'threads', 'memoryLimit', 'remote'];
const MAX_THREADS = 1024;
const MIN_MEMORY_LIMIT = 2 ** 20;
export const WAREHOUSE_SETTING = 'spark.sql.warehouse.dir';

export function invalidArgument(message: string): Error {
  return sqlError('INVALID_PARAMETER_VALUE', message);
}

function defaultMemoryLimit(): number {
  return 0.75 * Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

export function resolveOptions(options: EngineOptions): ResolvedOptions {
  if (typeof options !== 'object' || options === null) throw invalidArgument('The options must be an object.');
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined)
    throw invalidArgument(
      `There is no option ${unknown}.${suggestNames(
        unknown,
        OPTION_NAMES.map((name) => [name]),
        1,
      )}`,
    );
  if (options.remote !== undefined) throw notImplemented('running on a Spark cluster');
  const { config = {}, threads = availableParallelism(), memoryLimit: limit = defaultMemoryLimit() } = options;
  const warehouse = options.warehouse ?? config[WAREHOUSE_SETTING] ?? 'spark-warehouse';
  if (typeof warehouse !== 'string') throw invalidArgument('warehouse must be a path.');
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw invalidArgument(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  const memoryLimit = typeof limit === 'string' ? parseByteSize(limit) : limit;
  if (!(typeof memoryLimit === 'number' && memoryLimit >= MIN_MEMORY_LIMIT))
    throw invalidArgument(`The memory limit must be a size of at least 1m, such as 4g, not ${limit}.`);
  return {
    warehouse: localPath(warehouse),
    config: Object.entries(config).map(([key, value]) => [key, String(value)]),
    threads,
    memoryLimit,
  };
}
