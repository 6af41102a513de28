/** A job may number its writes with txnAppId and txnVersion, so that running one again changes nothing. */

import { sqlError } from '../../core/errors.js';
import { parseLong, TXN_VERSION_KEY } from '../../core/settings.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { lastAppVersion } from '../../storage/delta/snapshot.js';
import type { Options } from '../../text/options.js';
import { invalidOption } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';

export type AppVersion = Readonly<{ appId: string; version: bigint }>;

function bothOrNeither(appId: string | undefined, version: bigint | undefined, kind: string): AppVersion | undefined {
  if (appId !== undefined && version !== undefined) return { appId, version };
  if (appId === undefined && version === undefined) return undefined;
  throw sqlError(
    'DELTA_INVALID_IDEMPOTENT_WRITES_OPTIONS',
    `The ${kind} txnAppId and txnVersion go together, and only one is given.`,
  );
}

/** The number of this write, from its options or else from the settings. */
export function appVersionOf(options: Options, { settings }: StatementContext): AppVersion | undefined {
  const text = options.get('txnversion');
  const version = text === undefined ? undefined : parseLong(text);
  if (text !== undefined && (version === undefined || version < 0n))
    throw invalidOption('txnVersion', text, 'a whole number from 0');
  return (
    bothOrNeither(options.get('txnappid'), version, 'options') ??
    bothOrNeither(settings.txnAppId, settings.txnVersion, 'settings spark.databricks.delta.write.')
  );
}

/** Under autoReset the session's number serves one write, so that the next cannot be skipped by mistake. */
export function resetSessionVersion(options: Options, { settings, session }: StatementContext): void {
  if (settings.resetsTxnVersion && !options.has('txnversion')) session.config.unset(TXN_VERSION_KEY);
}

/** Whether the table already has this write's number or a later one. If so it warns, and the statement must do nothing. */
export function skipIfApplied(base: Snapshot, options: Options, context: StatementContext): boolean {
  const given = appVersionOf(options, context);
  const last = given && lastAppVersion(base, given.appId);
  if (!given || last === undefined || last < given.version) return false;
  context.request.warn(
    `Nothing was written, since ${base.location} has txnVersion ${last} of '${given.appId}' already, and this is ${given.version}.`,
  );
  resetSessionVersion(options, context);
  return true;
}
