import { TsqlError } from '../../core/errors.js';
import { SUBSTITUTION_SETTING, systemTimeZone } from '../../core/settings.js';
import type { Warn } from '../../storage/formats/format.js';
import { BINDING_SETTING } from '../protocol/parameters.js';
import type { Connection } from './connection.js';

export const TIME_ZONE_SETTING = 'spark.sql.session.timeZone';

/** A session's settings: those that we give the server, and a copy of those that it has. */
export class RemoteSettings {
  /** Until the server has been asked, those that it will be given. */
  current: ReadonlyMap<string, string>;
  /** Whether tsql replaces variables. The server is told never to, since it would do so again, and read its environment. */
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
    // What tsql does unless it is told otherwise, and a cluster may not.
    const defaults = {
      [TIME_ZONE_SETTING]: systemTimeZone(),
      'spark.sql.ansi.enabled': 'true',
      'spark.sql.sources.default': 'delta',
      [BINDING_SETTING]: 'true',
      // `apache-arrow` has no codecs of its own.
      'spark.sql.execution.arrow.compression.codec': 'none',
    };
    this.initialSubstitution = this.substitution = new Map(config).get(SUBSTITUTION_SETTING) ?? 'true';
    this.given = new Map([...Object.entries(defaults), ...config, [SUBSTITUTION_SETTING, 'false']]);
    this.current = new Map(this.given);
    this.unsent = new Set(this.given.keys());
  }

  /** After a statement that may have changed some. */
  markStale(): void {
    this.isStale = true;
  }

  /** After a SET of `substitution`, which has reached the server too. */
  markSubstitution(value: string): void {
    this.substitution = value;
    this.unsent.add(SUBSTITUTION_SETTING);
  }

  /** RESET goes back to the cluster's values, where it should go back to ours. */
  markReset(key: string | undefined): void {
    if (key === undefined || key === SUBSTITUTION_SETTING) this.substitution = this.initialSubstitution;
    for (const each of this.given.keys()) if (key === undefined || key === each) this.unsent.add(each);
    this.isStale = true;
  }

  /** Brings both sides up to date, one caller at a time. What a failure leaves undone, the next call does. */
  synchronize(warn: Warn, signal: AbortSignal): Promise<void> {
    const done = this.latest.then(async () => {
      if (this.unsent.size > 0) await this.send([...this.unsent], warn, signal);
      if (this.isStale) await this.fetch(signal);
    });
    this.latest = done.catch(() => {});
    return done;
  }

  private async send(keys: readonly string[], warn: Warn, signal: AbortSignal): Promise<void> {
    await this.connection.check(signal);
    try {
      const pairs = keys.map((key) => ({ key, value: this.given.get(key) }));
      const { warnings } = await this.connection.ask('Config', { operation: { set: { pairs } } }, signal);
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
      const { pairs } = await this.connection.ask('Config', { operation: { getAll: {} } }, signal);
      // A default is not among them.
      const zone = pairs.some(({ key }) => key === TIME_ZONE_SETTING)
        ? []
        : (await this.connection.ask('Config', { operation: { get: { keys: [TIME_ZONE_SETTING] } } }, signal)).pairs;
      this.current = new Map([...pairs, ...zone].map(({ key, value = '' }) => [key, value]));
    } catch (error) {
      this.isStale = true;
      throw error;
    }
  }
}
