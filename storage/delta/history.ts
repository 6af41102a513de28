/** A Delta table's commits with their times, for DESCRIBE HISTORY and time travel. */

import { sqlError } from '../../core/errors.js';
import { divideFloor } from '../../core/exact.js';
import type { Settings } from '../../core/settings.js';
import type { TimeZone } from '../../core/time-zone.js';
import { timeZone } from '../../core/time-zone.js';
import { formatLocalTimestamp, parseTimestamp } from '../../text/datetimes.js';
import type { Options } from '../../text/options.js';
import { countOption } from '../../text/options.js';
import { type Fetch, fetchAll, head } from '../io/fetch.js';
import { isDeltaTable, listLog, logFile, readJsonActions } from './log.js';
import type { Snapshot } from './snapshot.js';
import { requireSnapshot } from './snapshot.js';

export type Commit = Readonly<{ version: number; time: number; info: Readonly<Record<string, unknown>> }>;

function* readCommitInfo(table: string, version: number): Fetch<Commit> {
  const path = logFile(table, version);
  const { size = 0, modifiedAt = 0 } = (yield* head(path)) ?? {};
  const actions = yield* readJsonActions(path, size);
  return { version, time: modifiedAt, info: actions.find((action) => action.commitInfo)?.commitInfo ?? {} };
}

/**
 * The commits, oldest first. A commit's time, in milliseconds, is its in-commit timestamp if it has one. Otherwise it is
 * its file's time, moved forward if need be so that it is later than the previous commit's.
 */
export function* readHistory(table: string): Fetch<Commit[]> {
  const versions = (yield* listLog(table))?.versions ?? [];
  const commits = yield* fetchAll(versions.map((version) => readCommitInfo(table, version)));
  let time = Number.NEGATIVE_INFINITY;
  return commits.map(({ version, time: fileTime, info }) => {
    time = typeof info.inCommitTimestamp === 'number' ? info.inCommitTimestamp : Math.max(time + 1, fileTime);
    return { version, time, info };
  });
}

function* findVersionAt(table: string, text: string, zone: TimeZone): Fetch<number> {
  const micros = parseTimestamp(text, zone);
  if (micros === null) throw sqlError('INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.INPUT', `'${text}' is not a timestamp.`);
  const [history, time] = [yield* readHistory(table), Number(divideFloor(micros, 1000))];
  const shown = (commit: Commit | undefined): string => formatLocalTimestamp(zone.toLocal(1000 * (commit?.time ?? 0)));
  const found = history.findLast((commit) => commit.time <= time);
  if (!found)
    throw sqlError(
      'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION',
      `The oldest version of ${table} is from ${shown(history[0])}.`,
    );
  if (found === history.at(-1) && found.time < time)
    throw sqlError(
      'DELTA_TIMESTAMP_GREATER_THAN_COMMIT',
      `The latest version of ${table} is from ${shown(found)}. Use that time, or VERSION AS OF ${found.version}.`,
    );
  return found.version;
}

/** The version that the options `versionAsOf` or `timestampAsOf` ask for, or else the latest. */
export function* readSnapshotAsOf(table: string, options: Options, settings: Settings): Fetch<Snapshot> {
  const time = options.get('timestampasof');
  if (time !== undefined && options.has('versionasof'))
    throw sqlError('INVALID_TIME_TRAVEL_SPEC', 'Give a version or a timestamp, not both.');
  if (time !== undefined && (yield* isDeltaTable(table)))
    return yield* requireSnapshot(table, settings, yield* findVersionAt(table, time, timeZone(settings.timeZone)));
  return yield* requireSnapshot(
    table,
    settings,
    options.has('versionasof') ? countOption(options, 'versionAsOf', 0) : undefined,
  );
}
