import type { Position } from '../../core/errors.js';
import type { Task, TaskResult } from '../task.js';

export type Request = Readonly<{ id: number; thread: number; task: Task }>;

export type Failure = Readonly<{ condition: string; message: string; position?: Position; cause?: unknown }>;

export type Reply = Readonly<{ id: number; result?: TaskResult; failure?: Failure }>;
