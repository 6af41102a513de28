/**
 * Where the statements of one session run. The API talks only to this interface, which has a local form
 * (local-backend.ts) and a Spark Connect form (connect/client/backend.ts).
 */

import type { Span } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import type { UserFunction } from '../core/user-function.js';
import type { LocalRows, ObjectName, Relation } from '../parser/ast.js';
import { parseStatement } from '../parser/parse.js';
import type { IfExists, Statement } from '../parser/statements.js';
import type { Warn } from '../storage/formats/format.js';
import type { Names } from './cluster-access.js';
import { type Parameters, stringsOf } from './parameters.js';
import type { SettingTexts } from './sql-text.js';
import type { Request } from './statement-context.js';
import type { Table } from './table.js';

/** How far a long statement has come. */
export interface Progress {
  /** Roughly how much of the current statement is done, from 0 to 1. */
  readonly fraction: number;
}

/** What any call that runs a statement takes. */
export interface QueryOptions {
  /** Aborting it fails the query with `OPERATION_CANCELED`. A write that has not committed leaves nothing. */
  readonly signal?: AbortSignal;
  /** Called from time to time during long work. */
  readonly onProgress?: (progress: Progress) => void;
}

/** A statement that is yet to be made, since making it may fail or take long. `span` is its text, if it has one. */
export type Job = Readonly<{ statement: (request: Request) => Statement; parameters?: Parameters; span?: Span }>;

export function jobOfText(span: Span, parameters?: Parameters): Job {
  return {
    span,
    parameters,
    statement: (request) =>
      parseStatement(span, stringsOf(request.parameters), timestampTypeOf(request.session.config.settings)),
  };
}

/** Calls run side by side. Each sees the views of the calls that were made before it. Every failure is a `TsqlError`. */
export interface Backend {
  /** The session's settings as text. */
  readonly config: SettingTexts;
  /** The same, parsed, as far as tsql follows them. */
  readonly settings: Settings;
  readonly zone: TimeZone;
  readonly names: Names;
  /** A path as the machine that runs the statements will need it, whenever that is. */
  pathOf(text: string): string;
  execute(job: Job, warn: Warn, options?: QueryOptions): Promise<Table>;
  /** A statement's rows in parts, of which there is at least one. Each is computed when it is asked for. */
  stream(job: Job, warn: Warn, options?: QueryOptions): AsyncGenerator<Table>;
  /** Runs analysis that may wait. */
  perform<T>(work: (request: Request) => Promise<T>, warn: Warn, options?: QueryOptions): Promise<T>;
  /** Runs analysis synchronously, for API members that cannot return a promise. */
  now<T>(work: (request: Request) => T): T;
  /** As `now`, but undefined if the work would have to wait. */
  ifAtOnce<T>(work: (request: Request) => T): T | undefined;
  /** Makes rows a temporary view, in place of any other of that name. */
  register(name: string, rows: LocalRows): void;
  registerFunction(user: UserFunction): void;
  /** A statement that begins after this call sees the view, unless its columns depend on data. */
  defineView(name: ObjectName, make: (request: Request) => Relation, ifExists: IfExists, warn: Warn): Promise<void>;
  uncache(key: string): void;
  /** Cancels the calls that are under way, and frees what the session holds. */
  close(): Promise<void>;
}
