import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { type Address, parseAddress } from '../connect/client/address.js';
import { localOnly } from '../connect/client/errors.js';
import type { Warn } from '../core/errors.js';
import { invalidArgument, notImplemented } from '../core/errors.js';
import { suggestNames } from '../core/names.js';
import { parseByteSize } from '../core/settings.js';
import type { RuntimeOptions } from '../session/runtime.js';
import type { SettingEntries } from '../session/session.js';
import { MASTER_SETTING, MEMORY_SETTING, SPILL_SETTING, WAREHOUSE_SETTING } from '../session/start-settings.js';
import type { Stores } from '../storage/io/fetch.js';
import { localPath, resolvePath } from '../storage/io/paths.js';
import { destinationOf, type Sandbox } from '../storage/io/sandbox.js';
import { createStores, STORES_OPTION, type StoresByScheme } from '../storage/io/stores.js';

/** What `createEngine` takes. */
export interface EngineOptions {
  /** The folder that holds the tables. By default `spark-warehouse` in the working directory. */
  readonly warehouse?: string;
  /** Spark settings, as `SET` would give them. */
  readonly config?: Readonly<Record<string, string | number | boolean>>;
  /** How many threads a query may keep busy. By default one for each core. */
  readonly threads?: number;
  /** In bytes, or as text such as `'4g'`. A query that needs more spills to disk. By default up to three quarters of the machine's or container's memory. */
  readonly memoryLimit?: string | number;
  /** The files and folders outside which nothing is read or written, even through a link. A `warehouse` that is given counts as one. */
  readonly allowedPaths?: readonly string[];
  /** Gets the warnings of DataFrames, whose actions give no result to carry them. By default `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
  /** A Spark Connect server, such as `sc://host:15002`, on which everything then runs. */
  readonly remote?: string;
}

/** @internal */
export type ResolvedOptions = Readonly<{
  runtime: RuntimeOptions;
  config: SettingEntries;
  remote?: Address;
  /** The options and settings that were given, and have no effect on a cluster. */
  ignored: readonly string[];
  onWarning: Warn;
}>;

const OPTION_NAMES = ['warehouse', 'config', 'threads', 'memoryLimit', 'allowedPaths', 'onWarning', 'remote'];
const MAX_THREADS = 1024;
const MIN_MEMORY_LIMIT = 2 ** 20;
function threadsOfMaster(master = 'local[*]'): number {
  const match = /^local(?:\[(\*|\d+)(?:\s*,\s*\d+)?\])?$/.exec(master.trim());
  if (!match) throw notImplemented(`${MASTER_SETTING}=${master}: it takes local, local[N] or local[*]`);
  return match[1] === '*' ? availableParallelism() : Number(match[1] ?? 1);
}

function sandboxOf(paths: unknown, warehouse: string, isWarehouseGiven: boolean, stores: Stores): Sandbox | undefined {
  if (paths === undefined) return undefined;
  if (!Array.isArray(paths) || !paths.every((path) => typeof path === 'string'))
    throw invalidArgument('allowedPaths must be an array of paths.');
  return {
    roots: [...paths, ...(isWarehouseGiven ? [warehouse] : [])].map((path) => destinationOf(resolvePath(path, stores))),
    hidden: warehouse,
  };
}

/** What a small container must keep for Node itself. */
const PROCESS_BYTES = 2 ** 28;

function defaultMemoryLimit(): number {
  const total = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.max(total / 4, Math.min(0.75 * total, total - PROCESS_BYTES));
}

/** Refuses the options that promise where data may be, since a cluster would not keep that promise. */
function ignoredRemotely({ allowedPaths, warehouse, threads, memoryLimit, config = {} }: EngineOptions): string[] {
  if (allowedPaths !== undefined) throw localOnly('allowedPaths', "The cluster's own permissions decide what is read.");
  if ((warehouse ?? config[WAREHOUSE_SETTING]) !== undefined)
    throw localOnly('Choosing the warehouse', 'The cluster has its own.');
  return [
    ...(threads === undefined ? [] : ['The number of threads']),
    ...(memoryLimit === undefined ? [] : ['The memory limit']),
    ...Object.keys(config).flatMap((key) =>
      key.startsWith('tsql.') || key === MASTER_SETTING ? [`The setting ${key}`] : [],
    ),
  ];
}

/** @internal */
export function resolveOptions(options: EngineOptions): ResolvedOptions {
  checkedOptions(options, OPTION_NAMES);
  const { config = {}, onWarning = (message: string): void => process.emitWarning(message, 'TsqlWarning') } = options;
  if (typeof onWarning !== 'function') throw invalidArgument('onWarning must be a function.');
  const settings = textEntries(config, 'config');
  if (options.remote !== undefined)
    return {
      ...resolveOptions({ onWarning }),
      config: settings,
      remote: parseAddress(options.remote),
      ignored: ignoredRemotely(options),
    };
  const threads = options.threads ?? threadsOfMaster(config[MASTER_SETTING]?.toString());
  // Spark takes a bare number here for megabytes.
  const limit =
    options.memoryLimit ?? config[MEMORY_SETTING]?.toString().replace(/^\d+$/, '$&m') ?? defaultMemoryLimit();
  const given = options.warehouse ?? config[WAREHOUSE_SETTING];
  const warehouse = given ?? 'spark-warehouse';
  if (typeof warehouse !== 'string') throw invalidArgument('warehouse must be a path.');
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw invalidArgument(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  const memoryLimit = typeof limit === 'string' ? parseByteSize(limit) : limit;
  if (!(typeof memoryLimit === 'number' && memoryLimit >= MIN_MEMORY_LIMIT))
    throw invalidArgument(`The memory limit must be a size of at least 1m, such as 4g, not ${limit}.`);
  // Spark takes a list of folders.
  const spillFolder = new Map(settings).get(SPILL_SETTING)?.split(',')[0].trim();
  const stores = createStores((options as { [STORES_OPTION]?: StoresByScheme })[STORES_OPTION]);
  const warehousePath = resolvePath(warehouse, stores);
  return {
    runtime: {
      stores,
      warehouse: warehousePath,
      threads,
      memoryLimit,
      spillRoot: localPath(spillFolder || tmpdir()),
      sandbox: sandboxOf(options.allowedPaths, warehousePath, given !== undefined, stores),
    },
    config: settings,
    ignored: [],
    onWarning,
  };
}

export function checkedText(value: unknown, what: string): string {
  if (typeof value !== 'string') throw invalidArgument(`${what} must be a string.`);
  return value;
}

/** An object whose members are its data: not an array or a Map, whose contents would go unseen. */
export function checkedObject<T extends object>(given: T, what: string): T {
  if (typeof given !== 'object' || given === null || Symbol.iterator in given)
    throw invalidArgument(`${what} must be an object.`);
  return given;
}

/** Options that may be left out, and may have only these names. */
export function checkedOptions<T extends object>(given: T | undefined, names: readonly string[]): Partial<T> {
  if (given === undefined) return {};
  const entries = Object.entries(checkedObject(given, 'The options'));
  const [unknown] = entries.find(([name, value]) => value !== undefined && !names.includes(name)) ?? [];
  if (unknown === undefined) return given;
  const known = names.map((name) => [name]);
  throw invalidArgument(`There is no option ${unknown}.${suggestNames(unknown, known, 1)}`);
}

/** The value of a setting or of a data source's option, as Spark would get it. An array has commas between its items. */
export function valueText(name: string, value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const isPrimitive = (part: unknown): boolean => ['string', 'number', 'bigint', 'boolean'].includes(typeof part);
  if (!(value instanceof URL || [value].flat().every(isPrimitive)))
    throw invalidArgument(
      `${name} needs a string, a number, a boolean, an array of those, a Date or a URL as its value.`,
    );
  return String(value);
}

/** Settings or options as text. As with Python's None, one that is null or undefined is not set. */
export function textEntries(values: object, what: string): (readonly [string, string])[] {
  return Object.entries(checkedObject(values, what)).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [[name, valueText(name, value)] as const],
  );
}
