/** The files of a Delta table's `_delta_log`: a JSON file of actions for each version, and now and then a checkpoint. */

import { limitExceeded, MAX_RECORD_BYTES } from '../../core/limits.js';
import { pad } from '../../text/datetimes.js';
import { decodeUnicode } from '../../text/encodings.js';
import { type Fetch, head, listNames, readRange } from '../io/fetch.js';
import { join } from '../io/store-paths.js';
import type { Action } from './actions.js';
import { damagedLog, isAction } from './actions.js';
import { parseLogJson } from './log-json.js';

export function logFolder(table: string): string {
  return join(table, '_delta_log');
}

export function logFile(table: string, version: number, suffix = 'json'): string {
  return join(logFolder(table), `${pad(version, 20)}.${suffix}`);
}

export type Checkpoint = Readonly<{ version: number; paths: readonly string[] }>;

/** The versions that have a commit, and the checkpoints that have all their parts, oldest first. */
export type LogListing = Readonly<{ versions: readonly number[]; checkpoints: readonly Checkpoint[] }>;

/** A log folder alone makes no table: a writer that was killed while it created one leaves that behind. */
function hasCommit(names: readonly string[]): boolean {
  return names.some((name) => /^\d{20}\.(?:json$|checkpoint\.)/.test(name));
}

/** Gives undefined if the folder is not a Delta table. */
export function* listLog(table: string): Fetch<LogListing | undefined> {
  const names = yield* listNames(logFolder(table));
  if (!hasCommit(names)) return undefined;
  const found = new Map<string, Checkpoint & { parts: number }>();
  for (const name of names) {
    const [, version, parts] =
      /^(\d{20})\.checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[\da-f-]{36}\.(?:json|parquet))$/.exec(name) ?? [];
    const key = parts ? version + parts : name;
    if (version)
      found.set(key, {
        version: Number(version),
        parts: Number(parts ?? 1),
        paths: [...(found.get(key)?.paths ?? []), join(logFolder(table), name)],
      });
  }
  return {
    versions: names.filter((name) => /^\d{20}\.json$/.test(name)).map((name) => Number.parseInt(name, 10)),
    checkpoints: [...found.values()].filter(({ parts, paths }) => paths.length === parts),
  };
}

export function* isDeltaTable(folder: string): Fetch<boolean> {
  return hasCommit(yield* listNames(logFolder(folder)));
}

/** `knownSize` saves a request, if the caller has it. */
export function* readJsonActions(path: string, knownSize?: number): Fetch<Action[]> {
  const size = knownSize ?? (yield* head(path))?.size ?? 0;
  if (size > MAX_RECORD_BYTES)
    throw limitExceeded('DELTA_LOG_SIZE', `${path} is longer than # bytes.`, MAX_RECORD_BYTES);
  const text = decodeUnicode(yield* readRange(path, 0, size));
  if (text === undefined) throw damagedLog(path, 'it is not UTF-8');
  const actions = text.split('\n').flatMap((line, index) => {
    if (line.trim() === '') return [];
    try {
      const action: unknown = parseLogJson(line);
      if (isAction(action)) return [action];
    } catch {
      // Reported below, with its line.
    }
    throw damagedLog(path, `line ${index + 1} is not an action`);
  });
  if (text.trim() === '') throw damagedLog(path, 'it is empty');
  return actions;
}

export function readCommit(table: string, version: number): Fetch<Action[]> {
  return readJsonActions(logFile(table, version));
}
