import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { asBuffer, encodeUtf8 } from '../../core/utf8.js';
import { files, readWhole, writeWhole } from '../file-system.js';

export type Protocol = Readonly<{
  minReaderVersion: number;
  minWriterVersion: number;
  readerFeatures?: readonly string[];
  writerFeatures?: readonly string[];
}>;

export type Metadata = Readonly<{
  id: string;
  format: Readonly<{ provider: string; options: Readonly<Record<string, string>> }>;
  schemaString: string;
  partitionColumns: readonly string[];
  configuration?: Readonly<Record<string, string>>;
  createdTime?: number;
}>;

/** `path` is a URI, relative to the table unless it has a scheme. */
export type AddFile = Readonly<{
  path: string;
  size: number;
  partitionValues: object;
  modificationTime: number;
  dataChange: boolean;
  stats?: string;
}>;
export type RemoveFile = Readonly<{
  path: string;
  deletionTimestamp: number;
  dataChange: boolean;
  extendedFileMetadata: boolean;
  partitionValues: object;
  size: number;
}>;

/** One line of a commit, which has one of these members. */
export type Action = Readonly<{
  protocol?: Protocol;
  metaData?: Metadata;
  add?: AddFile;
  remove?: RemoveFile;
  commitInfo?: object;
}>;

const VERSION_DIGITS = 20;

export function logFolder(table: string): string {
  return join(table, '_delta_log');
}

function commitPath(table: string, version: number): string {
  return join(logFolder(table), `${String(version).padStart(VERSION_DIGITS, '0')}.json`);
}

/** The versions that have a commit, in order, and whether any has a checkpoint. */
export function listLog(table: string): { versions: number[]; hasCheckpoint: boolean } {
  const names = files.status(logFolder(table))?.isDirectory ? files.list(logFolder(table)) : [];
  return {
    versions: names.filter((name) => /^\d{20}\.json$/.test(name)).map((name) => Number(name.slice(0, VERSION_DIGITS))),
    hasCheckpoint: names.some((name) => /^\d{20}\.checkpoint\./.test(name)),
  };
}

/** A log with no commit is what a writer leaves that was killed while it made a new table. */
export function isDeltaTable(folder: string): boolean {
  const { versions, hasCheckpoint } = listLog(folder);
  return versions.length > 0 || hasCheckpoint;
}

function isAction(line: unknown): line is Action {
  if (typeof line !== 'object' || line === null) return false;
  const { add, remove, metaData, protocol } = line as Action;
  return (
    (!add || (typeof add.path === 'string' && typeof add.size === 'number')) &&
    (!remove || typeof remove.path === 'string') &&
    (!metaData || typeof metaData.schemaString === 'string') &&
    (!protocol || typeof protocol.minReaderVersion === 'number')
  );
}

export function readCommit(table: string, version: number): Action[] {
  const path = commitPath(table, version);
  const lines = asBuffer(readWhole(path)).toString('utf8').split('\n');
  const damaged = (reason: string): Error =>
    sqlError('FAILED_READ_FILE.NO_HINT', `The Delta commit ${path} is damaged: ${reason}.`);
  const actions = lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    try {
      const action: unknown = JSON.parse(line);
      if (isAction(action)) return [action];
    } catch {
      // Reported below, with its line.
    }
    throw damaged(`line ${index + 1} is not an action`);
  });
  if (actions.length === 0) throw damaged('it is empty');
  return actions;
}

/** Makes a version visible in one step, unless another writer has taken it. `onVisible` runs at that very moment. */
export function tryCommit(table: string, version: number, actions: readonly Action[], onVisible: () => void): boolean {
  const draft = join(logFolder(table), `.${randomUUID()}.tmp`);
  try {
    writeWhole(draft, encodeUtf8(actions.map((action) => `${JSON.stringify(action)}\n`).join('')));
    if (!files.linkIfAbsent(draft, commitPath(table, version))) return false;
    onVisible();
    files.syncFolder(logFolder(table));
    return true;
  } finally {
    files.remove(draft);
  }
}
