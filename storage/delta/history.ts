import { sqlError } from '../../core/errors.js';
import { divideFloor } from '../../core/exact.js';
import type { Settings } from '../../core/settings.js';
import type { TimeZone } from '../../core/time-zone.js';
import { timeZone } from '../../core/time-zone.js';
import { formatLocalTimestamp, parseTimestamp } from '../../text/datetimes.js';
import type { Options } from '../../text/options.js';
import { countOption } from '../../text/options.js';
import { files } from '../io/file-system.js';
import { isDeltaTable, listLog, logFile, readCommit } from './log.js';
import type { Snapshot } from './snapshot.js';
import { requireSnapshot } from './snapshot.js';

export type Commit = Readonly<{ version: number; time: number; info: Readonly<Record<string, unknown>> }>;

/** Oldest first. A commit's time, in milliseconds, is that of its file unless it has its own, and never before the last one's. */
export function historyOf(table: string): Commit[] {
  let time = Number.NEGATIVE_INFINITY;
  return listLog(table).versions.map((version) => {
    const info = readCommit(table, version).find((action) => action.commitInfo)?.commitInfo ?? {};
    time =
      typeof info.inCommitTimestamp === 'number'
        ? info.inCommitTimestamp
        : Math.max(time + 1, files.status(logFile(table, version))?.modifiedAt ?? 0);
    return { version, time, info };
  });
}

function versionAt(table: string, text: string, zone: TimeZone): number {
  const micros = parseTimestamp(text, zone);
  if (micros === null) throw sqlError('INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.INPUT', `'${text}' is not a timestamp.`);
  const [history, time] = [historyOf(table), Number(divideFloor(micros, 1000))];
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
export function snapshotAsOf(table: string, options: Options, settings: Settings): Snapshot {
  const time = options.get('timestampasof');
  if (time !== undefined && options.has('versionasof'))
    throw sqlError('INVALID_TIME_TRAVEL_SPEC', 'Give a version or a timestamp, not both.');
  if (time !== undefined && isDeltaTable(table))
    return requireSnapshot(table, settings, versionAt(table, time, timeZone(settings.timeZone)));
  return requireSnapshot(
    table,
    settings,
    options.has('versionasof') ? countOption(options, 'versionAsOf', 0) : undefined,
  );
}
