/**
 * The one request that makes a change visible. A request that fails may still have taken effect, and taking it for a
 * failure would delete files that a commit refers to. So the store is asked what happened. Once a change is visible,
 * any further failure is only a warning.
 */

import type { Warn } from '../../../core/errors.js';
import { messageOf, sqlError, TsqlError } from '../../../core/errors.js';
import { type Fetch, head, readRange, runFetch, type Stores } from '../fetch.js';

/** What a commit needs of its statement. Its requests are never cancelled, so that it always learns their outcome. */
export type CommitContext = Readonly<{ stores: Stores; warn: Warn }>;

/** The change may or may not be visible, so nothing that it refers to may be removed. */
export class UnknownOutcome extends TsqlError {
  constructor(path: string, cause: unknown) {
    const reason = `The store did not say whether ${path} was changed, so look before running the statement again.`;
    const { condition, message } = sqlError('TASK_WRITE_FAILED', `${reason} ${reasonOf(cause)}`);
    super(condition, message, { cause });
  }
}

function reasonOf(error: unknown): string {
  return messageOf(error).replace(/^\[.*?\] | SQLSTATE: \w+$/g, '');
}

/** Gives what `send` gives, or true if it failed and yet `hasLanded`. */
export async function sendCommit(
  path: string,
  send: () => Promise<boolean>,
  hasLanded: Fetch<boolean>,
  { stores, warn }: CommitContext,
): Promise<boolean> {
  try {
    return await send();
  } catch (error) {
    // Any other error comes from a check before the request, such as the sandbox's.
    if (!(error instanceof TsqlError && error.condition === 'TASK_WRITE_FAILED')) throw error;
    const landed = await runFetch(hasLanded, stores).catch(() => {
      throw new UnknownOutcome(path, error);
    });
    if (!landed) throw error;
    warn(`${path} was changed, although the store reported an error. ${reasonOf(error)}`);
    return true;
  }
}

function* holds(path: string, bytes: Uint8Array): Fetch<boolean> {
  const info = yield* head(path);
  if (info?.kind !== 'file' || info.size !== bytes.length) return false;
  return Buffer.compare(yield* readRange(path, 0, bytes.length), bytes) === 0;
}

function* isAbsent(path: string): Fetch<boolean> {
  return (yield* head(path)) === undefined;
}

export async function commitPut(path: string, bytes: Uint8Array, context: CommitContext): Promise<void> {
  const store = context.stores(path);
  await sendCommit(path, () => store.put(path, bytes).then(() => true), holds(path, bytes), context);
}

/** Gives false if another writer has taken the path. */
export function commitPutIfAbsent(path: string, bytes: Uint8Array, context: CommitContext): Promise<boolean> {
  return sendCommit(path, () => context.stores(path).putIfAbsent(path, bytes), holds(path, bytes), context);
}

export async function commitDelete(path: string, context: CommitContext): Promise<void> {
  const store = context.stores(path);
  await sendCommit(path, () => store.delete(path).then(() => true), isAbsent(path), context);
}

/** Takes a visible change back if `confirm` fails. If that fails too, the change may stand, and its files must stay. */
export async function confirmOrUndo(
  path: string,
  confirm: (() => Promise<void>) | undefined,
  undo: () => Promise<unknown>,
): Promise<void> {
  try {
    await confirm?.();
  } catch (error) {
    if (error instanceof UnknownOutcome) throw error;
    await undo().catch((cause: unknown) => {
      throw new UnknownOutcome(path, cause);
    });
    throw error;
  }
}

/** Runs the steps that follow a visible change of `path`, such as deleting the files that it replaced. */
export async function afterCommit(path: string, { warn }: CommitContext, steps: () => Promise<unknown>): Promise<void> {
  try {
    await steps();
  } catch (error) {
    warn(`${path} was changed, but not tidied up afterwards. ${reasonOf(error)}`);
  }
}
