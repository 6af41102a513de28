/**
 * The definitions of views, of tables in other formats than Delta, and of tables with a LOCATION. Each is a JSON file of
 * its own. A managed Delta table needs none, since its log describes it.
 */

import { messageOf, sqlError, TsqlError } from '../../core/errors.js';
import { encodeUtf8 } from '../../core/utf8.js';
import { type Fetch, head, readRange } from '../io/fetch.js';

const FORMAT_VERSION = 1;

type Entries = readonly (readonly [string, string])[];
type Notes = Readonly<{ comment?: string; properties?: Entries }>;

/** `type` is SQL text. In a view, `source` is the name that the column has in the view's query. */
export type StoredColumn = Readonly<{
  name: string;
  type: string;
  comment?: string;
  source?: string;
  defaultSql?: string;
  maxLength?: number;
  isPadded?: boolean;
  /** NOT NULL, which is kept only for a partition column. */
  isRequired?: boolean;
}>;

/** `database`, `ansi`, `timestampType` and `settings` are as they were when the view was made. */
export type StoredView = Readonly<{
  kind: 'view';
  columns: readonly StoredColumn[];
  sql: string;
  database: string;
  ansi: boolean;
  /** Absent for TIMESTAMP_LTZ. */
  timestampType?: 'TIMESTAMP_NTZ';
  /** By Spark's keys. For a setting that is absent, the view uses the value of the session that reads it. */
  settings?: Entries;
}> &
  Notes;
/** Without a `location`, the table's files are in the warehouse, and are dropped with it. */
export type StoredTable = Readonly<{
  kind: 'table';
  columns: readonly StoredColumn[];
  format: string;
  options: Entries;
  location?: string;
  partitionBy?: readonly string[];
}> &
  Notes;
export type StoredDatabase = Readonly<{ kind: 'database' }> & Notes;
export type Definition = StoredView | StoredTable | StoredDatabase;

/** Parsed JSON whose members have not been checked. */
type Unchecked = Partial<Record<string, unknown>>;

function areEntries(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.every((entry) => Array.isArray(entry) && typeof entry[0] === 'string' && typeof entry[1] === 'string')
  );
}

function isWellFormed({
  kind,
  columns,
  sql,
  database,
  ansi,
  settings = [],
  format,
  options,
  location = '',
  partitionBy = [],
  properties = [],
}: Unchecked): boolean {
  if (kind === 'database') return true;
  const hasColumns =
    Array.isArray(columns) &&
    columns.every((column: Unchecked | null) => typeof column?.name === 'string' && typeof column.type === 'string');
  if (!hasColumns || !areEntries(properties)) return false;
  if (kind === 'view')
    return typeof sql === 'string' && typeof database === 'string' && typeof ansi === 'boolean' && areEntries(settings);
  return (
    kind === 'table' &&
    Array.isArray(partitionBy) &&
    partitionBy.every((name) => columns.some((column) => column.name === name)) &&
    typeof format === 'string' &&
    typeof location === 'string' &&
    areEntries(options)
  );
}

/** A definition may be dropped, or replaced by a longer one, between the request for its size and the read. */
function* readCurrent(path: string): Fetch<Uint8Array | undefined> {
  const info = yield* head(path);
  if (!info) return undefined;
  try {
    for (let room = info.size + 1; ; room *= 2) {
      const bytes = yield* readRange(path, 0, room);
      if (bytes.length < room || info.kind !== 'file') return bytes;
    }
  } catch (error) {
    if (error instanceof TsqlError && error.condition === 'FAILED_READ_FILE.FILE_NOT_EXIST') return undefined;
    throw error;
  }
}

export function* readDefinition(path: string): Fetch<Definition | undefined> {
  const bytes = yield* readCurrent(path);
  if (!bytes) return undefined;
  const damaged = (reason: string): Error =>
    sqlError(
      'FAILED_READ_FILE.NO_HINT',
      `${path} is damaged: ${reason}. Restore it, or delete it to drop what it defines.`,
    );
  let parsed: Unchecked | null;
  try {
    parsed = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (typeof parsed?.version === 'number' && parsed.version > FORMAT_VERSION)
    throw sqlError(
      'FAILED_READ_FILE.NO_HINT',
      `${path} has version ${parsed.version} of its format, and needs a newer tsql.`,
    );
  if (parsed?.version !== FORMAT_VERSION || !isWellFormed(parsed))
    throw damaged('it is not a definition of a table or view');
  return parsed as Definition;
}

/** An editor may have added a byte-order mark, or saved the file as UTF-16. */
function decodeText(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

export function encodeDefinition(definition: Definition): Uint8Array {
  return encodeUtf8(`${JSON.stringify({ version: FORMAT_VERSION, ...definition }, null, 2)}\n`);
}
