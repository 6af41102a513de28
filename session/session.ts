import { Configuration } from '../core/settings.js';
import type { UserFunction } from '../core/user-function.js';
import type { Literal } from '../expressions/expression.js';
import type { Expression } from '../parser/ast.js';
import { DEFAULT_DATABASE } from '../storage/catalog/warehouse.js';
import { DataFrameRegistry } from './dataframes/registry.js';
import type { Runtime } from './runtime.js';
import { SnapshotMap } from './snapshot-map.js';
import type { TempView } from './temp-view.js';
import { warnIfUnknown } from './unknown-settings.js';

/** `initial` is what DEFAULT stands for. */
export type SqlVariable = { readonly name: string; value: Literal; readonly initial: Expression };
export type Variables = Readonly<{ qualifier: readonly string[]; values: SqlVariable[]; isReadOnly?: boolean }>;

export type SettingEntries = readonly (readonly [key: string, value: string])[];

let sessionCount = 0;

/** What one user owns: settings, temporary views, variables, functions and the current database. */
export class Session {
  readonly config = new Configuration();
  /** By name in lower case. */
  readonly views = new SnapshotMap<TempView>();
  readonly variables: Variables = { qualifier: ['system', 'session'], values: [] };
  database = DEFAULT_DATABASE;
  /** By name in lower case. */
  readonly functions = new SnapshotMap<UserFunction>();
  /** Warnings about the initial settings. The first statement reports them. */
  readonly startWarnings: string[] = [];
  readonly dataFrames: DataFrameRegistry;
  private readonly keyPrefix = `session ${++sessionCount}`;

  /** RESET goes back to the `initial` settings. */
  constructor(
    readonly runtime: Runtime,
    initial: SettingEntries = [],
  ) {
    this.dataFrames = new DataFrameRegistry(runtime.cache, this.keyPrefix);
    for (const [key, value] of initial) {
      this.config.set(key, value);
      warnIfUnknown(key, (message) => this.startWarnings.push(message));
    }
    this.config.keepAsDefaults();
  }

  /** The key, in the runtime's cache, of something that only this session sees, such as a temporary view. */
  privateKey(key: string): string {
    return `${this.keyPrefix}/${key}`;
  }

  /** Frees the cached rows that no other session could use. */
  close(): void {
    this.runtime.cache.invalidate(this.keyPrefix);
  }
}
