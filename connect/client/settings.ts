/**
 * Keeps a remote session's settings in step, in both directions: the engine's own go to the server, and the server's
 * are copied back, because formatting results and parsing text here depend on them. Statements only mark what they may
 * have changed, and `synchronize` makes the calls.
 */

import type { Warn } from '../../core/errors.js';
import { TsqlError } from '../../core/errors.js';
import { SUBSTITUTION_SETTING, systemTimeZone } from '../../core/settings.js';
import { BINDING_SETTING } from '../protocol/sql-relation.js';
import type { Connection } from './connection.js';

export const TIME_ZONE_SETTING = 'spark.sql.session.timeZone';

export class RemoteSettings {
  /** The server's settings when it was last asked. Before that, those that it will be given. */
  current: ReadonlyMap<string, string>;
  /** The user's setting for variable substitution. The server's is always off: it would substitute twice, and read its own environment. */
  substitution: string;
  private readonly initialSubstitution: string;
  private readonly given: Map<string, string>;
  private readonly unsent: Set<string>;
  private isStale = true;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    config: readonly (readonly [string, string])[],
  ) {
    // tsql's defaults, where a cluster's may differ.
    const defaults = {
      [TIME_ZONE_SETTING]: systemTimeZone(),
      'spark.sql.ansi.enabled': 'true',
      'spark.sql.sources.default': 'delta',
      [BINDING_SETTING]: 'true',
      // Spark would reuse the plan of an earlier action that has the same plan ids, and with it an old list of files.
      'spark.connect.session.planCache.enabled': 'false',
      // `apache-arrow` has no codecs of its own.
      'spark.sql.execution.arrow.compression.codec': 'none',
    };
    this.initialSubstitution = this.substitution = new Map(config).get(SUBSTITUTION_SETTING) ?? 'true';
    this.given = new Map([...Object.entries(defaults), ...config, [SUBSTITUTION_SETTING, 'false']]);
    this.current = new Map(this.given);
    this.unsent = new Set(this.given.keys());
  }

  /** Call after a statement that may have changed settings. */
  markStale(): void {
    this.isStale = true;
  }

  /** Call after a SET of variable substitution. The SET has reached the server too, where it must be undone. */
  markSubstitution(value: string): void {
    this.substitution = value;
    this.unsent.add(SUBSTITUTION_SETTING);
  }

  /** Call after a RESET. Spark restores the cluster's values, so the engine's must be sent again. */
  markReset(key: string | undefined): void {
    if (key === undefined || key === SUBSTITUTION_SETTING) this.substitution = this.initialSubstitution;
    for (const each of this.given.keys()) if (key === undefined || key === each) this.unsent.add(each);
    this.isStale = true;
  }

  /** Brings both sides up to date, one caller at a time. After a failure, the next call does the rest. */
  synchronize(warn: Warn, signal: AbortSignal): Promise<void> {
    const done = this.latest.then(async () => {
      if (this.unsent.size > 0) await this.send([...this.unsent], warn, signal);
      if (this.isStale) await this.fetch(signal);
    });
    this.latest = done.catch(() => {});
    return done;
  }

  private async send(keys: readonly string[], warn: Warn, signal: AbortSignal): Promise<void> {
    await this.connection.checkReachable(signal);
    try {
      const pairs = keys.map((key) => ({ key, value: this.given.get(key) }));
      const { warnings = [] } = await this.connection.call('Config', { operation: { set: { pairs } } }, signal);
      for (const warning of warnings) warn(warning);
    } catch (error) {
      if (!(error instanceof TsqlError && error.condition.startsWith('CANNOT_MODIFY_'))) throw error;
      if (keys.length > 1) for (const key of keys) await this.send([key], warn, signal);
      else {
        warn(`The setting ${keys[0]} has no effect: the cluster chose it when it started.`);
        this.given.delete(keys[0]);
      }
    }
    for (const key of keys) this.unsent.delete(key);
  }

  private async fetch(signal: AbortSignal): Promise<void> {
    this.isStale = false;
    try {
      const { pairs = [] } = await this.connection.call('Config', { operation: { getAll: {} } }, signal);
      // `getAll` leaves out a setting that has its default value.
      const zone = pairs.some(({ key }) => key === TIME_ZONE_SETTING)
        ? []
        : (await this.connection.call('Config', { operation: { get: { keys: [TIME_ZONE_SETTING] } } }, signal)).pairs;
      this.current = new Map([...pairs, ...(zone ?? [])].map(({ key = '', value = '' }) => [key, value]));
    } catch (error) {
      this.isStale = true;
      throw error;
    }
  }
}
