/** What the pool and its workers post to each other. An error crosses as a `Failure`, since cloning drops its class. */

import type { MessagePort } from 'node:worker_threads';
import type { HeapTables, Holder } from '../../../columnar/page-heap.js';
import { type Position, TsqlError, toTsqlError } from '../../../core/errors.js';
import type { Settings } from '../../../core/settings.js';
import type { FileTable } from '../../../storage/formats/format.js';
import type { Sandbox } from '../../../storage/io/sandbox.js';
import type { ListedSource } from '../../../storage/sources.js';
import type { Task, TaskResult } from '../task.js';

/** What a worker of the pool is started with. */
export type HeapAccess = Readonly<{ tables: HeapTables; holder: Holder }>;

export type Assignment = Readonly<{ id: number; thread: number; task: Task; sandbox?: Sandbox }>;
export type Failure = Readonly<{ condition: string; message: string; position?: Position; cause?: unknown }>;
export type Reply = Readonly<{ id: number; result?: TaskResult; failure?: Failure }>;

/** The one job of a worker that is started to find the schema of some files. */
export type Inspection = Readonly<{ listing: ListedSource; settings: Settings; sandbox?: Sandbox }>;
export type InspectionReply = Readonly<{ warnings: readonly string[] } & ({ value: FileTable } | { failure: Failure })>;

export type WorkerData = (HeapAccess | Inspection) & Readonly<{ storePort: MessagePort }>;

export function failureOf(error: unknown): Failure {
  const { condition, message, position, cause } = toTsqlError(error);
  return { condition, message, position, cause };
}

export function errorOf(failure: Failure): TsqlError {
  return new TsqlError(failure.condition, failure.message, failure);
}
